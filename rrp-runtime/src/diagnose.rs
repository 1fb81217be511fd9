//! Turns a stopped parse into an error.

use crate::driver::{Arena, Branch, Builder, Handle, Machine, Outcome, Stop, Token, Tops};
use crate::entry::Entry;
use crate::error::{Details, Error, ErrorKind};
use crate::lexemes::Lexemes;
use crate::scanner::{Cursor, Extend, Scanner};
use crate::span::Span;
use crate::tables::{Cell, Row, Symbol, Tables};
use alloc::vec::Vec;
use core::convert::Infallible;

/// Collects the states that a token passes through before it is shifted.
#[derive(Default)]
struct Visited(Vec<Row>);

impl Builder for Visited {
    type Error = Infallible;

    fn reduce(&mut self, _handle: Handle<'_>) -> Outcome<Infallible> {
        Ok(())
    }

    fn consult(&mut self, row: Row, _symbol: Symbol, _cell: Cell) {
        self.0.push(row);
    }
}

/// Whether the token fits. All of diagnosis shares this one copy of the driver, to stay small.
#[inline(never)]
fn fits(
    tables: &Tables,
    machine: &mut Machine,
    branch: &mut Branch<'_>,
    visited: &mut Visited,
    token: Symbol,
) -> bool {
    !matches!(
        machine.feed(tables, branch, visited, Token::empty(token, 0), |_, _| {}),
        Err(Stop::Rejected)
    )
}

/// Exactly the tokens that can come next.
pub(crate) struct Expected {
    pub tokens: Vec<Symbol>,
    visited: Vec<Row>,
}

impl Expected {
    pub fn after(tables: &Tables, machine: Machine, mut branch: Branch<'_>) -> Expected {
        let (mut tokens, mut visited, tops) = (Vec::new(), Visited::default(), branch.tops);
        for index in 0..tables.wording.order.len() {
            let (token, known) = (Symbol(tables.wording.order.get(index)), visited.0.len());
            branch.tops = tops;
            match fits(tables, &mut { machine }, &mut branch, &mut visited, token) {
                true => tokens.push(token),
                false => visited.0.truncate(known),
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
        details.found = match kind {
            ErrorKind::InvalidToken => "an invalid token".into(),
            _ => tables.describe(found.symbol).into(),
        };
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

/// The error at the token where a parse stopped. None if that token fits.
///
/// The fast path does not keep the stacks as they stood before that token, so this parses again,
/// building nothing, and stops short of the token at `refused` or after it.
pub(crate) fn rejected(
    tables: &Tables,
    entry: &Entry,
    input: &mut impl Lexemes,
    refused: usize,
) -> Option<Details> {
    let (mut arena, mut visited) = (Arena::default(), Visited::default());
    let mut branch = arena.at(Tops::default());
    branch.is_alone = true;
    let (mut machine, mut cursor) = (Machine::new(entry.row), Cursor::default());
    loop {
        let (before, context) = (cursor, tables.context(machine.row));
        let lexeme = input.lexeme(&mut cursor, context);
        if lexeme.skip {
            continue;
        }
        if before.offset >= refused {
            branch.is_alone = false;
            let expected = Expected::after(tables, machine, branch);
            let fits = expected.tokens.contains(&lexeme.token.symbol);
            return (!fits).then(|| input.unexpected(tables, &expected, before, context));
        }
        visited.0.clear();
        // Only a `with` function that answers differently this time can make this fail.
        if lexeme.token.symbol == Symbol::END
            || !fits(tables, &mut machine, &mut branch, &mut visited, lexeme.token.symbol)
        {
            return Some(Details::new(ErrorKind::InvalidToken, lexeme.token.span));
        }
    }
}

/// The error of a parse of `text` that stopped at the token with this span.
#[cold]
#[inline(never)]
pub(crate) fn stopped<E>(
    tables: &'static Tables,
    extend: Extend,
    entry: &Entry,
    text: &str,
    stop: Stop<E>,
    span: Span,
) -> Error<E> {
    let rejected = || {
        let mut scanner = Scanner::new(tables, extend, text);
        entry.refuses(text).or_else(|| rejected(tables, entry, &mut scanner, span.start))
    };
    stop.into_error(entry, span, rejected).located_in(text)
}

impl<E> Stop<E> {
    /// `span` is that of the token at which the parse stopped. If that token is wrong, `rejected`
    /// says so, also where the reductions that it set off went too deep.
    pub(crate) fn into_error(
        self,
        entry: &Entry,
        span: Span,
        rejected: impl FnOnce() -> Option<Details>,
    ) -> Error<E> {
        let otherwise = match self {
            Stop::Failed(failure) => {
                return Error::new(
                    Details::new(ErrorKind::Action, failure.span),
                    Some(failure.error),
                );
            }
            Stop::TooDeep => entry.beyond(ErrorKind::TooDeep, span),
            Stop::Rejected | Stop::Accepted => Details::new(ErrorKind::InvalidToken, span),
        };
        Error::new(rejected().unwrap_or(otherwise), None)
    }
}
