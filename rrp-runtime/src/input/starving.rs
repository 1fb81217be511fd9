//! The lexer at the [`Frontier`](super::frontier::Frontier): when it starves, and what it can tell even so.

use super::automaton::Automaton;
use super::frontier::{Reach, Scan};
use super::source::{Source, Spot};
use super::{Cursor, Input, Lexer, Outlook, TextInput};
use crate::driver::Token;
use crate::text::Sealed;
use rrp_tables::Symbol;

/// An input whose end need not be the last word.
pub(crate) trait Open: Input {
    /// After [`STARVED`]: a token that will come first, whatever is added. The cursor moves past it.
    fn foresee(&mut self, _cursor: &mut Cursor, _outlook: &Outlook<'_>) -> Option<Token> {
        None
    }

    /// After [`foresee`](Self::foresee) has found none: whether this might be the next token.
    fn may_be(&self, _symbol: Symbol) -> bool {
        true
    }

    /// Whether all that an error at the cursor would say is known.
    fn is_examinable(&mut self, _cursor: Cursor, _context: usize) -> bool {
        true
    }
}

impl<L: Lexer> Source<'_, L> {
    /// Whether more text could come after this.
    #[inline(always)]
    pub(super) fn may_grow(self) -> bool {
        self.lexer.frontier().is_some_and(|frontier| frontier.borrow().may_grow)
    }

    /// Whether more text could change what the lexer finds there.
    #[inline(never)]
    pub(super) fn starves(self, automaton: &mut Automaton, spot: Spot) -> bool {
        let Some(frontier) = self.lexer.frontier().filter(|_| self.may_grow()) else {
            return false;
        };
        let (lexer, text, mut frontier) =
            (&self.lexer.tables().lexer, self.text.octets(), frontier.borrow_mut());
        let mut is_settled = |spot: Spot| {
            frontier.is_settled(lexer, text, (spot.offset, self.start(spot)), automaton)
        };
        let is_opening = lexer.has_opening && spot.offset == self.first_offset();
        let starves = is_opening && !is_settled(Spot { mode: lexer.modes as u32, ..spot })
            || !is_settled(spot);
        if starves {
            // The lexer as code would begin again.
            automaton.wary_until = automaton.wary_until.max(spot.offset + 1);
        }
        frontier.deciding.take_if(|_| is_opening);
        starves
    }
}

impl<L: Lexer> Open for TextInput<'_, L> {
    fn foresee(&mut self, cursor: &mut Cursor, outlook: &Outlook<'_>) -> Option<Token> {
        let Source { lexer: own, text } = self.source;
        let (tables, mut frontier) = (own.tables(), own.frontier()?.borrow_mut());
        let scan = frontier.deciding.take().filter(|_| !outlook.asks_scanner);
        let (lexer, stages) = (&tables.lexer, &tables.stages);
        let matched =
            scan.and_then(|scan| scan.matched).map(|(index, end)| (lexer.pattern(index), end));
        let reach = scan.map(|scan| {
            frontier.reaches.resize(lexer.accepts.len(), None);
            let own = frontier.reaches[scan.state.0 as usize]
                .get_or_insert_with(|| Reach::from(lexer, tables.tokens, scan.state));
            (scan, own.has_skip || matched.is_some_and(|(pattern, _)| pattern.skip), own.has_other)
        });
        if let Some((scan, false, _)) = reach.filter(|_| cursor.offset < text.size()) {
            (frontier.deciding, frontier.fallback) =
                (Some(scan), matched.map(|(pattern, _)| pattern.symbol));
            return self.by_layout(cursor).map(|lexeme| lexeme.token);
        }
        // With any of these, the parser's state after the newline would bear on the text before it.
        if stages.newline == Symbol::END
            || stages.has_scanner()
            || lexer.contexts > 1
            || !lexer.must_close.is_empty()
        {
            return None;
        }
        let mut lines = cursor.lines;
        if let (Some((Scan { line_break: Some(at), .. }, _, false)), Some((skip, end))) =
            (reach, matched)
            && skip.skip
            && !skip.is_excepted
            && at < end
        {
            lines.pass_skipped(text.octets(), at..end.min(at + 1));
        }
        lines.is_newline_due().then(|| {
            cursor.lines.end_line();
            Token::empty(stages.newline, cursor.last_end)
        })
    }

    fn may_be(&self, symbol: Symbol) -> bool {
        let Some(frontier) = self.source.lexer.frontier().map(|frontier| frontier.borrow()) else {
            return true;
        };
        let reach =
            frontier.deciding.and_then(|scan| frontier.reaches[scan.state.0 as usize].as_ref());
        reach.is_none_or(|reach| reach.tokens[symbol.index()] || frontier.fallback == Some(symbol))
    }

    fn is_examinable(&mut self, cursor: Cursor, context: usize) -> bool {
        let (source, automaton) = (self.source, &mut self.store.get().automaton);
        let contexts = [context, source.lexer.tables().lexer.contexts];
        !contexts.into_iter().any(|context| {
            source.starves(automaton, Spot { offset: cursor.offset, mode: cursor.mode, context })
        })
    }
}
