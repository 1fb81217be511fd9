//! Where tokens come from. Every call is written once, over an [`Input`].
//!
//! An input is a list of the user's tokens (`listed.rs`) or a text (`text.rs`). A [`Cursor`] is a place in
//! it, and an [`Outlook`] is what the parser can take at that place. Reading gives one [`Lexeme`] and moves
//! the cursor. In a text, each place is offered to these *stages* in turn:
//!
//! | Stage | Gives | Where |
//! |---|---|---|
//! | the user's scanner | its tokens and skips | `asking.rs`; its states in `states.rs` |
//! | the lexer | skipped text | `source.rs`: by generated code, or else by `automaton.rs` |
//! | modes | at the end, the error of a mode that must be closed | `text.rs` |
//! | layout | the tokens for a line break and for indentation | `breaks.rs` and `layout.rs` |
//! | the lexer | the token that it found at the second stage | |
//! | the end | `EOF` if that can come, and then `END` | `text.rs` |
//!
//! For `a⏎  b` with layout, the reads are: the token `a`; the skipped `⏎  `; `NEWLINE`, since the lexer has
//! found `b` after a line break; `INDENT`; and only then `b`, which the lexer finds for the third time.
//!
//! A stream's text may still grow: see `frontier.rs`. `examine.rs` explains a token that the parser has
//! refused, and `mendable.rs` has what only recovery asks of an input.
//!
//! # Invariants
//!
//! - What is read depends on the cursor and the outlook alone. So a cursor can be copied and gone back to,
//!   unless the input has been told that nobody will: see [`Input::allow_going_back`] and [`Input::settle`].
//! - Each read that gives a token or skipped text changes the cursor, until the token is `END`.
//! - A token that has no text lies at the end of the token before it. It may be read after skipped text
//!   that lies further on. Only an invalid one lies at the cursor.

mod asking;
mod automaton;
mod breaks;
mod broken;
mod columns;
mod cursor;
mod examine;
mod frontier;
mod layout;
mod lexer;
mod listed;
#[cfg(feature = "recovery")]
mod mendable;
mod neighbours;
pub mod scan;
mod scanner;
#[cfg(feature = "recovery")]
mod situation;
mod source;
mod starving;
mod states;
#[cfg(feature = "streams")]
mod suspended;
mod text;

pub(crate) use automaton::nearest;
pub(crate) use broken::{Broken, Flaw, noun};
pub(crate) use columns::Column;
pub(crate) use cursor::Cursor;
pub(crate) use examine::Finding;
pub(crate) use layout::Realignment;
pub(crate) use lexer::Tabled;
pub use lexer::{Lexer, Primed, extend};
pub(crate) use listed::{Listed, Pulled};
#[cfg(feature = "recovery")]
pub(crate) use mendable::Mendable;
pub use scanner::{NoScanner, Place, Scan, Scanner};
#[cfg(feature = "recovery")]
pub(crate) use situation::{Nesting, Situation};
#[cfg(feature = "streams")]
pub(crate) use suspended::Suspended;
pub(crate) use text::TextInput;

use crate::driver::Token;
use crate::span::Span;
use alloc::boxed::Box;
use rrp_tables::{Row, Symbol, Tables};

/// What the parser can take next.
pub(crate) struct Outlook<'a> {
    /// The parser's state.
    pub row: Row,
    /// The number of the set of tokens that a contextual lexer looks for.
    pub context: usize,
    pub asks_scanner: bool,
    /// Tells exactly whether a token can come. If no stage of the grammar asks, it always says no, so that such a
    /// program does not hold the code that answers. With an `Option`, the optimiser would keep that code's vtable.
    pub probe: &'a mut dyn FnMut(Symbol) -> bool,
}

