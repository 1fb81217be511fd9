//! Text that does not belong to the language at all, such as a comment without its mark.
//!
//! Small repairs would make sense of a few words at a time, and report an error for each.

use crate::driver::Fed;
use crate::recovery::contest::{Contest, Draft, Runner};
use crate::recovery::cost::{self, Cost};
use crate::recovery::edits::{Edit, Remedy};
use crate::recovery::history::Moment;
use crate::recovery::trial::Point;
use alloc::vec::Vec;

/// Errors with this many tokens between them are slips of their own.
const APART: usize = 6;
/// A parse that takes this many tokens does not do so by chance.
const SOUND: usize = 8;
/// Stray text may begin this many tokens before the error, and be this long.
const MAX_BEFORE: usize = 6;
const MAX_LENGTH: usize = 48;
/// Stray text that is whole lines may have this many tokens.
const MAX_LINES_LENGTH: usize = 2048;
/// Prose has at least this many tokens on a line. Shorter lines are more likely items without their separators.
const TOKENS_PER_LINE: usize = 3;

/// All from a draft up to a point is left out.
struct Stretch<'a> {
    from: &'a Draft,
    begins_line: bool,
    to: Point,
    line_ends: usize,
}

impl Contest<'_, '_> {
    /// Unless the winner so far is plausible, leaves out the likeliest stretch around the error
    /// after which the input goes on. It may begin at any of `starts`, the latest first.
    pub fn leave_stray_text_out(&mut self, starts: &[Draft]) {
        let winner = self.runners.pop();
        if !winner.as_ref().is_some_and(|runner| self.is_plausible(runner)) {
            let mut stretches = Vec::new();
            for from in starts.iter().take(1 + MAX_BEFORE) {
                let begins_line = self.trials.is_between_lines(&from.point);
                stretches.push(Stretch { from, begins_line, to: from.point, line_ends: 0 });
            }
            self.enter_stretches(stretches, winner.is_some());
            self.run();
        }
        if self.runners.is_empty() {
            self.runners.extend(winner);
        }
    }

    /// Whether the repair is in one or two places, and an error close behind it is a mere slip.
    fn is_plausible(&mut self, runner: &Runner) -> bool {
        let places =
            runner.draft.edits.split(|&edit| edit == Edit::Shift).filter(|run| !run.is_empty());
        if runner.now.repeats > 0 {
            return runner.now.lasts(APART + usize::from(runner.now.repeats));
        }
        places.count() <= 2 && (runner.now.lasts(APART) || self.one_token_mends(runner.now.point))
    }

    fn one_token_mends(&mut self, point: Point) -> bool {
        let draft = &Draft::at(Moment { point, pieces: 0 });
        let mut next = Contest::new(self.trials, point.cursor.offset, self.limit);
        next.supply_one(draft, 0, 0);
        next.leave_one_out(draft, None, 0);
        next.replace_one(draft, 0);
        !next.runners.is_empty()
    }

    /// To displace a repair, a stretch must look like prose: long lines, taken to their end.
    fn enter_stretches(&mut self, mut stretches: Vec<Stretch<'_>>, has_rival: bool) {
        let (mut edits, mut longest) = (Vec::new(), MAX_LINES_LENGTH);
        while edits.len() < longest && !stretches.is_empty() && !self.is_spent() {
            self.trials.arena.notes.steps += 4 * stretches.len();
            edits.push(Edit::Delete);
            stretches.retain_mut(|Stretch { from, begins_line, to, line_ends }| {
                let is_long = edits.len() > MAX_LENGTH;
                if is_long && (!*begins_line || *line_ends == 0)
                    || !self.trials.keeps_mode(to)
                    || self.trials.apply(to, Edit::Delete) == Fed::Rejected
                {
                    return false;
                }
                let ends_line = self.trials.is_between_lines(to);
                *line_ends += usize::from(ends_line);
                let is_prose = ends_line && edits.len() >= *line_ends * TOKENS_PER_LINE;
                if (is_prose || !has_rival && !is_long)
                    && to.cursor.offset > self.error
                    && self.goes_on_soundly(*to)
                {
                    let ragged_edges = usize::from(!*begins_line) + usize::from(!ends_line);
                    let length = edits.len() + cost::RAGGED_EDGE * ragged_edges;
                    longest = longest.min(length + 1);
                    self.enter(
                        Remedy::StrayText,
                        from,
                        &edits,
                        cost::STRAY_TOKEN * length as Cost,
                        *to,
                    );
                }
                true
            });
        }
    }

    fn goes_on_soundly(&mut self, mut point: Point) -> bool {
        let mut fed = (0..SOUND).map(|_| self.trials.shift(&mut point));
        fed.find(|fed| !matches!(fed, Fed::Shifted(_))) != Some(Fed::Rejected)
    }
}
