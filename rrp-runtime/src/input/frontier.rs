//! The end of a text that may still grow. The lexer gives nothing there that more text could change: the
//! read *starves* instead, and is made again when more has come.
//!
//! With the tokens `=` and `==`, a text that ends in `=` starves, and one that ends in `==` does not.
//!
//! # Invariants
//!
//! - The text only grows at its end, and ends between two characters.
//! - A run of the lexer is *final* if no character after the text could change what it finds. Only final
//!   runs reach the [`Automaton`], so all that it remembers stays true.
//! - A run that is not final is paused and later taken up, so no cut of the input makes the time quadratic.
//! - What is foreseen holds however the text goes on, unless the parser refuses it: the end of the text leaves
//!   such a token out. A refused token is read again, so the result does not depend on where the text was cut.

use super::automaton::{Automaton, Run, nearest};
use super::{Column, Cursor};
use alloc::vec::Vec;
use rrp_tables::{LexerState, LexerTables, Row, Symbol, Tables};

#[derive(Clone, Copy)]
pub(super) struct PausedRun {
    /// The offset and the state in which it began.
    origin: (usize, LexerState),
    /// It lacks the last character if what matches there depends on the next one.
    pub run: Run,
    /// The state after all of the text.
    pub state: LexerState,
    is_final: bool,
}

/// What a run in some state can still come to match.
#[derive(Clone, Default)]
pub(super) struct Prospects {
    pub tokens: Vec<bool>,
    pub has_skip: bool,
    /// All of them are skips whose line breaks count for layout.
    pub are_plain_skips: bool,
}

/// How much text the scanner had at some place when it last answered that it needs more.
struct Wait {
    cursor: Cursor,
    row: Row,
    seen: usize,
}

#[derive(Default)]
pub struct Frontier {
    pub(crate) may_grow: bool,
    /// Where the text that the stream still has begins. Only a grammar with a scanner notes it.
    pub(crate) origin: Column,
    /// Where the match under way began, and how long it may get.
    pub(super) match_start: usize,
    pub(super) max_length: usize,
    /// Where a token begins that the scanner has promised to be longer than that.
    pub(crate) too_long: Option<usize>,
    /// Where the first token with text begins that was read for the match. Only a grammar with a scanner notes it.
    pub(super) first_token: Option<usize>,
    waits: Vec<Wait>,
    paused: Vec<PausedRun>,
    /// The run that starved last, if it alone decides what comes next.
    pub(super) deciding: Option<PausedRun>,
    /// The token that this run would fall back to.
    pub(super) fallback: Option<Symbol>,
    /// For each state of the lexer, once they have been needed.
    pub(super) prospects: Vec<Option<Prospects>>,
}

impl PausedRun {
    /// Reads on as far as the text goes.
    fn resume(&mut self, lexer: &LexerTables, text: &[u8], automaton: &Automaton) {
        while !self.is_final {
            let mut next = self.run;
            let Some(width) = next.read_character(lexer, text) else {
                let is_dead = |class| lexer.step(next.state, class) == LexerState::DEAD;
                let is_complete = self.origin.0 < next.reached && (0..lexer.classes).all(is_dead);
                self.is_final = next.reached < text.len() || is_complete;
                return;
            };
            self.state = next.state;
            if next.reached == text.len() && lexer.looks_ahead(next.state) {
                return;
            }
            (self.run, self.is_final) = (next, automaton.remembers(next, width));
        }
    }
}

impl Frontier {
    /// Begins a match, and forgets all that has an offset.
    #[inline]
    pub(super) fn restart(&mut self, match_start: usize, max_length: usize) {
        self.paused.clear();
        self.waits.clear();
        self.first_token = None;
        (self.match_start, self.max_length, self.too_long) = (match_start, max_length, None);
    }

    /// Whether the run from this offset and state is final. If not, it is now the deciding one.
    pub(super) fn is_final(
        &mut self,
        lexer: &LexerTables,
        text: &[u8],
        origin @ (start, state): (usize, LexerState),
        automaton: &Automaton,
    ) -> bool {
        let known = self.paused.iter().position(|paused| paused.origin == origin);
        let new = PausedRun { origin, run: Run::new(start, state), state, is_final: false };
        let mut paused = known.map_or(new, |index| self.paused[index]);
        paused.resume(lexer, text, automaton);
        match known {
            Some(index) => self.paused[index] = paused,
            None if paused.is_final => {}
            None => {
                self.paused.retain(|old| {
                    old.origin.0 == start || !old.is_final && old.run.reached > start
                });
                self.paused.push(paused);
            }
        }
        self.deciding = Some(paused).filter(|paused| !paused.is_final);
        paused.is_final
    }

    pub(super) fn prospects_of(&mut self, tables: &Tables, state: LexerState) -> &Prospects {
        self.prospects.resize(tables.lexer.accepts.len(), None);
        self.prospects[state.0 as usize].get_or_insert_with(|| {
            let tokens = alloc::vec![false; tables.tokens];
            let mut all = Prospects { tokens, has_skip: false, are_plain_skips: true };
            nearest(&tables.lexer, state, &mut |pattern| {
                all.tokens[pattern.symbol.index()] = true;
                all.has_skip |= pattern.skip;
                all.are_plain_skips &= pattern.skip && !pattern.is_excepted;
                false
            });
            all
        })
    }

    /// The value of [`Place::seen`](super::Place::seen). It is that of the same question only: any token,
    /// also an empty one, changes the cursor, and another reading may ask the scanner for something else.
    pub(super) fn seen(&self, cursor: Cursor, row: Row) -> usize {
        let wait = self.waits.iter().find(|wait| wait.cursor == cursor && wait.row == row);
        wait.map_or(0, |wait| wait.seen)
    }

    pub(super) fn note_seen(&mut self, cursor: Cursor, row: Row, seen: usize) {
        self.waits.retain(|old| {
            old.cursor.offset >= cursor.offset && (old.cursor, old.row) != (cursor, row)
        });
        self.waits.push(Wait { cursor, row, seen });
    }
}
