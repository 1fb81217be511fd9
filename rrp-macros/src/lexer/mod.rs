//! The lexer as code: nested matches and labelled blocks, with a tight loop for each run.
//!
//! It covers ASCII, and other characters where they all go the same way. For all else, and where
//! a scan ends in no token, it defers to the runtime's scanner, so it never has to back up.

mod flow;
mod graph;
mod runs;
mod writer;

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use rrp_core::Compiled;

pub fn emit(rrp: &TokenStream, compiled: &Compiled) -> TokenStream {
    if compiled.grammar.has_own_lexer() {
        return TokenStream::new();
    }
    let functions: Vec<TokenStream> = compiled
        .grammar
        .patterns
        .iter()
        .enumerate()
        .filter_map(|(index, pattern)| {
            let (index, function) = (Literal::usize_unsuffixed(index), pattern.with.as_ref()?);
            let tokens = &function.tokens;
            let call = match function.is_path {
                true => quote!(__rrp::extend),
                false => quote!(__rrp::extend::<&'static __rrp::str>),
            };
            Some(quote!(#index => #call(#tokens, __matched, __rest),))
        })
        .collect();
    let extend = match functions.is_empty() {
        true => quote!(__rrp::no_extension),
        false => quote! {
            |__index, __matched, __rest| match __index {
                #(#functions)*
                _ => __rrp::Ok(0),
            }
        },
    };
    let (classes, body) = match compiled.tables {
        Some(_) => writer::write(&graph::Graph::new(compiled)),
        None => (quote!(), quote!(break;)),
    };
    quote! {
        mod __lexer {
            use #rrp::__private::{LexerState, Symbol, Token, scan::*};
            #classes

            #[inline(always)]
            pub(super) fn lex(text: &[u8], mut at: usize, first: LexerState) -> Token {
                let mut start = at;
                'token: loop {
                    start = at;
                    #body
                }
                token(Symbol::INVALID.0, start, start)
            }
        }

        struct __Lexer;

        impl __rrp::Lexer for __Lexer {
            const TABLES: &'static __rrp::Tables = __TABLES;
            const EXTEND: __rrp::Extend = #extend;

            #[inline(always)]
            fn lex(__text: &[__rrp::u8], __at: __rrp::usize, __first: __rrp::LexerState) -> __rrp::Token {
                __lexer::lex(__text, __at, __first)
            }
        }
    }
}
