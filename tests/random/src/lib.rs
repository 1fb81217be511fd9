//! Random grammars that mix all that a user can write.
//!
//! A grammar grows one alternative at a time, and keeps each step that compiles: that verdict is
//! all that is taken from the product. Sentences are derived from it, so their trees, spans and
//! values are known with no second parser. The real macro then expands the grammar in a crate of
//! its own, which runs every call on those sentences and on damaged copies.

mod ask;
mod build;
mod calls;
mod cases;
mod derive;
mod features;
mod fit;
mod grow;
mod judge;
mod lexer;
mod model;
mod print;
pub mod probe;
mod product;
mod pump;
mod report;
mod run;
mod spell;
mod subject;
mod tree;
mod types;
mod values;
mod views;
mod vocabulary;

pub use report::Report;
pub use run::{Options, run};

/// The grammar with this seed in one piece, as it stands between the macro's braces.
pub fn grammar_text(seed: u64) -> String {
    print::grammar(&grow::grammar(seed))
}

/// The calls of the macro that a run makes for it.
pub fn calls_text(seed: u64) -> String {
    calls::calls(&grow::grammar(seed), seed)
}
