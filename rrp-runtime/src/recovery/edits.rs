//! The edits that a repair is made of.

use super::Goal;
use crate::input::Realignment;
use alloc::vec::Vec;
use rrp_tables::{Stages, Symbol, Tables, Wording};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edit {
    Insert(Symbol),
    Delete,
    /// Takes the next token as it is.
    Shift,
    /// Takes the text from the next token's start up to `end` as one token. `INVALID` leaves it out.
    ReadAs {
        symbol: Symbol,
        is_skipped: bool,
        end: usize,
    },
    /// It follows the deletion of layout's error.
    Realign(Realignment),
}

/// The tokens that can be supplied.
pub(super) fn insertions(tables: &Tables, goal: Goal) -> Vec<Symbol> {
    let (order, Stages { newline, indent, dedent, eof, .. }) =
        (tables.wording.order, tables.stages);
    let mut all = Vec::new();
    for symbol in (0..order.len()).map(|index| Symbol(order.get(index))) {
        let needs_text = !tables.wording.is(symbol, Wording::LITERAL)
            && ![newline, indent, dedent].contains(&symbol);
        if symbol != Symbol::END && symbol != eof && !(goal == Goal::Values && needs_text) {
            all.push(symbol);
        }
    }
    all
}
