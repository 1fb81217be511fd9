//! Turns a stopped parse into an error.

use super::run::Stopped;
use crate::driver::{Arena, Fed, Machine, Notes, Stop, Token, Tops};
use crate::entry::Entry;
use crate::error::{Details, Error, ErrorKind, Sentence};
use crate::expected;
use crate::input::{Input, Outlook};
use crate::race::{Ending, Race, Reading, Track};
use rrp_tables::Tables;

/// The error at the token where a parse stopped. None if that token fits.
///
/// The fast path does not keep the stacks as they stood before that token, so this parses again,
/// building nothing, and takes care from just before it.
#[inline(always)]
pub(super) fn refusal(
    tables: &Tables,
    entry: &Entry,
    input: &mut dyn Input,
    last: Token,
) -> Option<Details> {
    if tables.needs.forks {
        refusal_by_race(tables, entry, input, last)
    } else {
        plain_refusal(tables, entry, input, last)
    }
}

/// The parse may have stopped at a fork, for what a race found further on.
#[inline]
fn refusal_by_race(
    tables: &Tables,
    entry: &Entry,
    input: &mut dyn Input,
    last: Token,
) -> Option<Details> {
    let (mut arena, mut race) = (Arena::default(), Race::default());
    let branch = &mut arena.at(Tops::default());
    race.is_sure_before = last.span.start;
    race.readings.push(Reading::new(Machine::new(entry.row), branch.tops, input.start()));
    let track = &mut Track {
        tables,
        branch,
        notes: &mut Notes::default(),
        max_readings: entry.max_readings(),
    };
    match race.run(track, input, true) {
        Ending::Refused if !race.fallen.is_empty() => {
            Some(expected::error(tables, &race.fallen, track.branch, input).0)
        }
        ending => entry.fault_of(ending),
    }
}

#[inline]
fn plain_refusal(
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
        match branch.feed(tables, &mut machine, token, &mut notes) {
            Fed::Shifted(_) if token != last || token.span.is_empty() => {}
            Fed::Rejected if !branch.is_alone && token.span.start <= last.span.start => {
                let reading = Reading::new(machine, branch.tops, before);
                return Some(expected::error(tables, &[reading], &mut branch, input).0);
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
            let details = Details::new(ErrorKind::Action, failure.span, Sentence::default());
            return Error::new(details, Some(failure.error));
        }
        Stop::TooDeep => entry.beyond(ErrorKind::TooDeep, last.span),
        Stop::Rejected | Stop::Accepted | Stop::Forked(_) => Details::new(
            ErrorKind::InvalidToken,
            last.span,
            Sentence::new("unexpected ").quote(last.span, "token"),
        ),
    };
    let is_first = |found: &Details| {
        otherwise.kind != ErrorKind::TooDeep
            || last.span.is_empty()
            || found.span.start <= last.span.start
    };
    Error::new(refusal().filter(is_first).unwrap_or(otherwise), None)
}
