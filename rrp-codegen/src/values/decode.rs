//! Walks a production from left to right, and builds its value.
//!
//! Each node becomes an expression: its value if that is wanted, and otherwise `()`.

use super::iterators::{Buffers, Source, type_of};
use super::supply::{Supply, iterated};
use crate::signature::{Signature, stack_field};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use quote::{format_ident, quote};
use rrp_core::Place;
use rrp_core::grammar::{Grammar, GroupType};
use rrp_core::syntax::Binding;
use rrp_core::values::{Action, Decoding, Layout, Make, Node, Production, Shape, Slot, StackId};

struct Decoder<'a> {
    grammar: &'a Grammar,
    signature: &'a Signature,
    production: &'a Production,
    layout: &'a Layout,
    supply: Supply<'a>,
    locals: usize,
    /// How many repeats are being decoded, one inside the other.
    repeats: usize,
    /// The bound separators of the sequence being decoded.
    separators: Vec<Bound<'a>>,
    buffers: &'a mut Buffers,
}

struct Bound<'a> {
    binding: &'a Binding,
    /// It holds the value; or for an iterator, the item that is carried, if there is one.
    local: Ident,
    source: Option<Source>,
}

/// An expression for the production's value.
pub fn value(
    grammar: &Grammar,
    signature: &Signature,
    production: &Production,
    layout: &Layout,
    carried: Option<usize>,
    buffers: &mut Buffers,
) -> TokenStream {
    let supply = Supply::new(grammar, production, layout, carried);
    let prologue = supply.prologue(grammar);
    let cursor = layout.trail.then(|| quote!(let mut __at = 0;));
    let mut decoder = Decoder {
        grammar,
        signature,
        production,
        layout,
        supply,
        locals: 0,
        repeats: 0,
        separators: Vec::new(),
        buffers,
    };
    let value = match &production.root.shape {
        Shape::Sequence(items, make) => decoder.sequence(&production.root, items, make, true),
        _ => decoder.node(&production.root),
    };
    quote!({ #prologue #cursor #value })
}

/// Code of ours that rustc's type errors should blame on the user's tokens at `span`.
fn located(delimiter: Delimiter, code: TokenStream, span: Span) -> Group {
    let mut group = Group::new(delimiter, code);
    group.set_span(Span::call_site().located_at(span));
    group
}

impl<'a> Decoder<'a> {
    fn local(&mut self, place: Place) -> Ident {
        self.locals += 1;
        format_ident!("__local_{}", self.locals, span = Span::call_site().located_at(place.first))
    }

    fn advance(&self, symbols: usize) -> Option<TokenStream> {
        (self.layout.trail && symbols > 0).then(|| quote!(__at += #symbols;))
    }

    /// Whether the next symbol begins one of these nodes, each of which may be skipped if it is nullable.
    fn begins(&self, nodes: &[&Node]) -> TokenStream {
        let mut first = Vec::new();
        for node in nodes {
            node.first(&mut first);
            if !node.nullable {
                break;
            }
        }
        let (next, pattern) = (self.supply.next(), self.supply.pattern(&first));
        if first.is_empty() { quote!(false) } else { quote!(::core::matches!(#next, #pattern)) }
    }

    fn text(&self, span: &TokenStream) -> TokenStream {
        if self.grammar.has_own_lexer() {
            span.clone()
        } else {
            quote!({ let __span = #span; __values.text_of(__span) })
        }
    }

    /// The option or list that was popped whole for this item, with text in place of spans.
    fn whole(&self, item: &'a Node, is_list: bool) -> Option<TokenStream> {
        let (name, stack) = self.supply.whole(item)?;
        let text = quote!(|__span| __values.text_of(__span));
        Some(match is_list {
            _ if stack != StackId::TEXT || self.grammar.has_own_lexer() => quote!(#name),
            true => quote!(__rrp::map_list(#name, #text)),
            false => quote!(#name.map(#text)),
        })
    }

    fn is_counted(&self) -> bool {
        matches!(self.layout.decoding, Decoding::Length { .. })
    }

    /// What moves the cursor past the part that varies, once that has been popped whole.
    fn advance_by_count(&self) -> Option<TokenStream> {
        let Decoding::Length { rest, .. } = self.layout.decoding else { return None };
        self.layout.trail.then(|| quote!(__at += __handle.symbols() - #rest;))
    }

    fn node(&mut self, node: &'a Node) -> TokenStream {
        if self.layout.is_inert(node)
            && (node.length.is_some() || self.layout.decoding == Decoding::Fixed)
        {
            let advance = self.advance(node.length.unwrap_or(0));
            return quote!({ #advance });
        }
        match &node.shape {
            Shape::Symbol => {
                let (position, advance) = (node.positions.start, self.advance(1));
                let symbol = self.production.leaves[position].symbol;
                let is_text =
                    node.wanted && StackId::of(self.grammar, symbol) == Some(StackId::TEXT);
                let value = match self.supply.pop_at(position) {
                    // Only the text of a whole handle is wanted without being kept.
                    None if is_text => self.text(&quote!(__handle.span())),
                    None => return quote!({ #advance }),
                    Some(span) if is_text => self.text(&span),
                    Some(value) => value,
                };
                match (advance, node.wanted) {
                    (None, true) => value,
                    (advance, true) => quote!({ #advance #value }),
                    (advance, false) => quote!({ #advance #value; }),
                }
            }
            Shape::Sequence(items, make) => self.sequence(node, items, make, false),
            Shape::Choice(alternatives, ty) => self.choice(node, alternatives, *ty),
            Shape::Optional(inner) => self.optional(node, inner),
            Shape::Repeat { item, separator, at_least_one } => {
                self.repeat(node, (item, separator.as_deref(), *at_least_one), None)
            }
            Shape::Spanned(inner) if !node.wanted => self.node(inner),
            Shape::Spanned(inner) => {
                let value = self.node(inner);
                quote!({
                    let __from = __at;
                    __rrp::Spanned { value: #value, span: __handle.span_of(__from, __at) }
                })
            }
        }
    }

    fn sequence(
        &mut self,
        node: &'a Node,
        items: &'a [Slot],
        make: &Make,
        is_root: bool,
    ) -> TokenStream {
        let outer = std::mem::take(&mut self.separators);
        let (mut steps, mut values, mut bindings) = (TokenStream::new(), Vec::new(), Vec::new());
        for slot in items {
            if self.layout.is_inert(&slot.node) && !self.layout.trail && slot.node.length.is_some()
            {
                continue;
            }
            let source = iterated(slot).map(|item| self.source(item, item, quote!(__count)));
            steps.extend(source.as_ref().and_then(|source| source.declaration.clone()));
            let value = match &source {
                Some(source) => self.gather(&slot.node, source),
                None => self.node(&slot.node),
            };
            if slot.node.wanted {
                let local = self.local(slot.node.place);
                steps.extend(quote!(let #local = #value;));
                bindings.extend(slot.binding.as_ref().map(|binding| Bound {
                    binding,
                    local: local.clone(),
                    source,
                }));
                values.push(local);
            } else {
                steps.extend(quote!(#value;));
            }
        }
        let separators = std::mem::replace(&mut self.separators, outer);
        let gatherers = separators
            .iter()
            .map(|Bound { local, source, .. }| match source {
                Some(Source { declaration, .. }) => quote!(#declaration let #local = __rrp::None;),
                None => quote!(let mut #local = __rrp::Vec::new();),
            })
            .collect::<TokenStream>();
        bindings.extend(separators);
        let uses_span = make.needs_span();
        let from = (uses_span && !is_root).then(|| quote!(let __from = __at;));
        let span =
            if is_root { quote!(__handle.span()) } else { quote!(__handle.span_of(__from, __at)) };
        let (here, result) = (node.place.first, self.local(node.place));
        let value = match (make, &values[..]) {
            (Make::Action(action), _) => self.action(action, &bindings, &span, is_root),
            (Make::Text, _) => self.text(&span),
            (Make::Items, []) => return quote!({ #gatherers #steps }),
            (Make::Items, [only]) => return quote!({ #gatherers #steps #only }),
            (Make::Items, _) => {
                let tuple = located(Delimiter::Parenthesis, quote!(#(#values),*), here);
                return quote!({ #gatherers #steps #tuple });
            }
        };
        let end = node.wanted.then_some(&result);
        quote!({ #from #gatherers #steps let #result = #value; #end })
    }

    /// Puts the items of the node's list into the source. The value is only the item that is carried.
    fn gather(&mut self, node: &'a Node, source: &Source) -> TokenStream {
        match &node.shape {
            Shape::Repeat { item, separator, at_least_one } => {
                self.repeat(node, (item, separator.as_deref(), *at_least_one), Some(source))
            }
            Shape::Optional(inner) => {
                let (present, value) = (self.is_present(inner), self.gather(inner, source));
                quote!(if #present { #value } else { __rrp::None })
            }
            _ => {
                let (local, mut steps) = (self.local(node.place), TokenStream::new());
                for child in node.children() {
                    let name = child.wanted.then(|| quote!(let #local =));
                    let value =
                        if child.wanted { self.gather(child, source) } else { self.node(child) };
                    steps.extend(quote!(#name #value;));
                }
                quote!({ #steps #local })
            }
        }
    }

    fn is_present(&self, optional: &Node) -> TokenStream {
        if self.is_counted() { quote!(__count != 0) } else { self.begins(&[optional]) }
    }

    /// Where the values of this item or separator wait. `count` is their number, if they stay on their stack.
    fn source(&mut self, item: &'a Node, node: &'a Node, count: TokenStream) -> Source {
        let is_link = self.supply.carries(item);
        if let Some((_, stack)) = self.supply.whole(node) {
            let field = stack_field(stack);
            return Source { stack: quote!(__values.#field), declaration: None, count, is_link };
        }
        let local = self.local(node.place);
        Source {
            is_link,
            ..self.buffers.add(type_of(self.grammar, self.signature, self.production, node), &local)
        }
    }

    /// The user's names are bound only here, so that each action sees its own and no others.
    fn action(
        &self,
        action: &Action,
        bindings: &[Bound<'_>],
        span: &TokenStream,
        is_root: bool,
    ) -> TokenStream {
        let (ty, error) = (self.signature.group_type(action.ty), &self.signature.error);
        let bindings = bindings.iter().map(
            |Bound { binding: Binding { mutable, name, .. }, local, source }| {
                let Some(Source { stack, count, is_link, .. }) = source else {
                    return quote!(let #mutable #name = #local;);
                };
                let mutable = (name != "_").then(|| quote!(mut));
                let lender = if *is_link { quote!(__Lender) } else { quote!(__rrp::FromStack) };
            quote! {
                let (__length, mut __stack) = (#count, &mut #stack);
                let #mutable #name = <#lender as __rrp::Lender>::lend(&mut __stack, __length, #local);
                }
            },
        );
        let context = self
            .grammar
            .header
            .context_name(action.alternative)
            .map(|name| quote!(let #name = &mut *__values.context; let _ = &#name;));
        let after = if is_root { quote!(__handle.symbols()) } else { quote!(__at) };
        let span_macro = match action.uses_next {
            true => Some(quote! {
                let (__span, __next) = (#span, __handle.before(#after));
                macro_rules! span { () => { __span }; (next) => { __next }; }
            }),
            false => action
                .uses_span
                .then(|| quote!(let __span = #span; macro_rules! span { () => { __span }; })),
        };
        let block = located(Delimiter::Brace, action.block.stream(), action.block.span());
        // An action may be no more than a `return` or a `todo!()`: what follows must not look dead.
        let run = quote! {
            #context #(#bindings)*
            let __result: #ty = if true #block else { __rrp::never() };
        };
        let value = match (action.may_fail, action.jumps) {
            (false, false) => quote!({ #span_macro #run __result }),
            (false, true) => quote!({ #span_macro __rrp::enclose(|| { #run __result }) }),
            (true, _) => quote!({
                #span_macro
                match __rrp::attempt::<#ty, #error>(|| { #run __rrp::Ok(__result) }) {
                    __rrp::Ok(__result) => __result,
                    __rrp::Err(__error) => return __rrp::Err(__rrp::Failure::new(__error, #span)),
                }
            }),
        };
        match &action.lints {
            none if none.is_empty() => value,
            lints => quote!({ #lints let __result = #value; __result }),
        }
    }

    fn choice(&mut self, node: &'a Node, alternatives: &'a [Node], ty: GroupType) -> TokenStream {
        // Were there two ways to match nothing, no value would depend on the choice.
        let last = alternatives
            .iter()
            .position(|alternative| alternative.nullable)
            .unwrap_or(alternatives.len() - 1);
        let mut arms = Vec::new();
        for (_, alternative) in alternatives.iter().enumerate().filter(|(index, _)| *index != last)
        {
            let mut first = Vec::new();
            alternative.first(&mut first);
            let (pattern, value) = (self.supply.pattern(&first), self.node(alternative));
            arms.extend((!first.is_empty()).then(|| quote!(#pattern => #value,)));
        }
        let last = self.node(&alternatives[last]);
        let value = if arms.is_empty() {
            last
        } else {
            let next = self.supply.next();
            quote!(match #next { #(#arms)* _ => #last })
        };
        if !node.wanted || ty == GroupType::Inferred {
            return value;
        }
        let (ty, local) = (self.signature.group_type(ty), self.local(node.place));
        quote!({ let #local: #ty = #value; #local })
    }

    fn optional(&mut self, node: &'a Node, inner: &'a Node) -> TokenStream {
        if let Some(whole) = self.whole(inner, false) {
            let advance = self.advance_by_count();
            return self.blamed(node, &quote!({ #advance #whole }));
        }
        let (present, value) = (self.is_present(inner), self.node(inner));
        match node.wanted {
            true => {
                self.blamed(node, &quote!(if #present { __rrp::Some(#value) } else { __rrp::None }))
            }
            false => quote!(if #present { #value; }),
        }
    }

    /// So that a wrong type is reported once, at the node.
    fn blamed(&mut self, node: &Node, value: &TokenStream) -> TokenStream {
        let local = self.local(node.place);
        quote!({ let #local = #value; #local })
    }

    /// With a `source`, the items go there, and the value is only the one that is carried.
    fn repeat(
        &mut self,
        node: &'a Node,
        (item, separator, at_least_one): (&'a Node, Option<&'a Slot>, bool),
        source: Option<&Source>,
    ) -> TokenStream {
        let gatherer = separator.and_then(|slot| Some((slot, slot.binding.as_ref()?))).map(
            |(slot, binding)| {
                let local = self.local(node.place);
                let source = binding
                    .is_iterator
                    .then(|| self.source(item, &slot.node, quote!(__count.saturating_sub(1))));
                let gatherer =
                    source.as_ref().map_or(quote!(#local), |source| source.stack.clone());
                self.separators.push(Bound { binding, local, source });
                gatherer
            },
        );
        let carried = match self.supply.carries(item) {
            true => quote!(if __LONE != 0 {
                __rrp::Some(::core::cell::Cell::new(__carried()))
            } else {
                __rrp::None
            }),
            false => quote!(__rrp::None),
        };
        if let Some(whole) = self.whole(item, true) {
            let advance = self.advance_by_count();
            let separators = separator
                .filter(|slot| !slot.is_iterator())
                .and_then(|slot| self.whole(&slot.node, true))
                .map(|whole| quote!(#gatherer.clear(); #gatherer = #whole;));
            let whole = if source.is_some() { carried } else { whole };
            return self.blamed(node, &quote!({ #advance #separators #whole }));
        }
        let (list, index) = (self.local(node.place), self.local(node.place));
        self.repeats += 1;
        let value = self.node(item);
        let element = match source {
            Some(Source { stack, .. }) => quote!(let #list = #value; #stack.push(#list);),
            None if node.wanted => quote!(#list.push(#value);),
            None => quote!(#value;),
        };
        let between = separator.map(|slot| self.node(&slot.node));
        self.repeats -= 1;
        let between = match &gatherer {
            Some(gatherer) => Some(quote!(let __between = #between; #gatherer.push(__between);)),
            None => between.map(|value| quote!(#value;)),
        };
        let again: Vec<&Node> =
            separator.map(|slot| &slot.node).into_iter().chain([item]).collect();
        let (capacity, code) = if self.is_counted() {
            let between = between.map(|between| quote!(if #index != 0 { #between }));
            (quote!(__count), quote!(for #index in 0..__count { #between #element }))
        } else {
            let more = self.begins(&again);
            let any = if at_least_one {
                quote!(true)
            } else {
                self.begins(&[&[item][..], &again].concat())
            };
            let mut first = Vec::new();
            item.first(&mut first);
            // Counting again for each inner list would be quadratic.
            let is_outermost = self.repeats == 0 && !first.is_empty();
            let capacity = if is_outermost { self.supply.count(&first) } else { quote!(0) };
            (capacity, quote!(if #any { loop { #element if !#more { break; } #between } }))
        };
        if !node.wanted {
            return quote!({ #code });
        } else if source.is_some() {
            let advance = self.advance(1);
            return match self.supply.carries(item) {
                true => quote!({ if __LONE != 0 { #advance } else { #code } #carried }),
                false => quote!({ #code #carried }),
            };
        }
        let general = quote!({ let mut #list = __rrp::Vec::with_capacity(#capacity); #code #list });
        let Some(lone) = self.supply.lone_list(item) else { return general };
        let advance = self.advance(1);
        quote!({ if __LONE != 0 { #advance #lone } else #general })
    }
}
