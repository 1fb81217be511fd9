//! The lossless syntax tree. It is stored flat, so that nothing about it recurses.

mod build;
mod print;

pub(crate) use build::TreeBuilder;

use crate::span::Span;
use alloc::vec::Vec;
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
pub struct Kind(u16);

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Rule,
    Token,
    /// A token whose text is not closed, or has a wrong character.
    Broken,
    Skipped,
    Missing,
    /// Text that recovery left out. If its symbol is `ERROR`, an `error` item stands for it.
    Error,
}

/// Nodes are in preorder: the descendants of one come right after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Entry {
    span: Span,
    /// The root is its own parent.
    parent: usize,
    descendants: usize,
    kind: Kind,
    role: Role,
}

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
#[derive(Clone, PartialEq, Eq)]
pub struct Tree<'input> {
    text: &'input str,
    names: &'static [&'static str],
    entries: Vec<Entry>,
}

impl<'input> Tree<'input> {
    /// The node of the rule that was parsed.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'input> {
        Node { tree: self, index: 0 }
    }

    /// The leaf that holds the byte at `offset`. Its [`parent`](Node::parent) is the rule there.
    #[must_use]
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, 'input>> {
        let leaf_from = |index: usize| {
            (index..self.entries.len()).find(|&at| self.entries[at].role != Role::Rule)
        };
        let (mut low, mut high) = (0, self.entries.len());
        while low < high {
            let middle = low + (high - low) / 2;
            match leaf_from(middle) {
                Some(leaf) if self.entries[leaf].span.end <= offset => low = leaf + 1,
                _ => high = middle,
            }
        }
        leaf_from(low).map(|index| Node { tree: self, index })
    }

    /// All nodes but rules, in order.
    pub fn leaves(&self) -> impl DoubleEndedIterator<Item = Node<'_, 'input>> + Clone {
        self.root().descendants().filter(|node| node.entry().role != Role::Rule)
    }
}

/// A rule, a token, skipped text or a repair in a [`Tree`].
///
/// ```
/// rrp::rrp_grammar! { mod g; skip " "; token N = "[0-9]+"; pub List = Item*; Item = N ";"; }
///
/// let (tree, _) = g::List.recover_tree("1; 2");
/// let item = tree.root().children().last().unwrap();
/// assert_eq!((item.name(), item.text(), item.span().range()), ("Item", "2", 3..4));
/// assert!(item.is_rule() && item.parent() == Some(tree.root()));
/// assert_eq!(item.children().map(|node| node.is_missing()).collect::<Vec<_>>(), [false, true]);
/// ```
#[derive(Clone, Copy)]
pub struct Node<'tree, 'input> {
    tree: &'tree Tree<'input>,
    index: usize,
}

impl<'tree, 'input> Node<'tree, 'input> {
    fn entry(self) -> &'tree Entry {
        &self.tree.entries[self.index]
    }

    /// The index after the last descendant.
    fn end(self) -> usize {
        self.index + 1 + self.entry().descendants
    }

    /// Which rule or token this is.
    #[must_use]
    pub fn kind(self) -> Kind {
        self.entry().kind
    }

    /// The name of the rule or token. That of a literal is its text in quotes.
    #[must_use]
    pub fn name(self) -> &'static str {
        self.tree.names[usize::from(self.kind().0)]
    }

    /// Where the node is. A rule's span has no skipped text at either edge.
    #[must_use]
    pub fn span(self) -> Span {
        self.entry().span
    }

    /// The text in the node's span.
    #[must_use]
    pub fn text(self) -> &'input str {
        self.tree.text.get(self.span().range()).unwrap_or("")
    }

    /// Whether this is a rule.
    #[must_use]
    pub fn is_rule(self) -> bool {
        self.entry().role == Role::Rule
    }

    /// Whether this is a token that the parser read.
    #[must_use]
    pub fn is_token(self) -> bool {
        matches!(self.entry().role, Role::Token | Role::Broken)
    }

    /// Whether this is a token that recovery took as it was meant, though its text does not match its
    /// regex: a string that is not closed, or has a wrong character.
    #[must_use]
    pub fn is_broken(self) -> bool {
        self.entry().role == Role::Broken
    }

    /// Whether this is skipped text.
    #[must_use]
    pub fn is_skipped(self) -> bool {
        self.entry().role == Role::Skipped
    }

    /// Whether this is a token that recovery supplied. Its span is empty.
    #[must_use]
    pub fn is_missing(self) -> bool {
        self.entry().role == Role::Missing
    }

    /// Whether this is text that recovery left out, or that an `error` item stands for.
    #[must_use]
    pub fn is_error(self) -> bool {
        self.entry().role == Role::Error
    }

    /// The node that holds this one, unless this is the root.
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        (self.index != 0).then(|| Node { index: self.entry().parent, ..self })
    }

    /// The nodes right below this one, without skipped text.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.children_with_skipped().filter(|child| !child.is_skipped())
    }

    /// The nodes right below this one. Skipped text belongs to the lowest rule that surrounds it.
    pub fn children_with_skipped(self) -> impl Iterator<Item = Self> + Clone {
        let within = move |index: usize| (index < self.end()).then_some(Node { index, ..self });
        core::iter::successors(within(self.index + 1), move |child| within(child.end()))
    }

    /// All nodes below this one, skipped text included, each before its children.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (self.index + 1..self.end()).map(move |index| Node { index, ..self })
    }
}

/// Nodes are equal if they are the same node of the same tree.
impl PartialEq for Node<'_, '_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.entry(), other.entry())
    }
}

impl Eq for Node<'_, '_> {}
