//! Tokens that were begun and not finished, told by where the lexer's automaton stopped.
//!
//! A state is *free* if nearly any character leads back to it, as within a string or a comment. A scan
//! that has been in such a state was meant as that token. If a line break or the end stopped it, the
//! token is not closed; otherwise all since the last free state is wrong, as `\q` is.

use super::Flaw;
use super::automaton::{is_wanted, nearest};
use super::memo::Run;
use crate::span::Span;
use rrp_tables::{LexerState, LexerTables, Symbol, Tables};

/// Of the 95 printable ASCII characters. A name takes 63, or a few more.
const FREE: usize = 80;
/// No opening, such as `br"""`, is longer.
const MAX_OPENING: usize = 16;
/// A longer token is not read again, which keeps the time linear. Only its last state counts.
const MAX_REREAD: usize = 2048;

#[derive(Clone, Copy)]
pub(crate) struct Broken {
    pub symbol: Symbol,
    pub is_skipped: bool,
    pub start: usize,
    /// Where its opening ends.
    pub inside: usize,
    /// How far the scan got. If the token is closed in spite of wrong characters, that is its end.
    pub end: usize,
    pub is_closed: bool,
}

/// The class of a character that is plain text nearly anywhere.
fn letter(lexer: &LexerTables) -> usize {
    lexer.ascii_classes.get(b'x'.into()) as usize
}

fn is_free(lexer: &LexerTables, state: LexerState) -> bool {
    let stays = |byte: &usize| lexer.step(state, lexer.ascii_classes.get(*byte) as usize) == state;
    state != LexerState::DEAD && (0x20..0x7f).filter(stays).count() >= FREE
}

/// Where a scan from `at` first comes to a free state.
pub(super) fn first_free(
    lexer: &LexerTables,
    text: &[u8],
    mut at: usize,
    mut state: LexerState,
) -> Option<usize> {
    for _ in 0..MAX_OPENING {
        let (class, width) = lexer.class_at(text, at)?;
        (state, at) = (lexer.step(state, class), at + width);
        // A regex may treat the first character apart, to rule out the empty string.
        if is_free(lexer, state) || is_free(lexer, lexer.step(state, letter(lexer))) {
            return Some(at);
        }
    }
    None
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
        None if opening.iter().any(|byte| matches!(byte, b'"' | b'\'' | b'`')) => "string",
        None => tables.names[symbol.index()],
    }
}

/// What is wrong with the scan from `start` and `state`, and the text to point at. None unless it was in a free state.
pub(super) fn diagnose(
    tables: &Tables,
    text: &[u8],
    (start, mut state): (usize, LexerState),
    run: Run,
    wanted: &[Symbol],
) -> Option<(Broken, Flaw, Span)> {
    let lexer = &tables.lexer;
    let inside = first_free(lexer, &text[..run.reached], start, state)?;
    // A token that may begin with anything has no opening that would show it to be meant.
    let first = lexer.step(state, lexer.class_at(text, start)?.0);
    if is_free(lexer, state) || first == lexer.step(state, letter(lexer)) && is_free(lexer, first) {
        return None;
    }
    let pattern = nearest(lexer, run.last, &|pattern| is_wanted(lexer, pattern, wanted))
        .or_else(|| nearest(lexer, run.last, &|pattern| pattern.is_some()))?;
    let noun = noun(tables, pattern.symbol, pattern.skip, &text[start..inside]);
    let mut broken = Broken {
        symbol: pattern.symbol,
        is_skipped: pattern.skip,
        start,
        inside,
        end: run.reached,
        is_closed: false,
    };
    let is_line_end = |at: usize| matches!(text.get(at), None | Some(b'\n' | b'\r'));
    if is_line_end(run.reached) {
        return Some((broken, Flaw::NotClosed(noun), Span { start, end: inside }));
    }
    let (mut at, mut wrong) = (start, None);
    if run.reached - start > MAX_REREAD {
        (at, state) = (run.reached, run.last);
    }
    // It goes on from the last free state, as if the wrong characters were not there.
    let (mut free, limit) = ((at, state), run.reached + MAX_REREAD);
    let is_inside = |at: usize, state: LexerState| at == inside || is_free(lexer, state);
    while let Some((class, width)) = lexer.class_at(text, at).filter(|_| at < limit) {
        let next = lexer.step(state, class);
        if next == LexerState::DEAD && (broken.is_closed || is_line_end(at)) {
            break;
        }
        at += width;
        if next == LexerState::DEAD {
            wrong = wrong.or(Some(Span { start: free.0, end: at }));
        }
        state = if next == LexerState::DEAD { free.1 } else { next };
        let after = || lexer.class_at(text, at).map_or(lexer.classes, |next| next.0);
        if wrong.is_some() && next != LexerState::DEAD && lexer.accepted(state, after).is_some() {
            (broken.end, broken.is_closed) = (at, true);
        } else if state == free.1 || is_inside(at, state) {
            free = (at, state);
        }
    }
    broken.end = if broken.is_closed { broken.end } else { at };
    Some((broken, Flaw::WrongCharacter(noun), wrong?))
}
