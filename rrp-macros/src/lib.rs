//! The procedural macro behind `rrp::rrp_grammar!`. Depend on `rrp`.
//!
//! Cargo starts a procedural macro only when all that it uses is finished, so this one is a shell.

mod manual;

use proc_macro::{Literal, TokenStream, TokenTree};
use rrp_syntax::relay::{self, Step};

/// The first token is the path of the `rrp` crate.
fn take(input: TokenStream, step: impl FnOnce(TokenStream, TokenStream) -> Step) -> TokenStream {
    let mut input = input.into_iter();
    let rrp: TokenStream = input.next().into_iter().collect();
    match step(rrp.clone(), input.collect()) {
        Step::Items(mut items, diagnostics) => {
            items.extend(diagnostics.iter().map(rrp_codegen::diagnostic));
            items.into()
        }
        Step::Grammar(segments) => {
            rrp_codegen::generate(&rrp.into(), &rrp_syntax::compile_joined(&segments)).into()
        }
    }
}

/// Takes a grammar or a part.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    take(input, |rrp, grammar| relay::begin(&rrp.into(), grammar.into()))
}

/// Takes the same, once rustc has judged its `cfg`s.
#[doc(hidden)]
#[proc_macro_derive(WithCfg, attributes(__rrp_grammar))]
pub fn with_cfg(input: TokenStream) -> TokenStream {
    relay::with_cfg(input.into()).into()
}

/// Takes the same, with the parts that it uses.
#[doc(hidden)]
#[proc_macro]
pub fn with_parts(input: TokenStream) -> TokenStream {
    take(input, |_, all| relay::with_parts(all.into()))
}

/// Takes a path in quotes, and gives that page of the manual as a string.
#[doc(hidden)]
#[proc_macro]
pub fn page(path: TokenStream) -> TokenStream {
    match manual::page(path.to_string().trim_matches('"')) {
        Ok(page) => TokenTree::from(Literal::string(&page)).into(),
        Err(error) => {
            let call = format!("::core::compile_error!({:?})", error.to_string());
            call.parse().expect("a string is written as Rust reads it")
        }
    }
}
