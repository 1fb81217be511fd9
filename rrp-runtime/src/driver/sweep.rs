//! Removes marks that were pushed in vain, so that they count neither as depth nor as memory.
//!
//! A mark is in use if an item of the current state began there, or an item that waits, at a mark
//! in use, for a rule that began at that mark. A sweep goes down the stack with the set of items
//! whose left end is still to be found, and finds each by that item's own readback.
//!
//! Those readbacks are chosen in `rrp-core/src/lr/readback.rs`. What that proves of a reduction is all that
//! a sweep relies on, so no later reduction misses a mark that is swept.

use super::mark::{Mark, Step};
use super::walk::first_item;
use crate::checks::count_steps;
use alloc::vec::Vec;
use core::num::NonZeroU16;
use rrp_tables::{Cell, ItemId, Readback, Row, Symbol, Tables};

/// A *quest* is for the left end of a rule, by one readback. A count is of the symbols still to pass.
type Quest = (Symbol, Readback);

const SEPARATOR: Quest = (Symbol::END, Readback::Single);

#[derive(Default)]
pub(super) struct Sweeper {
    /// The sets met so far, each followed by `SEPARATOR`.
    sets: Vec<Quest>,
}

fn insert<T: Ord>(set: &mut Vec<T>, element: T) {
    if let Err(at) = set.binary_search(&element) {
        set.insert(at, element);
    }
}

/// Starts a quest for each kernel item of the state that `wanted` picks.
fn begin_quests(
    tables: &Tables,
    row: Row,
    quests: &mut Vec<Quest>,
    wanted: &dyn Fn(ItemId) -> bool,
) {
    for entry in tables.items.kernels.range(tables.state_index(row)) {
        let item = tables.items.kernel_item(entry);
        if wanted(item) {
            insert(quests, (tables.items.rule(item), tables.items.readback(entry)));
        }
    }
}

/// Starts a quest for each kernel item that waits for one of `begun`, or for a rule that can
/// begin with one.
fn begin_waiting_quests(
    tables: &Tables,
    row: Row,
    begun: &mut Vec<Symbol>,
    quests: &mut Vec<Quest>,
) {
    let items = &tables.items;
    let mut done = 0;
    while let Some(&rule) = begun.get(done) {
        done += 1;
        begin_quests(tables, row, quests, &|item| items.successor(item, rule).is_some());
        for outer in items.begun_by.iter(rule.index() - tables.tokens).map(Symbol) {
            if tables.cell(row, outer).has(Cell::MOVES) && !begun.contains(&outer) {
                begun.push(outer);
            }
        }
    }
}

impl Sweeper {
    /// The number of this set. None if there are too many sets to number.
    fn number_of(&mut self, quests: &[Quest]) -> Option<NonZeroU16> {
        let sets = || self.sets.split_inclusive(|quest| *quest == SEPARATOR);
        let known = sets().position(|set| set[..set.len() - 1] == *quests);
        let index = known.unwrap_or_else(|| sets().count());
        if known.is_none() {
            self.sets.extend(quests.iter().chain(&[SEPARATOR]));
        }
        NonZeroU16::new(u16::try_from(index + 1).ok()?)
    }

    /// Moves the marks in use to the front and returns their number. The top mark is that of the
    /// move into `target`.
    pub fn sweep(
        &mut self,
        tables: &Tables,
        marks: &mut [Mark],
        trail: &mut [Step],
        target: Row,
    ) -> usize {
        let items = &tables.items;
        let (mut quests, mut passing, mut begun) = (Vec::new(), Vec::new(), Vec::new());
        begin_quests(tables, target, &mut quests, &|_| true);
        // Marks below `unseen` are still to be visited; those from `kept` up are in use.
        let (mut unseen, mut kept) = (marks.len(), marks.len());
        let mut height = marks[unseen - 1].height + 1;
        let mut position = trail.len();
        while unseen > 0 {
            count_steps(1);
            let mark = marks[unseen - 1];
            let walking = quests.iter().any(|quest| matches!(quest.1, Readback::Walk(_)));
            let distance = if walking { 1 } else { height - mark.height };
            height -= distance;
            let at_mark = height == mark.height;
            position = if at_mark { mark.trail } else { position - 1 };
            for (_, readback) in &mut quests {
                match readback {
                    Readback::Count(left) => *left -= distance as u32,
                    Readback::OlderMark if distance > 1 => *readback = Readback::NamedMark,
                    _ => {}
                }
            }
            let number = self.number_of(&quests);
            let (row, symbol, visits) = if at_mark {
                (mark.row, mark.symbol, &mut marks[unseen - 1].visits)
            } else {
                let step = &mut trail[position];
                (step.row, step.symbol, &mut step.visits)
            };
            if core::mem::replace(&mut visits.swept_with, number) == number && number.is_some() {
                break;
            }
            core::mem::swap(&mut quests, &mut passing);
            for (rule, readback) in passing.drain(..) {
                let first = if at_mark { first_item(tables, row, rule, symbol) } else { None };
                match readback {
                    Readback::Walk(item) => {
                        let leads_here = |from| items.successor(from, symbol) == Some(item);
                        begin_quests(tables, row, &mut quests, &leads_here);
                        begun.extend((first == Some(item)).then_some(rule));
                    }
                    Readback::OlderMark => insert(&mut quests, (rule, Readback::NamedMark)),
                    Readback::Count(0) => begun.push(rule),
                    Readback::Mark | Readback::NamedMark if first.is_some() => begun.push(rule),
                    _ => insert(&mut quests, (rule, readback)),
                }
            }
            if at_mark {
                unseen -= 1;
                if !begun.is_empty() {
                    kept -= 1;
                    marks[kept] = marks[unseen];
                    marks[kept].visits.is_shown_to_trials = false;
                    begin_waiting_quests(tables, row, &mut begun, &mut quests);
                    begun.clear();
                }
            }
        }
        marks.copy_within(kept.., unseen);
        unseen + marks.len() - kept
    }
}
