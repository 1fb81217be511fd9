//! The stacks of values, and a function for each production that builds one.

mod decode;
mod reducers;
mod supply;
mod tokens;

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
    let context =
        signature.context.as_ref().map_or(quote!(()), |(_, ty)| quote!(&'__context mut #ty));
    let fields: Vec<Ident> = signature.stacks().map(|(stack, _)| stack_field(stack)).collect();
    let types = signature.stacks().map(|(_, ty)| quote!(__rrp::Stack<#ty>));
    let reducers = Reducers::new(compiled);
    let (arms, chains, functions) =
        (reducers.arms(), reducers.chains(), reducers.functions(signature));
    let this = quote!(__Values<#arguments>);
    let tokens = tokens::emit(compiled, signature, &this);
    quote! {
        #[allow(dead_code, clippy::type_complexity)]
        struct __Values<#parameters> {
            text: &'input __rrp::str,
            context: #context,
            #(#fields: #types,)*
            parameters: #phantom,
        }

        #[allow(dead_code)]
        impl<#parameters> #this {
            #[inline(always)]
            fn new(__text: &'input __rrp::str, __context: #context) -> Self {
                Self {
                    text: __text,
                    context: __context,
                    #(#fields: ::core::default::Default::default(),)*
                    parameters: ::core::marker::PhantomData,
                }
            }

            #functions
        }

        impl<#parameters> __rrp::Builder for #this {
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

        #tokens
    }
}
