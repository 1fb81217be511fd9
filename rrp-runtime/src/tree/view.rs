//! What generated views call. A *slot* is a number that a child was given when its parent was reduced,
//! and that says which bindings it has there, and under which variant.

use super::{Kind, Node};

/// What [`variant`] gives for a rule that has matched nothing.
pub const EMPTY: u16 = u16::MAX;

/// The node, or a missing one if recovery has supplied all of it.
#[inline]
pub fn present<'tree, 'input>(node: Node<'tree, 'input>) -> Node<'tree, 'input> {
    let is_supplied = node.span().is_empty() && node.descendants().any(Node::is_missing);
    if is_supplied { node.lacked(node.kind()) } else { node }
}

#[inline]
pub fn parts<'tree, 'input>(
    node: Node<'tree, 'input>,
    slots: &'static [u16],
) -> impl Iterator<Item = Node<'tree, 'input>> + Clone + use<'tree, 'input> {
    node.children_with_skipped().filter(|child| slots.contains(&child.tag().slot()))
}

#[inline]
pub fn optional<'tree, 'input>(
    node: Node<'tree, 'input>,
    slots: &'static [u16],
) -> Option<Node<'tree, 'input>> {
    parts(node, slots).next()
}

#[inline]
pub fn part<'tree, 'input>(
    node: Node<'tree, 'input>,
    slots: &'static [u16],
    kind: Kind,
) -> Node<'tree, 'input> {
    optional(node, slots).unwrap_or(node.lacked(kind))
}

/// The first child that has a slot, with that slot. If there is none, zero or `EMPTY`, with the node.
#[inline]
pub fn variant<'tree, 'input>(node: Node<'tree, 'input>) -> (u16, Node<'tree, 'input>) {
    let node = present(node);
    match node.children_with_skipped().find(|child| child.tag().slot() != 0) {
        Some(child) => (child.tag().slot(), child),
        None if node.is_rule() && node.children().next().is_none() => (EMPTY, node),
        None => (0, node),
    }
}

/// The rule of which this node is all.
#[inline]
pub fn around<'tree, 'input>(node: Node<'tree, 'input>) -> Node<'tree, 'input> {
    node.parent().unwrap_or(node)
}
