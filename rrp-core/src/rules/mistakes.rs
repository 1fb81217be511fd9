//! How many known mistakes lie on the ways through each rule.

use super::all::Rules;
use super::item::Item;
use crate::collections::Listed;
use crate::values::Production;
use rrp_tables::{ItemId, Symbol};
use std::collections::VecDeque;

/// The fewest mistakes that complete each item.
pub struct Mistakes {
    fewest: Vec<u32>,
    tokens: usize,
}

impl Mistakes {
    /// None if the grammar has no mistake.
    pub fn new(rules: &Rules, productions: &[Production]) -> Option<Mistakes> {
        productions.iter().find(|production| production.mistake.is_some())?;
        let items = &rules.items;
        let at_end = |item: &Item| match item.production {
            Some(own) => u32::from(productions[own.index()].mistake.is_some()),
            None if item.accepts() => 0,
            None => u32::MAX,
        };
        let mut mistakes =
            Mistakes { fewest: items.iter().map(at_end).listed(), tokens: rules.tokens };
        // For each item, those whose count depends on its own.
        let mut users = vec![Vec::new(); items.len()];
        for (index, item) in items.iter().enumerate() {
            for &(symbol, target) in &item.edges {
                users[target.index()].push((index, symbol, target));
                if let Some(rule) = symbol.index().checked_sub(rules.tokens) {
                    users[rule].push((index, symbol, target));
                }
            }
        }
        let mut lowered: VecDeque<usize> = (0..items.len()).collect();
        while let Some(item) = lowered.pop_front() {
            for &(user, symbol, target) in &users[item] {
                let count = mistakes.by_edge(symbol, target);
                if count < mistakes.fewest[user] {
                    mistakes.fewest[user] = count;
                    lowered.push_back(user);
                }
            }
        }
        Some(mistakes)
    }

    /// The fewest that complete an item by this edge.
    pub fn by_edge(&self, symbol: Symbol, target: ItemId) -> u32 {
        let within = symbol.index().checked_sub(self.tokens).map_or(0, |rule| self.fewest[rule]);
        within.saturating_add(self.fewest[target.index()])
    }

    /// How many more than the fewest it takes to complete the item by this edge.
    pub fn added_by_edge(&self, item: ItemId, symbol: Symbol, target: ItemId) -> u32 {
        self.by_edge(symbol, target) - self.fewest[item.index()]
    }

    /// The same for ending the item's rule at once, by this production.
    pub fn added_by_end(&self, item: ItemId, production: &Production) -> u32 {
        u32::from(production.mistake.is_some()) - self.fewest[item.index()]
    }
}
