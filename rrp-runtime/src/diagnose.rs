//! Turns a stopped parse into an error.

use crate::driver::{Arena, Builder, Handle, Machine, Outcome, Recognizer, Stacks, Stop, Token};
use crate::error::{Details, Error, ErrorKind};
use crate::parse::Entry;
use crate::scanner::{Cursor, Extend, Scanner};
use crate::span::Span;
use crate::tables::{Cell, Row, Symbol, Tables};
use alloc::vec::Vec;
use core::convert::Infallible;

/// Collects the states that a token passes through before it is shifted.
struct Visited(Vec<Row>);

impl Builder for Visited {
    type Error = Infallible;

    fn reduce(&mut self, _handle: Handle<'_>) -> Outcome<Infallible> {
        Ok(())
    }

    fn consult(&mut self, row: Row, _symbol: Symbol, _cell: Cell) {
        if !self.0.contains(&row) {
            self.0.push(row);
        }
    }
}

/// Exactly the tokens that can come next.
pub(crate) struct Expected {
    pub tokens: Vec<Symbol>,
    visited: Vec<Row>,
}

impl Expected {
    pub fn after(tables: &Tables, machine: Machine, stacks: &mut Stacks) -> Expected {
        let mut arena = Arena::over(stacks);
        let (mut tokens, mut visited) = (Vec::new(), Visited(Vec::new()));
        for index in 0..tables.wording.order.len() {
            let token =
                Token { symbol: Symbol(tables.wording.order.get(index)), span: Span::default() };
            let known = visited.0.len();
            match { machine }.feed(tables, &mut arena.restart(), &mut visited, token, |_, _| {}) {
                Err(Stop::Rejected) => visited.0.truncate(known),
                _ => tokens.push(token.symbol),
            }
        }
        Expected { tokens, visited: visited.0 }
    }

    /// The tokens in words, with a labelled rule that may begin here in place of its first tokens.
    fn summary(&self, tables: &Tables) -> Vec<&'static str> {
        let (mut words, mut covered) = (Vec::new(), Vec::new());
        for (index, &(rule, label)) in tables.wording.labels.iter().enumerate() {
            let first = || tables.wording.label_firsts.iter(index).map(Symbol);
            if rule.index() >= tables.tokens
                && self.visited.iter().any(|&row| tables.cell(row, rule).has(Cell::MOVES))
                && first().all(|token| self.tokens.contains(&token))
                && !first().all(|token| covered.contains(&token))
            {
                covered.extend(first());
                push_new(&mut words, label);
            }
        }
        for &token in self.tokens.iter().filter(|token| !covered.contains(token)) {
            push_new(&mut words, tables.describe(token));
        }
        words
    }

    pub fn names(&self, tables: &Tables) -> Vec<&'static str> {
        let mut names = Vec::new();
        for &token in &self.tokens {
            push_new(&mut names, tables.describe(token));
        }
        names
    }

    /// The error of meeting `found` instead.
    pub fn but_found(&self, tables: &Tables, found: Token) -> Details {
        let kind = match found.symbol {
            Symbol::END => ErrorKind::UnexpectedEnd,
            Symbol::INVALID => ErrorKind::InvalidToken,
            _ => ErrorKind::UnexpectedToken,
        };
        let mut details = Details::new(kind, found.span);
        details.expected = self.names(tables);
        details.summary = self.summary(tables);
        details.incomplete = kind == ErrorKind::UnexpectedEnd;
        details
    }
}

fn push_new(words: &mut Vec<&'static str>, word: &'static str) {
    if !words.contains(&word) {
        words.push(word);
    }
}

/// The error at the token that starts at `offset`.
///
/// The fast path does not keep the stacks as they stood before that token, so this parses the text
/// again, building nothing, and stops short of it.
#[inline(never)]
fn rejected(
    tables: &'static Tables,
    extend: Extend,
    entry: Entry,
    text: &str,
    offset: usize,
) -> Details {
    let mut stacks = Stacks::new(tables, usize::MAX);
    let mut machine = Machine::new(entry.row);
    let mut scanner = Scanner::new(tables, extend, text);
    let mut cursor = Cursor::at_start(text);
    let mut found = loop {
        let (lexeme, after) = scanner.token(cursor, tables.context(machine.row));
        if lexeme.token.span.start >= offset {
            break lexeme;
        }
        // Only a `with` function that answers differently this time can make this fail.
        if machine.feed(tables, &mut stacks, &mut Recognizer, lexeme.token, |_, _| {}).is_err() {
            return Details::new(ErrorKind::InvalidToken, lexeme.token.span).quoting(text);
        }
        cursor = after;
    };
    let expected = Expected::after(tables, machine, &mut stacks);
    cursor.offset = found.token.span.start;
    let unfinished = found.token.symbol == Symbol::INVALID
        && found.refusal.is_none()
        && scanner.is_unfinished(cursor, tables.context(machine.row), &expected.tokens);
    if found.token.symbol == Symbol::INVALID && found.refusal.is_none() && !unfinished {
        // A contextual lexer did not look for the tokens that cannot come next.
        let among_all = scanner.lexeme(&mut cursor, tables.lexer.contexts);
        found.token = among_all.token;
    }
    let mut details = expected.but_found(tables, found.token).quoting(text);
    details.incomplete |= unfinished;
    details.refusal = found.refusal;
    details
}

/// The error of a parse of `text` that stopped at the token with this span.
#[cold]
#[inline(never)]
pub(crate) fn stopped<E>(
    tables: &'static Tables,
    extend: Extend,
    entry: Entry,
    text: &str,
    stop: Stop<E>,
    span: Span,
) -> Error<E> {
    let error = match stop {
        Stop::Failed(failure) => Error::from_action(*failure),
        Stop::TooDeep => Details::too_deep(span, entry.max_depth).into(),
        Stop::Rejected | Stop::Accepted => rejected(tables, extend, entry, text, span.start).into(),
    };
    error.located_in(text)
}
