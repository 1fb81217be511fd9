use crate::indices::{ItemId, Row, Symbol};

/// One entry of the action and goto table: flags in the low byte, an operand above them.
///
/// A cell that only moves holds its target's row. One that reduces holds a reduction's index; if
/// it also moves, the move is fused with the reduction that must follow it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cell(pub u32);

impl Cell {
    pub const ERROR: Cell = Cell(0);
    pub const MOVES: u32 = 1;
    pub const REDUCES: u32 = 1 << 1;
    pub const ACCEPTS: u32 = 1 << 2;
    /// With `MOVES`, that bit says instead that the token is a soft keyword, and only a name here, unless in
    /// a known mistake.
    pub const AS_NAME: u32 = Cell::ACCEPTS;
    /// A rule may begin with this move: push a mark.
    pub const PUSHES: u32 = 1 << 3;
    /// Alone, that bit says instead that there are several ways on. The operand is the fork's index.
    pub const FORKS: u32 = Cell::PUSHES;
    /// This move rules out all that began with the symbol before it: drop that mark.
    pub const DROPS: u32 = 1 << 4;
    /// Some reduction will want the symbol's value.
    pub const KEEPS: u32 = 1 << 5;
    /// Some reduction will want this step on the trail.
    pub const RECORDS: u32 = 1 << 6;
    /// It is a link of a chain: if the target reduces, its handle is the rule that this move passes.
    pub const LONE: u32 = 1 << 7;
    pub const MAX_OPERAND: usize = (1 << 24) - 1;

    pub const fn new(flags: u32, operand: u32) -> Cell {
        Cell(flags | operand << 8)
    }

    #[inline(always)]
    pub const fn has(self, flag: u32) -> bool {
        self.0 & flag != 0
    }

    /// It moves, and asks for nothing else.
    #[inline(always)]
    pub const fn is_plain_move(self) -> bool {
        self.0 & 0xff & !Cell::AS_NAME == Cell::MOVES
    }

    #[inline(always)]
    pub const fn is_fork(self) -> bool {
        self.0 & 0xff == Cell::FORKS
    }

    #[inline(always)]
    pub const fn operand(self) -> u32 {
        self.0 >> 8
    }

    #[inline(always)]
    pub const fn target(self) -> Row {
        Row(self.operand())
    }
}

/// How to find the left end of a handle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Readback {
    /// The handle is the symbol just moved over, for which no mark was pushed.
    Single,
    /// Pop to the first mark whose state has a goto on the rule.
    Mark,
    /// The handle is empty.
    Empty,
    /// The handle has this many symbols.
    Count(u32),
    /// Pop to the first mark whose move begins the rule.
    NamedMark,
    /// Walk the trail back from this item.
    Walk(ItemId),
    /// As `NamedMark`, past any mark of the last symbol. Only sweeps use it.
    OlderMark,
}

impl Readback {
    pub const fn to_bits(self) -> u32 {
        match self {
            Readback::Single => 0,
            Readback::Mark => 1,
            Readback::Empty => 2,
            Readback::Count(symbols) => 3 | symbols << 3,
            Readback::NamedMark => 4,
            Readback::Walk(item) => 5 | item.0 << 3,
            Readback::OlderMark => 6,
        }
    }

    #[inline(always)]
    pub const fn from_bits(bits: u32) -> Readback {
        match bits & 7 {
            0 => Readback::Single,
            1 => Readback::Mark,
            2 => Readback::Empty,
            3 => Readback::Count(bits >> 3),
            4 => Readback::NamedMark,
            5 => Readback::Walk(ItemId(bits >> 3)),
            _ => Readback::OlderMark,
        }
    }
}

/// A rule, the production that builds its value, and a readback.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Reduction(pub u64);

impl Reduction {
    pub const fn new(rule: Symbol, production: u16, readback: Readback) -> Reduction {
        Reduction(rule.0 as u64 | (production as u64) << 16 | (readback.to_bits() as u64) << 32)
    }

    #[inline(always)]
    pub const fn rule(self) -> Symbol {
        Symbol(self.0 as u16 as u32)
    }

    #[inline(always)]
    pub const fn production(self) -> u16 {
        (self.0 >> 16) as u16
    }

    #[inline(always)]
    pub const fn readback(self) -> Readback {
        Readback::from_bits((self.0 >> 32) as u32)
    }
}
