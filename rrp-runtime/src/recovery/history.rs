//! The earlier points that recovery can go back to.

use super::owner::Owner;
use super::page::Indent;
use super::trial::Point;
use crate::checks::threshold;
use crate::driver::{Arena, Tops};
use crate::scout::Reading;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use rrp_tables::Row;

/// Every repair may begin this many tokens before the error.
pub(super) const RECENT: usize = 24;
/// Only so many of the open rules and symbols are searched for a slip.
pub(super) const MAX_OPEN: usize = 256;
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
pub(super) struct Boundary {
    pub moment: Moment,
    /// That of its line, if its first token begins that.
    pub indent: Option<Indent>,
    /// The number of symbols below this one.
    pub height: usize,
    /// That number at the start of the rule around it, if one has begun.
    pub rule: Option<usize>,
    /// The places of [`History::error_places`] from this one down, once they have been needed.
    error_places: Option<Vec<ErrorPlace>>,
}

/// A boundary at which an `error` item can begin.
#[derive(Clone, Copy)]
struct ErrorPlace {
    /// The state after the item.
    row: Row,
    /// Those of the boundary's moment, by which it is found.
    pieces: usize,
}

/// A line whose indentation does not fit its owner.
#[derive(Clone, Copy)]
pub(super) struct Suspect {
    /// A moment some tokens before the line.
    pub from: Moment,
    /// How many pieces came before it.
    pub pieces: usize,
    pub owner: Owner,
    /// If the line begins with a closer or a clause: a moment above the block that it ends.
    pub head: Option<Moment>,
}

#[derive(Default)]
pub(super) struct History {
    /// The moments before the last tokens. Like the suspects, they all lie after the last repair.
    pub recent: VecDeque<Moment>,
    pub suspects: Vec<Suspect>,
    /// Right after the last repair.
    pub since: Option<Moment>,
    /// One for each symbol that waits to be reduced, the outermost first.
    pub open: Vec<Boundary>,
    /// If the scout has run into the next error: all readings that get there.
    pub doomed: Vec<Reading>,
    /// The repair under way will go back to a moment that is not kept here, so the arena is not to be cleared.
    pub is_held: bool,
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
        indent: Option<Indent>,
        height: usize,
        after: &mut Point,
    ) {
        self.remember(before);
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
            self.open.push(Boundary { moment: *before, indent, height, rule, error_places: None });
        }
        if arena.len() > self.clear_at && !self.is_held {
            self.clear(arena, after);
        }
    }

    fn clear(&mut self, arena: &mut Arena, now: &mut Point) {
        let mut live: Vec<&mut Tops> = alloc::vec![&mut now.tops];
        self.recent.iter_mut().for_each(|moment| live.push(&mut moment.point.tops));
        self.since.iter_mut().for_each(|moment| live.push(&mut moment.point.tops));
        self.open.iter_mut().for_each(|open| live.push(&mut open.moment.point.tops));
        for Suspect { from, head, .. } in &mut self.suspects {
            live.extend([from].into_iter().chain(head).map(|moment| &mut moment.point.tops));
        }
        self.doomed.iter_mut().for_each(|reading| live.push(&mut reading.head.tops));
        let branches = live.len();
        arena.keep_only(live);
        self.clear_at = 2 * (arena.len() + branches) + threshold(4096);
    }

    /// For each state that an `error` item can lead to, the innermost boundary at which one does, the
    /// innermost first. `after_item` gives that state. It is asked once for a boundary, however many errors follow.
    pub fn error_places(
        &mut self,
        after_item: &mut dyn FnMut(Point) -> Option<Row>,
    ) -> Vec<Moment> {
        let known = self.open.iter().rposition(|open| open.error_places.is_some());
        let mut places =
            known.and_then(|index| self.open[index].error_places.clone()).unwrap_or_default();
        for open in &mut self.open[known.map_or(0, |index| index + 1)..] {
            if let Some(row) = after_item(open.moment.point) {
                places.retain(|place| place.row != row);
                places.insert(0, ErrorPlace { row, pieces: open.moment.pieces });
            }
            open.error_places = Some(places.clone());
        }
        // The early boundaries of a long list have been dropped.
        let find = |place: &ErrorPlace| {
            self.open.binary_search_by_key(&place.pieces, |open| open.moment.pieces).ok()
        };
        places.iter().filter_map(find).map(|index| self.open[index].moment).collect()
    }

    /// The last line that is open and indented no deeper than this. The block above such a line lies after it.
    pub fn head_of_block(&self, indent: Indent) -> Option<Moment> {
        let mut open = self.open.iter().rev().take(MAX_OPEN);
        open.find(|open| open.indent.is_some_and(|own| own <= indent)).map(|open| open.moment)
    }

    /// The token after `before` is suspect, and has not been recorded yet. If it ends a block, this is its indentation.
    pub fn suspect(&mut self, before: &Moment, owner: Owner, ends_block: Option<Indent>) {
        let (from, head) = (
            *self.recent.front().unwrap_or(before),
            ends_block.and_then(|indent| self.head_of_block(indent)),
        );
        self.suspects.push(Suspect { from, pieces: before.pieces, owner, head });
    }

    /// Notes that the parse has left this moment, by a token or by a jump.
    #[inline]
    pub fn remember(&mut self, before: &Moment) {
        if self.recent.len() == RECENT {
            self.recent.pop_front();
        }
        self.recent.push_back(*before);
    }

    /// Forgets all from `moment` on.
    pub fn rewind(&mut self, moment: &Moment) {
        self.recent.clear();
        while self.suspects.pop_if(|suspect| suspect.pieces >= moment.pieces).is_some() {}
        while self.open.pop_if(|open| open.moment.pieces >= moment.pieces).is_some() {}
    }

    /// No later repair is to lie before this moment.
    pub fn begin_anew(&mut self, now: Moment) {
        (self.since, self.is_held) = (Some(now), false);
        self.recent.clear();
        self.suspects.clear();
    }
}
