//! The fast path: from text to values.

use crate::diagnose;
use crate::driver::{Builder, Machine, Stacks, Stop};
use crate::entry::Entry;
use crate::error::Error;
use crate::scanner::{Cursor, Lexer, Scanner};
use crate::span::Span;
use crate::tables::{LexerState, Symbol};

/// The actions of a grammar whose tokens are text.
pub trait TextActions: Builder {
    fn keep(&mut self, token: Span);
}

/// Leaves the value of the entry's rule on its stack in `actions`.
#[inline(always)]
pub fn parse<'input, L: Lexer, A: TextActions>(
    entry: &Entry,
    text: &'input str,
    actions: &mut A,
) -> Result<(), Error<A::Error>> {
    let tables = L::TABLES;
    let lexer = &tables.lexer;
    if text.len() > entry.max_length {
        return Err(diagnose::stopped(
            tables,
            L::EXTEND,
            entry,
            text,
            Stop::Rejected,
            Span::default(),
        ));
    }
    let mut stacks = Stacks::new(tables, entry.max_depth);
    let mut machine = Machine::new(entry.row);
    // Most parses never need it.
    let mut scanner: Option<Scanner<'input>> = None;
    let mut cursor = Cursor::at_start(text);
    loop {
        let context = tables.context(machine.row);
        let token = 'lexed: {
            let is_opening = lexer.has_opening && scanner.is_none();
            let is_wary = |scanner: &Scanner<'_>| scanner.is_wary(cursor.offset);
            if !(is_opening || lexer.overshoots && scanner.as_ref().is_some_and(is_wary)) {
                let start = if lexer.modes > 1 || lexer.contexts > 1 {
                    let mode =
                        scanner.as_ref().map_or(0, |scanner| scanner.modes.current(cursor.modes));
                    lexer.start(mode, context)
                } else {
                    LexerState::DEAD
                };
                let token = L::lex(text.as_bytes(), cursor.offset, start);
                if token.symbol != Symbol::INVALID {
                    cursor.offset = token.span.end;
                    break 'lexed token;
                }
                cursor.offset = token.span.start;
            }
            let scanner = scanner.get_or_insert_with(|| Scanner::new(tables, L::EXTEND, text));
            let lexeme;
            (lexeme, cursor) = scanner.token(cursor, context);
            lexeme.token
        };
        let shift = |actions: &mut A, keep: bool| {
            if keep {
                actions.keep(token.span);
            }
        };
        match machine.feed(tables, &mut stacks, actions, token, shift) {
            Ok(()) => {}
            Err(Stop::Accepted) => {
                // Dropping is a call, which a small input would notice.
                if !tables.needs.trail && !tables.needs.sweeps && stacks.marks.is_bare() {
                    core::mem::forget(stacks);
                }
                return Ok(());
            }
            Err(stop) => {
                return Err(diagnose::stopped(tables, L::EXTEND, entry, text, stop, token.span));
            }
        }
    }
}
