//! Gathers nodes as the parser makes them, which is in postorder, and then puts each in its place.
//!
//! A node *begins* those rules whose first descendant it is. Only one with no descendants does.

use super::Role;
use super::nodes::{Nodes, Stored, Tag};
use crate::driver::{Builder, Handle, Outcome, Token};
use crate::span::Span;
use alloc::vec::Vec;
use core::convert::Infallible;
use rrp_tables::{Symbol, Tables};

/// Room is made at once for a node in so many bytes of text, up to this many nodes.
const BYTES_PER_NODE: usize = 2;
const MOST_RESERVED: usize = 1 << 20;

#[derive(Clone, Copy)]
pub(super) struct Made {
    pub start: u32,
    /// How many places it takes in preorder with the rules that it begins. Zero if it has descendants.
    pub places: u32,
    pub descendants: u32,
    pub tag: Tag,
}

impl Made {
    #[inline(always)]
    pub fn is_between(&self) -> bool {
        matches!(self.tag.role(), Role::Skipped | Role::LeftOut)
    }
}

pub(crate) struct TreeBuilder {
    text_length: usize,
    /// Where the last leaf ends.
    pub(super) end: usize,
    pub(super) made: Vec<Made>,
    /// For each symbol that waits to be reduced, the index of its first node.
    pub(super) firsts: Vec<usize>,
    /// Skipped text and errors after the last token. It waits for the next shift, so that it stays outside
    /// the rules that end before it.
    pub(super) between: Vec<(Token, Role)>,
    /// One more than the index of the last soft keyword.
    pub(super) after_soft: usize,
    /// For each leaf that is no rule, if the text has 4 GiB or more.
    high_starts: Vec<u32>,
    /// Those of a handle, each with its index.
    children: Vec<(Symbol, usize)>,
    /// They keep the kinds that the lexer gave them, since the tokens are to be parsed again.
    pub keeps_soft_keywords: bool,
}

impl TreeBuilder {
    #[inline]
    pub fn new(text_length: usize) -> Self {
        TreeBuilder {
            text_length,
            end: 0,
            made: Vec::with_capacity((text_length / BYTES_PER_NODE + 4).min(MOST_RESERVED)),
            firsts: Vec::new(),
            between: Vec::new(),
            after_soft: 0,
            high_starts: Vec::new(),
            children: Vec::new(),
            keeps_soft_keywords: false,
        }
    }

    #[inline(always)]
    fn push_leaf(&mut self, tag: Tag, end: usize) {
        debug_assert!(self.end <= end && end <= self.text_length, "the leaves spell the text");
        if u32::try_from(self.text_length).is_err() {
            self.note_high_start();
        }
        self.made.push(Made { start: self.end as u32, places: 1, descendants: 0, tag });
        self.end = end;
    }

    #[cold]
    fn note_high_start(&mut self) {
        self.high_starts.push((self.end as u64 >> 32) as u32);
    }

    #[inline(always)]
    pub fn push_between(&mut self, token: Token, role: Role) {
        self.between.push((token, role));
    }

    /// Adds the text up to `end`, which no lexeme has, as skipped text.
    #[inline(always)]
    fn skip_to(&mut self, end: usize) {
        if self.end < end {
            self.push_leaf(Tag::new(Symbol::SKIPPED, Role::Skipped), end);
        }
    }

    /// A token that has no text may come after skipped text that lies further on.
    #[inline(always)]
    fn flush(&mut self, until: usize) {
        let mut count = 0;
        while let Some(&(token, role)) =
            self.between.get(count).filter(|next| next.0.span.end <= until)
        {
            self.skip_to(token.span.start);
            self.push_leaf(Tag::new(token.symbol, role), token.span.end);
            count += 1;
        }
        if count == self.between.len() {
            self.between.clear();
        } else if count > 0 {
            self.between.drain(..count);
        }
    }

    #[inline(always)]
    pub fn push_token(&mut self, tables: &Tables, token: Token, role: Role) {
        if !self.between.is_empty() {
            self.flush(token.span.start);
        }
        self.skip_to(token.span.start);
        self.firsts.push(self.made.len());
        self.push_leaf(Tag::new(token.symbol, role), token.span.end);
        if tables.shapes.soft_name(token.symbol).is_some() {
            self.after_soft = self.made.len();
        }
    }

    /// Gives the children from `first` on their slots, and soft keywords their kinds.
    #[inline]
    fn name_children(&mut self, tables: &Tables, production: u16, below: usize) {
        if self.keeps_soft_keywords {
            return;
        }
        let (shapes, mut end) = (&tables.shapes, self.made.len());
        self.children.clear();
        for &first in self.firsts[below..].iter().rev() {
            let child =
                (first..end).rfind(|&index| !self.made[index].is_between()).unwrap_or(first);
            self.children.push((self.made[child].tag.kind().symbol(), child));
            end = first;
        }
        self.children.reverse();
        if !shapes.soft_names.is_empty() {
            shapes.settle(production, &mut self.children, |child| &mut child.0);
            for &(symbol, child) in &self.children {
                self.made[child].tag = Tag::new(symbol, self.made[child].tag.role());
            }
        }
        if shapes.has_slots(production) {
            shapes.locate(production, &mut self.children, |child| &mut child.0);
            for &(position, child) in &self.children {
                self.made[child].tag =
                    self.made[child].tag.with_slot(shapes.slot(production, position.index()));
            }
        }
    }

