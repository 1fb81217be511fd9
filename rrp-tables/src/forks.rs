use crate::Cell;
use crate::fields::part;
use core::ops::Range;

part! {
    /// The conflicts that `#[lookahead]` allows. Empty if there are none.
    Forks {
        numbers {
            /// For each of `ways`: of two readings that tie, the one with the higher rank wins.
            ranks,
        }
        lists {
            /// The cells that each fork stands for.
            ways,
        }
        /// No readback counts more symbols than this.
        longest_count: usize as Count,
    }
}

impl Forks {
    #[inline]
    pub fn ways_of(&self, fork: Cell) -> Range<usize> {
        self.ways.range(fork.operand() as usize)
    }

    #[inline]
    pub fn way(&self, index: usize) -> Cell {
        Cell(self.ways.entries.get(index))
    }
}
