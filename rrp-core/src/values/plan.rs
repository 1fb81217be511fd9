//! Decides which values are wanted, and sorts alternatives into productions.
//!
//! It says only what is *wanted*. `tables/keep.rs` may keep more, since one move serves several productions,
//! and never keeps less. See the contract in `values/mod.rs`.

use super::{Action, Leaf, Make, Node, Production, Shape, Slot};
use crate::collections::{Listed, PushAll};
use crate::diagnostic::Place;
use crate::grammar::{Alternative, Expr, Form, Grammar, GroupType, Item, LevelId};
use proc_macro2::{TokenStream, TokenTree};
use rrp_tables::Symbol;

/// The productions of all rules, in order.
pub(crate) fn plan(grammar: &Grammar) -> Vec<Production> {
    let mut planner = Planner { grammar, leaves: Vec::new(), actions: 0 };
    let mut productions = Vec::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        let symbol = grammar.rule_symbol(index);
        let ty = rule.ty.map_or(GroupType::Unit, GroupType::Declared);
        let mut plain = Vec::new();
        let mut pending: Vec<Alternative> = rule.alternatives.iter().rev().cloned().listed();
        while let Some(alternative) = pending.pop() {
            let mut precedence = Precedence::default();
            precedence.gather(grammar, &alternative, true);
            let Precedence { levels, prefer_shift, is_marked, priority } = precedence;
            let is_ranked = prefer_shift || is_marked || priority != 0 || !levels.is_empty();
            if let Some(parts) = is_ranked.then(|| open_group(&alternative)).flatten() {
                pending.push_all(parts.into_iter().rev());
                continue;
            }
            let root = planner.alternative(&alternative, rule.ty.is_some(), ty);
            let leaves = std::mem::take(&mut planner.leaves);
            if root.active || is_ranked || alternative.mistake.is_some() {
                productions.push(Production {
                    rule: symbol,
                    root,
                    leaves,
                    levels,
                    prefer_shift,
                    is_marked,
                    priority,
                    mistake: alternative.mistake,
                });
            } else {
                plain.push(alternative);
            }
        }
        if let [first, ..] = &plain[..] {
            let root = planner.choice(&plain, false, ty, first.place);
            let leaves = std::mem::take(&mut planner.leaves);
            productions.push(Production {
                rule: symbol,
                root,
                leaves,
                levels: Vec::new(),
                prefer_shift: false,
                is_marked: false,
                priority: 0,
                mistake: None,
            });
        }
    }
    productions
}

/// An alternative that is only a group, such as an `#[inline]` rule, as one alternative for each
/// of the group's, so that each keeps its own level.
fn open_group(outer: &Alternative) -> Option<Vec<Alternative>> {
    let ([Item { binding: None, expr }], None) = (&outer.items[..], &outer.action) else {
        return None;
    };
    let Form::Group(alternatives, ty) = &expr.form else { return None };
    let wrap = |inner: Alternative| {
        let (id, place) = (inner.id, inner.place);
        let items =
            vec![Item { binding: None, expr: expr.with_form(Form::Group(vec![inner], *ty)) }];
        Alternative {
            name: None,
            items,
            action: None,
            lints: TokenStream::new(),
            prec: outer.prec,
            prefer_shift: outer.prefer_shift,
            is_marked: outer.is_marked,
            priority: outer.priority,
            mistake: outer.mistake.clone(),
            id,
            place,
        }
    };
    let parts = match &alternatives[..] {
        [only] => open_group(only)?,
        several => several.to_vec(),
    };
    Some(parts.into_iter().map(wrap).listed())
}

#[derive(Default)]
struct Precedence {
    levels: Vec<(LevelId, Option<Symbol>)>,
    prefer_shift: bool,
    is_marked: bool,
    /// The outermost that is set.
    priority: i64,
}

impl Precedence {
    fn add(&mut self, level: LevelId, token: Option<Symbol>) {
        if !self.levels.iter().any(|known| known.0 == level) {
            self.levels.push((level, token));
        }
    }

