//! The stacks of trial parses, as the driver sees them.

use super::arena::{Arena, Entries, Head, Pushed, Tops};
use super::{Cause, Machine, Mark, Memory, Sought, Step};
use crate::checks::count_steps;
use crate::links::{Link, Links};
use core::ops::ControlFlow::{Break, Continue};
use rrp_tables::{Cell, ItemId, Row, Symbol, Tables};

/// Where trials run: an arena, and the plain stacks that it stands on, if any.
pub(crate) struct Branch<'a> {
    pub(super) base_marks: &'a [Mark],
    pub(super) base_trail: &'a [Step],
    pub arena: &'a mut Arena,
}

/// The stacks of one trial. They have no limit on depth.
pub(super) struct TrialStacks<'a> {
    pub base_marks: &'a [Mark],
    pub base_trail: &'a [Step],
    pub entries: &'a mut Entries,
    pub tops: Tops,
    /// A trial builds no value, so it needs the trail only if some reduction walks back.
    pub keeps_steps: bool,
}

/// The hash of the first `depth` marks of the plain stacks. It need not look at them, since all trials share them.
#[inline]
fn hash_of_base(depth: usize) -> u32 {
    (depth as u32).wrapping_mul(0x9e37_79b9)
}

/// The top mark, and the tops below it.
#[inline]
fn split_marks(base: &[Mark], pushed: &Links<Pushed>, tops: Tops) -> (Mark, Tops) {
    let depth = tops.depth - 1;
    let (mark, marks, hash) = match pushed.split(tops.marks) {
        Some((Pushed { mark, hash_below }, below)) => (mark, below, hash_below),
        None => (base[depth], Link::at(depth), hash_of_base(depth)),
    };
    (mark, Tops { marks, depth, hash, ..tops })
}

/// The last step of a trail, and the trail before it.
#[inline]
fn split_trail(base: &[Step], pushed: &Links<Step>, trail: Link) -> (Step, Link) {
    let below = trail.position() - 1;
    pushed.split(trail).unwrap_or_else(|| (base[below], Link::at(below)))
}

impl Branch<'_> {
    /// The real parse, whose registers these are, as a trial.
    #[inline]
    pub fn head(&self, machine: Machine) -> Head {
        let (depth, trail) = (self.base_marks.len(), Link::at(self.base_trail.len()));
        Head {
            machine,
            tops: Tops {
                marks: Link::at(depth),
                trail,
                depth,
                hash: hash_of_base(depth),
                detours: 0,
            },
        }
    }

    /// The marks of a trial, from the top down.
    #[inline]
    pub fn marks(&self, mut tops: Tops) -> impl Iterator<Item = Mark> {
        core::iter::from_fn(move || {
            let mark;
            (mark, tops) = (tops.depth > 0)
                .then(|| split_marks(self.base_marks, &self.arena.entries.marks, tops))?;
            count_steps(1);
            Some(mark)
        })
    }

    /// Whether two parses will do the same from here on, whatever comes.
    #[inline]
    pub fn are_alike(&mut self, tables: &Tables, [one, other]: [Head; 2]) -> bool {
        let summary = |head: Head| (head.machine.row, head.tops.depth, head.tops.hash);
        summary(one) == summary(other)
            && self.have_like_marks(tables, one, other)
            && (!tables.needs.walks || self.have_like_trails(one.tops.trail, other.tops.trail))
    }

    #[inline]
    fn have_like_marks(&mut self, tables: &Tables, mut one: Head, mut other: Head) -> bool {
        let (needs, Entries { marks, leaps, .. }) = (tables.needs, &mut self.arena.entries);
        // Only counts and drops see how far apart marks are, and only so far.
        let furthest = if needs.sweeps { tables.forks.longest_count + 2 } else { 0 };
        let pop_visible = |head: &mut Head| {
            let mark;
            (mark, head.tops) = split_marks(self.base_marks, marks, head.tops);
            let distance = core::mem::replace(&mut head.machine.height, mark.height) - mark.height;
            let symbol = (needs.named_marks || needs.walks).then_some(mark.symbol);
            (mark.row, symbol, furthest.min(distance))
        };
        leaps.like_marks.compare(&mut || {
            let links = [one.tops.marks, other.tops.marks];
            if one.tops.depth > 0 && pop_visible(&mut one) != pop_visible(&mut other) {
                Break(false)
            } else if links[0] == links[1] {
                Break(true)
            } else {
                Continue(links)
            }
        })
    }

    #[inline]
    fn have_like_trails(&mut self, mut one: Link, mut other: Link) -> bool {
        let Entries { trail: steps, leaps, .. } = &mut self.arena.entries;
        let pop = |trail: &mut Link| {
            let step;
            (step, *trail) = split_trail(self.base_trail, steps, *trail);
            (step.row, step.symbol)
        };
        leaps.like_trails.compare(&mut || {
            let links = [one, other];
            if one == other {
                Break(true)
            } else if links.contains(&Link::EMPTY) || pop(&mut one) != pop(&mut other) {
                Break(false)
            } else {
                Continue(links)
            }
        })
    }
}

