//! Where tokens come from. Every call is written once, over an [`Input`].
//!
//! # Invariants
//!
//! - What is read depends on the [`Cursor`] and the [`Outlook`] alone. An input only remembers what
//!   spares it work, so a cursor can be copied and gone back to.
//! - Reading moves the cursor on, or else changes its state, so it always comes to the end.
//! - A token that has no text lies at the end of the token before it. It may be read after skipped
//!   text that lies further on.
//!
//! On text, each place is offered to these in turn: the user's scanner; the lexer's skips; layout;
//! the lexer's tokens; and at the end, `EOF`.

mod asking;
mod automaton;
mod broken;
mod carried;
mod examine;
mod frontier;
mod layout;
mod lexer;
mod listed;
mod memo;
pub mod scan;
mod scanner;
mod source;
mod stacks;
mod starving;
mod text;

pub(crate) use broken::{Broken, Flaw, noun};
pub(crate) use carried::Carried;
pub(crate) use frontier::STARVED;
pub(crate) use lexer::Tabled;
pub use lexer::{Lexer, extend};
pub(crate) use listed::{Listed, Pulled};
pub use scanner::{NoScanner, Place, Scan, Scanner};
pub(crate) use starving::Open;
pub(crate) use text::TextInput;

use crate::driver::Token;
use crate::span::Span;
use alloc::vec::Vec;
use layout::Lines;
pub(crate) use layout::Realignment;
use rrp_tables::{Row, Symbol, Tables};
use stacks::StackId;

/// All that decides which tokens come next, the parser's state aside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cursor {
    /// Into the text, or into a list of tokens.
    pub offset: usize,
    /// The top of `modes`, at hand.
    pub mode: u32,
    pub modes: StackId,
    /// Where the last token ended. It is kept only for the stages that need it.
    last_end: usize,
    lines: Lines,
    /// Which of the scanner's states it has.
    scanner: u32,
    /// How many empty tokens the scanner has given at this place.
    empty_tokens: u16,
    has_taken_eof: bool,
}

/// What the parser can take next.
pub(crate) struct Outlook<'a> {
    /// Which tokens a contextual lexer looks for.
    pub context: usize,
    pub asks_scanner: bool,
    /// None where no stage asks, so that such a program does not hold the code that answers.
    pub probe: Option<&'a mut dyn FnMut(Symbol) -> bool>,
}

impl<'a> Outlook<'a> {
    #[inline(always)]
    pub fn new(
        tables: &Tables,
        row: Row,
        can_come: &'a mut dyn FnMut(Symbol) -> bool,
    ) -> Outlook<'a> {
        let is_asked = tables.stages.has_scanner() || tables.stages.eof != Symbol::END;
        Outlook {
            context: tables.context(row),
            asks_scanner: tables.asks_scanner(row),
            probe: is_asked.then_some(can_come),
        }
    }

    /// One that is asked nothing.
    #[inline(always)]
    pub fn blind(tables: &Tables, row: Row) -> Outlook<'a> {
        Outlook {
            context: tables.context(row),
            asks_scanner: tables.asks_scanner(row),
            probe: None,
        }
    }

    #[inline(always)]
    pub fn can_come(&mut self, symbol: Symbol) -> bool {
        self.probe.as_mut().is_some_and(|probe| probe(symbol))
    }
}

impl Cursor {
    /// Before the token of a list that has this index.
    #[inline]
    pub fn at(offset: usize) -> Cursor {
        Cursor { offset, ..Cursor::default() }
    }

    /// Equal for cursors from which the same tokens will be read.
    #[inline]
    pub fn essence(self) -> [usize; 4] {
        let stacks = (self.modes.0 as usize).rotate_left(16) ^ self.scanner as usize;
        let empties = usize::from(self.empty_tokens) << 1 | usize::from(self.has_taken_eof);
        [self.offset, stacks, empties, self.lines.essence()]
    }

    /// Right after the error of a line whose indentation is that of no open block.
    #[inline]
    pub fn realigned(self, how: Realignment) -> Option<Cursor> {
        Some(Cursor { lines: self.lines.realigned(how)?, ..self })
    }

    /// A token that has no text is to lie after text that was left out, and not within it.
    #[inline]
    pub(crate) fn after_gap(self, end: usize) -> Cursor {
        Cursor { last_end: self.last_end.max(end), ..self }
    }

