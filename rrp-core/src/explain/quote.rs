//! Shows an item as the user's own alternative, with a symbol underlined.

use super::causes::Site;
use super::explainer::Explainer;
use super::stacks::{FrameId, Stacks};
use crate::collections::{Listed, Order, PushAll};
use crate::diagnostic::Place;
use crate::grammar::{Grammar, Written};
use crate::lr::{ClashKind, Slot, StateId};
use crate::syntax::AlternativeId;
use crate::values::{Node, Production, Shape};
use rrp_tables::Symbol;
use std::ops::Range;

/// A longer alternative is cut around what is underlined.
const WIDTH: usize = 90;
const WIDTH_IN_TITLE: usize = 40;

#[derive(Clone, Copy)]
pub(super) enum Focus {
    /// The last symbol of a complete item.
    Ending,
    /// The symbol that comes next.
    Before(Symbol),
}

/// Tells apart the places that a message can mark: an alternative, and in a choice of lone tokens, the token.
pub(super) type Spot = (AlternativeId, Symbol);

#[derive(Clone)]
pub(super) struct Quote {
    /// Two indented lines.
    pub lines: String,
    /// The alternative alone, cut short for a title.
    pub brief: String,
    pub rule: Symbol,
    pub place: Place,
    /// Where it is written as a template or an `#[inline]` rule, or else where that is used.
    pub elsewhere: Option<Place>,
    pub spot: Spot,
    /// What the item has read.
    pub handle: Vec<Symbol>,
}

struct Printer<'a> {
    grammar: &'a Grammar,
    production: &'a Production,
    text: Vec<char>,
    /// Where each position is in `text`.
    ranges: Vec<Range<usize>>,
}

impl<'a> Printer<'a> {
    fn new(grammar: &'a Grammar, production: &'a Production) -> Printer<'a> {
        Printer {
            grammar,
            production,
            text: Vec::new(),
            ranges: vec![0..0; production.leaves.len()],
        }
    }

    fn write(&mut self, text: &str) {
        self.text.push_all(text.chars());
    }

    fn join(&mut self, nodes: &[&Node], separator: &str) {
        for (index, node) in nodes.iter().enumerate() {
            self.write(if index > 0 { separator } else { "" });
            self.node(node);
        }
    }

    fn node(&mut self, node: &Node) {
        if let Some(Written::Parameter(text) | Written::Use { text, .. }) = node.written.as_deref()
        {
            let start = self.text.len();
            self.write(text);
            return self.ranges[node.positions.clone()].fill(start..self.text.len());
        }
        match &node.shape {
            Shape::Symbol => {
                for position in node.positions.clone() {
                    self.write(if position > node.positions.start { " | " } else { "" });
                    let start = self.text.len();
                    self.write(&self.grammar.spelling(self.production.leaves[position].symbol));
                    self.ranges[position] = start..self.text.len();
                }
            }
            Shape::Sequence(items, _) if items.is_empty() => self.write("()"),
            Shape::Sequence(..) => self.join(&node.children(), " "),
            Shape::Choice(..) if node.positions.is_empty() => self.write("()"),
            Shape::Choice(..) => {
                self.write("(");
                self.join(&node.children(), " | ");
                self.write(")");
            }
            Shape::Spanned(inner) => self.node(inner),
            Shape::Repeat { separator: Some(_), at_least_one, .. } => {
                self.join(&node.children(), if *at_least_one { " $ " } else { " $* " })
            }
            Shape::Optional(inner) | Shape::Repeat { item: inner, .. } => {
                self.node(inner);
                self.write(match node.shape {
                    Shape::Repeat { at_least_one: true, .. } => "+",
                    Shape::Repeat { .. } => "*",
                    _ => "?",
                });
            }
        }
    }
}

/// The user's alternatives in a production.
pub fn alternatives(production: &Production) -> Vec<&Node> {
    match &production.root.shape {
        Shape::Choice(..) => production.root.children(),
        _ => vec![&production.root],
    }
}

/// An alternative of a group stands in copies of the groups around it, if it has a production of its own.
fn opened(alternative: &Node) -> Option<(&Node, &Node)> {
    let [group] = alternative.children()[..] else { return None };
    Some((group, group.children().into_iter().find(|inner| inner.id == alternative.id)?))
}

/// The alternative without such groups.
pub(super) fn innermost(alternative: &Node) -> &Node {
    opened(alternative).map_or(alternative, |(_, inner)| innermost(inner))
}

