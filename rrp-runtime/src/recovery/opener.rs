//! What a token that recovery has just supplied closes.

use super::Piece;
use super::edits::Look;
use super::history::History;
use super::trial::Point;
use crate::driver::Fed;
use crate::driver::Token;
use rrp_tables::{Symbol, Tables};

/// How many pieces back an opening bracket is looked for.
const BRACKET_REACH: usize = 1 << 18;

/// The keyword that begins the rule which the token has ended, if it has ended one.
#[inline]
pub(super) fn keyword(
    tables: &Tables,
    history: &History,
    after: &Point,
    fed: Fed,
) -> Option<Token> {
    let begun = history.open.last()?;
    let has_ended = begun.height + 1 == after.machine.height && fed != Fed::Shifted(begun.height);
    (has_ended && Look::of(tables, begun.first.symbol) == Look::Keyword).then_some(begun.first)
}

/// The bracket that matches `closer`, which is the last piece.
#[inline]
pub(super) fn bracket(tables: &Tables, pieces: &[Piece], closer: Symbol) -> Option<Token> {
    let has = |symbol: Symbol, bracket: char| tables.names[symbol.index()].contains(bracket);
    let (open, close) =
        [('(', ')'), ('[', ']'), ('{', '}')].into_iter().find(|pair| has(closer, pair.1))?;
    let mut unmatched = 0_isize;
    pieces.iter().rev().take(BRACKET_REACH).map(|piece| piece.token).find(|token| {
        unmatched += isize::from(has(token.symbol, close)) - isize::from(has(token.symbol, open));
        unmatched == 0
    })
}
