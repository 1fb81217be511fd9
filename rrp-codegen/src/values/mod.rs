//! The stacks of values, and a function for each production that builds one.

mod decode;
mod reducers;
mod supply;
mod tokens;

use crate::signature::{Generics, Signature};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use reducers::Reducers;
use rrp_core::Compiled;
use rrp_core::values::StackId;

pub fn stack_field(stack: StackId) -> Ident {
    format_ident!("stack_{}", stack.0)
}

pub fn emit(compiled: &Compiled, signature: &Signature) -> TokenStream {
    let Signature { generics, phantom, error, context_reference: context, .. } = signature;
    let Generics { parameters, where_clause, .. } = generics;
    let fields: Vec<Ident> = signature.stacks().map(|(stack, _)| stack_field(stack)).collect();
    let types = signature.stacks().map(|(_, ty)| quote!(__rrp::Stack<#ty>));
    let reducers = Reducers::new(compiled);
    let (arms, chains, functions) =
        (reducers.arms(), reducers.chains(), reducers.functions(signature));
    let (own, builder) = (signature.implement(None), signature.implement(Some(quote!(Builder))));
    let tokens = tokens::emit(compiled, signature);
    quote! {
        struct __Values<#parameters> #where_clause {
            text: &'input __rrp::str,
            context: #context,
            #(#fields: #types,)*
            parameters: #phantom,
        }

        #own {
            #[inline(always)]
            fn new(__text: &'input __rrp::str, __context: #context) -> Self {
                Self {
                    text: __text,
                    context: __context,
                    #(#fields: ::core::default::Default::default(),)*
                    parameters: ::core::marker::PhantomData,
                }
            }
        }

        #functions

        #builder {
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
