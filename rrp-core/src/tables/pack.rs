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
                debug_assert!(
                    columns[offset.0 as usize + column] == NO_COLUMN.to_le_bytes(),
                    "two cells have one place"
                );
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tables::Tables;
    use rrp_tables::Needs;

    /// Rows come in families of eight, which differ in one cell. One column in `spacing` has a cell.
    fn row(index: usize, symbols: usize, spacing: usize) -> SparseRow {
        let family = index / 8;
        let cell = |column: usize| {
            let operand = if column == index % symbols { index } else { family + column };
            (Symbol(column as u32), Cell::new(Cell::REDUCES, operand as u32))
        };
        let columns = (Symbol::RESERVED..symbols)
            .filter(|column| (column * 7 + family).is_multiple_of(spacing));
        let default = Cell::new(Cell::REDUCES, index as u32 % 3);
        SparseRow { cells: columns.map(cell).collect(), default, context: index as u32, stops: 0 }
    }

    /// Packs such rows and reads each cell back as the driver does. Gives whether the rows overlap, and
    /// whether they have models.
    fn check(count: usize, symbols: usize, spacing: usize) -> (bool, bool) {
        let mut rows = Vec::from_iter((0..count).map(|index| row(index, symbols, spacing)));
        let packed = pack(&mut rows, (symbols, symbols)).unwrap();
        let tables = Tables {
            cells: packed.cells,
            columns: packed.columns,
            needs: Needs { models: packed.has_models, ..Needs::default() },
            names: vec![String::new(); symbols],
            ..Tables::default()
        }
        .leak();
        for (index, &offset) in packed.offsets.iter().enumerate() {
            let written = row(index, symbols, spacing);
            let mut expected = vec![written.default; symbols];
            written.cells.iter().for_each(|&(symbol, cell)| expected[symbol.index()] = cell);
            let found = (0..symbols as u32).map(|column| tables.cell(offset, Symbol(column)));
            assert_eq!(Vec::from_iter(found), expected, "row {index}");
            assert_eq!(tables.fact(offset, Fact::Context), written.context);
        }
        (!tables.columns.is_empty(), packed.has_models)
    }

    #[test]
    fn every_cell_is_found_again_in_each_form_of_the_table() {
        assert_eq!(check(20, 30, 3), (false, false));
        assert_eq!(check(200, 150, 11), (true, false));
        assert_eq!(check(800, 200, 2), (true, true));
    }
}
