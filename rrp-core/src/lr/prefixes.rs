//! The shortest input that reaches each state.

use super::Cores;
use super::source::Source;
use super::state::{State, StateId};
use crate::collections::Listed;
use crate::rules::{Cost, NEVER};
use rrp_tables::Symbol;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub(crate) struct Prefixes {
    pub cost: Vec<Cost>,
    from: Vec<Option<(StateId, Symbol)>>,
}

impl Prefixes {
    pub fn new(source: Source<'_>, cores: &Cores, all: &[State]) -> Prefixes {
        let states = all.len();
        let mut prefixes = Prefixes { cost: vec![NEVER; states], from: vec![None; states] };
        let mut queue = BinaryHeap::new();
        for entry in 0..source.rules.entries.len() {
            prefixes.cost[entry] = 0;
            queue.push(Reverse((0, StateId::new(entry))));
        }
        while let Some(Reverse((cost, state))) = queue.pop() {
            if cost > prefixes.cost[state.index()] {
                continue;
            }
            let (moves, targets) =
                (&cores.all[all[state.index()].core.index()].moves, &all[state.index()].targets);
            for (step, target) in
                moves.iter().zip(targets).filter_map(|(step, target)| Some((step, (*target)?)))
            {
                let penalty = if step.symbol == Symbol::ERROR { 4 } else { 0 };
                let cost =
                    (cost + penalty + source.rules.facts.symbol_cost(step.symbol)).min(NEVER / 2);
                if cost < prefixes.cost[target.index()] {
                    (prefixes.cost[target.index()], prefixes.from[target.index()]) =
                        (cost, Some((state, step.symbol)));
                    queue.push(Reverse((cost, target)));
                }
            }
        }
        prefixes
    }

    /// The moves that lead to `state`, from the last to the first.
    pub fn back_from(&self, state: StateId) -> impl Iterator<Item = (StateId, Symbol)> {
        std::iter::successors(self.from[state.index()], |(before, _)| self.from[before.index()])
    }

    /// A start state, and the symbols that lead from it to `state`.
    pub fn to(&self, state: StateId) -> (StateId, Vec<Symbol>) {
        let moves: Vec<(StateId, Symbol)> = self.back_from(state).listed();
        (
            moves.last().map_or(state, |first| first.0),
            moves.iter().rev().map(|step| step.1).listed(),
        )
    }
}
