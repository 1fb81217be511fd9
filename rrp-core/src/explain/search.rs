//! Finds whole inputs for the two sides of a conflict: one input for both, if there is one.
//!
//! Two parsers, one for each side, read the same tokens, shortest whole input first (A*). If both
//! accept, the input has two trees, since they made different choices at the conflict.

use super::blame::Suspect;
use super::causes::{self, Cause, Site};
use super::explainer::Explainer;
use super::forest::TreeId;
use super::stacks::{First, Reading, Stacks, Taken};
use crate::collections::{Interner, Listed, Order};
use crate::limits;
use crate::lr::ClashKind;
use crate::rules::Cost;
use rrp_tables::Symbol;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The first step of each side of a conflict, in each way that it can be taken.
pub(super) struct Fork {
    pub before: Reading,
    pub sides: [Vec<Taken>; 2],
    /// The step took the end of the input.
    is_finished: bool,
}

pub(super) struct Example {
    pub trees: [TreeId; 2],
    pub is_ambiguous: bool,
}

/// A cause, the conflict of it to show, and what the search found for that.
pub(super) struct Case<'a> {
    pub cause: Cause,
    pub stacks: Stacks<'a>,
    pub site: Site,
    pub fork: Fork,
    pub example: Option<Example>,
    pub suspects: Vec<Suspect>,
}

/// How many of a cause's conflicts are searched for an ambiguous input.
const TRIES: usize = 4;

/// The marked conflicts for which an input with two trees is found.
pub(super) fn ties<'a>(explainer: &'a Explainer<'a>) -> Vec<Case<'a>> {
    let (causes, [all, least, most]) = (causes::unranked_forks(explainer), limits::TIE_STEPS);
    let budget = (all / causes.len().max(1)).clamp(least, most);
    causes.into_iter().filter_map(|cause| Case::new(explainer, cause, budget, false)).listed()
}

impl<'a> Case<'a> {
    /// None if no ambiguous input is found, unless it is wanted `in_any_case`.
    pub fn new(
        explainer: &'a Explainer<'a>,
        cause: Cause,
        budget: usize,
        in_any_case: bool,
    ) -> Option<Case<'a>> {
        let (mut sites, mut stacks) = (cause.sites.clone(), Stacks::new(explainer));
        // One conflict for each state first, and then the other tokens of the nearest.
        sites.dedup_by_key(|site| site.state);
        sites.truncate(TRIES - 1);
        let nearest = cause.sites.iter().skip(1).take(TRIES - sites.len());
        sites.extend(nearest.filter(|site| site.state == cause.sites[0].state));
        for (index, &site) in sites.iter().enumerate() {
            let fork = Fork::new(&mut stacks, site)?;
            let example = fork.ambiguity(
                explainer,
                &mut stacks,
                if index == 0 { budget / 2 } else { budget / 8 },
            );
            if example.is_some() {
                return Some(Case { cause, stacks, site, fork, example, suspects: Vec::new() });
            }
        }
        let fork = Fork::new(&mut stacks, sites[0]).filter(|_| in_any_case)?;
        let example = fork.two_inputs(explainer, &mut stacks, budget / 2);
        Some(Case { cause, stacks, site: sites[0], fork, example, suspects: Vec::new() })
    }

    pub fn is_ambiguous(&self) -> bool {
        self.example.as_ref().is_some_and(|example| example.is_ambiguous)
    }

    pub fn has_equal_handles(&self, explainer: &Explainer<'_>) -> bool {
        let handle =
            |slot| explainer.handle(&mut explainer.prefixes.back_from(self.site.state), slot);
        matches!(self.site.kind, ClashKind::ReduceReduce(one, other) if handle(one) == handle(other))
    }
}

impl Fork {
    pub fn new(stacks: &mut Stacks<'_>, site: Site) -> Option<Fork> {
        let before = stacks.reach(site.state)?;
        let sides = match site.kind {
            ClashKind::ShiftReduce(slot) => [First::Reduce(slot), First::Shift]
                .map(|first| stacks.take(before, site.token, first)),
            ClashKind::ReduceReduce(one, other) => {
                [one, other].map(|slot| stacks.take(before, site.token, First::Reduce(slot)))
            }
            ClashKind::Converge(symbol, one, other) => [one, other].map(|link| {
                let reading = stacks.push_whole(before, symbol, Some(link));
                reading
                    .map(|reading| Taken { reading, ended: Vec::new(), stacks: Vec::new() })
                    .into_iter()
                    .listed()
            }),
        };
        Some(Fork {
            before,
            sides,
            is_finished: site.token == Symbol::END && !matches!(site.kind, ClashKind::Converge(..)),
        })
    }

    fn pairs(&self) -> Vec<[Reading; 2]> {
        self.sides[0]
            .iter()
            .flat_map(|one| self.sides[1].iter().map(|other| [one.reading, other.reading]))
            .listed()
    }

