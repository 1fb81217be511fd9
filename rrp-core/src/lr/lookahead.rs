//! FOLLOW and LALR(1) lookaheads for the items of each core.

use super::source::Source;
use super::{Core, Cores, Slot};
use crate::collections::{BitRows, BitSet, Graph};
use rrp_tables::Symbol;

pub(super) fn follow(source: Source<'_>, core: &Core, slot: Slot) -> BitSet {
    let rule = source.rules.item(core.item(slot)).rule;
    if rule != Symbol::END {
        return source.rules.facts.follow.row(source.rules.initial(rule).index());
    }
    let mut end = BitSet::new(source.grammar.tokens.len());
    end.insert(Symbol::END.index());
    end
}

/// Each row is an item of a core.
pub(super) struct Lalr {
    pub sets: BitRows,
    /// What a closure item gets from its own core, whatever the kernel's lookaheads are.
    pub certain: BitRows,
    /// From each item to those whose lookaheads it takes in.
    pub sources: Graph,
}

/// The closure items of a core, each with an item whose lookaheads it takes in.
fn inheritances(source: Source<'_>, cores: &Cores, core: &Core) -> Vec<(Slot, Slot)> {
    let mut pairs = Vec::new();
    for (step, begun) in core.gotos() {
        let target = &cores.all[step.target.index()];
        for link in core.links(step) {
            if source.rules.facts.is_nullable(target.item(link.to)) {
                pairs.push((begun, link.from));
            }
        }
    }
    pairs
}

impl Lalr {
    /// The lookaheads of each of a core's items, given those of its kernel.
    pub fn close(
        &self,
        source: Source<'_>,
        cores: &Cores,
        core: &Core,
        kernel: &[BitSet],
    ) -> BitRows {
        let mut sets = BitRows::new(core.items.len(), source.grammar.tokens.len());
        for slot in 0..core.items.len() {
            match kernel.get(slot) {
                Some(tokens) => sets.add_set(slot, tokens),
                None => sets.add_from(slot, &self.certain, core.node(Slot::new(slot))),
            }
        }
        if kernel.iter().any(|tokens| !tokens.is_empty()) {
            let pairs = inheritances(source, cores, core);
            while pairs
                .iter()
                .filter(|(begun, from)| sets.add_row(begun.index(), from.index()))
                .count()
                > 0
            {}
        }
        sets
    }

    pub fn new(source: Source<'_>, cores: &Cores) -> Lalr {
        let mut certain = BitRows::new(cores.nodes, source.grammar.tokens.len());
        let mut sources = Graph::new(cores.nodes);
        for core in &cores.all {
            for (step, begun) in core.gotos() {
                let target = &cores.all[step.target.index()];
                for item in &target.items[..target.kernel] {
                    certain.add_from(core.node(begun), &source.rules.facts.first, item.index());
                }
            }
            for (begun, from) in inheritances(source, cores, core) {
                sources.add(core.node(begun), core.node(from));
            }
        }
        sources.propagate(&mut certain);
        let mut sets = certain.clone();
        for core in &cores.all[..source.rules.entries.len()] {
            sets.insert(core.node(Slot(0)), Symbol::END.index());
        }
        for core in &cores.all {
            for step in &core.moves {
                let target = &cores.all[step.target.index()];
                for link in core.links(step) {
                    sources.add(target.node(link.to), core.node(link.from));
                }
            }
        }
        sources.propagate(&mut sets);
        Lalr { sets, certain, sources }
    }
}
