//! The stacks of values, and a function for each production that builds one.

mod decode;
mod supply;

use crate::signature::Signature;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use rrp_core::Compiled;
use rrp_core::values::{Layout, Make, Production, Shape, StackId};
use std::collections::BTreeMap;

pub fn stack_field(stack: StackId) -> Ident {
    format_ident!("stack_{}", stack.0)
}

/// The stack on which the production's value already lies, as that of its one kept symbol.
fn passes_through(
    production: &Production,
    layout: &Layout,
    own: Option<StackId>,
) -> Option<StackId> {
    let Shape::Sequence(items, Make::Items) = &production.root.shape else { return None };
    let mut busy = items.iter().map(|slot| &slot.node).filter(|node| !layout.is_inert(node));
    let (only, None) = (busy.next()?, busy.next()) else { return None };
    own.filter(|_| {
        only.wanted
            && matches!(only.shape, Shape::Symbol)
            && layout.kept[only.positions.start] == own
    })
}

/// The arms of the match on a production, and the functions that they call.
fn reducers(compiled: &Compiled, signature: &Signature) -> (TokenStream, TokenStream) {
    let (grammar, error) = (&compiled.grammar, &signature.error);
    let (mut arms, mut functions) = (Vec::new(), Vec::new());
    let mut unchanged: BTreeMap<StackId, Vec<Literal>> = BTreeMap::new();
    for (index, (production, layout)) in
        compiled.productions.iter().zip(&compiled.layouts).enumerate()
    {
        // The value of an unknown name has no type, and rustc would complain of that too.
        if layout.is_inert(&production.root)
            || production.leaves.iter().any(|leaf| grammar.is_unknown(leaf.symbol))
        {
            continue;
        }
        let number = Literal::usize_unsuffixed(index);
        if let Some(stack) =
            passes_through(production, layout, StackId::of(grammar, production.rule))
        {
            unchanged.entry(stack).or_default().push(number);
            continue;
        }
        let rule = grammar.rule(production.rule);
        let (name, lints) = (format_ident!("reduce_{index}"), &rule.attributes.lints);
        let body = decode::body(grammar, signature, production, layout);
        arms.push(quote!(#number => return Self::#name(self, __handle),));
        functions.push(quote! {
            #lints
            #[inline]
            fn #name(__values: &mut Self, mut __handle: __rrp::Handle<'_>) -> __rrp::Result<(), __rrp::Box<__rrp::Failure<#error>>> {
                #body
                __rrp::Ok(())
            }
        });
    }
    for (stack, numbers) in unchanged {
        let field = stack_field(stack);
        arms.push(quote!(#(#numbers)|* => if !__handle.keep { self.#field.pop(); }));
    }
    (arms.into_iter().collect(), functions.into_iter().collect())
}

pub fn emit(compiled: &Compiled, signature: &Signature) -> TokenStream {
    let Signature { parameters, arguments, phantom, error, .. } = signature;
    let context = signature.context.as_ref().map_or(quote!(()), |(_, ty)| ty.clone());
    let fields: Vec<Ident> = signature.stacks().map(|(stack, _)| stack_field(stack)).collect();
    let types = signature.stacks().map(|(stack, ty)| match stack {
        StackId::TEXT => quote!(__rrp::SmallStack<#ty, 8>),
        _ => quote!(__rrp::ValueStack<#ty>),
    });
    let (arms, functions) = reducers(compiled, signature);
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

            #[inline(never)]
            fn parse(&mut self, __entry: __rrp::Entry) -> __rrp::Result<(), __rrp::Error<#error>> {
                __rrp::parse::<__Lexer, Self>(__entry, self.text, self)
            }

            #functions
        }

        impl<'__context, #parameters> __rrp::Builder for #this {
            type Error = #error;

            #[inline(always)]
            fn reduce(&mut self, __handle: __rrp::Handle<'_>) -> __rrp::Result<(), __rrp::Box<__rrp::Failure<#error>>> {
                match __handle.reduction.production() {
                    #arms
                    _ => {}
                }
                __rrp::Ok(())
            }
        }

        impl<'__context, #parameters> __rrp::TextActions<'input> for #this {
            #[inline(always)]
            fn keep(&mut self, __text: &'input __rrp::str) {
                self.#texts.push(__text);
            }
        }
    }
}
