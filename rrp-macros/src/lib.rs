//! The procedural macro behind `rrp::rrp_grammar!`. Depend on `rrp`.
//!
//! A grammar expands to a module of handles and, beside it, an anonymous constant with the tables,
//! the lexer and the actions. There the user's names resolve as they do around the macro, so every
//! name of ours starts with `__`, and every path with `__rrp`.

mod diagnostics;
mod handles;
mod lexer;
mod lints;
mod manual;
mod methods;
mod signature;
mod tables;
mod values;

use proc_macro2::TokenStream;
use quote::quote;
use signature::Signature;

/// Takes the path of the `rrp` crate, as one token, and then a grammar.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut input = input.into_iter();
    let rrp: proc_macro::TokenStream = input.next().into_iter().collect();
    generate(&rrp.into(), input.collect::<proc_macro::TokenStream>().into()).into()
}

/// Takes a path in quotes, and gives that page of the manual as a string.
#[doc(hidden)]
#[proc_macro]
pub fn page(path: proc_macro::TokenStream) -> proc_macro::TokenStream {
    match manual::page(path.to_string().trim_matches('"')).map_err(|error| error.to_string()) {
        Ok(page) => quote!(#page).into(),
        Err(message) => quote!(::core::compile_error!(#message)).into(),
    }
}

fn generate(rrp: &TokenStream, grammar: TokenStream) -> TokenStream {
    let compiled = rrp_syntax::compile(grammar);
    let diagnostics = compiled.diagnostics.iter().map(diagnostics::emit);
    let Some(name) = &compiled.grammar.header.name else {
        return diagnostics.collect();
    };
    // After an error the handles and actions are still emitted, over empty tables, so that one
    // mistake gives one message and an editor can still complete names.
    let signature = Signature::new(&compiled.grammar);
    let module = handles::module(rrp, name, &compiled);
    let methods = methods::emit(name, &compiled.grammar, &signature);
    let tables = tables::emit(&compiled);
    let lexer = lexer::emit(rrp, &compiled);
    let values = values::emit(&compiled, &signature);
    let alive = lints::keep_alive(&signature);
    let lints = &compiled.grammar.header.attributes.lints.once;
    quote! {
        #(#diagnostics)*
        #module
        #lints
        const _: () = {
            use #rrp::__private as __rrp;
            #tables
            #lexer
            #values
            #methods
            #alive
        };
    }
}
