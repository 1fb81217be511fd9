//! Where to go on after a broken stretch of input: with an `error` item, or in an open rule.

use super::history::{History, Moment};
use super::trial::{Point, Trials};
use crate::driver::Fed;
use crate::input::Cursor;
use alloc::vec::Vec;
use rrp_tables::Symbol;

/// How far down to look for a place that takes an `error` item.
const ERROR_PLACES: usize = 1024;
/// Skipping looks at this many places, and at no more than `PER_RULE` of them in one rule.
const SKIP_PLACES: usize = 48;
const PER_RULE: usize = 4;
/// The end of an `error` item may always be looked for this many tokens ahead. A repair may win
/// over what is found, so searches that go further share `FAR_PASSES` passes over the input.
const NEAR: usize = 64;
const FAR_PASSES: usize = 4;
/// Each refusal by a `with` function may have read the rest of the text.
pub(super) const MAX_REFUSALS: usize = 500;
pub(super) const TOO_MANY_REFUSALS: &str =
    "too many broken tokens: the limit is 500, and the rest was not read";

/// All from a moment up to a cursor is left out.
pub(super) struct Gap {
    pub from: Moment,
    pub to: Cursor,
    /// Where the text that is left out ends, if there is any after the error.
    pub end: Option<usize>,
}

impl Trials<'_> {
    /// Passes tokens until one of `points` takes one, and says which. None at the end of the input,
    /// or where `may_pass` says no to a token that ends at that offset.
    fn seek(
        &mut self,
        points: &[Point],
        gap: &mut Gap,
        mut may_pass: impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        let tokens = self.tables.tokens;
        let mut refused = alloc::vec![false; points.len() * tokens];
        while self.refusals < MAX_REFUSALS {
            let junk = self.junk(gap.to, &points[0]);
            if junk.token.symbol == Symbol::END {
                break;
            }
            for (index, point) in points.iter().enumerate() {
                let symbol = self.ahead(gap.to, point).token.symbol;
                if !core::mem::replace(&mut refused[index * tokens + symbol.index()], true)
                    && self.feed(&mut { *point }, symbol) != Fed::Rejected
                {
                    return Some(index);
                }
            }
            if !may_pass(junk.after.offset) {
                break;
            }
            (gap.to, gap.end) = (junk.after, Some(junk.token.span.end));
        }
        None
    }

    /// The gap for the innermost `error` item after which the input goes on.
    pub fn error_gap(&mut self, history: &History, error: Moment) -> Option<Gap> {
        let earlier = history.open.iter().rev().map(|open| open.moment);
        let (mut moments, mut points) = (Vec::new(), Vec::<Point>::new());
        for moment in [error].into_iter().chain(earlier).take(ERROR_PLACES) {
            let mut point = moment.point;
            if self.feed(&mut point, Symbol::ERROR) != Fed::Rejected
                && points.iter().all(|known| known.machine.row != point.machine.row)
            {
                moments.push(moment);
                points.push(point);
            }
        }
        points.iter().zip(moments).find_map(|(point, from)| {
            let mut gap = Gap { from, to: error.point.cursor, end: None };
            let can_end = self.feed(&mut { *point }, Symbol::END) == Fed::Accepted;
            let (mut passed, mut sought, mut is_cut) = (0, self.sought, false);
            let may_pass = |offset: usize| {
                passed += 1;
                sought += usize::from(passed > NEAR);
                is_cut = passed > NEAR && sought > FAR_PASSES * offset;
                !is_cut
            };
            let goes_on = self.seek(&[*point], &mut gap, may_pass).is_some();
            self.sought = sought;
            (goes_on || can_end && !is_cut).then_some(gap)
        })
    }

    /// The gap up to the first token that an open rule can take, and whether there is one. If
    /// not, the gap runs from the error to the end of the input.
    pub fn skip_gap(&mut self, history: &History, error: Moment) -> (Gap, bool) {
        let rules = history.open.chunk_by(|one, other| one.rule == other.rule).rev();
        let earlier =
            rules.flat_map(|rule| rule.iter().rev().take(PER_RULE)).map(|open| open.moment);
        let moments: Vec<Moment> = [error].into_iter().chain(earlier).take(SKIP_PLACES).collect();
        let points: Vec<Point> = moments.iter().map(|moment| moment.point).collect();
        let mut gap = Gap { from: error, to: error.point.cursor, end: None };
        let taker = self.seek(&points, &mut gap, |_| true);
        (Gap { from: moments[taker.unwrap_or(0)], ..gap }, taker.is_some())
    }
}