impl<'a> Outlook<'a> {
    #[inline(always)]
    pub fn new(
        tables: &Tables,
        row: Row,
        can_come: &'a mut dyn FnMut(Symbol) -> bool,
    ) -> Outlook<'a> {
        Outlook {
            row,
            context: tables.context(row),
            asks_scanner: tables.asks_scanner(row),
            // The closure has no size, so nothing is allocated.
            probe: if tables.stages.supplies_tokens() {
                can_come
            } else {
                Box::leak(Box::new(|_| false))
            },
        }
    }

    /// Only a stage that supplies tokens may ask: without one, the answer is false.
    #[inline(always)]
    pub fn can_come(&mut self, symbol: Symbol) -> bool {
        (self.probe)(symbol)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Token,
    Skipped,
    /// Nothing was read: the text ends too soon to tell what comes, and more of it may follow.
    Starved,
}

/// What one read gives.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub token: Token,
    pub sort: Sort,
}

impl Lexeme {
    #[inline(always)]
    pub fn new(symbol: Symbol, span: Span, is_skipped: bool) -> Lexeme {
        let sort = if is_skipped { Sort::Skipped } else { Sort::Token };
        Lexeme { token: Token { symbol, span }, sort }
    }

    #[inline(always)]
    pub fn of(token: Token) -> Lexeme {
        Lexeme { token, sort: Sort::Token }
    }

    #[inline(always)]
    pub fn starved(offset: usize) -> Lexeme {
        Lexeme { token: Token::empty(Symbol::INVALID, offset), sort: Sort::Starved }
    }

    #[inline(always)]
    pub fn is_skipped(self) -> bool {
        self.sort == Sort::Skipped
    }
}

pub(crate) trait Input {
    /// The first place, which is past a byte-order mark.
    fn start(&self) -> Cursor;

    /// Reads the token or the skipped text at the cursor, and moves the cursor past it.
    fn lexeme(&mut self, cursor: &mut Cursor, outlook: &mut Outlook<'_>) -> Lexeme;

    /// Reads past skipped text, up to the first lexeme of another sort.
    #[inline]
    fn past_skips(&mut self, cursor: &mut Cursor, outlook: &mut Outlook<'_>) -> Lexeme
    where
        Self: Sized,
    {
        loop {
            let lexeme = self.lexeme(cursor, outlook);
            if !lexeme.is_skipped() {
                return lexeme;
            }
        }
    }

    /// Explains the token right at the cursor, which the parser has refused since only the `_wanted`
    /// ones can come. The token before it ended at `_last_end`.
    fn examine(
        &mut self,
        mut cursor: Cursor,
        outlook: &mut Outlook<'_>,
        _wanted: &[Symbol],
        _last_end: usize,
    ) -> Finding {
        Finding::plain(self.lexeme(&mut cursor, outlook).token)
    }

    /// While going back is not allowed, a read may destroy what earlier cursors refer to. Before it is
    /// forbidden again, the one cursor that goes on must be [settled](Self::settle).
    fn allow_going_back(&mut self, _is_allowed: bool) {}

    /// Frees all states of the scanner but this cursor's. Only cursors that have the same state may be
    /// read from afterwards, and each must first be replaced by [`Cursor::settled`].
    fn settle(&mut self, _cursor: Cursor) {}

    /// Makes cursors at one offset equal if their scanners are, though those have seen different tokens.
    fn identify(&mut self, _cursor: &mut Cursor) {}

    /// After a starved read: a token that comes first whatever text is added. The cursor moves past it.
    fn foresee(&mut self, _cursor: &mut Cursor, _outlook: &mut Outlook<'_>) -> Option<Token> {
        None
    }

    /// After [`foresee`](Self::foresee) has found nothing: whether more text could make this the next token.
    fn may_be(&self, _symbol: Symbol) -> bool {
        true
    }

    /// Whether enough of a growing text is there for [`examine`](Self::examine) to say all that it would.
    fn is_examinable(&mut self, _cursor: Cursor, _context: usize) -> bool {
        true
    }
}
