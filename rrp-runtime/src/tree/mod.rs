//! The lossless syntax tree. It is stored flat, so that nothing about it recurses.

mod build;
mod graft;
mod node;
mod nodes;
mod owned;
mod print;
mod role;
#[cfg(feature = "serde")]
mod serialize;
pub mod view;

pub(crate) use build::{Planter, TreeBuilder};
pub(crate) use graft::{Cut, Grafter};
pub use node::Node;
pub(crate) use nodes::Nodes;
pub use owned::OwnedTree;
pub(crate) use role::Role;

use crate::span::Span;
use crate::text::Text;

/// The syntax of a text. Its leaves, skipped text included, spell the text.
///
/// It displays on one line as `(Sum (Atom "1") "+" (Atom "2"))`, and indented with `{:#}`.
///
/// ```
/// rrp::rrp_grammar! { mod g; skip " "; token N = "[0-9]+"; pub List = Item*; Item = N ";"; }
///
/// let tree = g::List.tree("1 ;").unwrap();
/// assert_eq!(tree.to_string(), r#"(List (Item "1" ";"))"#);
/// assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<Vec<_>>(), ["1", " ", ";"]);
/// assert!(tree.node_at(1).unwrap().is_skipped());
/// ```
#[derive(PartialEq, Eq)]
pub struct Tree<'input, T: ?Sized = str> {
    text: &'input T,
    nodes: Nodes,
}

impl<T: ?Sized> Clone for Tree<'_, T> {
    fn clone(&self) -> Self {
        Tree { text: self.text, nodes: self.nodes.clone() }
    }
}

impl<'input, T: Text + ?Sized> Tree<'input, T> {
    pub(crate) fn new(text: &'input T, nodes: Nodes) -> Self {
        Tree { text, nodes }
    }

    /// The node of the rule that was parsed.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'input, T> {
        Node::root(&self.nodes, self.text)
    }

    /// The leaf that holds the byte at `offset`. Its [`parent`](Node::parent) is the rule there.
    #[must_use]
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, 'input, T>> {
        self.root().leaf_at(offset)
    }

    /// The smallest node that has all of the span, or else the root. For an empty span, that is the
    /// leaf which has the byte at that place.
    #[must_use]
    pub fn covering(&self, span: impl Into<Span>) -> Node<'_, 'input, T> {
        self.root().covering(span.into())
    }

    /// All nodes but rules, in order.
    pub fn leaves(&self) -> impl DoubleEndedIterator<Item = Node<'_, 'input, T>> + Clone {
        self.root().leaves()
    }

    /// The same tree, with a copy of its text.
    #[must_use]
    pub fn into_owned(self) -> OwnedTree<T> {
        OwnedTree { text: self.text.boxed(), nodes: self.nodes }
    }
}
