//! The parsers that `build.rs` made with the real macro. As constants they would be compiled in the tests
//! that use them, with optimisation.

use std::fmt::{self, Debug, Formatter};

/// The value of every action: its number, and the values that it was given.
pub struct Shown(String);

impl Debug for Shown {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

fn show(action: u32, values: &[&dyn Debug]) -> Shown {
    Shown(format!("{action}{values:?}"))
}

type TreeParser = fn(&str) -> Option<String>;
type ValueParser = fn(&str) -> Result<Shown, rrp::Error>;
type Recovery = fn(&str) -> (Option<Shown>, Vec<rrp::Error>);
type Tokenizer = fn(&str) -> Result<Vec<(usize, &str)>, rrp::Error>;

/// By name.
pub static CASES: &[(&str, TreeParser)] = include!(concat!(env!("OUT_DIR"), "/cases.rs"));
/// By seed.
pub static VALUES: &[(u64, ValueParser)] = include!(concat!(env!("OUT_DIR"), "/values.rs"));
/// By seed.
pub static MARKED: &[(u64, ValueParser)] = include!(concat!(env!("OUT_DIR"), "/marked.rs"));
/// By seed.
pub static RECOVERIES: &[(u64, Recovery)] = include!(concat!(env!("OUT_DIR"), "/recoveries.rs"));
/// By seed.
pub static LEXERS: &[(u64, Tokenizer)] = include!(concat!(env!("OUT_DIR"), "/lexers.rs"));

pub const LISTED: &str = include_str!("../grammars.json");
