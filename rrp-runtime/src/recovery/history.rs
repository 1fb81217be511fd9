//! The earlier points that recovery can go back to.

use super::owner::Owner;
use super::trial::Point;
use crate::driver::{Arena, Tops};
use crate::scout::Reading;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// Every repair may begin this many tokens before the error.
pub(super) const RECENT: usize = 24;
/// Of a long list, only the last symbols are worth going back to.
const PER_RULE: usize = 64;

/// The parse as it stood before a token.
#[derive(Clone, Copy)]
pub(super) struct Moment {
    pub point: Point,
    /// How many pieces there were.
    pub pieces: usize,
}

/// The start of a symbol that waits to be reduced.
#[derive(Clone, Copy)]
pub(super) struct Boundary {
    pub moment: Moment,
    /// Its first token begins a line.
    pub begins_line: bool,
    /// The number of symbols below this one.
    pub height: usize,
    /// That number at the start of the rule around it, if one has begun.
    pub rule: Option<usize>,
}

/// A line whose indentation does not fit its owner.
#[derive(Clone, Copy)]
pub(super) struct Suspect {
    /// Some tokens before it.
    pub from: Moment,
    /// How many pieces came before it.
    pub pieces: usize,
    pub owner: Owner,
}

#[derive(Default)]
pub(super) struct History {
    /// These and the suspects lie after the last repair.
    pub recent: VecDeque<Moment>,
    pub suspects: Vec<Suspect>,
    /// Right after the last repair.
    pub since: Option<Moment>,
    pub open: Vec<Boundary>,
    /// If a race has ended in the next error: all readings that get there.
    pub doomed: Vec<Reading>,
    /// The arena is cleared of dead branches when it has grown to this.
    clear_at: usize,
}

impl History {
    /// Notes that a token was shifted onto `height` symbols, and took the parse to `after`.
    #[inline]
    pub fn record(
        &mut self,
        arena: &mut Arena,
        before: &Moment,
        begins_line: bool,
        height: usize,
        after: &mut Point,
    ) {
        if self.recent.len() == RECENT {
            self.recent.pop_front();
        }
        self.recent.push_back(*before);
        let kept =
            self.open.iter().rposition(|open| open.height < height.min(after.machine.height));
        self.open.truncate(kept.map_or(0, |last| last + 1));
        if height < after.machine.height {
            let rule =
                arena.marks(after.tops).map(|mark| mark.height).find(|&start| start < height);
            if let Some(oldest) = self.open.len().checked_sub(2 * PER_RULE)
                && self.open[oldest].rule == rule
            {
                self.open.drain(oldest..oldest + PER_RULE);
            }
            self.open.push(Boundary { moment: *before, begins_line, height, rule });
        }
        if arena.len() > self.clear_at {
            self.clear(arena, after);
        }
    }

    fn clear(&mut self, arena: &mut Arena, now: &mut Point) {
        let mut live: Vec<&mut Tops> = alloc::vec![&mut now.tops];
        self.recent.iter_mut().for_each(|moment| live.push(&mut moment.point.tops));
        self.since.iter_mut().for_each(|moment| live.push(&mut moment.point.tops));
        self.open.iter_mut().for_each(|open| live.push(&mut open.moment.point.tops));
        self.suspects.iter_mut().for_each(|suspect| live.push(&mut suspect.from.point.tops));
        self.doomed.iter_mut().for_each(|reading| live.push(&mut reading.head.tops));
        let branches = live.len();
        arena.keep_only(live);
        self.clear_at = 2 * (arena.len() + branches) + 4096;
    }

    /// The last token that was recorded is suspect.
    pub fn suspect(&mut self, owner: Owner) {
        if let Some((&from, own)) = self.recent.front().zip(self.recent.back()) {
            self.suspects.push(Suspect { from, pieces: own.pieces, owner });
        }
    }

    /// Forgets all from `moment` on.
    pub fn rewind(&mut self, moment: &Moment) {
        self.recent.clear();
        self.suspects.clear();
        while self.open.pop_if(|open| open.moment.pieces >= moment.pieces).is_some() {}
    }

    /// No later repair is to lie before this moment.
    pub fn begin_anew(&mut self, now: Moment) {
        self.since = Some(now);
        self.recent.clear();
        self.suspects.clear();
    }
}
