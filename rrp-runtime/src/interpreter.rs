//! A parser over tables that were made at run time, with no generated code.

use crate::driver::{Builder, Handle, Machine, Outcome, Stacks};
use crate::entry::Entry;
use crate::error::Error;
use crate::scanner::{Cursor, Extend, Scanner};
use crate::tables::{Cell, Row, Symbol, Tables};
use crate::text;
use crate::tree::Tree;
use alloc::vec::Vec;
use core::convert::Infallible;

#[derive(Clone, Copy, Debug)]
pub struct Interpreter {
    pub tables: &'static Tables,
    pub entry: Entry,
    pub extend: Extend,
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

impl Interpreter {
    /// Tells each step, up to the end of the input or the first error.
    pub fn trace(self, text: &str, tell: impl FnMut(Event)) {
        let (tables, mut tracer) = (self.tables, Tracer(tell));
        let (mut machine, mut stacks) =
            (Machine::new(self.entry.row), Stacks::new(tables, self.entry.max_depth));
        let (mut scanner, mut cursor) =
            (Scanner::new(tables, self.extend, text), Cursor::default());
        loop {
            let lexeme;
            (lexeme, cursor) = scanner.token(cursor, tables.context(machine.row));
            tracer.0(Event::Read(lexeme.token.span.start));
            if machine.feed(tables, &mut stacks, &mut tracer, lexeme.token, |_, _| {}).is_err() {
                return;
            }
        }
    }

    pub fn max_depth(self, max_depth: usize) -> Interpreter {
        Interpreter { entry: Entry { max_depth, ..self.entry }, ..self }
    }

    #[inline]
    pub fn tree(self, text: &str) -> Result<Tree<'_>, Error<Infallible>> {
        text::tree(self.tables, self.extend, &self.entry, text)
    }

    #[inline]
    pub fn recover_tree(self, text: &str) -> (Tree<'_>, Vec<Error<Infallible>>) {
        text::recover_tree(self.tables, self.extend, &self.entry, text)
    }
}
