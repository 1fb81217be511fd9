use super::Role;
use super::nodes::{Nodes, Tag};
use crate::kind::Kind;
use crate::span::Span;
use crate::text::Text;
use core::ops::Range;

/// A rule, a token, skipped text or a repair in a [`Tree`](super::Tree).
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
pub struct Node<'tree, 'input, T: ?Sized = str> {
    nodes: &'tree Nodes,
    text: &'input T,
    pub(super) index: usize,
    /// It is not in the tree, but stands for a part of this kind that the node at `index` lacks.
    lacking: Option<Kind>,
}

impl<T: ?Sized> Clone for Node<'_, '_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Node<'_, '_, T> {}

impl<'tree, 'input, T: Text + ?Sized> Node<'tree, 'input, T> {
    pub(super) fn root(nodes: &'tree Nodes, text: &'input T) -> Self {
        Node { nodes, text, index: 0, lacking: None }
    }

    pub(super) fn at(self, index: usize) -> Self {
        Node { index, lacking: None, ..self }
    }

    /// What stands for a part that this node lacks.
    pub(super) fn lacked(self, kind: Kind) -> Self {
        Node { lacking: Some(kind), ..self }
    }

    #[inline]
    pub(super) fn tag(self) -> Tag {
        self.lacking
            .map_or(self.nodes.all[self.index].tag, |kind| Tag::new(kind.symbol(), Role::Missing))
    }

    #[inline]
    pub(super) fn parent_index(self) -> usize {
        if self.lacking.is_some() { self.index } else { self.nodes.all[self.index].parent as usize }
    }

    /// The leaf of the whole tree, and not only of this node, that holds the byte at `offset`.
    pub(super) fn leaf_at(self, offset: usize) -> Option<Self> {
        self.nodes.leaf_at(offset).map(|index| self.at(index))
    }

    pub(super) fn covering(self, span: Span) -> Self {
        let mut outward = self
            .leaf_at(span.start)
            .into_iter()
            .flat_map(|leaf| [leaf].into_iter().chain(leaf.ancestors()));
        outward
            .find(|node| node.span().start <= span.start && span.end <= node.span().end)
            .unwrap_or(self)
    }

    pub(super) fn leaves(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        self.descendants().filter(|node| !node.is_rule())
    }

    /// The index after the last descendant.
    pub(super) fn end(self) -> usize {
        self.index
            + 1
            + if self.lacking.is_some() {
                0
            } else {
                self.nodes.all[self.index].descendants as usize
            }
    }

    /// Which rule or token this is.
    #[must_use]
    pub fn kind(self) -> Kind {
        self.tag().kind()
    }

