//! The place of a completion, as the first pass comes to it.
//!
//! What is typed there is unfinished as a rule, so its error must change nothing before it. Only a
//! slip that the indentation shows may, and then the pass comes to the place again.

use super::parse::Parse;
use super::piece::Piece;
use crate::driver::Token;
use crate::input::Outlook;
use crate::span::Span;
use crate::tree::Role;
use alloc::vec::Vec;
use rrp_tables::{Stages, Symbol};

pub(crate) struct Caret {
    pub word: Span,
    /// The tokens before the word, as mended, and where the last ends.
    pub before: Vec<Symbol>,
    pub last_end: usize,
    /// What layout would supply before a token there.
    pub due: Vec<Symbol>,
    pub is_in_comment: bool,
    /// How many pieces came before it.
    pub(super) pieces: usize,
}

impl Parse<'_> {
    /// The word at the offset, if the parse stands right before that.
    fn word_at(&mut self, offset: usize) -> Option<Span> {
        let (ahead, page) = (self.trials.junk(self.point.cursor, &self.point), &self.trials.page);
        let (Token { symbol, span }, here) = (ahead.token, Span { start: offset, end: offset });
        if span.is_empty() {
            let is_end = [Symbol::END, self.trials.tables.stages.eof].contains(&symbol);
            return (is_end
                || ahead.before.offset >= offset
                || !self.trials.tables.lexer.is_built_in)
                .then_some(here);
        }
        // A word that is not finished may be no token yet.
        let word = page.word(span.start).filter(|_| symbol == Symbol::INVALID);
        let end = span.end.max(span.start + word.map_or(0, str::len));
        let is_typed = offset < end
            || offset == end && (symbol == Symbol::INVALID || page.ends_in_letter(end));
        if offset <= span.start { Some(here) } else { is_typed.then_some(Span { end, ..span }) }
    }

    pub fn caret(&mut self, offset: usize) -> Option<Caret> {
        let word = self.word_at(offset)?;
        let (trials, mut cursor) = (&mut self.trials, self.point.cursor);
        let outlook = &mut Outlook {
            context: trials.tables.context(self.point.machine.row),
            asks_scanner: false,
            probe: None,
        };
        let is_in_comment = loop {
            let mut after = cursor;
            let lexeme = trials.input.lexeme(&mut after, outlook);
            let Span { start, end } = lexeme.token.span;
            if !lexeme.is_skipped || start >= word.start {
                break false;
            }
            let is_blank =
                trials.page.text.get(start..end).is_none_or(|own| own.trim_ascii().is_empty());
            if word.start <= end
                && !is_blank
                && trials.input.takes_letter(cursor, outlook.context, word.start, end)
            {
                break true;
            } else if word.start < end {
                break false;
            }
            cursor = after;
        };
        let due = trials.input.due_at(cursor, word.start);
        // A scanner gives an empty token for what follows, and that is yet to be typed.
        let Stages { newline, indent, dedent, .. } = trials.tables.stages;
        let is_settled = |Piece { token, role, offset, .. }: &&Piece| {
            !token.span.is_empty()
                || *role != Role::Token
                || *offset < word.start
                || [newline, indent, dedent].contains(&token.symbol)
        };
        let before = self.pieces.iter().filter(|piece| piece.is_parsed()).filter(is_settled);
        let before = before.map(|piece| piece.token.symbol).collect();
        self.history.recent.clear();
        Some(Caret {
            word,
            before,
            last_end: self.end(),
            due,
            is_in_comment,
            pieces: self.pieces.len(),
        })
    }
}
