//! Where the marks and the trail live: in plain stacks, or in branches that leave those whole.

use super::sweep::{Sweeper, Verdict};
use crate::stack::Stack;
use crate::tables::{Row, Symbol, Tables};
use alloc::vec::Vec;

/// A place where a rule may have begun.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mark {
    pub row: Row,
    /// The symbol that the parser moved over from here.
    pub symbol: Symbol,
    pub verdict: Verdict,
    pub height: usize,
    pub trail: usize,
    pub start: usize,
}

impl Mark {
    #[inline(always)]
    pub fn new(row: Row, symbol: Symbol, height: usize, trail: usize, start: usize) -> Mark {
        Mark { row, symbol, verdict: Verdict::default(), height, trail, start }
    }
}

/// A move of the parser, kept for walking back or for building a value.
#[derive(Clone, Copy, Debug, Default)]
pub struct Step {
    pub(crate) row: Row,
    pub(crate) symbol: Symbol,
    pub(crate) verdict: Verdict,
    /// Above `end` if the symbol is empty, so that a run of steps spans from its first to its last.
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Step {
    #[inline(always)]
    pub(crate) fn new(mark: Mark, end: usize) -> Step {
        let Mark { row, symbol, start, .. } = mark;
        Step { row, symbol, verdict: Verdict::default(), start, end }
    }
}

pub(crate) trait Memory {
    /// Returns false if the input is nested too deeply. `target` is the state being entered.
    fn push_mark(&mut self, tables: &Tables, mark: Mark, target: Row) -> bool;
    fn pop_mark(&mut self) -> Mark;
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
        self.marks.len() <= self.threshold
            || tables.needs.sweeps && self.fits_after_sweep(tables, target)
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

/// A stack that forks for free: a position is an index into `base`, or past it into `nodes`.
struct Forest<'a, T> {
    base: &'a [T],
    /// Each entry, with the position below it.
    nodes: Vec<(T, usize)>,
}

impl<T: Copy> Forest<'_, T> {
    #[inline]
    fn push(&mut self, top: &mut usize, entry: T) {
        self.nodes.push((entry, *top));
        *top = self.base.len() + self.nodes.len();
    }

    #[inline]
    fn before(&self, position: usize) -> (T, usize) {
        match self.base.get(position - 1) {
            Some(entry) => (*entry, position - 1),
            None => self.nodes[position - 1 - self.base.len()],
        }
    }
}

/// What all branches from one pair of stacks share.
pub(crate) struct Arena<'a> {
    marks: Forest<'a, Mark>,
    trail: Forest<'a, Step>,
}

impl<'a> Arena<'a> {
    pub fn over(stacks: &'a mut Stacks) -> Arena<'a> {
        Arena {
            marks: Forest { base: stacks.marks.spilled(), nodes: Vec::new() },
            trail: Forest { base: &stacks.trail, nodes: Vec::new() },
        }
    }

    /// A branch from the top of the stacks. It ends all earlier ones.
    pub fn restart(&mut self) -> Branch<'_, 'a> {
        self.marks.nodes.clear();
        self.trail.nodes.clear();
        Branch { marks: self.marks.base.len(), trail: self.trail.base.len(), arena: self }
    }
}

/// A trial parse, on states alone and with no limit on depth.
pub(crate) struct Branch<'b, 'a> {
    arena: &'b mut Arena<'a>,
    marks: usize,
    trail: usize,
}

impl Memory for Branch<'_, '_> {
    #[inline]
    fn push_mark(&mut self, _tables: &Tables, mark: Mark, _target: Row) -> bool {
        self.arena.marks.push(&mut self.marks, mark);
        true
    }

    #[inline]
    fn pop_mark(&mut self) -> Mark {
        let mark;
        (mark, self.marks) = self.arena.marks.before(self.marks);
        mark
    }

    #[inline]
    fn drop_mark_at(&mut self, height: usize) {
        let (mark, below) = self.arena.marks.before(self.marks);
        if mark.height == height {
            self.marks = below;
        }
    }

    #[inline]
    fn trail(&self) -> usize {
        self.trail
    }

    #[inline]
    fn push_step(&mut self, step: Step) {
        self.arena.trail.push(&mut self.trail, step);
    }

    #[inline]
    fn cut_trail(&mut self, position: usize) {
        self.trail = position;
    }

    #[inline]
    fn step_before(&self, position: usize) -> (Step, usize) {
        self.arena.trail.before(position)
    }

    #[inline]
    fn steps_from(&mut self, _position: usize) -> &mut [Step] {
        &mut []
    }
}
