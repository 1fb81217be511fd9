//! Where tokens come from. Every call is written once, over an [`Input`].
//!
//! # Invariants
//!
//! - What is read depends on the [`Cursor`] and the [`Outlook`] alone. An input only remembers what
//!   spares it work, so a cursor can be copied and gone back to.
//! - Reading moves the cursor on, or else changes its state, so it always comes to the end.

mod automaton;
mod lexer;
mod listed;
mod memo;
pub mod scan;
mod stacks;
mod text;

pub(crate) use lexer::Tabled;
pub use lexer::{Lexer, extend};
pub(crate) use listed::Listed;
pub(crate) use text::TextInput;

use crate::driver::Token;
use crate::span::Span;
use crate::tables::{ModeChange, Symbol};
use stacks::StackId;

/// All that decides which tokens come next, the parser's state aside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cursor {
    /// Into the text, or into a list of tokens.
    pub offset: usize,
    /// The top of `modes`, at hand.
    mode: u32,
    pub modes: StackId,
}

/// What the parser can take next.
pub(crate) struct Outlook {
    /// Which tokens a contextual lexer looks for.
    pub context: usize,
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
pub(crate) struct Finding {
    pub token: Token,
    /// Why it is no token.
    pub flaw: Option<&'static str>,
    /// More text at the end could mend it.
    pub is_incomplete: bool,
    /// It is white space, in a grammar that has no skip.
    pub lacks_skip: bool,
}

impl Finding {
    #[inline]
    pub fn plain(token: Token) -> Finding {
        Finding { token, flaw: None, is_incomplete: false, lacks_skip: false }
    }
}

pub(crate) trait Input {
    /// Past the byte-order mark, if there is one.
    fn start(&self) -> Cursor;

    /// The token or skipped text at the cursor, which moves past it.
    fn lexeme(&mut self, cursor: &mut Cursor, outlook: &mut Outlook) -> Lexeme;

    /// The same, past skipped text.
    #[inline]
    fn token(&mut self, cursor: &mut Cursor, outlook: &mut Outlook) -> Token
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

    /// Looks into the token right at the cursor, where only the `wanted` ones can come.
    fn examine(
        &mut self,
        mut cursor: Cursor,
        outlook: &mut Outlook,
        _wanted: &[Symbol],
    ) -> Finding {
        Finding::plain(self.lexeme(&mut cursor, outlook).token)
    }

    /// Goes on as if a token had been read that is not there.
    fn supply(&mut self, _cursor: &mut Cursor, _change: ModeChange) {}

    /// How often Rust code has refused a token, which may have cost it the rest of the text.
    fn refusals(&self) -> usize {
        0
    }

    /// Whether the cursor is known to be at the start of a line, or past all of one but blanks.
    fn is_between_lines(&self, _cursor: Cursor) -> bool {
        false
    }
}