impl TrialStacks<'_> {
    #[inline]
    fn pop_from(&mut self, tops: Tops) -> Mark {
        let mark;
        (mark, self.tops) = split_marks(self.base_marks, &self.entries.marks, tops);
        mark
    }
}

impl Memory for TrialStacks<'_> {
    #[inline]
    fn push_mark(&mut self, _tables: &Tables, mark: Mark, _target: Row) -> bool {
        let Tops { marks, trail, depth, hash, detours } = self.tops;
        let repeats_base = hash == hash_of_base(depth)
            && self.base_marks.get(depth).is_some_and(|in_base| in_base.row == mark.row);
        let mixed = (u64::from(hash) << 32 | u64::from(mark.row.0)).wrapping_add(1);
        let mixed = mixed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mixed = ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32;
        self.tops = Tops {
            marks: self.entries.marks.push(marks, Pushed { mark, hash_below: hash }),
            trail,
            depth: depth + 1,
            hash: if repeats_base { hash_of_base(depth + 1) } else { mixed },
            detours,
        };
        true
    }

    #[inline]
    fn has_room(&self) -> bool {
        true
    }

    #[inline(always)]
    fn pop_mark(&mut self, sought: Sought) -> Mark {
        count_steps(1);
        let tops = self.entries.leaps.before_pop(self.tops, sought);
        self.pop_from(tops)
    }

    #[inline]
    fn drop_mark_at(&mut self, height: usize) {
        if self.tops.depth > 0 {
            let (top, below) = split_marks(self.base_marks, &self.entries.marks, self.tops);
            self.tops = if top.height == height { below } else { self.tops };
        }
    }

    #[inline]
    fn trail(&self) -> usize {
        self.tops.trail.position()
    }

    #[inline]
    fn push_step(&mut self, step: Step) {
        if self.keeps_steps {
            self.tops.trail = self.entries.trail.push(self.tops.trail, step);
        }
    }

    #[inline]
    fn cut_trail(&mut self, position: usize) {
        self.tops.trail = Link::at(position);
    }

    #[inline]
    fn step_before(&self, position: usize) -> (Step, usize) {
        let (step, before) = split_trail(self.base_trail, &self.entries.trail, Link::at(position));
        (step, before.position())
    }

    #[inline]
    fn steps_from(&mut self, _position: usize) -> &mut [Step] {
        &mut []
    }

    #[inline]
    fn leap_walk(
        &mut self,
        (position, height): (usize, usize),
        length: usize,
        state: (ItemId, Symbol),
    ) -> Option<Option<usize>> {
        self.entries.leaps.during_walk((Link::at(position), height), length, state)
    }

    #[inline]
    fn end_walk(&mut self, height: Option<usize>) {
        self.entries.leaps.after_walk(height);
    }

    #[inline]
    fn end_leap(&mut self) {
        self.entries.leaps.end_descent();
    }

    #[inline]
    fn leap(&mut self, tables: &Tables, rule: Symbol, cause: Cause) -> Option<(Mark, Cell)> {
        let landing = self.entries.leaps.after_readback(rule, cause)?;
        let mark = self.pop_from(Tops { trail: self.tops.trail, ..landing.tops });
        Some((mark.before(landing.rule, tables), tables.goto(mark.row, landing.rule)))
    }
}
