//! Finite automata over numbered labels: symbols for a rule, classes of characters for the lexer.

mod determinize;
mod minimize;

pub(crate) use determinize::{Preference, determinize};
pub(crate) use minimize::refine;

use crate::collections::{PushAll, index};

index!(NfaId);

#[derive(Clone)]
pub enum NfaState {
    /// Moves on any label of the set with this index.
    Step {
        labels: u32,
        next: NfaId,
    },
    /// Moves without input; the first is preferred.
    Split(Vec<NfaId>),
    /// Moves without input, and leaves a note of how a value is made.
    Note {
        note: u32,
        next: NfaId,
    },
    /// Moves without input, to the state for the kind of the label that was read last.
    ByLast(Vec<NfaId>),
    Accept(u32),
    /// Accepts with this tag only before a label of the set with this index.
    AcceptBefore {
        tag: u32,
        labels: u32,
    },
}

/// Thompson's construction, built from right to left: each part is given what follows it.
#[derive(Default)]
pub struct Nfa {
    pub states: Vec<NfaState>,
    pub label_sets: Vec<Vec<u32>>,
    /// The kind of each label. Empty if no state asks for it.
    pub kinds: Vec<u32>,
}

impl Nfa {
    pub fn add(&mut self, state: NfaState) -> NfaId {
        self.states.push(state);
        NfaId::new(self.states.len() - 1)
    }

    pub fn split(&mut self, targets: Vec<NfaId>) -> NfaId {
        self.add(NfaState::Split(targets))
    }

    /// Completes a split that a loop leads back through.
    pub fn patch(&mut self, split: NfaId, targets: Vec<NfaId>) {
        self.states[split.index()] = NfaState::Split(targets);
    }

    pub fn label_set(&mut self, labels: Vec<u32>) -> u32 {
        self.label_sets.push(labels);
        self.label_sets.len() as u32 - 1
    }
}

/// Finds the steps and accepts that some states lead to without input.
pub(crate) struct Closure {
    /// The round in which each state was last met.
    met: Vec<u32>,
    round: u32,
    pending: Vec<u32>,
    pub steps: usize,
    /// The kind of the label that was read last.
    pub last: u32,
}

impl Closure {
    pub fn new(nfa: &Nfa) -> Closure {
        Closure { met: vec![0; nfa.states.len()], round: 0, pending: Vec::new(), steps: 0, last: 0 }
    }

    /// In order of preference.
    pub fn of(&mut self, nfa: &Nfa, seeds: &[u32]) -> Vec<u32> {
        self.round += 1;
        self.more(nfa, seeds)
    }

    /// Those that were not found since the last call of [`of`](Self::of).
    pub fn more(&mut self, nfa: &Nfa, seeds: &[u32]) -> Vec<u32> {
        let mut found = Vec::new();
        self.pending.extend(seeds.iter().rev());
        while let Some(state) = self.pending.pop() {
            self.steps += 1;
            if std::mem::replace(&mut self.met[state as usize], self.round) == self.round {
                continue;
            }
            match &nfa.states[state as usize] {
                NfaState::Split(targets) => {
                    self.pending.push_all(targets.iter().rev().map(|target| target.0))
                }
                NfaState::Note { next, .. } => self.pending.push(next.0),
                NfaState::ByLast(targets) => self.pending.push(targets[self.last as usize].0),
                _ => found.push(state),
            }
        }
        found
    }
}

#[derive(Clone, Default)]
pub struct DfaState {
    /// Labels and targets, sorted by label.
    pub edges: Vec<(u32, u32)>,
    /// Sorted.
    pub accepts: Vec<u32>,
}

#[derive(Clone, Default)]
pub struct Dfa {
    pub states: Vec<DfaState>,
    pub starts: Vec<u32>,
}
