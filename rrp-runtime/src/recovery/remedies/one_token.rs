//! One token is missing, is too many, is wrong, or has changed places with the next.

use crate::input::Realignment;
use crate::recovery::contest::{Contest, Draft};
use crate::recovery::cost::{self, Cost};
use crate::recovery::edits::Edit;
use crate::recovery::edits::Remedy::{OneToken, Orphan};
use rrp_tables::{Symbol, Wording};

/// The closers of one line, such as `end)`, are no more than this.
const MAX_ORPHANS: usize = 4;

impl Contest<'_, '_> {
    /// `extra` is what an edit costs for where it is. Of that, a closer pays only `of_closers`.
    pub fn supply_one(&mut self, draft: &Draft, extra: Cost, of_closers: Cost) {
        for index in 0..self.trials.insertions.len() {
            let (insertion, tables) = (self.trials.insertions[index], &self.trials.tables);
            let extra =
                if tables.wording.is(insertion, Wording::CLOSES) { of_closers } else { extra };
            let cost = extra + cost::of_supplying(tables, insertion);
            if cost < self.bound
                && !self.is_spent()
                && let Some(point) = self.trials.after_guess(&draft.point, insertion)
            {
                let cost = cost
                    + self.trials.distance(&draft.point, insertion)
                    + self.trials.unlikely_blocks(&draft.point, &point);
                self.enter(OneToken, draft, &[Edit::Insert(insertion)], cost, point);
            }
        }
    }

    /// `last` is the token before the one that is left out.
    pub fn leave_one_out(&mut self, draft: &Draft, last: Option<Symbol>, extra: Cost) {
        let junk = self.trials.junk(draft.point.cursor, &draft.point);
        let left_out = junk.token.symbol;
        let is_doubled = last == Some(left_out)
            && junk.indent.is_none()
            && self.trials.tables.wording.is(left_out, Wording::LITERAL);
        let cost = if is_doubled {
            cost::DOUBLED
        } else {
            cost::of_leaving_out(&self.trials.tables, left_out)
        };
        self.try_edits(OneToken, draft, &[Edit::Delete], extra + cost);
        for how in [Realignment::InnerFromNowOn, Realignment::Inner]
            .into_iter()
            .filter(|_| left_out == Symbol::INVALID)
        {
            self.try_edits(OneToken, draft, &[Edit::Delete, Edit::Realign(how)], cost::REALIGNED);
        }
    }

    pub fn replace_one(&mut self, draft: &Draft, extra: Cost) {
        let left_out = self.trials.junk(draft.point.cursor, &draft.point).token.symbol;
        let Some(without) = self.trials.after(draft.point, &[Edit::Delete]) else { return };
        let next = self.trials.junk(without.cursor, &without).token.symbol;
        let base = extra
            + (cost::of_leaving_out(&self.trials.tables, left_out) - cost::REPLACED_REBATE).max(0);
        for index in 0..self.trials.insertions.len() {
            let insertion = self.trials.insertions[index];
            let (insert, cost) =
                (Edit::Insert(insertion), cost::of_supplying(&self.trials.tables, insertion));
            if next == insertion && insertion != left_out {
                self.try_edits(
                    OneToken,
                    draft,
                    &[insert, Edit::Shift, Edit::Delete],
                    extra + cost::SWAPPED,
                );
            }
            if base + cost >= self.bound || self.is_spent() || insertion == left_out {
                continue;
            }
            let Some(point) = self.trials.after_guess(&without, insertion) else { continue };
            self.enter(OneToken, draft, &[Edit::Delete, insert], base + cost, point);
        }
    }

    /// Leaves out a closer that begins a line, and more that follow it there.
    pub fn leave_orphans_out(&mut self, draft: &Draft) {
        let (mut point, edits) = (draft.point, [Edit::Delete; MAX_ORPHANS]);
        for count in 1..=MAX_ORPHANS {
            let next = self.trials.junk(point.cursor, &point);
            let roles =
                if count == 1 { Wording::CLOSES } else { Wording::CLOSES | Wording::SEPARATES };
            if !self.trials.tables.wording.is(next.token.symbol, roles)
                || next.indent.is_some() != (count == 1)
            {
                return;
            }
            self.trials.apply(&mut point, Edit::Delete);
            self.enter(Orphan, draft, &edits[..count], cost::ORPHAN + count as Cost - 1, point);
        }
    }
}
