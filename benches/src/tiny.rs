//! A million tiny inputs, where the cost of setting up a parse shows.

use crate::options::Options;
use crate::race::{self, Input};
use crate::random::Random;
use crate::{Result, json};

const TEXTS: &[&str] = &[
    "0",
    "-12.5",
    "true",
    "null",
    r#""word""#,
    "[]",
    "[1, 2]",
    r#"{"id": 7}"#,
    r#"{"ok": [false]}"#,
];

pub fn run(options: &Options) -> Result<()> {
    let mut random = Random::new(3);
    let texts = (0..1_000_000).map(|_| random.pick(TEXTS)).collect();
    let input = Input { name: "a million texts".to_string(), texts };
    race::run("Tiny inputs", &[json::BASELINE, json::RRP, json::PEG], &[input], options)
}
