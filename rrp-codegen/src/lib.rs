//! The Rust code that a grammar expands to. Depend on `rrp`.
//!
//! A grammar expands to a module of handles and, beside it, an anonymous constant with the tables,
//! the lexer and the actions. There the user's names resolve as they do around the macro, so every
//! name of ours starts with `__`, and every path with `__rrp`.

mod agreement;
mod diagnostics;
mod handles;
mod lexer;
mod lints;
mod methods;
mod names;
mod naming;
mod signature;
mod streams;
mod tables;
mod values;
mod views;

pub use diagnostics::diagnostic;
pub use names::part_names;

use proc_macro2::TokenStream;
use quote::quote;
use rrp_core::Compiled;
use rrp_core::names::Names;
use signature::Signature;

/// What rust-analyzer is given: the grammar's names, and its actions with no tables around them.
pub fn for_editor(rrp: &TokenStream, compiled: &Compiled, names: &Names) -> TokenStream {
    let (names, code) = (names::of_grammar(rrp, compiled, names), generate(rrp, compiled));
    quote!(#names #code)
}

/// `rrp` is the path of that crate.
pub fn generate(rrp: &TokenStream, compiled: &Compiled) -> TokenStream {
    let diagnostics = compiled.diagnostics.iter().map(diagnostic);
    diagnostics.chain([items(rrp, compiled)]).collect()
}

/// The module and the constant, without the diagnostics.
pub fn items(rrp: &TokenStream, compiled: &Compiled) -> TokenStream {
    let Some(name) = &compiled.grammar.header.name else { return TokenStream::new() };
    // After an error the handles and actions are still emitted, over empty tables, so that one
    // mistake gives one message and an editor can still complete names.
    let signature = Signature::new(&compiled.grammar);
    let module = handles::module(rrp, name, compiled);
    let methods = methods::emit(name, &compiled.grammar, &signature);
    let [_, scanner] = streams::scanner_items(name, &compiled.grammar).unwrap_or_default();
    let tables = tables::emit(compiled);
    let lexer = lexer::emit(rrp, compiled);
    let values = values::emit(compiled, &signature);
    let alive = lints::keep_alive(&signature);
    let agreement = agreement::emit(&compiled.grammar.header, &signature);
    let lints = &compiled.grammar.header.attributes.lints.once;
    quote! {
        #module
        #lints
        const _: () = {
            use #rrp::__private as __rrp;
            #tables
            #lexer
            #values
            #methods
            #scanner
            #alive
            #agreement
        };
    }
}
