use super::Role;
use super::{Node, Tree};
use crate::text::{Quoted, Text};
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};

/// Deeper nodes are indented no further, so that the output stays linear in the tree.
const MAX_INDENT: usize = 100;

impl<T: Text + ?Sized> Display for Node<'_, '_, T> {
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
                Role::Token | Role::Broken | Role::Skipped => node.text().quote(f)?,
                Role::Missing => write!(f, "(MISSING {})", node.name())?,
                Role::Error | Role::LeftOut => write!(f, "(ERROR {})", Quoted(node.text()))?,
            }
        }
        open_until.iter().try_for_each(|_| f.write_str(")"))
    }
}

impl<T: Text + ?Sized> Debug for Node<'_, '_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.name(), self.span().range())
    }
}

impl<T: Text + ?Sized> Display for Tree<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.root(), f)
    }
}

impl<T: Text + ?Sized> Debug for Tree<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
