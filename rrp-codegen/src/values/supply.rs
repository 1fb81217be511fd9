//! Takes a handle's values off their stacks.
//!
//! Values are popped from right to left where the handle's shape allows, a plain list in one
//! piece. Otherwise each stack is turned over, and the decoder pops from left to right.

use crate::signature::stack_field;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use rrp_core::Order;
use rrp_core::grammar::{Grammar, GroupType};
use rrp_core::values::{Decoding, Layout, Node, Production, Shape, Slot, StackId, StackUse};
use rrp_tables::Symbol;

pub struct Supply<'a> {
    production: &'a Production,
    layout: &'a Layout,
    is_popped: bool,
    has_own_lexer: bool,
    /// The position whose value `__carried` gives, unless `__LONE` is zero.
    carried: Option<usize>,
}

fn local(position: usize) -> Ident {
    format_ident!("__popped_{position}")
}

/// The item of the list that an iterator is bound to.
pub fn iterated(slot: &Slot) -> Option<&Node> {
    slot.is_iterator().then(|| slot.node.listed_item())?
}

impl<'a> Supply<'a> {
    pub fn new(
        grammar: &Grammar,
        production: &'a Production,
        layout: &'a Layout,
        carried: Option<usize>,
    ) -> Supply<'a> {
        let mut supply = Supply {
            production,
            layout,
            is_popped: false,
            has_own_lexer: grammar.has_own_lexer(),
            carried,
        };
        supply.is_popped = matches!(layout.decoding, Decoding::Fixed | Decoding::Length { .. })
            && supply.can_pop(&production.root);
        supply
    }

    /// The one kept symbol that an item of a repeat is, if it is that plain.
    fn plain(&self, mut node: &'a Node) -> Option<usize> {
        while let Shape::Choice(alternatives, GroupType::Inferred) = &node.shape {
            let [only] = &alternatives[..] else { return None };
            node = only;
        }
        (matches!(node.shape, Shape::Symbol)
            && node.wanted
            && self.layout.kept[node.positions.start].is_some())
        .then_some(node.positions.start)
    }

    fn can_pop(&self, node: &'a Node) -> bool {
        let stack =
            |node: &'a Node| self.plain(node).and_then(|position| self.layout.kept[position]);
        let is_wrapped =
            |slot: &Slot| slot.is_iterator() && !matches!(slot.node.shape, Shape::Repeat { .. });
        // An iterator's items stay where they are, so nothing may have to be popped from below them.
        let can_stay = |item: &'a Node| {
            let below = &self.layout.kept[..item.positions.start];
            stack(item).is_some_and(|own| {
                (own != StackId::TEXT || self.has_own_lexer) && !below.contains(&Some(own))
            })
        };
        match &node.shape {
            _ if self.layout.is_inert(node) => true,
            Shape::Sequence(items, _) if items.iter().any(is_wrapped) => false,
            Shape::Sequence(items, _)
                if items.iter().filter_map(iterated).any(|item| !can_stay(item)) =>
            {
                false
            }
            Shape::Repeat { separator: Some(separator), .. }
                if separator.is_iterator() && !can_stay(&separator.node) =>
            {
                false
            }
            Shape::Optional(inner) | Shape::Repeat { item: inner, separator: None, .. } => {
                stack(inner).is_some()
            }
            Shape::Repeat { item, separator: Some(separator), .. } => {
                stack(item).is_some()
                    && (self.layout.is_inert(&separator.node)
                        || stack(&separator.node).is_some_and(|other| Some(other) != stack(item)))
            }
            _ => node.children().into_iter().all(|child| self.can_pop(child)),
        }
    }

    /// The option or list that was popped whole for this item or separator.
    pub fn whole(&self, item: &'a Node) -> Option<(Ident, StackId)> {
        let position = self.plain(item).filter(|_| self.is_popped)?;
        Some((local(position), self.layout.kept[position]?))
    }

    /// The value at a position, if it was kept.
    pub fn pop_at(&self, position: usize) -> Option<TokenStream> {
        let (name, field) = (local(position), stack_field(self.layout.kept[position]?));
        Some(if self.is_popped { quote!(#name) } else { quote!(__values.#field.pop()) })
    }

    /// Whether `__carried` gives this item, when that is the handle's only symbol.
    pub fn carries(&self, item: &'a Node) -> bool {
        self.carried.is_some() && self.plain(item) == self.carried
    }

    /// The list of such an item.
    pub fn lone_list(&self, item: &'a Node) -> Option<TokenStream> {
        self.carries(item).then(|| quote!(__rrp::Vec::from([__carried()])))
    }

    /// The position of `symbol`, if it has just one, and that is the item of an outermost list.
    pub fn list_position(&self, node: &'a Node, symbol: Symbol) -> Option<usize> {
        let Shape::Repeat { item, .. } = &node.shape else {
            return node.children().into_iter().find_map(|child| self.list_position(child, symbol));
        };
        let leaves = self.production.leaves.iter().enumerate();
        let mut positions =
            leaves.filter(|(_, leaf)| leaf.symbol == symbol).map(|(position, _)| position);
        self.plain(item)
            .filter(|&position| positions.next() == Some(position) && positions.next().is_none())
    }

    /// What the decoder looks at to make a choice.
    pub fn next(&self) -> TokenStream {
        match self.layout.decoding {
            Decoding::Pairs(_) => quote!((__handle.at(__at), __handle.at(__at + 1))),
            _ => quote!(__handle.at(__at)),
        }
    }

    /// A pattern that [`next`](Self::next) matches if it is at one of these positions.
    pub fn pattern(&self, positions: &[usize]) -> TokenStream {
        let Decoding::Pairs(after) = &self.layout.decoding else { return self.keys(positions) };
        let pair = |&position: &usize| {
            let first = self.keys(&[position]);
            let seconds = after[position]
                .iter()
                .map(|second| Literal::u32_unsuffixed(second.map_or(u32::MAX, |own| own.0)));
            quote!((#first, #(#seconds)|*))
        };
        let pairs = positions.iter().map(pair);
        quote!(#(#pairs)|*)
    }

    /// A pattern for the trail's entries at these positions.
    fn keys(&self, positions: &[usize]) -> TokenStream {
        let key = |&position: &usize| match self.layout.decoding {
            Decoding::Positions => position as u32,
            _ => self.production.leaves[position].symbol.0,
        };
        let mut keys: Vec<u32> = positions.iter().map(key).collect();
        keys.order();
        keys.dedup();
        let keys = keys.into_iter().map(Literal::u32_unsuffixed);
        quote!(#(#keys)|*)
    }

    /// Sets `__count` to the number of items in the part that varies, where the length tells it.
    pub fn prologue(&self, grammar: &Grammar) -> TokenStream {
        let has_soft_names = !self.production.soft_names(grammar).is_empty();
        let settle = has_soft_names.then(|| quote!(__handle.settle(&__TABLES.shapes);));
        let mut code = match &self.layout.decoding {
            Decoding::Length { rest, item, separator } => {
                quote!(let __count = (__handle.symbols() + #separator - #rest) / (#item + #separator);)
            }
            Decoding::Positions => quote!(#settle __handle.resolve(&__TABLES.shapes);),
            Decoding::Symbols | Decoding::Pairs(_) => quote!(#settle),
            Decoding::Fixed => TokenStream::new(),
        };
        if self.is_popped {
            self.pop(&self.production.root, &quote!(pop()), &mut code);
        } else {
            code.extend(self.layout.stacks.iter().map(|used| self.turn(used)));
        }
        code
    }

    fn pop(&self, node: &'a Node, how: &TokenStream, code: &mut TokenStream) {
        match &node.shape {
            _ if self.layout.is_inert(node) => {}
            Shape::Symbol => {
                let (name, field) = (
                    local(node.positions.start),
                    self.layout.kept[node.positions.start].map(stack_field),
                );
                code.extend(field.map(|field| quote!(let #name = __values.#field.#how;)));
            }
            Shape::Optional(inner) => self.pop(inner, &quote!(pop_if(__count != 0)), code),
            Shape::Repeat { item, separator, .. } => {
                let mut general = TokenStream::new();
                self.pop(item, &quote!(take(__count)), &mut general);
                let name = local(item.positions.start);
                code.extend(match self.lone_list(item) {
                    Some(lone) => {
                        quote!(let #name = if __LONE != 0 { #lone } else { #general #name };)
                    }
                    None => general,
                });
                self.pop_separators(separator.as_deref(), code);
            }
            Shape::Sequence(items, _) => {
                for slot in items.iter().rev() {
                    match &slot.node.shape {
                        Shape::Repeat { separator, .. } if slot.is_iterator() => {
                            self.pop_separators(separator.as_deref(), code)
                        }
                        _ => self.pop(&slot.node, how, code),
                    }
                }
            }
            _ => node.children().into_iter().rev().for_each(|child| self.pop(child, how, code)),
        }
    }

    fn pop_separators(&self, separator: Option<&'a Slot>, code: &mut TokenStream) {
        if let Some(separator) = separator.filter(|slot| !slot.is_iterator()) {
            self.pop(&separator.node, &quote!(take(__count.saturating_sub(1))), code);
        }
    }

    fn turn(&self, used: &StackUse) -> TokenStream {
        let count = match self.layout.decoding {
            Decoding::Length { .. } => {
                let [rest, item, separator] = used.counts;
                quote!(#rest + __count * #item + __count.saturating_sub(1) * #separator)
            }
            _ => self.count(&used.positions),
        };
        let field = stack_field(used.stack);
        quote!(__values.#field.turn(#count);)
    }

    /// How many symbols of the handle are at one of these positions, or look as if they were.
    pub fn count(&self, positions: &[usize]) -> TokenStream {
        let pattern = self.keys(positions);
        quote!(__handle.count(|__key| ::core::matches!(__key, #pattern)))
    }
}
