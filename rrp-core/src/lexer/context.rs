//! One character of context, before a token and after it.
//!
//! The automaton never reads that character. The one before chooses among its starts, by its *kind*:
//! classes are of one kind if no condition tells them apart there. The one after chooses among the
//! patterns that a state accepts. The edge of the text counts as one more class, after all others.

use super::alphabet::CharSets;
use crate::automata::{Closure, Nfa, NfaId, NfaState};
use crate::collections::{Interner, Listed, PushAll, distinct};
use crate::syntax;

/// The index of a set of characters, and whether the edge of the text is in it.
type Side = (u32, bool);

pub(super) struct Condition(Vec<(Side, Side)>);

impl Condition {
    pub fn new(written: &syntax::Condition, sets: &mut CharSets) -> Condition {
        let mut side = |side: &syntax::Side| (sets.add(&side.characters), side.has_edge);
        Condition(written.iter().map(|(before, after)| (side(before), side(after))).listed())
    }
}

#[derive(Default)]
pub(super) struct Kinds {
    /// For each class, and then the start of the text.
    pub of_class: Vec<u32>,
    /// One class of each kind.
    samples: Vec<u32>,
}

impl Kinds {
    pub fn new(conditions: &[&Condition], nfa: &Nfa, classes: usize) -> Kinds {
        let mut kinds = Kinds { of_class: vec![0; classes + 1], samples: Vec::new() };
        let sides = distinct(conditions.iter().flat_map(|all| &all.0).map(|pair| pair.0).listed());
        let mut numbers = Interner::default();
        for class in 0..=classes as u32 {
            let key: Vec<u32> =
                sides.iter().map(|&side| kinds.has(nfa, side, class).into()).listed();
            let (kind, is_new) = numbers.intern(&key);
            kinds.of_class[class as usize] = kind as u32;
            kinds.samples.push_all(is_new.then_some(class));
        }
        kinds
    }

    pub fn len(&self) -> usize {
        self.samples.len()
    }

    fn edge(&self) -> u32 {
        self.of_class.len() as u32 - 1
    }

    fn has(&self, nfa: &Nfa, (set, has_edge): Side, class: u32) -> bool {
        if class == self.edge() {
            has_edge
        } else {
            nfa.label_sets[set as usize].binary_search(&class).is_ok()
        }
    }

    /// For each kind of character before the place, the classes that may be after it.
    pub fn allowed(&self, nfa: &Nfa, condition: &Condition) -> Vec<Vec<u32>> {
        let after = |&before: &u32| {
            let holds = |class: &u32| {
                condition
                    .0
                    .iter()
                    .any(|pair| self.has(nfa, pair.0, before) && self.has(nfa, pair.1, *class))
            };
            (0..=self.edge()).filter(holds).listed()
        };
        self.samples.iter().map(after).listed()
    }
}

/// As `start`, with only these classes for the first character. No token is empty, so that
/// character is always read.
pub(super) fn beginning_with(nfa: &mut Nfa, start: NfaId, classes: &[u32]) -> NfaId {
    let mut steps = Vec::new();
    for first in Closure::new(nfa).of(nfa, &[start.0]) {
        if let NfaState::Step { labels, next } = nfa.states[first as usize] {
            let own = nfa.label_sets[labels as usize].iter().copied();
            let labels =
                nfa.label_set(own.filter(|class| classes.binary_search(class).is_ok()).listed());
            steps.push(nfa.add(NfaState::Step { labels, next }));
        }
    }
    nfa.split(steps)
}
