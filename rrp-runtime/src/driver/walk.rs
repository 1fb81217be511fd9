//! Walking back through the trail, item by item.

use super::Memory;
use crate::checks::count_steps;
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

/// The height at which the handle begins that ends in `item`, at the height `top`. None if the
/// lookahead, which merged states let through, fits no handle.
#[inline]
pub(super) fn handle_start<M: Memory>(
    tables: &Tables,
    memory: &mut M,
    (mut item, top): (ItemId, usize),
    lookahead: Symbol,
) -> Option<usize> {
    let (items, mut position, mut height) = (&tables.items, memory.trail(), top);
    let start = loop {
        count_steps(1);
        if let Some(start) = memory.leap_walk((position, height), top - height, (item, lookahead)) {
            break start;
        }
        let step;
        (step, position) = memory.step_before(position);
        height -= 1;
        let source = items.kernels.range(tables.state_index(step.row)).find(|&entry| {
            items.successor(items.kernel_item(entry), step.symbol) == Some(item)
                && items.admits(entry, lookahead)
        });
        match source {
            Some(entry) => item = items.kernel_item(entry),
            None => {
                let first = first_item(tables, step.row, items.rule(item), step.symbol);
                break (first == Some(item)).then_some(height);
            }
        }
    };
    memory.end_walk(start);
    start
}
