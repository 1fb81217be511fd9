//! How tokens give their values: as text, or from the user's own token type.

use crate::lints::unlinted;
use crate::signature::{Generics, Signature, stack_field};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use rrp_core::grammar::{Grammar, OwnToken, Token, TokenKind, TypeId};
use rrp_core::syntax::bytes_of;
use rrp_core::values::{Production, StackId};
use rrp_core::{Compiled, distinct};
use rrp_tables::Symbol;

pub fn emit(compiled: &Compiled, signature: &Signature) -> TokenStream {
    match &signature.token {
        Some(token) => own(&compiled.grammar, signature, token),
        None => built_in(compiled, signature),
    }
}

fn built_in(compiled: &Compiled, signature: &Signature) -> TokenStream {
    let Signature { error, text, .. } = signature;
    let (own, actions) =
        (signature.implement(None), signature.implement(Some(quote!(TextActions))));
    let (grammar, texts) = (&compiled.grammar, stack_field(StackId::TEXT));
    let mut is_wanted = vec![false; grammar.symbols()];
    for Production { leaves, .. } in &compiled.productions {
        leaves.iter().for_each(|leaf| is_wanted[leaf.symbol.index()] |= leaf.wanted);
    }
    let mut literals = TokenStream::new();
    for (symbol, token) in grammar.tokens.iter().enumerate() {
        if let (TokenKind::Literal(literal), true) = (&token.kind, is_wanted[symbol]) {
            let text = match grammar.header.reads_bytes {
                true => Literal::byte_string(&bytes_of(&literal.text)),
                false => Literal::string(&literal.text),
            };
            literals.extend(quote!(#symbol => #text,));
        }
    }
    // Several entries share one copy of the driver; a single one has its stacks at hand.
    let inline = if grammar.entries().len() == 1 { quote!(always) } else { quote!(never) };
    quote! {
        #own {
            #[inline(#inline)]
            fn parse(&mut self, __entry: &__rrp::Entry) -> __rrp::Result<(), __rrp::Error<#error>> {
                __rrp::text::parse(__Lexer, __entry, self.text, self)
            }

            #[inline(always)]
            fn text_of(&self, __kept: impl ::core::convert::Into<__rrp::KeptText>) -> &'input #text {
                #[cold]
                fn __literal(__symbol: __rrp::usize) -> &'static #text {
                    match __symbol { #literals _ => __rrp::Sealed::nothing() }
                }
                __rrp::KeptText::resolve(::core::convert::Into::into(__kept), self.text, self.base, __literal)
            }
        }

        __rrp::if_streams! {
            #own {
                #[inline(#inline)]
                fn parse_prefix(&mut self, __entry: &__rrp::Entry) -> __rrp::Result<__rrp::usize, __rrp::Error<#error>> {
                    __rrp::text::parse_prefix(__Lexer, __entry, self.text, self)
                }
            }
        }

        #actions {
            #[inline(always)]
            fn keep(&mut self, __token: __rrp::KeptText) {
                self.#texts.push(__token);
            }
        }
    }
}

/// A token's value is a struct with an option for each type, of which one at most is filled.
fn own(grammar: &Grammar, signature: &Signature, token: &TokenStream) -> TokenStream {
    let Generics { parameters, arguments, where_clause } = &signature.generics;
    let Generics { parameters: token_parameters, where_clause: token_bounds, .. } =
        &signature.token_generics;
    let mut types = Vec::new();
    grammar.tokens.iter().for_each(|token| types.extend(token.ty.map(|ty| ty.0)));
    let stacks: Vec<StackId> =
        distinct(types).into_iter().map(|ty| StackId::of_type(TypeId(ty))).collect();
    let slots: Vec<_> = stacks.iter().map(|stack| format_ident!("value_{}", stack.0)).collect();
    let (mut symbols, mut values) = (TokenStream::new(), TokenStream::new());
    for OwnToken { symbol, external, lints } in &grammar.own_tokens {
        let Token { skip, ty, .. } = &grammar.tokens[symbol.index()];
        let (symbol, pattern) = (Literal::u32_unsuffixed(symbol.0), &external.pattern);
        let value = ty.zip(external.value.as_ref()).map(|(ty, (_, value))| {
            let (slot, ty) = (
                format_ident!("value_{}", StackId::of_type(ty).0),
                signature.stack_type(Some(StackId::of_type(ty))),
            );
            quote!(let __inner: #ty = #value; __value.#slot = __rrp::Some(__inner);)
        });
        let copy = unlinted(pattern.clone());
        symbols.extend(quote!(#copy => (#symbol, #skip),));
        values.extend(quote!(#lints #pattern => { #value (#symbol, #skip, __value) }));
    }
    let (invalid, texts) = (Symbol::INVALID.0, stack_field(StackId::TEXT));
    let fields = stacks.iter().map(|&stack| stack_field(stack));
    let types = stacks.iter().map(|&stack| signature.stack_type(Some(stack)));
    let (actions, phantom) = (signature.implement(Some(quote!(TokenActions))), &signature.phantom);
    let (context, reborrow) = match &signature.context {
        Some((_, ty)) => (ty.clone(), quote!(&mut *self.context)),
        None => (quote!(()), quote!(&mut self.context)),
    };
    quote! {
        fn __symbol<#token_parameters>(__token: #token) -> (__rrp::u32, __rrp::bool) #token_bounds {
            match __token { #symbols _ => (#invalid, false) }
        }

        struct __Value<#parameters> #where_clause {
            #(#slots: __rrp::Option<#types>,)*
            parameters: #phantom,
        }

        impl<#parameters> ::core::default::Default for __Value<#arguments> #where_clause {
            fn default() -> Self {
                Self { #(#slots: __rrp::None,)* parameters: ::core::marker::PhantomData }
            }
        }

        #actions {
            const TABLES: &'static __rrp::Tables = __TABLES;
            type Token = #token;
            type Value = __Value<#arguments>;
            type Context = #context;

            #[inline]
            fn classify(__token: #token) -> (__rrp::u32, __rrp::bool, Self::Value) {
                let mut __value = <Self::Value as ::core::default::Default>::default();
                match __token {
                    #values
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
