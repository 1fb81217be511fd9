//! Finds out what there is to say of a token that the parser has refused.

use super::automaton::{is_wanted, leads_to_wanted};
use super::source::Spot;
use super::{Cursor, Finding, Input, Lexer, Outlook, TextInput};
use crate::driver::Token;
use rrp_tables::Symbol;

impl<L: Lexer> TextInput<'_, L> {
    pub(super) fn finding(
        &mut self,
        cursor: Cursor,
        outlook: &mut Outlook<'_>,
        wanted: &[Symbol],
    ) -> Finding {
        let (source, lexer) = (self.source, &self.source.lexer.tables().lexer);
        self.store.get().objection = None;
        let token = self.lexeme(&mut { cursor }, outlook).token;
        let (at, text, store) = (cursor.offset, source.text.as_bytes(), self.store.get());
        let spot = Spot { offset: at, mode: cursor.mode, context: outlook.context };
        let run = source.longest(&mut store.automaton, spot);
        let was_cut_short = store.automaton.cut_short_at.is_some_and(|cut| cut < at);
        if let Some(objection) = store.objection.filter(|_| token.symbol == Symbol::INVALID) {
            // More text could mend a refused token only if that token can come here.
            let could_come = !objection.is_about_pattern || is_wanted(lexer, run.matched, wanted);
            let is_incomplete = objection.is_incomplete && could_come || was_cut_short;
            return Finding {
                flaw: Some(objection.flaw),
                is_incomplete,
                ..Finding::plain(Token { span: objection.span, ..token })
            };
        }
        if token.span.is_empty() && token.symbol != Symbol::END {
            return self.supplied_finding(cursor, token);
        }
        let is_unknown = token.symbol == Symbol::INVALID;
        let is_unfinished = (is_unknown || store.automaton.cut_short_at == Some(at))
            && run.reached == text.len()
            && leads_to_wanted(lexer, run.last, wanted);
        // A contextual lexer did not look for the tokens that cannot come next.
        let token = match is_unknown && !is_unfinished {
            true => source.by_tables(store, Spot { context: lexer.contexts, ..spot }).lexeme.token,
            false => token,
        };
        let is_blank = token.symbol == Symbol::INVALID && text[at].is_ascii_whitespace();
        Finding {
            is_incomplete: is_unfinished || was_cut_short,
            lacks_skip: is_blank && !lexer.all_patterns().any(|pattern| pattern.skip),
            ..Finding::plain(token)
        }
    }

    /// The reader sees no such token, but a line that ends, or one that begins in the wrong place.
    fn supplied_finding(&self, cursor: Cursor, token: Token) -> Finding {
        let (stages, is_at_end) =
            (&self.source.lexer.tables().stages, cursor.offset == self.source.text.len());
        let (words, at) = match token.symbol {
            symbol if symbol == stages.newline && cursor.lines.is_broken() => {
                ("the end of the line", token.span.start)
            }
            _ if is_at_end => return Finding::plain(Token::empty(Symbol::END, cursor.offset)),
            symbol if symbol == stages.indent => ("an indented line", cursor.offset),
            symbol if symbol == stages.dedent => ("the end of the block", cursor.offset),
            _ => return Finding::plain(token),
        };
        Finding { words: Some(words), ..Finding::plain(Token::empty(token.symbol, at)) }
    }
}
