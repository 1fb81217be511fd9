//! The first pass of a recovery: on states alone, it mends the input into a list of pieces that the
//! grammar accepts.
//!
//! [`mend`] reads the input. At an error, [`policy`] has the [`remedies`] enter their repairs in a
//! [`contest`], where all parse on side by side. A repair's score is the [`cost`] of its edits, plus
//! what the lines after it go against the file's own [`habits`], plus a penalty if it soon meets another
//! error. The lowest wins, and [`report`] puts it into words.
//!
//! # Invariants
//!
//! - No repair lies before an earlier one, and each gets the parse further.
//! - Every budget counts steps, so the result is the same on every machine. An error has a fixed
//!   budget, and all that look further back share one that grows with the input: time is linear.

mod apply;
mod caret;
mod contest;
mod cost;
mod edits;
mod floods;
mod habits;
mod history;
mod lookahead;
mod mend;
mod opener;
mod page;
mod parse;
mod piece;
mod policy;
mod reads;
mod remedies;
mod report;
mod trial;

pub(crate) use caret::Caret;
pub(crate) use mend::Mended;
pub(crate) use piece::{Goal, Piece};

use crate::entry::Entry;
use crate::input::Input;
use rrp_tables::Tables;

/// `text` is empty if it is not known. Lines and spelling then count for nothing.
#[inline]
pub(crate) fn mend(
    tables: &Tables,
    entry: &Entry,
    text: &[u8],
    input: &mut dyn Input,
    goal: Goal,
) -> Mended {
    mend::Mender::new(tables, entry, text, input, goal).run(None).0
}

/// The same for a tree, and how the parse stands at an offset. It may give up before that.
#[inline]
pub(crate) fn mend_around(
    tables: &Tables,
    entry: &Entry,
    text: &[u8],
    input: &mut dyn Input,
    offset: usize,
) -> (Mended, Option<Caret>) {
    mend::Mender::new(tables, entry, text, input, Goal::Tree).run(Some(offset))
}
