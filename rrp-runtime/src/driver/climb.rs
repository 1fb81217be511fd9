//! Climbs a chain of rules such as `Sum = Product $ "+"` without touching the driver's stacks.

use super::{Handle, Mark};
use rrp_tables::{Cell, Symbol, Tables};

/// A rule that has been reduced, and the move over it, which is not made yet.
pub struct Climb<'a> {
    pub(super) tables: &'a Tables,
    pub(super) mark: Mark,
    pub(super) cell: Cell,
    pub(super) end: usize,
    pub(super) lookahead: Symbol,
}

impl Climb<'_> {
    #[inline(always)]
    pub fn rule(&self) -> u32 {
        self.mark.symbol.0
    }

    /// Whether the rule would next be reduced by itself. The tables allow that by one production
    /// only, so a builder knows which.
    #[inline(always)]
    pub fn goes_on(&self) -> bool {
        self.cell.has(Cell::LONE) && {
            let next = self.tables.cell(self.cell.target(), self.lookahead);
            next.0 & (Cell::MOVES | Cell::REDUCES) == Cell::REDUCES
        }
    }

    /// Whether the rule's value has a use.
    #[inline(always)]
    pub fn keeps(&self) -> bool {
        self.cell.has(Cell::KEEPS)
    }

    /// Makes that reduction, of `LONE` to `rule`.
    #[inline(always)]
    pub fn up<const LONE: u32>(&mut self, rule: u32) -> Handle<'_, LONE> {
        let rule = Symbol(rule);
        (self.mark.symbol, self.cell) = (rule, self.tables.cell(self.mark.row, rule));
        let (keep, Mark { gap, start, .. }, end) = (self.keeps(), self.mark, self.end);
        Handle { production: 0, rule, keep, symbols: 1, gap, start, end, steps: &mut [] }
    }
}
