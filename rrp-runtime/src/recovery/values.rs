//! Makes a tree's repair fit for actions, which need real text.
//!
//! `recover` follows the repair that `recover_tree` makes, so that both leave the same text whole. Where that repair
//! makes up a name or takes a broken token, an `error` item *covers* that part: in `f(a.`, it takes the place of `a.`
//! and of the supplied name, and the supplied `)` stays.

use super::contest::{Draft, Lead, Runner};
use super::edits::{Edit, Remedy, needs_text};
use super::fingerprint::Fingerprint;
use super::history::{History, Moment};
use super::trial::{Point, Trials};
use crate::driver::Fed;
use crate::input::Cursor;
use crate::outline::Landmark;
use alloc::vec::Vec;
use core::ops::Range;
use rrp_tables::{Symbol, Wording};

/// An item may begin at one of so many open symbols before the repair, and take so many tokens after it.
const MAX_BEFORE: usize = 64;
const MAX_AFTER: usize = 64;
/// Two repairs are compared at the next line only if that is within this many tokens.
const MAX_LINE: usize = 256;

/// An `error` item in the place of some of a repair's edits, and of the tokens around those.
pub(super) struct Cover {
    pub start: Start,
    pub to: Cursor,
    /// Where its text ends.
    pub end: usize,
    /// The edits that come after it.
    pub ending: Vec<Edit>,
}

#[derive(Clone, Copy)]
pub(super) enum Start {
    /// After this many of the edits.
    Within(usize),
    Before(Moment),
}

/// What actions can make of a repair.
#[expect(clippy::large_enum_variant, reason = "there is one at a time")]
pub(super) enum Fitness {
    Fit,
    Covered(Cover),
    Unfit,
}

/// The repair's parse before one of its edits, or before a token after them.
#[derive(Clone, Copy)]
struct Stage {
    point: Point,
    /// Where the last text ends, also if it was left out.
    end: usize,
}

struct Coverer<'a, 'input> {
    trials: &'a mut Trials<'input>,
    edits: &'a [Edit],
    /// One for each edit, and one after the last.
    stages: Vec<Stage>,
    /// The count of steps at which to stop.
    limit: usize,
}

impl Coverer<'_, '_> {
    /// Whether a parse with an item gets as far as the repair's own.
    fn goes_on_alike(&mut self, mut covered: Point, mut own: Point) -> bool {
        while Fingerprint::of(&covered) != Fingerprint::of(&own) {
            match (self.trials.shift(&mut covered), self.trials.shift(&mut own)) {
                (Fed::Shifted(_), Fed::Shifted(_))
                    if self.trials.arena.notes.steps <= self.limit => {}
                (fed, own) => return fed != Fed::Rejected || own == Fed::Rejected,
            }
        }
        true
    }

    /// `item` is the parse after an item that takes all up to the stage, before which `done` edits were made.
    fn ending_at(
        &mut self,
        start: Start,
        mut item: Point,
        Stage { point, end }: Stage,
        done: usize,
    ) -> Option<Cover> {
        (item.cursor, item.machine.end) = (point.cursor.after_gap(end), end);
        let ending = &self.edits[done..];
        let own = if ending.is_empty() { point } else { self.stages[self.edits.len()].point };
        let item = self.trials.after(item, ending)?;
        self.goes_on_alike(item, own).then(|| Cover {
            start,
            to: point.cursor,
            end,
            ending: ending.to_vec(),
        })
    }

    /// The shortest item from the start that takes at least `least` edits. `item` is the parse after it, and
    /// it went onto `below` symbols.
    fn shortest(
        &mut self,
        start: Start,
        (item, below): (Point, usize),
        least: usize,
    ) -> Option<Cover> {
        let all = self.edits.len();
        if let Some(cover) =
            (least..=all).find_map(|done| self.ending_at(start, item, self.stages[done], done))
        {
            return Some(cover);
        }
        let mut point = self.stages[all].point;
        for _ in 0..MAX_AFTER {
            let next = self.trials.ahead(point.cursor, &point);
            let Fed::Shifted(height) = self.trials.shift(&mut point) else { break };
            // The item stays within what it began, and leaves that one's next line alone.
            let has_ended = height <= below + usize::from(next.indent.is_some());
            if has_ended || next.token.span.is_empty() || self.trials.arena.notes.steps > self.limit
            {
                break;
            } else if let Some(cover) =
                self.ending_at(start, item, Stage { point, end: next.token.span.end }, all)
            {
                return Some(cover);
            }
        }
        None
    }

    fn after_item(&mut self, mut point: Point) -> Option<(Point, usize)> {
        let Fed::Shifted(below) = self.trials.feed(&mut point, Symbol::ERROR) else { return None };
        Some((point, below))
    }

