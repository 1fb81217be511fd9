//! The lexer at the [`Frontier`](super::frontier::Frontier): when it starves, and what it can tell even so.
//!
//! A stream gives each match as soon as no further text could lengthen it. So it matters what is sure
//! about a token that is not whole yet.

use super::automaton::Automaton;
use super::source::{Source, Spot};
use super::{Cursor, Lexer, Outlook, TextInput};
use crate::driver::Token;
use crate::text::Sealed;
use rrp_tables::Symbol;

impl<L: Lexer> Source<'_, L> {
    /// Whether more may be added to the text.
    #[inline(always)]
    pub(super) fn may_grow(self) -> bool {
        self.lexer.frontier().is_some_and(|frontier| frontier.borrow().may_grow)
    }

    /// Whether more text could change what the lexer finds at the spot.
    #[inline(never)]
    pub(super) fn starves(self, automaton: &mut Automaton, spot: Spot) -> bool {
        let Some(frontier) = self.lexer.frontier().filter(|_| self.may_grow()) else {
            return false;
        };
        let (lexer, text, mut frontier) =
            (&self.lexer.tables().lexer, self.text.octets(), frontier.borrow_mut());
        let mut is_final =
            |spot: Spot| frontier.is_final(lexer, text, (spot.offset, self.start(spot)), automaton);
        let at_start = self.at_start(spot);
        let starves = !at_start.into_iter().chain([spot]).all(&mut is_final);
        if starves {
            // The lexer as code would begin the run again, where the paused one goes on.
            automaton.wary_until = automaton.wary_until.max(spot.offset + 1);
        }
        // At the start of the text there are two runs, and neither decides alone.
        frontier.deciding.take_if(|_| at_start.is_some());
        starves
    }
}

impl<L: Lexer> TextInput<'_, L> {
    /// A token that comes next however the text goes on. There are two cases. If the unfinished text can only become a token, then what layout supplies
    /// before any token comes first. And if a line break has been skipped, its newline comes next.
    pub(super) fn foreseen(
        &mut self,
        cursor: &mut Cursor,
        outlook: &mut Outlook<'_>,
    ) -> Option<Token> {
        let Source { lexer, text } = self.source;
        let (tables, mut frontier) = (lexer.tables(), lexer.frontier()?.borrow_mut());
        let (mut line, stages) = (cursor.line, &tables.stages);
        if let Some(paused) = frontier.deciding.take().filter(|_| !outlook.asks_scanner) {
            let fallback = paused.run.matched.map(|index| tables.lexer.pattern(index));
            let skip = fallback.filter(|pattern| pattern.skip);
            let prospects = frontier.prospects_of(tables, paused.state);
            if !prospects.has_skip && skip.is_none() && cursor.offset < text.size() {
                frontier.deciding = Some(paused);
                frontier.fallback = fallback.map(|pattern| pattern.symbol);
                return self.by_layout(cursor, outlook).map(|lexeme| lexeme.token);
            } else if prospects.are_plain_skips && skip.is_some_and(|skip| !skip.is_excepted) {
                let (automaton, end) = (&mut self.store.get().scratch.automaton, paused.run.end);
                if automaton.line_end(text.octets(), cursor.offset, end) < end {
                    line.break_within_comment();
                }
            }
        }
        let newline = stages.newline().filter(|_| line.is_newline_due())?;
        // With any of these, the parser's state after the newline would bear on the text before it.
        let is_too_early = stages.has_scanner()
            || tables.lexer.contexts > 1
            || !tables.lexer.must_close.is_empty();
        // If the text ends here, a newline that cannot come gives way to `EOF`.
        let may_give_way =
            stages.eof().is_some_and(|eof| !outlook.can_come(newline) && outlook.can_come(eof));
        (!is_too_early && !may_give_way).then(|| {
            cursor.line.end_line();
            Token::empty(newline, cursor.last_end)
        })
    }

    /// Whether the unfinished text could become this token. It uses what `foreseen` has just noted.
    pub(super) fn may_become(&self, symbol: Symbol) -> bool {
        let Some(frontier) = self.source.lexer.frontier().map(|frontier| frontier.borrow()) else {
            return true;
        };
        let prospects = frontier
            .deciding
            .and_then(|paused| frontier.prospects[paused.state.0 as usize].as_ref());
        prospects.is_none_or(|all| all.tokens[symbol.index()] || frontier.fallback == Some(symbol))
    }

    /// An error also names a token that a contextual lexer did not look for, so that run must be final too.
    pub(super) fn has_all_of_token(&mut self, cursor: Cursor, context: usize) -> bool {
        let (source, automaton) = (self.source, &mut self.store.get().scratch.automaton);
        let spot = Spot::new(cursor, context);
        ![spot, source.for_any_token(spot)].into_iter().any(|spot| source.starves(automaton, spot))
    }
}
