//! Reads JSON as RFC 8259 defines it, and prints each document on one line.
//!
//! ```text
//! $ echo '{ "caf\u00e9": [1.5, true] }' | cargo run --quiet --example json
//! {"café":[1.5,true]}
//! ```
//!
//! Where the RFC leaves a choice, a leading byte-order mark is ignored, a repeated key is kept,
//! and half a surrogate pair or a number beyond the range of `f64` is an error.

#[path = "../common/mod.rs"]
mod common;
mod escapes;
#[path = "../common/quoted.rs"]
mod quoted;
mod value;

use std::borrow::Cow;
use std::process::ExitCode;
use value::{Json, Number};

rrp::rrp_grammar! {
    mod json;

    skip r"[ \t\r\n]+";

    #[label = "a string"]
    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    #[label = "a number"]
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

    #[label = "a value"]
    pub Value: Json<'input> =
        "null" { Json::Null }
        | "true" { Json::Bool(true) }
        | "false" { Json::Bool(false) }
        | digits:NUMBER { Json::Number(Number::new(digits)?) }
        | text:Text { Json::String(text) }
        | "[" items:Value $* "," "]" { Json::Array(items) }
        | "{" members:(Text ":" Value) $* "," "}" { Json::Object(members) };

    Text: Cow<'input, str> = quoted:STRING { escapes::decode(quoted)? };
}

/// The parser never recurses, but printing and dropping a `Json` do. This keeps them well within
/// a stack of one megabyte, in a debug build too.
const MAX_DEPTH: usize = 512;

fn main() -> ExitCode {
    let parser = json::Value.max_depth(MAX_DEPTH);
    common::run(|text: &str| {
        let document = parser
            .parse(text)
            .map_err(|error| common::faults(text, error, parser.recover_tree(text).1))?;
        Ok(format!("{document}\n"))
    })
}
