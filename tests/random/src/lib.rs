//! Random grammars that mix all that a user can write.
//!
//! A grammar grows one alternative at a time, and keeps each step that compiles: that verdict is
//! all that is taken from the product. Sentences are derived from it, so their trees, spans and
//! values are known with no second parser. The real macro then expands the grammar in a crate of
//! its own, which runs every call on those sentences and on damaged copies.

mod calls;
mod cases;
mod derive;
mod fit;
mod grow;
mod judge;
mod lexer;
mod model;
mod print;
pub mod probe;
mod run;
mod spell;
mod tree;
mod types;
mod values;
mod views;
mod vocabulary;

pub use run::{Options, Report, run};

/// The grammar with this seed, as Rust.
pub fn grammar_text(seed: u64) -> String {
    calls::calls(&grow::grammar(seed), seed)
}
