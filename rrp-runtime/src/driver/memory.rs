//! The marks and the trail, and the plain stacks where they live as a rule.

use super::Cause;
use super::mark::{Mark, Step, Visits};
use super::sweep::Sweeper;
use crate::checks::{count_steps, threshold};
use crate::stack::Stack;
use alloc::vec::Vec;
use rrp_tables::{Cell, ItemId, Row, Symbol, Tables};

/// The mark that a readback is looking for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sought {
    /// The first whose state has a goto on this rule.
    Goto(Symbol),
    /// The first whose move begins this rule.
    FirstMove(Symbol),
    /// The one with this many symbols below it.
    Height(usize),
}

/// The driver's two stacks. The methods that leap do something only for trials: see `leaps.rs`.
pub(crate) trait Memory {
    /// Returns false if the input is nested too deeply. `target` is the state being entered.
    fn push_mark(&mut self, tables: &Tables, mark: Mark, target: Row) -> bool;
    /// Whether one more mark would surely be within the limit on depth.
    fn has_room(&self) -> bool;
    /// Pops the top mark. A trial may pop more, but none past the `sought` one.
    fn pop_mark(&mut self, sought: Sought) -> Mark;
    /// Drops the top mark if it stands at `height`.
    fn drop_mark_at(&mut self, height: usize);
    /// The position at the top of the trail.
    fn trail(&self) -> usize;
    fn push_step(&mut self, step: Step);
    fn cut_trail(&mut self, position: usize);
    /// The step that ends at `position`, and the position before it.
    fn step_before(&self, position: usize) -> (Step, usize);
    /// The steps above `position`, for a builder of values.
    fn steps_from(&mut self, position: usize) -> &mut [Step];

    /// The outcome of a walk that has come `_length` steps to a position and a height, if it is known.
    #[inline(always)]
    fn leap_walk(
        &mut self,
        _place: (usize, usize),
        _length: usize,
        _state: (ItemId, Symbol),
    ) -> Option<Option<usize>> {
        None
    }

    #[inline(always)]
    fn end_walk(&mut self, _height: Option<usize>) {}

    /// After the readback of a rule: the mark and the goto of a later reduction, if those between are known.
    #[inline(always)]
    fn leap(&mut self, _tables: &Tables, _rule: Symbol, _cause: Cause) -> Option<(Mark, Cell)> {
        None
    }

    /// No later trial is to leap over the action that comes next.
    #[inline(always)]
    fn end_leap(&mut self) {}

    #[inline(always)]
    fn pop_to_height(&mut self, height: usize) -> Mark {
        loop {
            let mark = self.pop_mark(Sought::Height(height));
            debug_assert!(mark.height >= height, "the mark of an open rule is gone");
            if mark.height == height {
                return mark;
            }
        }
    }
}

/// Marks pushed in vain are left alone while there are fewer marks than this.
const SWEEP_FLOOR: usize = threshold(1 << 12);

pub(crate) struct Stacks {
    pub marks: Stack<Mark>,
    pub trail: Vec<Step>,
    /// More marks than this call for a sweep.
    threshold: usize,
    max_depth: usize,
    sweeper: Sweeper,
}

impl Stacks {
    #[inline(always)]
    pub fn new(tables: &Tables, max_depth: usize) -> Stacks {
        Stacks {
            marks: Stack::default(),
            trail: Vec::new(),
            threshold: if tables.needs.sweeps { max_depth.min(SWEEP_FLOOR) } else { max_depth },
            max_depth,
            sweeper: Sweeper::default(),
        }
    }

    /// Empties them, and keeps their room.
    #[inline(always)]
    pub fn restart(&mut self, tables: &Tables) {
        self.marks.spilled().clear();
        self.trail.clear();
        if tables.needs.sweeps {
            (self.threshold, self.sweeper) = (self.max_depth.min(SWEEP_FLOOR), Sweeper::default());
        }
    }

    /// Gives how many marks and how many steps have stayed in place since the last call. What trials have
    /// learnt of those is still true.
    #[inline]
    pub(super) fn show_to_trials(&mut self) -> (usize, usize) {
        fn count_new<'a>(from_top: impl Iterator<Item = &'a mut Visits>) -> usize {
            let mut count = 0;
            for visits in from_top.take_while(|visits| !visits.is_shown_to_trials) {
                (visits.is_shown_to_trials, count) = (true, count + 1);
            }
            count_steps(count);
            count
        }
        let (marks, trail) = (self.marks.spilled(), &mut self.trail);
        (
            marks.len() - count_new(marks.iter_mut().rev().map(|mark| &mut mark.visits)),
            trail.len() - count_new(trail.iter_mut().rev().map(|step| &mut step.visits)),
        )
    }

    #[inline]
    pub(super) fn is_shown_to_trials(&self) -> bool {
        self.marks.last().is_none_or(|top| top.visits.is_shown_to_trials)
    }

    #[cold]
    #[inline(never)]
    fn fits_after_sweep(&mut self, tables: &Tables, target: Row) -> bool {
        let marks = self.marks.spilled();
        let depth = self.sweeper.sweep(tables, marks, &mut self.trail, target);
        marks.truncate(depth);
        self.threshold = self.max_depth.min(depth + SWEEP_FLOOR);
        depth <= self.max_depth
    }
}

impl Memory for Stacks {
    #[inline(always)]
    fn push_mark(&mut self, tables: &Tables, mark: Mark, target: Row) -> bool {
        debug_assert!(self.marks.last().is_none_or(|top| top.height < mark.height));
        self.marks.push(mark);
        self.marks.count() <= self.threshold
            || tables.needs.sweeps && self.fits_after_sweep(tables, target)
    }

    #[inline(always)]
    fn has_room(&self) -> bool {
        self.marks.count() < self.max_depth
    }

    #[inline(always)]
    fn pop_mark(&mut self, _sought: Sought) -> Mark {
        self.marks.pop()
    }

    #[inline(always)]
    fn drop_mark_at(&mut self, height: usize) {
        if self.marks.last().is_some_and(|mark| mark.height == height) {
            self.marks.pop();
        }
    }

    #[inline(always)]
    fn trail(&self) -> usize {
        self.trail.len()
    }

    #[inline(always)]
    fn push_step(&mut self, step: Step) {
        self.trail.push(step);
    }

    #[inline(always)]
    fn cut_trail(&mut self, position: usize) {
        self.trail.truncate(position);
    }

    #[inline(always)]
    fn step_before(&self, position: usize) -> (Step, usize) {
        (self.trail[position - 1], position - 1)
    }

    #[inline(always)]
    fn steps_from(&mut self, position: usize) -> &mut [Step] {
        &mut self.trail[position..]
    }
}
