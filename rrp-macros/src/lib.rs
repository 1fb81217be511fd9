//! The procedural macro behind `rrp::rrp_grammar!`. Depend on `rrp`.
//!
//! Cargo starts a procedural macro only when all that it uses is finished, so this one is a shell.

mod manual;

use proc_macro::{Literal, TokenStream, TokenTree};

/// Takes the path of the `rrp` crate, as one token, and then a grammar.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    let mut input = input.into_iter();
    let rrp: TokenStream = input.next().into_iter().collect();
    let compiled = rrp_syntax::compile(input.collect::<TokenStream>().into());
    rrp_codegen::generate(&rrp.into(), &compiled).into()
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
