//! A state of a rule's DFA.

use crate::grammar::Grammar;
use crate::values::ProductionId;
use rrp_tables::{ItemId, Symbol};

pub struct Item {
    /// `END` for the two items that read an entry's rule and then accept.
    pub rule: Symbol,
    /// Sorted by symbol.
    pub edges: Vec<(Symbol, ItemId)>,
    /// The soft keywords among the edges that it can read as keywords, sorted. It reads the others
    /// only as names.
    pub keywords: Vec<Symbol>,
    /// Those of them that only known mistakes read as keywords.
    pub mistaken_keywords: Vec<Symbol>,
    /// What a handle that ends here is reduced by.
    pub production: Option<ProductionId>,
    /// The productions that a handle through here can end in.
    pub outcomes: Vec<ProductionId>,
}

impl Item {
    pub fn accepts(&self) -> bool {
        self.rule == Symbol::END && self.edges.is_empty()
    }

    /// Whether its edge on this token only reads a soft keyword as a name.
    pub fn reads_as_name(&self, grammar: &Grammar, token: Symbol) -> bool {
        grammar.soft_as(token).is_some() && self.keywords.binary_search(&token).is_err()
    }

    pub fn is_complete(&self) -> bool {
        self.production.is_some() || self.accepts()
    }
}
