//! Takes nodes that one builder has made into another, so that recovery need not parse their text again.

use super::Role;
use super::build::{Made, Planter, TreeBuilder};
use super::nodes::Tag;
use crate::checks::count_steps;
use crate::driver::{Builder, Climb, Handle, Outcome, Token};
use crate::span::Span;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;
use rrp_tables::Symbol;

/// A place between two symbols that waited to be reduced, right before a token.
#[derive(Clone, Copy)]
pub(crate) struct Cut {
    /// The index of the first node after it, and that of the token. Between them lie skipped text and empty rules.
    pub first: u32,
    pub leaf: u32,
}

impl TreeBuilder {
    /// How many symbols wait to be reduced.
    #[inline(always)]
    pub fn height(&self) -> usize {
        self.firsts.len()
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.made.len()
    }

    /// Whether the cut, which had `height` symbols before it, is still between two that wait.
    #[inline]
    pub fn is_open(&self, cut: Cut, height: usize) -> bool {
        let after = cut.first as usize..=cut.leaf as usize;
        self.firsts.get(height).is_some_and(|first| after.contains(first))
    }

    /// The index of the last node before `end` that is no skipped text.
    #[inline]
    fn root_before(&self, end: usize) -> Option<usize> {
        self.made[..end].iter().rposition(|made| !made.is_between())
    }

    /// One of the symbols that wait, but not the last.
    #[inline]
    pub fn symbol_at(&self, height: usize) -> Symbol {
        let root = self.root_before(self.firsts[height + 1]).expect("a symbol has a node");
        self.made[root].tag.kind().symbol()
    }

    /// Makes one symbol, the *stump*, stand for all that waits and for the text up to `end`. It is for a parse whose
    /// beginning the builder has not seen, and is never part of a rule or of a tree.
    #[cold]
    pub fn restart_with_stump(&mut self, end: usize) {
        if self.end < end {
            self.between.clear();
        }
        (self.end, self.firsts) = (end, alloc::vec![self.made.len()]);
        let tag = Tag::new(Symbol::ERROR, Role::Error);
        self.made.push(Made { start: end as u32, places: 1, descendants: 0, tag });
    }

    /// The leaves among these nodes, but for the last one, whose start is where the one before it ends.
    #[inline]
    fn leaves(&self, nodes: Range<u32>) -> impl Iterator<Item = (Token, Role)> {
        let nodes = &self.made[nodes.start as usize..nodes.end as usize];
        let mut leaves = nodes.iter().filter(|made| made.tag.role() != Role::Rule).peekable();
        core::iter::from_fn(move || {
            let (Made { start, tag, .. }, end) = (leaves.next()?, leaves.peek()?.start);
            let span = Span { start: *start as usize, end: end as usize };
            Some((Token { symbol: tag.kind().symbol(), span }, tag.role()))
        })
    }

    /// The tokens between two cuts.
    #[inline]
    pub fn tokens(&self, [from, to]: [Cut; 2]) -> impl Iterator<Item = Token> {
        let leaves = self.leaves(from.leaf..to.leaf + 1);
        leaves.filter(|(_, role)| *role == Role::Token).map(|(token, _)| token)
    }
}

/// Symbols that a builder has and its parser has not.
struct Graft {
    count: usize,
    /// The builder's height with them.
    height: usize,
}

/// Builds a tree for a parser that jumps over some children of a rule.
pub(crate) struct Grafter<'a> {
    pub planter: Planter<'a>,
    /// Those of the rules that are open.
    grafts: Vec<Graft>,
}

impl<'a> Grafter<'a> {
    #[inline]
    pub fn new(planter: Planter<'a>) -> Self {
        Grafter { planter, grafts: Vec::new() }
    }

    /// Adds all between the tokens of two cuts. The last token of this builder is that before the first cut, and the
    /// token before the second ends at `end`.
    #[inline]
    pub fn graft(&mut self, source: &TreeBuilder, [from, to]: [Cut; 2], end: usize) {
        let builder = &mut *self.planter.builder;
        let (known, below) = (builder.len(), builder.height());
        builder.made.extend_from_slice(&source.made[from.first as usize..to.first as usize]);
        count_steps(builder.len() - known);
        let mut first = builder.len();
        while let Some(root) = builder.root_before(first).filter(|&root| root >= known) {
            // Its parent may be of another production now.
            let made = &mut builder.made[root];
            made.tag = Tag::new(made.tag.kind().symbol(), made.tag.role());
            first = root - made.descendants as usize;
            builder.firsts.push(first);
        }
        builder.firsts[below..].reverse();
        (builder.end, builder.after_soft) = (end, builder.len());
        builder.between.clear();
        builder.between.extend(source.leaves(to.first..to.leaf + 1));
        self.grafts.push(Graft { count: builder.height() - below, height: builder.height() });
    }
}

impl Builder for Grafter<'_> {
    type Error = Infallible;
    const CLIMBS: bool = true;

    /// A graft lies within its rule, so a handle has it if it has the symbol before it.
    #[inline]
    fn reduce(&mut self, mut handle: Handle<'_>) -> Outcome<Infallible> {
        let height = self.planter.builder.height();
        while let Some(graft) = self.grafts.pop_if(|graft| height - handle.symbols < graft.height) {
            handle.symbols += graft.count;
        }
        self.planter.reduce(handle)
    }

    #[inline]
    fn climb(&mut self, climb: Climb<'_>) -> Outcome<Infallible> {
        self.planter.climb(climb)
    }
}
