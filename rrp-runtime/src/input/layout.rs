//! Turns line breaks and indentation into tokens.
//!
//! Between two tokens, layout notes where the last line break that counts is. Before the second is
//! handed over, it supplies what is due, one token at a time: the newline, and then an indent or the
//! dedents. All that it has still to do is in [`Lines`], so a repair can come between any two.

use super::stacks::{SharedStacks, StackId};
use crate::span::Span;
use core::ops::Range;
use rrp_tables::{Stages, Symbol};

const NO_BREAK: usize = usize::MAX;

/// Where a line belongs whose indentation lies between those of two open blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Realignment {
    Outer,
    Inner,
    /// The inner block has this indentation from here on.
    InnerFromNowOn,
}

/// What the line has so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Line {
    /// It is the first, and has no token.
    #[default]
    First,
    Empty,
    /// It is empty, and its indentation has been reported as wrong.
    Misplaced(Realignment),
    MayEnd,
    /// After its last token, a line break does not count.
    GoesOn,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Lines {
    /// Where the next token's line starts, until layout has dealt with it.
    start: usize,
    levels: StackId,
    brackets: u32,
    line: Line,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Level {
    /// Its indentation, where it was first seen.
    blanks: Span,
    /// No `INDENT` opened it, so no `DEDENT` closes it.
    is_silent: bool,
}

pub(super) enum Due {
    Nothing,
    Token(Symbol),
    Fault(&'static str, Span),
}

/// What layout reads, and where it keeps the levels.
pub(super) struct Page<'a> {
    pub stages: &'a Stages,
    /// Up to the next token.
    pub text: &'a [u8],
    pub levels: &'a mut SharedStacks<Level>,
    pub may_go_back: bool,
}

impl Page<'_> {
    /// The blanks that begin a line, after any form feed among them.
    #[inline]
    fn indentation(&self, start: usize) -> Span {
        let mut blanks = Span { start, end: start };
        while let Some(&byte @ (b' ' | b'\t' | b'\x0c')) = self.text.get(blanks.end) {
            blanks.end += 1;
            blanks.start = if byte == b'\x0c' { blanks.end } else { blanks.start };
        }
        blanks
    }

    /// Below all levels lies the one with no indentation.
    #[inline]
    fn top(&self, levels: StackId) -> (Level, StackId) {
        self.levels.split(levels).unwrap_or_default()
    }

    #[inline]
    fn blanks(&self, span: Span) -> &[u8] {
        &self.text[span.range()]
    }

    #[inline]
    fn is_open(&self, mut levels: StackId, blanks: &[u8]) -> bool {
        while let Some((level, below)) =
            self.levels.split(levels).filter(|top| top.0.blanks.len() > blanks.len())
        {
            (_, levels) = (level, below);
        }
        self.blanks(self.top(levels).0.blanks) == blanks
    }
}

impl Lines {
    #[inline(always)]
    pub fn at(start: usize) -> Lines {
        Lines { start, ..Lines::default() }
    }

    #[inline]
    pub fn essence(self) -> usize {
        let line = match self.line {
            Line::First => 0,
            Line::Empty => 1,
            Line::MayEnd => 2,
            Line::GoesOn => 3,
            Line::Misplaced(how) => 4 + how as usize,
        };
        (self.levels.0 as usize).rotate_left(16)
            ^ (self.brackets as usize) << 4
            ^ line << 1
            ^ usize::from(self.is_broken())
    }

    #[inline]
    pub fn realigned(self, how: Realignment) -> Option<Lines> {
        matches!(self.line, Line::Misplaced(_))
            .then_some(Lines { line: Line::Misplaced(how), ..self })
    }

    #[inline(always)]
    pub fn is_broken(self) -> bool {
        self.start != NO_BREAK
    }

    #[inline]
    pub fn is_newline_due(self) -> bool {
        self.is_broken() && self.line == Line::MayEnd
    }

    #[inline]
    pub fn shifted(self, shift: impl Fn(usize) -> usize) -> Lines {
        Lines { start: if self.is_broken() { shift(self.start) } else { NO_BREAK }, ..self }
    }

    /// Its own levels alone, with their indentation where `keep` has put it.
    #[inline]
    pub fn tidy(
        &mut self,
        levels: &SharedStacks<Level>,
        keep: &mut dyn FnMut(Span) -> Span,
    ) -> SharedStacks<Level> {
        let own;
        (own, self.levels) =
            levels.only(self.levels, |level| Level { blanks: keep(level.blanks), ..level });
        own
    }

    #[inline(always)]
    pub fn pass_skipped(&mut self, text: &[u8], skipped: Range<usize>) {
        let mut end = skipped.end;
        while end > skipped.start && self.brackets == 0 {
            if matches!(text[end - 1], b'\n' | b'\r') {
                return self.start = end;
            }
            end -= 1;
        }
    }

