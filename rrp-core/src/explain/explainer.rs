//! What every explanation reads of a compiled grammar.

use crate::analysis::Compiled;
use crate::collections::SortedMap;
use crate::lr::{Machine, Prefixes, Slot, Source, StateId};
use crate::sentences::Sentences;
use crate::syntax::AlternativeId;
use std::cell::RefCell;

pub struct Explainer<'a> {
    pub(super) source: Source<'a>,
    pub(super) machine: &'a Machine,
    pub(super) sentences: Sentences<'a>,
    pub(super) prefixes: Prefixes,
    /// The alternative that each item ends, once it is found. That takes an automaton, and a conflict
    /// asks for it on each of its tokens.
    pub(super) ended: RefCell<SortedMap<(StateId, Slot), AlternativeId>>,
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
        })
    }

    /// The shortest input that reaches a state, as in "after `a b`".
    pub fn place(&self, state: StateId) -> String {
        let ((start, symbols), entries) = (self.prefixes.to(state), self.source.grammar.entries());
        let entry = (entries.len() > 1)
            .then(|| format!("in {}, ", self.source.grammar.mention(entries[start.index()])));
        entry.unwrap_or_default() + &self.sentences.after(&symbols)
    }
}
