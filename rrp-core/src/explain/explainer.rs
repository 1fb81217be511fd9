//! What every explanation reads of a compiled grammar.

use crate::analysis::Compiled;
use crate::lr::{Machine, Prefixes, Source};
use crate::sentences::Sentences;

pub struct Explainer<'a> {
    pub(super) source: Source<'a>,
    pub(super) machine: &'a Machine,
    pub(super) sentences: Sentences<'a>,
    pub(super) prefixes: Prefixes,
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
        })
    }

    /// The shortest input that reaches a state, as in "after `a b`".
    pub fn place(&self, state: crate::lr::StateId) -> String {
        let ((start, symbols), entries) = (self.prefixes.to(state), self.source.grammar.entries());
        let entry = (entries.len() > 1)
            .then(|| format!("in {}, ", self.source.grammar.mention(entries[start.index()])));
        entry.unwrap_or_default() + &self.sentences.after(&symbols)
    }
}
