//! A stream's input between two calls. The text is the stream's, and may move; all else is kept here.

use super::automaton::Automaton;
use super::frontier::Frontier;
use super::source::{LazyStore, Scratch, Source, Spot, Store};
use super::states::States;
use super::{Cursor, Lexer, TextInput};
use crate::driver::Token;
use crate::refusal::Refusal;
use crate::span::Span;
use core::cell::RefCell;
use rrp_tables::{LexerState, Tables};

/// A lexer over a text that may grow.
#[derive(Clone, Copy)]
pub(crate) struct Growing<'a, L>(L, &'a RefCell<Frontier>);

impl<L: Lexer> Lexer for Growing<'_, L> {
    type Text = L::Text;
    type Scanner = L::Scanner;
    const MAY_SCAN: bool = L::MAY_SCAN;
    const MAY_LAY_OUT: bool = L::MAY_LAY_OUT;
    const GROWS: bool = true;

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

    #[inline(always)]
    fn frontier(&self) -> Option<&RefCell<Frontier>> {
        Some(self.1)
    }
}

impl<L: Lexer> TextInput<'_, L> {
    /// Where the skipped text ends that a match begins with at the cursor, if no more text comes.
    #[cold]
    pub fn start_of_first_token(&mut self, mut cursor: Cursor, context: usize) -> usize {
        if let Some(noted) = self.source.lexer.frontier().and_then(|all| all.borrow().first_token) {
            return noted;
        }
        // The stream's own automaton must see no run that more text could change.
        let scratch = &mut Scratch::default();
        loop {
            let found = self.source.by_tables(scratch, Spot::new(cursor, context));
            if !found.lexeme.is_skipped() {
                return cursor.offset;
            }
            cursor.offset = found.lexeme.token.span.end;
            self.change_mode(&mut cursor, found.change, found.lexeme.token.span);
        }
    }
}

pub(crate) struct Suspended<S> {
    store: LazyStore<S>,
    frontier: RefCell<Frontier>,
    /// What the scanner begins as, also after a skip. None for its default.
    first_scanner: Option<S>,
}

impl<S: Clone + Default> Suspended<S> {
    pub fn new(first_scanner: Option<S>) -> Suspended<S> {
        let store = LazyStore::new(first_scanner.clone());
        Suspended { store, frontier: RefCell::default(), first_scanner }
    }

    /// Forgets all, for a text that begins anew.
    pub fn reset(&mut self) {
        *self = Suspended::new(self.first_scanner.take());
    }

    pub fn frontier(&mut self) -> &mut Frontier {
        self.frontier.get_mut()
    }

    /// Lets `work` read the text as it is now.
    #[inline(always)]
    pub fn resume<L: Lexer<Scanner = S>, R>(
        &mut self,
        lexer: L,
        text: &L::Text,
        work: impl FnOnce(&mut TextInput<'_, Growing<'_, L>>) -> R,
    ) -> R {
        let source = Source { lexer: Growing(lexer, &self.frontier), text };
        let mut input =
            TextInput { source, store: LazyStore(self.store.0.take()), may_go_back: true };
        let result = work(&mut input);
        self.store = input.store;
        result
    }

    /// What was read for one match is not to explain the error of the next.
    #[inline]
    pub fn begin_match(&mut self, start: usize, max_length: usize) {
        self.frontier().restart(start, max_length);
        if let Some(store) = &mut self.store.0 {
            let automaton = &mut store.scratch.automaton;
            (automaton.overshoot, automaton.cut_short_at) = (None, None);
        }
    }

    /// Makes every cursor void but a [first](Cursor::first) one. What the lexer remembers of the text stays
    /// true, and spares it a long token that fails again and again.
    pub fn reset_stages(&mut self) {
        if let Some(store) = &mut self.store.0 {
            let automaton = core::mem::take(&mut store.scratch.automaton);
            let scanner = States::new(self.first_scanner.clone().unwrap_or_default());
            **store = Store { scratch: Scratch { automaton, ..Scratch::default() }, scanner };
        }
    }

    /// Prepares for the text to move: frees all that this cursor does not need, and gives the size of what
    /// is left. `keep` is to copy a text that is still referred to, and give its new place. The input must
    /// have settled on the cursor, and every other cursor is void afterwards.
    pub fn tidy(
        &mut self,
        cursor: &mut Cursor,
        keep: &mut dyn FnMut(Span) -> Span,
        tables: &Tables,
    ) -> usize {
        debug_assert_eq!(*cursor, cursor.settled(), "the scanner's changes refer to the text");
        let Some(store) = &mut self.store.0 else { return 0 };
        let scratch = &mut store.scratch;
        (scratch.automaton, scratch.objection) = (Automaton::default(), None);
        cursor.modes = scratch.modes.keep_one(cursor.modes);
        for open in scratch.modes.entries_mut().filter(|_| !tables.lexer.must_close.is_empty()) {
            open.opening = keep(open.opening);
        }
        cursor.line.tidy(&mut scratch.levels, keep);
        scratch.modes.len() + scratch.levels.len()
    }
}
