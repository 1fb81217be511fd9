//! Finds one lexeme of a text: by the lexer as code, and where that gives up, by the tables.

use super::automaton::{Automaton, Run, SHORT_RUN};
use super::broken::Flaw;
use super::layout::Level;
use super::states::{Referents, States};
use super::{Cursor, Lexeme, Lexer, Sort, scan};
use crate::checks::count_steps;
use crate::driver::Token;
use crate::links::Links;
use crate::refusal::Refusal;
use crate::span::Span;
use crate::text::Sealed;
use alloc::boxed::Box;
use rrp_tables::{LexerState, ModeChange, Pattern, Symbol};

/// Why a token is invalid, where there is more to say than that nothing matches.
#[derive(Clone, Copy)]
pub(super) struct Objection {
    pub flaw: Flaw,
    pub span: Span,
    pub is_incomplete: bool,
    /// A `with` function has refused the token that the lexer found.
    pub is_about_pattern: bool,
}

impl Objection {
    #[inline]
    pub fn new(refusal: Refusal, span: Span) -> Objection {
        let Refusal { message, is_incomplete } = refusal;
        Objection { flaw: Flaw::Said(message), span, is_incomplete, is_about_pattern: false }
    }
}

/// An entry of the stack of modes.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct OpenMode {
    pub mode: u32,
    /// The token that opened it. Empty unless some mode of the grammar must be closed.
    pub opening: Span,
}

/// What the built-in stages keep: the lists that cursors link to, and what spares them work.
#[derive(Default)]
pub(super) struct Scratch {
    pub automaton: Automaton,
    pub modes: Links<OpenMode>,
    pub levels: Links<Level>,
    /// How often a `with` function or the scanner has refused a token.
    pub refusals: usize,
    /// That against the last invalid token that had one.
    pub objection: Option<Objection>,
}

impl Scratch {
    /// The invalid token that Rust code has objected to.
    pub fn refuse(&mut self, objection: Objection) -> Recognized {
        (self.objection, self.refusals) = (Some(objection), self.refusals + 1);
        Recognized::plain(Lexeme::new(Symbol::INVALID, objection.span, false))
    }
}

/// All that a text input keeps besides its text.
#[derive(Default)]
pub(super) struct Store<S> {
    pub scratch: Scratch,
    pub scanner: States<S>,
}

/// A store that is made when it is first needed, which in most parses is never.
pub(super) struct LazyStore<S>(pub Option<Box<Store<S>>>);

impl<S: Default> LazyStore<S> {
    /// The scanner begins as this value, or else as its default.
    #[inline(always)]
    pub fn new(first_scanner: Option<S>) -> LazyStore<S> {
        let store = |first| Store { scratch: Scratch::default(), scanner: States::new(first) };
        LazyStore(first_scanner.map(|first| Box::new(store(first))))
    }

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

/// A lexeme that a stage has found, and that has not yet changed the cursor.
#[derive(Clone, Copy)]
pub(super) struct Recognized {
    pub lexeme: Lexeme,
    pub change: ModeChange,
    /// Layout sees no line break in it.
    pub hides_breaks: bool,
}

impl Recognized {
    #[inline(always)]
    pub fn plain(lexeme: Lexeme) -> Recognized {
        Recognized { lexeme, change: ModeChange::None, hides_breaks: false }
    }

    #[inline]
    pub fn of(pattern: Pattern, span: Span) -> Recognized {
        let Pattern { symbol, skip, change, is_excepted: hides_breaks, .. } = pattern;
        Recognized { lexeme: Lexeme::new(symbol, span, skip), change, hides_breaks }
    }
}

/// Where the lexer looks, and for what.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub offset: usize,
    pub mode: u32,
    pub context: usize,
}

impl Spot {
    #[inline(always)]
    pub fn new(cursor: Cursor, context: usize) -> Spot {
        Spot { offset: cursor.offset, mode: cursor.mode, context }
    }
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

impl<'input, L: Lexer> Source<'input, L> {
    /// A copy for a call that is not inlined. A stream's source is too large for registers, and giving such
    /// a call the original would keep that in memory all through the loop.
    #[inline(always)]
    fn afresh(self) -> Self {
        Source { lexer: self.lexer, text: self.text }
    }

    #[inline(always)]
    pub fn referents(self) -> Referents<'input, L::Text> {
        Referents { names: self.lexer.tables().names, text: self.text }
    }

    #[inline(always)]
    pub fn first_offset(self) -> usize {
        self.text.first_offset()
    }

    /// The state in which a run from this spot begins.
    #[inline(always)]
    pub fn start(self, spot: Spot) -> LexerState {
        let before = self.text.octets().get(self.first_offset()..spot.offset).unwrap_or_default();
        self.lexer.tables().lexer.start(spot.mode, spot.context, before)
    }

    /// The same spot, where a contextual lexer looks for all tokens at once.
    #[inline(always)]
    pub fn for_any_token(self, spot: Spot) -> Spot {
        Spot { context: self.lexer.tables().lexer.contexts, ..spot }
    }

    /// The same spot in the mode of the `#[at_start]` skips. None unless those can match there.
    #[inline(always)]
    pub fn at_start(self, spot: Spot) -> Option<Spot> {
        let lexer = &self.lexer.tables().lexer;
        (lexer.has_opening && spot.offset == self.first_offset())
            .then_some(Spot { mode: lexer.modes as u32, ..spot })
    }

