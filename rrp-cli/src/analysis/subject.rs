//! The grammar whose tables are shown.

use rrp_core::lr::{Machine, Source};
use rrp_tables::{ItemId, Symbol};

pub struct Analysis<'a> {
    pub source: Source<'a>,
    pub machine: &'a Machine,
    /// Those that some rule has, and then the end of the input.
    pub tokens: Vec<Symbol>,
    /// The items of each rule, its initial one first.
    pub(super) items: Vec<Vec<ItemId>>,
    /// Each item's place among those of its rule.
    pub(super) numbers: Vec<usize>,
}
