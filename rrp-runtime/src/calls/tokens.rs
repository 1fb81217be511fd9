//! The calls of a grammar whose tokens come from the user's own lexer.

#[cfg(feature = "streams")]
use super::prefix;
use super::push::{Push, Pusher, TokenActions};
use crate::driver::Token;
use crate::entry::Entry;
use crate::error::{Error, ErrorKind};
use crate::input::{Lexeme, Listed, Pulled};
use crate::span::Span;
use alloc::vec::Vec;
use core::ops::Range;
use rrp_tables::{Symbol, Tables};
#[cfg(feature = "recovery")]
use {
    super::{Completion, recover},
    crate::{recovery::Piece, tree::Role},
};
#[cfg(feature = "trees")]
use {
    super::{stopped, tree},
    crate::tree::Tree,
};

/// The error of a lexer: one that converts to the actions' error type, or `()`, which says
/// nothing. `How` is inferred, and only keeps the two cases apart.
#[diagnostic::on_unimplemented(
    message = "the lexer's error `{Self}` does not convert to the grammar's error type `{E}`",
    note = "implement `From<{Self}>` for that type, or name another with `type Error = …;`"
)]
pub trait LexerError<E, How> {
    fn convert(self) -> Option<E>;
}

pub struct Converted;

impl<E, L: Into<E>> LexerError<E, Converted> for L {
    fn convert(self) -> Option<E> {
        Some(self.into())
    }
}

impl<E> LexerError<E, ()> for () {
    fn convert(self) -> Option<E> {
        None
    }
}

/// A token's symbol, and whether it is skipped.
type Classify<T> = fn(T) -> (u32, bool);

/// The lexer's errors, in order, each with where it starts.
struct Failures<E>(Vec<(usize, Option<E>)>);

impl<E> Failures<E> {
    fn lexeme<T, How>(
        &mut self,
        (token, span): (Result<T, impl LexerError<E, How>>, Range<usize>),
        classify: impl FnOnce(T) -> (u32, bool),
    ) -> Lexeme {
        let span = Span::from(span);
        let (symbol, skip) = token.map(classify).unwrap_or_else(|error| {
            self.0.push((span.start, error.convert()));
            (Symbol::INVALID.0, false)
        });
        Lexeme::new(Symbol(symbol), span, skip)
    }

    fn valued<A: TokenActions, How>(
        &mut self,
        token: (Result<A::Token, impl LexerError<E, How>>, Range<usize>),
    ) -> (Lexeme, A::Value) {
        let mut value = A::Value::default();
        let lexeme = self.lexeme(token, |token| {
            let (symbol, skip);
            (symbol, skip, value) = A::classify(token);
            (symbol, skip)
        });
        (lexeme, value)
    }

    fn explain(&mut self, mut error: Error<E>) -> Error<E> {
        let found = self.0.binary_search_by_key(&error.noticed_at().start, |failure| failure.0);
        if let (Ok(index), ErrorKind::InvalidToken, true) =
            (found, error.kind(), error.span() == error.noticed_at())
        {
            error.action = self.0[index].1.take();
        }
        error
    }
}

pub fn parse<A: TokenActions, O, How>(
    mut parser: Pusher<A, O>,
    tokens: impl IntoIterator<Item = (Result<A::Token, impl LexerError<A::Error, How>>, Range<usize>)>,
) -> Result<O, Error<A::Error>> {
    for (token, span) in tokens {
        match token {
            Ok(token) => parser.push(token, span)?,
            Err(error) => {
                let details =
                    parser.unexpected(Token { symbol: Symbol::INVALID, span: span.into() });
                return Err(Error::new(details, error.convert()));
            }
        }
    }
    parser.finish()
}

