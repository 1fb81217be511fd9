//! Turns line breaks and indentation into tokens.
//!
//! While text is skipped, layout notes the last line break in it (`breaks.rs`). When the lexer has found
//! the next token, layout first supplies what is *due*, one token for each read: the newline, and then an
//! indent or the dedents. All that it has still to do is in the cursor's [`LineState`], so a repair can
//! come between any two of those tokens.
//!
//! # Invariants
//!
//! - The indentation of each open level begins with that of the level below it, and is longer.
//! - No line break is noted inside brackets.

use crate::checks::count_steps;
use crate::driver::Token;
use crate::links::{Link, Links};
use crate::span::Span;
use rrp_tables::{Stages, Symbol};

/// Where a line belongs whose indentation lies between those of two open blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Realignment {
    Outer,
    Inner,
    /// The inner block has this indentation from here on.
    InnerFromNowOn,
}

/// The line break since the last token, until layout has dealt with it.
#[derive(Clone, Copy)]
enum Break {
    None,
    /// It lies within a comment that began on the line of the last token. So the level stays as it is.
    WithinComment,
    /// The next token has the indentation of the line that starts at this offset.
    Before(usize),
}

/// A [`Break`] in one word, since it is in a register all through a parse. The default is that of a text's
/// first line, which counts as coming after a break.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct PackedBreak(usize);

impl PackedBreak {
    const NONE: PackedBreak = PackedBreak(usize::MAX);
    const WITHIN_COMMENT: PackedBreak = PackedBreak(usize::MAX - 1);

    #[inline(always)]
    fn get(self) -> Break {
        match self {
            PackedBreak::NONE => Break::None,
            PackedBreak::WITHIN_COMMENT => Break::WithinComment,
            PackedBreak(start) => Break::Before(start),
        }
    }
}

/// What the logical line has so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Contents {
    /// It is the first line, and has no token.
    #[default]
    First,
    Empty,
    /// It is empty, and its indentation has been reported as wrong.
    Misplaced(Realignment),
    /// It has a token after which a line break ends it.
    MayEnd,
    /// It has a token after which a line break does not count.
    GoesOn,
}

/// Layout's part of a cursor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct LineState {
    line_break: PackedBreak,
    /// The open levels of indentation.
    levels: Link,
    /// How many brackets are open.
    brackets: u32,
    contents: Contents,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Level {
    /// Its indentation, where that was first seen.
    blanks: Span,
    /// Recovery or an error has opened it with no `INDENT`, so no `DEDENT` closes it.
    is_silent: bool,
}

/// What layout has for the parser before the next token.
#[derive(Clone, Copy)]
pub(super) enum Due {
    Nothing,
    Token(Symbol),
    Fault(&'static str, Span),
}

/// The text whose indentation layout reads, and the levels that it compares that with.
pub(super) struct Margins<'a> {
    pub stages: &'a Stages,
    /// It ends where the next token starts.
    pub text: &'a [u8],
    pub levels: &'a mut Links<Level>,
    pub may_go_back: bool,
}

impl Margins<'_> {
    /// The blanks that begin a line, after any form feed among them.
    #[inline]
    fn indentation(&self, start: usize) -> Span {
        let mut blanks = Span { start, end: start };
        while let Some(&byte @ (b' ' | b'\t' | b'\x0c')) = self.text.get(blanks.end) {
            blanks.end += 1;
            blanks.start = if byte == b'\x0c' { blanks.end } else { blanks.start };
        }
        count_steps(blanks.end - start);
        blanks
    }

    /// The innermost level, and those below it. Below all levels lies the one with no indentation.
    #[inline]
    fn innermost(&self, levels: Link) -> (Level, Link) {
        self.levels.split(levels).unwrap_or_default()
    }

    #[inline]
    fn is_innermost(&self, levels: Link, blanks: &[u8]) -> bool {
        self.text[self.innermost(levels).0.blanks.range()] == *blanks
    }

    /// Whether one of the levels has exactly this indentation.
    #[inline]
    fn is_open(&self, levels: Link, blanks: &[u8]) -> bool {
        let no_deeper =
            self.levels.backwards(levels).find(|(level, _)| level.blanks.len() <= blanks.len());
        self.is_innermost(no_deeper.map_or(Link::EMPTY, |(_, link)| link), blanks)
    }

    #[inline]
    fn open(&mut self, below: Link, level: Level) -> Link {
        debug_assert!(self.innermost(below).0.blanks.len() < level.blanks.len());
        self.levels.push_onto_stack(below, level, self.may_go_back)
    }
}

