//! Text that does not belong to the language at all, such as a comment without its mark.
//!
//! Small repairs would make sense of a few words at a time, and report an error for each.

use super::edits::Edit;
use super::history::Moment;
use super::race::{Race, Runner};
use super::trial::Point;
use crate::driver::Fed;
use alloc::vec::Vec;

/// Errors with this many tokens between them are slips of their own.
const APART: usize = 6;
/// A parse that takes this many tokens does not do so by chance.
const SOUND: usize = 8;
/// Stray text may begin this many tokens before the error, and be this long.
const MAX_BEFORE: usize = 6;
const MAX_LENGTH: usize = 48;
/// Beginning with a line makes up for this many tokens of length, and so does ending with one.
const LINE_BONUS: usize = 3;
/// Shorter lines are more likely items without their separators.
const TOKENS_PER_LINE: usize = 3;

/// All from a moment up to a point is left out.
struct Stretch {
    from: Moment,
    to: Point,
    line_ends: usize,
}

impl Race<'_, '_> {
    /// Unless the winner so far is plausible, leaves out the likeliest stretch around the error
    /// after which the input goes on. It may begin at an `earlier` moment, the latest first.
    pub fn try_stray_text(&mut self, earlier: impl Iterator<Item = Moment>) {
        let winner = self.runners.pop();
        if !winner.as_ref().is_some_and(|runner| self.is_plausible(runner)) {
            let starts = [self.error].into_iter().chain(earlier.take(MAX_BEFORE));
            let stretches = starts.map(|from| Stretch { from, to: from.point, line_ends: 0 });
            self.enter_stretches(stretches.collect(), winner.is_some());
            self.run();
        }
        if self.runners.is_empty() {
            self.runners.extend(winner);
        }
    }

    /// Whether the repair is in one or two places, and an error close behind it is a mere slip.
    fn is_plausible(&mut self, runner: &Runner) -> bool {
        let places = runner.edits.split(|&edit| edit == Edit::Shift).filter(|run| !run.is_empty());
        places.count() <= 2 && (runner.lasts(APART) || self.one_token_mends(runner.point))
    }

    fn one_token_mends(&mut self, point: Point) -> bool {
        let (error, trials, limit) = (Moment { point, pieces: 0 }, &mut *self.trials, self.limit);
        let mut race = Race { trials, error, is_doubled: false, runners: Vec::new(), limit };
        race.enter_single_edits(error, true, true);
        !race.runners.is_empty()
    }

    /// To displace a repair, a stretch must look like prose: long lines, taken to their end.
    fn enter_stretches(&mut self, mut stretches: Vec<Stretch>, has_rival: bool) {
        let (mut edits, mut longest) = (Vec::new(), MAX_LENGTH);
        while edits.len() < longest && self.trials.notes.steps <= self.limit {
            edits.push(Edit::Delete);
            stretches.retain_mut(|Stretch { from, to, line_ends }| {
                if !self.trials.keeps_mode(to)
                    || self.trials.apply(to, Edit::Delete) == Fed::Rejected
                {
                    return false;
                }
                let [begins_line, ends_line] =
                    [from.point, *to].map(|point| self.trials.input.is_between_lines(point.cursor));
                *line_ends += usize::from(ends_line);
                let is_prose = ends_line && edits.len() >= *line_ends * TOKENS_PER_LINE;
                if (is_prose || !has_rival)
                    && to.cursor.offset > self.error.point.cursor.offset
                    && self.goes_on_soundly(*to)
                {
                    let ragged_edges = usize::from(!begins_line) + usize::from(!ends_line);
                    let cost = edits.len() + LINE_BONUS * ragged_edges;
                    longest = longest.min(cost + 1);
                    self.enter_ranked(
                        *from,
                        &edits,
                        *to,
                        [cost, self.error.pieces - from.pieces, 0],
                    );
                }
                true
            });
        }
    }

    fn goes_on_soundly(&mut self, mut point: Point) -> bool {
        let mut fed = (0..SOUND).map(|_| self.trials.apply(&mut point, Edit::Shift));
        fed.find(|fed| !matches!(fed, Fed::Shifted(_))) != Some(Fed::Rejected)
    }
}
