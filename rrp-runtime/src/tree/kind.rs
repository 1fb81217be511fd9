//! What a node is.

use rrp_tables::Symbol;

/// Which rule or token a node is. Compare it with the constants of the grammar's `kind` module.
///
/// ```
/// rrp::rrp_grammar! { mod g; skip " "; token N = "[0-9]+"; pub List = Item*; Item = N ";"; }
///
/// let tree = g::List.tree("1;").unwrap();
/// assert!(tree.root().children().all(|node| node.kind() == g::kind::Item));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind(pub(super) u16);

impl Kind {
    #[inline]
    pub(crate) fn symbol(self) -> Symbol {
        Symbol(self.0.into())
    }
}

#[inline]
pub const fn kind(symbol: u32) -> Kind {
    Kind(symbol as u16)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Rule,
    Token,
    /// A token whose text is not closed, or has a wrong character.
    Broken,
    Skipped,
    Missing,
    /// Text that recovery left out. If its symbol is `ERROR`, an `error` item stands for it.
    Error,
    /// In a tree: such text, for which none does.
    LeftOut,
}
