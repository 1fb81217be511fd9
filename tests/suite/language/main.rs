//! The grammar language and its API, through the real macro.

mod actions;
mod advice;
mod chains;
mod compile;
mod context;
mod contextual;
mod depth;
mod errors;
mod forms;
mod hygiene;
mod implicit_values;
mod limits;
mod lints;
mod lookahead;
mod modes;
mod own_lexer;
mod ownership;
mod precedence;
mod recovery;
mod rust;
mod sizes;
mod snippets;
mod spans;
mod templates;
mod tokens;
mod trees;
