//! Input that can be read again from any place, as trees, diagnosis and recovery need it.

use crate::diagnose::Expected;
use crate::driver::Token;
use crate::error::Details;
use crate::scanner::{Cursor, Lexeme, Scanner};
use crate::span::Span;
use crate::tables::{ModeChange, Symbol, Tables};
use alloc::vec::Vec;

/// Reading starts at the default cursor, and a cursor's offset grows as it moves.
pub(crate) trait Lexemes {
    /// The token or skipped text at the cursor, which moves past it.
    fn lexeme(&mut self, cursor: &mut Cursor, context: usize) -> Lexeme;

    /// The error of meeting the token at the cursor.
    fn unexpected(
        &mut self,
        tables: &Tables,
        expected: &Expected,
        mut cursor: Cursor,
        context: usize,
    ) -> Details {
        expected.but_found(tables, self.lexeme(&mut cursor, context).token)
    }

    fn change_mode(&mut self, _cursor: &mut Cursor, _change: ModeChange) {}

    /// Whether the cursor is known to be at the start of a line, or past all of one but blanks.
    fn is_between_lines(&self, _cursor: Cursor) -> bool {
        false
    }
}

impl Lexemes for Scanner<'_> {
    #[inline]
    fn lexeme(&mut self, cursor: &mut Cursor, context: usize) -> Lexeme {
        Scanner::lexeme(self, cursor, context)
    }

    fn unexpected(
        &mut self,
        tables: &Tables,
        expected: &Expected,
        cursor: Cursor,
        context: usize,
    ) -> Details {
        let Lexeme { mut token, refusal, .. } = self.lexeme(&mut { cursor }, context);
        let is_unknown = token.symbol == Symbol::INVALID && refusal.is_none();
        let is_unfinished = (is_unknown || self.cut_short_at == cursor.offset)
            && self.is_unfinished(cursor, context, &expected.tokens);
        if is_unknown && !is_unfinished {
            // A contextual lexer did not look for the tokens that cannot come next.
            token = self.lexeme(&mut { cursor }, tables.lexer.contexts).token;
        }
        let mut details = expected.but_found(tables, token);
        details.incomplete |= is_unfinished || self.cut_short_at < cursor.offset;
        // More text could mend a refused token only if that token can come here.
        details.incomplete |= refusal.is_some_and(|refusal| refusal.is_incomplete)
            && self.begins_wanted(cursor, context, &expected.tokens);
        details.refusal = refusal.map(|refusal| refusal.message);
        details.lacks_skip = token.symbol == Symbol::INVALID
            && self.text.as_bytes()[token.span.start].is_ascii_whitespace()
            && !tables.lexer.all_patterns().any(|pattern| pattern.skip);
        details
    }

    #[inline]
    fn change_mode(&mut self, cursor: &mut Cursor, change: ModeChange) {
        cursor.modes = self.modes.after(cursor.modes, change);
    }

    #[inline]
    fn is_between_lines(&self, cursor: Cursor) -> bool {
        let (before, after) = self.text.as_bytes().split_at(cursor.offset);
        let next = after.iter().find(|byte| !matches!(byte, b' ' | b'\t'));
        [before.last(), next].iter().any(|byte| matches!(byte, None | Some(b'\n' | b'\r')))
    }
}

/// The tokens of the user's own lexer. A cursor's offset is an index here.
#[derive(Default)]
pub(crate) struct Listed {
    pub lexemes: Vec<Lexeme>,
    end: usize,
    /// The input ends after the last token that is not skipped: all that every call can see.
    last_token_end: usize,
}

impl Listed {
    /// The lexemes that spell `text`: gaps are skipped, and a span that does not fit is trimmed.
    pub fn spelling(text: &str, lexemes: impl Iterator<Item = Lexeme>) -> Listed {
        let mut listed = Listed::default();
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
        if !lexeme.skip {
            self.last_token_end = self.end;
        }
        self.lexemes.push(lexeme);
    }
}

impl Lexemes for Listed {
    #[inline]
    fn lexeme(&mut self, cursor: &mut Cursor, _context: usize) -> Lexeme {
        let Some(lexeme) = self.lexemes.get(cursor.offset) else {
            return Lexeme {
                token: Token::empty(Symbol::END, self.last_token_end),
                skip: false,
                refusal: None,
            };
        };
        cursor.offset += 1;
        *lexeme
    }
}
