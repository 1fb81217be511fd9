//! The calls of a grammar with a built-in lexer.

#[cfg(feature = "streams")]
use super::prefix;
use super::stopped;
use super::whole::{self, Stopped};
use crate::driver::{Builder, Stop, Taking, Token};
use crate::entry::Entry;
use crate::error::{Details, Error};
use crate::input::{Lexer, Tabled, TextInput};
use crate::kept::KeptText;
use crate::text::Sealed;
use rrp_tables::{Cell, Symbol};
#[cfg(feature = "trees")]
use {super::tree, crate::tree::Tree};
#[cfg(feature = "recovery")]
use {
    super::{Completion, complete, recover},
    crate::{recovery::Piece, tree::Role},
    alloc::vec::Vec,
};

/// The actions of a grammar whose tokens are text.
pub trait TextActions: Builder {
    fn keep(&mut self, token: KeptText);
}

fn refusal<L: Lexer>(lexer: L, entry: &Entry, text: &L::Text, last: Token) -> Option<Details> {
    let input = &mut TextInput::new(Tabled(lexer), text);
    entry.refuses(text.size()).or_else(|| stopped::refusal(lexer.tables(), entry, input, last))
}

#[cold]
#[inline(never)]
fn error<L: Lexer, E>(
    lexer: L,
    entry: &Entry,
    text: &L::Text,
    (stop, last): Stopped<E>,
) -> Error<E> {
    stopped::error(entry, (stop, last), || refusal(lexer, entry, text, last)).located(text)
}

/// Leaves the value of the entry's rule on its stack in `actions`.
#[inline(always)]
pub fn parse<L: Lexer, A: TextActions>(
    lexer: L,
    entry: &Entry,
    text: &L::Text,
    actions: &mut A,
) -> Result<(), Error<A::Error>> {
    let result = match text.size() > entry.max_length {
        true => Err((Stop::Rejected, Token::empty(Symbol::END, 0))),
        false => whole::parse(
            lexer.tables(),
            entry,
            &mut TextInput::forward(lexer, text),
            &mut Taking(
                actions,
                #[inline(always)]
                |actions: &mut A, token: Token, cell: Cell| {
                    if cell.has(Cell::KEEPS) {
                        actions.keep(token.span.into());
                    }
                },
            ),
        ),
    };
    result.map_err(|stopped| error(lexer, entry, text, stopped))
}

/// As [`parse`], and gives the offset where the value ends.
#[cfg(feature = "streams")]
#[inline(always)]
pub fn parse_prefix<L: Lexer, A: TextActions>(
    lexer: L,
    entry: &Entry,
    text: &L::Text,
    actions: &mut A,
) -> Result<usize, Error<A::Error>> {
    let found = match entry.refuses(text.size()) {
        Some(details) => Err(Error::new(details, None)),
        None => prefix::find(lexer.tables(), entry, &mut TextInput::new(lexer, text)),
    };
    let keep = |actions: &mut A, _, span| actions.keep(KeptText::from(span));
    found
        .and_then(|found| prefix::build(lexer.tables(), entry, &found, actions, keep))
        .map_err(|error| error.located(text))
}

/// All entries share this one copy of the driver.
#[cfg(feature = "trees")]
#[inline(never)]
fn attempt_tree<L: Lexer>(lexer: L, entry: &Entry, text: &L::Text) -> tree::Attempt {
    tree::attempt(lexer.tables(), entry, text.size(), &mut TextInput::forward(lexer, text))
}

#[cfg(feature = "trees")]
pub fn tree<'input, L: Lexer, E>(
    lexer: L,
    entry: &Entry,
    text: &'input L::Text,
) -> Result<Tree<'input, L::Text>, Error<E>> {
    tree::explained(attempt_tree(lexer, entry, text), entry, text, |last| {
        refusal(lexer, entry, text, last)
    })
}

#[cfg(feature = "recovery")]
pub fn recover_tree<'input, L: Lexer, E>(
    lexer: L,
    entry: &Entry,
    text: &'input L::Text,
) -> (Tree<'input, L::Text>, Vec<Error<E>>) {
    recover::tree(lexer.tables(), entry, text, &mut TextInput::new(lexer, text))
}

#[cfg(feature = "recovery")]
pub fn complete<L: Lexer>(lexer: L, entry: &Entry, text: &L::Text, offset: usize) -> Completion {
    complete::complete(lexer.tables(), entry, text, &mut TextInput::new(lexer, text), offset)
}

/// Whether the entry's value was left on its stack in `actions`, and the errors.
#[cfg(feature = "recovery")]
pub fn recover<L: Lexer, A: TextActions>(
    lexer: L,
    entry: &Entry,
    text: &L::Text,
    actions: &mut A,
) -> (bool, Vec<Error<A::Error>>) {
    if let Some(details) = entry.refuses(text.size()) {
        return (false, alloc::vec![Error::new(details, None).located(text)]);
    }
    let keep = |actions: &mut A, Piece { token, role, .. }: &Piece| match role {
        Role::Missing => actions.keep(KeptText::literal(token.symbol)),
        _ => actions.keep(token.span.into()),
    };
    let input = &mut TextInput::new(lexer, text);
    let (has_value, mut errors) =
        recover::values(lexer.tables(), entry, text.octets(), input, actions, keep);
    recover::locate(&mut errors, text);
    (has_value, errors)
}
