//! `RRP_SEEDS=100000` runs the random tests on more grammars.

mod cases;
mod contract;
mod cures;
mod grammars;
mod lexers;
mod lookahead;
mod notation;
mod operators;
mod planted;
mod recovery;

use std::ops::Range;

fn seeds(default: u64) -> Range<u64> {
    0..std::env::var("RRP_SEEDS").map_or(default, |count| count.parse().unwrap())
}

fn compile(text: &str) -> rrp_core::Compiled {
    rrp_syntax::compile(text.parse().unwrap())
}

fn messages(compiled: &rrp_core::Compiled) -> Vec<&str> {
    compiled.diagnostics.iter().map(|diagnostic| diagnostic.message.as_str()).collect()
}
