use super::{Node, Nodes};
use crate::span::Span;
use crate::text::Text;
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
#[derive(PartialEq, Eq)]
pub struct OwnedTree<T: ?Sized = str> {
    pub(super) text: Box<T>,
    pub(super) nodes: Nodes,
}

impl<T: Text + ?Sized> Clone for OwnedTree<T> {
    fn clone(&self) -> Self {
        OwnedTree { text: self.text.boxed(), nodes: self.nodes.clone() }
    }
}

impl<T: Text + ?Sized> OwnedTree<T> {
    /// All that was parsed.
    #[must_use]
    pub fn text(&self) -> &T {
        &self.text
    }

    /// As [`Tree::root`](super::Tree::root).
    #[must_use]
    pub fn root(&self) -> Node<'_, '_, T> {
        Node::root(&self.nodes, &*self.text)
    }

    /// As [`Tree::node_at`](super::Tree::node_at).
    #[must_use]
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, '_, T>> {
        self.root().leaf_at(offset)
    }

    /// As [`Tree::covering`](super::Tree::covering).
    #[must_use]
    pub fn covering(&self, span: impl Into<Span>) -> Node<'_, '_, T> {
        self.root().covering(span.into())
    }

    /// As [`Tree::leaves`](super::Tree::leaves).
    pub fn leaves(&self) -> impl DoubleEndedIterator<Item = Node<'_, '_, T>> + Clone {
        self.root().leaves()
    }
}

impl<T: Text + ?Sized> Display for OwnedTree<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.root(), f)
    }
}

impl<T: Text + ?Sized> Debug for OwnedTree<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
