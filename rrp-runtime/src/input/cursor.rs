//! A place in an input.

use super::Outlook;
use super::layout::{LineState, Realignment};
use crate::links::Link;
use rrp_tables::Symbol;

/// How many empty tokens the scanner has given at one place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct EmptyTokens(pub u16);

impl EmptyTokens {
    /// More than this are taken for a loop. It is the default limit on depth, so that a scanner can close
    /// all that is open.
    pub const MOST: EmptyTokens = EmptyTokens(10_000);
    /// The scanner has given an error that has no text. It is not asked again here, so that reading goes on.
    pub const SILENCED: EmptyTokens = EmptyTokens(u16::MAX);
}

/// All that decides which tokens come next, the parser's state aside. Its links are into the input's store.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cursor {
    /// Into the text, or into a list of tokens.
    pub offset: usize,
    /// The lexer's mode: the top of `modes`, kept at hand.
    pub mode: u32,
    pub modes: Link,
    /// Where the last token that has text ended. It is kept only if some stage supplies tokens.
    pub(super) last_end: usize,
    pub(super) line: LineState,
    /// The scanner's state, as the list of changes that lead to it.
    pub(super) scanner: Link,
    pub(super) empty_tokens: EmptyTokens,
    pub(super) has_taken_eof: bool,
}

impl Cursor {
    /// At this offset of a text, with all stages as they begin.
    #[inline(always)]
    pub fn first(offset: usize) -> Cursor {
        Cursor { offset, last_end: offset, line: LineState::first(offset), ..Cursor::default() }
    }

    /// Numbers to hash, which are equal for cursors from which the same tokens will be read.
    #[inline]
    pub fn essence(self) -> [usize; 4] {
        let stacks = self.modes.position().rotate_left(16) ^ self.scanner.position();
        let empties = usize::from(self.empty_tokens.0) << 1 | usize::from(self.has_taken_eof);
        [self.offset, stacks, empties, self.line.essence()]
    }

    /// Whether their scanners have seen the same, or have been [identified](super::Input::identify).
    #[inline]
    pub fn shares_scanner_with(self, other: Cursor) -> bool {
        self.scanner == other.scanner
    }

    /// The same place, once the input has [settled](super::Input::settle) on its scanner's state.
    #[inline(always)]
    pub fn settled(self) -> Cursor {
        Cursor { scanner: Link::EMPTY, ..self }
    }

    /// None unless the cursor is right after the error of a line whose indentation is that of no open block.
    #[inline]
    pub fn realigned(self, how: Realignment) -> Option<Cursor> {
        Some(Cursor { line: self.line.realigned(how)?, ..self })
    }

    /// The same place, after recovery has left out the text up to `end`. A token that has no text is to
    /// lie after that text, and not within it.
    #[inline]
    pub fn after_gap(self, end: usize) -> Cursor {
        Cursor { last_end: self.last_end.max(end), ..self }
    }

    /// From right before the first token of a line, the cursor before that of a later line with the same
    /// [`Situation`](super::Situation), and the same `margin` in bytes.
    #[inline]
    pub fn moved(self, offset: usize, last_end: usize, margin: usize) -> Cursor {
        Cursor {
            offset,
            last_end,
            line: self.line.shifted(|_| offset.saturating_sub(margin)),
            ..self
        }
    }

    /// The same place, after a stream has put `added` bytes in the place of its first `dropped` ones.
    #[inline]
    pub fn shifted(self, dropped: usize, added: usize) -> Cursor {
        let shift = |offset: usize| offset.saturating_sub(dropped) + added;
        Cursor {
            offset: shift(self.offset),
            last_end: shift(self.last_end),
            line: self.line.shifted(shift),
            ..self
        }
    }

    /// At the end of the input: whether the grammar's `EOF` comes now. It does if it can, and only once.
    #[inline(always)]
    pub(super) fn takes_eof(
        &mut self,
        eof: Option<Symbol>,
        outlook: &mut Outlook<'_>,
    ) -> Option<Symbol> {
        let taken = eof.filter(|&eof| !self.has_taken_eof && outlook.can_come(eof));
        self.has_taken_eof |= taken.is_some();
        taken
    }

    /// At the end of the input: whether the parser can take that, or the `EOF` that stands for it.
    #[inline(always)]
    pub(super) fn can_end(mut self, eof: Option<Symbol>, outlook: &mut Outlook<'_>) -> bool {
        self.takes_eof(eof, outlook).is_some() || outlook.can_come(Symbol::END)
    }
}
