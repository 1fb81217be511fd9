//! Finds where a match of a rule ends, on states alone. Its actions run afterwards, from its tokens or
//! a [`Tape`].
//!
//! [`Quick`] is the parser's own tight loop. It takes the usual case, in which the match is whole at
//! the first token that cannot continue it. For all else [`Search`] begins again from the start.
//!
//! # Invariants
//!
//! - Both stop where the input starves, and go on from there.
//! - A match is given early only if it is the one that any further text would lead to.
//! - A [`Match`] is one that the parser accepts, by the ways of its script.

mod horizon;
mod quick;
mod search;
mod tape;

use crate::driver::{Builder, Machine, Stacks, Stop, Token};
use crate::entry::Entry;
use crate::error::Details;
use crate::input::{Cursor, Open};
use crate::span::Span;
use alloc::boxed::Box;
use alloc::vec::Vec;
use quick::Quick;
use rrp_tables::{Cell, Symbol, Tables};
use search::Search;
use tape::Tape;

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
    fn may_end_at_once(self, symbol: Symbol, is_first: bool) -> bool {
        symbol == Symbol::END && is_first && self == Goal::Item
    }

    /// No item begins with `EOF`: `Line = WORD* ("\n" | EOF)` is to give no empty line after the last.
    #[inline]
    fn is_end(self, tables: &Tables, symbol: Symbol, is_first: bool) -> bool {
        symbol == Symbol::END || symbol == tables.stages.eof && is_first && self == Goal::Item
    }
}

#[derive(Default)]
pub(crate) struct Match {
    /// How many tokens it has, and where the last ends.
    count: usize,
    pub end: usize,
    /// It has these, or else a tape.
    tokens: Vec<Token>,
    tape: Tape,
    is_taped: bool,
    /// The way to take at each fork, the first last.
    script: Vec<Cell>,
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

pub(crate) struct Finder {
    goal: Goal,
    pub start: Cursor,
    quick: Quick,
    search: Option<Box<Search>>,
    pub found: Match,
}

impl Finder {
    #[inline]
    pub fn new(tables: &Tables, entry: &Entry, goal: Goal, start: Cursor) -> Finder {
        let mut finder = Finder {
            goal,
            start,
            quick: Quick::new(tables, entry, goal),
            search: None,
            found: Match::default(),
        };
        finder.restart(entry, start, 0);
        finder
    }

    /// The token before the match ended at `before`.
    #[inline]
    pub fn restart(&mut self, entry: &Entry, start: Cursor, before: usize) {
        self.quick.restart(entry, start, before);
        self.found.tokens.clear();
        self.found.tape.clear();
        (self.found.count, self.found.end, self.found.is_taped) = (0, before, true);
        (self.start, self.found.after, self.search) = (start, start, None);
    }

    #[inline(always)]
    pub fn advance(&mut self, tables: &Tables, entry: &Entry, input: &mut impl Open) -> Progress {
        // A wrong token leads these to handles that the end would not have had.
        let may_be_quick = !tables.needs.forks && !tables.needs.walks;
        if may_be_quick
            && self.search.is_none()
            && let Some(progress) = self.quick.advance(tables, input, &mut self.found)
        {
            return progress;
        }
        self.search(tables, entry, input)
    }

    #[inline(never)]
    fn search(&mut self, tables: &Tables, entry: &Entry, input: &mut dyn Open) -> Progress {
        let search =
            self.search.get_or_insert_with(|| Box::new(Search::new(entry, self.goal, self.start)));
        search.advance(tables, entry, input, &mut self.found)
    }

    /// Where the last token ends that has been taken, if any has.
    #[inline]
    pub fn end(&self) -> Option<usize> {
        match &self.search {
            Some(search) => search.end,
            None => (self.found.count > 0).then_some(self.found.end),
        }
    }

    /// Whether the tokens so far would be a match if none of the next continued them.
    #[inline]
    pub fn is_whole(&mut self, tables: &Tables) -> bool {
        self.end().is_some()
            && match &mut self.search {
                Some(search) => search.is_whole(tables),
                None => self.quick.is_whole(tables),
            }
    }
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
