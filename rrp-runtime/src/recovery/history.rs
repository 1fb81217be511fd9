//! The earlier points that recovery can go back to.

use super::trial::Point;
use crate::driver::{Arena, Token, Tops};
use crate::race::Reading;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// A repair may begin this many tokens before the error.
const RECENT: usize = 24;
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
    pub first: Token,
    /// The number of symbols below this one.
    pub height: usize,
    /// That number at the start of the rule around it.
    pub rule: usize,
}

#[derive(Default)]
pub(super) struct History {
    pub recent: VecDeque<Moment>,
    pub open: Vec<Boundary>,
    /// If a race has ended in the next error: all readings that get there.
    pub doomed: Vec<Reading>,
    /// The arena is cleared of dead branches when it has grown to this.
    clear_at: usize,
}

impl History {
    /// Notes that `token` was shifted onto `height` symbols, and took the parse to `after`.
    #[inline]
    pub fn record(
        &mut self,
        arena: &mut Arena,
        before: Moment,
        token: Token,
        height: usize,
        after: &mut Point,
    ) {
        if self.recent.len() == RECENT {
            self.recent.pop_front();
        }
        self.recent.push_back(before);
        while self.open.pop_if(|open| open.height >= height.min(after.machine.height)).is_some() {}
        if height < after.machine.height {
            let rule =
                arena.marks(after.tops).map(|(mark, _)| mark.height).find(|&start| start < height);
            let rule = rule.unwrap_or(usize::MAX);
            if let Some(oldest) = self.open.len().checked_sub(2 * PER_RULE)
                && self.open[oldest].rule == rule
            {
                self.open.drain(oldest..oldest + PER_RULE);
            }
            self.open.push(Boundary { moment: before, first: token, height, rule });
        }
        if arena.len() > self.clear_at {
            let moments =
                self.recent.iter_mut().chain(self.open.iter_mut().map(|open| &mut open.moment));
            let mut live: Vec<&mut Tops> = moments.map(|moment| &mut moment.point.tops).collect();
            live.extend(self.doomed.iter_mut().map(|reading| &mut reading.tops));
            live.push(&mut after.tops);
            arena.keep_only(live);
            self.clear_at = 2 * (arena.len() + self.open.len()) + 1024;
        }
    }

    /// Forgets all from `moment` on.
    #[inline]
    pub fn rewind(&mut self, moment: &Moment) {
        self.recent.clear();
        while self.open.pop_if(|open| open.moment.pieces >= moment.pieces).is_some() {}
    }
}
