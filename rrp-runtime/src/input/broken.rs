//! Tokens that were begun and not finished, told by where the lexer's automaton stopped.
//!
//! A state is *free* if nearly any character leads back to it, as within a string or a comment. A run
//! that has been in such a state was meant as that token. If a line break or the end stopped it, the
//! token is not closed; otherwise all since the last free state is wrong, as `\q` is.

use super::automaton::{WholeRun, is_wanted, nearest};
use crate::span::Span;
use rrp_tables::{LexerState, LexerTables, Symbol, Tables};

/// A state is free if this many of the 95 printable ASCII characters lead back to it. A name takes about 63.
const FREE: usize = 80;
/// No opening, such as `br"""`, is longer.
const MAX_OPENING: usize = 16;
/// A longer token is not read again, which keeps the time linear. Only its last state counts.
pub(super) const MAX_REREAD: usize = 2048;

/// A token that is not closed, or has a wrong character. `start <= inside <= end`.
#[derive(Clone, Copy)]
pub(crate) struct Broken {
    pub symbol: Symbol,
    pub is_skipped: bool,
    pub start: usize,
    /// Where its opening ends.
    pub inside: usize,
    /// How far the run got. If the token is closed in spite of wrong characters, that is its end.
    pub end: usize,
    pub is_closed: bool,
}

#[cold]
#[inline(never)]
fn is_free(lexer: &LexerTables, state: LexerState) -> bool {
    let mut stays = 0;
    for byte in 0x20..0x7f {
        stays += usize::from(lexer.step(state, lexer.ascii_classes.get(byte) as usize) == state);
    }
    state != LexerState::DEAD && stays >= FREE
}

/// A regex may treat the first character of free text apart, to rule out the empty string.
pub(super) fn begins_free_text(lexer: &LexerTables, state: LexerState) -> bool {
    is_free(lexer, lexer.step(state, lexer.ascii_classes.get(b'x'.into()) as usize))
}

/// Where free text begins in a run from `at`.
pub(super) fn first_free(
    lexer: &LexerTables,
    text: &[u8],
    mut at: usize,
    mut state: LexerState,
) -> Option<usize> {
    for _ in 0..MAX_OPENING {
        let (class, width) = lexer.class_at(text, at)?;
        (state, at) = (lexer.step(state, class), at + width);
        if begins_free_text(lexer, state) {
            return Some(at);
        }
    }
    None
}

fn has_quote(opening: &[u8]) -> bool {
    opening.iter().any(|byte| matches!(byte, b'"' | b'\'' | b'`'))
}

/// What the reader calls such a token: its label without the article, if it has one.
pub(crate) fn noun(
    tables: &Tables,
    symbol: Symbol,
    is_skipped: bool,
    opening: &[u8],
) -> &'static str {
    match tables.label(symbol) {
        Some(label) => label.strip_prefix("a ").or(label.strip_prefix("an ")).unwrap_or(label),
        None if is_skipped => "comment",
        None if has_quote(opening) => "string",
        None => tables.names[symbol.index()],
    }
}

/// What is wrong with the run from `start` and `state`, and the text to point at. None unless it was in a free state.
#[cold]
pub(super) fn diagnose(
    tables: &Tables,
    text: &[u8],
    WholeRun { start, first: mut state, run }: WholeRun,
    wanted: &[Symbol],
) -> Option<(Broken, Flaw, Span)> {
    let lexer = &tables.lexer;
    let inside = first_free(lexer, text, start, state)?;
    // A token that may begin with anything has no opening that would show it to be meant.
    if inside > run.reached || begins_free_text(lexer, state) {
        return None;
    }
    let pattern = nearest(lexer, run.state, &mut |pattern| is_wanted(pattern, wanted))
        .or_else(|| nearest(lexer, run.state, &mut |_| true))?;
    let (symbol, is_skipped) = (pattern.symbol, pattern.skip);
    let noun = noun(tables, symbol, is_skipped, &text[start..inside]);
    let mut broken =
        Broken { symbol, is_skipped, start, inside, end: run.reached, is_closed: false };
    let is_line_end = |at: usize| matches!(text.get(at), None | Some(b'\n' | b'\r'));
    if is_line_end(run.reached) {
        return Some((broken, Flaw::NotClosed(noun), Span { start, end: inside }));
    }
    let (mut at, mut wrong) = (start, None);
    if run.reached - start > MAX_REREAD {
        (at, state) = (run.reached, run.state);
    }
    // The run goes on from the last free state, as if the wrong characters were not there.
    let mut free = (at, state);
    while at < run.reached + MAX_REREAD {
        let (class, width) = lexer.class_at(text, at).unwrap_or((lexer.classes, 0));
        if wrong.is_some() && state != free.1 && lexer.accepted(state, || class).is_some() {
            (broken.end, broken.is_closed) = (at, true);
        }
        let next = if width > 0 { lexer.step(state, class) } else { LexerState::DEAD };
        if next == LexerState::DEAD && (broken.is_closed || is_line_end(at)) {
            break;
        }
        (at, state) = (at + width, next);
        if next == LexerState::DEAD {
            (wrong, state) = (wrong.or(Some(Span { start: free.0, end: at })), free.1);
        }
        if state == free.1 || at == inside || is_free(lexer, state) {
            free = (at, state);
        }
    }
    broken.end = if broken.is_closed { broken.end } else { at };
    Some((broken, Flaw::WrongCharacter(noun), wrong?))
}

/// What is wrong with a text by itself, whatever the parser expects.
#[derive(Clone, Copy)]
pub(crate) enum Flaw {
    Said(&'static str),
    /// The place is that of what opened a mode which must be closed, and is no string.
    OpenMode,
    /// With what the token is called.
    NotClosed(&'static str),
    WrongCharacter(&'static str),
    /// Look-around does not let the character `next`, or the end if that is empty, come after the text `before`.
    CannotFollow {
        before: Span,
        next: Span,
    },
}

impl Flaw {
    /// That of a mode which this text has opened, and which must be closed.
    #[inline]
    pub(super) fn of_open_mode(opening: &[u8]) -> Flaw {
        if has_quote(opening) { Flaw::NotClosed("string") } else { Flaw::OpenMode }
    }
}
