//! Gathers nodes in the order of reduction, and then lays them out in preorder.

use super::{Entry, Nodes, Role, Tree, kind};
use crate::driver::{Builder, Handle, Outcome, Token};
use crate::span::Span;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;
use rrp_tables::{Symbol, Tables};

/// A symbol that waits to be reduced.
#[derive(Clone, Copy)]
struct Waiting {
    /// Its first entry, skipped text before it aside.
    first: usize,
    /// Its own entry.
    own: usize,
    has_leaves: bool,
    symbol: Symbol,
}

pub(crate) struct TreeBuilder<'a> {
    tables: &'a Tables,
    /// Where the last leaf ends.
    end: usize,
    /// In postorder: the descendants of a node come right before it.
    entries: Vec<Entry>,
    waiting: Vec<Waiting>,
    /// Skipped text and errors after the last token. It waits for the next shift, so that it stays outside
    /// the rules that end before it.
    skipped: VecDeque<(Token, Role)>,
}

impl<'a> TreeBuilder<'a> {
    #[inline]
    pub fn new(tables: &'a Tables) -> TreeBuilder<'a> {
        TreeBuilder {
            tables,
            end: 0,
            entries: Vec::new(),
            waiting: Vec::new(),
            skipped: VecDeque::new(),
        }
    }

    fn push(&mut self, token: Token, role: Role, descendants: usize) {
        let (span, kind) = (token.span, kind(token.symbol.0));
        self.entries.push(Entry { span, parent: 0, descendants, kind, role, slot: 0 });
    }

    pub fn push_between(&mut self, skipped: Token, role: Role) {
        self.skipped.push_back((skipped, role));
    }

    /// Text that no lexeme has, such as a byte-order mark, is skipped text too.
    fn skip_to(&mut self, end: usize) {
        if self.end < end {
            self.push(
                Token { symbol: Symbol::SKIPPED, span: Span { start: self.end, end } },
                Role::Skipped,
                0,
            );
        }
    }

    fn push_leaf(&mut self, token: Token, role: Role) {
        self.push(token, role, 0);
        self.end = token.span.end;
    }

    /// A token that has no text may come after skipped text that lies further on.
    fn flush_skipped(&mut self, until: usize) {
        while let Some(&(token, role)) =
            self.skipped.front().filter(|next| next.0.span.end <= until)
        {
            self.skipped.pop_front();
            self.skip_to(token.span.start);
            self.push_leaf(token, role);
        }
        self.skip_to(until);
    }

    pub fn push_token(&mut self, token: Token, role: Role) {
        self.flush_skipped(token.span.start);
        self.waiting.push(Waiting {
            first: self.entries.len(),
            own: self.entries.len(),
            has_leaves: true,
            symbol: token.symbol,
        });
        self.push_leaf(token, role);
    }

    /// Makes a root of all that waits, for a parse that was given up.
    pub fn abandon(&mut self, rule: Symbol, text: &str) {
        self.push(Token { symbol: rule, span: Span { start: 0, end: text.len() } }, Role::Rule, 0);
    }

    /// Empty rules are reduced before the skipped text after them is shifted. Those that begin a
    /// rule move past it, to where that rule starts. Gives their new index.
    fn move_empty_rules(&mut self, among: Range<usize>, start: usize) -> usize {
        let entries = &mut self.entries[among.clone()];
        let empty = entries.iter().take_while(|entry| entry.role == Role::Rule).count();
        entries[..empty].iter_mut().for_each(|entry| entry.span = Span { start, end: start });
        entries.rotate_left(empty);
        among.end - empty
    }

    /// The root, which was reduced last, takes in the skipped text and the errors at both ends.
    pub fn finish<'input>(mut self, text: &'input str) -> Tree<'input> {
        let mut root = self.entries.pop().expect("an accepted input has a root");
        self.flush_skipped(text.len());
        let is_error = |entry: &&Entry| entry.role == Role::Error;
        let leaves_at_edge = |entry: &&Entry| !matches!(entry.role, Role::Token | Role::Broken);
        let (front, back) = (self.entries.iter(), self.entries.iter().rev());
        for edge in
            front.take_while(leaves_at_edge).chain(back.take_while(leaves_at_edge)).filter(is_error)
        {
            root.span.start = root.span.start.min(edge.span.start);
            root.span.end = root.span.end.max(edge.span.end);
        }
        self.entries.push(Entry { descendants: self.entries.len(), ..root });
        let mut entries = alloc::vec![root; self.entries.len()];
        // For each open node: its first entry in postorder, and its index in preorder.
        let mut open: Vec<(usize, usize)> = Vec::new();
        for (index, entry) in self.entries.iter().enumerate().rev() {
            while open.pop_if(|(first, _)| *first > index).is_some() {}
            let first = index - entry.descendants;
            let place = first + open.len();
            entries[place] = Entry { parent: open.last().map_or(0, |above| above.1), ..*entry };
            open.push((first, place));
        }
        Tree { text, nodes: Nodes { names: self.tables.names, entries } }
    }
}

impl Builder for TreeBuilder<'_> {
    type Error = Infallible;

    fn reduce(&mut self, handle: Handle<'_>) -> Outcome<Infallible> {
        let below = self.waiting.len() - handle.symbols;
        if !self.tables.shapes.soft_names.is_empty() {
            let children = &mut self.waiting[below..];
            self.tables.shapes.settle(handle.production, children, |child| &mut child.symbol);
            for child in children.iter().filter(|child| child.symbol.index() < self.tables.tokens) {
                self.entries[child.first].kind = kind(child.symbol.0);
            }
        }
        if self.tables.shapes.has_slots(handle.production) {
            let (shapes, children) = (&self.tables.shapes, &mut self.waiting[below..]);
            shapes.locate(handle.production, children, |child| &mut child.symbol);
            for child in children {
                self.entries[child.own].slot = shapes.slot(handle.production, child.symbol.index());
            }
        }
        let mut first = self.waiting.get(below).map_or(self.entries.len(), |child| child.first);
        let filled = self.waiting[below..].iter().find(|child| child.has_leaves).copied();
        if let Some(filled) = filled.filter(|filled| filled.first > first) {
            first = self.move_empty_rules(first..filled.first, handle.span().start);
        }
        self.waiting.truncate(below);
        self.waiting.push(Waiting {
            first,
            own: self.entries.len(),
            has_leaves: filled.is_some(),
            symbol: handle.rule,
        });
        let rule = Token { symbol: handle.rule, span: handle.span() };
        self.push(rule, Role::Rule, self.entries.len() - first);
        Ok(())
    }
}
