//! Gathers nodes in the order of reduction, and then lays them out in preorder.

use super::{Entry, Role, Tree, kind};
use crate::diagnose::rejected;
use crate::driver::{Builder, Handle, Machine, Outcome, Stacks, Stop, Token};
use crate::error::Error;
use crate::lexemes::Lexemes;
use crate::scanner::Cursor;
use crate::span::Span;
use crate::tables::{Symbol, Tables};
use alloc::vec::Vec;
use core::convert::Infallible;

#[derive(Default)]
pub(crate) struct TreeBuilder {
    /// In postorder: the descendants of a node come right before it.
    entries: Vec<Entry>,
    /// For each symbol that waits to be reduced, its first entry, skipped text before it aside.
    waiting: Vec<usize>,
    /// Skipped text and errors after the last token. It waits for the next shift, so that it stays outside
    /// the rules that end before it.
    skipped: Vec<(Token, Role)>,
}

impl TreeBuilder {
    fn push(&mut self, token: Token, role: Role, descendants: usize) {
        let (span, kind) = (token.span, kind(token.symbol.0));
        self.entries.push(Entry { span, parent: 0, descendants, kind, role });
    }

    pub fn skip(&mut self, skipped: Token, role: Role) {
        self.skipped.push((skipped, role));
    }

    fn flush_skipped(&mut self) {
        for index in 0..self.skipped.len() {
            let (token, role) = self.skipped[index];
            self.push(token, role, 0);
        }
        self.skipped.clear();
    }

    pub fn shift(&mut self, token: Token, role: Role) {
        self.flush_skipped();
        self.waiting.push(self.entries.len());
        self.push(token, role, 0);
    }

    /// Makes a root of all that waits, for a parse that was given up.
    pub fn abandon(&mut self, rule: Symbol, text: &str) {
        self.push(Token { symbol: rule, span: Span { start: 0, end: text.len() } }, Role::Rule, 0);
    }

    /// The root, which was reduced last, takes in the skipped text at both ends.
    pub fn finish<'input>(mut self, tables: &Tables, text: &'input str) -> Tree<'input> {
        let root = self.entries.pop().expect("an accepted input has a root");
        self.flush_skipped();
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
        let first = self.waiting.get(below).copied().unwrap_or(self.entries.len());
        self.waiting.truncate(below);
        self.waiting.push(first);
        let rule = Token { symbol: handle.rule, span: handle.span() };
        self.push(rule, Role::Rule, self.entries.len() - first);
        Ok(())
    }
}

pub(crate) fn build<'input>(
    tables: &Tables,
    entry: &crate::entry::Entry,
    text: &'input str,
    input: &mut impl Lexemes,
) -> Result<Tree<'input>, Error<Infallible>> {
    if let Some(details) = entry.refuses(text) {
        return Err(Error::new(details, None).located_in(text));
    }
    let mut stacks = Stacks::new(tables, entry.max_depth);
    let (mut machine, mut cursor) = (Machine::new(entry.row), Cursor::default());
    let mut builder = TreeBuilder::default();
    loop {
        let before = cursor.offset;
        let lexeme = input.lexeme(&mut cursor, tables.context(machine.row));
        let token = lexeme.token;
        if lexeme.skip {
            builder.skip(token, Role::Skipped);
            continue;
        }
        let shift = |builder: &mut TreeBuilder, _| builder.shift(token, Role::Token);
        match machine.feed(tables, &mut stacks, &mut builder, token, shift) {
            Ok(()) => {}
            Err(Stop::Accepted) => return Ok(builder.finish(tables, text)),
            Err(stop) => {
                let error =
                    stop.into_error(entry, token.span, || rejected(tables, entry, input, before));
                return Err(error.located_in(text));
            }
        }
    }
}
