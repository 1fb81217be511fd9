//! A tree is serialized flat, so that no depth makes a serializer or its reader recurse.

use super::Role;
use super::{Node, OwnedTree, Tree};
use crate::text::Text;
use serde_core::ser::{Serialize, SerializeStruct, Serializer};

struct Row<'tree, 'input, T: ?Sized> {
    node: Node<'tree, 'input, T>,
    /// The index of the first node that is serialized.
    first: usize,
}

impl<T: Text + ?Sized + Serialize> Serialize for Row<'_, '_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (node, mut row) = (self.node, serializer.serialize_struct("Node", 6)?);
        let role = match node.tag().role() {
            Role::Rule => "rule",
            Role::Token => "token",
            Role::Broken => "broken",
            Role::Skipped => "skipped",
            Role::Missing => "missing",
            Role::Error | Role::LeftOut => "error",
        };
        row.serialize_field("name", node.name())?;
        row.serialize_field("role", role)?;
        row.serialize_field("start", &node.span().start)?;
        row.serialize_field("end", &node.span().end)?;
        row.serialize_field(
            "parent",
            &(node.index > self.first).then(|| node.parent_index() - self.first),
        )?;
        row.serialize_field("text", &(!node.is_rule()).then(|| node.text()))?;
        row.end()
    }
}

/// A list of the node and its descendants, each before its children. Each has a `name`, a `role`, a
/// `start` and an `end`; the index of its `parent`, unless it is the first; and a `text`, if it is a leaf.
impl<T: Text + ?Sized + Serialize> Serialize for Node<'_, '_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(
            [*self]
                .into_iter()
                .chain(self.descendants())
                .map(|node| Row { node, first: self.index }),
        )
    }
}

/// As its root.
impl<T: Text + ?Sized + Serialize> Serialize for Tree<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.root().serialize(serializer)
    }
}

/// As its root.
impl<T: Text + ?Sized + Serialize> Serialize for OwnedTree<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.root().serialize(serializer)
    }
}
