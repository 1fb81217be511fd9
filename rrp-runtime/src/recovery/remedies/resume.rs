//! Where to go on after a broken stretch of input: with an `error` item, or in an open rule.

use crate::driver::{Fed, Token};
use crate::input::{Cursor, Realignment};
use crate::recovery::edits::Edit;
use crate::recovery::fingerprint::Fingerprint;
use crate::recovery::history::{History, Moment};
use crate::recovery::trial::{Point, Trials};
use alloc::vec::Vec;
use rrp_tables::{Symbol, Wording};

/// Skipping looks at this many places, and at no more than `PER_RULE` of them in one rule.
const SKIP_PLACES: usize = 48;
const PER_RULE: usize = 4;
/// The end of an `error` item may always be looked for this many tokens ahead. A repair may win
/// over what is found, so searches that go further share `FAR_PASSES` passes over the input.
const NEAR: usize = 64;
const FAR_PASSES: usize = 4;
/// The steps in which to find what ends the rule of an `error` item.
const ENDING_STEPS: usize = 500;
/// Each refusal by a `with` function may have read the rest of the text.
pub(in crate::recovery) const MAX_REFUSALS: usize = 500;
pub(in crate::recovery) const TOO_MANY_REFUSALS: &str =
    "too many broken tokens: the limit is 500, and the rest was not read";

/// All from a moment up to a cursor is left out.
pub(in crate::recovery) struct Gap {
    pub from: Moment,
    pub to: Cursor,
    /// Where the text that is left out ends, if there is any after the error.
    pub end: Option<usize>,
    /// What is supplied after it.
    pub ending: Vec<Edit>,
}

#[derive(Default)]
pub(in crate::recovery) struct ErrorItems {
    /// That of the innermost item after which the input goes on.
    pub fitting: Option<Gap>,
    /// One that takes all the rest, and whose rule is not finished: better only than no value.
    pub unfinished: Option<Gap>,
}

impl Gap {
    fn new(from: Moment, to: Cursor) -> Gap {
        Gap { from, to, end: None, ending: Vec::new() }
    }
}

