//! The stream of each `pub` rule.

use crate::lints::unlinted;
use crate::signature::{Generics, Signature, stack_field};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rrp_core::grammar::{Grammar, Rule};
use rrp_core::values::StackId;

/// A `with` function is given all the rest of the text, so it cannot wait for more.
fn can_stream(grammar: &Grammar) -> bool {
    !grammar.has_own_lexer() && grammar.patterns.iter().all(|pattern| pattern.with.is_none())
}

fn stream_type(rule: &Rule) -> Ident {
    format_ident!("{}Stream", rule.name)
}

/// The user's scanner has no name inside the module, so it is a parameter.
pub fn definition(rrp: &TokenStream, grammar: &Grammar, rule: &Rule) -> Option<TokenStream> {
    let (name, visibility) = (stream_type(rule), rule.visibility.clone().map(unlinted));
    let docs = format!(
        "One match of the rule `{}` after another, of an input that comes in pieces.",
        rule.name
    );
    let text = if grammar.header.reads_bytes {
        quote!([#rrp::__private::u8])
    } else {
        quote!(#rrp::__private::str)
    };
    can_stream(grammar).then(|| {
        quote! {
            #[doc = #docs]
            #[derive(Debug)]
            #visibility struct #name<Scanner = #rrp::__private::NoScanner> {
                pub(super) stream: #rrp::__private::Stream<#text, Scanner>,
            }
        }
    })
}

/// `handle` is the path of the rule's parser.
pub fn methods(
    module: &Ident,
    handle: &Ident,
    grammar: &Grammar,
    signature: &Signature,
    rule: &Rule,
) -> TokenStream {
    if !can_stream(grammar) {
        return quote! {
            impl #module::#handle {
                #[doc(hidden)]
                pub fn stream<'a>(self) where &'a Self: __rrp::CanStream {}
            }
        };
    }
    let Signature { generics: Generics { parameters, arguments, where_clause }, error, .. } =
        signature;
    let scanner = grammar
        .header
        .scanner
        .as_ref()
        .map_or(quote!(__rrp::NoScanner), |(ty, _)| unlinted(ty.clone()));
    let name = stream_type(rule);
    let (context_parameter, context) = signature.context_parameter();
    let (next, next_from) = (signature.method("next"), signature.method("next_from"));
    let stack = rule.ty.map(StackId::of_type);
    let output = signature.stack_type(stack);
    let item = quote!(__rrp::Option<__rrp::Result<#output, __rrp::Error<#error>>>);
    let value = stack.map(stack_field).map_or(quote!(()), |field| quote!(__values.#field.pop()));
    let build = quote! {
        __found.map(|__found| {
            let __found = __found?;
            let mut __values = __Values::<#arguments>::new(__found.text(), #context);
            __values.base = __found.base();
            __found.build(__Lexer, &mut __values)?;
            __rrp::Ok(#value)
        })
    };
    quote! {
        impl #module::#handle {
            /// Starts to read an input that comes in pieces, and has one match of the rule after another.
            #[inline]
            #[must_use]
            pub fn stream(self) -> #module::#name<#scanner> {
                #module::#name { stream: __rrp::Stream::new(__TABLES, self.entry) }
            }
        }

        impl #module::#name<#scanner> {
            /// Adds a piece of the input. It may end anywhere, also within a character.
            #[inline]
            pub fn push(&mut self, __piece: impl ::core::convert::AsRef<[__rrp::u8]>) {
                self.stream.push(__Lexer, ::core::convert::AsRef::as_ref(&__piece));
            }

            /// Ends the input. What is left of it is still to be taken.
            #[inline]
            pub fn finish(&mut self) {
                self.stream.finish();
            }

            /// Whether no more can come: all of the input has been taken, or an error has ended it.
            #[inline]
            #[must_use]
            pub fn is_done(&self) -> __rrp::bool {
                self.stream.is_done(__Lexer)
            }

            /// The value of the next match. None if that needs more input, or the stream is done.
            ///
            /// It goes on after an action that fails, and ends with a syntax error.
            #[inline]
            pub fn #next<#parameters>(&'input mut self, #context_parameter) -> #item #where_clause {
                let __found = self.stream.next::<_, #error>(__Lexer);
                #build
            }

            __rrp::if_std! {
                /// The same, reading no more often than it has to. None once the stream is done.
                ///
                /// # Errors
                /// If the reader fails. The call may then be made again.
                #[inline]
                pub fn #next_from<#parameters>(&'input mut self, mut __reader: impl __rrp::io::Read, #context_parameter) -> __rrp::io::Result<#item> #where_clause {
                    let __found = self.stream.next_from::<_, #error>(__Lexer, &mut __reader)?;
                    __rrp::Ok(#build)
                }
            }
        }
    }
}
