//! How the nodes of a tree are stored: in preorder, in sixteen bytes each.
//!
//! The leaves spell the text, and a rule begins where its first leaf does. So a node has only its start:
//! it ends where the node after its last descendant starts. Only the root, which holds the skipped text
//! around it, has a span of its own.

use super::Role;
use crate::kind::Kind;
use crate::span::Span;
use alloc::vec::Vec;
use rrp_tables::Symbol;

/// A kind, a role and a slot. The slot says which part of its parent a node is under `#[views]`; zero is none.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Tag(u32);

const ROLES: [Role; 8] = [
    Role::Rule,
    Role::Token,
    Role::Broken,
    Role::Skipped,
    Role::Missing,
    Role::Error,
    Role::LeftOut,
    Role::Rule,
];

impl Tag {
    #[inline(always)]
    pub fn new(symbol: Symbol, role: Role) -> Tag {
        Tag(symbol.0 | (role as u32) << 16)
    }

    #[inline(always)]
    pub fn with_slot(self, slot: u16) -> Tag {
        Tag(self.0 | u32::from(slot) << 19)
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        Kind(self.0 as u16)
    }

    #[inline(always)]
    pub fn role(self) -> Role {
        ROLES[(self.0 >> 16 & 7) as usize]
    }

    #[inline(always)]
    pub fn slot(self) -> u16 {
        (self.0 >> 19) as u16
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Stored {
    /// Its low 32 bits.
    pub start: u32,
    /// The root is its own parent.
    pub parent: u32,
    pub descendants: u32,
    pub tag: Tag,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Nodes {
    pub names: &'static [&'static str],
    pub(super) all: Vec<Stored>,
    /// The high bits of each start. Empty unless the text has 4 GiB or more.
    pub high_starts: Vec<u32>,
    pub root: Span,
    pub text_length: usize,
}

impl Nodes {
    #[inline]
    fn start(&self, index: usize) -> usize {
        let high = self.high_starts.get(index).map_or(0, |&high| u64::from(high) << 32);
        self.all.get(index).map_or(self.text_length, |node| (high | u64::from(node.start)) as usize)
    }

    #[inline]
    pub fn span(&self, index: usize) -> Span {
        let after = index + 1 + self.all[index].descendants as usize;
        if index == 0 {
            self.root
        } else {
            Span { start: self.start(index), end: self.start(after) }
        }
    }

    /// The leaf that holds this byte: the last node that does not start after it.
    #[inline]
    pub fn leaf_at(&self, offset: usize) -> Option<usize> {
        let (mut low, mut high) = (0, self.all.len());
        while low + 1 < high {
            let middle = low + (high - low) / 2;
            (low, high) = if self.start(middle) <= offset { (middle, high) } else { (low, middle) };
        }
        (offset < self.text_length).then_some(low)
    }
}
