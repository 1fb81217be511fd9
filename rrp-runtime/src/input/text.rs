//! Text as an input: the lexer as code, with the tables behind it.

use super::automaton::{self, Automaton};
use super::memo::Scan;
use super::stacks::SharedStacks;
use super::{Cursor, Finding, Input, Lexeme, Lexer, Outlook, scan};
use crate::driver::Token;
use crate::refusal::Refusal;
use crate::span::Span;
use crate::tables::{LexerState, ModeChange, Pattern, Symbol};
use alloc::boxed::Box;

/// All that the common cases can do without.
#[derive(Default)]
struct Store {
    automaton: Automaton,
    modes: SharedStacks<u32>,
    refusals: usize,
    /// Why the last invalid token was refused, if Rust code did that.
    refusal: Option<Refusal>,
}

/// A lexeme that has been found, and has not yet changed the cursor.
#[derive(Clone, Copy)]
struct Found {
    lexeme: Lexeme,
    change: ModeChange,
}

impl Found {
    #[inline(always)]
    fn plain(symbol: Symbol, span: Span, is_skipped: bool) -> Found {
        Found { lexeme: Lexeme::new(symbol, span, is_skipped), change: ModeChange::None }
    }
}

/// What stays the same all through a parse. It is passed by value, so it can stay in registers.
#[derive(Clone, Copy)]
struct Source<'input, L> {
    lexer: L,
    text: &'input str,
}

pub(crate) struct TextInput<'input, L> {
    source: Source<'input, L>,
    /// Most parses never need it.
    store: Option<Box<Store>>,
    may_go_back: bool,
}

impl<L: Lexer> Source<'_, L> {
    #[inline(always)]
    fn first_offset(self) -> usize {
        if let [0xef, 0xbb, 0xbf, ..] = self.text.as_bytes() { 3 } else { 0 }
    }

    #[inline(always)]
    fn start(self, mode: u32, context: usize) -> LexerState {
        self.lexer.tables().lexer.start(mode, context)
    }

    fn longest(self, store: &mut Store, at: usize, mode: u32, context: usize) -> Scan {
        let (lexer, text) = (&self.lexer.tables().lexer, self.text.as_bytes());
        if lexer.has_opening && at == self.first_offset() {
            let scan =
                store.automaton.longest(lexer, text, at, self.start(lexer.modes as u32, context));
            if scan.end > at {
                return scan;
            }
        }
        store.automaton.longest(lexer, text, at, self.start(mode, context))
    }

    /// The lexeme of a pattern that has matched `span`.
    #[inline(never)]
    fn finish(self, store: &mut Store, pattern: Pattern, mut span: Span) -> Found {
        if let Some(index) = pattern.extension {
            let rest = &self.text[span.end..];
            match self.lexer.extend(index, &self.text[span.range()], rest) {
                Ok(length) if rest.is_char_boundary(length) => span.end += length,
                refused => {
                    let stray =
                        "the token's `with` function gave a length that ends at no character";
                    store.refusal = refused.err().or(Some(stray.into()));
                    store.refusals += 1;
                    return Found::plain(Symbol::INVALID, span, false);
                }
            }
        }
        Found { lexeme: Lexeme::new(pattern.symbol, span, pattern.skip), change: pattern.change }
    }

    #[inline(never)]
    fn by_tables(self, store: &mut Store, start: usize, mode: u32, context: usize) -> Found {
        let (lexer, text) = (&self.lexer.tables().lexer, self.text.as_bytes());
        let Some((_, width)) = lexer.class_at(text, start) else {
            return Found::plain(Symbol::END, Span { start, end: start }, false);
        };
        let scan = self.longest(store, start, mode, context);
        if let Some(pattern) = lexer.accepted(scan.matched) {
            return self.finish(store, pattern, Span { start, end: scan.end });
        }
        // An unfinished token counts up to the end of its line.
        let end = store.automaton.line_end(text, start, scan.reached).max(start + width);
        Found::plain(Symbol::INVALID, Span { start, end }, false)
    }
}

impl<'input, L: Lexer> TextInput<'input, L> {
    /// For a call that reads each place once.
    #[inline(always)]
    pub fn forward(lexer: L, text: &'input str) -> Self {
        TextInput { source: Source { lexer, text }, store: None, may_go_back: false }
    }

    #[inline]
    pub fn new(lexer: L, text: &'input str) -> Self {
        TextInput { may_go_back: true, ..TextInput::forward(lexer, text) }
    }

    #[inline(always)]
    fn store(&mut self) -> &mut Store {
        #[cold]
        #[inline(never)]
        fn new_store() -> Box<Store> {
            Box::default()
        }
        self.store.get_or_insert_with(new_store)
    }

