//! A parser that follows every action of a conflict, on stacks that share their lower parts.

use super::explainer::Explainer;
use super::forest::{Forest, TreeId};
use crate::collections::{Interner, Listed, PushAll, index};
use crate::lr::{Link, Slot, StateId};
use crate::rules::{Cost, NEVER};
use rrp_tables::Symbol;
use std::collections::VecDeque;

index! {
    /// A stack of states. Equal stacks have one number.
    FrameId
}

const FAR: Cost = NEVER / 4;
/// The stacks that one token may lead through, beyond the stack's own height. Only a grammar
/// with many ways to match nothing has more.
const MAX_BRANCHES: usize = 64;

struct Frame {
    state: StateId,
    below: Option<(FrameId, Symbol)>,
    height: usize,
    /// The handle that takes this symbol must take it by this link.
    pin: Option<Link>,
    /// For each item, the fewest tokens that finish the input once the item's rule has ended.
    /// Those of the closure are added on demand.
    exits: Vec<Cost>,
}

/// A stack, and the trees of its symbols as a list.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub frame: FrameId,
    trees: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum First {
    Any,
    Shift,
    Reduce(Slot),
}

/// One way to take a token.
#[derive(Clone)]
pub(super) struct Taken {
    /// After the shift; or before accepting, if the token is the end.
    pub reading: Reading,
    /// The rules that were reduced first, in order.
    pub ended: Vec<Symbol>,
    /// The stack after each of those reductions.
    pub stacks: Vec<FrameId>,
}

pub(super) struct Stacks<'a> {
    explainer: &'a Explainer<'a>,
    pub forest: Forest,
    pub steps: usize,
    numbers: Interner,
    frames: Vec<Frame>,
    lists: Vec<(TreeId, Option<usize>)>,
}

