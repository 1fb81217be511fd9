//! Which opener a closer belongs to.

use super::owner::Owner;
use super::piece::Piece;
use super::trial::{Point, Trials};
use crate::driver::Token;
use crate::tree::Role;
use rrp_tables::{Symbol, Wording};

/// How many pieces back an opening bracket is looked for.
const BRACKET_REACH: usize = 1 << 18;

/// How many brackets of the text a repair's parse has opened, and not closed yet.
#[derive(Clone, Copy, Default)]
pub(super) struct OpenBrackets(u32);

impl OpenBrackets {
    /// Notes a token of the text, and tells whether it closes one of them.
    #[inline]
    pub fn pass(&mut self, wording: &Wording, token: Symbol) -> bool {
        let closes = self.0 > 0
            && wording.is(token, Wording::CLOSES)
            && !wording.is(token, Wording::KEYWORD);
        self.0 = self.0 + u32::from(wording.is(token, Wording::OPENS)) - u32::from(closes);
        closes
    }
}

/// The opener of a closer that comes after the pieces, and has just taken a trial from `before` to `after`.
/// It has no text if an earlier repair supplied it.
pub(super) fn of(
    trials: &Trials<'_>,
    pieces: &[Piece],
    closer: Symbol,
    [before, after]: [&Point; 2],
) -> Option<Token> {
    let wording = &trials.tables.wording;
    match closer {
        _ if !wording.is(closer, Wording::CLOSES) => None,
        _ if wording.is(closer, Wording::KEYWORD) => keyword(trials, pieces, [before, after]),
        _ => bracket(trials, pieces, closer),
    }
}

/// The keyword that begins the closer's rule, or else a rule around it that has ended with it.
fn keyword(trials: &Trials<'_>, pieces: &[Piece], [before, after]: [&Point; 2]) -> Option<Token> {
    let (tables, owner) = (&trials.tables, trials.owner(after, after.machine.height - 1));
    let marks =
        trials.arena.marks(before.tops).skip_while(|mark| Owner::starting_at(mark.start) != owner);
    let mut closed = marks.take_while(|mark| {
        Owner::starting_at(mark.start) == owner || mark.height + 1 >= after.machine.height
    });
    let mark = closed.find(|mark| {
        mark.symbol.index() < tables.tokens && tables.wording.is(mark.symbol, Wording::KEYWORD)
    })?;
    let index = pieces.partition_point(|piece| piece.token.span.end <= mark.start);
    pieces
        .get(index)
        .filter(|piece| piece.role == Role::Token && piece.token.symbol == mark.symbol)
        .map(|piece| piece.token)
}

fn bracket(trials: &Trials<'_>, pieces: &[Piece], closer: Symbol) -> Option<Token> {
    let has = |symbol: Symbol, bracket: char| trials.tables.names[symbol.index()].contains(bracket);
    let (open, close) =
        [('(', ')'), ('[', ']'), ('{', '}')].into_iter().find(|pair| has(closer, pair.1))?;
    let mut unmatched = 1_isize;
    pieces.iter().rev().take(BRACKET_REACH).map(|piece| piece.token).find(|token| {
        unmatched += isize::from(has(token.symbol, close)) - isize::from(has(token.symbol, open));
        unmatched == 0
    })
}