    /// Under a `#[prec]`, levels are no longer `counted`.
    fn gather(&mut self, grammar: &Grammar, alternative: &Alternative, counted: bool) {
        self.prefer_shift |= alternative.prefer_shift;
        self.is_marked |= alternative.is_marked;
        if self.priority == 0 {
            self.priority = alternative.priority;
        }
        if let Some(level) = alternative.prec.filter(|_| counted) {
            self.add(level, None);
        }
        for item in &alternative.items {
            self.gather_in(grammar, &item.expr, counted && alternative.prec.is_none());
        }
    }

    fn gather_in(&mut self, grammar: &Grammar, expr: &Expr, counted: bool) {
        match &expr.form {
            Form::Symbol(symbol) => {
                if let Some(level) = grammar
                    .tokens
                    .get(symbol.index())
                    .and_then(|token| token.level)
                    .filter(|_| counted)
                {
                    self.add(level, Some(*symbol));
                }
            }
            Form::Group(alternatives, _) => {
                alternatives.iter().for_each(|inner| self.gather(grammar, inner, counted))
            }
            _ => expr
                .children()
                .into_iter()
                .for_each(|child| self.gather_in(grammar, child, counted)),
        }
    }
}

/// Finds out from its tokens what the action may do.
fn inspect(action: &mut Action) {
    let Action { may_fail, jumps, uses_span, uses_next, .. } = action;
    let mut pending = vec![action.block.stream()];
    while let Some(stream) = pending.pop() {
        let tokens: Vec<TokenTree> = stream.into_iter().listed();
        for (index, token) in tokens.iter().enumerate() {
            match (&tokens[index.saturating_sub(2)..index], token) {
                (_, TokenTree::Punct(punct)) => *may_fail |= punct.as_char() == '?',
                (_, TokenTree::Ident(word)) => match word.to_string().as_str() {
                    "return" => *may_fail = true,
                    "break" | "continue" => *jumps = true,
                    _ => {}
                },
                ([TokenTree::Ident(name), TokenTree::Punct(bang)], TokenTree::Group(group))
                    if bang.as_char() == '!' =>
                {
                    let is_next = name == "span" && group.stream().to_string() == "next";
                    let is_span = is_next || name == "span" && group.stream().is_empty();
                    // Any other macro could hide a `?`.
                    *may_fail |=
                        !(is_span || name == "vec" || name == "format" || name == "matches");
                    *uses_span |= is_span;
                    *uses_next |= is_next;
                    pending.push(group.stream());
                }
                (_, TokenTree::Group(group)) => pending.push(group.stream()),
                (_, TokenTree::Literal(_)) => {}
            }
        }
    }
}

struct Planner<'a> {
    grammar: &'a Grammar,
    leaves: Vec<Leaf>,
    actions: u32,
}

