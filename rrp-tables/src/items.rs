use crate::Readback;
use crate::fields::part;
use crate::indices::{ItemId, Symbol};

part! {
    /// The rules' DFAs and the states' kernels. Empty unless a mark may be pushed in vain.
    ItemTables {
        numbers {
            /// The rule of each item, as a symbol.
            rules,
            /// Where each of `edges` leads.
            targets,
            /// The readback of each of `kernels`.
            readbacks,
            /// For each of `kernels`: 0, or one more than the index of the lookahead that tells it
            /// from another item with the same successor.
            guards,
        }
        lists {
            /// The sorted symbols on which each item moves.
            edges,
            /// The kernel items of each state.
            kernels,
            lookaheads,
            /// For each rule, the rules that can begin with it.
            begun_by,
        }
    }
}

impl ItemTables {
    #[inline]
    pub fn rule(&self, item: ItemId) -> Symbol {
        Symbol(self.rules.get(item.index()))
    }

    #[inline]
    pub fn successor(&self, item: ItemId, symbol: Symbol) -> Option<ItemId> {
        self.edges.find(item.index(), symbol.0).map(|at| ItemId(self.targets.get(at)))
    }

    #[inline]
    pub fn kernel_item(&self, entry: usize) -> ItemId {
        ItemId(self.kernels.entries.get(entry))
    }

    pub fn readback(&self, entry: usize) -> Readback {
        Readback::from_bits(self.readbacks.get(entry))
    }

    #[inline]
    pub fn admits(&self, entry: usize, lookahead: Symbol) -> bool {
        let guard = self.guards.get(entry) as usize;
        guard == 0 || self.lookaheads.find(guard - 1, lookahead.0).is_some()
    }
}
