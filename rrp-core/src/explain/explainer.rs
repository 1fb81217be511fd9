//! What every explanation reads of a compiled grammar.

use crate::analysis::Compiled;
use crate::collections::SortedMap;
use crate::lr::{Machine, Prefixes, Slot, Source, StateId};
use crate::sentences::Sentences;
use crate::syntax::AlternativeId;
use rrp_tables::Symbol;
use std::cell::{OnceCell, RefCell};

pub struct Explainer<'a> {
    pub(super) source: Source<'a>,
    pub(super) machine: &'a Machine,
    pub(super) sentences: Sentences<'a>,
    pub(super) prefixes: Prefixes,
    /// The alternative that each item ends, once it is found. That takes an automaton, and a conflict
    /// asks for it on each of its tokens.
    pub(super) ended: RefCell<SortedMap<(StateId, Slot), AlternativeId>>,
    entrances: OnceCell<Vec<Vec<(StateId, Symbol)>>>,
}

impl<'a> Explainer<'a> {
    pub fn new(compiled: &'a Compiled) -> Option<Explainer<'a>> {
        let (source, machine) = (compiled.source()?, compiled.machine.as_ref()?);
        let sentences = Sentences { source, samples: &compiled.samples };
        Some(Explainer {
            source,
            machine,
            sentences,
            prefixes: Prefixes::new(source, &machine.cores, &machine.states),
            ended: RefCell::default(),
            entrances: OnceCell::new(),
        })
    }

    /// The moves that lead to the state.
    pub(super) fn entrances(&self, state: StateId) -> &[(StateId, Symbol)] {
        let find = || {
            let mut all = vec![Vec::new(); self.machine.states.len()];
            for from in self.machine.state_ids() {
                self.machine
                    .moves(from)
                    .for_each(|(step, to)| all[to.index()].push((from, step.symbol)));
            }
            all
        };
        &self.entrances.get_or_init(find)[state.index()]
    }

    /// The shortest input that reaches a state, as in "after `a b`".
    pub fn place(&self, state: StateId) -> String {
        let ((start, symbols), entries) = (self.prefixes.to(state), self.source.grammar.entries());
        let entry = (entries.len() > 1)
            .then(|| format!("in {}, ", self.source.grammar.mention(entries[start.index()])));
        entry.unwrap_or_default() + &self.sentences.after(&symbols)
    }
}
