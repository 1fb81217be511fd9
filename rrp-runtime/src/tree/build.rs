//! Gathers nodes in the order of reduction, and then lays them out in preorder.

use super::{Entry, Role, Tree, kind};
use crate::diagnose;
use crate::driver::{Builder, Handle, Machine, Outcome, Stacks, Stop, Token};
use crate::error::Error;
use crate::scanner::{Cursor, Extend, Scanner};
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
    /// Skipped text after the last token. It waits for the next shift, so that it stays outside
    /// the rules that end before it.
    skipped: Vec<Token>,
}

impl TreeBuilder {
    fn push(&mut self, token: Token, role: Role, descendants: usize) {
        let (span, kind) = (token.span, kind(token.symbol.0));
        self.entries.push(Entry { span, parent: 0, descendants: descendants as u32, kind, role });
    }

    pub fn skip(&mut self, skipped: Token) {
        self.skipped.push(skipped);
    }

    fn flush_skipped(&mut self) {
        for index in 0..self.skipped.len() {
            self.push(self.skipped[index], Role::Skipped, 0);
        }
        self.skipped.clear();
    }

    pub fn shift(&mut self, token: Token) {
        self.flush_skipped();
        self.waiting.push(self.entries.len());
        self.push(token, Role::Token, 0);
    }

    /// The root, which was reduced last, takes in the skipped text at both ends.
    pub fn finish<'input>(mut self, tables: &Tables, text: &'input str) -> Tree<'input> {
        let root = self.entries.pop().expect("an accepted input has a root");
        self.flush_skipped();
        self.entries.push(Entry { descendants: self.entries.len() as u32, ..root });
        let mut entries = alloc::vec![root; self.entries.len()];
        // For each open node: its first entry in postorder, and its index in preorder.
        let mut open: Vec<(usize, u32)> = Vec::new();
        for (index, entry) in self.entries.iter().enumerate().rev() {
            while open.pop_if(|(first, _)| *first > index).is_some() {}
            let first = index - entry.descendants as usize;
            let place = first + open.len();
            entries[place] = Entry { parent: open.last().map_or(0, |above| above.1), ..*entry };
            open.push((first, place as u32));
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

fn build<'input>(
    tables: &'static Tables,
    extend: Extend,
    entry: crate::parse::Entry,
    text: &'input str,
) -> Result<Tree<'input>, (Stop<Infallible>, Span)> {
    let mut stacks = Stacks::new(tables, entry.max_depth);
    let mut machine = Machine::new(entry.row);
    let mut scanner = Scanner::new(tables, extend, text);
    let mut cursor = Cursor::at_start(text);
    let mut builder = TreeBuilder::default();
    if cursor.offset > 0 {
        builder.skip(Token { symbol: Symbol::SKIPPED, span: Span::between(0, cursor.offset) });
    }
    loop {
        let lexeme = scanner.lexeme(&mut cursor, tables.context(machine.row));
        let token = lexeme.token;
        if lexeme.skip {
            builder.skip(token);
            continue;
        }
        match machine
            .feed(tables, &mut stacks, &mut builder, token, |builder, _| builder.shift(token))
        {
            Ok(()) => {}
            Err(Stop::Accepted) => return Ok(builder.finish(tables, text)),
            Err(stop) => return Err((stop, token.span)),
        }
    }
}

pub fn tree<'input, E>(
    tables: &'static Tables,
    extend: Extend,
    entry: crate::parse::Entry,
    text: &'input str,
) -> Result<Tree<'input>, Error<E>> {
    build(tables, extend, entry, text).map_err(|(stop, span)| {
        (*diagnose::stopped(tables, extend, entry, text, stop, span).details).into()
    })
}
