//! Reads Python 3.13 into a typed tree, and prints each statement and expression with its bytes.
//!
//! ```text
//! $ echo 'x = f(1)' | cargo run --quiet --example python
//! Assign 0..8
//!  Name 0..1
//!  Call 4..8
//!   Name 4..5
//!   Constant 6..7
//! ```
//!
//! It checks the syntax alone, as `ast.parse` does, and not that a `return` has its function.

mod ast;
mod builder;
#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod literals;
mod outline;

use grammar::python;
use std::process::ExitCode;

fn main() -> ExitCode {
    common::run(|text: &str| {
        let arena = bumpalo::Bump::new();
        let file = python::File
            .parse_with(text, &mut builder::Builder { arena: &arena, text })
            .map_err(|error| common::faults(text, error, python::File.recover_tree(text).1))?;
        Ok(outline::of(file))
    })
}
