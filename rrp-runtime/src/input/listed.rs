//! The tokens of the user's own lexer, as an input.

use super::{Cursor, Input, Lexeme, Open, Outlook};
use crate::span::Span;
use alloc::vec::Vec;
use rrp_tables::{Symbol, Tables};

/// A cursor's offset is an index here.
#[derive(Default)]
pub(crate) struct Listed {
    eof: Symbol,
    pub lexemes: Vec<Lexeme>,
    end: usize,
    /// The input ends after the last token that is not skipped: all that every call can see.
    pub last_token_end: usize,
}

impl Listed {
    #[inline]
    pub fn new(tables: &Tables) -> Listed {
        Listed { eof: tables.stages.eof, lexemes: Vec::new(), end: 0, last_token_end: 0 }
    }

    /// The lexemes that spell `text`: gaps are skipped, and a span that does not fit is trimmed.
    pub fn spelling(tables: &Tables, text: &str, lexemes: impl Iterator<Item = Lexeme>) -> Listed {
        let mut listed = Listed::new(tables);
        for mut lexeme in lexemes {
            let Span { start, end } = lexeme.token.span;
            let fit = |offset: usize| {
                (offset.max(listed.end)..text.len())
                    .find(|&at| text.is_char_boundary(at))
                    .unwrap_or(text.len())
            };
            lexeme.token.span = Span { start: fit(start), end: fit(end) };
            listed.skip_to(lexeme.token.span.start);
            listed.push(lexeme);
        }
        listed.skip_to(text.len());
        listed
    }

    #[inline]
    fn skip_to(&mut self, end: usize) {
        if self.end < end {
            self.push(Lexeme::new(Symbol::SKIPPED, Span { start: self.end, end }, true));
        }
    }

    #[inline]
    pub fn push(&mut self, lexeme: Lexeme) {
        self.end = lexeme.token.span.end;
        if !lexeme.is_skipped {
            self.last_token_end = self.end;
        }
        self.lexemes.push(lexeme);
    }
}

impl Listed {
    /// Keeps this many tokens, none of which is skipped.
    #[inline]
    pub fn truncate(&mut self, length: usize) {
        self.lexemes.truncate(length);
        self.last_token_end =
            self.lexemes.last().map_or(self.last_token_end, |last| last.token.span.end);
    }
}

impl Input for Listed {
    #[inline]
    fn start(&self) -> Cursor {
        Cursor::default()
    }

    #[inline]
    fn lexeme(&mut self, cursor: &mut Cursor, outlook: &mut Outlook<'_>) -> Lexeme {
        let Some(lexeme) = self.lexemes.get(cursor.offset) else {
            let end = self.last_token_end;
            let symbol = if cursor.takes_eof(self.eof, outlook) { self.eof } else { Symbol::END };
            return Lexeme::new(symbol, Span { start: end, end }, false);
        };
        cursor.offset += 1;
        *lexeme
    }
}

/// The same, of tokens that are taken from the lexer only as they are needed.
pub(crate) struct Pulled<'a> {
    pub listed: Listed,
    pub rest: &'a mut dyn Iterator<Item = Lexeme>,
}

impl Input for Pulled<'_> {
    #[inline]
    fn start(&self) -> Cursor {
        Cursor::default()
    }

    #[inline]
    fn lexeme(&mut self, cursor: &mut Cursor, outlook: &mut Outlook<'_>) -> Lexeme {
        if cursor.offset == self.listed.lexemes.len()
            && let Some(next) = self.rest.next()
        {
            self.listed.push(next);
        }
        self.listed.lexeme(cursor, outlook)
    }
}

impl Open for Pulled<'_> {}
