//! Which rule or token something is.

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
pub struct Kind(pub(crate) u16);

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
