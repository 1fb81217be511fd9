//! The tokens that can come next.

use crate::driver::{Branch, Notes};
use crate::race::Reading;
use alloc::vec::Vec;
use rrp_tables::{Cell, Row, Symbol, Tables};

/// Exactly the tokens that can come next.
pub(crate) struct Expected {
    pub tokens: Vec<Symbol>,
    /// The states in which they are looked up.
    pub(super) visited: Vec<Row>,
}

impl Expected {
    /// Those of any of the readings.
    #[cold]
    pub fn after(tables: &Tables, readings: &[Reading], branch: &mut Branch<'_>) -> Expected {
        let (mut tokens, mut visited, mut notes) = (Vec::new(), Vec::new(), Notes::visiting());
        for index in 0..tables.wording.order.len() {
            let token = Symbol(tables.wording.order.get(index));
            for reading in readings {
                branch.tops = reading.tops;
                if branch.fits(tables, reading.machine, token, &mut notes) && !notes.is_only_name {
                    push_new(&mut tokens, token);
                    notes.visited.iter().flatten().for_each(|&row| push_new(&mut visited, row));
                }
            }
        }
        Expected { tokens, visited }
    }

    #[cold]
    pub fn names(&self, tables: &Tables) -> Vec<&'static str> {
        let mut names = Vec::new();
        for &token in &self.tokens {
            push_new(&mut names, tables.describe(token));
        }
        names
    }

    #[inline]
    pub fn can_begin(&self, tables: &Tables, rule: Symbol) -> bool {
        self.visited.iter().any(|&row| tables.cell(row, rule).has(Cell::MOVES))
    }
}

pub(super) fn push_new<T: PartialEq>(all: &mut Vec<T>, one: T) {
    if !all.contains(&one) {
        all.push(one);
    }
}
