//! The layout of the constant tables: written by `rrp-core`, read by the driver. Depend on `rrp`.
//!
//! It is a crate of its own so that a user's build need not finish the driver before it starts the core.

#![no_std]

extern crate alloc;

mod cell;
mod chains;
mod fields;
mod forks;
mod indices;
mod items;
mod lexer;
mod mistakes;
mod numbers;
mod shapes;
mod stages;
mod wording;

pub use cell::{Cell, Readback, Reduction};
pub use chains::Chains;
pub use fields::Field;
pub use forks::Forks;
pub use indices::{ItemId, Row, Symbol};
pub use items::ItemTables;
pub use lexer::{LexerState, LexerTables, ModeChange, Pattern};
pub use mistakes::Mistakes;
pub use numbers::{Lists, Numbers};
pub use shapes::Shapes;
pub use stages::Stages;
pub use wording::Wording;

/// Where a parse of a `pub` rule begins.
#[derive(Clone, Copy, Debug)]
pub struct Start {
    pub tables: &'static Tables,
    pub row: Row,
    pub rule: Symbol,
}

/// What a grammar needs of the driver. In generated code these are constants, so the optimiser
/// removes the work for whatever is off.
#[derive(Clone, Copy, Debug, Default)]
pub struct Needs {
    /// Some transition records a step on the trail.
    pub trail: bool,
    /// Some transition drops a mark that was pushed in vain.
    pub drops: bool,
    /// Some reduction has an empty handle.
    pub empty: bool,
    /// Some reduction reads back by a count.
    pub counts: bool,
    /// Some reduction asks a mark which rules it begins.
    pub named_marks: bool,
    /// Some reduction walks back.
    pub walks: bool,
    /// Some mark may be pushed in vain.
    pub sweeps: bool,
    /// Some move is `LONE`.
    pub lone: bool,
    /// Some cell is a fork.
    pub forks: bool,
    /// Some row has only the cells in which it differs from its model.
    pub models: bool,
    /// Some production is a known mistake.
    pub mistakes: bool,
}

/// What a row has after the columns of the symbols.
#[derive(Clone, Copy)]
pub enum Fact {
    /// The state's number, counted from zero without gaps.
    Index,
    /// Twice the lexer's context, plus one if the scanner is asked.
    Context,
    /// The levels of the [`Chains`] that a climb cannot leave in this state.
    Stops,
    /// The row of its model, which may be its own.
    Model,
}

#[derive(Clone, Copy, Debug)]
pub struct Tables {
    /// Action and goto rows: a column for each symbol, and then for each [`Fact`].
    pub cells: &'static [[u8; 4]],
    /// The column that each cell belongs to, where rows overlap. Empty where they do not.
    pub columns: &'static [[u8; 2]],
    pub reductions: &'static [[u8; 8]],
    pub needs: Needs,
    pub tokens: usize,
    /// The name of each symbol: a literal's is its text in quotes.
    pub names: &'static [&'static str],
    /// Each symbol's label, if it has one.
    pub labels: &'static [(Symbol, &'static str)],
    pub items: ItemTables,
    pub chains: Chains,
    pub forks: Forks,
    pub lexer: LexerTables,
    pub stages: Stages,
    pub shapes: Shapes,
    pub wording: Wording,
    pub mistakes: Mistakes,
    /// Those of the known mistakes.
    pub messages: &'static [&'static str],
}

impl Tables {
    #[inline(always)]
    pub fn cell(&self, row: Row, column: Symbol) -> Cell {
        let is_there = |at: usize| u32::from(u16::from_le_bytes(self.columns[at])) == column.0;
        let mut at = row.0 as usize + column.index();
        if !self.columns.is_empty() && !is_there(at) {
            let in_model =
                self.needs.models.then(|| self.fact(row, Fact::Model) as usize + column.index());
            at = in_model
                .filter(|&at| is_there(at))
                .unwrap_or(row.0 as usize + Symbol::INVALID.index());
        }
        Cell(u32::from_le_bytes(self.cells[at]))
    }

    /// The cell of a rule that the state is known to move over.
    #[inline(always)]
    pub fn goto(&self, row: Row, rule: Symbol) -> Cell {
        if self.needs.models {
            self.cell(row, rule)
        } else {
            Cell(u32::from_le_bytes(self.cells[row.0 as usize + rule.index()]))
        }
    }

    #[inline(always)]
    pub fn reduction(&self, cell: Cell) -> Reduction {
        Reduction(u64::from_le_bytes(self.reductions[cell.operand() as usize]))
    }

    #[inline(always)]
    pub fn fact(&self, row: Row, fact: Fact) -> u32 {
        u32::from_le_bytes(self.cells[row.0 as usize + self.names.len() + fact as usize])
    }

    #[inline(always)]
    pub fn state_index(&self, row: Row) -> usize {
        self.fact(row, Fact::Index) as usize
    }

    /// Which tokens a contextual lexer looks for in this state.
    #[inline(always)]
    pub fn context(&self, row: Row) -> usize {
        if self.lexer.contexts > 1 { self.fact(row, Fact::Context) as usize / 2 } else { 0 }
    }

    /// Whether a token of the user's scanner may come next. If so, the stacks have the last word.
    #[inline(always)]
    pub fn asks_scanner(&self, row: Row) -> bool {
        self.stages.has_scanner() && self.fact(row, Fact::Context) % 2 == 1
    }

    /// The production's message, if it is a known mistake.
    #[inline(always)]
    pub fn mistake(&self, production: u16) -> Option<&'static str> {
        let (Mistakes { messages, first, last, .. }, production) =
            (&self.mistakes, production.into());
        if !self.needs.mistakes || !(*first..=*last).contains(&production) {
            return None;
        }
        Some(self.messages[messages.get(production).checked_sub(1)? as usize])
    }

    /// Whether it is a [detour](Mistakes) to act on a cell that the state has for the symbol.
    #[inline(always)]
    pub fn is_detour(&self, row: Row, symbol: Symbol, cell: Cell) -> bool {
        self.needs.mistakes && cell.has(Cell::MOVES | Cell::REDUCES) && {
            let action = if cell.has(Cell::MOVES) {
                Mistakes::of_move(symbol)
            } else {
                Mistakes::of_reduction(cell)
            };
            self.mistakes.detours.find(self.state_index(row), action).is_some()
        }
    }

    /// The text of a literal, unless its name has escapes.
    #[inline]
    pub fn literal(&self, token: Symbol) -> Option<&'static str> {
        self.names[token.index()]
            .strip_prefix('"')?
            .strip_suffix('"')
            .filter(|text| !text.contains('\\'))
    }

    #[inline]
    pub fn label(&self, symbol: Symbol) -> Option<&'static str> {
        self.labels.iter().find(|known| known.0 == symbol).map(|known| known.1)
    }

    /// A token's label, or else its name.
    pub fn describe(&self, token: Symbol) -> &'static str {
        self.label(token).unwrap_or(self.names[token.index()])
    }
}
