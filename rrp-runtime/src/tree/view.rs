//! What generated views call. A *slot* is a number that a child was given when its parent was reduced,
//! and that says which bindings it has there, and under which variant.

use super::Node;
use crate::kind::Kind;
use crate::text::Text;

/// What [`variant`] gives for a rule that has matched nothing.
pub const EMPTY: u16 = u16::MAX;

/// The node, or a missing one if recovery has supplied all of it.
#[inline]
pub fn present<'tree, 'input, T: Text + ?Sized>(
    node: Node<'tree, 'input, T>,
) -> Node<'tree, 'input, T> {
    let is_supplied = node.span().is_empty() && node.descendants().any(Node::is_missing);
    if is_supplied { node.lacked(node.kind()) } else { node }
}

#[inline]
pub fn parts<'tree, 'input, T: Text + ?Sized>(
    node: Node<'tree, 'input, T>,
    slots: &'static [u16],
) -> impl Iterator<Item = Node<'tree, 'input, T>> + Clone + use<'tree, 'input, T> {
    node.children_with_skipped().filter(|child| slots.contains(&child.tag().slot()))
}

#[inline]
pub fn optional<'tree, 'input, T: Text + ?Sized>(
    node: Node<'tree, 'input, T>,
    slots: &'static [u16],
) -> Option<Node<'tree, 'input, T>> {
    parts(node, slots).next()
}

#[inline]
pub fn part<'tree, 'input, T: Text + ?Sized>(
    node: Node<'tree, 'input, T>,
    slots: &'static [u16],
    kind: Kind,
) -> Node<'tree, 'input, T> {
    optional(node, slots).unwrap_or(node.lacked(kind))
}

/// The first child that has a slot, with that slot. If there is none, zero or `EMPTY`, with the node.
#[inline]
pub fn variant<'tree, 'input, T: Text + ?Sized>(
    node: Node<'tree, 'input, T>,
) -> (u16, Node<'tree, 'input, T>) {
    let node = present(node);
    match node.children_with_skipped().find(|child| child.tag().slot() != 0) {
        Some(child) => (child.tag().slot(), child),
        None if node.is_rule() && node.children().next().is_none() => (EMPTY, node),
        None => (0, node),
    }
}

/// The rule of which this node is all, also if [`present`] has made a missing one of it.
#[inline]
pub fn around<'tree, 'input, T: Text + ?Sized>(
    node: Node<'tree, 'input, T>,
) -> Node<'tree, 'input, T> {
    node.at(node.index).parent().unwrap_or(node)
}
