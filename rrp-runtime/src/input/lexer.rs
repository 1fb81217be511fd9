//! What the macro writes for a built-in lexer.

use super::frontier::Frontier;
use super::{Scanner, scan};
use crate::driver::Token;
use crate::refusal::Refusal;
use crate::text::Text;
use core::cell::RefCell;
use rrp_tables::{LexerState, Tables};

pub trait Lexer: Copy {
    type Text: Text + ?Sized;
    type Scanner: Scanner<Self::Text>;
    /// False if the grammar has no scanner, or no layout. The tables say so too, but only these constants
    /// spare a debug build the code of those stages.
    const MAY_SCAN: bool = true;
    const MAY_LAY_OUT: bool = true;
    /// Whether it has a [`frontier`](Self::frontier).
    const GROWS: bool = false;

    fn tables(self) -> &'static Tables;

    /// The lexer as code: the next lexeme at or after `at`, with the flags of [`scan`] in its symbol.
    /// It passes over plain skips unless `GIVES_SKIPS` is set.
    fn lex<const GIVES_SKIPS: bool>(self, text: &[u8], at: usize, start: LexerState) -> Token;

    /// Calls the `with` function of this pattern on the matched text and the text after it.
    fn extend(
        self,
        pattern: u32,
        matched: &Self::Text,
        rest: &Self::Text,
    ) -> Result<usize, Refusal>;

    /// What the scanner begins as. None for its default.
    #[inline(always)]
    fn first_scanner(self) -> Option<Self::Scanner> {
        None
    }

    /// The end of a text that may grow. Only a stream's lexer has one.
    #[inline(always)]
    fn frontier(&self) -> Option<&RefCell<Frontier>> {
        None
    }
}

/// Calls a `with` function, of either error type.
#[inline]
pub fn extend<T: ?Sized, E: Into<Refusal>>(
    function: fn(&T, &T) -> Result<usize, E>,
    matched: &T,
    rest: &T,
) -> Result<usize, Refusal> {
    function(matched, rest).map_err(E::into)
}

/// The same lexer on its tables alone, where a second copy of its code is not worth its size.
#[derive(Clone, Copy)]
pub(crate) struct Tabled<L>(pub L);

impl<L: Lexer> Lexer for Tabled<L> {
    type Text = L::Text;
    type Scanner = L::Scanner;
    const MAY_SCAN: bool = L::MAY_SCAN;
    const MAY_LAY_OUT: bool = L::MAY_LAY_OUT;

    #[inline(always)]
    fn tables(self) -> &'static Tables {
        self.0.tables()
    }

    #[inline(always)]
    fn lex<const GIVES_SKIPS: bool>(self, _text: &[u8], at: usize, _start: LexerState) -> Token {
        scan::token(scan::DEFERRED, at, at)
    }

    #[inline(always)]
    fn extend(
        self,
        pattern: u32,
        matched: &Self::Text,
        rest: &Self::Text,
    ) -> Result<usize, Refusal> {
        self.0.extend(pattern, matched, rest)
    }

    #[inline(always)]
    fn first_scanner(self) -> Option<L::Scanner> {
        self.0.first_scanner()
    }
}

/// The same lexer, with a scanner that begins as this value.
pub struct Primed<'a, L: Lexer>(pub L, pub &'a L::Scanner);

impl<L: Lexer> Clone for Primed<'_, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L: Lexer> Copy for Primed<'_, L> {}

impl<L: Lexer> Lexer for Primed<'_, L> {
    type Text = L::Text;
    type Scanner = L::Scanner;
    const MAY_LAY_OUT: bool = L::MAY_LAY_OUT;

    #[inline(always)]
    fn tables(self) -> &'static Tables {
        self.0.tables()
    }

    #[inline(always)]
    fn lex<const GIVES_SKIPS: bool>(self, text: &[u8], at: usize, start: LexerState) -> Token {
        self.0.lex::<GIVES_SKIPS>(text, at, start)
    }

    #[inline(always)]
    fn extend(self, pattern: u32, matched: &L::Text, rest: &L::Text) -> Result<usize, Refusal> {
        self.0.extend(pattern, matched, rest)
    }

    #[inline]
    fn first_scanner(self) -> Option<L::Scanner> {
        Some(self.1.clone())
    }
}
