//! How tokens give their values: as text, or from the user's own token type.

use super::stack_field;
use crate::signature::Signature;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use rrp_core::grammar::{Grammar, Token, TokenKind, TypeId};
use rrp_core::values::{Production, StackId};
use rrp_core::{Compiled, distinct};
use rrp_runtime::__private::Symbol;

/// `this` is the type of the stacks.
pub fn emit(compiled: &Compiled, signature: &Signature, this: &TokenStream) -> TokenStream {
    match &signature.token {
        Some(token) => own(&compiled.grammar, signature, this, token),
        None => built_in(compiled, signature, this),
    }
}

fn built_in(compiled: &Compiled, signature: &Signature, this: &TokenStream) -> TokenStream {
    let Signature { parameters, error, .. } = signature;
    let (grammar, texts) = (&compiled.grammar, stack_field(StackId::TEXT));
    let mut is_wanted = vec![false; grammar.symbols()];
    for Production { leaves, .. } in &compiled.productions {
        leaves.iter().for_each(|leaf| is_wanted[leaf.symbol.index()] |= leaf.wanted);
    }
    let mut literals = TokenStream::new();
    for (symbol, token) in grammar.tokens.iter().enumerate() {
        if let (TokenKind::Literal(literal), true) = (&token.kind, is_wanted[symbol]) {
            let text = &literal.text;
            literals.extend(quote!(#symbol => #text,));
        }
    }
    // Several entries share one copy of the driver; a single one has its stacks at hand.
    let inline = if grammar.entries().len() == 1 { quote!(always) } else { quote!(never) };
    quote! {
        #[allow(dead_code)]
        impl<#parameters> #this {
            #[inline(#inline)]
            fn parse(&mut self, __entry: &__rrp::Entry) -> __rrp::Result<(), __rrp::Error<#error>> {
                __rrp::parse::<__Lexer, Self>(__entry, self.text, self)
            }

            #[inline(always)]
            fn text_of(&self, __span: __rrp::Span) -> &'input __rrp::str {
                // What recovery supplies has a span that fits no text, and ends at its symbol.
                #[cold]
                fn __literal(__symbol: __rrp::usize) -> &'static __rrp::str {
                    match __symbol { #literals _ => "" }
                }
                match self.text.get(__span.range()) {
                    __rrp::Some(__text) => __text,
                    __rrp::None => __literal(__span.end),
                }
            }
        }

        impl<#parameters> __rrp::TextActions for #this {
            #[inline(always)]
            fn keep(&mut self, __token: __rrp::Span) {
                self.#texts.push(__token);
            }
        }
    }
}

/// A token's value is a struct with an option for each type, of which one at most is filled.
fn own(
    grammar: &Grammar,
    signature: &Signature,
    this: &TokenStream,
    token: &TokenStream,
) -> TokenStream {
    let Signature { parameters, token_parameters, .. } = signature;
    let mut types = Vec::new();
    grammar.tokens.iter().for_each(|token| types.extend(token.ty.map(|ty| ty.0)));
    let stacks: Vec<StackId> =
        distinct(types).into_iter().map(|ty| StackId::of_type(TypeId(ty))).collect();
    let slots: Vec<_> = stacks.iter().map(|stack| format_ident!("value_{}", stack.0)).collect();
    let (mut symbols, mut values) = (TokenStream::new(), TokenStream::new());
    for (symbol, Token { external, skip, ty, .. }) in grammar.tokens.iter().enumerate() {
        let Some(external) = external else { continue };
        let (symbol, pattern) = (Literal::usize_unsuffixed(symbol), &external.pattern);
        let value = ty.zip(external.value.as_ref()).map(|(ty, (_, value))| {
            let (slot, ty) = (
                format_ident!("value_{}", StackId::of_type(ty).0),
                signature.stack_type(Some(StackId::of_type(ty))),
            );
            quote!(let __inner: #ty = #value; __value.#slot = __rrp::Some(__inner);)
        });
        symbols.extend(quote!(#pattern => (#symbol, #skip),));
        values.extend(quote!(#pattern => { #value (#symbol, #skip, __value) }));
    }
    let (invalid, texts) = (Symbol::INVALID.0, stack_field(StackId::TEXT));
    let fields = stacks.iter().map(|&stack| stack_field(stack));
    let types = stacks.iter().map(|&stack| signature.stack_type(Some(stack)));
    let (arguments, phantom) = (&signature.arguments, &signature.phantom);
    let (context, reborrow) = match &signature.context {
        Some((_, ty)) => (ty.clone(), quote!(&mut *self.context)),
        None => (quote!(()), quote!(&mut self.context)),
    };
    quote! {
        #[allow(unused, clippy::all, clippy::pedantic)]
        fn __symbol<#token_parameters>(__token: #token) -> (__rrp::u32, __rrp::bool) {
            match __token { #symbols _ => (#invalid, false) }
        }

        struct __Value<#parameters> {
            #(#slots: __rrp::Option<#types>,)*
            parameters: #phantom,
        }

        impl<#parameters> ::core::default::Default for __Value<#arguments> {
            fn default() -> Self {
                Self { #(#slots: __rrp::None,)* parameters: ::core::marker::PhantomData }
            }
        }

        impl<#parameters> __rrp::TokenActions for #this {
            const TABLES: &'static __rrp::Tables = __TABLES;
            type Token = #token;
            type Value = __Value<#arguments>;
            type Context = #context;

            #[inline]
            fn classify(__token: #token) -> (__rrp::u32, __rrp::bool, Self::Value) {
                #[allow(unused_mut)]
                let mut __value = <Self::Value as ::core::default::Default>::default();
                match __token {
                    #values
                    #[allow(unreachable_patterns)]
                    _ => (#invalid, false, __value),
                }
            }

            #[inline]
            fn keep(&mut self, __value: Self::Value, __span: __rrp::Span) {
                #(if let __rrp::Some(__inner) = __value.#slots { return self.#fields.push(__inner); })*
                self.#texts.push(__span);
            }

            fn context(&mut self) -> &mut #context {
                #reborrow
            }
        }
    }
}
