//! The lexer as an interpreter of its tables.
//!
//! The lexer as code takes only the common cases, and never backs up. All else is left to this
//! one: falling back to a shorter token, `with` functions, modes, large Unicode classes, errors.

mod memo;
mod modes;
pub mod scan;

pub(crate) use modes::{ModeStack, Modes};

use crate::driver::Token;
use crate::refusal::Refusal;
use crate::span::Span;
use crate::tables::{LexerState, LexerTables, Symbol, Tables};
use alloc::vec::Vec;
use core::ops::Range;
use memo::{Memo, STRIDE, Scan};

/// Calls the `with` function of this index on the matched text and the text after it.
pub type Extend = fn(u32, &str, &str) -> Result<usize, Refusal>;

/// Calls a `with` function, of either error type.
#[inline]
pub fn extend<E: Into<Refusal>>(
    function: fn(&str, &str) -> Result<usize, E>,
    matched: &str,
    rest: &str,
) -> Result<usize, Refusal> {
    function(matched, rest).map_err(E::into)
}

/// The [`Extend`] of a lexer that has no Rust code to call.
pub fn no_extension(_index: u32, _matched: &str, _rest: &str) -> Result<usize, Refusal> {
    Ok(0)
}

/// A grammar with a built-in lexer.
pub trait Lexer {
    const TABLES: &'static Tables;
    const EXTEND: Extend;

    /// The next token at or after `at`. If its symbol is `INVALID`, the scanner is to take over
    /// from the start of its span.
    fn lex(text: &[u8], at: usize, start: LexerState) -> Token;
}

/// A scan that is no longer than this is not worth remembering.
const SHORT_SCAN: usize = 2 * STRIDE;

/// All that decides which tokens come next, the parser's state aside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cursor {
    pub offset: usize,
    pub modes: ModeStack,
}

impl Cursor {
    /// Past the byte-order mark, if there is one.
    #[inline(always)]
    pub fn at_start(text: &str) -> Cursor {
        let offset = if let [0xef, 0xbb, 0xbf, ..] = text.as_bytes() { 3 } else { 0 };
        Cursor { offset, modes: ModeStack::default() }
    }
}

/// A token, or skipped text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub token: Token,
    pub skip: bool,
    /// Why a `with` function refused the token, which is then `INVALID`.
    pub refusal: Option<Refusal>,
}

impl Lexeme {
    #[inline]
    pub fn new(symbol: Symbol, span: Span, skip: bool) -> Lexeme {
        Lexeme { token: Token { symbol, span }, skip, refusal: None }
    }
}

pub(crate) struct Scanner<'input> {
    pub text: &'input str,
    pub modes: Modes,
    lexer: &'static LexerTables,
    extend: Extend,
    memo: Memo,
    /// How far a failed long match has reached.
    wary_until: usize,
    /// The last stretch that was found to hold no line break.
    unbroken: Range<usize>,
    /// Where the first token began that more text could have made a longer one.
    pub cut_short_at: usize,
}

