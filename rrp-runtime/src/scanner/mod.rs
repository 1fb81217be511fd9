//! The lexer as an interpreter of its tables.
//!
//! The lexer as code takes only the common cases, and never backs up. All else is left to this
//! one: falling back to a shorter token, `with` functions, modes, large Unicode classes, errors.

mod modes;
pub mod scan;

pub(crate) use modes::{ModeStack, Modes};

use crate::driver::Token;
use crate::refusal::Refusal;
use crate::span::Span;
use crate::tables::{LexerState, LexerTables, Symbol, Tables};
use alloc::vec::Vec;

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

/// A scan that fails no further than this past its token is not worth remembering.
const FREE_OVERSHOOT: usize = 16;

/// All that decides which tokens come next, the parser's state aside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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
    /// States that reach no token on the text after `doomed_at`. A scan that meets one of them
    /// stops, so that failed long matches do not make lexing quadratic.
    doomed: Vec<LexerState>,
    doomed_at: usize,
    /// Where the first token began that more text could have made a longer one.
    pub cut_short_at: usize,
}

fn step_all(lexer: &LexerTables, states: &mut Vec<LexerState>, class: usize) {
    let mut kept = 0;
    for index in 0..states.len() {
        let next = lexer.step(states[index], class);
        if next != LexerState::DEAD && !states[..kept].contains(&next) {
            states[kept] = next;
            kept += 1;
        }
    }
    states.truncate(kept);
}

impl<'input> Scanner<'input> {
    #[inline(always)]
    pub fn new(tables: &'static Tables, extend: Extend, text: &'input str) -> Scanner<'input> {
        let (modes, doomed) = (Modes::default(), Vec::new());
        Scanner {
            text,
            modes,
            lexer: &tables.lexer,
            extend,
            doomed,
            doomed_at: 0,
            cut_short_at: usize::MAX,
        }
    }

    /// Whether the lexer as code could repeat a failed long match here.
    #[inline(always)]
    pub fn is_wary(&self) -> bool {
        !self.doomed.is_empty()
    }

    /// A scan that is cut short finds the same token, but a shorter stretch of invalid text.
    pub fn forget_failures(&mut self) {
        self.doomed.clear();
    }

    fn move_doomed_to(&mut self, offset: usize) {
        let Some(passed) = self.text.get(self.doomed_at..offset) else {
            self.doomed.clear();
            return self.doomed_at = offset;
        };
        for character in passed.chars() {
            if self.doomed.is_empty() {
                break;
            }
            step_all(self.lexer, &mut self.doomed, self.lexer.class(character));
        }
        self.doomed_at = offset;
    }

    /// The state and the end of the longest match, and where the scan stopped.
    fn longest(&mut self, start: usize, mut state: LexerState) -> (LexerState, usize, usize) {
        let lexer = self.lexer;
        let mut doomed = Vec::new();
        if self.is_wary() {
            self.move_doomed_to(start);
            doomed.extend_from_slice(&self.doomed);
        }
        let (mut matched, mut end, mut reached) = (state, start, start);
        for character in self.text[start..].chars() {
            let class = lexer.class(character);
            state = lexer.step(state, class);
            if state == LexerState::DEAD {
                break;
            }
            reached += character.len_utf8();
            if lexer.is_accepting(state) {
                (matched, end) = (state, reached);
            }
            if !doomed.is_empty() {
                step_all(lexer, &mut doomed, class);
                if doomed.contains(&state) {
                    break;
                }
            }
        }
        if reached == self.text.len() && start < end && end < reached {
            self.cut_short_at = self.cut_short_at.min(start);
        }
        if reached - end > FREE_OVERSHOOT {
            self.move_doomed_to(end);
            self.doomed.push(matched);
        }
        (matched, end, reached)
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
        let state = self.lexer.start(self.modes.current(cursor.modes), context);
        let (matched, mut end, reached) =
            opening.filter(|found| found.1 > start).unwrap_or_else(|| self.longest(start, state));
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
            let tried = text.as_bytes()[start..reached].iter();
            let on_line = tried.take_while(|&&byte| byte != b'\n' && byte != b'\r').count();
            end = start + on_line.max(first.len_utf8());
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

    /// Whether the text from `cursor` to its end could grow into skipped text or a `wanted` token.
    pub fn is_unfinished(&self, cursor: Cursor, context: usize, wanted: &[Symbol]) -> bool {
        let lexer = self.lexer;
        let mut state = lexer.start(self.modes.current(cursor.modes), context);
        for character in self.text[cursor.offset..].chars() {
            state = lexer.step(state, lexer.class(character));
            if state == LexerState::DEAD {
                return false;
            }
        }
        let (mut reached, mut done) = (Vec::new(), 0);
        loop {
            if lexer
                .accepted(state)
                .is_some_and(|found| found.skip || wanted.contains(&found.symbol))
            {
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
