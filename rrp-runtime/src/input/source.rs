//! Finds one lexeme of a text: by the lexer as code, and where that gives up, by the tables.

use super::automaton::{Automaton, SHORT_SCAN};
use super::broken::Flaw;
use super::layout::Level;
use super::memo::Run;
use super::stacks::SharedStacks;
use super::{Lexeme, Lexer, STARVED, scan};
use crate::driver::Token;
use crate::refusal::Refusal;
use crate::span::Span;
use crate::text::Sealed;
use alloc::boxed::Box;
use alloc::vec::Vec;
use rrp_tables::{LexerState, ModeChange, Pattern, Symbol};

/// Why the last invalid token was one, unless it just matched nothing.
#[derive(Clone, Copy)]
pub(super) struct Objection {
    pub flaw: Flaw,
    pub span: Span,
    pub is_incomplete: bool,
    /// It is a `with` function's, about the token that the lexer found.
    pub is_about_pattern: bool,
}

impl Objection {
    #[inline]
    pub fn new(refusal: Refusal, span: Span) -> Objection {
        let Refusal { message, is_incomplete } = refusal;
        Objection { flaw: Flaw::Said(message), span, is_incomplete, is_about_pattern: false }
    }
}

/// All that the common cases can do without.
#[derive(Default)]
pub(super) struct Store<S> {
    pub automaton: Automaton,
    /// Each with the token that opened it, if it must be closed.
    pub modes: SharedStacks<(u32, Span)>,
    pub levels: SharedStacks<Level>,
    pub scanners: Vec<S>,
    pub refusals: usize,
    pub objection: Option<Objection>,
}

/// Most parses never make it.
pub(super) struct LazyStore<S>(pub Option<Box<Store<S>>>);

impl<S: Default> LazyStore<S> {
    #[inline(always)]
    pub fn get(&mut self) -> &mut Store<S> {
        #[cold]
        #[inline(never)]
        fn new_store<S: Default>() -> Box<Store<S>> {
            Box::default()
        }
        self.0.get_or_insert_with(new_store)
    }
}

/// A lexeme that has been found, and has not yet changed the cursor.
#[derive(Clone, Copy)]
pub(super) struct Found {
    pub lexeme: Lexeme,
    pub change: ModeChange,
    /// Layout sees no line break in it.
    pub is_excepted: bool,
}

impl Found {
    #[inline(always)]
    pub fn plain(symbol: Symbol, span: Span, is_skipped: bool) -> Found {
        Found {
            lexeme: Lexeme::new(symbol, span, is_skipped),
            change: ModeChange::None,
            is_excepted: false,
        }
    }

    #[inline]
    pub fn of(pattern: Pattern, span: Span) -> Found {
        let Pattern { symbol, skip, change, is_excepted, .. } = pattern;
        Found { lexeme: Lexeme::new(symbol, span, skip), change, is_excepted }
    }
}

/// Where the lexer looks, and for what.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub offset: usize,
    pub mode: u32,
    pub context: usize,
}

/// What stays the same all through a parse. It is passed by value, so it can stay in registers.
pub(super) struct Source<'input, L: Lexer> {
    pub lexer: L,
    pub text: &'input L::Text,
}

impl<L: Lexer> Clone for Source<'_, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L: Lexer> Copy for Source<'_, L> {}