impl<'input> Scanner<'input> {
    #[inline(always)]
    pub fn new(tables: &'static Tables, extend: Extend, text: &'input str) -> Scanner<'input> {
        Scanner {
            text,
            modes: Modes::default(),
            lexer: &tables.lexer,
            extend,
            memo: Memo::default(),
            wary_until: 0,
            unbroken: 0..0,
            cut_short_at: usize::MAX,
        }
    }

    /// Whether the lexer as code could repeat a failed long match here.
    #[inline(always)]
    pub fn is_wary(&self, offset: usize) -> bool {
        offset < self.wary_until
    }

    fn longest(&mut self, start: usize, state: LexerState) -> Scan {
        let lexer = self.lexer;
        let mut scan = Scan { matched: state, end: start, last: state, reached: start };
        for character in self.text[start..].chars() {
            let state = lexer.step(scan.last, lexer.class(character));
            if state == LexerState::DEAD {
                break;
            }
            (scan.last, scan.reached) = (state, scan.reached + character.len_utf8());
            if lexer.is_accepting(state) {
                (scan.matched, scan.end) = (state, scan.reached);
            }
            if scan.reached % STRIDE >= character.len_utf8() {
                continue;
            }
            if let Some(known) = self.memo.find(scan.reached, state) {
                let matches_later = known.end > scan.reached;
                scan = if matches_later {
                    known
                } else {
                    Scan { matched: scan.matched, end: scan.end, ..known }
                };
                break;
            }
            if scan.reached - start > SHORT_SCAN {
                self.memo.visit(scan.reached, state);
            }
        }
        self.memo.finish(scan);
        if scan.reached == self.text.len() && start < scan.end && scan.end < scan.reached {
            self.cut_short_at = self.cut_short_at.min(start);
        }
        if scan.reached - scan.end > SHORT_SCAN {
            self.wary_until = self.wary_until.max(scan.reached);
        }
        scan
    }

    /// Where the line of `start` ends, if that is before `limit`.
    fn line_end(&mut self, start: usize, limit: usize) -> usize {
        if !self.unbroken.contains(&start) {
            self.unbroken = start..start;
        }
        let rest = self.text.as_bytes().get(self.unbroken.end..limit).unwrap_or_default();
        self.unbroken.end += rest.iter().take_while(|byte| !matches!(byte, b'\n' | b'\r')).count();
        self.unbroken.end.min(limit)
    }

    fn start(&self, cursor: Cursor, context: usize) -> LexerState {
        self.lexer.start(self.modes.current(cursor.modes), context)
    }

    /// The token or skipped text at the cursor, which moves past it.
    pub fn lexeme(&mut self, cursor: &mut Cursor, context: usize) -> Lexeme {
        let (text, start) = (self.text, cursor.offset);
        if start < Cursor::at_start(text).offset {
            *cursor = Cursor::at_start(text);
            return Lexeme::new(Symbol::SKIPPED, Span { start, end: cursor.offset }, true);
        }
        let mut lexeme = Lexeme::new(Symbol::END, Span { start, end: start }, false);
        let Some(first) = text[start..].chars().next() else {
            return lexeme;
        };
        let is_opening = self.lexer.has_opening && start == Cursor::at_start(text).offset;
        let opening = is_opening
            .then(|| self.longest(start, self.lexer.start(self.lexer.modes as u32, context)));
        let state = self.start(*cursor, context);
        let Scan { matched, mut end, reached, .. } =
            opening.filter(|found| found.end > start).unwrap_or_else(|| self.longest(start, state));
        lexeme.token.symbol = Symbol::INVALID;
        if let Some(pattern) = self.lexer.accepted(matched) {
            match self.extension(pattern.extension, start, end) {
                Ok(length) => {
                    end += length;
                    (lexeme.token.symbol, lexeme.skip) = (pattern.symbol, pattern.skip);
                    cursor.modes = self.modes.after(cursor.modes, pattern.change);
                }
                Err(reason) => lexeme.refusal = Some(reason),
            }
        } else {
            // An unfinished token counts up to the end of its line.
            end = self.line_end(start, reached).max(start + first.len_utf8());
        }
        (lexeme.token.span.end, cursor.offset) = (end, end);
        lexeme
    }

    fn extension(&self, function: Option<u32>, start: usize, end: usize) -> Result<usize, Refusal> {
        let Some(index) = function else { return Ok(0) };
        let rest = &self.text[end..];
        match (self.extend)(index, &self.text[start..end], rest)? {
            length if rest.is_char_boundary(length) => Ok(length),
            _ => Err("the token's `with` function gave a length that ends at no character".into()),
        }
    }

    /// The next lexeme that is not skipped, and the cursor after it.
    #[inline(never)]
    pub fn token(&mut self, mut cursor: Cursor, context: usize) -> (Lexeme, Cursor) {
        loop {
            let lexeme = self.lexeme(&mut cursor, context);
            if !lexeme.skip {
                return (lexeme, cursor);
            }
        }
    }

    fn accepts_wanted(&self, state: LexerState, wanted: &[Symbol]) -> bool {
        self.lexer.accepted(state).is_some_and(|found| found.skip || wanted.contains(&found.symbol))
    }

    /// Whether the regex that wins at `cursor` is that of a skip or of a `wanted` token.
    pub fn begins_wanted(&mut self, cursor: Cursor, context: usize, wanted: &[Symbol]) -> bool {
        let scan = self.longest(cursor.offset, self.start(cursor, context));
        self.accepts_wanted(scan.matched, wanted)
    }

    /// Whether the text from `cursor` to its end could grow into skipped text or a `wanted` token.
    pub fn is_unfinished(&mut self, cursor: Cursor, context: usize, wanted: &[Symbol]) -> bool {
        let (lexer, scan) = (self.lexer, self.longest(cursor.offset, self.start(cursor, context)));
        if scan.reached < self.text.len() {
            return false;
        }
        let (mut state, mut reached, mut done) = (scan.last, Vec::new(), 0);
        loop {
            if self.accepts_wanted(state, wanted) {
                return true;
            }
            for class in 0..lexer.classes {
                let next = lexer.step(state, class);
                if next != LexerState::DEAD && !reached.contains(&next) {
                    reached.push(next);
                }
            }
            let Some(&next) = reached.get(done) else { return false };
            (state, done) = (next, done + 1);
        }
    }
}
