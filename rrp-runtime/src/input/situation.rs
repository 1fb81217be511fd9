//! What the stages remember at a place, in a form that does not depend on how a parse has come there.
//!
//! Two cursors at the start of one line that have the same [`Situation`] read the same tokens, for as long as those
//! close no mode, level or bracket that was open before.

use super::source::{LazyStore, Store};
use super::{Cursor, Lexer, TextInput};
use crate::links::Link;
use rrp_tables::Tables;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Situation {
    mode: u32,
    brackets: u32,
    /// The line goes on with the one before it.
    is_continued: bool,
    /// The number of the scanner's state.
    scanner: u8,
}

/// Which modes and levels are open. Only those of one input that is read forward can be compared.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Nesting {
    modes: Link,
    /// The innermost level, and where its indentation was first seen.
    level: (Link, usize),
}

impl<L: Lexer> TextInput<'_, L> {
    #[inline(always)]
    pub fn tables(&self) -> &'static Tables {
        self.source.lexer.tables()
    }

    /// None if the scanner has been in too many states to number this one.
    #[inline(always)]
    pub(super) fn situation_at(&mut self, cursor: Cursor) -> Option<(Situation, Nesting)> {
        let (mut situation, mut nesting) = <(Situation, Nesting)>::default();
        if self.tables().lexer.changes_modes {
            (situation.mode, nesting.modes) = (cursor.mode, cursor.modes);
        }
        if self.has_layout() {
            (situation.brackets, situation.is_continued) = cursor.line.standing();
            nesting.level = cursor.line.innermost(&self.store.get().scratch.levels);
        }
        if self.has_scanner() {
            let (states, referents) = (&mut self.store.get().scanner, &self.source.referents());
            situation.scanner = states.number(cursor.scanner, referents)?;
        }
        Some((situation, nesting))
    }

    /// An input that reads on from the cursor and never goes back, and the cursor in that. It is to be handed to
    /// [`learn_from`](Self::learn_from) before this one is asked for a situation.
    #[inline(always)]
    pub fn forward_from(&mut self, mut cursor: Cursor) -> (Self, Cursor) {
        let (own, mut store) = (self.store.get(), LazyStore(None));
        let Store { scratch, scanner } = store.get();
        core::mem::swap(&mut scratch.automaton, &mut own.scratch.automaton);
        (scratch.modes, cursor.modes) = own.scratch.modes.copy_of(cursor.modes);
        scratch.levels = cursor.line.copy_levels(&own.scratch.levels);
        if L::MAY_SCAN {
            *scanner = own.scanner.fork(cursor.scanner, &self.source.referents());
        }
        (TextInput { source: self.source, store, may_go_back: false }, cursor.settled())
    }

    /// How many modes and levels it holds.
    #[inline(always)]
    pub fn weight(&mut self) -> usize {
        let scratch = &self.store.get().scratch;
        scratch.modes.len() + scratch.levels.len()
    }

    /// Takes back what [`forward_from`](Self::forward_from) has lent.
    #[inline(always)]
    pub fn learn_from(&mut self, mut forward: Self) {
        let (own, lent) = (self.store.get(), forward.store.get());
        core::mem::swap(&mut own.scratch.automaton, &mut lent.scratch.automaton);
        own.scanner.learn_numbers_from(&mut lent.scanner);
    }
}
