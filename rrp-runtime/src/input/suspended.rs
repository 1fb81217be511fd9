//! What a stream's input keeps from one call to the next, while its text moves.

use super::frontier::Frontier;
use super::source::{LazyStore, Source};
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
    fn lex<const SKIPS: bool>(self, text: &[u8], at: usize, start: LexerState) -> Token {
        self.0.lex::<SKIPS>(text, at, start)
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

pub(crate) struct Carried<S> {
    store: LazyStore<S>,
    frontier: RefCell<Frontier>,
}

impl<S: Default> Carried<S> {
    pub fn new() -> Carried<S> {
        Carried { store: LazyStore(None), frontier: RefCell::default() }
    }

    pub fn frontier(&mut self) -> &mut Frontier {
        self.frontier.get_mut()
    }

    #[inline(always)]
    pub fn read<L: Lexer<Scanner = S>, R>(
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
            (store.automaton.overshoot, store.automaton.cut_short_at) = (None, None);
        }
    }

    /// Frees all that this cursor does not need, and gives the size of what is left. `keep` is to copy a
    /// text that is still referred to, and give its new place. Every other cursor is void afterwards.
    pub fn tidy(
        &mut self,
        cursor: &mut Cursor,
        keep: &mut dyn FnMut(Span) -> Span,
        tables: &Tables,
    ) -> usize {
        let Some(mut old) = self.store.0.take() else { return 0 };
        let new = self.store.get();
        if (cursor.scanner as usize) < old.scanners.len() {
            new.scanners
                .push(old.scanners.swap_remove(core::mem::take(&mut cursor.scanner) as usize));
        }
        let must_close = &tables.lexer.must_close;
        (new.modes, cursor.modes) = old.modes.only(cursor.modes, |(mode, opening)| {
            (mode, if must_close.is_empty() { opening } else { keep(opening) })
        });
        new.levels = cursor.lines.tidy(&old.levels, keep);
        new.modes.len() + new.levels.len()
    }
}

impl Cursor {
    /// The same place, after the text before `dropped` has given way to `added` bytes.
    pub(crate) fn shifted(self, dropped: usize, added: usize) -> Cursor {
        let shift = |offset: usize| offset.saturating_sub(dropped) + added;
        Cursor {
            offset: shift(self.offset),
            last_end: shift(self.last_end),
            lines: self.lines.shifted(shift),
            ..self
        }
    }
}
