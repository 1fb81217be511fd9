//! The calls of a grammar with a built-in lexer, other than the fast path.

use crate::entry::Entry;
use crate::error::Error;
use crate::parse::TextActions;
use crate::recovery::{self, Piece};
use crate::scanner::{Extend, Lexer, Scanner};
use crate::span::Span;
use crate::tables::Tables;
use crate::tree::{self, Role, Tree};
use alloc::vec::Vec;

pub fn tree<'input, E>(
    tables: &'static Tables,
    extend: Extend,
    entry: &Entry,
    text: &'input str,
) -> Result<Tree<'input>, Error<E>> {
    let tree = tree::build(tables, entry, text, &mut Scanner::new(tables, extend, text));
    tree.map_err(|error| Error::new(*error.details, None))
}

pub fn recover_tree<'input, E>(
    tables: &'static Tables,
    extend: Extend,
    entry: &Entry,
    text: &'input str,
) -> (Tree<'input>, Vec<Error<E>>) {
    recovery::tree(tables, entry, text, Scanner::new(tables, extend, text))
}

/// Whether the entry's value was left on its stack in `actions`, and the errors.
///
/// A literal that recovery supplied is kept as a span that fits no text and ends at its symbol.
pub fn recover<L: Lexer, A: TextActions>(
    entry: &Entry,
    text: &str,
    actions: &mut A,
) -> (bool, Vec<Error<A::Error>>) {
    if let Some(details) = entry.refuses(text) {
        return (false, alloc::vec![Error::new(details, None).located_in(text)]);
    }
    let keep = |actions: &mut A, Piece { token, role, .. }: &Piece| match role {
        Role::Missing => actions.keep(Span { start: usize::MAX, end: token.symbol.index() }),
        _ => actions.keep(token.span),
    };
    let scanner = Scanner::new(L::TABLES, L::EXTEND, text);
    let (has_value, mut errors) = recovery::values(L::TABLES, entry, scanner, actions, keep);
    recovery::locate(&mut errors, text);
    (has_value, errors)
}
