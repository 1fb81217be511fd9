//! What the states are made from.

use crate::grammar::Grammar;
use crate::rules::{Item, Rules};
use crate::values::{Production, ProductionId};
use rrp_tables::{ItemId, Symbol};

/// What the later passes read of the earlier ones.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub grammar: &'a Grammar,
    pub productions: &'a [Production],
    pub rules: &'a Rules,
}

/// The parser has too many states; the rule is one that has many of them.
pub(crate) struct TooLarge(pub Symbol);

impl Source<'_> {
    /// Whether the item is complete, and not by a known mistake.
    pub fn ends_properly(&self, item: &Item) -> bool {
        item.accepts()
            || item.production.is_some_and(|own| self.productions[own.index()].mistake.is_none())
    }

    /// Whether an edge takes its token as itself, and not as a name. One edge may serve a known mistake that
    /// writes a soft keyword beside an alternative that only reads a name, and then the latter counts.
    pub(crate) fn offers_as_written(&self, item: ItemId, token: Symbol, target: ItemId) -> bool {
        let is_mistake = |own: &ProductionId| self.productions[own.index()].mistake.is_some();
        let (item, outcomes) = (self.rules.item(item), &self.rules.item(target).outcomes);
        !item.reads_as_name(self.grammar, token)
            && (!item.mistaken_keywords.contains(&token) || outcomes.iter().all(is_mistake))
    }
}
