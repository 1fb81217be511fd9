//! The actions as rust-analyzer is given them. Each binding has the type that it has in the real parser, and no code
//! of ours has a span of the user's, which would show in a hover and stop a rename. The editor reads all of this at
//! each key, so it is as short as it can be.

use super::iterators::type_of;
use crate::signature::Signature;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rrp_core::Compiled;
use rrp_core::grammar::{Grammar, GroupType};
use rrp_core::syntax::Binding;
use rrp_core::values::{Action, Make, Node, Production, Shape, Slot, StackId};

struct Sketcher<'a> {
    grammar: &'a Grammar,
    signature: &'a Signature,
    production: &'a Production,
}

/// A function for each production that has an action. Cargo finds what is unused, and the editor need not.
pub fn functions(compiled: &Compiled, signature: &Signature) -> TokenStream {
    let (grammar, head) = (&compiled.grammar, signature.implement(None));
    let (mut plain, mut with_span) = (Vec::new(), Vec::new());
    for (index, production) in compiled.productions.iter().enumerate() {
        let (root, sketcher) = (&production.root, Sketcher { grammar, signature, production });
        let all =
            if root.any_action(&|action| action.uses_span) { &mut with_span } else { &mut plain };
        all.extend(root.has_action().then(|| sketcher.function(format_ident!("action_{index}"))));
    }
    quote! {
        #[allow(unused)]
        #head { #(#plain)* }
        macro_rules! span { ($(next)?) => { __rrp::never::<__rrp::Span>() }; }
        #[allow(unused)]
        #head { #(#with_span)* }
    }
}

/// The separators that are bound in an item, and that the action of its alternative sees.
fn separators<'a>(node: &'a Node, found: &mut Vec<&'a Slot>) {
    match &node.shape {
        Shape::Optional(inner) | Shape::Spanned(inner) => separators(inner, found),
        Shape::Repeat { item, separator, .. } => {
            separators(item, found);
            found.extend(separator.as_deref().filter(|slot| slot.binding.is_some()));
        }
        _ => {}
    }
}