impl LineState {
    /// At the start of a text, which is at this offset.
    #[inline(always)]
    pub fn first(start: usize) -> LineState {
        LineState { line_break: PackedBreak(start), ..LineState::default() }
    }

    /// Its part of [`Cursor::essence`](super::Cursor::essence).
    #[inline]
    pub fn essence(self) -> usize {
        let contents = match self.contents {
            Contents::First => 0,
            Contents::Empty => 1,
            Contents::MayEnd => 2,
            Contents::GoesOn => 3,
            Contents::Misplaced(how) => 4 + how as usize,
        };
        self.levels.position().rotate_left(16)
            ^ (self.brackets as usize) << 4
            ^ contents << 1
            ^ usize::from(self.has_break())
    }

    /// How many brackets are open, and whether the logical line has begun outside them.
    #[inline(always)]
    pub fn standing(self) -> (u32, bool) {
        (self.brackets, self.sees_breaks() && self.contents != Contents::Empty)
    }

    /// The innermost level, and where its indentation was first seen.
    #[inline(always)]
    pub fn innermost(self, levels: &Links<Level>) -> (Link, usize) {
        (self.levels, levels.split(self.levels).map_or(0, |(level, _)| level.blanks.start))
    }

    /// Gives a store of its own levels alone, and refers to that from now on.
    #[inline]
    pub fn copy_levels(&mut self, levels: &Links<Level>) -> Links<Level> {
        let copy;
        (copy, self.levels) = levels.copy_of(self.levels);
        copy
    }

    #[inline]
    pub fn realigned(self, how: Realignment) -> Option<LineState> {
        matches!(self.contents, Contents::Misplaced(_))
            .then_some(LineState { contents: Contents::Misplaced(how), ..self })
    }

    /// Whether there is a line break that layout has not dealt with yet.
    #[inline(always)]
    pub fn has_break(self) -> bool {
        self.line_break != PackedBreak::NONE
    }

    #[inline(always)]
    pub fn sees_breaks(self) -> bool {
        self.brackets == 0
    }

    /// Notes a line break, after which a line starts at this offset.
    #[inline(always)]
    pub fn break_before(&mut self, start: usize) {
        debug_assert!(self.sees_breaks());
        self.line_break = PackedBreak(start);
    }

    /// Notes a line break that sets no indentation.
    #[inline]
    pub fn break_within_comment(&mut self) {
        if self.sees_breaks() && !self.has_break() {
            self.line_break = PackedBreak::WITHIN_COMMENT;
        }
    }

    #[inline]
    pub fn is_newline_due(self) -> bool {
        self.has_break() && self.contents == Contents::MayEnd
    }

    #[inline]
    pub fn shifted(self, shift: impl Fn(usize) -> usize) -> LineState {
        match self.line_break.get() {
            Break::Before(start) => LineState { line_break: PackedBreak(shift(start)), ..self },
            Break::None | Break::WithinComment => self,
        }
    }

    /// Frees all levels but its own, whose indentation then lies where `keep` has put it.
    #[inline]
    pub fn tidy(&mut self, levels: &mut Links<Level>, keep: &mut dyn FnMut(Span) -> Span) {
        self.levels = levels.keep_one(self.levels);
        levels.entries_mut().for_each(|level| level.blanks = keep(level.blanks));
    }

    /// Notes a token that has text.
    #[inline(always)]
    pub fn pass_token(&mut self, stages: &Stages, symbol: Symbol) {
        self.line_break = PackedBreak::NONE;
        self.note_role(stages, symbol);
    }

    /// Notes what a token does to brackets and to the end of the line. That is all that one does which
    /// recovery supplies: it has no text, so a line break that was noted comes after it.
    #[inline(always)]
    pub fn note_role(&mut self, stages: &Stages, symbol: Symbol) {
        let role = stages.roles.get(symbol.index());
        self.contents =
            if role & Stages::MAY_END_LINE != 0 { Contents::MayEnd } else { Contents::GoesOn };
        if role & Stages::OPENS != 0 {
            (self.brackets, self.line_break) = (self.brackets.saturating_add(1), PackedBreak::NONE);
        } else if role & Stages::CLOSES != 0 {
            self.brackets = self.brackets.saturating_sub(1);
        }
    }

    /// Notes one of layout's tokens that the scanner or recovery has given in its place.
    #[inline]
    pub fn end_line(&mut self) {
        self.contents = Contents::Empty;
    }

