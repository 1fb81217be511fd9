//! The stacks of values, and a function for each production that builds one.

mod decode;
mod reducers;
mod supply;

use crate::signature::Signature;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use reducers::Reducers;
use rrp_core::Compiled;
use rrp_core::values::StackId;

pub fn stack_field(stack: StackId) -> Ident {
    format_ident!("stack_{}", stack.0)
}

pub fn emit(compiled: &Compiled, signature: &Signature) -> TokenStream {
    let Signature { parameters, arguments, phantom, error, .. } = signature;
    let context = signature.context.as_ref().map_or(quote!(()), |(_, ty)| ty.clone());
    let fields: Vec<Ident> = signature.stacks().map(|(stack, _)| stack_field(stack)).collect();
    let types = signature.stacks().map(|(_, ty)| quote!(__rrp::Stack<#ty>));
    let reducers = Reducers::new(compiled);
    let (arms, chains, functions) =
        (reducers.arms(), reducers.chains(), reducers.functions(signature));
    // Several entries share one copy of the driver; a single one has its stacks at hand.
    let inline = if compiled.grammar.entries().len() == 1 { quote!(always) } else { quote!(never) };
    let (texts, this) = (stack_field(StackId::TEXT), quote!(__Values<'__context, #arguments>));
    quote! {
        #[allow(dead_code, clippy::type_complexity)]
        struct __Values<'__context, #parameters> {
            text: &'input __rrp::str,
            context: &'__context mut #context,
            #(#fields: #types,)*
            parameters: #phantom,
        }

        #[allow(dead_code)]
        impl<'__context, #parameters> #this {
            #[inline(always)]
            fn new(__text: &'input __rrp::str, __context: &'__context mut #context) -> Self {
                Self {
                    text: __text,
                    context: __context,
                    #(#fields: ::core::default::Default::default(),)*
                    parameters: ::core::marker::PhantomData,
                }
            }

            #[inline(#inline)]
            fn parse(&mut self, __entry: __rrp::Entry) -> __rrp::Result<(), __rrp::Error<#error>> {
                __rrp::parse::<__Lexer, Self>(__entry, self.text, self)
            }

            #functions
        }

        impl<'__context, #parameters> __rrp::Builder for #this {
            type Error = #error;

            #[inline(always)]
            fn reduce(&mut self, __handle: __rrp::Handle<'_>) -> __rrp::Outcome<#error> {
                match __handle.production {
                    #arms
                    _ => {}
                }
                __rrp::Ok(())
            }

            #[inline(always)]
            fn climb(&mut self, __climb: &mut __rrp::Climb<'_>) -> __rrp::Outcome<#error> {
                match __climb.rule() {
                    #chains
                    _ => {}
                }
                __rrp::Ok(())
            }
        }

        impl<'__context, #parameters> __rrp::TextActions for #this {
            #[inline(always)]
            fn keep(&mut self, __token: __rrp::Span) {
                self.#texts.push(__token);
            }
        }
    }
}
