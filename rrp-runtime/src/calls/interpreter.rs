//! A parser over tables that were made at run time, with no generated code.

use super::{text, whole};
use crate::driver::{Builder, Consumer, Handle, Outcome, Token};
use crate::entry::Entry;
use crate::error::Error;
use crate::input::{Lexer, Place, Scan, Scanner, TextInput, scan};
use crate::refusal::Refusal;
use crate::text::Text;
use crate::tree::Tree;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;
use rrp_tables::{Cell, LexerState, Row, Start, Symbol, Tables};

/// Why an interpreter stops at a `with` function or a scanner.
pub const NEEDS_RUST: &str = "this needs Rust code, which cannot run here";

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Absent {
    passes: bool,
}

impl<T: ?Sized> Scanner<T> for Absent {
    fn scan(&mut self, _place: &mut Place<'_, T>) -> Scan {
        if self.passes { Scan::Pass } else { Scan::Error(NEEDS_RUST, 0) }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Interpreter {
    pub tables: &'static Tables,
    pub entry: Entry,
    /// A scanner is taken to pass wherever it is asked, where it would otherwise stop the parse.
    pub scanner_passes: bool,
}

struct Interpreted<T: ?Sized>(&'static Tables, Absent, PhantomData<T>);

impl<T: ?Sized> Clone for Interpreted<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Interpreted<T> {}

impl<T: Text + ?Sized> Lexer for Interpreted<T> {
    type Text = T;
    type Scanner = Absent;

    #[inline]
    fn tables(self) -> &'static Tables {
        self.0
    }

    fn lex<const SKIPS: bool>(self, _text: &[u8], at: usize, _start: LexerState) -> Token {
        scan::token(scan::DEFERRED, at, at)
    }

    #[inline]
    fn extend(self, _pattern: u32, _matched: &T, _rest: &T) -> Result<usize, Refusal> {
        Err(NEEDS_RUST.into())
    }

    #[inline]
    fn first_scanner(self) -> Option<Absent> {
        self.1.passes.then_some(self.1)
    }
}

/// One step of the driver.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// The next token starts at this offset.
    Read(usize),
    Lookup(Row, Symbol, Cell),
    /// A rule, and the length of its handle.
    Reduce(Symbol, usize),
}

struct Tracer<F>(F);

impl<F: FnMut(Event)> Builder for Tracer<F> {
    type Error = Infallible;

    fn reduce(&mut self, handle: Handle<'_>) -> Outcome<Infallible> {
        self.0(Event::Reduce(handle.rule, handle.symbols));
        Ok(())
    }

    fn consult(&mut self, row: Row, symbol: Symbol, cell: Cell) {
        self.0(Event::Lookup(row, symbol, cell));
    }
}

impl<F: FnMut(Event)> Consumer for Tracer<F> {
    fn shift(&mut self, _token: Token, _cell: Cell) {}

    fn read(&mut self, token: Token) {
        self.0(Event::Read(token.span.start));
    }
}

impl Interpreter {
    pub fn new(Start { tables, row, rule }: Start) -> Interpreter {
        Interpreter { tables, entry: Entry::new(row.0, rule.0), scanner_passes: false }
    }

    fn lexer<T: ?Sized>(self) -> Interpreted<T> {
        Interpreted(self.tables, Absent { passes: self.scanner_passes }, PhantomData)
    }

    /// Tells each step, up to the end of the input or the first error.
    pub fn trace<T: Text + ?Sized>(self, text: &T, tell: impl FnMut(Event)) {
        let input = &mut TextInput::forward(self.lexer(), text);
        whole::parse(self.tables, &self.entry, input, &mut Tracer(tell)).ok();
    }

    pub fn max_depth(mut self, max_depth: usize) -> Interpreter {
        self.entry.set_max_depth(max_depth);
        self
    }

    #[inline]
    pub fn tree(self, text: &str) -> Result<Tree<'_>, Error<Infallible>> {
        self.tree_of(text)
    }

    #[inline]
    pub fn tree_of<T: Text + ?Sized>(self, text: &T) -> Result<Tree<'_, T>, Error<Infallible>> {
        text::tree(self.lexer(), &self.entry, text)
    }

    #[inline]
    pub fn complete(self, text: &str, offset: usize) -> super::Completion {
        text::complete(self.lexer(), &self.entry, text, offset)
    }

    #[inline]
    pub fn recover_tree(self, text: &str) -> (Tree<'_>, Vec<Error<Infallible>>) {
        self.recover_tree_of(text)
    }

    #[inline]
    pub fn recover_tree_of<T: Text + ?Sized>(
        self,
        text: &T,
    ) -> (Tree<'_, T>, Vec<Error<Infallible>>) {
        text::recover_tree(self.lexer(), &self.entry, text)
    }
}
