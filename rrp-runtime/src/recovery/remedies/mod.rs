//! Each kind of slip, and the repairs that would undo it. None decides: they only enter the contest.

mod broken;
mod one_token;
mod phrase;
mod resume;
mod several;
mod spelling;
mod stray;
mod suspects;

pub(super) use phrase::Words;
pub(super) use resume::{Gap, MAX_REFUSALS, TOO_MANY_REFUSALS};
pub(super) use suspects::{Depth, first_suspect};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Remedy {
    /// One is supplied, left out, replaced, or swapped with the next.
    OneToken,
    /// A word is taken for the keyword that it nearly spells.
    Spelling,
    /// A string or the like is taken to end where it does not.
    BrokenToken,
    /// Tokens are supplied between two lines: the rest of one, closers, or a lost opening line.
    Phrase,
    /// Closers are left out whose opening line is lost.
    Orphan,
    /// The fewest insertions and deletions that work.
    Several,
    /// Text that is not in the language is left out.
    StrayText,
}
