//! The grammar language and its API, through the real macro.

mod actions;
mod advice;
mod compile;
mod depth;
mod errors;
mod forms;
mod hygiene;
mod implicit_values;
mod limits;
mod lints;
mod lookahead;
mod ownership;
mod precedence;
mod sizes;
mod spans;
mod templates;
mod tokens;
mod trees;
mod user_crate;
