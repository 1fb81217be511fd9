//! In a large table, a row keeps only the cells in which it differs from an earlier one, its *model*.
//! A model has none itself, so a lookup takes two steps at most.

use super::rows::SparseRow;
use crate::collections::{Listed, PushAll};
use rrp_tables::{Cell, Symbol};

/// A shorter row is not worth the search.
const MIN_CELLS: usize = 8;
/// Rows that share most cells are likely to share their least under some of this many hashes.
const HASHES: usize = 4;
/// Only so many models are tried for each hash, so that the search is linear.
const TRIES: usize = 3;
const BUCKETS: usize = 1 << 12;

fn buckets(cells: &[(Symbol, Cell)]) -> [usize; HASHES] {
    let (mut least, mut index) = ([u16::MAX; HASHES], 0);
    while index < cells.len() {
        let key = ((cells[index].0.0 as u64) << 32 | cells[index].1.0 as u64)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let (mixed, mut hash) = ((key ^ key >> 32).wrapping_mul(0xbf58_476d_1ce4_e5b9), 0);
        while hash < HASHES {
            let own = (mixed >> (16 * hash)) as u16;
            least[hash] = if own < least[hash] { own } else { least[hash] };
            hash += 1;
        }
        index += 1;
    }
    std::array::from_fn(|hash| hash * BUCKETS + usize::from(least[hash]) % BUCKETS)
}

/// The cells that a row needs beside this model. `spread` has the row's own by their columns.
fn difference(row: &SparseRow, spread: &[Option<Cell>], model: &SparseRow) -> Vec<(Symbol, Cell)> {
    let (mut is_shared, mut cells) = (vec![false; spread.len()], Vec::new());
    for &(symbol, cell) in &model.cells {
        match spread[symbol.index()] {
            Some(own) => is_shared[symbol.index()] = own.0 == cell.0,
            None => cells.push_all((cell != row.default).then_some((symbol, row.default))),
        }
    }
    cells.push_all(row.cells.iter().copied().filter(|cell| !is_shared[cell.0.index()]));
    cells
}

/// Gives the index of each row's model, which may be its own.
pub(super) fn share(rows: &mut [SparseRow], symbols: usize) -> Vec<usize> {
    let (mut models, mut known) = ((0..rows.len()).listed(), vec![Vec::new(); HASHES * BUCKETS]);
    for index in 0..rows.len() {
        let row = &rows[index];
        if row.cells.len() < MIN_CELLS {
            continue;
        }
        let (buckets, mut spread, mut tried) =
            (buckets(&row.cells), vec![None; symbols], Vec::new());
        row.cells.iter().for_each(|&(symbol, cell)| spread[symbol.index()] = Some(cell));
        // A row that would need more than this share is of more use as a model.
        let (mut most, mut best) = (row.cells.len().isqrt() * 2, None);
        for &model in buckets.iter().flat_map(|&bucket| known[bucket].iter().rev().take(TRIES)) {
            let other: &SparseRow = &rows[model];
            if !tried.contains(&model) && other.cells.len().abs_diff(row.cells.len()) < most {
                tried.push(model);
                let cells = difference(row, &spread, other);
                if cells.len() < most {
                    (most, best) = (cells.len(), Some((model, cells)));
                }
            }
        }
        match best {
            Some(best) => (models[index], rows[index].cells) = best,
            None => buckets.iter().for_each(|&bucket| known[bucket].push(index)),
        }
    }
    models
}
