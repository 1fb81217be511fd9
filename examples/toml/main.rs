//! Reads TOML 1.0.0, and prints each document as the tagged JSON of the toml-test suite.
//!
//! ```text
//! $ echo 'server.port = 80' | cargo run --quiet --example toml
//! {"server":{"port":{"type":"integer","value":"80"}}}
//! ```

#[path = "../common/mod.rs"]
mod common;
mod document;
mod grammar;
#[path = "../common/quoted.rs"]
mod quoted;
mod scalars;
mod tagged;

use document::Document;
use grammar::toml;
use std::process::ExitCode;

/// Dropping nested arrays recurses.
const MAX_DEPTH: usize = 512;

fn main() -> ExitCode {
    let parser = toml::File.max_depth(MAX_DEPTH);
    common::run(|text: &str| {
        let mut document = Document::default();
        parser
            .parse_with(text, &mut document)
            .map_err(|error| common::faults(text, error, parser.recover_tree(text).1))?;
        Ok(tagged::json(&document) + "\n")
    })
}
