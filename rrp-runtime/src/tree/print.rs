use super::{Node, Role, Tree};
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};

/// Deeper nodes are indented no further, so that the output stays linear in the tree.
const MAX_INDENT: usize = 100;

impl Display for Node<'_, '_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let shown = self.descendants().filter(|node| !node.is_skipped());
        let mut open_until: Vec<usize> = Vec::new();
        for node in core::iter::once(*self).chain(shown) {
            while open_until.pop_if(|end| *end <= node.index).is_some() {
                f.write_str(")")?;
            }
            if node != *self && f.alternate() {
                write!(f, "\n{:1$}", "", 2 * open_until.len().min(MAX_INDENT))?;
            } else if node != *self {
                f.write_str(" ")?;
            }
            match node.tag().role() {
                Role::Rule => {
                    write!(f, "({}", node.name())?;
                    open_until.push(node.end());
                }
                Role::Token | Role::Broken | Role::Skipped => write!(f, "{:?}", node.text())?,
                Role::Missing => write!(f, "(MISSING {})", node.name())?,
                Role::Error | Role::LeftOut => write!(f, "(ERROR {:?})", node.text())?,
            }
        }
        open_until.iter().try_for_each(|_| f.write_str(")"))
    }
}

impl Debug for Node<'_, '_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.name(), self.span().range())
    }
}

impl Display for Tree<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.root(), f)
    }
}

impl Debug for Tree<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
