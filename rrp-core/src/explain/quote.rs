//! Shows an item as the user's own alternative, with a symbol underlined.

use super::Explainer;
use super::stacks::{FrameId, Stacks};
use crate::diagnostic::Place;
use crate::grammar::Grammar;
use crate::lr::Slot;
use crate::values::{Node, Production, Shape};
use rrp_runtime::__private::Symbol;
use std::ops::Range;

/// A longer alternative is cut around what is underlined.
const WIDTH: usize = 90;

#[derive(Clone, Copy)]
pub(super) enum Focus {
    /// The last symbol of a complete item.
    Ending,
    /// The symbol that comes next.
    Before(Symbol),
}

pub(super) struct Quote {
    /// Two indented lines.
    pub lines: String,
    /// The alternative's place, and its text.
    pub place: Place,
    pub text: String,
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
        self.text.extend(text.chars());
    }

    fn join(&mut self, nodes: &[&Node], separator: &str) {
        for (index, node) in nodes.iter().enumerate() {
            self.write(if index > 0 { separator } else { "" });
            self.node(node);
        }
    }

    fn node(&mut self, node: &Node) {
        match &node.shape {
            Shape::Symbol => {
                for position in node.positions.clone() {
                    self.write(if position > node.positions.start { " | " } else { "" });
                    let start = self.text.len();
                    self.write(self.grammar.name(self.production.leaves[position].symbol));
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
pub(super) fn alternatives(production: &Production) -> Vec<&Node> {
    match &production.root.shape {
        Shape::Choice(..) => production.root.children(),
        _ => vec![&production.root],
    }
}

/// An alternative as the user wrote it, without its bindings and actions.
pub(super) fn alternative_text(
    grammar: &Grammar,
    production: &Production,
    alternative: &Node,
) -> String {
    let mut printer = Printer::new(grammar, production);
    printer.node(alternative);
    printer.text.into_iter().collect()
}

fn underline(
    grammar: &Grammar,
    production: &Production,
    position: Option<usize>,
    handle: Vec<Symbol>,
) -> Quote {
    let all = alternatives(production);
    let holds = |node: &&&Node| {
        position.map_or(node.nullable, |position| node.positions.contains(&position))
    };
    let alternative = all.iter().find(holds).unwrap_or(&all[0]);
    let mut printer = Printer::new(grammar, production);
    printer.node(alternative);
    let marked =
        position.map_or(0..printer.text.len(), |position| printer.ranges[position].clone());
    let from = if printer.text.len() > WIDTH { marked.start.saturating_sub(WIDTH / 2) } else { 0 };
    let to = printer.text.len().min(from + WIDTH);
    let head = format!("{} = {}", grammar.name(production.rule), if from > 0 { "…" } else { "" });
    let text: String = printer.text[from..to].iter().collect();
    let (indent, carets) = (
        " ".repeat(head.chars().count() + marked.start - from),
        "^".repeat(marked.end.min(to) - marked.start),
    );
    let lines = format!(
        "    {head}{text}{}\n    {indent}{carets}",
        if to < printer.text.len() { "…" } else { "" }
    );
    Quote { lines, place: alternative.place, text: printer.text.into_iter().collect(), handle }
}

impl Explainer<'_> {
    /// The symbols of the item's shortest handle on this stack.
    fn handle(&self, stacks: &Stacks<'_>, mut frame: FrameId, mut slot: Slot) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        while let Some((below, symbol)) = stacks.below(frame) {
            let core = self.machine.core(stacks.state(below));
            let links =
                core.find_move(symbol).map_or(&[][..], |index| core.links(&core.moves[index]));
            let Some(link) = links.iter().rfind(|link| link.to == slot) else { break };
            symbols.push(symbol);
            (frame, slot) = (below, link.from);
        }
        symbols.reverse();
        symbols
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
        let handle = self.handle(stacks, frame, slot);
        let (production, next) = match focus {
            Focus::Ending => (rules.item(item).production?, None),
            Focus::Before(symbol) => {
                (*rules.item(rules.successor(item, symbol)?).outcomes.first()?, Some(symbol))
            }
        };
        let production = &self.source.productions[production.index()];
        let (follow, end) = (production.follow(grammar), production.leaves.len());
        let mut positions = vec![end];
        for symbol in handle.iter().copied().chain(next) {
            positions = positions
                .iter()
                .flat_map(|&position| &follow[position])
                .map(|&position| position as usize)
                .collect();
            positions
                .retain(|&position| position < end && production.leaves[position].symbol == symbol);
            positions.sort_unstable();
            positions.dedup();
        }
        let fits = |&position: &usize| {
            position < end && (next.is_some() || follow[position].contains(&(end as u32)))
        };
        Some(underline(grammar, production, positions.into_iter().find(fits), handle))
    }
}
