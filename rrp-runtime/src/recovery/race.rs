//! Repairs of one token, near the error or before it, and the race that picks among repairs.
//!
//! A wrong token is often noticed only later, and a repair that gets past the next few tokens may
//! still leave a bracket open. So all repairs parse on side by side, and the last one left wins.

use super::edits::Edit;
use super::history::Moment;
use super::trial::{Point, Seen, Trials};
use crate::driver::Fed;
use alloc::vec::Vec;

/// A repair must get this many tokens past the error.
pub(super) const ENOUGH: usize = 3;
/// One that gets this far needs no rival.
const CONVINCING: usize = 30;

/// The lower, the likelier.
type Rank = [usize; 3];

pub(super) struct Runner {
    pub from: Moment,
    pub edits: Vec<Edit>,
    pub point: Point,
    /// Tokens taken from the error on.
    taken: usize,
    last: Fed,
    rank: Rank,
}

impl Runner {
    #[inline]
    pub fn is_convincing(&self) -> bool {
        self.lasts(CONVINCING)
    }

    #[inline]
    pub fn lasts(&self, tokens: usize) -> bool {
        self.taken >= tokens || self.last == Fed::Accepted
    }

    #[inline]
    fn is_running(&self) -> bool {
        matches!(self.last, Fed::Shifted(_))
    }
}

/// The repairs of one error.
pub(super) struct Race<'a, 'input> {
    pub trials: &'a mut Trials<'input>,
    /// The parse before the token that it refused.
    pub error: Moment,
    /// That token is a literal, and the same as the one before it.
    pub is_doubled: bool,
    pub runners: Vec<Runner>,
    /// The count of steps at which to stop.
    pub limit: usize,
}

impl Race<'_, '_> {
    fn step(trials: &mut Trials<'_>, error: &Moment, runner: &mut Runner) {
        runner.last = trials.apply(&mut runner.point, Edit::Shift);
        runner.taken += usize::from(
            runner.is_running() && runner.point.cursor.offset > error.point.cursor.offset,
        );
    }

    /// Enters the repair that led from `from` to `point`, if it gets past the error.
    pub fn enter(&mut self, from: Moment, edits: &[Edit], point: Point) {
        let is_obvious = self.is_doubled && edits == [Edit::Delete];
        let oddness = if is_obvious { 0 } else { edits.iter().map(|edit| edit.oddness()).sum() };
        let back = self.error.pieces - from.pieces;
        // Among equals, a token that ends rules is likelier than one that begins more.
        let rank = [oddness + if back > 0 { 4 } else { 0 }, back, point.tops.depth];
        self.enter_ranked(from, edits, point, rank);
    }

    pub fn enter_ranked(&mut self, from: Moment, edits: &[Edit], point: Point, rank: Rank) {
        let mut runner =
            Runner { from, edits: Vec::new(), point, taken: 0, last: Fed::Shifted(0), rank };
        while runner.is_running() && runner.taken < ENOUGH {
            Self::step(self.trials, &self.error, &mut runner);
        }
        if runner.last != Fed::Rejected {
            runner.edits.extend_from_slice(edits);
            let place = self.runners.partition_point(|known| known.rank <= rank);
            self.runners.insert(place, runner);
        }
    }

    /// Enters each repair at `from` that adds a token; and if it `may_delete`, each that removes
    /// one, replaces one or swaps two.
    pub fn enter_single_edits(&mut self, from: Moment, may_delete: bool, may_replace: bool) {
        let removed = self.trials.after(from.point, Edit::Delete).filter(|_| may_delete);
        let second = removed.map(|point| {
            self.enter(from, &[Edit::Delete], point);
            self.trials.junk(point.cursor, &point).token.symbol
        });
        for index in 0..self.trials.insertions.len() {
            if self.trials.notes.steps > self.limit {
                return;
            }
            let insertion = self.trials.insertions[index];
            let insert = Edit::Insert(insertion);
            let Some(point) = self.trials.after(from.point, insert) else { continue };
            self.enter(from, &[insert], point);
            let swap = [insert, Edit::Shift, Edit::Delete];
            let longer = [&[insert, Edit::Delete][..], &swap];
            let count = if may_replace && may_delete {
                1 + usize::from(second == Some(insertion.symbol))
            } else {
                0
            };
            for edits in &longer[..count] {
                if let Some(point) =
                    edits[1..].iter().try_fold(point, |point, &edit| self.trials.after(point, edit))
                {
                    self.enter(from, edits, point);
                }
            }
        }
    }

    /// Runs until one repair is left, and keeps that one: the likeliest of those that got furthest.
    pub fn run(&mut self) {
        let Race { trials, error, runners, limit, .. } = self;
        let mut target = 0;
        while trials.notes.steps <= *limit {
            let running = || runners.iter().filter(|runner| runner.is_running());
            let Some(behind) = running().map(|runner| runner.point.cursor.offset).min() else {
                break;
            };
            if running().count() == 1 && running().all(Runner::is_convincing) {
                break;
            }
            // The further they are, the less often they are compared.
            target = behind.max(target) + 8 + behind.saturating_sub(error.point.cursor.offset) / 4;
            let mut seen = Seen::new(4 * runners.len());
            runners.retain_mut(|runner| {
                while runner.is_running()
                    && runner.point.cursor.offset < target
                    && trials.notes.steps <= *limit
                {
                    Self::step(trials, error, runner);
                }
                !runner.is_running() || seen.is_new(trials.fingerprint(&runner.point))
            });
        }
        let reach = |runner: &Runner| match runner.last {
            Fed::Accepted => usize::MAX,
            Fed::Shifted(_) => runner.point.cursor.offset.max(target),
            Fed::Rejected => runner.point.cursor.offset,
        };
        let best = (0..runners.len()).rev().max_by_key(|&index| reach(&runners[index]));
        *runners = best.map(|index| runners.swap_remove(index)).into_iter().collect();
    }
}