    #[inline(always)]
    pub fn pass_token(&mut self, stages: &Stages, symbol: Symbol) {
        self.start = NO_BREAK;
        self.supply(stages, symbol);
    }

    /// A token that has no text leaves a line break before it as it is.
    #[inline(always)]
    pub fn supply(&mut self, stages: &Stages, symbol: Symbol) {
        let role = stages.roles.get(symbol.index());
        self.line = if role & Stages::MAY_END_LINE != 0 { Line::MayEnd } else { Line::GoesOn };
        if role & Stages::OPENS != 0 {
            (self.brackets, self.start) = (self.brackets.saturating_add(1), NO_BREAK);
        } else if role & Stages::CLOSES != 0 {
            self.brackets = self.brackets.saturating_sub(1);
        }
    }

    /// One of layout's own tokens has come from elsewhere.
    #[inline]
    pub fn end_line(&mut self) {
        self.line = Line::Empty;
    }

    /// A `DEDENT` has come from elsewhere, and has closed the innermost level.
    #[inline]
    pub fn close_level(&mut self, levels: &SharedStacks<Level>) {
        while let Some((level, below)) = levels.split(self.levels) {
            self.levels = below;
            if !level.is_silent {
                break;
            }
        }
    }

    /// Goes on as if the token that led to `after` had not been there.
    #[inline]
    pub fn leave_out(
        self,
        after: Lines,
        token: Symbol,
        is_supplied: bool,
        page: &mut Page<'_>,
    ) -> Lines {
        match page.levels.split(after.levels) {
            _ if !is_supplied => Lines { start: NO_BREAK, ..self },
            Some((level, below)) if token == page.stages.indent => {
                let levels =
                    page.levels.push(below, Level { is_silent: true, ..level }, page.may_go_back);
                Lines { levels, ..after }
            }
            _ if token == page.stages.newline && self.is_broken() => {
                Lines { start: NO_BREAK, ..self }
            }
            _ => after,
        }
    }

    #[inline(always)]
    pub fn may_be_due(self, is_at_end: bool) -> bool {
        self.is_broken() || is_at_end && self.brackets == 0
    }

    #[inline(never)]
    pub fn due(mut self, page: &mut Page<'_>, is_at_end: bool) -> (Lines, Due) {
        let due = self.next_due(page, is_at_end);
        (self, due)
    }

    #[inline]
    fn next_due(&mut self, page: &mut Page<'_>, is_at_end: bool) -> Due {
        let stages = page.stages;
        let blanks = if is_at_end { Span::default() } else { page.indentation(self.start) };
        let is_level =
            |lines: &Lines| page.blanks(page.top(lines.levels).0.blanks) == page.blanks(blanks);
        let has_no_more = stages.indent == Symbol::END
            || is_level(self)
            || self.line == Line::GoesOn && !is_at_end;
        if has_no_more {
            self.start = NO_BREAK;
        }
        if self.line == Line::MayEnd {
            self.line = Line::Empty;
            if stages.newline != Symbol::END {
                return Due::Token(stages.newline);
            }
        }
        if has_no_more { Due::Nothing } else { self.change_level(page, blanks) }
    }

    #[inline]
    fn change_level(&mut self, page: &mut Page<'_>, blanks: Span) -> Due {
        let (text, stages) = (page.text, page.stages);
        let (own, (top, below)) = (&text[blanks.range()], page.top(self.levels));
        let innermost = &text[top.blanks.range()];
        if own.starts_with(innermost) {
            let is_silent = matches!(self.line, Line::First | Line::Misplaced(_));
            self.levels =
                page.levels.push(self.levels, Level { blanks, is_silent }, page.may_go_back);
            self.start = NO_BREAK;
            return match self.line {
                Line::First => Due::Fault("the first line cannot be indented", blanks),
                Line::Misplaced(_) => Due::Nothing,
                _ => Due::Token(stages.indent),
            };
        }
        if !innermost.starts_with(own) {
            self.start = NO_BREAK;
            return Due::Fault(
                "this line is indented with tabs where its block has spaces, or the reverse",
                blanks,
            );
        }
        if !matches!(self.line, Line::Misplaced(_)) && !page.is_open(self.levels, own) {
            self.line = Line::Misplaced(Realignment::Outer);
            return Due::Fault(
                "this line is indented less, but no open block has its level",
                blanks,
            );
        }
        if let Line::Misplaced(how @ (Realignment::Inner | Realignment::InnerFromNowOn)) = self.line
            && page.top(below).0.blanks.len() < own.len()
        {
            if how == Realignment::InnerFromNowOn {
                self.levels = page.levels.push(below, Level { blanks, ..top }, page.may_go_back);
            }
            self.start = NO_BREAK;
            return Due::Nothing;
        }
        self.levels = below;
        if page.blanks(page.top(below).0.blanks) == own {
            self.start = NO_BREAK;
        }
        if top.is_silent { Due::Nothing } else { Due::Token(stages.dedent) }
    }
}
