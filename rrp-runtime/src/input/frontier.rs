//! A text that may still grow. No lexeme is read that more text could change; [`STARVED`] comes instead.
//!
//! # Invariants
//!
//! - The text only grows at its end, and ends between two characters.
//! - A scan is *settled* if no character after the text could change what it finds. Only those reach the
//!   automaton, so all that it remembers stays true.
//! - A scan that is not settled is paused and later taken up, so no cut of the input makes the time quadratic.
//! - What is foreseen holds however the text goes on. So the tokens do not depend on where it was cut.

use super::automaton::Automaton;
use alloc::vec::Vec;
use rrp_tables::{LexerState, LexerTables, Symbol};

/// As a token that is not skipped: the text ends too soon to tell.
pub(crate) const STARVED: Symbol = Symbol::SKIPPED;

#[derive(Clone, Copy)]
pub(super) struct Scan {
    pub(super) start: usize,
    pub(super) first: LexerState,
    /// Dead once the scan is settled.
    pub(super) state: LexerState,
    pub(super) reached: usize,
    /// The pattern that it would fall back to, and where that ends.
    pub(super) matched: Option<(u32, usize)>,
    pub(super) line_break: Option<usize>,
}

/// What a scan can still become.
#[derive(Clone, Default)]
pub(super) struct Reach {
    pub(super) tokens: Vec<bool>,
    pub(super) has_skip: bool,
    /// A token, or a skip in which layout sees no line break.
    pub(super) has_other: bool,
}

#[derive(Default)]
pub struct Frontier {
    pub(crate) may_grow: bool,
    /// Where the match under way began, and how long it may get.
    pub(crate) limit: (usize, usize),
    /// Where a token begins that the scanner has promised to be longer than that.
    pub(crate) too_long: Option<usize>,
    /// Where the scanner last needed more, and how much it had there.
    pub(super) waiting: (usize, usize),
    pub(super) scans: Vec<Scan>,
    /// The scan that was paused last, if it alone decides what comes next.
    pub(super) deciding: Option<Scan>,
    /// The token that it would fall back to.
    pub(super) fallback: Option<Symbol>,
    /// For each state of the lexer, once it has been needed.
    pub(super) reaches: Vec<Option<Reach>>,
}

impl Reach {
    pub(super) fn from(lexer: &LexerTables, tokens: usize, state: LexerState) -> Reach {
        let mut reach = Reach { tokens: alloc::vec![false; tokens], ..Reach::default() };
        let (mut pending, mut is_reached) =
            (alloc::vec![state], alloc::vec![false; lexer.accepts.len()]);
        while let Some(state) = pending.pop() {
            for class in 0..=lexer.classes {
                if let Some(pattern) =
                    lexer.accepted(state, || class).map(|index| lexer.pattern(index))
                {
                    reach.tokens[pattern.symbol.index()] = true;
                    reach.has_skip |= pattern.skip;
                    reach.has_other |= !pattern.skip || pattern.is_excepted;
                }
                let next =
                    if class < lexer.classes { lexer.step(state, class) } else { LexerState::DEAD };
                if next != LexerState::DEAD
                    && !core::mem::replace(&mut is_reached[next.0 as usize], true)
                {
                    pending.push(next);
                }
            }
        }
        reach
    }
}

impl Scan {
    /// Reads on as far as the text goes.
    pub(super) fn resume(&mut self, lexer: &LexerTables, text: &[u8], automaton: &Automaton) {
        while self.state != LexerState::DEAD {
            let (next, mut looks_ahead) = (lexer.class_at(text, self.reached), false);
            let accepted = lexer.accepted(self.state, || {
                looks_ahead = true;
                next.map_or(lexer.classes, |next| next.0)
            });
            if let Some(pattern) = accepted.filter(|_| next.is_some() || !looks_ahead) {
                self.matched = Some((pattern, self.reached));
            }
            let Some((class, width)) = next else {
                let mut moves = (0..lexer.classes).map(|class| lexer.step(self.state, class));
                if !looks_ahead
                    && self.start < self.reached
                    && moves.all(|next| next == LexerState::DEAD)
                {
                    self.state = LexerState::DEAD;
                }
                return;
            };
            if matches!(text[self.reached], b'\n' | b'\r') {
                self.line_break.get_or_insert(self.reached);
            }
            (self.state, self.reached) = (lexer.step(self.state, class), self.reached + width);
            if automaton.remembers(self.reached, width, self.state) {
                self.state = LexerState::DEAD;
            }
        }
    }
}

impl Frontier {
    /// Forgets all that has an offset.
    pub(crate) fn restart(&mut self, start: usize, max_length: usize) {
        self.scans.clear();
        (self.limit, self.too_long, self.waiting) = ((start, max_length), None, (0, 0));
    }

    pub(super) fn is_settled(
        &mut self,
        lexer: &LexerTables,
        text: &[u8],
        (start, first): (usize, LexerState),
        automaton: &Automaton,
    ) -> bool {
        let known = self.scans.iter().position(|scan| (scan.start, scan.first) == (start, first));
        let new =
            Scan { start, first, state: first, reached: start, matched: None, line_break: None };
        let mut scan = known.map_or(new, |index| self.scans[index]);
        scan.resume(lexer, text, automaton);
        let is_settled = scan.state == LexerState::DEAD && start < text.len();
        match known {
            Some(index) => self.scans[index] = scan,
            None if is_settled => {}
            None => {
                self.scans.retain(|old| {
                    old.start == start || old.state != LexerState::DEAD && old.reached > start
                });
                self.scans.push(scan);
            }
        }
        self.deciding = Some(scan);
        is_settled
    }
}
