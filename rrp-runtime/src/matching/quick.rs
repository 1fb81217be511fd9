//! The usual case, on the plain stacks.
//!
//! The token that ends a match may have set off reductions. Each is a step of a derivation, so if the end
//! is accepted after them, the match is whole. If not, that proves nothing, and this gives up.

use super::found::{Goal, Match, Progress};
use super::horizon::Horizon;
use super::tape::Tape;
use crate::driver::{Machine, Prober, Recognizer, Stacks, Stop, Token};
use crate::entry::Entry;
use crate::input::{Cursor, Open, Outlook, STARVED};
use core::convert::Infallible;
use rrp_tables::{Cell, Symbol, Tables};

pub(super) struct Quick {
    goal: Goal,
    machine: Machine,
    stacks: Stacks,
    /// It may be past skipped text that follows the last token.
    cursor: Cursor,
    prober: Prober,
    /// With the number of tokens that it comes after.
    horizon: (usize, Horizon),
}

/// Notes in `found` what the actions will need of the token that has this index.
#[inline(always)]
fn feed(
    machine: &mut Machine,
    tables: &Tables,
    stacks: &mut Stacks,
    token: Token,
    index: usize,
    found: &mut Match,
) -> Result<(), Stop<Infallible>> {
    if !Tape::suits(tables) {
        machine.feed(tables, stacks, &mut Recognizer, token, |_, _| {}, |_, _| None)?;
        found.tokens.push(token);
        return Ok(());
    }
    machine.feed(
        tables,
        stacks,
        &mut found.tape,
        token,
        #[inline(always)]
        |tape: &mut Tape, cell: Cell| {
            if cell.has(Cell::KEEPS) {
                tape.keep(index, token.span);
            }
        },
        |_, _| None,
    )
}

impl Quick {
    #[inline]
    pub fn new(tables: &Tables, entry: &Entry, goal: Goal) -> Quick {
        let (machine, stacks) = (Machine::new(entry.row), Stacks::new(tables, entry.max_depth));
        Quick {
            goal,
            machine,
            stacks,
            cursor: Cursor::default(),
            prober: Prober::default(),
            horizon: Default::default(),
        }
    }

    #[inline]
    pub fn restart(&mut self, entry: &Entry, start: Cursor, before: usize) {
        (self.machine, self.cursor, self.horizon.0) =
            (Machine { end: before, ..Machine::new(entry.row) }, start, 0);
        self.stacks.restart();
    }

    /// Takes tokens up to one that it cannot take, and tells whether that is [`STARVED`].
    #[inline(always)]
    fn take_all(
        &mut self,
        tables: &Tables,
        input: &mut impl Open,
        found: &mut Match,
    ) -> Option<bool> {
        let Quick { goal, stacks, prober, .. } = self;
        let (mut machine, mut cursor, mut after) = (self.machine, self.cursor, found.after);
        let mut count = found.count;
        let is_starved = loop {
            let (here, is_first) = (machine, count == 0);
            let can_come = &mut |symbol| {
                goal.may_end_at_once(symbol, is_first) || prober.fits(tables, here, stacks, symbol)
            };
            let token = input.token(&mut cursor, &mut Outlook::new(tables, here.row, can_come));
            if token.symbol.index() < Symbol::RESERVED {
                break token.symbol == STARVED;
            } else if token.symbol == tables.stages.eof && is_first {
                return None;
            }
            match feed(&mut machine, tables, stacks, token, count, found) {
                Ok(()) => count += 1,
                Err(Stop::Rejected) => break false,
                Err(_) => return None,
            }
            after = cursor;
        };
        (self.machine, self.cursor, found.after) = (machine, cursor, after);
        (found.count, found.end) = (count, machine.end);
        Some(is_starved)
    }

    #[inline(never)]
    fn take(
        &mut self,
        tables: &Tables,
        token: Token,
        found: &mut Match,
    ) -> Result<(), Stop<Infallible>> {
        feed(&mut self.machine, tables, &mut self.stacks, token, found.count, found)
    }

    #[inline(never)]
    fn is_open(&mut self, tables: &Tables, input: &dyn Open, tokens: usize) -> bool {
        if core::mem::replace(&mut self.horizon.0, tokens) != tokens {
            self.horizon.1.forget();
        }
        self.horizon.1.is_open(
            tables,
            (self.machine, &mut self.prober.arena.over(&mut self.stacks)),
            input,
        )
    }

    /// None if it gives up.
    #[inline(always)]
    pub fn advance(
        &mut self,
        tables: &Tables,
        input: &mut impl Open,
        found: &mut Match,
    ) -> Option<Progress> {
        while self.take_all(tables, input, found)? {
            let outlook = Outlook::blind(tables, self.machine.row);
            let Some(token) = input.foresee(&mut self.cursor, &outlook) else {
                if found.count == 0 || self.is_open(tables, input, found.count) {
                    return Some(Progress::Starved);
                }
                break;
            };
            match self.take(tables, token, found) {
                Ok(()) => (found.count, found.end) = (found.count + 1, token.span.end),
                Err(Stop::Rejected) => break,
                Err(_) => return None,
            }
            found.after = self.cursor;
        }
        let end = Token::empty(Symbol::END, found.end);
        (found.count > 0 && matches!(self.take(tables, end, found), Err(Stop::Accepted)))
            .then_some(Progress::Found)
    }

    #[inline]
    pub fn is_whole(&mut self, tables: &Tables) -> bool {
        self.prober.arena.over(&mut self.stacks).fits(
            tables,
            self.machine,
            Symbol::END,
            &mut self.prober.notes,
        )
    }
}