impl<L: Lexer> Source<'_, L> {
    /// For a call that is not inlined. A stream's source is passed in memory, and would be kept there.
    #[inline(always)]
    fn afresh(self) -> Self {
        Source { lexer: self.lexer, text: self.text }
    }

    #[inline(always)]
    pub fn first_offset(self) -> usize {
        self.text.first_offset()
    }

    #[inline(always)]
    pub fn start(self, spot: Spot) -> LexerState {
        let before = self.text.octets().get(self.first_offset()..spot.offset).unwrap_or_default();
        self.lexer.tables().lexer.start(spot.mode, spot.context, before)
    }

    pub fn longest(self, automaton: &mut Automaton, spot: Spot) -> Run {
        let (lexer, text) = (&self.lexer.tables().lexer, self.text.octets());
        if lexer.has_opening && spot.offset == self.first_offset() {
            let opening = self.start(Spot { mode: lexer.modes as u32, ..spot });
            let run = automaton.longest(lexer, text, spot.offset, opening);
            if run.matched.is_some() {
                return run;
            }
        }
        automaton.longest(lexer, text, spot.offset, self.start(spot))
    }

    /// The lexeme of a pattern that has matched `span`.
    #[inline(never)]
    fn finish(self, store: &mut Store<L::Scanner>, pattern: u32, mut span: Span) -> Found {
        let pattern = self.lexer.tables().lexer.pattern(pattern);
        if let Some(index) = pattern.extension {
            let rest = self.text.within(span.end..self.text.size());
            match self.lexer.extend(index, self.text.within(span.range()), rest) {
                Ok(length) if rest.is_boundary(length) => span.end += length,
                refused => {
                    let stray =
                        "the token's `with` function gave a length that ends at no character";
                    let objection = Objection::new(refused.err().unwrap_or(stray.into()), span);
                    store.objection = Some(Objection { is_about_pattern: true, ..objection });
                    store.refusals += 1;
                    return Found::plain(Symbol::INVALID, span, false);
                }
            }
        }
        Found::of(pattern, span)
    }

    #[inline(never)]
    pub fn by_tables(self, store: &mut Store<L::Scanner>, spot: Spot) -> Found {
        let (text, start) = (self.text.octets(), spot.offset);
        let Some((_, width)) = self.lexer.tables().lexer.class_at(text, start) else {
            return Found::plain(Symbol::END, Span { start, end: start }, false);
        };
        let run = self.longest(&mut store.automaton, spot);
        if let Some(pattern) = run.matched {
            return self.finish(store, pattern, Span { start, end: run.end });
        }
        // An unfinished token counts up to the end of its line.
        let end = store.automaton.line_end(text, start, run.reached).max(start + width);
        Found::plain(Symbol::INVALID, Span { start, end }, false)
    }

    /// Without `SKIPS`, it may pass over plain skips first.
    #[inline(always)]
    pub fn find<const SKIPS: bool>(
        self,
        store: &mut LazyStore<L::Scanner>,
        spot: Spot,
        may_go_back: bool,
    ) -> Found {
        let lexer = &self.lexer.tables().lexer;
        let is_opening = lexer.has_opening && spot.offset == self.first_offset();
        let is_wary = |store: &Store<L::Scanner>| spot.offset < store.automaton.wary_until;
        // Each is a variable of its own. Otherwise the fast path would write to the memory in which a
        // call returns its result, and stall to read that back in other widths.
        let (mut symbol, mut start, mut end) = (scan::DEFERRED, spot.offset, spot.offset);
        let (mut change, mut is_excepted) = (ModeChange::None, false);
        if !(is_opening
            || (lexer.overshoots || may_go_back) && store.0.as_deref().is_some_and(is_wary))
        {
            let has_one_start = lexer.modes == 1 && lexer.contexts == 1 && lexer.kinds == 1;
            let first = if has_one_start { LexerState::DEAD } else { self.start(spot) };
            Token { symbol: Symbol(symbol), span: Span { start, end } } =
                self.lexer.lex::<SKIPS>(self.text.octets(), spot.offset, first);
            if may_go_back && end - start > SHORT_SCAN {
                store.get().automaton.wary_until = end;
            }
        }
        // The last of the skips that were passed may go on. The tables take them one at a time.
        if L::GROWS && spot.offset < start && start == self.text.size() && self.may_grow() {
            store.get().automaton.wary_until = start;
            (symbol, start, end) = (scan::DEFERRED, spot.offset, spot.offset);
        }
        if L::GROWS
            && (symbol == scan::DEFERRED || end >= self.text.size())
            && self.afresh().starves(&mut store.get().automaton, Spot { offset: start, ..spot })
        {
            (symbol, end) = (STARVED.0, start);
        }
        if symbol >= scan::PATTERN {
            let found = match symbol {
                scan::DEFERRED => {
                    self.afresh().by_tables(store.get(), Spot { offset: start, ..spot })
                }
                _ => self.afresh().finish(store.get(), symbol - scan::PATTERN, Span { start, end }),
            };
            let Lexeme { token, is_skipped } = found.lexeme;
            (symbol, end) =
                (token.symbol.0 | if is_skipped { scan::SKIPPED } else { 0 }, token.span.end);
            (change, is_excepted) = (found.change, found.is_excepted);
        }
        let lexeme = Lexeme::new(
            Symbol(symbol % scan::SKIPPED),
            Span { start, end },
            symbol >= scan::SKIPPED,
        );
        Found { lexeme, change, is_excepted }
    }
}