/// Leaves the entry's value on its stack in `actions`, and gives the offset where it ends.
#[cfg(feature = "streams")]
pub fn parse_prefix<A: TokenActions, How>(
    entry: &Entry,
    tokens: impl IntoIterator<Item = (Result<A::Token, impl LexerError<A::Error, How>>, Range<usize>)>,
    actions: &mut A,
) -> Result<usize, Error<A::Error>> {
    let (mut values, mut failures) = (Vec::new(), Failures(Vec::new()));
    let mut lexemes = tokens
        .into_iter()
        .filter_map(|token| {
            let (lexeme, value) = failures.valued::<A, How>(token);
            values.extend((!lexeme.is_skipped()).then_some(value));
            (!lexeme.is_skipped()).then_some(lexeme)
        })
        .fuse();
    let found = prefix::find(
        A::TABLES,
        entry,
        &mut Pulled { listed: Listed::new(A::TABLES), rest: &mut lexemes },
    );
    drop(lexemes);
    let keep = |actions: &mut A, index: usize, span| {
        actions.keep(values.get_mut(index).map(core::mem::take).unwrap_or_default(), span)
    };
    prefix::build(A::TABLES, entry, &found.map_err(|error| failures.explain(error))?, actions, keep)
}

/// Whether the entry's value was left on its stack in `actions`, and the errors.
#[cfg(feature = "recovery")]
pub fn recover<A: TokenActions, How>(
    entry: &Entry,
    tokens: impl IntoIterator<Item = (Result<A::Token, impl LexerError<A::Error, How>>, Range<usize>)>,
    actions: &mut A,
) -> (bool, Vec<Error<A::Error>>) {
    let (mut listed, mut values, mut failures) =
        (Listed::new(A::TABLES), Vec::new(), Failures(Vec::new()));
    for token in tokens {
        let (lexeme, value) = failures.valued::<A, How>(token);
        listed.push(lexeme);
        values.push(value);
    }
    let keep = |actions: &mut A, piece: &Piece| {
        let value = values.get_mut(piece.offset).filter(|_| piece.role == Role::Token);
        actions.keep(value.map(core::mem::take).unwrap_or_default(), piece.token.span);
    };
    let (has_value, errors) = recover::values(A::TABLES, entry, b"", &mut listed, actions, keep);
    (has_value, errors.into_iter().map(|error| failures.explain(error)).collect())
}

/// The lexemes that spell the text, and the lexer's errors. It reads no token of a text that is too long.
#[cfg(feature = "trees")]
fn spelling<T, E, How>(
    tables: &Tables,
    entry: &Entry,
    text: &str,
    tokens: impl IntoIterator<Item = (Result<T, impl LexerError<E, How>>, Range<usize>)>,
    classify: Classify<T>,
) -> (Listed, Failures<E>) {
    let mut failures = Failures(Vec::new());
    let tokens =
        tokens.into_iter().take(if entry.refuses(text.len()).is_some() { 0 } else { usize::MAX });
    let lexemes = tokens.map(|token| failures.lexeme(token, classify));
    (Listed::spelling(tables, text, lexemes), failures)
}

#[cfg(feature = "trees")]
pub fn tree<'input, T, E, How>(
    tables: &Tables,
    classify: Classify<T>,
    entry: &Entry,
    text: &'input str,
    tokens: impl IntoIterator<Item = (Result<T, impl LexerError<E, How>>, Range<usize>)>,
) -> Result<Tree<'input>, Error<E>> {
    let (mut listed, mut failures) = spelling(tables, entry, text, tokens, classify);
    let attempt = tree::attempt(tables, entry, text.len(), &mut listed);
    let refusal = |last| stopped::refusal(tables, entry, &mut listed, last);
    tree::explained(attempt, entry, text, refusal).map_err(|error| failures.explain(error))
}

#[cfg(feature = "recovery")]
pub fn complete<T, E, How>(
    tables: &Tables,
    classify: Classify<T>,
    entry: &Entry,
    text: &str,
    tokens: impl IntoIterator<Item = (Result<T, impl LexerError<E, How>>, Range<usize>)>,
    offset: usize,
) -> Completion {
    super::complete::complete(
        tables,
        entry,
        text,
        &mut spelling(tables, entry, text, tokens, classify).0,
        offset,
    )
}

#[cfg(feature = "recovery")]
pub fn recover_tree<'input, T, E, How>(
    tables: &Tables,
    classify: Classify<T>,
    entry: &Entry,
    text: &'input str,
    tokens: impl IntoIterator<Item = (Result<T, impl LexerError<E, How>>, Range<usize>)>,
) -> (Tree<'input>, Vec<Error<E>>) {
    let (mut listed, mut failures) = spelling(tables, entry, text, tokens, classify);
    let (tree, errors) = recover::tree(tables, entry, text, &mut listed);
    (tree, errors.into_iter().map(|error| failures.explain(error)).collect())
}
