//! Finds the *detours*: the actions after which the input needs more known mistakes than it did before.
//!
//! An item's *excess* is how many more mistakes an input needs if it goes on by that item than by the best of its
//! state. That depends on the way to the state. In
//!
//! ```text
//! S = "a" Good | #[error = "…"] "a" Bad | "b" Good | "b" Bad;   Good = "x" "y";   Bad = "x" "z";
//! ```
//!
//! `"z"` is a detour after `a x`, and none after `b x`. So a state is copied for each set of excesses that its kernel
//! can have. Most have only one, all zero: once every item is within a mistake, none is worse than another.

use super::source::{Source, TooLarge};
use super::{Core, Link, Move, Slot, State, StateId};
use crate::collections::{Interner, Listed};
use crate::limits;
use crate::rules::Mistakes;
use rrp_tables::Symbol;

/// Greater excesses count as this one, so that the copies are few. It only matters within as many mistakes at once.
const MAX_EXCESS: u32 = 3;

/// Those of one state.
#[derive(Default)]
pub struct Detours {
    /// The symbols of the moves, sorted.
    pub moves: Vec<Symbol>,
    /// The complete items of the reductions.
    pub reductions: Vec<Slot>,
    /// The soft keywords that it can take as names, and only by a detour as keywords.
    pub keywords: Vec<Symbol>,
}

/// The excess of each item of a core.
struct Excesses<'a> {
    source: Source<'a>,
    mistakes: &'a Mistakes,
    cores: &'a [Core],
    core: &'a Core,
    by_slot: Vec<u32>,
}

impl Excesses<'_> {
    /// Gives each closure item the least excess of the links over its rule.
    fn close(&mut self) {
        self.by_slot.resize(self.core.items.len(), u32::MAX);
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (step, slot) in self.core.gotos() {
                let least = self.of_move(step);
                has_changed |= least < self.by_slot[slot.index()];
                self.by_slot[slot.index()] = least;
            }
        }
    }

    fn of_link(&self, step: &Move, link: &Link) -> u32 {
        let (from, to) = (self.core.item(link.from), self.cores[step.target.index()].item(link.to));
        self.by_slot[link.from.index()].saturating_add(self.mistakes.added_by_edge(
            from,
            step.symbol,
            to,
        ))
    }

    fn of_move(&self, step: &Move) -> u32 {
        self.core.links(step).iter().map(|link| self.of_link(step, link)).min().unwrap_or(0)
    }

    /// Those of the target's kernel.
    fn after(&self, step: &Move) -> Vec<u32> {
        let (least, mut kernel) =
            (self.of_move(step), vec![MAX_EXCESS; self.cores[step.target.index()].kernel]);
        for link in self.core.links(step) {
            kernel[link.to.index()] = kernel[link.to.index()].min(self.of_link(step, link) - least);
        }
        kernel
    }

    fn detours(&self) -> Detours {
        let (source, core, mut detours) = (self.source, self.core, Detours::default());
        for step in &core.moves {
            let is_keyword = |link: &Link| {
                let target = self.cores[step.target.index()].item(link.to);
                self.of_link(step, link) == 0
                    && source.offers_as_written(core.item(link.from), step.symbol, target)
            };
            if self.of_move(step) > 0 {
                detours.moves.push(step.symbol);
            } else if source.grammar.soft_as(step.symbol).is_some()
                && !core.links(step).iter().any(is_keyword)
            {
                detours.keywords.push(step.symbol);
            }
        }
        let is_detour = |slot: &Slot| {
            let item = core.item(*slot);
            source.rules.item(item).production.is_some_and(|own| {
                self.by_slot[slot.index()] > 0
                    || self.mistakes.added_by_end(item, &source.productions[own.index()]) > 0
            })
        };
        Detours { reductions: core.complete.iter().copied().filter(is_detour).listed(), ..detours }
    }
}

/// The copies of the states, with the entries' first, and the detours of each.
pub(super) fn split(
    source: Source<'_>,
    mistakes: &Mistakes,
    cores: &[Core],
    states: &[State],
) -> Result<(Vec<State>, Vec<Detours>), TooLarge> {
    // A key is a state, and then the excesses of its kernel.
    let (mut keys, mut copies, mut detours) = (Interner::default(), Vec::new(), Vec::new());
    for entry in 0..source.rules.entries.len() {
        keys.intern(&[entry as u32, 0]);
    }
    while copies.len() < keys.len() {
        let key = keys.get(copies.len());
        let mut copy = states[key[0] as usize].clone();
        let core = &cores[copy.core.index()];
        let mut excesses = Excesses { source, mistakes, cores, core, by_slot: key[1..].to_vec() };
        excesses.close();
        for (step, target) in core.moves.iter().zip(&mut copy.targets) {
            let Some(target) = target else { continue };
            *target = StateId::new(keys.intern(&[vec![target.0], excesses.after(step)].concat()).0);
        }
        if keys.len() > limits::PARSER_STATES {
            let mistake = source.productions.iter().find(|own| own.mistake.is_some());
            return Err(TooLarge(mistake.unwrap_or(&source.productions[0]).rule));
        }
        copies.push(copy);
        detours.push(excesses.detours());
    }
    Ok((copies, detours))
}
