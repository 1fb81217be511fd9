//! From Rust tokens to the syntax tree that `rrp-core` compiles. Depend on `rrp`.
//!
//! This is a crate of its own so that a user's build compiles the core beside `syn` and
//! `regex-syntax`, and not after them. No name is resolved here.

mod attributes;
mod cursor;
mod declarations;
mod foreign;
mod header;
mod lexing;
mod regex;
mod right_side;
mod rust;
mod tokens;

use proc_macro2::TokenStream;
use rrp_core::{Compiled, Diagnostics};

/// As [`compile`], but it explains no conflict and makes no tables.
pub fn analyse(tokens: TokenStream) -> Compiled {
    let mut diagnostics = Diagnostics::default();
    let file = declarations::read(tokens, &mut diagnostics);
    let mut compiled = rrp_core::analyse(&file, &mut diagnostics);
    compiled.diagnostics = diagnostics.0;
    compiled
}

/// Compiles what stands between the macro's braces.
pub fn compile(tokens: TokenStream) -> Compiled {
    let mut diagnostics = Diagnostics::default();
    let file = declarations::read(tokens, &mut diagnostics);
    rrp_core::compile(&file, diagnostics)
}