    /// Empty rules are reduced before the skipped text after them is shifted. Those that begin a
    /// rule move past it, to where that rule starts. Gives their new index.
    #[inline]
    fn move_empty_rules(&mut self, first: usize) -> usize {
        let (mut from, all) = (0, &mut self.made[first..]);
        loop {
            let empty = all[from..].iter().take_while(|one| one.tag.role() == Role::Rule).count();
            let passed = all[from + empty..].iter().take_while(|one| one.is_between()).count();
            if passed == 0 {
                return first + from;
            }
            let start = all[from + empty + passed].start;
            all[from..from + empty].iter_mut().for_each(|one| one.start = start);
            all[from..from + empty + passed].rotate_left(empty);
            from += passed;
        }
    }

    #[inline(always)]
    pub fn push_rule(&mut self, tables: &Tables, production: u16, rule: Symbol, symbols: usize) {
        let (below, tag) = (self.firsts.len() - symbols, Tag::new(rule, Role::Rule));
        let Some(&(mut first)) = self.firsts.get(below) else {
            self.firsts.push(self.made.len());
            return self.made.push(Made { start: self.end as u32, places: 1, descendants: 0, tag });
        };
        if !tables.shapes.soft_names.is_empty() && self.after_soft > first
            || tables.shapes.has_slots(production)
        {
            self.name_children(tables, production, below);
        }
        if tables.needs.empty && self.made[first].tag.role() == Role::Rule {
            first = self.move_empty_rules(first);
            self.firsts[below] = first;
        }
        self.firsts.truncate(below + 1);
        self.made[first].places += 1;
        let descendants = (self.made.len() - first) as u32;
        self.made.push(Made { start: self.made[first].start, places: 0, descendants, tag });
    }

    /// The root was reduced last; or else the parse was given up, and `abandoned` becomes a root of all that
    /// waits. It takes in the skipped text and the errors at both ends.
    pub fn finish(mut self, tables: &Tables, abandoned: Option<Symbol>) -> Nodes {
        let (mut first, mut tag) = (0, Tag::new(abandoned.unwrap_or_default(), Role::Rule));
        if let Some(root) = self.made.pop_if(|_| abandoned.is_none()) {
            (first, tag) = (self.made.len() - root.descendants as usize, root.tag);
            self.made.get_mut(first).into_iter().for_each(|leaf| leaf.places -= 1);
        }
        let (end, text_length) = (self.end, self.text_length);
        self.flush(text_length);
        self.skip_to(text_length);
        let all = in_preorder(&self.made, tag);
        let mut nodes = Nodes {
            names: tables.names,
            high_starts: self.high_starts_of(&all),
            all,
            root: Span { start: 0, end: text_length },
            text_length,
        };
        if abandoned.is_none() {
            // All before its first child is leaves.
            let start = if end == 0 { 0 } else { nodes.span(first + 1).start };
            nodes.root = with_errors_at_edges(&nodes, Span { start, end });
        }
        nodes
    }

    /// A rule starts where the next leaf does.
    fn high_starts_of(&mut self, all: &[Stored]) -> Vec<u32> {
        let mut high = (self.text_length as u64 >> 32) as u32;
        let mut starts = alloc::vec![0; if high == 0 { 0 } else { all.len() }];
        for (high_start, node) in starts.iter_mut().zip(all).rev() {
            high = self.high_starts.pop_if(|_| node.tag.role() != Role::Rule).unwrap_or(high);
            *high_start = high;
        }
        starts
    }
}

/// Backwards through postorder, each node ends right before the places that are taken. Its depth is how far
/// it has moved from its first descendant's index, so the loop has no branch to mispredict.
fn in_preorder(made: &[Made], root: Tag) -> Vec<Stored> {
    let count = u32::try_from(made.len()).expect("a tree of over 64 GiB");
    let mut all =
        alloc::vec![Stored { start: 0, parent: 0, descendants: count, tag: root }; made.len() + 1];
    let (mut last_free, mut path) = (made.len(), alloc::vec![0; 64]);
    for (index, &Made { start, places, descendants, tag }) in made.iter().enumerate().rev() {
        let (place, depth) = (last_free - descendants as usize, last_free - index);
        if depth >= path.len() {
            path.resize(2 * depth, 0);
        }
        all[place] = Stored { start, parent: path[depth - 1], descendants, tag };
        path[depth] = place as u32;
        last_free -= places as usize;
    }
    all
}

fn with_errors_at_edges(nodes: &Nodes, mut root: Span) -> Span {
    let role = |index: usize| nodes.all[index].tag.role();
    let is_at_edge = |index: &usize| !matches!(role(*index), Role::Token | Role::Broken);
    let (front, back) = (1..nodes.all.len(), (1..nodes.all.len()).rev());
    for index in front.take_while(is_at_edge).chain(back.take_while(is_at_edge)) {
        if matches!(role(index), Role::Error | Role::LeftOut) {
            root = Span {
                start: root.start.min(nodes.span(index).start),
                end: root.end.max(nodes.span(index).end),
            };
        }
    }
    root
}

/// The tables are apart from the builder, so that they stay constants.
pub(crate) struct Planter<'a> {
    pub tables: &'a Tables,
    pub builder: &'a mut TreeBuilder,
}

impl Builder for Planter<'_> {
    type Error = Infallible;
    const CLIMBS: bool = true;

    #[inline(always)]
    fn reduce(&mut self, handle: Handle<'_>) -> Outcome<Infallible> {
        self.builder.push_rule(self.tables, handle.production, handle.rule, handle.symbols);
        Ok(())
    }
}