    /// Whether the grammar's `EOF` is to come before the end. It does if it can, and once.
    #[inline(always)]
    fn takes_eof(&mut self, eof: Symbol, outlook: &mut Outlook<'_>) -> bool {
        let takes = eof != Symbol::END && !self.has_taken_eof && outlook.can_come(eof);
        self.has_taken_eof |= takes;
        takes
    }
}

/// A token, or skipped text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub token: Token,
    pub is_skipped: bool,
}

impl Lexeme {
    #[inline(always)]
    pub fn new(symbol: Symbol, span: Span, is_skipped: bool) -> Lexeme {
        Lexeme { token: Token { symbol, span }, is_skipped }
    }
}

/// What an input knows of a token that the parser has refused.
#[derive(Clone, Copy)]
pub(crate) struct Finding {
    pub token: Token,
    /// What to point at.
    pub place: Span,
    pub broken: Option<Broken>,
    /// What to call it, if it has no text and its name would say little.
    pub words: Option<&'static str>,
    pub flaw: Option<Flaw>,
    /// More text at the end could mend it.
    pub is_incomplete: bool,
    /// It is white space, in a grammar that has no skip.
    pub lacks_skip: bool,
}

impl Finding {
    #[inline]
    pub fn plain(token: Token) -> Finding {
        Finding {
            token,
            place: token.span,
            broken: None,
            words: None,
            flaw: None,
            is_incomplete: false,
            lacks_skip: false,
        }
    }
}

pub(crate) trait Input {
    /// Past the byte-order mark, if there is one.
    fn start(&self) -> Cursor;

    /// The token or skipped text at the cursor, which moves past it.
    fn lexeme(&mut self, cursor: &mut Cursor, outlook: &mut Outlook<'_>) -> Lexeme;

    /// The same, past skipped text.
    #[inline]
    fn token(&mut self, cursor: &mut Cursor, outlook: &mut Outlook<'_>) -> Token
    where
        Self: Sized,
    {
        loop {
            let lexeme = self.lexeme(cursor, outlook);
            if !lexeme.is_skipped {
                return lexeme.token;
            }
        }
    }

    /// Looks into the token right at the cursor, where only the `wanted` ones can come. The token before
    /// it ended at `_last_end`.
    fn examine(
        &mut self,
        mut cursor: Cursor,
        outlook: &mut Outlook<'_>,
        _wanted: &[Symbol],
        _last_end: usize,
    ) -> Finding {
        Finding::plain(self.lexeme(&mut cursor, outlook).token)
    }

    /// For a call that otherwise reads each place once. Cursors from in between are void afterwards.
    fn allow_going_back(&mut self, _is_allowed: bool) {}

    /// Goes on as if a token had been read that is not there.
    fn supply(&mut self, _cursor: &mut Cursor, _symbol: Symbol) {}

    /// The cursor that goes on as if the token between these two were not there.
    fn leave_out(&mut self, _before: Cursor, _token: Token, after: Cursor) -> Cursor {
        after
    }

    /// How often Rust code has refused a token, which may have cost it the rest of the text.
    fn refusals(&self) -> usize {
        0
    }

    /// The cursor after the text from `before` on is taken as this lexeme, whatever it spells. `INVALID`
    /// leaves the text out. Only what [`free_text`](Self::free_text) or a [`Broken`] allows is asked.
    fn read_as(&mut self, before: Cursor, _lexeme: Lexeme) -> Cursor {
        before
    }

    /// Where the token at the cursor begins to take any text, as a string does after its quote.
    fn free_text(&mut self, _before: Cursor, _context: usize, _token: Token) -> Option<usize> {
        None
    }

    /// Whether a letter that is typed at `offset` would be part of the skipped text from the cursor to `end`.
    fn takes_letter(
        &mut self,
        _cursor: Cursor,
        _context: usize,
        offset: usize,
        end: usize,
    ) -> bool {
        offset < end
    }

    /// What layout would supply if a token stood at the offset, with only skipped text up to there.
    fn due_at(&mut self, _cursor: Cursor, _offset: usize) -> Vec<Symbol> {
        Vec::new()
    }

    /// What trials have read is not to explain the next error.
    fn forget_trials(&mut self) {}
}