    /// The name of the rule or token. That of a literal is its text in quotes.
    #[must_use]
    pub fn name(self) -> &'static str {
        self.nodes.names[usize::from(self.kind().0)]
    }

    /// Where the node is. A rule's span has no skipped text at either edge.
    #[must_use]
    pub fn span(self) -> Span {
        let stored = self.nodes.span(self.index);
        if self.lacking.is_some() { Span { start: stored.end, ..stored } } else { stored }
    }

    /// The text in the node's span.
    #[must_use]
    pub fn text(self) -> &'input T {
        self.text.within(self.span().range())
    }

    /// Whether this is a rule.
    #[must_use]
    pub fn is_rule(self) -> bool {
        self.tag().role() == Role::Rule
    }

    /// Whether this is a token that the parser read.
    #[must_use]
    pub fn is_token(self) -> bool {
        matches!(self.tag().role(), Role::Token | Role::Broken)
    }

    /// Whether this is a token that recovery took as it was meant, though its text does not match its
    /// regex: a string that is not closed, or has a wrong character.
    #[must_use]
    pub fn is_broken(self) -> bool {
        self.tag().role() == Role::Broken
    }

    /// Whether this is skipped text.
    #[must_use]
    pub fn is_skipped(self) -> bool {
        self.tag().role() == Role::Skipped
    }

    /// Whether this is a token that recovery supplied. Its span is empty.
    #[must_use]
    pub fn is_missing(self) -> bool {
        self.tag().role() == Role::Missing
    }

    /// Whether this is text that recovery left out, or that an `error` item stands for.
    #[must_use]
    pub fn is_error(self) -> bool {
        matches!(self.tag().role(), Role::Error | Role::LeftOut)
    }

    /// The node that holds this one, unless this is the root.
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        (self.index != 0 || self.lacking.is_some()).then(|| self.at(self.parent_index()))
    }

    /// Its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        core::iter::successors(self.parent(), |node| node.parent())
    }

    /// The next of its parent's [`children`](Self::children).
    #[must_use]
    pub fn next_sibling(self) -> Option<Self> {
        let end = self.parent().filter(|_| self.lacking.is_none())?.end();
        (self.end()..end).map(|index| self.at(index)).find(|node| !node.is_skipped())
    }

    /// The one before it among its parent's [`children`](Self::children).
    #[must_use]
    pub fn previous_sibling(self) -> Option<Self> {
        let parent = self.parent().filter(|_| self.lacking.is_none())?;
        let is_between = |node: &Self| node.is_skipped() && node.parent_index() == parent.index;
        let last = (parent.index + 1..self.index)
            .rev()
            .map(|index| self.at(index))
            .find(|node| !is_between(node))?;
        [last].into_iter().chain(last.ancestors()).find(|node| node.parent_index() == parent.index)
    }

    /// The skipped text between the last token and this node, wherever in the tree it hangs.
    pub fn skipped_before(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        // The root holds what is skipped before its first token.
        let end = if self.index == 0 {
            self.descendants()
                .find(|node| node.has_own_text())
                .map_or(self.end(), |first| first.index)
        } else {
            self.index
        };
        let end = if self.lacking.is_some() { 0 } else { end };
        let start =
            (0..end).rev().find(|&index| self.at(index).has_own_text()).map_or(0, |last| last + 1);
        self.skipped_among(start..end)
    }

    /// The skipped text between this node and the next token, wherever in the tree it hangs.
    pub fn skipped_after(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        let all = self.nodes.all.len();
        let start = if self.index == 0 {
            self.descendants().rfind(|node| node.has_own_text()).map_or(all, |last| last.index + 1)
        } else {
            self.end()
        };
        let start = if self.lacking.is_some() { all } else { start };
        self.skipped_among(
            start..(start..all).find(|&index| self.at(index).has_own_text()).unwrap_or(all),
        )
    }

    /// It is a leaf with text that is not skipped.
    fn has_own_text(self) -> bool {
        !self.is_rule() && !self.is_skipped() && !self.span().is_empty()
    }

    fn skipped_among(self, indices: Range<usize>) -> impl DoubleEndedIterator<Item = Self> + Clone {
        indices.map(move |index| self.at(index)).filter(|node| node.is_skipped())
    }

    /// The nodes right below this one, without skipped text.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.children_with_skipped().filter(|child| !child.is_skipped())
    }

    /// The nodes right below this one. Skipped text belongs to the lowest rule that surrounds it.
    pub fn children_with_skipped(self) -> impl Iterator<Item = Self> + Clone {
        let within = move |index: usize| (index < self.end()).then_some(self.at(index));
        core::iter::successors(within(self.index + 1), move |child| within(child.end()))
    }

    /// All nodes below this one, skipped text included, each before its children.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (self.index + 1..self.end()).map(move |index| self.at(index))
    }
}

/// Nodes are equal if they are the same node of the same tree.
impl<T: ?Sized> PartialEq for Node<'_, '_, T> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.nodes, other.nodes)
            && (self.index, self.lacking) == (other.index, other.lacking)
    }
}

impl<T: ?Sized> Eq for Node<'_, '_, T> {}
