//! Lets a trial leap over a stretch of the stacks that an earlier trial has gone down.
//!
//! A real parse pops each entry once. Trials leave the stacks as they were, so each might go all the way
//! down again. In `(a)=>(a)=>…`, the reading that takes `(a)` for a bracket ends every open arrow before
//! it finds that `=>` cannot follow, and it does so at every arrow. A trial has three ways to go down,
//! and a [`Memo`] for each:
//!
//! - one readback passes many marks that were pushed in vain;
//! - one readback walks a long trail;
//! - many reductions follow one another, each of which *lands* on a lower mark.
//!
//! Two readings that differ only deep down are compared at each token, so that has a memo too: [`Likeness`].
//!
//! # Invariants
//!
//! - An outcome lies below the checkpoints that it is filed under, so it lasts as long as they do.
//! - A leap changes nothing but the count of steps: no fork, no detour and no shift lies within one.

use super::{Sought, Tops};
use crate::checks::{count_steps, takes_short_cuts};
use crate::links::Link;
use crate::memo::Memo;
use core::ops::ControlFlow;
use rrp_tables::{ItemId, Symbol};

/// A way down that is no longer than this is not worth remembering.
const SHORT: usize = 4;
/// There is a checkpoint at every so many entries.
const STRIDE: usize = 8;

/// A reduction that has found the left end of its handle.
#[derive(Clone, Copy, Default)]
pub(super) struct Landing {
    /// The mark at that left end is the top one of these.
    pub tops: Tops,
    pub rule: Symbol,
}

/// The token for which reductions are made.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Cause {
    pub token: Symbol,
    /// The reductions are fused with its shift, and do not come before that.
    pub is_shifted: bool,
}

/// Whether two stacks are alike below a pair of entries. It is filed under the newer of the two.
#[derive(Default)]
pub(super) struct Likeness(Memo<Link, bool>);

impl Likeness {
    /// `next` compares one more entry of each stack, and gives the verdict or the links of those two.
    #[inline]
    pub fn compare(&mut self, next: &mut dyn FnMut() -> ControlFlow<bool, [Link; 2]>) -> bool {
        let mut length = 0;
        let verdict = loop {
            count_steps(1);
            length += 1;
            match next() {
                ControlFlow::Break(verdict) => break verdict,
                ControlFlow::Continue([one, other]) if length > SHORT && takes_short_cuts() => {
                    if let Some(known) = self.0.pass(one.max(other).position(), one.min(other)) {
                        break known;
                    }
                }
                ControlFlow::Continue(_) => {}
            }
        };
        self.0.finish(verdict);
        verdict
    }
}

#[derive(Default)]
pub(super) struct Leaps {
    pub is_off: bool,
    pub like_marks: Likeness,
    pub like_trails: Likeness,
    /// How many marks the readback under way has popped, and the tops before the last of them.
    pops: usize,
    popped: Tops,
    readbacks: Memo<Sought, Tops>,
    /// The outcome of a walk is the height at which the handle begins, if there is one.
    walks: Memo<(ItemId, Symbol), Option<usize>>,
    /// How often the reductions under way have landed lower than before, and the last such landing.
    landings: usize,
    lowest: Landing,
    cause: Cause,
    descents: Memo<(Symbol, Cause), Landing>,
}

impl Leaps {
    #[inline]
    fn is_worth_it(&self, length: usize) -> bool {
        length > SHORT && !self.is_off && takes_short_cuts()
    }

    #[inline]
    pub fn forget_above(&mut self, marks: usize, steps: usize) {
        self.readbacks.forget_above(marks);
        self.descents.forget_above(marks);
        self.like_marks.0.forget_above(marks);
        self.walks.forget_above(steps);
        self.like_trails.0.forget_above(steps);
    }

    /// The tops from which a readback is to pop next: these, or ones that are nearer to its end.
    #[inline]
    pub fn before_pop(&mut self, tops: Tops, sought: Sought) -> Tops {
        (self.pops, self.popped) = (self.pops + 1, tops);
        if self.is_worth_it(self.pops) && tops.depth.is_multiple_of(STRIDE) {
            self.leap_to_sought(sought);
        }
        self.popped
    }

    #[cold]
    fn leap_to_sought(&mut self, sought: Sought) {
        if let Some(end) = self.readbacks.pass(self.popped.marks.position(), sought) {
            self.popped = Tops { trail: self.popped.trail, ..end };
        }
    }

    /// The outcome of a walk that has come `length` steps to `position`, if it is known.
    #[inline]
    pub fn during_walk(
        &mut self,
        (position, height): (Link, usize),
        length: usize,
        state: (ItemId, Symbol),
    ) -> Option<Option<usize>> {
        (self.is_worth_it(length) && height.is_multiple_of(STRIDE))
            .then(|| self.walks.pass(position.position(), state))?
    }

    #[inline]
    pub fn after_walk(&mut self, height: Option<usize>) {
        self.walks.finish(height);
    }

    /// Ends a readback for this rule. Gives a later landing of the same reductions, if one is known.
    #[inline]
    pub fn after_readback(&mut self, rule: Symbol, cause: Cause) -> Option<Landing> {
        let landing = Landing { tops: self.popped, rule };
        match core::mem::take(&mut self.pops) {
            0 => return None,
            1..=SHORT => {}
            _ => self.readbacks.finish(landing.tops),
        }
        if cause != self.cause {
            self.end_descent();
            self.cause = cause;
        }
        if self.landings > 0 && landing.tops.marks >= self.lowest.tops.marks {
            return None;
        }
        let is_checkpoint = landing.tops.depth / STRIDE != self.lowest.tops.depth / STRIDE;
        (self.landings, self.lowest) = (self.landings + 1, landing);
        let known = (self.is_worth_it(self.landings) && is_checkpoint)
            .then(|| self.descents.pass(landing.tops.marks.position(), (rule, cause)))??;
        self.lowest = known;
        Some(known)
    }

    /// The reductions under way have ended: in a shift, at a fork or a detour, or in an error.
    #[inline]
    pub fn end_descent(&mut self) {
        if core::mem::take(&mut self.landings) > SHORT {
            self.descents.finish(self.lowest);
        }
    }
}
