//! The value of the longest run of tokens that a rule matches.

use super::stopped;
use crate::driver::Builder;
use crate::entry::Entry;
use crate::error::Error;
use crate::input::Input;
use crate::matching::{Finder, Match};
use crate::scout::{Conclusion, Goal};
use crate::span::Span;
use rrp_tables::Tables;

#[inline(always)]
pub(super) fn find<E>(
    tables: &Tables,
    entry: &Entry,
    input: &mut impl Input,
) -> Result<Match, Error<E>> {
    let mut finder = Finder::new(tables, entry, Goal::Prefix, input.start());
    match finder.advance(tables, entry, input) {
        Conclusion::Matched(_) => Ok(finder.found),
        Conclusion::Failed(details, _) => Err(Error { details, action: None }),
        Conclusion::Starved | Conclusion::Ended => unreachable!("only a stream waits for input"),
    }
}

/// Leaves the value on its stack in `actions`, and gives the offset where it ends.
#[inline(always)]
pub(super) fn build<B: Builder>(
    tables: &Tables,
    entry: &Entry,
    found: &Match,
    actions: &mut B,
    keep: impl FnMut(&mut B, usize, Span),
) -> Result<usize, Error<B::Error>> {
    found
        .replay(tables, entry, (0, 0), actions, keep)
        .map_err(|stopped| stopped::error(entry, stopped, || None))?;
    Ok(found.end)
}