    #[inline(always)]
    fn find<const SKIPS: bool>(&mut self, mut at: usize, mode: u32, context: usize) -> Found {
        let (source, lexer) = (self.source, &self.source.lexer.tables().lexer);
        let is_opening = lexer.has_opening && at == source.first_offset();
        let is_wary = |store: &Store| at < store.automaton.wary_until;
        if !(is_opening || lexer.overshoots && self.store.as_deref().is_some_and(is_wary)) {
            let has_one_start = lexer.modes == 1 && lexer.contexts == 1;
            let start = if has_one_start { LexerState::DEAD } else { source.start(mode, context) };
            let Token { symbol, span } =
                source.lexer.lex::<SKIPS>(source.text.as_bytes(), at, start);
            if symbol.0 < scan::SKIPPED {
                return Found::plain(symbol, span, false);
            } else if SKIPS && symbol.0 < scan::PATTERN {
                return Found::plain(Symbol(symbol.0 - scan::SKIPPED), span, true);
            } else if symbol.0 < scan::DEFERRED {
                let pattern = lexer.pattern((symbol.0 - scan::PATTERN) as usize);
                return source.finish(self.store(), pattern, span);
            }
            at = span.start;
        }
        source.by_tables(self.store(), at, mode, context)
    }

    /// Popping the main mode leaves it in place: a stray closer is the parser's to report.
    #[inline(always)]
    fn change_mode(&mut self, cursor: &mut Cursor, change: ModeChange) {
        if !self.source.lexer.tables().lexer.changes_modes || change == ModeChange::None {
            return;
        }
        let may_go_back = self.may_go_back;
        let modes = &mut self.store().modes;
        cursor.modes = match change {
            ModeChange::Push(mode) => modes.push(cursor.modes, mode, may_go_back),
            _ => modes.split(cursor.modes).map_or(cursor.modes, |(_, below)| below),
        };
        cursor.mode = modes.split(cursor.modes).map_or(0, |(mode, _)| mode);
    }

    #[inline(always)]
    fn next<const SKIPS: bool>(&mut self, cursor: &mut Cursor, outlook: &mut Outlook) -> Lexeme {
        loop {
            let Found { lexeme, change } =
                self.find::<SKIPS>(cursor.offset, cursor.mode, outlook.context);
            cursor.offset = lexeme.token.span.end;
            self.change_mode(cursor, change);
            if SKIPS || !lexeme.is_skipped {
                return lexeme;
            }
        }
    }
}

impl<L: Lexer> Input for TextInput<'_, L> {
    #[inline(always)]
    fn start(&self) -> Cursor {
        Cursor { offset: self.source.first_offset(), ..Cursor::default() }
    }

    #[inline(always)]
    fn lexeme(&mut self, cursor: &mut Cursor, outlook: &mut Outlook) -> Lexeme {
        self.next::<true>(cursor, outlook)
    }

    #[inline(always)]
    fn token(&mut self, cursor: &mut Cursor, outlook: &mut Outlook) -> Token {
        self.next::<false>(cursor, outlook).token
    }

    fn examine(&mut self, cursor: Cursor, outlook: &mut Outlook, wanted: &[Symbol]) -> Finding {
        let (source, lexer) = (self.source, &self.source.lexer.tables().lexer);
        let (store, at, text) = (self.store(), cursor.offset, source.text.as_bytes());
        store.refusal = None;
        let mut token = source.by_tables(store, at, cursor.mode, outlook.context).lexeme.token;
        let (refusal, scan) =
            (store.refusal, source.longest(store, at, cursor.mode, outlook.context));
        let is_unknown = token.symbol == Symbol::INVALID && refusal.is_none();
        let is_unfinished = (is_unknown || store.automaton.cut_short_at == Some(at))
            && scan.reached == text.len()
            && automaton::leads_to_wanted(lexer, scan.last, wanted);
        if is_unknown && !is_unfinished {
            // A contextual lexer did not look for the tokens that cannot come next.
            token = source.by_tables(store, at, cursor.mode, lexer.contexts).lexeme.token;
        }
        // More text could mend a refused token only if that token can come here.
        let is_cut_off = refusal.is_some_and(|refusal| refusal.is_incomplete)
            && automaton::accepts_wanted(lexer, scan.matched, wanted);
        Finding {
            token,
            flaw: refusal.map(|refusal| refusal.message),
            is_incomplete: is_unfinished
                || is_cut_off
                || store.automaton.cut_short_at.is_some_and(|cut| cut < at),
            lacks_skip: token.symbol == Symbol::INVALID
                && text[at].is_ascii_whitespace()
                && !lexer.all_patterns().any(|pattern| pattern.skip),
        }
    }

    fn supply(&mut self, cursor: &mut Cursor, change: ModeChange) {
        self.change_mode(cursor, change);
    }

    fn refusals(&self) -> usize {
        self.store.as_ref().map_or(0, |store| store.refusals)
    }

    fn is_between_lines(&self, cursor: Cursor) -> bool {
        let (before, after) = self.source.text.as_bytes().split_at(cursor.offset);
        let next = after.iter().find(|byte| !matches!(byte, b' ' | b'\t'));
        [before.last(), next].iter().any(|byte| matches!(byte, None | Some(b'\n' | b'\r')))
    }
}
