//! Keeps lints off generated code, with no `#[allow]`, which a user's `#![forbid]` would refuse.
//!
//! Lints pass over tokens that have the macro's own span.

use crate::signature::{Generics, Signature};
use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::quote;

/// The user's tokens as the macro's own.
pub fn unlinted(code: TokenStream) -> TokenStream {
    let respan = |mut token: TokenTree| {
        let span = Span::call_site().located_at(token.span());
        match &token {
            TokenTree::Group(group) => {
                token = Group::new(group.delimiter(), unlinted(group.stream())).into()
            }
            // Its span says which crate it is.
            TokenTree::Ident(word) if word == "$crate" => return token,
            _ => {}
        }
        token.set_span(span);
        token
    };
    code.into_iter().map(respan).collect()
}

/// Makes all that the actions and `with` functions use count as used, even if no call runs them.
pub fn keep_alive(signature: &Signature) -> TokenStream {
    let Generics { parameters, arguments, where_clause } = &signature.generics;
    let lexer = signature.token.is_none().then(|| quote!(let _ = __Lexer;));
    quote! {
        impl<#parameters> __rrp::Alive<__Values<#arguments>> for () #where_clause {
            fn uses(_: __Values<#arguments>) {
                #lexer
            }
        }
    }
}