impl Sketcher<'_> {
    fn function(&self, name: Ident) -> TokenStream {
        let (root, mut parameters) = (&self.production.root, Vec::new());
        let own = self.grammar.rule(self.production.rule).ty;
        let ty = self.signature.stack_type(own.map(StackId::of_type));
        let body = match &root.shape {
            Shape::Sequence(items, Make::Action(action)) => {
                self.action(items, action, Some(&mut parameters))
            }
            _ => self.value(root),
        };
        let error = &self.signature.error;
        match root.may_fail() {
            true => {
                quote!(fn #name(#(#parameters),*) -> __rrp::Result<#ty, #error> { __rrp::Ok(#body) })
            }
            false if matches!(root.shape, Shape::Sequence(_, Make::Action(_))) => {
                quote!(fn #name(#(#parameters),*) -> #ty #body)
            }
            false => quote!(fn #name() -> #ty { #body }),
        }
    }

    /// None if the node has an action, or a name that is unknown.
    fn plain_type(&self, node: &Node) -> Option<TokenStream> {
        let Sketcher { grammar, signature, production } = *self;
        let leaves = &production.leaves[node.positions.clone()];
        let is_known = !leaves.iter().any(|leaf| grammar.is_unknown(leaf.symbol));
        (is_known && !node.has_action()).then(|| type_of(grammar, signature, production, node))?
    }

    /// An expression that has the node's type, and all the actions in it.
    fn value(&self, node: &Node) -> TokenStream {
        let Sketcher { grammar, signature, production } = *self;
        match (self.plain_type(node), &node.shape) {
            (Some(ty), _) => quote!(__rrp::never::<#ty>()),
            (_, Shape::Sequence(items, Make::Action(action))) => self.action(items, action, None),
            (_, Shape::Sequence(items, make)) => {
                let busy = items.iter().filter(|slot| slot.node.active);
                let (wanted, others): (Vec<&Slot>, Vec<&Slot>) =
                    busy.partition(|slot| slot.node.wanted);
                let [wanted, others] = [wanted, others]
                    .map(|all| Vec::from_iter(all.iter().map(|slot| self.value(&slot.node))));
                let text = type_of(grammar, signature, production, node)
                    .filter(|_| matches!(make, Make::Text))
                    .map(|ty| quote!(__rrp::never::<#ty>()));
                quote!({ #(#others;)* (#text #(#wanted),*) })
            }
            (_, Shape::Choice(alternatives, ty)) => {
                let values = alternatives.iter().map(|alternative| self.value(alternative));
                let declared = (*ty != GroupType::Inferred).then(|| signature.group_type(*ty));
                match (declared.into_iter(), node.wanted && *ty != GroupType::Unit) {
                    (ty, true) => quote!(__rrp::editor::any #(::<#ty>)* (&mut [#(#values),*])),
                    (_, false) => quote!({ #(#values;)* }),
                }
            }
            (_, Shape::Optional(inner)) => {
                let value = self.value(inner);
                quote!(__rrp::Some(#value))
            }
            (_, Shape::Repeat { item, separator, .. }) => {
                let unbound = separator
                    .iter()
                    .filter(|slot| slot.binding.is_none() && slot.node.has_action());
                let (between, item) =
                    (unbound.map(|slot| self.value(&slot.node)), self.value(item));
                quote!(__rrp::editor::list({ #(#between;)* #item }))
            }
            (_, Shape::Spanned(inner)) => {
                let value = self.value(inner);
                quote!((__rrp::Spanned { value: #value, span: __rrp::never() }))
            }
            (_, Shape::Symbol) => quote!(__rrp::never()),
        }
    }

    /// A block. The bindings whose types have names go to the `parameters`, if there are any.
    fn action(
        &self,
        items: &[Slot],
        action: &Action,
        mut parameters: Option<&mut Vec<TokenStream>>,
    ) -> TokenStream {
        let (mut between, mut steps) = (Vec::new(), Vec::new());
        let mut declare =
            |pattern: TokenStream, ty: TokenStream, steps: &mut Vec<_>| match &mut parameters {
                Some(all) => all.push(quote!(#pattern: #ty)),
                None => steps.push(quote!(let #pattern: #ty = __rrp::never();)),
            };
        if let Some(name) = self.grammar.header.context_name(action.alternative) {
            declare(quote!(#name), self.signature.context_reference.clone(), &mut steps);
        }
        items.iter().for_each(|slot| separators(&slot.node, &mut between));
        let all = items
            .iter()
            .map(|slot| (slot, false))
            .chain(between.into_iter().map(|slot| (slot, true)));
        for (Slot { binding, node }, is_separator) in all {
            let Some(Binding { name, mutable, is_iterator }) = binding else {
                steps.extend(
                    node.has_action().then(|| self.value(node)).map(|value| quote!(#value;)),
                );
                continue;
            };
            if let Some(ty) = self.plain_type(node).filter(|_| !is_iterator && !is_separator) {
                declare(quote!(#mutable #name), ty, &mut steps);
                continue;
            }
            let item = node.listed_item().filter(|_| *is_iterator && !is_separator);
            let is_wrapped = item.is_some() && !matches!(node.shape, Shape::Repeat { .. });
            let value = self.value(item.filter(|_| is_wrapped).unwrap_or(node));
            let is_item = is_separator || is_wrapped;
            let value = if is_item { quote!(__rrp::editor::list(#value)) } else { value };
            steps.push(match *is_iterator && name != "_" {
                true => quote!(let mut #name = #value.into_iter();),
                false => quote!(let #mutable #name = #value;),
            });
        }
        let block = &action.block;
        if steps.is_empty() { quote!(#block) } else { quote!({ #(#steps)* #block }) }
    }
}
