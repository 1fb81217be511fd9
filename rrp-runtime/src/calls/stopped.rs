//! Turns a stopped parse into an error.

use super::run::Stopped;
use crate::driver::{Arena, Fed, Machine, Notes, Stop, Token, Tops};
use crate::entry::Entry;
use crate::error::{Details, Error, ErrorKind};
use crate::expected;
use crate::input::{Input, Outlook};
use crate::tables::Tables;

/// The error at the token where a parse stopped. None if that token fits.
///
/// The fast path does not keep the stacks as they stood before that token, so this parses again,
/// building nothing, and takes care from just before it.
pub(super) fn refusal(
    tables: &Tables,
    entry: &Entry,
    input: &mut dyn Input,
    last: Token,
) -> Option<Details> {
    let (mut arena, mut notes) = (Arena::default(), Notes::default());
    let mut branch = arena.at(Tops::default());
    branch.is_alone = true;
    let (mut machine, mut cursor) = (Machine::new(entry.row), input.start());
    loop {
        let (before, can_come) =
            (cursor, &mut |symbol| branch.fits(tables, machine, symbol, &mut notes));
        let lexeme = input.lexeme(&mut cursor, &mut Outlook::new(tables, machine.row, can_come));
        if lexeme.is_skipped {
            continue;
        }
        let token = lexeme.token;
        branch.is_alone &= token.span.end < last.span.start;
        match branch.feed(tables, &mut machine, token.symbol, &mut notes) {
            Fed::Shifted(_) if token != last || token.span.is_empty() => {}
            Fed::Rejected if !branch.is_alone && token.span.start <= last.span.start => {
                return Some(expected::error(tables, machine, &mut branch, input, before));
            }
            // If it was refused before, Rust code in the lexer has answered differently this time.
            _ => return None,
        }
    }
}

/// Where the token is wrong, `refusal` says so, also if the reductions that it set off went too deep.
pub(super) fn error<E>(
    entry: &Entry,
    (stop, last): Stopped<E>,
    refusal: impl FnOnce() -> Option<Details>,
) -> Error<E> {
    let otherwise = match stop {
        Stop::Failed(failure) => {
            return Error::new(Details::new(ErrorKind::Action, failure.span), Some(failure.error));
        }
        Stop::TooDeep => entry.beyond(ErrorKind::TooDeep, last.span),
        Stop::Rejected | Stop::Accepted => Details::new(ErrorKind::InvalidToken, last.span),
    };
    Error::new(refusal().unwrap_or(otherwise), None)
}