/// An alternative as the user wrote it, without its bindings and actions.
pub fn alternative_text(grammar: &Grammar, production: &Production, alternative: &Node) -> String {
    let mut printer = Printer::new(grammar, production);
    printer.node(alternative);
    printer.text.into_iter().collect()
}

/// The alternative that has the position, or else one that can be empty.
fn alternative_with(production: &Production, position: Option<usize>) -> usize {
    let holds = |node: &&Node| position.map_or(node.nullable, |at| node.positions.contains(&at));
    alternatives(production).iter().position(holds).unwrap_or(0)
}

/// The innermost use of a template or an `#[inline]` rule that has the position, or else that makes the
/// alternative empty: its text, the head of what it uses, and the alternative of that.
fn expansion(alternative: &Node, position: Option<usize>) -> Option<(&str, &str, &Node)> {
    let (mut node, mut found) = (alternative, None);
    loop {
        let children = node.children();
        let holds = |child: &&&Node| match (position, &node.shape) {
            (Some(at), _) => child.positions.contains(&at),
            (None, Shape::Choice(..)) => child.nullable,
            (None, shape) => matches!(shape, Shape::Sequence(..)) && children.len() == 1,
        };
        match (children.iter().find(holds), node.written.as_deref()) {
            (None, _) | (_, Some(Written::Parameter(_))) => return found,
            (Some(&child), written) => {
                if let Some(Written::Use { text, head }) = written {
                    found = Some((text.as_str(), head.as_str(), child));
                }
                node = child;
            }
        }
    }
}

fn underline(
    grammar: &Grammar,
    production: &Production,
    position: Option<usize>,
    handle: Vec<Symbol>,
) -> Quote {
    let outer = alternatives(production)[alternative_with(production, position)];
    let (rule, used) = (grammar.name(production.rule), expansion(outer, position));
    let (host, alternative) = used.map_or((rule, outer), |used| (used.1, used.2));
    let mut printer = Printer::new(grammar, production);
    printer.node(alternative);
    let marked =
        position.map_or(0..printer.text.len(), |position| printer.ranges[position].clone());
    let from = if printer.text.len() > WIDTH { marked.start.saturating_sub(WIDTH / 2) } else { 0 };
    let to = printer.text.len().min(from + WIDTH);
    let head = format!("{host} = {}", if from > 0 { "…" } else { "" });
    let text: String = printer.text[from..to].iter().collect();
    let (indent, carets) = (
        " ".repeat(head.chars().count() + marked.start - from),
        "^".repeat(marked.end.min(to) - marked.start),
    );
    let lines = format!(
        "    {head}{text}{}\n    {indent}{carets}{}",
        if to < printer.text.len() { "…" } else { "" },
        used.map_or(String::new(), |used| format!(" as `{}` in `{rule}`", used.0))
    );
    let mut brief: String = printer.text.iter().take(WIDTH_IN_TITLE).collect();
    brief += if printer.text.len() > WIDTH_IN_TITLE { "…" } else { "" };
    // Of a choice of lone tokens, it is the token that is at fault.
    let is_one_of_many = outer.length == Some(1) && outer.positions.len() > 1;
    let (place, token) = match position.filter(|_| is_one_of_many) {
        Some(at) => (production.leaves[at].place, production.leaves[at].symbol),
        None => (outer.place, Symbol::END),
    };
    let elsewhere = used.map(|_| match opened(outer) {
        Some((group, _)) => group.place,
        None => alternative.place,
    });
    Quote { lines, brief, rule: production.rule, place, elsewhere, spot: (outer.id, token), handle }
}

/// The position of the last of `symbols`, from which the production can end if `ends`.
fn position_after(
    grammar: &Grammar,
    production: &Production,
    symbols: &[Symbol],
    ends: bool,
) -> Option<usize> {
    // A list of keywords is long, and needs no automaton.
    if let ([only], Some(1)) = (symbols, production.root.length) {
        let find = |symbol: Symbol| production.leaves.iter().position(|leaf| leaf.symbol == symbol);
        return find(*only).or_else(|| find(grammar.soft_as(*only)?));
    }
    let (follow, end) = (production.follow(grammar), production.leaves.len());
    let mut positions = vec![end];
    for &symbol in symbols {
        positions = positions.iter().flat_map(|&at| &follow[at]).map(|&at| at as usize).listed();
        let is = |at: &usize, symbol| {
            production.leaves.get(*at).is_some_and(|leaf| leaf.symbol == symbol)
        };
        let name = grammar.soft_as(symbol).filter(|_| !positions.iter().any(|at| is(at, symbol)));
        positions.retain(|at| is(at, name.unwrap_or(symbol)));
        positions.order();
        positions.dedup();
    }
    positions.into_iter().find(|&at| at < end && (!ends || follow[at].contains(&(end as u32))))
}

