//! The lexer as code: nested matches and labelled blocks, with a tight loop for each run.
//!
//! It covers ASCII, and other characters where they all go the same way. For all else, and where
//! a scan ends in no token, it defers to the runtime's tables, so it never has to back up.

mod flow;
mod graph;
mod runs;
mod words;
mod writer;

use crate::signature::text_type;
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
                false => quote!(__rrp::extend::<_, &'static __rrp::str>),
            };
            Some(quote!(#index => #call(#tokens, __matched, __rest),))
        })
        .collect();
    let (classes, body) = match compiled.tables {
        Some(_) => writer::write(&graph::Graph::new(compiled)),
        None => (quote!(), quote!(break;)),
    };
    let own_scanner = compiled.grammar.header.scanner.as_ref().map(|(ty, _)| ty.clone());
    // After each skip, the scanner is to be asked, or the start to be chosen anew.
    let is_stepwise = own_scanner.is_some() || compiled.lexer.kinds > 1;
    let skips = if is_stepwise { quote!(true) } else { quote!(__SKIPS) };
    let (has_scanner, has_layout) = (own_scanner.is_some(), compiled.grammar.layout.is_some());
    let text = text_type(&compiled.grammar);
    let scanner = own_scanner.unwrap_or(quote!(__rrp::NoScanner));
    quote! {
        mod __lexer {
            use #rrp::__private::{LexerState, Symbol, Token, scan::*};
            #classes

            #[inline(always)]
            pub(super) fn lex<const SKIPS: bool>(text: &[u8], mut at: usize, first: LexerState) -> Token {
                let mut start = at;
                'token: loop {
                    start = at;
                    #body
                }
                token(DEFERRED, start, start)
            }
        }

        #[derive(Clone, Copy)]
        struct __Lexer;

        impl __rrp::Lexer for __Lexer {
            type Text = #text;
            type Scanner = #scanner;
            const MAY_SCAN: __rrp::bool = #has_scanner;
            const MAY_LAY_OUT: __rrp::bool = #has_layout;

            #[inline(always)]
            fn tables(self) -> &'static __rrp::Tables {
                __TABLES
            }

            #[inline(always)]
            fn lex<const __SKIPS: __rrp::bool>(self, __text: &[__rrp::u8], __at: __rrp::usize, __first: __rrp::LexerState) -> __rrp::Token {
                __lexer::lex::<#skips>(__text, __at, __first)
            }

            #[inline]
            fn extend(self, __pattern: __rrp::u32, __matched: &#text, __rest: &#text) -> __rrp::Result<__rrp::usize, __rrp::Refusal> {
                match __pattern {
                    #(#functions)*
                    _ => __rrp::Ok(0),
                }
            }
        }
    }
}
