//! Parses on states alone, which can be tried from any point and thrown away.

use super::{Arena, Branch, Builder, Handle, Machine, Outcome, Stacks, Stop, Token};
use crate::tables::{Cell, Row, Symbol, Tables};
use alloc::vec::Vec;
use core::convert::Infallible;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fed {
    /// With the number of symbols below the token.
    Shifted(usize),
    Accepted,
    Rejected,
}

/// What trials tell besides their verdicts.
#[derive(Default)]
pub(crate) struct Notes {
    /// Tokens fed and reductions made so far.
    pub steps: usize,
    /// The states that the last token passed through.
    pub visited: Vec<Row>,
    /// It was shifted as a soft keyword that can only be a name.
    pub is_only_name: bool,
    height: usize,
}

impl Builder for Notes {
    type Error = Infallible;

    #[inline]
    fn reduce(&mut self, handle: Handle<'_>) -> Outcome<Infallible> {
        self.steps += 1;
        self.height = self.height + 1 - handle.symbols;
        Ok(())
    }

    #[inline]
    fn consult(&mut self, row: Row, _symbol: Symbol, _cell: Cell) {
        self.visited.push(row);
    }
}

impl Branch<'_> {
    /// Leaves the machine and the branch as they were, unless the token is shifted or the branch
    /// is alone. All trials share this one copy of the driver, to stay small.
    #[inline(never)]
    pub fn feed(
        &mut self,
        tables: &Tables,
        machine: &mut Machine,
        symbol: Symbol,
        notes: &mut Notes,
    ) -> Fed {
        let (mut moved, tops, end, mut below) = (*machine, self.tops, self.arena.end(), 0);
        notes.visited.clear();
        (notes.steps, notes.height) = (notes.steps + 1, machine.height);
        notes.is_only_name = false;
        let shift = |notes: &mut Notes, cell: Cell| {
            notes.is_only_name = cell.has(Cell::AS_NAME);
            below = notes.height;
            notes.height += 1;
        };
        let Err(stop) = moved.feed(tables, self, notes, Token::empty(symbol, 0), shift) else {
            *machine = moved;
            return Fed::Shifted(below);
        };
        self.tops = tops;
        self.arena.cut(end);
        if matches!(stop, Stop::Accepted) { Fed::Accepted } else { Fed::Rejected }
    }

    /// Whether the token can come next. Nothing changes.
    #[inline]
    pub fn fits(
        &mut self,
        tables: &Tables,
        mut machine: Machine,
        symbol: Symbol,
        notes: &mut Notes,
    ) -> bool {
        let (tops, end, is_alone) =
            (self.tops, self.arena.end(), core::mem::take(&mut self.is_alone));
        let fed = self.feed(tables, &mut machine, symbol, notes);
        (self.tops, self.is_alone) = (tops, is_alone);
        self.arena.cut(end);
        fed != Fed::Rejected
    }
}

/// Tries tokens on top of a real parse.
#[derive(Default)]
pub(crate) struct Prober {
    pub arena: Arena,
    pub notes: Notes,
}

impl Prober {
    #[inline]
    pub fn fits(
        &mut self,
        tables: &Tables,
        machine: Machine,
        stacks: &mut Stacks,
        symbol: Symbol,
    ) -> bool {
        match tables.cell(machine.row, symbol) {
            Cell::ERROR => false,
            cell => {
                cell.has(Cell::MOVES)
                    || self.arena.over(stacks).fits(tables, machine, symbol, &mut self.notes)
            }
        }
    }
}
