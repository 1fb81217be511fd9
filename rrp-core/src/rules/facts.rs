//! Shortest derivations, FIRST and FOLLOW.

use super::item::Item;
use crate::collections::{BitRows, Graph};
use crate::grammar::Grammar;
use rrp_tables::{ItemId, Symbol};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A number of tokens.
pub type Cost = u32;

pub const NEVER: Cost = Cost::MAX;
/// Costs stop growing here, so that a few of them can be added.
const HUGE: Cost = 1 << 28;

pub struct Facts {
    /// The fewest tokens that complete each item.
    pub cost: Vec<Cost>,
    /// The edge that such a completion takes first.
    pub cheapest: Vec<Option<(Symbol, ItemId)>>,
    /// The tokens with which the rest of each item can begin.
    pub first: BitRows,
    /// By rule, counted from zero. Rules that no `pub` rule leads to add nothing.
    pub follow: BitRows,
    tokens: usize,
}

impl Facts {
    pub(super) fn new(grammar: &Grammar, items: &[Item]) -> Facts {
        let tokens = grammar.tokens.len();
        let mut facts = Facts {
            cost: vec![NEVER; items.len()],
            cheapest: vec![None; items.len()],
            first: BitRows::new(items.len(), tokens),
            follow: BitRows::new(grammar.rules.len(), tokens),
            tokens,
        };
        facts.find_costs(items);
        facts.find_first(items);
        facts.find_follow(grammar, items);
        facts
    }

    pub fn symbol_cost(&self, symbol: Symbol) -> Cost {
        symbol.index().checked_sub(self.tokens).map_or(1, |rule| self.cost[rule])
    }

    /// Whether the rest of the item can be empty.
    #[inline(always)]
    pub fn is_nullable(&self, item: ItemId) -> bool {
        self.cost[item.index()] == 0
    }

    /// Knuth's (1977) form of Dijkstra's algorithm: an edge counts once its target and its rule
    /// are both settled.
    fn find_costs(&mut self, items: &[Item]) {
        let mut waiting: Vec<Vec<(ItemId, Symbol, ItemId)>> = vec![Vec::new(); items.len()];
        let mut queue = BinaryHeap::new();
        for (index, item) in items.iter().enumerate() {
            let from = ItemId(index as u32);
            queue.extend(item.is_complete().then_some(Reverse((0, from, None))));
            for &(symbol, target) in &item.edges {
                waiting[target.index()].push((from, symbol, target));
                if let Some(rule) = symbol.index().checked_sub(self.tokens) {
                    waiting[rule].push((from, symbol, target));
                }
            }
        }
        while let Some(Reverse((cost, item, edge))) = queue.pop() {
            if self.cost[item.index()] != NEVER {
                continue;
            }
            (self.cost[item.index()], self.cheapest[item.index()]) = (cost, edge);
            for &(from, symbol, target) in &waiting[item.index()] {
                let (head, rest) = (self.symbol_cost(symbol), self.cost[target.index()]);
                if head != NEVER && rest != NEVER && self.cost[from.index()] == NEVER {
                    // Examples should be real input wherever there is any.
                    let penalty = if symbol == Symbol::ERROR { 4 } else { 0 };
                    queue.push(Reverse((
                        (head + rest + penalty).min(HUGE),
                        from,
                        Some((symbol, target)),
                    )));
                }
            }
        }
    }

    fn find_first(&mut self, items: &[Item]) {
        let mut includes = Graph::new(items.len());
        for (index, item) in items.iter().enumerate() {
            for &(symbol, target) in &item.edges {
                let Some(rule) = symbol.index().checked_sub(self.tokens) else {
                    self.first.insert(index, symbol.index());
                    continue;
                };
                includes.add(index, rule);
                if self.cost[rule] == 0 {
                    includes.add(index, target.index());
                }
            }
        }
        includes.propagate(&mut self.first);
    }

    fn find_follow(&mut self, grammar: &Grammar, items: &[Item]) {
        let mut includes = Graph::new(grammar.rules.len());
        for item in items
            .iter()
            .filter(|item| item.rule == Symbol::END || grammar.rule(item.rule).reachable)
        {
            for &(symbol, target) in &item.edges {
                let Some(rule) = symbol.index().checked_sub(self.tokens) else { continue };
                self.follow.add_from(rule, &self.first, target.index());
                if item.rule == Symbol::END {
                    self.follow.insert(rule, Symbol::END.index());
                } else if self.is_nullable(target) {
                    includes.add(rule, item.rule.index() - self.tokens);
                }
            }
        }
        includes.propagate(&mut self.follow);
    }
}