    /// Notes a `DEDENT` that recovery has supplied: it closes the innermost level that has an `INDENT`.
    #[inline]
    pub fn close_level(&mut self, levels: &Links<Level>) {
        while let Some((level, below)) = levels.split(self.levels) {
            self.levels = below;
            if !level.is_silent {
                break;
            }
        }
    }

    /// The state that goes on as if the token, which led from this one to `after`, had not been there.
    #[inline]
    pub fn leave_out(self, after: LineState, token: Token, margins: &mut Margins<'_>) -> LineState {
        let unbroken = LineState { line_break: PackedBreak::NONE, ..self };
        match margins.levels.split(after.levels) {
            _ if !token.span.is_empty() => unbroken,
            Some((level, below)) if Some(token.symbol) == margins.stages.indent() => LineState {
                levels: margins.open(below, Level { is_silent: true, ..level }),
                ..after
            },
            _ if Some(token.symbol) == margins.stages.newline() && self.has_break() => unbroken,
            _ => after,
        }
    }

    /// A quick test, to be made before each call of [`due`](Self::due).
    #[inline(always)]
    pub fn may_be_due(self, is_at_end: bool) -> bool {
        self.has_break() || is_at_end && self.sees_breaks()
    }

    /// The next thing that is due, and the state after it. If that is nothing and the state has changed,
    /// a silent level was closed, and more may be due.
    #[inline(never)]
    pub fn due(mut self, margins: &mut Margins<'_>, is_at_end: bool) -> (LineState, Due) {
        let blanks = match self.line_break.get() {
            Break::Before(start) if !is_at_end => margins.indentation(start),
            Break::WithinComment if !is_at_end => margins.innermost(self.levels).0.blanks,
            _ => Span::default(),
        };
        let keeps_level = margins.stages.indent().is_none()
            || margins.is_innermost(self.levels, &margins.text[blanks.range()])
            || self.contents == Contents::GoesOn && !is_at_end;
        if keeps_level {
            self.line_break = PackedBreak::NONE;
        }
        if self.contents == Contents::MayEnd {
            self.contents = Contents::Empty;
            if let Some(newline) = margins.stages.newline() {
                return (self, Due::Token(newline));
            }
        }
        let due = if keeps_level { Due::Nothing } else { self.change_level(margins, blanks) };
        (self, due)
    }

    /// Opens or closes one level, for a line whose `blanks` are not those of the innermost.
    #[inline]
    fn change_level(&mut self, margins: &mut Margins<'_>, blanks: Span) -> Due {
        let (text, stages) = (margins.text, margins.stages);
        let (innermost, below) = margins.innermost(self.levels);
        let (line_margin, block_margin) = (&text[blanks.range()], &text[innermost.blanks.range()]);
        if line_margin.starts_with(block_margin) {
            let is_silent = matches!(self.contents, Contents::First | Contents::Misplaced(_));
            self.levels = margins.open(self.levels, Level { blanks, is_silent });
            self.line_break = PackedBreak::NONE;
            return match self.contents {
                Contents::First => Due::Fault("the first line cannot be indented", blanks),
                _ => stages.indent().filter(|_| !is_silent).map_or(Due::Nothing, Due::Token),
            };
        }
        if !block_margin.starts_with(line_margin) {
            self.line_break = PackedBreak::NONE;
            return Due::Fault(
                "this line is indented with tabs where its block has spaces, or the reverse",
                blanks,
            );
        }
        if !matches!(self.contents, Contents::Misplaced(_))
            && !margins.is_open(self.levels, line_margin)
        {
            self.contents = Contents::Misplaced(Realignment::Outer);
            return Due::Fault(
                "this line is indented less, but no open block has its level",
                blanks,
            );
        }
        if let Contents::Misplaced(how @ (Realignment::Inner | Realignment::InnerFromNowOn)) =
            self.contents
            && margins.innermost(below).0.blanks.len() < line_margin.len()
        {
            if how == Realignment::InnerFromNowOn {
                self.levels = margins.open(below, Level { blanks, ..innermost });
            }
            self.line_break = PackedBreak::NONE;
            return Due::Nothing;
        }
        self.levels = below;
        if margins.is_innermost(below, line_margin) {
            self.line_break = PackedBreak::NONE;
        }
        stages.dedent().filter(|_| !innermost.is_silent).map_or(Due::Nothing, Due::Token)
    }
}
