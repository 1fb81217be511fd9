//! How the user's scanner is asked, and what is made of its answer.

use super::layout::Due;
use super::scanner::{Place, Question, Scan, Scanner};
use super::source::{Found, Objection, Source, Spot, Store};
use super::{Cursor, Lexer, Outlook, STARVED};
use crate::refusal::Refusal;
use crate::span::Span;
use crate::text::Sealed;
use crate::tree::kind;
use core::cell::Cell;
use rrp_tables::{Pattern, Symbol};

/// More empty tokens at one place than this are taken for a loop. It is the default limit on depth,
/// so that a scanner can close all that is open.
const MAX_EMPTY_TOKENS: u16 = 10_000;

/// Parses that are tried side by side bring the scanner into the same few states.
const RECENT_STATES: usize = 8;

impl<S: Clone + Default + PartialEq> Store<S> {
    /// State 0 is the default one.
    fn scanner(&mut self, index: u32) -> &mut S {
        if self.scanners.is_empty() {
            self.scanners.push(S::default());
        }
        &mut self.scanners[index as usize]
    }

    /// The index of the state that follows the one at `index`.
    fn keep_scanner(&mut self, index: u32, state: S, may_go_back: bool) -> u32 {
        if !may_go_back || *self.scanner(index) == state {
            *self.scanner(index) = state;
            return index;
        }
        let age = self.scanners.iter().rev().take(RECENT_STATES).position(|known| *known == state);
        self.scanners.extend(age.is_none().then_some(state));
        (self.scanners.len() - 1 - age.unwrap_or(0)) as u32
    }

    /// Gives the index of the state after it.
    #[inline]
    pub(super) fn show_scanner<T: ?Sized>(
        &mut self,
        index: u32,
        symbol: Symbol,
        text: &T,
        may_go_back: bool,
    ) -> u32
    where
        S: Scanner<T>,
    {
        if !may_go_back {
            self.scanner(index).saw(kind(symbol.0), text);
            return index;
        }
        let mut state = self.scanner(index).clone();
        state.saw(kind(symbol.0), text);
        self.keep_scanner(index, state, may_go_back)
    }
}

impl<L: Lexer> Source<'_, L> {
    /// None if that depends on text that has yet to come.
    fn answer(
        self,
        store: &mut Store<L::Scanner>,
        cursor: Cursor,
        outlook: &mut Outlook<'_>,
        question: Question,
    ) -> Option<bool> {
        let (tables, spot) = (
            self.lexer.tables(),
            Spot { offset: cursor.offset, mode: cursor.mode, context: outlook.context },
        );
        Some(match question {
            Question::LexerFits if L::GROWS && self.starves(&mut store.automaton, spot) => {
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
            Question::LexerFits => {
                let found = self.by_tables(store, spot).lexeme;
                let is_eof = found.token.symbol == Symbol::END && { cursor }
                    .takes_eof(tables.stages.eof, outlook);
                found.is_skipped || is_eof || outlook.can_come(found.token.symbol)
            }
            Question::LayoutIsDue => {
                tables.stages.has_layout()
                    && !matches!(self.layout(&mut store.levels, cursor, true).1, Due::Nothing)
            }
        })
    }

    /// Whether a stream has to wait for more text before it goes by this answer. `is_skip` is that of the
    /// token, if the answer is one of the scanner's.
    fn must_wait(
        self,
        cursor: Cursor,
        scan: Scan,
        is_skip: Option<bool>,
        has_looked: bool,
    ) -> bool {
        let Some(mut frontier) = self.lexer.frontier().map(|own| own.borrow_mut()) else {
            return false;
        };
        let (left, (start, max_length)) = (self.text.size() - cursor.offset, frontier.limit);
        let needed = match (scan, is_skip) {
            (Scan::Token(_, length), Some(is_skip)) if length > 0 => {
                // A skip may belong to the next match.
                let before = cursor.offset - if is_skip { cursor.last_end } else { start };
                if before.saturating_add(length) > max_length {
                    frontier.too_long = Some(cursor.offset);
                    return true;
                }
                length
            }
            (Scan::Token(..), Some(_)) => has_looked.into(),
            (Scan::Error(_, length), _) => length.max(1),
            (Scan::NeedsMore(_), _) => {
                frontier.waiting = (cursor.offset, left);
                usize::MAX
            }
            _ => 1,
        };
        frontier.may_grow && needed > left
    }

    /// What the scanner finds at the cursor, and the index of its state after that.
    #[inline(never)]
    pub(super) fn ask(
        self,
        store: &mut Store<L::Scanner>,
        cursor: Cursor,
        outlook: &mut Outlook<'_>,
        may_go_back: bool,
    ) -> Option<(Found, u32)> {
        let (tables, start) = (self.lexer.tables(), cursor.offset);
        let (rest, skipped) =
            (self.text.within(start..self.text.size()), self.text.within(cursor.last_end..start));
        let mut state = store.scanner(cursor.scanner).clone();
        let (starved, mut is_unsure) =
            ((Found::plain(STARVED, Span { start, end: start }, false), cursor.scanner), false);
        let answer = &mut |question| {
            let answer = self.answer(store, cursor, outlook, question);
            is_unsure |= answer.is_none();
            answer.unwrap_or_default()
        };
        let waiting =
            self.lexer.frontier().map(|own| own.borrow().waiting).filter(|own| own.0 == start);
        let (may_grow, seen) = (self.may_grow(), waiting.map_or(0, |own| own.1));
        let mut place =
            Place { rest, skipped, may_grow, seen, has_looked: Cell::new(false), answer };
        let (scan, has_looked) = (state.scan(&mut place), place.has_looked.get());
        if is_unsure {
            return Some(starved);
        }
        let scanned = &tables.stages.scanned;
        let mut own = (0..scanned.len()).map(|index| tables.lexer.pattern(scanned.get(index)));
        let pattern = own
            .clone()
            .find(|own| matches!(scan, Scan::Token(kind, _) if kind.symbol() == own.symbol));
        // The tables only say where its tokens may come. Asking the stacks waits until it matters.
        let mut can_come = |own: Pattern| own.skip || outlook.can_come(own.symbol);
        let is_empty = matches!(scan, Scan::Token(_, 0)) && pattern.is_some();
        if scan == Scan::Pass
            || !(pattern.is_some_and(&mut can_come) || !is_empty && own.any(can_come))
        {
            return None;
        } else if L::GROWS && self.must_wait(cursor, scan, pattern.map(|own| own.skip), has_looked)
        {
            return Some(starved);
        }
        let (refusal, length) = match (scan, pattern) {
            (Scan::Token(_, 0), Some(own)) if own.skip => return None,
            (Scan::Token(_, 0), _) if cursor.empty_tokens >= MAX_EMPTY_TOKENS => {
                (Refusal::new("the scanner gives empty tokens here without end"), 0)
            }
            (Scan::Token(_, length), Some(own)) if rest.is_boundary(length) => {
                let found = Found {
                    is_excepted: true,
                    ..Found::of(own, Span { start, end: start + length })
                };
                return Some((found, store.keep_scanner(cursor.scanner, state, may_go_back)));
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
        // Recovery gets past an error by leaving it out, so it has text wherever there is any.
        let length =
            (length.max(1)..rest.size()).find(|&at| rest.is_boundary(at)).unwrap_or(rest.size());
        let span = Span { start, end: start + length };
        (store.objection, store.refusals) =
            (Some(Objection::new(refusal, span)), store.refusals + 1);
        Some((Found::plain(Symbol::INVALID, span, false), cursor.scanner))
    }
}