impl<'a> Stacks<'a> {
    pub fn new(explainer: &'a Explainer<'a>) -> Stacks<'a> {
        Stacks {
            explainer,
            forest: Forest::default(),
            steps: 0,
            numbers: Interner::default(),
            frames: Vec::new(),
            lists: Vec::new(),
        }
    }

    /// The parser after the shortest input that reaches `state`.
    pub fn reach(&mut self, state: StateId) -> Option<Reading> {
        let (start, symbols) = self.explainer.prefixes.to(state);
        let (index, is_new) = self.numbers.intern(&[start.0]);
        self.frames.push_all(is_new.then(|| Frame {
            state: start,
            below: None,
            height: 0,
            pin: None,
            exits: vec![0],
        }));
        let bottom = Reading { frame: FrameId::new(index), trees: None };
        symbols
            .into_iter()
            .try_fold(bottom, |reading, symbol| self.push_whole(reading, symbol, None))
    }

    pub fn state(&self, frame: FrameId) -> StateId {
        self.frames[frame.index()].state
    }

    pub fn below(&self, frame: FrameId) -> Option<(FrameId, Symbol)> {
        self.frames[frame.index()].below
    }

    pub fn top_tree(&self, reading: Reading) -> Option<TreeId> {
        reading.trees.map(|list| self.lists[list].0)
    }

    /// No fewer tokens than this can finish the input.
    pub fn distance(&self, frame: FrameId) -> Cost {
        let frame = &self.frames[frame.index()];
        let (core, facts) =
            (self.explainer.machine.core(frame.state), &self.explainer.source.rules.facts);
        (0..core.kernel)
            .map(|slot| facts.cost[core.items[slot].index()] + frame.exits[slot])
            .min()
            .unwrap_or(FAR)
    }

    fn close(&mut self, frame: FrameId) {
        let (machine, facts) = (self.explainer.machine, &self.explainer.source.rules.facts);
        let Frame { state, exits, .. } = &mut self.frames[frame.index()];
        let core = machine.core(*state);
        let mut changed = exits.len() < core.items.len();
        exits.resize(core.items.len(), FAR);
        while std::mem::take(&mut changed) {
            self.steps += core.items.len() / 4;
            for (step, begun) in core.gotos() {
                let target = &machine.cores.all[step.target.index()];
                for link in core.links(step) {
                    let cost = facts.cost[target.item(link.to).index()] + exits[link.from.index()];
                    changed |= cost < exits[begun.index()];
                    exits[begun.index()] = exits[begun.index()].min(cost);
                }
            }
        }
    }

    pub fn push_whole(
        &mut self,
        reading: Reading,
        symbol: Symbol,
        pin: Option<Link>,
    ) -> Option<Reading> {
        let tree = self.forest.whole(symbol);
        self.push(reading, symbol, tree, pin)
    }

    fn push(
        &mut self,
        reading: Reading,
        symbol: Symbol,
        tree: TreeId,
        pin: Option<Link>,
    ) -> Option<Reading> {
        let (machine, below) = (self.explainer.machine, reading.frame);
        let (step, state) = machine.find_move(self.state(below), symbol)?;
        let (index, is_new) =
            self.numbers.intern(&[below.0, symbol.0, pin.map_or(0, |link| link.from.0 + 1)]);
        self.steps += 4;
        if is_new {
            if step.pushes {
                self.close(below);
            }
            let under = &self.frames[below.index()];
            let mut exits = vec![FAR; machine.core(state).kernel];
            for link in machine
                .core(under.state)
                .links(step)
                .iter()
                .filter(|&&link| pin.is_none_or(|pin| pin == link))
            {
                exits[link.to.index()] = exits[link.to.index()].min(under.exits[link.from.index()]);
            }
            self.frames.push(Frame {
                state,
                below: Some((below, symbol)),
                height: under.height + 1,
                pin,
                exits,
            });
        }
        self.lists.push((tree, reading.trees));
        Some(Reading { frame: FrameId::new(index), trees: Some(self.lists.len() - 1) })
    }

    /// Each place where the item can have begun, nearest first, with the trees since then.
    pub fn left_ends(&mut self, mut reading: Reading, slot: Slot) -> Vec<(Reading, Vec<TreeId>)> {
        let machine = self.explainer.machine;
        let (mut slots, mut trees, mut ends) = (vec![slot], Vec::new(), Vec::new());
        loop {
            let frame = &self.frames[reading.frame.index()];
            if slots.iter().any(|&slot| machine.core(frame.state).in_closure(slot)) {
                ends.push((reading, trees.iter().rev().copied().listed()));
                self.steps += trees.len();
            }
            let (Some((below, symbol)), Some(list)) = (frame.below, reading.trees) else {
                return ends;
            };
            let links = machine.core(self.state(below)).links_on(symbol);
            let taken = links.iter().filter(|&&link| {
                slots.contains(&link.to) && frame.pin.is_none_or(|pin| pin == link)
            });
            slots = taken.map(|link| link.from).listed();
            if slots.is_empty() {
                return ends;
            }
            self.steps += 1;
            trees.push(self.lists[list].0);
            reading = Reading { frame: below, trees: self.lists[list].1 };
        }
    }

    /// Whether the way has come back to a state by empty rules alone. It could go on so for ever.
    fn repeats_nothing(&self, top: FrameId, way: &Taken) -> bool {
        let mut frame = top;
        while let Some((below, _)) = self.below(frame).filter(|own| way.stacks.contains(&own.0)) {
            if self.state(below) == self.state(top) {
                return true;
            }
            frame = below;
        }
        false
    }

    /// Every way to take `token`, starting with the action `first`.
    pub fn take(&mut self, reading: Reading, token: Symbol, mut first: First) -> Vec<Taken> {
        let explainer = self.explainer;
        let mut ways = Vec::new();
        let mut seen = Interner::default();
        let mut pending =
            VecDeque::from([Taken { reading, ended: Vec::new(), stacks: Vec::new() }]);
        let branches = MAX_BRANCHES
            + self.frames[reading.frame.index()].height
            + explainer.source.grammar.rules.len();
        while let Some(way) = pending.pop_front().filter(|_| seen.len() < branches) {
            let (state, allowed) =
                (self.state(way.reading.frame), std::mem::replace(&mut first, First::Any));
            self.steps += 2 + way.ended.len() / 8;
            if !matches!(allowed, First::Reduce(_)) {
                ways.push_all(
                    self.push_whole(way.reading, token, None)
                        .map(|reading| Taken { reading, ..way.clone() }),
                );
            }
            for (slot, tokens) in &explainer.machine.states[state.index()].choices.reductions {
                if !tokens.contains(token.index())
                    || allowed != First::Any && allowed != First::Reduce(*slot)
                {
                    continue;
                }
                let rule = explainer.rule_at(state, *slot);
                if rule == Symbol::END {
                    ways.push_all(
                        self.frames[way.reading.frame.index()].pin.is_none().then(|| way.clone()),
                    );
                    continue;
                }
                for (start, children) in self.left_ends(way.reading, *slot) {
                    let tree = self.forest.branch(rule, &children);
                    let Some(reading) = self
                        .push(start, rule, tree, None)
                        .filter(|next| !self.repeats_nothing(next.frame, &way))
                        .filter(|next| seen.intern(&[next.frame.0]).1)
                    else {
                        continue;
                    };
                    let (ended, stacks) = (
                        [&way.ended[..], &[rule]].concat(),
                        [&way.stacks[..], &[reading.frame]].concat(),
                    );
                    pending.push_back(Taken { reading, ended, stacks });
                }
            }
        }
        ways
    }
}
