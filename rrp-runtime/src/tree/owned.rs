use super::{Node, Nodes};
use crate::span::Span;
use alloc::boxed::Box;
use core::fmt::{self, Debug, Display, Formatter};

/// A [`Tree`](super::Tree) that owns its text, and so can be kept, or sent to another thread.
///
/// ```
/// rrp::rrp_grammar! { mod g; skip " "; token N = "[0-9]+"; pub List = N*; }
///
/// let tree = g::List.tree(&String::from("1 2")).unwrap().into_owned();
/// let count = std::thread::spawn(move || tree.root().children().count());
/// assert_eq!(count.join().unwrap(), 2);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct OwnedTree {
    pub(super) text: Box<str>,
    pub(super) nodes: Nodes,
}

impl OwnedTree {
    /// All that was parsed.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// As [`Tree::root`](super::Tree::root).
    #[must_use]
    pub fn root(&self) -> Node<'_, '_> {
        Node::root(&self.nodes, &self.text)
    }

    /// As [`Tree::node_at`](super::Tree::node_at).
    #[must_use]
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, '_>> {
        self.root().leaf_at(offset)
    }

    /// As [`Tree::covering`](super::Tree::covering).
    #[must_use]
    pub fn covering(&self, span: impl Into<Span>) -> Node<'_, '_> {
        self.root().covering(span.into())
    }

    /// As [`Tree::leaves`](super::Tree::leaves).
    pub fn leaves(&self) -> impl DoubleEndedIterator<Item = Node<'_, '_>> + Clone {
        self.root().leaves()
    }
}

impl Display for OwnedTree {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.root(), f)
    }
}

impl Debug for OwnedTree {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
