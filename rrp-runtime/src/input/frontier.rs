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
use super::source::{Source, Spot};
use super::{Cursor, Input, Lexer, Outlook, TextInput};
use crate::driver::Token;
use crate::text::Sealed;
use alloc::vec::Vec;
use rrp_tables::{LexerState, LexerTables, Symbol};

/// As a token that is not skipped: the text ends too soon to tell.
pub(crate) const STARVED: Symbol = Symbol::SKIPPED;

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

#[derive(Clone, Copy)]
struct Scan {
    start: usize,
    first: LexerState,
    /// Dead once the scan is settled.
    state: LexerState,
    reached: usize,
    /// The pattern that it would fall back to, and where that ends.
    matched: Option<(u32, usize)>,
    line_break: Option<usize>,
}

/// What a scan can still become.
#[derive(Clone, Default)]
struct Reach {
    tokens: Vec<bool>,
    has_skip: bool,
    /// A token, or a skip in which layout sees no line break.
    has_other: bool,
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
    scans: Vec<Scan>,
    /// The scan that was paused last, if it alone decides what comes next.
    deciding: Option<Scan>,
    /// The token that it would fall back to.
    fallback: Option<Symbol>,
    /// For each state of the lexer, once it has been needed.
    reaches: Vec<Option<Reach>>,
}

impl Reach {
    fn from(lexer: &LexerTables, tokens: usize, state: LexerState) -> Reach {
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
    fn resume(&mut self, lexer: &LexerTables, text: &[u8], automaton: &Automaton) {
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

    fn is_settled(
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
