//! The items of all rules, and what is known of them.

use super::facts::Facts;
use super::item::Item;
use crate::values::ProductionId;
use rrp_tables::ItemId;

pub struct Rules {
    /// The initial items come first, in the order of the rules.
    pub items: Vec<Item>,
    /// The first item of each `pub` rule's parse.
    pub entries: Vec<ItemId>,
    /// Productions of one rule that share a handle.
    pub overlaps: Vec<(ProductionId, ProductionId)>,
    pub facts: Facts,
    pub(super) tokens: usize,
}
