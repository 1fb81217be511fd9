//! Reads Lua 5.4 into a typed tree, and lists the functions that a file defines at its top level.
//!
//! ```text
//! $ echo 'function greet(name, ...) print(name) end' | cargo run --quiet --example lua
//! greet(name, ...)  bytes 0..41
//! ```
//!
//! It checks the syntax alone, and not that a `goto` has its label or a `break` its loop.

mod ast;
#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod literals;

use ast::{Builder, Stat};
use grammar::lua;
use rrp::Spanned;
use std::process::ExitCode;

fn outline(statement: &Spanned<Stat<'_>>) -> Option<String> {
    let (name, function) = match statement.value {
        Stat::LocalFunction(name, function) => ([b"local ", name].concat(), function),
        Stat::Function { path, method: None, function } => (path.join(&b'.'), function),
        Stat::Function { path, method: Some(method), function } => {
            ([&path.join(&b'.'), method].join(&b':'), function)
        }
        _ => return None,
    };
    let parameters = [function.parameters, if function.is_variadic { &[b"..."] } else { &[] }];
    let parameters = parameters.concat().join(&b", "[..]);
    let (name, parameters) = (name.escape_ascii(), parameters.escape_ascii());
    Some(format!("{name}({parameters})  bytes {:?}\n", statement.span.range()))
}

fn main() -> ExitCode {
    common::run(|text: &[u8]| {
        let arena = bumpalo::Bump::new();
        let chunk = lua::Chunk
            .parse_with(text, &mut Builder(&arena))
            .map_err(|error| common::faults(text, error, lua::Chunk.recover_tree(text).1))?;
        Ok(chunk.iter().filter_map(outline).collect())
    })
}
