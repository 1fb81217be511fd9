//! How the user's scanner is asked, and what is made of its answer.

use super::cursor::EmptyTokens;
use super::layout::Due;
use super::scanner::{Place, Question, Scan, Scanner};
use super::source::{Objection, Recognized, Scratch, Source, Spot, Store};
use super::states::Questioning;
use super::{Column, Cursor, Lexeme, Lexer, Outlook};
use crate::checks::count_steps;
use crate::links::Link;
use crate::refusal::Refusal;
use crate::span::Span;
use crate::text::Sealed;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use rrp_tables::{Pattern, Symbol};

/// What has come of one call of `scan`.
#[derive(Clone, Copy)]
struct Reply {
    scan: Scan,
    /// The scanner's pattern for the token that it gave. None for any other answer, and for a foreign kind.
    pattern: Option<Pattern>,
    /// The scanner has called [`Place::rest`].
    has_looked: bool,
}

impl<L: Lexer> Source<'_, L> {
    /// The answer to a question of the scanner's. None if it depends on text that has yet to come.
    fn answer(
        self,
        scratch: &mut Scratch,
        cursor: Cursor,
        outlook: &mut Outlook<'_>,
        question: Question,
    ) -> Option<bool> {
        let (tables, spot) = (self.lexer.tables(), Spot::new(cursor, outlook.context));
        Some(match question {
            Question::LexerFits if L::GROWS && self.starves(&mut scratch.automaton, spot) => {
                return None;
            }
            Question::LayoutIsDue if self.may_grow() && cursor.offset == self.text.size() => {
                return None;
            }
            Question::CanCome(kind) => {
                let symbol = kind.symbol();
                (Symbol::RESERVED..tables.tokens).contains(&symbol.index())
                    && outlook.can_come(symbol)
            }
            Question::LexerFits => match self.by_tables(scratch, spot).lexeme {
                end if end.token.symbol == Symbol::END => {
                    cursor.can_end(tables.stages.eof(), outlook)
                }
                found => found.is_skipped() || outlook.can_come(found.token.symbol),
            },
            Question::LayoutIsDue => {
                tables.stages.has_layout()
                    && !matches!(
                        self.layout(&mut scratch.levels, cursor, outlook, true).1,
                        Due::Nothing
                    )
            }
        })
    }

    fn column(self, scratch: &mut Scratch, offset: usize, may_go_back: bool) -> usize {
        let origin = match self.lexer.frontier() {
            Some(frontier) => frontier.borrow().origin,
            None => Column { offset: self.first_offset(), characters: 0 },
        };
        scratch.automaton.columns.at(self.text, origin, offset, may_go_back)
    }

    /// Whether a stream has to wait for more text before it can go by this reply.
    fn must_wait(self, cursor: Cursor, outlook: &Outlook<'_>, reply: Reply) -> bool {
        let Some(mut frontier) = self.lexer.frontier().map(|frontier| frontier.borrow_mut()) else {
            return false;
        };
        let left = self.text.size() - cursor.offset;
        let has_enough = match (reply.scan, reply.pattern) {
            (Scan::Token(_, length @ 1..), Some(pattern)) => {
                // A skip may belong to the next match.
                let counted_from =
                    if pattern.skip { cursor.last_end } else { frontier.match_start };
                if (cursor.offset - counted_from).saturating_add(length) > frontier.max_length {
                    frontier.too_long = Some(cursor.offset);
                    return true;
                }
                length <= left
            }
            // A scanner that has looked at an empty text may have taken it for the end.
            (Scan::Token(..), Some(_)) => left > 0 || !reply.has_looked,
            (Scan::Error(_, length), _) => length.max(1) <= left,
            (Scan::NeedsMore(_), _) => {
                frontier.note_seen(cursor, outlook.row, left);
                false
            }
            _ => left > 0,
        };
        frontier.may_grow && !has_enough
    }

    /// Whether the reply counts. The tables only say where the scanner's tokens may come; the stacks, which
    /// are slower to ask, have the last word.
    fn counts(self, reply: Reply, outlook: &mut Outlook<'_>) -> bool {
        let mut can_come = |pattern: Pattern| pattern.skip || outlook.can_come(pattern.symbol);
        match (reply.scan, reply.pattern) {
            (Scan::Pass, _) => false,
            (Scan::Token(_, 0), Some(pattern)) => can_come(pattern),
            (_, pattern) => pattern.into_iter().chain(self.scanned_patterns()).any(can_come),
        }
    }

    fn scanned_patterns(self) -> impl Iterator<Item = Pattern> {
        let tables = self.lexer.tables();
        let scanned = &tables.stages.scanned;
        (0..scanned.len()).map(|index| tables.lexer.pattern(scanned.get(index)))
    }

    /// What the scanner finds at the cursor, and its state after that. None if it passes.
    #[inline(never)]
    pub(super) fn ask(
        self,
        Store { scratch, scanner: states }: &mut Store<L::Scanner>,
        cursor: Cursor,
        outlook: &mut Outlook<'_>,
        may_go_back: bool,
    ) -> Option<(Recognized, Link)> {
        count_steps(1);
        let (start, end) = (cursor.offset, self.text.size());
        let (rest, skipped) =
            (self.text.within(start..end), self.text.within(cursor.last_end..start));
        let (may_grow, frontier) = (self.may_grow(), self.lexer.frontier());
        let seen = frontier.map_or(0, |frontier| frontier.borrow().seen(cursor, outlook.row));
        // A change lasts only if the answer is a token, so a scanner that may change works on a copy.
        let state = states.at(cursor.scanner, &self.referents());
        let mut copy = (!L::Scanner::SCAN_IS_READ_ONLY).then(|| state.clone());
        let mut questioning = (copy.is_some() && may_go_back).then(|| Questioning {
            offsets: [cursor.last_end, start, end],
            may_grow,
            seen,
            column: 0,
            affirmed: Vec::new(),
        });
        let (mut is_unsure, scratch, told_column) = (false, RefCell::new(scratch), Cell::new(0));
        let column = &|| {
            told_column.set(self.column(&mut scratch.borrow_mut(), start, may_go_back));
            told_column.get()
        };
        let answer = &mut |question| {
            let answer = self.answer(&mut scratch.borrow_mut(), cursor, outlook, question);
            is_unsure |= answer.is_none();
            if let (Some(questioning), Some(true)) = (&mut questioning, answer) {
                questioning.affirmed.push(question);
            }
            answer.unwrap_or_default()
        };
        let mut place =
            Place { rest, skipped, may_grow, seen, has_looked: Cell::new(false), column, answer };
        let scan = copy.as_mut().unwrap_or(state).scan(&mut place);
        let pattern = match scan {
            Scan::Token(kind, _) => {
                self.scanned_patterns().find(|pattern| pattern.symbol == kind.symbol())
            }
            _ => None,
        };
        let reply = Reply { scan, pattern, has_looked: place.has_looked.get() };
        if !is_unsure && !self.counts(reply, outlook) {
            return None;
        } else if is_unsure || L::GROWS && self.must_wait(cursor, outlook, reply) {
            return Some((Recognized::plain(Lexeme::starved(start)), cursor.scanner));
        }
        let (refusal, length) = match (scan, pattern) {
            (Scan::Token(_, 0), Some(pattern)) if pattern.skip => return None,
            (Scan::Token(_, 0), _) if cursor.empty_tokens >= EmptyTokens::MOST => {
                (Refusal::new("the scanner gives empty tokens here without end"), 0)
            }
            (Scan::Token(_, length), Some(pattern)) if rest.is_boundary(length) => {
                let token = Recognized::of(pattern, Span { start, end: start + length });
                let questioning =
                    questioning.map(|asked| Questioning { column: told_column.get(), ..asked });
                let after =
                    copy.map(|changed| states.after_scan(cursor.scanner, changed, questioning));
                return Some((
                    Recognized { hides_breaks: true, ..token },
                    after.unwrap_or(cursor.scanner),
                ));
            }
            (Scan::Token(_, length), Some(_)) if length > rest.size() => {
                (Refusal::incomplete("the input ends within this token"), rest.size())
            }
            (Scan::Token(..), Some(_)) => {
                (Refusal::new("the scanner gave a length that ends at no character"), 0)
            }
            (Scan::Error(message, length), _) => (Refusal::new(message), length),
            (Scan::NeedsMore(message), _) => (Refusal::incomplete(message), rest.size()),
            _ => (Refusal::new("the scanner gave a kind that is none of its tokens"), 0),
        };
        // Recovery gets past an error by leaving it out, so the error has text wherever there is any.
        let length =
            (length.max(1)..rest.size()).find(|&at| rest.is_boundary(at)).unwrap_or(rest.size());
        let span = Span { start, end: start + length };
        Some((scratch.into_inner().refuse(Objection::new(refusal, span)), cursor.scanner))
    }
}
