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
//! A broken text has a tree too, with `Error` for what cannot be read. It is printed before the faults.
//!
//! It checks the syntax alone, as `ast.parse` does, and not that a `return` has its function.

mod ast;
mod builder;
#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod literals;
mod outline;

use builder::Builder;
use grammar::python::File;
use std::process::ExitCode;

/// Of the lists that are out of order, it reports no more than recovery does of errors.
const MAX_FAULTS: usize = 100;

fn main() -> ExitCode {
    common::run_tolerant(|text: &str| {
        let arena = bumpalo::Bump::new();
        let mut builder = Builder::new(&arena, text);
        // On valid text, `parse` is the faster of the two.
        let (file, mut errors) = match File.parse_with(text, &mut builder) {
            Ok(file) => (Some(file), Vec::new()),
            Err(_) => {
                builder.faults.clear();
                File.recover_with(text, &mut builder)
            }
        };
        let custom = |(span, message)| rrp::Error::custom(span, message).located_in(text);
        errors.extend(builder.faults.into_iter().take(MAX_FAULTS).map(custom));
        errors.sort_by_key(|error| error.span().start);
        (file.map(outline::of).unwrap_or_default(), common::faults_of(text, errors))
    })
}
