//! Joins layout to the lexer: finds the line breaks in skipped text, and asks what is due before a token.
//!
//! A line break is *within a comment* if the skip could not have ended there, as in `/* a⏎   */`. It
//! ends a line like any other, but the blanks after it are the comment's, and no indentation.

use super::automaton::{Automaton, Run};
use super::layout::{Due, Level, LineState, Margins};
use super::source::{Source, Spot};
use super::{Cursor, Lexer, Outlook};
use crate::checks::count_steps;
use crate::links::Links;
use crate::text::Sealed;

/// The last line of some skipped text.
enum LastLine {
    /// The text has no line break, or layout sees none.
    Unbroken,
    /// Only blanks follow the line break before this offset, as in nearly all skipped text that has one.
    Blank(usize),
    /// More than blanks follows the last line break, which may so be within a comment.
    WithText,
}

#[inline(always)]
fn last_line(line: LineState, text: &[u8], start: usize, mut end: usize) -> LastLine {
    let mut has_text = false;
    while end > start && line.sees_breaks() {
        count_steps(1);
        match text[end - 1] {
            b'\n' | b'\r' => {
                return if has_text { LastLine::WithText } else { LastLine::Blank(end) };
            }
            byte => has_text |= byte > b' ',
        }
        end -= 1;
    }
    LastLine::Unbroken
}

impl<'input, L: Lexer> Source<'input, L> {
    /// Notes the line breaks in the one skip from the spot up to `end`.
    #[inline(always)]
    pub(super) fn pass_skip(self, line: &mut LineState, spot: Spot, end: usize) {
        match last_line(*line, self.text.octets(), spot.offset, end) {
            LastLine::Unbroken => {}
            LastLine::Blank(start) => line.break_before(start),
            LastLine::WithText => *line = self.after_comment(*line, spot, end),
        }
    }

    /// Notes the line breaks in the skips from the spot up to `end`, which the lexer as code has passed at once.
    #[inline(always)]
    pub(super) fn pass_plain_skips(self, line: &mut LineState, spot: Spot, end: usize) {
        match last_line(*line, self.text.octets(), spot.offset, end) {
            LastLine::Unbroken => {}
            LastLine::Blank(start) => line.break_before(start),
            LastLine::WithText => *line = self.after_each_skip(*line, spot, end),
        }
    }

    #[cold]
    #[inline(never)]
    fn after_each_skip(self, mut line: LineState, mut spot: Spot, end: usize) -> LineState {
        let automaton = &mut Automaton::default();
        while spot.offset < end {
            let skip_end = self.longest(automaton, spot).end;
            debug_assert!(
                spot.offset < skip_end && skip_end <= end,
                "the tables find what the code did"
            );
            self.pass_skip(&mut line, spot, skip_end);
            spot.offset = skip_end;
        }
        line
    }

    /// Reads the skip again, to learn at which of its line breaks it could have ended.
    #[cold]
    #[inline(never)]
    fn after_comment(self, mut line: LineState, spot: Spot, end: usize) -> LineState {
        let (lexer, text) = (&self.lexer.tables().lexer, self.text.octets());
        let (mut run, mut is_blank) = (Run::new(spot.offset, self.start(spot)), true);
        line.break_within_comment();
        while run.reached < end && run.read_character(lexer, text).is_some() {
            let last = text[run.reached - 1];
            is_blank &= last <= b' ';
            if matches!(last, b'\n' | b'\r') && (is_blank || run.end == run.reached) {
                line.break_before(run.reached);
            }
        }
        line
    }

    /// The text up to the token at `offset`, with the levels.
    #[inline(always)]
    pub(super) fn margins<'a>(
        self,
        levels: &'a mut Links<Level>,
        offset: usize,
        may_go_back: bool,
    ) -> Margins<'a>
    where
        'input: 'a,
    {
        let (stages, text) = (&self.lexer.tables().stages, &self.text.octets()[..offset]);
        Margins { stages, text, levels, may_go_back }
    }

    /// What layout supplies before the token at the cursor, and its state after that. At the end of the
    /// text, it leaves out a token that cannot come where the end can.
    #[inline(always)]
    pub(super) fn layout(
        self,
        levels: &mut Links<Level>,
        cursor: Cursor,
        outlook: &mut Outlook<'_>,
        may_go_back: bool,
    ) -> (LineState, Due) {
        let (mut line, is_at_end) = (cursor.line, cursor.offset == self.text.size());
        let eof = self.lexer.tables().stages.eof();
        while line.may_be_due(is_at_end) {
            let (after, due) =
                line.due(&mut self.margins(levels, cursor.offset, may_go_back), is_at_end);
            let goes_on = match due {
                Due::Nothing => after != line,
                Due::Token(symbol) => {
                    is_at_end && !outlook.can_come(symbol) && cursor.can_end(eof, outlook)
                }
                Due::Fault(..) => false,
            };
            if !goes_on {
                return (after, due);
            }
            line = after;
        }
        (line, Due::Nothing)
    }
}
