//! Walking back through the trail, item by item.

use super::Memory;
use rrp_tables::{Cell, ItemId, Row, Symbol, Tables};

/// The item that `rule` reaches if it can begin in this state with `symbol`.
#[inline]
pub(super) fn first_item(
    tables: &Tables,
    row: Row,
    rule: Symbol,
    symbol: Symbol,
) -> Option<ItemId> {
    if !tables.cell(row, rule).has(Cell::MOVES) {
        return None;
    }
    tables.items.successor(ItemId(rule.0 - tables.tokens as u32), symbol)
}

/// The length of the handle that ends in `item`. None if the lookahead, which merged states let
/// through, fits no handle.
#[inline]
pub(super) fn handle_length<M: Memory>(
    tables: &Tables,
    memory: &M,
    mut item: ItemId,
    lookahead: Symbol,
) -> Option<usize> {
    let items = &tables.items;
    let mut position = memory.trail();
    let mut length = 0;
    loop {
        let step;
        (step, position) = memory.step_before(position);
        length += 1;
        let source = items.kernels.range(tables.state_index(step.row)).find(|&entry| {
            items.successor(items.kernel_item(entry), step.symbol) == Some(item)
                && items.admits(entry, lookahead)
        });
        match source {
            Some(entry) => item = items.kernel_item(entry),
            None => {
                let first = first_item(tables, step.row, items.rule(item), step.symbol);
                return (first == Some(item)).then_some(length);
            }
        }
    }
}
