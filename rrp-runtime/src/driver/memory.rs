//! The marks and the trail, and the plain stacks where they live as a rule.

use super::mark::{Mark, Step};
use super::sweep::Sweeper;
use crate::stack::Stack;
use alloc::vec::Vec;
use rrp_tables::{Row, Tables};

pub(crate) trait Memory {
    /// Returns false if the input is nested too deeply. `target` is the state being entered.
    fn push_mark(&mut self, tables: &Tables, mark: Mark, target: Row) -> bool;
    /// Whether one more mark would surely be within the limit on depth.
    fn has_room(&self) -> bool;
    fn pop_mark(&mut self) -> Mark;
    /// Drops the top mark if it stands at `height`.
    fn drop_mark_at(&mut self, height: usize);
    /// The position at the top of the marks.
    fn top(&self) -> usize;
    /// The position at the top of the trail.
    fn trail(&self) -> usize;
    fn push_step(&mut self, step: Step);
    fn cut_trail(&mut self, position: usize);
    /// The step that ends at `position`, and the position before it.
    fn step_before(&self, position: usize) -> (Step, usize);
    /// The steps above `position`, for a builder of values.
    fn steps_from(&mut self, position: usize) -> &mut [Step];

    #[inline(always)]
    fn pop_to_height(&mut self, height: usize) -> Mark {
        loop {
            let mark = self.pop_mark();
            if mark.height == height {
                return mark;
            }
        }
    }
}

/// Marks pushed in vain are left alone while there are fewer marks than this.
const SWEEP_FLOOR: usize = 1 << 12;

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
    #[inline]
    pub fn restart(&mut self) {
        self.marks.spilled().clear();
        self.trail.clear();
        if self.threshold != self.max_depth {
            self.threshold = self.max_depth.min(SWEEP_FLOOR);
        }
        self.sweeper = Sweeper::default();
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
        self.marks.push(mark);
        self.marks.count() <= self.threshold
            || tables.needs.sweeps && self.fits_after_sweep(tables, target)
    }

    #[inline(always)]
    fn has_room(&self) -> bool {
        self.marks.count() < self.max_depth
    }

    #[inline(always)]
    fn pop_mark(&mut self) -> Mark {
        self.marks.pop()
    }

    #[inline(always)]
    fn drop_mark_at(&mut self, height: usize) {
        if self.marks.last().is_some_and(|mark| mark.height == height) {
            self.marks.pop();
        }
    }

    #[inline(always)]
    fn top(&self) -> usize {
        self.marks.count()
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
