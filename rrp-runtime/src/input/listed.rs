//! The tokens of the user's own lexer, as an input.

use super::{Cursor, Input, Lexeme, Outlook};
use crate::span::Span;
use alloc::vec::Vec;
use rrp_tables::{Symbol, Tables};

/// Tokens that have all been read. A cursor's offset is an index into them.
pub(crate) struct Listed {
    eof: Option<Symbol>,
    pub(super) lexemes: Vec<Lexeme>,
    /// Where the last lexeme ends.
    end: usize,
    /// The input ends after the last token that is not skipped: all that every call can see.
    last_token_end: usize,
}

impl Listed {
    #[inline]
    pub fn new(tables: &Tables) -> Listed {
        Listed { eof: tables.stages.eof(), lexemes: Vec::new(), end: 0, last_token_end: 0 }
    }

    /// A list of no tokens, which ends at this offset.
    #[inline]
    pub fn ending_at(tables: &Tables, end: usize) -> Listed {
        Listed { end, last_token_end: end, ..Listed::new(tables) }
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
        if !lexeme.is_skipped() {
            self.last_token_end = self.end;
        }
        self.lexemes.push(lexeme);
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
            let symbol = cursor.takes_eof(self.eof, outlook).unwrap_or(Symbol::END);
            return Lexeme::new(symbol, Span { start: end, end }, false);
        };
        cursor.offset += 1;
        *lexeme
    }
}

/// A list whose tokens are taken from the user's lexer only as they are needed.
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
