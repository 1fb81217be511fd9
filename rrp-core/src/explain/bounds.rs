//! Proves that a number of tokens always decides a conflict that `#[lookahead]` allows.
//!
//! Each side is followed on the top of a stack. Below that, any states may lie that lead there, so a
//! bound holds for every input, though there may be one that is not found.

use super::explainer::Explainer;
use crate::collections::{BitSet, Interner, PushAll, distinct};
use crate::lr::{Action, Slot, StateId};
use rrp_tables::Symbol;

const MAX_TOKENS: usize = 10;
/// A copy of this many entries of a stack costs a step. A rule that is empty and repeats makes ever
/// taller stacks, so a count of stacks alone would not bound the memory.
const ENTRIES_PER_STEP: usize = 16;

/// The top of a stack, by its number among the prover's. It is spelled as its lowest state, and then each
/// symbol with the state that it led to. The empty one has accepted.
type Top = u32;
/// Sorted.
type Side = Vec<Top>;

pub struct Prover<'a> {
    explainer: &'a Explainer<'a>,
    tops: Interner,
    pub steps: usize,
    /// The count of steps at which the conflict at hand is given up.
    pub limit: usize,
}

impl<'a> Prover<'a> {
    pub fn new(explainer: &'a Explainer<'a>, limit: usize) -> Prover<'a> {
        Prover { explainer, tops: Interner::default(), steps: 0, limit }
    }

    fn state(&self, top: Top) -> Option<StateId> {
        self.tops.get(top as usize).last().copied().map(StateId)
    }

    /// The stacks on which the item in this slot may have begun.
    fn left_ends(&mut self, top: &[u32], slot: Slot) -> Vec<Vec<u32>> {
        let (machine, mut ends, mut seen) =
            (self.explainer.machine, Vec::new(), Interner::default());
        let mut pending = vec![(top.len() - 1, StateId(top[top.len() - 1]), slot)];
        while let Some((index, state, slot)) = pending.pop() {
            self.steps += 1;
            if machine.core(state).in_closure(slot) {
                ends.push([&top[..index], &[state.0]].concat());
                continue;
            }
            let known =
                index.checked_sub(2).map(|below| [(StateId(top[below]), Symbol(top[below + 1]))]);
            let index = index.saturating_sub(2);
            for &(below, symbol) in
                known.as_ref().map_or(self.explainer.entrances(state), |one| one)
            {
                for link in
                    machine.core(below).links_on(symbol).iter().filter(|link| link.to == slot)
                {
                    let is_new = seen.intern(&[index as u32, below.0, link.from.0]).1;
                    pending.push_all(is_new.then_some((index, below, link.from)));
                }
            }
        }
        ends
    }

    fn push(&mut self, top: &[u32], symbol: Symbol) -> Option<Top> {
        let (_, state) = self.explainer.machine.find_move(StateId(*top.last()?), symbol)?;
        self.steps += top.len() / ENTRIES_PER_STEP;
        Some(self.tops.intern(&[top, &[symbol.0, state.0]].concat()).0 as Top)
    }

    /// `first` is the action to begin with, if it is not free.
    fn take(&mut self, side: &[Top], token: Symbol, mut first: Option<Action>) -> Side {
        let (machine, mut pending) = (self.explainer.machine, side.to_vec());
        let (mut seen, mut after) = (Interner::default(), Vec::new());
        while let Some(top) = pending.pop().filter(|_| self.steps < self.limit) {
            let Some(state) = self.state(top).filter(|_| seen.intern(&[top]).1) else { continue };
            let top = self.tops.get(top as usize).to_vec();
            self.steps += 1 + top.len() / ENTRIES_PER_STEP;
            let all = || machine.states[state.index()].choices.actions(machine.core(state), token);
            for action in first.take().map_or_else(all, |only| vec![only]) {
                match action.map(|slot| (slot, self.explainer.rule_at(state, slot))) {
                    None => after.push_all(self.push(&top, token)),
                    Some((_, Symbol::END)) => after.push(self.tops.intern(&[]).0 as Top),
                    Some((slot, rule)) => {
                        for end in self.left_ends(&top, slot) {
                            pending.push_all(self.push(&end, rule));
                        }
                    }
                }
            }
        }
        distinct(after)
    }

    fn next_tokens(&self, side: &[Top]) -> BitSet {
        let mut tokens = BitSet::new(self.explainer.source.grammar.tokens.len());
        for state in side.iter().filter_map(|&top| self.state(top)) {
            tokens.add(&self.explainer.machine.viable(state));
        }
        tokens
    }

    /// After how many tokens one of two actions has always failed.
    pub fn bound(&mut self, state: StateId, token: Symbol, actions: [Action; 2]) -> Option<usize> {
        let start = [self.tops.intern(&[state.0]).0 as Top];
        let mut open = vec![actions.map(|action| self.take(&start, token, Some(action)))];
        for count in 1..=MAX_TOKENS {
            open.retain(|pair| !pair.iter().any(Side::is_empty));
            let meets =
                |pair: &[Side; 2]| pair[0].iter().any(|top| pair[1].binary_search(top).is_ok());
            if self.steps >= self.limit || open.iter().any(meets) {
                return None;
            } else if open.is_empty() {
                return Some(count);
            }
            for pair in distinct(std::mem::take(&mut open)) {
                let tokens =
                    self.next_tokens(&pair[0]).common(&self.next_tokens(&pair[1])).members();
                for token in tokens.into_iter().map(|token| Symbol(token as u32)) {
                    open.push(pair.each_ref().map(|side| self.take(side, token, None)));
                }
            }
        }
        None
    }
}
