//! Errors that only follow from the one before, and are not reported on their own.

use super::ahead::Ahead;
use super::apply::Deeds;
use super::contest::Runner;
use super::cost::{self, Cost};
use super::edits::Remedy;
use super::page::Page;
use super::trial::Trials;
use crate::input::Realignment;
use rrp_tables::Wording;

/// Errors with no more tokens than this between them may have one cause.
const DENSE: usize = 6;
/// How many lines above a closer its block may begin.
const BLOCK_REACH: usize = 4096;

/// Where a repair was made, and how much of a guess it was.
#[derive(Clone, Copy)]
pub(super) struct Trace {
    /// None for skipping.
    pub remedy: Option<Remedy>,
    pub cost: Cost,
    /// Where its edits begin and end.
    pub lines: [usize; 2],
    /// The line on which the error was noticed.
    pub noticed: usize,
    /// How many tokens the parse took between the repair before and this one.
    pub tokens_before: usize,
    /// The error is at a line that needs a block before it, as `end` and `else` do.
    pub is_at_orphan: bool,
    /// The repair has to do with how a block begins or goes on.
    pub opens_block: bool,
    /// The line of the closer for which it opened one.
    pub closer: Option<usize>,
}

impl Trace {
    pub fn of_error(trials: &Trials<'_>, refused: &Ahead, tokens_before: usize) -> Trace {
        let noticed = trials.page.line(refused.token.span.start);
        let is_clause = refused.indent.is_some()
            && trials.tables.wording.is(refused.token.symbol, Wording::CLOSES | Wording::KEYWORD);
        let is_at_orphan = is_clause || refused.after.realigned(Realignment::Outer).is_some();
        Trace {
            remedy: None,
            cost: 0,
            lines: [noticed; 2],
            noticed,
            tokens_before,
            is_at_orphan,
            opens_block: false,
            closer: None,
        }
    }

    /// The token before the edits ends at `end`.
    pub fn with_repair(self, page: &Page<'_>, winner: &Runner, deeds: &Deeds, end: usize) -> Trace {
        let (remedy, touched) =
            (winner.remedy, deeds.left_out.or(deeds.ended.map(|ended| ended.token)));
        Trace {
            remedy: Some(remedy),
            cost: winner.draft.cost,
            lines: [page.line(touched.map_or(end, |token| token.span.start)); 2],
            is_at_orphan: remedy == Remedy::Orphan
                || remedy != Remedy::Spelling && self.is_at_orphan,
            opens_block: remedy == Remedy::Phrase
                || self.is_at_orphan
                || deeds.left_out.is_some_and(|token| token.span.is_empty()),
            closer: winner.now.orphan.map(|orphan| page.line(orphan.span.start)),
            ..self
        }
    }

    fn is_guess(&self) -> bool {
        self.cost > cost::SINGLE_SLIP || matches!(self.remedy, None | Some(Remedy::StrayText))
    }

    /// Whether the line that was mended before should have opened this one's block.
    fn closes_block_of(&self, last: &Trace, page: &Page<'_>) -> bool {
        let line = if self.remedy == Some(Remedy::Orphan) { self.lines[0] } else { self.noticed };
        let is_mended = |head: usize| match last.opens_block {
            true if head < last.lines[0] => {
                page.margin(head).0 < page.margin(line).0
                    || last.closer.is_some_and(|closer| closer + 1 == line)
            }
            true => head <= last.lines[1] + 1,
            false => (last.lines[0]..=last.lines[1]).contains(&head) && head + 1 < line,
        };
        self.is_at_orphan
            && page.is_indented
            && page.head_of(line, BLOCK_REACH).is_some_and(is_mended)
    }

    pub fn follows_from(&self, last: &Trace, page: &Page<'_>) -> bool {
        let is_phrase = last.remedy == Some(Remedy::Phrase) && last.cost > cost::PHRASE;
        let is_next_line = self.lines[0] == last.lines[1] + 1 && self.lines[0] == last.noticed;
        let is_same_line =
            !page.text.is_empty() && (self.lines[0] <= last.lines[1] || is_phrase && is_next_line);
        self.tokens_before == 0
            || self.tokens_before <= DENSE && last.is_guess() && (self.is_guess() || is_same_line)
            || is_same_line && is_phrase
            || last.closer == Some(self.noticed) && last.lines[0] < self.noticed
            || self.closes_block_of(last, page)
    }
}
