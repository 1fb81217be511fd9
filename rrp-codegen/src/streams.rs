//! The stream of each `pub` rule.

use crate::lints::unlinted;
use crate::methods::Handle;
use crate::naming::derived_name;
use crate::signature::{Generics, Signature, stack_field};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rrp_core::grammar::{Grammar, Rule};
use rrp_core::values::StackId;

/// A `with` function is given all the rest of the text, so it cannot wait for more.
fn can_stream(grammar: &Grammar) -> bool {
    !grammar.has_own_lexer() && grammar.patterns.iter().all(|pattern| pattern.with.is_none())
}

/// The struct. With a scanner, the name that users write is an [alias](scanner_alias) of it.
fn stream_type(grammar: &Grammar, rule: &Rule) -> Ident {
    let suffix = if grammar.header.scanner.is_some() { "WithScanner" } else { "" };
    format_ident!("{}Stream{suffix}", rule.name)
}

/// Another crate cannot hold a value whose type mentions a private scanner, so the struct does not.
/// The alias takes a scanner and ignores it, so that `LineStream<TheScanner>` names the stream as well. It does so in
/// an argument of the struct, since an alias of a bare projection could have no `impl` of the user's.
fn scanner_alias(grammar: &Grammar, rule: &Rule, docs: &str) -> TokenStream {
    let (alias, name) = (format_ident!("{}Stream", rule.name), stream_type(grammar, rule));
    let alias = derived_name(grammar, rule, alias);
    let visibility = rule.visibility.clone().map(unlinted);
    quote! {
        #[doc = #docs]
        #visibility type #alias<Scanner = ()> = #name<<Scanner as __Ignored>::Instead>;
    }
}

/// What the streams of a grammar with a scanner share: the items of its module, and one for outside it.
/// The scanner's type has no name inside the module, so it comes in through a private trait.
pub fn scanner_items(module: &Ident, grammar: &Grammar) -> Option<[TokenStream; 2]> {
    let (scanner, _) = grammar.header.scanner.as_ref().filter(|_| can_stream(grammar))?;
    let scanner = unlinted(scanner.clone());
    let inside = quote! {
        pub(super) trait __HasScanner { type Scanner; }
        #[doc(hidden)]
        pub trait __Ignored { type Instead; }
        impl<S> __Ignored for S { type Instead = (); }
    };
    Some([inside, quote!(impl #module::__HasScanner for () { type Scanner = #scanner; })])
}

pub fn definition(rrp: &TokenStream, grammar: &Grammar, rule: &Rule) -> Option<TokenStream> {
    let name = derived_name(grammar, rule, stream_type(grammar, rule));
    let visibility = rule.visibility.clone().map(unlinted);
    let docs = format!(
        "One match of the rule `{}` after another, of an input that comes in pieces.",
        rule.name
    );
    let text = if grammar.header.reads_bytes {
        quote!([#rrp::__private::u8])
    } else {
        quote!(#rrp::__private::str)
    };
    let (scanner, alias) = match grammar.header.scanner {
        Some(_) => (quote!(<() as __HasScanner>::Scanner), scanner_alias(grammar, rule, &docs)),
        None => (quote!(#rrp::__private::NoScanner), quote!()),
    };
    let parameter = grammar.header.scanner.as_ref().map(|_| quote!(<Ignored = ()>));
    let ignored = if parameter.is_some() { quote!(Ignored) } else { quote!(()) };
    can_stream(grammar).then(|| {
        quote! {
            #rrp::__private::if_streams! {
                #alias
                #[doc = #docs]
                #[derive(Debug)]
                #visibility struct #name #parameter {
                    pub(super) stream: #rrp::__private::Stream<#text, #scanner>,
                    pub(super) ignored: #ignored,
                }
            }
        }
    })
}

/// The method `stream` of a handle.
pub fn start(module: &Ident, handle: Handle, grammar: &Grammar, rule: &Rule) -> TokenStream {
    let (name, receiver, lexer) = (stream_type(grammar, rule), handle.receiver(), handle.lexer());
    if !can_stream(grammar) {
        return quote! {
            #[doc(hidden)]
            pub fn stream<'a>(#receiver) where &'a Self: __rrp::CanStream {}
        };
    }
    quote! {
        /// Starts to read an input that comes in pieces, and has one match of the rule after another.
        #[inline]
        #[must_use]
        pub fn stream(#receiver) -> #module::#name {
            #module::#name { stream: __rrp::Stream::new(#lexer, self.entry), ignored: () }
        }
    }
}

pub fn methods(
    module: &Ident,
    grammar: &Grammar,
    signature: &Signature,
    rule: &Rule,
) -> TokenStream {
    if !can_stream(grammar) {
        return TokenStream::new();
    }
    let Signature { generics: Generics { parameters, arguments, where_clause }, error, .. } =
        signature;
    let name = stream_type(grammar, rule);
    let (context_parameter, context) = signature.context_parameter();
    let (next, next_from) = (signature.method("next"), signature.method("next_from"));
    let stack = rule.ty.map(StackId::of_type);
    let output = signature.stack_type(stack);
    let item = quote!(__rrp::Option<__rrp::Result<#output, __rrp::Error<#error>>>);
    let value = stack.map(stack_field).map_or(quote!(()), |field| quote!(__values.#field.pop()));
    let build = quote! {
        __found.map(move |__found| {
            let __found = __found?;
            let mut __values = __Values::<#arguments>::new(__found.text(), #context);
            __values.base = __found.base();
            __found.build(__Lexer, &mut __values)?;
            __rrp::Ok(#value)
        })
    };
    let methods = quote! {
        impl #module::#name {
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

            /// The bytes that have been pushed or read, and are in no match yet. After an error, they begin
            /// where the failed match did.
            #[inline]
            #[must_use]
            pub fn rest(&self) -> &[__rrp::u8] {
                self.stream.rest()
            }

            /// Drops so many bytes of the [`rest`](Self::rest), or of what is yet to come. The stream goes on
            /// from there, also after an error, with modes, layout and the scanner as at its start.
            #[inline]
            pub fn skip(&mut self, __count: __rrp::usize) {
                self.stream.skip(__count);
            }

            /// As [`skip`](Self::skip), for all up to the next such byte, and that byte too.
            #[inline]
            pub fn skip_past(&mut self, __byte: __rrp::u8) {
                self.stream.skip_past(__byte);
            }

            /// The value of the next match. None if that needs more input, or the stream is done.
            ///
            /// It goes on after an action that fails, and after any other error only by a skip.
            #[inline]
            pub fn #next<#parameters>(&'input mut self, #context_parameter) -> #item #where_clause {
                let __found = self.stream.next::<_, #error>(__Lexer);
                #build
            }
        }

        __rrp::if_std! {
            impl #module::#name {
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
    };
    quote!(__rrp::if_streams! { #methods })
}
