//! Where the items of a `..` binding wait for their action.
//!
//! A plain list that is on top of its stack stays there. The items of any other are gathered in a buffer:
//! a stack that lasts for the parse, or one of the action's own if their type has no name.

use crate::signature::Signature;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rrp_core::grammar::{Grammar, GroupType};
use rrp_core::values::{Make, Node, Production, Shape, StackId};

/// A buffer of an action's own holds this many items before it allocates.
const IN_PLACE: usize = 16;

/// The type of each buffer that lasts.
#[derive(Default)]
pub struct Buffers(Vec<TokenStream>);

pub struct Source {
    pub stack: TokenStream,
    /// Declares the stack, if it is the action's own.
    pub declaration: Option<TokenStream>,
    pub count: TokenStream,
    /// Its list is a link of a chain.
    pub is_link: bool,
}

impl Buffers {
    pub fn fields(&self) -> impl Iterator<Item = (Ident, &TokenStream)> {
        self.0.iter().enumerate().map(|(index, ty)| (format_ident!("buffer_{index}"), ty))
    }

    /// `local` is a name that is free.
    pub fn add(&mut self, ty: Option<TokenStream>, local: &Ident) -> Source {
        let (stack, declaration) = match ty {
            Some(ty) => {
                let field = format_ident!("buffer_{}", self.0.len());
                self.0.push(ty);
                (quote!(__values.#field), None)
            }
            None => (
                quote!(#local),
                Some(
                    quote!(let mut #local: __rrp::Stack<_, #IN_PLACE> = ::core::default::Default::default();),
                ),
            ),
        };
        Source { count: quote!(#stack.count()), stack, declaration, is_link: false }
    }
}

/// The type of a node's value, unless only rustc can infer it.
pub fn type_of(
    grammar: &Grammar,
    signature: &Signature,
    production: &Production,
    node: &Node,
) -> Option<TokenStream> {
    let input = &signature.text;
    let of = |inner: &Node| type_of(grammar, signature, production, inner);
    let text =
        || if grammar.has_own_lexer() { quote!(__rrp::Span) } else { quote!(&'input #input) };
    let declared = |ty: GroupType| {
        matches!(ty, GroupType::Declared(_) | GroupType::Unit).then(|| signature.group_type(ty))
    };
    match &node.shape {
        Shape::Symbol => {
            Some(match StackId::of(grammar, production.leaves[node.positions.start].symbol) {
                Some(StackId::TEXT) => text(),
                stack => signature.stack_type(stack),
            })
        }
        Shape::Sequence(_, Make::Text) => Some(text()),
        Shape::Sequence(_, Make::Action(action)) => declared(action.ty),
        Shape::Sequence(items, Make::Items) => {
            let wanted = items.iter().filter(|slot| slot.node.wanted).map(|slot| of(&slot.node));
            let types: Vec<TokenStream> = wanted.collect::<Option<_>>()?;
            Some(if types.len() == 1 { quote!(#(#types)*) } else { quote!((#(#types),*)) })
        }
        Shape::Choice(alternatives, ty) => declared(*ty).or_else(|| {
            alternatives.iter().map(of).collect::<Option<Vec<_>>>()?.into_iter().next()
        }),
        Shape::Optional(inner) => of(inner).map(|ty| quote!(__rrp::Option<#ty>)),
        Shape::Repeat { item, .. } => of(item).map(|ty| quote!(__rrp::Vec<#ty>)),
        Shape::Spanned(inner) => of(inner).map(|ty| quote!(__rrp::Spanned<#ty>)),
    }
}
