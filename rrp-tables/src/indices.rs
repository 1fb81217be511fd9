//! Symbols, states and items.

/// A token or a rule. The reserved tokens come first, then the grammar's, then its rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub u32);

impl Symbol {
    pub const END: Symbol = Symbol(0);
    /// The `error` item.
    pub const ERROR: Symbol = Symbol(1);
    /// Text that is no token. No state shifts it, so its column holds each row's default.
    pub const INVALID: Symbol = Symbol(2);
    /// Skipped text without a name.
    pub const SKIPPED: Symbol = Symbol(3);
    pub const RESERVED: usize = 4;

    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A parser state, as the offset of its row in the cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Row(pub u32);

/// A state of a rule's DFA. The initial state of rule `n` is item `n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ItemId(pub u32);

impl ItemId {
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}
