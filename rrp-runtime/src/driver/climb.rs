//! Goes up a chain of rules such as `Sum = Product $ "+"` at once, without the driver's stacks.

use super::{Handle, Mark};
use rrp_tables::{Cell, Symbol, Tables};

/// Reductions of one rule each, which follow one another: one for each level in `from..to`.
#[derive(Clone, Copy)]
pub struct Climb<'a> {
    pub(super) tables: &'a Tables,
    pub(super) mark: Mark,
    /// The move over the rule at which it stops.
    pub(super) cell: Cell,
    pub(super) end: usize,
    pub(crate) from: u32,
    pub(crate) to: u32,
}

impl Climb<'_> {
    #[inline(always)]
    pub fn from(&self) -> u32 {
        self.from
    }

    /// Whether it leaves any of these levels.
    #[inline(always)]
    pub fn passes(&self, first: u32, last: u32) -> bool {
        self.from <= last && first < self.to
    }

    /// Whether the climb would have stopped sooner with this token next.
    #[inline(always)]
    pub(crate) fn would_stop_for(&self, token: Symbol) -> bool {
        let stops = self.tables.chains.levels.get(token.index()) >> self.from;
        stops.trailing_zeros() < self.to - self.from
    }

    /// Whether the value has a use that the climb has when it has left this level, or has stopped.
    #[inline(always)]
    pub fn keeps(&self, level: u32) -> bool {
        let on_the_way = || self.tables.goto(self.mark.row, self.tables.chains.rule(level + 1));
        (if self.to <= level + 1 { self.cell } else { on_the_way() }).has(Cell::KEEPS)
    }

    /// That of the reduction which leaves the level, whose rule is `LONE`.
    #[inline(always)]
    pub fn handle<const LONE: u32>(&self, level: u32) -> Handle<'static, LONE> {
        let (chains, Mark { gap, start, .. }, end) = (&self.tables.chains, self.mark, self.end);
        let (production, rule) =
            (chains.productions.get(level as usize) as u16, chains.rule(level + 1));
        Handle {
            production,
            rule,
            keep: true,
            symbols: 1,
            gap,
            start,
            end,
            next: end,
            steps: &mut [],
        }
    }
}
