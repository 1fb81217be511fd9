//! Turns a stopped parse into an error.

use super::whole::Stopped;
use crate::driver::{Mistake, Stop, Token};
use crate::entry::Entry;
use crate::error::{Details, Error, ErrorKind, Sentence};
use crate::input::Input;
use crate::scout::{Conclusion, Goal, Survey};
use rrp_tables::Tables;

/// The error of a parse that has stopped at the token `last`.
///
/// A wrong token sets off reductions before it is refused, so the stacks no longer tell what could have
/// come. The scout therefore parses again. None if it does not come to that token, which takes Rust code in
/// the lexer that answers differently the second time.
#[inline]
pub(super) fn refusal(
    tables: &Tables,
    entry: &Entry,
    input: &mut dyn Input,
    last: Token,
) -> Option<Details> {
    // At a fork, a parse stops for what the scout has found further on.
    let is_last =
        |token: Token| token == last || tables.needs.forks && token.span.start >= last.span.start;
    match Survey::new(tables, entry, Goal::Whole, input.start(), 0).advance(tables, entry, input) {
        Conclusion::Failed(details, token) if token.is_none_or(is_last) => Some(*details),
        _ => None,
    }
}

pub(super) fn of_mistake(Mistake { message, span }: Mistake) -> Details {
    Details::new(ErrorKind::Mistake, span, Sentence::new(message))
}

/// `refusal` comes first, since a wrong token may also have set off reductions that went too deep.
pub(super) fn error<E>(
    entry: &Entry,
    (stop, last): Stopped<E>,
    refusal: impl FnOnce() -> Option<Details>,
) -> Error<E> {
    if let Stop::Failed(failure) = stop {
        let details = Details::new(ErrorKind::Action, failure.span, Sentence::default());
        return Error::new(details, Some(failure.error));
    }
    if let Stop::Mistaken(mistake) = stop {
        // A wrong token may set off the reduction too, and then nothing shows that the mistake was made.
        let refusal = refusal().filter(|refusal| {
            refusal.noticed.start <= last.span.start && refusal.kind != ErrorKind::Ambiguous
        });
        return Error::new(refusal.unwrap_or_else(|| of_mistake(*mistake)), None);
    }
    let details = refusal().unwrap_or_else(|| match stop {
        Stop::TooDeep => entry.beyond(ErrorKind::TooDeep, last.span),
        _ => {
            let sentence = Sentence::new("unexpected ").quote(last.span, "token");
            Details::new(ErrorKind::InvalidToken, last.span, sentence)
        }
    });
    Error::new(details, None)
}
