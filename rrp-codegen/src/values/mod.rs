//! The stacks of values, and a function for each production that builds one.

mod chains;
mod decode;
mod iterators;
mod reducers;
mod sketch;
mod supply;
mod tokens;

use crate::signature::{Generics, Signature, stack_field};
use iterators::Buffers;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use reducers::Reducers;
use rrp_core::Compiled;

pub fn emit(compiled: &Compiled, signature: &Signature) -> TokenStream {
    let Signature { generics, text, phantom, error, context_reference: context, .. } = signature;
    let Generics { parameters, where_clause, .. } = generics;
    let mut buffers = Buffers::default();
    let (arms, chains, functions) = if compiled.grammar.header.is_for_editor {
        (quote!(), quote!(), sketch::functions(compiled, signature))
    } else {
        let reducers = Reducers::new(compiled);
        (reducers.arms(), chains::emit(&reducers), reducers.functions(signature, &mut buffers))
    };
    let stacks = signature.stacks().map(|(stack, ty)| (stack_field(stack), ty));
    let (fields, types): (Vec<Ident>, Vec<&TokenStream>) = stacks.chain(buffers.fields()).unzip();
    let buffers = &fields[signature.stacks().count()..];
    let (own, builder) = (signature.implement(None), signature.implement(Some(quote!(Builder))));
    let tokens = tokens::emit(compiled, signature);
    quote! {
        struct __Values<#parameters> #where_clause {
            text: &'input #text,
            /// The offset of `text` in the whole input.
            base: __rrp::usize,
            context: #context,
            #(#fields: __rrp::Stack<#types>,)*
            parameters: #phantom,
        }

        #own {
            #[inline(always)]
            fn new(__text: &'input #text, __context: #context) -> Self {
                Self {
                    text: __text,
                    base: 0,
                    context: __context,
                    #(#fields: ::core::default::Default::default(),)*
                    parameters: ::core::marker::PhantomData,
                }
            }

            #[inline(always)]
            fn clear_buffers(&mut self) {
                #(self.#buffers.clear();)*
            }
        }

        #functions

        #builder {
            type Error = #error;
            const CLIMBS: __rrp::bool = true;

            #[inline(always)]
            fn reduce(&mut self, __handle: __rrp::Handle<'_>) -> __rrp::Outcome<#error> {
                match __handle.production {
                    #arms
                    _ => {}
                }
                __rrp::Ok(())
            }

            #[inline(always)]
            fn climb(&mut self, __climb: __rrp::Climb<'_>) -> __rrp::Outcome<#error> {
                match __climb.from() {
                    #chains
                    _ => {}
                }
                __rrp::Ok(())
            }
        }

        #tokens
    }
}
