//! The entries of the driver's two stacks.

use core::num::NonZeroU16;
use rrp_tables::{Row, Symbol, Tables};

/// What those who go down the stacks note at an entry, so that the next can stop there. A push resets it.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(4))]
pub(crate) struct Visits {
    /// The number of the set of quests with which a sweep last passed. All that happens further down
    /// follows from that set, so a sweep that comes with the same one stops, and all sweeps take linear time.
    pub(super) swept_with: Option<NonZeroU16>,
    /// Trials have stood on this entry, and on all below it, and none of those has moved since.
    pub(super) is_shown_to_trials: bool,
}

/// A place where a rule may have begun.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mark {
    pub row: Row,
    /// The symbol that the parser moved over from here.
    pub symbol: Symbol,
    pub visits: Visits,
    /// The bytes between the token before it and `start`. Zero unless the grammar has a trail.
    pub gap: u32,
    pub height: usize,
    pub trail: usize,
    pub start: usize,
}

impl Mark {
    /// The same place, before another symbol. What the grammar does not need is a constant, and takes no register.
    #[inline(always)]
    pub fn before(self, symbol: Symbol, tables: &Tables) -> Mark {
        let (gap, trail) = if tables.needs.trail { (self.gap, self.trail) } else { (0, 0) };
        Mark {
            row: self.row,
            symbol,
            visits: Visits::default(),
            gap,
            height: self.height,
            trail,
            start: self.start,
        }
    }
}

/// A move of the parser, kept for walking back or for building a value.
#[derive(Clone, Copy, Debug, Default)]
pub struct Step {
    pub(crate) row: Row,
    pub(crate) symbol: Symbol,
    pub(crate) visits: Visits,
    /// Above `end` if the symbol is empty, so that a run of steps spans from its first to its last.
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Step {
    #[inline(always)]
    pub(crate) fn new(mark: Mark, end: usize) -> Step {
        let Mark { row, symbol, start, .. } = mark;
        Step { row, symbol, visits: Visits::default(), start, end }
    }
}
