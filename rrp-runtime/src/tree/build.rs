//! Gathers nodes in the order of reduction, and then lays them out in preorder.

use super::{Entry, Role, Tree, kind};
use crate::driver::{Builder, Handle, Outcome, Token};
use crate::span::Span;
use crate::tables::{Symbol, Tables};
use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;

/// A symbol that waits to be reduced.
#[derive(Clone, Copy)]
struct Waiting {
    /// Its first entry, skipped text before it aside.
    first: usize,
    has_leaves: bool,
}

pub(crate) struct TreeBuilder {
    /// In postorder: the descendants of a node come right before it.
    entries: Vec<Entry>,
    waiting: Vec<Waiting>,
    /// Skipped text and errors after the last token. It waits for the next shift, so that it stays outside
    /// the rules that end before it.
    skipped: Vec<(Token, Role)>,
}

impl TreeBuilder {
    /// A byte-order mark takes the text up to `start`.
    pub fn new(start: usize) -> TreeBuilder {
        let mark =
            (Token { symbol: Symbol::SKIPPED, span: Span { start: 0, end: start } }, Role::Skipped);
        let skipped = Vec::from_iter((start > 0).then_some(mark));
        TreeBuilder { entries: Vec::new(), waiting: Vec::new(), skipped }
    }

    fn push(&mut self, token: Token, role: Role, descendants: usize) {
        let (span, kind) = (token.span, kind(token.symbol.0));
        self.entries.push(Entry { span, parent: 0, descendants, kind, role });
    }

    pub fn push_between(&mut self, skipped: Token, role: Role) {
        self.skipped.push((skipped, role));
    }

    fn flush_skipped(&mut self) {
        for index in 0..self.skipped.len() {
            let (token, role) = self.skipped[index];
            self.push(token, role, 0);
        }
        self.skipped.clear();
    }

    pub fn push_token(&mut self, token: Token, role: Role) {
        self.flush_skipped();
        self.waiting.push(Waiting { first: self.entries.len(), has_leaves: true });
        self.push(token, role, 0);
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
    pub fn finish<'input>(mut self, tables: &Tables, text: &'input str) -> Tree<'input> {
        let mut root = self.entries.pop().expect("an accepted input has a root");
        self.flush_skipped();
        let is_error = |entry: &&Entry| entry.role == Role::Error;
        let leaves_at_edge = |entry: &&Entry| entry.role != Role::Token;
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
        Tree { text, names: tables.names, entries }
    }
}

impl Builder for TreeBuilder {
    type Error = Infallible;

    fn reduce(&mut self, handle: Handle<'_>) -> Outcome<Infallible> {
        let below = self.waiting.len() - handle.symbols;
        let mut first = self.waiting.get(below).map_or(self.entries.len(), |child| child.first);
        let filled = self.waiting[below..].iter().find(|child| child.has_leaves).copied();
        if let Some(filled) = filled.filter(|filled| filled.first > first) {
            first = self.move_empty_rules(first..filled.first, handle.span().start);
        }
        self.waiting.truncate(below);
        self.waiting.push(Waiting { first, has_leaves: filled.is_some() });
        let rule = Token { symbol: handle.rule, span: handle.span() };
        self.push(rule, Role::Rule, self.entries.len() - first);
        Ok(())
    }
}