impl Trials<'_> {
    /// Passes tokens until one of `points` takes one, and says which. None at the end of the input,
    /// or where `may_pass` says no to a token, which ends at that offset.
    fn seek(
        &mut self,
        points: &[Point],
        gap: &mut Gap,
        may_pass: &mut dyn FnMut(&mut Self, Token, usize) -> bool,
    ) -> Option<usize> {
        let tokens = self.tables.tokens;
        let mut refused = alloc::vec![false; points.len() * tokens];
        while self.reads.refusals < MAX_REFUSALS {
            let junk = self.junk(gap.to, &points[0]);
            if junk.token.symbol == Symbol::END {
                break;
            }
            for (index, point) in points.iter().enumerate() {
                let symbol = self.ahead(gap.to, point).token.symbol;
                if !core::mem::replace(&mut refused[index * tokens + symbol.index()], true)
                    && self.fits(point, symbol)
                {
                    return Some(index);
                }
            }
            if !may_pass(self, junk.token, junk.after.offset) {
                break;
            }
            (gap.to, gap.end) = (junk.after, Some(junk.token.span.end));
        }
        None
    }

    /// The gap of an `error` item that has led to `point`, and whether the input goes on after it. It
    /// stops before a closer of what is open around it.
    fn item_gap(&mut self, point: &Point, mut gap: Gap) -> Option<(Gap, bool)> {
        // A line that is wrongly indented stays in its block, or else that block would never end.
        let realign = [Edit::Delete, Edit::Realign(Realignment::InnerFromNowOn)];
        let refused = self.junk(gap.to, point).token;
        if refused.symbol == Symbol::INVALID
            && let Some(realigned) = self.after(Point { cursor: gap.to, ..*point }, &realign)
        {
            (gap.to, gap.end) = (realigned.cursor, Some(refused.span.end));
        }
        let (mut passed, mut is_cut, mut ending) = (0, false, None);
        // Any keyword may have opened something, but only a closing keyword could close that.
        let (mut brackets, mut keywords) = (0_usize, 0_usize);
        let may_pass = &mut |trials: &mut Self, token: Token, offset: usize| {
            let is = |roles| trials.tables.wording.is(token.symbol, roles);
            let (closes, open) = (
                is(Wording::CLOSES),
                if is(Wording::KEYWORD) { &mut keywords } else { &mut brackets },
            );
            if !closes {
                *open += usize::from(is(Wording::KEYWORD | Wording::OPENS));
            } else if *open > 0 {
                *open -= 1;
            } else if passed < NEAR {
                ending = trials.leading_to(*point, token.symbol, ENDING_STEPS);
            }
            passed += 1;
            trials.sought += usize::from(passed > NEAR);
            is_cut = passed > NEAR && trials.sought > FAR_PASSES * offset;
            !is_cut && ending.is_none()
        };
        let goes_on = self.seek(&[*point], &mut gap, may_pass).is_some() || ending.is_some();
        gap.ending = ending.unwrap_or_default();
        (goes_on || !is_cut).then(|| (gap, goes_on || self.fits(point, Symbol::END)))
    }

    pub fn error_items(&mut self, history: &mut History, error: Moment) -> ErrorItems {
        let earlier = history.error_places(&mut |mut point| {
            (self.feed(&mut point, Symbol::ERROR) != Fed::Rejected).then_some(point.machine.row)
        });
        let (mut items, mut rows) = (ErrorItems::default(), Vec::new());
        for from in [error].into_iter().chain(earlier) {
            let mut point = from.point;
            if self.feed(&mut point, Symbol::ERROR) == Fed::Rejected
                || rows.contains(&point.machine.row)
            {
                continue;
            }
            rows.push(point.machine.row);
            match self.item_gap(&point, Gap::new(from, error.point.cursor)) {
                Some((gap, true)) => return ErrorItems { fitting: Some(gap), ..items },
                Some((gap, false)) => items.unfinished = items.unfinished.or(Some(gap)),
                None => {}
            }
        }
        items
    }

    /// Whether the parse at `point` gets further within `steps` than one with the `error` item.
    pub fn outlasts(&mut self, mut point: Point, gap: &Gap, steps: usize) -> bool {
        let (mut item, limit) = (gap.from.point, self.arena.notes.steps.saturating_add(steps));
        self.feed(&mut item, Symbol::ERROR);
        item.cursor = gap.to.after_gap(gap.end.unwrap_or(0));
        let Some(mut item) = self.after(item, &gap.ending) else { return true };
        while Fingerprint::of(&point) != Fingerprint::of(&item) && self.arena.notes.steps <= limit {
            if point.cursor.offset < item.cursor.offset {
                if !matches!(self.shift(&mut point), Fed::Shifted(_)) {
                    return false;
                }
                continue;
            }
            match self.shift(&mut item) {
                Fed::Shifted(_) => {}
                Fed::Accepted => return false,
                Fed::Rejected => {
                    return point.cursor.offset > item.cursor.offset || self.gets_past(point);
                }
            }
        }
        false
    }

    /// Whether the parse takes its next token that has text, or accepts.
    fn gets_past(&mut self, mut point: Point) -> bool {
        let end = point.machine.end;
        loop {
            match self.shift(&mut point) {
                Fed::Shifted(_) if point.machine.end <= end => {}
                fed => return fed != Fed::Rejected,
            }
        }
    }

    /// The gap up to the first token that an open rule can take, and whether there is one. If
    /// not, the gap runs from the error to the end of the input.
    pub fn skip_gap(&mut self, history: &History, error: Moment) -> (Gap, bool) {
        let rules = history.open.chunk_by(|one, other| one.rule == other.rule).rev();
        let earlier =
            rules.flat_map(|rule| rule.iter().rev().take(PER_RULE)).map(|open| open.moment);
        let moments: Vec<Moment> = [error].into_iter().chain(earlier).take(SKIP_PLACES).collect();
        let points: Vec<Point> = moments.iter().map(|moment| moment.point).collect();
        let mut gap = Gap::new(error, error.point.cursor);
        let taker = self.seek(&points, &mut gap, &mut |_, _, _| true);
        (Gap { from: moments[taker.unwrap_or(0)], ..gap }, taker.is_some())
    }
}
