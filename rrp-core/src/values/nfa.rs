//! A production as an NFA whose steps are its positions, and whose notes say how its value is
//! made. Two paths with the same notes between the same symbols make the same value.

use super::{Make, Node, Production, Shape};
use crate::automata::{Closure, Nfa, NfaId, NfaState};
use crate::collections::{Listed, Order, PushAll};
use crate::grammar::{Grammar, GroupType};
use rrp_tables::Symbol;

#[derive(Clone, Copy)]
enum Note {
    Close,
    Text,
    Value,
    Unit,
    Tuple,
    Some,
    None,
    List,
    Element,
    Spanned,
    /// Plus the action's number.
    Action,
}

/// Plus a slot, it is the note of a symbol that is a part of a view.
const PART: u32 = 1 << 31;

struct Builder<'a> {
    grammar: &'a Grammar,
    production: &'a Production,
    nfa: &'a mut Nfa,
    first_label_set: usize,
}

impl Production {
    /// Adds a label set for each position, in order, and returns the first state.
    pub(crate) fn add_to(
        &self,
        nfa: &mut Nfa,
        grammar: &Grammar,
        tag: u32,
        label: &dyn Fn(Symbol) -> u32,
    ) -> NfaId {
        let first_label_set = nfa.label_sets.len();
        nfa.label_sets.push_all(self.leaves.iter().map(|leaf| vec![label(leaf.symbol)]));
        let accept = nfa.add(NfaState::Accept(tag));
        Builder { grammar, production: self, nfa, first_label_set }.node(&self.root, accept)
    }

    /// The sorted positions that may follow each position, and then those that may come first.
    /// The end counts as the position after the last.
    pub(crate) fn follow(&self, grammar: &Grammar) -> Vec<Vec<u32>> {
        let mut nfa = Nfa::default();
        let start = self.add_to(&mut nfa, grammar, 0, &|symbol| symbol.0);
        let end = self.leaves.len();
        let mut after = vec![start; end + 1];
        let mut position_of = vec![end as u32; nfa.states.len()];
        for (index, state) in nfa.states.iter().enumerate() {
            if let NfaState::Step { labels, next } = *state {
                (after[labels as usize], position_of[index]) = (next, labels);
            }
        }
        let mut closure = Closure::new(&nfa);
        let mut follow = |state: &NfaId| {
            let mut positions: Vec<u32> =
                closure.of(&nfa, &[state.0]).iter().map(|&id| position_of[id as usize]).listed();
            positions.order();
            positions
        };
        after.iter().map(&mut follow).listed()
    }
}

impl Builder<'_> {
    fn note(&mut self, note: Option<u32>, next: NfaId) -> NfaId {
        note.map_or(next, |note| self.nfa.add(NfaState::Note { note, next }))
    }

    fn opening(&self, node: &Node) -> Option<u32> {
        let note = match &node.shape {
            Shape::Sequence(_, Make::Action(action)) => {
                return Some(Note::Action as u32 + action.id);
            }
            _ if !node.wanted => return None,
            Shape::Symbol => match self
                .grammar
                .tokens
                .get(self.production.leaves[node.positions.start].symbol.index())
            {
                Some(token) if token.ty.is_none() => Note::Text,
                _ => Note::Value,
            },
            Shape::Sequence(_, Make::Text) => Note::Text,
            Shape::Sequence(items, Make::Items)
                if items.iter().filter(|slot| slot.node.wanted).count() > 1 =>
            {
                Note::Tuple
            }
            Shape::Choice(_, GroupType::Unit) => Note::Unit,
            Shape::Sequence(..) | Shape::Choice(..) | Shape::Optional(_) => return None,
            Shape::Repeat { .. } => Note::List,
            Shape::Spanned(_) => Note::Spanned,
        };
        Some(note as u32)
    }

    fn node(&mut self, node: &Node, next: NfaId) -> NfaId {
        let opening = self.opening(node);
        let next = self.note(opening.map(|_| Note::Close as u32), next);
        let if_wanted = |note: Note| node.wanted.then_some(note as u32);
        let start = match &node.shape {
            Shape::Symbol | Shape::Choice(..) => {
                let mut starts: Vec<NfaId> =
                    node.children().iter().map(|child| self.node(child, next)).listed();
                if starts.is_empty() {
                    for position in node.positions.clone() {
                        let (labels, slot) = (
                            (self.first_label_set + position) as u32,
                            self.production.leaves[position].slot,
                        );
                        let step = self.nfa.add(NfaState::Step { labels, next });
                        starts.push(self.note((slot != 0).then_some(PART + u32::from(slot)), step));
                    }
                }
                if starts.len() == 1 { starts[0] } else { self.nfa.split(starts) }
            }
            Shape::Sequence(items, _) => {
                items.iter().rev().fold(next, |next, slot| self.node(&slot.node, next))
            }
            Shape::Spanned(inner) => self.node(inner, next),
            Shape::Optional(inner) => {
                let present = self.node(inner, next);
                let paths = vec![
                    self.note(if_wanted(Note::Some), present),
                    self.note(if_wanted(Note::None), next),
                ];
                self.nfa.split(paths)
            }
            Shape::Repeat { item, separator, at_least_one } => {
                let after_item = self.nfa.split(Vec::new());
                let element = self.node(item, after_item);
                let element = self.note(if_wanted(Note::Element), element);
                let again = separator
                    .as_ref()
                    .map_or(element, |separator| self.node(&separator.node, element));
                self.nfa.patch(after_item, vec![again, next]);
                if *at_least_one { element } else { self.nfa.split(vec![element, next]) }
            }
        };
        self.note(opening, start)
    }
}
