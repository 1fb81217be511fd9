use crate::Cell;
use crate::fields::part;
use crate::indices::Symbol;

part! {
    /// What `#[error = "…"]` adds. Empty if no alternative has it.
    ///
    /// A *detour* is an action after which the input needs more mistakes than it did before. A token is offered
    /// only if the parser takes it without one.
    Mistakes {
        numbers {
            /// For each production: 0, or one more than the index of its message.
            messages,
        }
        lists {
            /// For each state, its detours, sorted: a move as twice its symbol, and a reduction as twice its
            /// index plus one.
            detours,
        }
        /// Every mistake lies in this range of productions. In generated code that spares most reductions a lookup.
        first: usize as Count,
        last: usize as Count,
    }
}

impl Mistakes {
    #[inline(always)]
    pub const fn of_move(symbol: Symbol) -> u32 {
        2 * symbol.0
    }

    #[inline(always)]
    pub const fn of_reduction(cell: Cell) -> u32 {
        2 * cell.operand() + 1
    }
}