    /// The innermost item that takes these edits. `earlier` are the places before them, the latest first.
    fn innermost(
        &mut self,
        edits: Range<usize>,
        earlier: &mut dyn Iterator<Item = Moment>,
    ) -> Option<Cover> {
        let within = (0..=edits.start).rev().find_map(|kept| {
            let item = self.after_item(self.stages[kept].point)?;
            self.shortest(Start::Within(kept), item, edits.end)
        });
        // Of the items of one list, only the last may be covered.
        let mut rows = Vec::new();
        within.or_else(|| {
            earlier.take(MAX_BEFORE).find_map(|from| {
                let item = self
                    .after_item(from.point)
                    .filter(|item| !rows.contains(&item.0.machine.row))?;
                rows.push(item.0.machine.row);
                self.shortest(Start::Before(from), item, edits.end)
            })
        })
    }

    /// An item in the place of a supplied literal that is only a guess, as `nil` is for an expression.
    fn of_guess(&mut self) -> Option<Cover> {
        let forced = Wording::OPENS | Wording::CLOSES | Wording::SEPARATES;
        (0..self.edits.len()).find_map(|index| {
            let (Edit::Insert(symbol), wording) = (self.edits[index], &self.trials.tables.wording)
            else {
                return None;
            };
            let is_guess = wording.is(symbol, Wording::LITERAL) && !wording.is(symbol, forced);
            let (item, _) = is_guess.then(|| self.after_item(self.stages[index].point))??;
            self.ending_at(Start::Within(index), item, self.stages[index + 1], index + 1)
        })
    }
}

impl Trials<'_> {
    /// The parse right before the draft's edits.
    fn origin(&mut self, draft: &Draft) -> Option<Point> {
        let mut point = draft.from.point;
        let Some(Lead { end, empty_tokens }) = draft.lead else { return Some(point) };
        while point.machine.end < end {
            self.jump(&mut point, &|to: &Landmark| (to.last_end as usize) < end);
            matches!(self.shift(&mut point), Fed::Shifted(_)).then_some(())?;
        }
        (0..empty_tokens).try_fold(point, |point, _| self.after(point, &[Edit::Shift]))
    }

    fn stages(&mut self, winner: &Runner) -> Option<Vec<Stage>> {
        let point = self.origin(&winner.draft)?;
        let mut stages = alloc::vec![Stage { point, end: point.machine.end }];
        for &edit in winner.edits() {
            let Stage { point, mut end } = stages[stages.len() - 1];
            if edit == Edit::Delete {
                let junk = self.junk(point.cursor, &point).token.span;
                end = if junk.is_empty() { end } else { junk.end };
            }
            let point = self.after(point, &[edit])?;
            stages.push(Stage { point, end: end.max(point.machine.end) });
        }
        Some(stages)
    }

    /// `error` is the offset of the cursor before the refused token. The search for a cover has `steps`.
    pub fn fitness(
        &mut self,
        winner: &Runner,
        history: &History,
        error: usize,
        steps: usize,
    ) -> Fitness {
        let (edits, Some(stages)) = (winner.edits(), self.stages(winner)) else {
            return Fitness::Unfit;
        };
        let may_leave_out = matches!(winner.remedy, Remedy::Spelling | Remedy::Orphan);
        let is_unfit = |&index: &usize| match edits[index] {
            Edit::Insert(symbol) => needs_text(&self.tables, symbol),
            Edit::ReadAs { is_skipped, .. } => !is_skipped,
            // Text that was read without trouble must not vanish from the value.
            Edit::Delete => {
                let [before, after] = [stages[index], stages[index + 1]];
                !may_leave_out && before.point.cursor.offset < error && before.end < after.end
            }
            Edit::Shift | Edit::Realign(_) => false,
        };
        let unfit = (0..edits.len()).find(is_unfit).zip((0..edits.len()).rfind(is_unfit));
        let limit = self.arena.notes.steps.saturating_add(steps);
        let mut coverer = Coverer { trials: self, edits, stages, limit };
        let Some((first, last)) = unfit else {
            let only_supplies = edits.iter().all(|edit| matches!(edit, Edit::Insert(_)));
            return only_supplies
                .then(|| coverer.of_guess())
                .flatten()
                .map_or(Fitness::Fit, Fitness::Covered);
        };
        // A token that is replaced belongs to the item.
        let replaced =
            edits[..first].iter().rev().take_while(|&&edit| edit == Edit::Delete).count();
        let open = history.open.iter().rev().map(|open| open.moment);
        let earlier = &mut open.skip_while(|moment| moment.pieces > winner.draft.from.pieces);
        coverer
            .innermost(first - replaced..last + 1, earlier)
            .map_or(Fitness::Unfit, Fitness::Covered)
    }

    /// Whether `other` reads the first line after the edits of `model` as that does.
    pub fn leaves_lines_whole(&mut self, other: &Runner, model: &Runner) -> bool {
        let (mut own, mut point) = (model.draft.point, other.draft.point);
        for _ in 0..MAX_LINE {
            let next = self.ahead(own.cursor, &own);
            if !matches!(self.shift(&mut own), Fed::Shifted(_)) {
                break;
            } else if next.indent.is_none() {
                continue;
            }
            let is_before = point.cursor.offset <= next.token.span.start;
            while point.machine.end < own.machine.end
                && matches!(self.shift(&mut point), Fed::Shifted(_))
            {}
            return is_before
                && (point.machine.end, point.machine.row) == (own.machine.end, own.machine.row);
        }
        true
    }
}
