//! The usual case, on the plain stacks.
//!
//! The token that ends a match may have set off reductions. Each is a step of a derivation, so if the end
//! is accepted after them, the match is whole. If not, that proves nothing, and this gives up.

use super::horizon::Horizon;
use super::{Match, Progress};
use crate::driver::{Machine, Prober, Recognizer, Stacks, Stop, Token};
use crate::entry::Entry;
use crate::input::{Cursor, Open, Outlook, STARVED};
use core::convert::Infallible;
use rrp_tables::{Symbol, Tables};

pub(super) struct Quick {
    machine: Machine,
    stacks: Stacks,
    /// It may be past skipped text that follows the last token.
    cursor: Cursor,
    prober: Prober,
    /// With the number of tokens that it comes after.
    horizon: (usize, Horizon),
}

impl Quick {
    #[inline]
    pub fn new(tables: &Tables, entry: &Entry) -> Quick {
        let (machine, stacks) = (Machine::new(entry.row), Stacks::new(tables, entry.max_depth));
        Quick {
            machine,
            stacks,
            cursor: Cursor::default(),
            prober: Prober::default(),
            horizon: Default::default(),
        }
    }

    #[inline]
    pub fn restart(&mut self, entry: &Entry, start: Cursor) {
        (self.machine, self.cursor, self.horizon.0) = (Machine::new(entry.row), start, 0);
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
        let Quick { stacks, prober, .. } = self;
        let (mut machine, mut cursor, mut after) = (self.machine, self.cursor, found.after);
        let is_starved = loop {
            let here = machine;
            let can_come = &mut |symbol| prober.fits(tables, here, stacks, symbol);
            let token = input.token(&mut cursor, &mut Outlook::new(tables, here.row, can_come));
            if token.symbol.index() < Symbol::RESERVED {
                break token.symbol == STARVED;
            }
            match machine.feed(tables, stacks, &mut Recognizer, token, |_, _| {}, |_, _| None) {
                Ok(()) => found.tokens.push(token),
                Err(Stop::Rejected) => break false,
                Err(_) => return None,
            }
            after = cursor;
        };
        (self.machine, self.cursor, found.after) = (machine, cursor, after);
        Some(is_starved)
    }

    #[inline(never)]
    fn take(&mut self, tables: &Tables, token: Token) -> Result<(), Stop<Infallible>> {
        self.machine.feed(tables, &mut self.stacks, &mut Recognizer, token, |_, _| {}, |_, _| None)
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
                if found.tokens.is_empty() || self.is_open(tables, input, found.tokens.len()) {
                    return Some(Progress::Starved);
                }
                break;
            };
            match self.take(tables, token) {
                Ok(()) => found.tokens.push(token),
                Err(Stop::Rejected) => break,
                Err(_) => return None,
            }
            found.after = self.cursor;
        }
        let end = Token::empty(Symbol::END, found.tokens.last()?.span.end);
        matches!(self.take(tables, end), Err(Stop::Accepted)).then_some(Progress::Found)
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