    pub fn longest(self, automaton: &mut Automaton, spot: Spot) -> Run {
        let (lexer, text) = (&self.lexer.tables().lexer, self.text.octets());
        let mut run_from =
            |spot: Spot| automaton.longest(lexer, text, spot.offset, self.start(spot));
        let at_start = self.at_start(spot).map(&mut run_from).filter(|run| run.matched.is_some());
        at_start.unwrap_or_else(|| run_from(spot))
    }

    /// The lexeme of a pattern that has matched `span`, with what its `with` function adds.
    #[inline(never)]
    fn finish(self, scratch: &mut Scratch, pattern: u32, mut span: Span) -> Recognized {
        let pattern = self.lexer.tables().lexer.pattern(pattern);
        if let Some(index) = pattern.extension {
            let rest = self.text.within(span.end..self.text.size());
            match self.lexer.extend(index, self.text.within(span.range()), rest) {
                Ok(length) if rest.is_boundary(length) => {
                    count_steps(length);
                    span.end += length;
                }
                refused => {
                    let stray =
                        "the token's `with` function gave a length that ends at no character";
                    let objection = Objection::new(refused.err().unwrap_or(stray.into()), span);
                    return scratch.refuse(Objection { is_about_pattern: true, ..objection });
                }
            }
        }
        Recognized::of(pattern, span)
    }

    #[inline(never)]
    pub fn by_tables(self, scratch: &mut Scratch, spot: Spot) -> Recognized {
        let (text, start) = (self.text.octets(), spot.offset);
        let Some((_, width)) = self.lexer.tables().lexer.class_at(text, start) else {
            return Recognized::plain(Lexeme::of(Token::empty(Symbol::END, start)));
        };
        let run = self.longest(&mut scratch.automaton, spot);
        if let Some(pattern) = run.matched {
            return self.finish(scratch, pattern, Span { start, end: run.end });
        }
        // An unfinished token counts up to the end of its line.
        let end = scratch.automaton.line_end(text, start, run.reached).max(start + width);
        Recognized::plain(Lexeme::new(Symbol::INVALID, Span { start, end }, false))
    }

    /// The lexeme at the spot. Without `GIVES_SKIPS`, it may be one that lies after plain skips.
    #[inline(always)]
    pub fn find<const GIVES_SKIPS: bool>(
        self,
        store: &mut LazyStore<L::Scanner>,
        spot: Spot,
        may_go_back: bool,
    ) -> Recognized {
        let lexer = &self.lexer.tables().lexer;
        let is_wary = |store: &Store<L::Scanner>| spot.offset < store.scratch.automaton.wary_until;
        // Each is a variable of its own. Otherwise the fast path would write to the memory in which a
        // call returns its result, and stall to read that back in other widths.
        let (mut symbol, mut start, mut end) = (scan::DEFERRED, spot.offset, spot.offset);
        let (mut change, mut hides_breaks) = (ModeChange::None, false);
        if !(self.at_start(spot).is_some()
            || (lexer.overshoots || may_go_back) && store.0.as_deref().is_some_and(is_wary))
        {
            // A lexer with one start has that written into its code, and ignores this argument.
            let has_one_start = lexer.modes == 1 && lexer.contexts == 1 && lexer.kinds == 1;
            let first = if has_one_start { LexerState::DEAD } else { self.start(spot) };
            Token { symbol: Symbol(symbol), span: Span { start, end } } =
                self.lexer.lex::<GIVES_SKIPS>(self.text.octets(), spot.offset, first);
            count_steps(end - spot.offset);
            if may_go_back && end - start > SHORT_RUN {
                store.get().scratch.automaton.wary_until = end;
            }
        }
        // The last of the skips that were passed may go on. The tables take them one at a time.
        if L::GROWS && spot.offset < start && start == self.text.size() && self.may_grow() {
            store.get().scratch.automaton.wary_until = start;
            (symbol, start, end) = (scan::DEFERRED, spot.offset, spot.offset);
        }
        if L::GROWS
            && (symbol == scan::DEFERRED || end >= self.text.size())
            && self
                .afresh()
                .starves(&mut store.get().scratch.automaton, Spot { offset: start, ..spot })
        {
            return Recognized::plain(Lexeme::starved(start));
        }
        if symbol >= scan::PATTERN {
            let (source, scratch) = (self.afresh(), &mut store.get().scratch);
            let found = match symbol {
                scan::DEFERRED => source.by_tables(scratch, Spot { offset: start, ..spot }),
                _ => source.finish(scratch, symbol - scan::PATTERN, Span { start, end }),
            };
            let Lexeme { token, sort } = found.lexeme;
            (symbol, end) = (
                token.symbol.0 | if sort == Sort::Skipped { scan::SKIPPED } else { 0 },
                token.span.end,
            );
            (change, hides_breaks) = (found.change, found.hides_breaks);
        }
        let lexeme = Lexeme::new(
            Symbol(symbol % scan::SKIPPED),
            Span { start, end },
            symbol >= scan::SKIPPED,
        );
        Recognized { lexeme, change, hides_breaks }
    }
}
