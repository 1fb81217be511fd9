//! The home of stacks that fork for free.
//!
//! A trial parse never changes an entry of its stacks: a push adds one that points to the entry below.
//! So a copy of its [`Head`] is a fork. Trials may stand on the plain stacks of a real parse, and then
//! only read those.

use super::leaps::Leaps;
use super::{Branch, Machine, Mark, Notes, Parser, Stacks, Step};
use crate::links::{Link, Links};
use alloc::vec::Vec;
use rrp_tables::{Row, Tables};

/// The tops of a trial's two stacks.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tops {
    pub(super) marks: Link,
    pub(super) trail: Link,
    /// The number of marks.
    pub depth: usize,
    /// Equal for trials on one base whose marks have equal states.
    pub hash: u32,
    /// How many the trial has taken. Of several readings, those with more are in mistakes that the others are not.
    pub detours: u32,
}

/// A parse on states alone, between two tokens or at a fork.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Head {
    pub machine: Machine,
    pub tops: Tops,
}

impl Head {
    /// Before the first token of a parse that stands on no plain stacks.
    #[inline]
    pub fn new(row: Row) -> Head {
        Head { machine: Machine::new(row), tops: Tops::default() }
    }
}

/// A mark that a trial has pushed.
#[derive(Clone, Copy)]
pub(super) struct Pushed {
    pub mark: Mark,
    pub hash_below: u32,
}

/// How far an arena has been filled.
#[derive(Clone, Copy)]
pub(crate) struct Fill {
    marks: Link,
    trail: Link,
}

/// The entries that trials have pushed, and what is known of the ways down through them.
#[derive(Default)]
pub(super) struct Entries {
    pub marks: Links<Pushed>,
    pub trail: Links<Step>,
    pub leaps: Leaps,
}

/// What all trials of one parse share.
#[derive(Default)]
pub(crate) struct Arena {
    pub(super) entries: Entries,
    pub notes: Notes,
}

impl Arena {
    /// For trials from the top of the plain stacks. It ends all earlier trials.
    #[inline]
    pub fn over<'a>(&'a mut self, stacks: &'a mut Stacks) -> Branch<'a> {
        let (unchanged_marks, unchanged_steps) = stacks.show_to_trials();
        self.entries.leaps.forget_above(unchanged_marks, unchanged_steps);
        self.entries.marks.restart(stacks.marks.count());
        self.entries.trail.restart(stacks.trail.len());
        self.still_over(stacks)
    }

    /// For more trials beside the earlier ones. The stacks must not have changed since [`over`](Self::over).
    #[inline]
    pub fn still_over<'a>(&'a mut self, stacks: &'a mut Stacks) -> Branch<'a> {
        debug_assert!(stacks.is_shown_to_trials(), "the stacks have changed under the trials");
        Branch { base_marks: stacks.marks.spilled(), base_trail: &stacks.trail, arena: self }
    }

    /// For trials that stand on no plain stacks.
    #[inline]
    pub fn branch(&mut self) -> Branch<'_> {
        Branch { base_marks: &[], base_trail: &[], arena: self }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.entries.marks.len() + self.entries.trail.len()
    }

    /// No trial has had more marks than this at any time.
    #[inline]
    pub fn most_marks(&self) -> usize {
        self.entries.marks.end().position()
    }

    #[inline]
    pub fn fill(&self) -> Fill {
        Fill { marks: self.entries.marks.end(), trail: self.entries.trail.end() }
    }

    /// Ends the trials that were made since the arena had this fill.
    #[inline]
    pub fn cut(&mut self, Fill { marks, trail }: Fill) {
        self.entries.marks.cut(marks);
        self.entries.trail.cut(trail);
        self.entries.leaps.forget_above(marks.position(), trail.position());
    }

    /// Ends all trials but these, which stand on no plain stacks.
    #[inline]
    pub fn keep_only(&mut self, live: Vec<&mut Tops>) {
        let Entries { marks, trail, leaps } = &mut self.entries;
        let moved_marks = marks.keep_only(&mut live.iter().map(|tops| tops.marks));
        let in_marks = marks.entries_mut().map(|pushed| Link::at(pushed.mark.trail));
        let moved_steps = trail.keep_only(&mut live.iter().map(|tops| tops.trail).chain(in_marks));
        for pushed in marks.entries_mut() {
            pushed.mark.trail = moved_steps[pushed.mark.trail].position();
        }
        for tops in live {
            tops.marks = moved_marks[tops.marks.position()];
            tops.trail = moved_steps[tops.trail.position()];
        }
        leaps.forget_above(0, 0);
    }

    /// A real parser that goes on as a trial would which stands on no plain stacks.
    #[inline]
    pub fn parser(&self, tables: &Tables, head: Head, max_depth: usize) -> Parser {
        let steps = Vec::from_iter(self.entries.trail.backwards(head.tops.trail));
        let mut stacks = Stacks::new(tables, max_depth);
        stacks.trail.extend(steps.iter().rev().map(|&(step, _)| step));
        for mark in Vec::from_iter(self.marks(head.tops)).into_iter().rev() {
            let above = steps.partition_point(|(_, link)| link.position() > mark.trail);
            stacks.marks.push(Mark { trail: steps.len() - above, ..mark });
        }
        Parser { machine: head.machine, stacks }
    }

    /// The marks of a trial that stands on no plain stacks, from the top down.
    #[inline]
    pub fn marks(&self, tops: Tops) -> impl Iterator<Item = Mark> {
        self.entries.marks.backwards(tops.marks).map(|(pushed, _)| pushed.mark)
    }
}
