//! The grammar language and its API, through the real macro.

#[macro_use]
mod calls;

mod actions;
mod advice;
mod bytes;
mod chains;
mod compile;
mod conditions;
mod context;
mod contextual;
mod depth;
mod editors;
mod errors;
mod forms;
mod hygiene;
mod implicit_values;
mod iterators;
mod layout;
mod limits;
mod lints;
mod long_inputs;
mod lookahead;
mod marks;
mod messages;
mod modes;
mod own_lexer;
mod ownership;
mod parts;
mod precedence;
mod prefixes;
mod recovery;
mod repairs;
mod rust;
mod scanners;
mod shared_moves;
mod sizes;
mod snippets;
mod spans;
mod streams;
mod templates;
mod tokens;
mod trees;
mod views;
mod words;
