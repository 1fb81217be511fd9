//! The tokens that can come next.

use crate::driver::{Branch, Head, Lookups};
use alloc::vec::Vec;
use rrp_tables::{Cell, Row, Symbol, Tables};

/// Exactly the tokens that can come next, but for those that only a known mistake could take.
#[derive(Default)]
pub(crate) struct Expected {
    /// In the order in which messages list them.
    pub tokens: Vec<Symbol>,
    /// States in which they are looked up: at least those where a rule can begin that has one of them first.
    visited: Vec<Row>,
}

impl Expected {
    /// Those that any of these parses can take.
    #[cold]
    pub fn after(tables: &Tables, heads: &[Head], branch: &mut Branch<'_>) -> Expected {
        Expected::of_each(tables, &|_| heads, branch, false)
    }

    /// Each token that one of the parses can take which `heads` gives for it. With `visits_all`,
    /// [`can_begin`](Self::can_begin) is also right for a rule that matches nothing, at more cost.
    #[cold]
    pub fn of_each<'a>(
        tables: &Tables,
        heads: &dyn Fn(Symbol) -> &'a [Head],
        branch: &mut Branch<'_>,
        visits_all: bool,
    ) -> Expected {
        if tables.needs.mistakes {
            let all = (0..tables.tokens as u32).flat_map(|token| heads(Symbol(token)));
            let fewest = all.map(|head| head.tops.detours).min();
            let proper = Expected::by(tables, heads, branch, visits_all, fewest);
            // The proper ways may all need an `error` item, or have lost to a level.
            if !proper.tokens.is_empty() {
                return proper;
            }
        }
        Expected::by(tables, heads, branch, visits_all, None)
    }

    /// With `detours`, only the parses count that have taken so many, and only if they take no more.
    ///
    /// No closure that holds the tables may run a trial here. The optimiser would lose sight of them, and
    /// keep the driver's code for all that the grammar does not need.
    #[cold]
    fn by<'a>(
        tables: &Tables,
        heads: &dyn Fn(Symbol) -> &'a [Head],
        branch: &mut Branch<'_>,
        visits_all: bool,
        detours: Option<u32>,
    ) -> Expected {
        let mut expected = Expected::default();
        for index in 0..tables.wording.order.len() {
            let token = Symbol(tables.wording.order.get(index));
            for &head in heads(token) {
                branch.arena.notes.lookups = Some(Lookups::new(visits_all));
                let fits = match detours {
                    Some(most) => head.tops.detours == most && branch.offers(tables, head, token),
                    None => branch.fits(tables, head, token),
                } && !branch.arena.notes.is_only_name;
                if let Some(lookups) = branch.arena.notes.lookups.take().filter(|_| fits) {
                    push_new(&mut expected.tokens, token);
                    lookups.rows.into_iter().for_each(|row| push_new(&mut expected.visited, row));
                }
            }
        }
        expected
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
        self.visited.iter().any(|&row| {
            let cell = tables.cell(row, rule);
            cell.has(Cell::MOVES) && !tables.is_detour(row, rule, cell)
        })
    }
}

pub(super) fn push_new<T: PartialEq>(all: &mut Vec<T>, one: T) {
    if !all.contains(&one) {
        all.push(one);
    }
}