impl Planner<'_> {
    /// `from` is the number of leaves before the node's own.
    fn node(&self, shape: Shape, wanted: bool, from: usize, place: Place) -> Node {
        let positions = from..self.leaves.len();
        let mut node = Node {
            shape,
            id: Default::default(),
            wanted,
            active: wanted,
            length: None,
            nullable: true,
            positions,
            written: None,
            place,
        };
        let children = node.children();
        let active = children.iter().any(|child| child.active)
            || matches!(node.shape, Shape::Sequence(_, Make::Action(_)));
        (node.length, node.nullable) = match &node.shape {
            Shape::Symbol => (Some(1), false),
            Shape::Sequence(..) | Shape::Spanned(_) => (
                children.iter().map(|child| child.length).sum(),
                children.iter().all(|child| child.nullable),
            ),
            Shape::Choice(..) => (
                children[0]
                    .length
                    .filter(|_| children.iter().all(|child| child.length == children[0].length)),
                children.iter().any(|child| child.nullable),
            ),
            Shape::Optional(_) => (None, true),
            Shape::Repeat { item, at_least_one, .. } => (None, item.nullable || !at_least_one),
        };
        node.active |= active;
        node
    }

    /// The token of an alternative whose value is just that token's text.
    fn sole_text<'e>(&self, alternative: &'e Alternative) -> Option<(Symbol, &'e Expr)> {
        let ([item], None) = (&alternative.items[..], &alternative.action) else { return None };
        let Form::Symbol(symbol) = item.expr.form else { return None };
        self.grammar
            .tokens
            .get(symbol.index())
            .filter(|token| token.ty.is_none())
            .map(|_| (symbol, &item.expr))
    }

    fn alternative(&mut self, alternative: &Alternative, wanted: bool, ty: GroupType) -> Node {
        let from = self.leaves.len();
        let is_sole_text = self.sole_text(alternative).is_some();
        let mut items = Vec::with_capacity(alternative.items.len());
        for item in &alternative.items {
            let in_value =
                wanted && alternative.action.is_none() && (item.expr.counts || is_sole_text);
            items.push(self.slot(item, in_value));
        }
        let make = match &alternative.action {
            Some(block) => {
                self.actions += 1;
                let mut action = Action {
                    block: block.clone(),
                    alternative: alternative.id,
                    lints: alternative.lints.clone(),
                    ty,
                    may_fail: false,
                    jumps: false,
                    uses_span: false,
                    uses_next: false,
                    id: self.actions,
                };
                inspect(&mut action);
                Make::Action(action)
            }
            None if wanted && !items.iter().any(|slot| slot.node.wanted) => Make::Text,
            None => Make::Items,
        };
        Node {
            id: alternative.id,
            ..self.node(Shape::Sequence(items, make), wanted, from, alternative.place)
        }
    }

    fn slot(&mut self, item: &Item, in_value: bool) -> Slot {
        Slot {
            node: self.expr(&item.expr, in_value || item.binding.is_some()),
            binding: item.binding.clone(),
        }
    }

    fn choice(
        &mut self,
        alternatives: &[Alternative],
        wanted: bool,
        ty: GroupType,
        place: Place,
    ) -> Node {
        let from = self.leaves.len();
        let texts: Option<Vec<(Symbol, &Expr)>> =
            alternatives.iter().map(|alternative| self.sole_text(alternative)).collect();
        let inner_wanted = wanted && ty != GroupType::Unit;
        let inner = match texts.filter(|_| inner_wanted) {
            Some(texts) => {
                self.leaves.push_all(texts.iter().map(|&(symbol, expr)| Leaf {
                    symbol,
                    wanted,
                    place: expr.place,
                    slot: expr.slot,
                }));
                vec![self.node(Shape::Symbol, wanted, from, place)]
            }
            None => alternatives
                .iter()
                .map(|alternative| self.alternative(alternative, inner_wanted, ty))
                .listed(),
        };
        self.node(Shape::Choice(inner, ty), wanted, from, place)
    }

    fn expr(&mut self, expr: &Expr, wanted: bool) -> Node {
        Node { written: expr.written.clone(), ..self.form(expr, wanted) }
    }

    fn form(&mut self, expr: &Expr, wanted: bool) -> Node {
        let (from, place) = (self.leaves.len(), expr.place);
        let shape = match &expr.form {
            Form::Symbol(symbol) => {
                self.leaves.push(Leaf { symbol: *symbol, wanted, place, slot: expr.slot });
                Shape::Symbol
            }
            Form::Group(alternatives, ty) => return self.choice(alternatives, wanted, *ty, place),
            Form::Optional(inner) => Shape::Optional(Box::new(self.expr(inner, wanted))),
            Form::Spanned(inner) => Shape::Spanned(Box::new(self.expr(inner, wanted))),
            Form::Repeat { item, separator, at_least_one } => Shape::Repeat {
                item: Box::new(self.expr(item, wanted)),
                separator: separator
                    .as_ref()
                    .map(|separator| Box::new(self.slot(separator, false))),
                at_least_one: *at_least_one,
            },
        };
        self.node(shape, wanted, from, place)
    }
}