impl Explainer<'_> {
    /// The symbols of the item's shortest handle. `moves` go down the stack.
    pub(super) fn handle(
        &self,
        moves: &mut dyn Iterator<Item = (StateId, Symbol)>,
        mut slot: Slot,
    ) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        for (state, symbol) in moves {
            let links = self.machine.core(state).links_on(symbol);
            let Some(link) = links.iter().rfind(|link| link.to == slot) else { break };
            symbols.push(symbol);
            slot = link.from;
        }
        symbols.reverse();
        symbols
    }

    /// Which of its production's alternatives the complete item ends, on the shortest way here.
    pub(super) fn alternative_at(&self, state: StateId, slot: Slot) -> AlternativeId {
        if let Some(&known) = self.ended.borrow().get(&(state, slot)) {
            return known;
        }
        let production = &self.source.productions[self.production_at(state, slot).index()];
        let all = alternatives(production);
        if let [only] = all[..] {
            return only.id;
        }
        let handle = self.handle(&mut self.prefixes.back_from(state), slot);
        let position = position_after(self.source.grammar, production, &handle, true);
        *self
            .ended
            .borrow_mut()
            .entry((state, slot), all[alternative_with(production, position)].id)
    }

    /// The head of the rule in which the alternative is written, and its text.
    pub(super) fn written(&self, id: AlternativeId) -> (&str, String) {
        let (grammar, mut productions) = (self.source.grammar, self.source.productions.iter());
        let found = productions.find_map(|production| {
            let mut own = alternatives(production).into_iter().find(|own| own.id == id)?;
            let mut host = grammar.name(production.rule);
            while let Some((group, inner)) = opened(own) {
                if let Some(Written::Use { head, .. }) = group.written.as_deref() {
                    host = head;
                }
                own = inner;
            }
            Some((host, alternative_text(grammar, production, own)))
        });
        found.unwrap_or_default()
    }

    /// The alternative by which the rule matches these symbols.
    pub(super) fn quote_match(&self, rule: Symbol, symbols: &[Symbol]) -> Option<Quote> {
        let (grammar, rules) = (self.source.grammar, self.source.rules);
        let end = symbols
            .iter()
            .try_fold(rules.initial(rule), |item, &next| rules.successor(item, next))?;
        let production = &self.source.productions[rules.item(end).production?.index()];
        let position = position_after(grammar, production, symbols, true);
        Some(underline(grammar, production, position, symbols.to_vec()))
    }

    /// The two things that the parser could do at the conflict.
    pub(super) fn quote_sides(
        &self,
        stacks: &Stacks<'_>,
        frame: FrameId,
        site: Site,
    ) -> [Option<Quote>; 2] {
        let sides = match site.kind {
            ClashKind::ShiftReduce(slot) => [
                (slot, Focus::Ending),
                (self.going_on(site).unwrap_or(slot), Focus::Before(site.token)),
            ],
            ClashKind::ReduceReduce(one, other) => [one, other].map(|slot| (slot, Focus::Ending)),
            ClashKind::Converge(symbol, one, other) => {
                [one, other].map(|link| (link.from, Focus::Before(symbol)))
            }
        };
        sides.map(|(slot, focus)| self.quote(stacks, frame, slot, focus))
    }

    /// The first item that can take the conflict's token.
    pub(super) fn going_on(&self, site: Site) -> Option<Slot> {
        self.machine.core(site.state).links_on(site.token).iter().map(|link| link.from).min()
    }

    /// None for the item that accepts.
    pub(super) fn quote(
        &self,
        stacks: &Stacks<'_>,
        frame: FrameId,
        slot: Slot,
        focus: Focus,
    ) -> Option<Quote> {
        let (grammar, rules) = (self.source.grammar, self.source.rules);
        let item = self.machine.core(stacks.state(frame)).item(slot);
        let frames = std::iter::successors(stacks.below(frame), |(below, _)| stacks.below(*below));
        let handle =
            self.handle(&mut frames.map(|(below, symbol)| (stacks.state(below), symbol)), slot);
        let (production, next) = match focus {
            Focus::Ending => (rules.item(item).production?, None),
            Focus::Before(symbol) => {
                (*rules.item(rules.successor(item, symbol)?).outcomes.first()?, Some(symbol))
            }
        };
        let production = &self.source.productions[production.index()];
        let symbols = [&handle, next.as_slice()].concat();
        let position = position_after(grammar, production, &symbols, next.is_none());
        Some(underline(grammar, production, position, handle))
    }
}
