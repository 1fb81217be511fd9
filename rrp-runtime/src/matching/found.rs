//! What is sought, and a match whose actions have yet to run.

use super::tape::Tape;
use crate::driver::{Builder, Machine, Stacks, Stop, Token};
use crate::entry::Entry;
use crate::error::Details;
use crate::input::Cursor;
use crate::span::Span;
use alloc::boxed::Box;
use alloc::vec::Vec;
use rrp_tables::{Cell, Symbol, Tables};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The longest run of tokens that the rule matches.
    Prefix,
    /// All tokens up to the first that cannot continue them; at least one.
    Item,
}

impl Goal {
    /// A stream may end between two items, which a scanner has to know.
    #[inline]
    pub(super) fn may_end_at_once(self, symbol: Symbol, is_first: bool) -> bool {
        symbol == Symbol::END && is_first && self == Goal::Item
    }

    /// No item begins with `EOF`: `Line = WORD* ("\n" | EOF)` is to give no empty line after the last.
    #[inline]
    pub(super) fn is_end(self, tables: &Tables, symbol: Symbol, is_first: bool) -> bool {
        symbol == Symbol::END || symbol == tables.stages.eof && is_first && self == Goal::Item
    }
}

#[derive(Default)]
pub(crate) struct Match {
    /// How many tokens it has, and where the last ends.
    pub(super) count: usize,
    pub end: usize,
    /// It has these, or else a tape.
    pub(super) tokens: Vec<Token>,
    pub(super) tape: Tape,
    pub(super) is_taped: bool,
    /// The way to take at each fork, the first last.
    pub(super) script: Vec<Cell>,
    /// Right after the last token.
    pub after: Cursor,
}

pub(crate) enum Progress {
    Found,
    Starved,
    /// The input ends with no further item.
    Ended,
    Failed(Box<Details>),
}

impl Match {
    /// Runs the parser over the tokens, with `base` added to each offset. The token before them ended at
    /// `before`. `keep` is given the index and the span of each token whose value is needed.
    #[inline(always)]
    pub fn replay<B: Builder>(
        &self,
        tables: &Tables,
        entry: &Entry,
        (before, base): (usize, usize),
        builder: &mut B,
        mut keep: impl FnMut(&mut B, usize, Span),
    ) -> Result<(), (Stop<B::Error>, Token)> {
        if Tape::suits(tables) && self.is_taped {
            return self
                .tape
                .play(base, builder, keep)
                .map_err(|failure| (Stop::Failed(failure), Token::empty(Symbol::END, 0)));
        }
        let (mut stacks, mut script) =
            (Stacks::new(tables, entry.max_depth), self.script.iter().rev());
        let (mut machine, mut index) =
            (Machine { end: before.wrapping_add(base), ..Machine::new(entry.row) }, 0);
        loop {
            let token = match self.tokens.get(index) {
                Some(&Token { symbol, span }) => Token {
                    symbol,
                    span: Span {
                        start: span.start.wrapping_add(base),
                        end: span.end.wrapping_add(base),
                    },
                },
                None => Token::empty(Symbol::END, machine.end),
            };
            let fed = machine.feed(
                tables,
                &mut stacks,
                builder,
                token,
                #[inline(always)]
                |builder: &mut B, cell: Cell| {
                    if cell.has(Cell::KEEPS) {
                        keep(builder, index, token.span);
                    }
                },
                |_, _| script.next().copied(),
            );
            match fed {
                Ok(()) => index += 1,
                Err(Stop::Accepted) => return Ok(()),
                Err(stop) => return Err((stop, token)),
            }
        }
    }
}
