//! The fast path: from text to values.

use crate::diagnose;
use crate::driver::{Builder, Machine, Stacks, Stop};
use crate::error::Error;
use crate::scanner::{Cursor, Lexer, Scanner};
use crate::tables::{Cell, LexerState, Row, Symbol};

/// A `pub` rule and the limits set on its handle.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub(crate) row: Row,
    pub(crate) max_depth: usize,
}

impl Entry {
    pub const fn new(row: Row) -> Entry {
        Entry { row, max_depth: 10_000 }
    }

    pub const fn max_depth(self, max_depth: usize) -> Entry {
        Entry { max_depth, ..self }
    }
}

/// The actions of a grammar whose tokens are text.
pub trait TextActions<'input>: Builder {
    fn keep(&mut self, text: &'input str);
}

/// Leaves the value of the entry's rule on its stack in `actions`.
#[inline(always)]
pub fn parse<'input, L: Lexer, A: TextActions<'input>>(
    entry: Entry,
    text: &'input str,
    actions: &mut A,
) -> Result<(), Error<A::Error>> {
    let tables = L::TABLES;
    let lexer = &tables.lexer;
    let mut stacks = Stacks::new(tables, entry.max_depth);
    let mut machine = Machine::new(entry.row);
    let mut scanner = Scanner::new(tables, L::EXTEND, text);
    let mut cursor = Cursor::at_start(text);
    loop {
        let context = tables.context(machine.row);
        let token = 'lexed: {
            if !(lexer.overshoots && scanner.is_wary()) {
                let start = if lexer.modes > 1 || lexer.contexts > 1 {
                    lexer.start(scanner.modes.current(cursor.modes), context)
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
            let lexeme;
            (lexeme, cursor) = scanner.token(cursor, context);
            lexeme.token
        };
        let shift = |actions: &mut A, cell: Cell| {
            if cell.has(Cell::KEEPS) {
                actions.keep(&text[token.span.range()]);
            }
        };
        match machine.feed(tables, &mut stacks, actions, token, shift) {
            Ok(()) => {}
            Err(Stop::Accepted) => return Ok(()),
            Err(stop) => {
                return Err(diagnose::stopped(tables, L::EXTEND, entry, text, stop, token.span));
            }
        }
    }
}
