//! Gives each row its place: side by side in a small table, overlapping in a large one.

use super::models;
use super::rows::SparseRow;
use crate::collections::{Listed, PushAll};
use rrp_tables::{Cell, Fact, Row, Symbol};

/// Up to this many cells, rows do not overlap, which saves the driver a comparison.
const DENSE_CELLS: usize = 1 << 13;
/// Beyond this many cells in use, rows have models, which costs the driver another.
const SEPARATE_CELLS: usize = 1 << 16;
const FACTS: usize = Fact::Model as usize + 1;
const NO_COLUMN: u16 = u16::MAX;

pub(super) struct Packed {
    pub cells: Vec<u8>,
    pub columns: Vec<u8>,
    pub offsets: Vec<Row>,
    pub has_models: bool,
}

/// A growing set of bits that can be read 64 at a time from any offset.
#[derive(Default)]
struct Occupancy(Vec<u64>);

impl Occupancy {
    fn reserve(&mut self, bits: usize) {
        self.0.resize(self.0.len().max(bits / 64 + 4), 0);
    }

    fn insert(&mut self, bit: usize) {
        self.0[bit / 64] |= 1 << (bit % 64);
    }
}

#[inline(always)]
fn window(words: &[u64], from: usize) -> u64 {
    ((words[from / 64] as u128 | (words[from / 64 + 1] as u128) << 64) >> (from % 64)) as u64
}

/// First fit (Tarjan and Yao, 1979), over the last few rows' width only, so that it stays linear.
fn overlap(rows: &[SparseRow], symbols: usize) -> Vec<Row> {
    let (mut taken, mut offsets, mut last) = (Occupancy::default(), Vec::new(), 0_usize);
    let width = symbols + FACTS;
    for row in rows {
        let mut columns: Vec<usize> = vec![Symbol::INVALID.index()];
        columns.push_all(symbols..width);
        columns.push_all(row.cells.iter().map(|cell| cell.0.index()));
        taken.reserve(last + 2 * width + 64);
        // Every row has a default, so no two can share an offset.
        let (words, mut offset): (&[u64], usize) = (&taken.0, last.saturating_sub(width.min(1024)));
        loop {
            let (wanted, mut blocked, mut index): (&[usize], u64, usize) = (&columns, 0, 0);
            while index < wanted.len() && blocked != u64::MAX {
                blocked |= window(words, offset + wanted[index]);
                index += 1;
            }
            offset += blocked.trailing_ones() as usize;
            if blocked != u64::MAX {
                break;
            }
        }
        columns.iter().for_each(|column| taken.insert(offset + column));
        last = last.max(offset);
        offsets.push(Row(offset as u32));
    }
    offsets
}

/// The cell with its target's place for its index.
pub(super) fn placed(cell: Cell, offsets: &[Row]) -> Cell {
    let only_moves = cell.has(Cell::MOVES) && !cell.has(Cell::REDUCES);
    if only_moves { Cell::new(cell.0 & 0xff, offsets[cell.operand() as usize].0) } else { cell }
}

/// None if the table is too large for a cell to address.
pub(super) fn pack(rows: &mut [SparseRow], (tokens, symbols): (usize, usize)) -> Option<Packed> {
    let has_models = rows.iter().map(|row| row.cells.len()).sum::<usize>() > SEPARATE_CELLS;
    let models = if has_models { models::share(rows, symbols) } else { (0..rows.len()).listed() };
    let width = symbols + FACTS;
    let is_dense = rows.len() * width <= DENSE_CELLS;
    let offsets = if is_dense {
        (0..rows.len()).map(|index| Row((index * width) as u32)).listed()
    } else {
        overlap(rows, symbols)
    };
    let length = offsets.iter().max().map_or(0, |last| last.0 as usize) + width;
    if length > Cell::MAX_OPERAND {
        return None;
    }
    let (mut cells, mut columns) =
        (vec![[0; 4]; length], vec![NO_COLUMN.to_le_bytes(); if is_dense { 0 } else { length }]);
    for (index, (row, offset)) in rows.iter().zip(&offsets).enumerate() {
        let mut put = |column: usize, cell: u32| {
            cells[offset.0 as usize + column] = cell.to_le_bytes();
            if !is_dense {
                columns[offset.0 as usize + column] = (column as u16).to_le_bytes();
            }
        };
        let defaults =
            if is_dense { 0..tokens } else { Symbol::INVALID.index()..Symbol::INVALID.index() + 1 };
        defaults.for_each(|token| put(token, row.default.0));
        for &(symbol, cell) in &row.cells {
            put(symbol.index(), placed(cell, &offsets).0);
        }
        put(symbols + Fact::Index as usize, index as u32);
        put(symbols + Fact::Context as usize, row.context);
        put(symbols + Fact::Stops as usize, row.stops);
        put(symbols + Fact::Model as usize, offsets[models[index]].0);
    }
    Some(Packed {
        cells: cells.into_flattened(),
        columns: columns.into_flattened(),
        offsets,
        has_models,
    })
}