    /// One input with a tree for each side.
    pub fn ambiguity(
        &self,
        explainer: &Explainer<'_>,
        stacks: &mut Stacks<'_>,
        budget: usize,
    ) -> Option<Example> {
        let trees = self.finish(explainer, stacks, self.pairs(), budget)?;
        (trees[0] != trees[1]).then_some(Example { trees, is_ambiguous: true })
    }

    /// An input for each side.
    pub fn two_inputs(
        &self,
        explainer: &Explainer<'_>,
        stacks: &mut Stacks<'_>,
        budget: usize,
    ) -> Option<Example> {
        let mut tree = |side: &[Taken]| {
            let twins = side.iter().map(|taken| [taken.reading; 2]).listed();
            self.finish(explainer, stacks, twins, budget).map(|trees| trees[0])
        };
        let trees = [tree(&self.sides[0])?, tree(&self.sides[1])?];
        let is_ambiguous = trees[0] != trees[1]
            && stacks.forest.frontier(trees[0]) == stacks.forest.frontier(trees[1]);
        Some(Example { trees, is_ambiguous })
    }

    fn finish(
        &self,
        explainer: &Explainer<'_>,
        stacks: &mut Stacks<'_>,
        starts: Vec<[Reading; 2]>,
        budget: usize,
    ) -> Option<[TreeId; 2]> {
        match self.is_finished {
            true => trees(stacks, *starts.first()?),
            false => finish(explainer, stacks, starts, budget),
        }
    }
}

fn trees(stacks: &Stacks<'_>, pair: [Reading; 2]) -> Option<[TreeId; 2]> {
    Some([stacks.top_tree(pair[0])?, stacks.top_tree(pair[1])?])
}

/// The tree of the shortest sentence that one of the readings leads to.
pub(super) fn complete(
    explainer: &Explainer<'_>,
    stacks: &mut Stacks<'_>,
    readings: &[Reading],
    budget: usize,
) -> Option<TreeId> {
    Some(
        finish(explainer, stacks, readings.iter().map(|&reading| [reading; 2]).listed(), budget)?
            [0],
    )
}

/// The trees of the shortest input that takes both readings of one of the pairs to the end.
fn finish(
    explainer: &Explainer<'_>,
    stacks: &mut Stacks<'_>,
    starts: Vec<[Reading; 2]>,
    budget: usize,
) -> Option<[TreeId; 2]> {
    let limit = stacks.steps + budget;
    let mut queue = Queue::default();
    starts.into_iter().for_each(|pair| queue.add(stacks, pair, 0));
    while let Some((pair, length)) = queue.next().filter(|_| stacks.steps < limit) {
        let [ours, theirs] =
            pair.map(|reading| explainer.machine.viable(stacks.state(reading.frame)));
        let mut tokens: Vec<Symbol> =
            ours.common(&theirs).members().into_iter().map(|token| Symbol(token as u32)).listed();
        tokens.order_by_key(|&token| token == Symbol::ERROR);
        for token in tokens {
            if token != Symbol::END && stacks.steps >= limit {
                continue;
            }
            let [ours, theirs] = pair.map(|reading| stacks.take(reading, token, First::Any));
            for (index, one) in ours.iter().enumerate() {
                // Both sides may have many ways, and pairs beyond the budget would never leave the queue.
                if token != Symbol::END && stacks.steps >= limit {
                    break;
                }
                // Once the stacks are equal, the two parsers go on alike.
                let others = if pair[0].frame == pair[1].frame {
                    &theirs[index..=index]
                } else {
                    &theirs[..]
                };
                for other in others {
                    if token == Symbol::END {
                        return trees(stacks, [one.reading, other.reading]);
                    }
                    stacks.steps += 4;
                    queue.add(stacks, [one.reading, other.reading], length + 1);
                }
            }
        }
    }
    None
}

#[derive(Default)]
struct Queue {
    /// First the pairs that have met; then by the least whole length; then the furthest on.
    order: BinaryHeap<Reverse<(bool, Cost, Cost, usize)>>,
    pairs: Vec<([Reading; 2], Cost)>,
    seen: Interner,
}

impl Queue {
    fn add(&mut self, stacks: &Stacks<'_>, pair: [Reading; 2], length: Cost) {
        if self.seen.intern(&pair.map(|reading| reading.frame.0)).1 {
            let distance = stacks.distance(pair[0].frame).max(stacks.distance(pair[1].frame));
            self.order.push(Reverse((
                pair[0].frame != pair[1].frame,
                length + distance,
                distance,
                self.pairs.len(),
            )));
            self.pairs.push((pair, length));
        }
    }

    fn next(&mut self) -> Option<([Reading; 2], Cost)> {
        self.order.pop().map(|Reverse((.., index))| self.pairs[index])
    }
}
