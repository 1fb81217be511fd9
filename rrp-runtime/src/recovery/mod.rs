//! The first pass of a recovery: on states alone, it mends the input into a list of pieces that the
//! grammar accepts.
//!
//! [`mend`] reads the input. At an error, [`policy`] has the [`remedies`] enter their repairs in a
//! [`contest`], where all parse on side by side. A repair's score is the [`cost`] of its edits, plus
//! what the lines after it go against the file's own [`habits`], plus a penalty if it soon meets another
//! error. The lowest wins, and [`report`] puts it into words.
//!
//! The real [`parse`] writes down the pieces, and keeps a [`history`] of *moments* that a repair can begin
//! at. A [`trial`] is a parse from such a moment, with some [`edits`]. All weights are in [`cost`]; how far a
//! search looks is a constant beside that search. Far from any error, all parses [`jump`] over the items of lists.
//!
//! # Invariants
//!
//! - No repair lies before an earlier one, and each gets the parse further.
//! - Every budget counts steps, so the result is the same on every machine. An error has a fixed
//!   budget, and all that look further back share one that grows with the input: time is linear.

mod ahead;
mod apply;
mod caret;
mod contest;
mod cost;
mod edits;
mod fingerprint;
mod floods;
mod habits;
mod history;
mod jump;
mod mend;
mod opener;
mod owner;
mod page;
mod parse;
mod piece;
mod policy;
mod remedies;
mod report;
mod trial;
mod values;

pub(crate) use caret::{Caret, Carets, Passed};
pub(crate) use mend::Mended;
pub(crate) use piece::{Piece, Product};

use crate::entry::Entry;
use crate::outline::{Drawable, Outline};
use rrp_tables::Tables;

/// `text` is empty if it is not known. Lines and spelling then count for nothing.
#[inline]
pub(crate) fn mend(
    tables: &Tables,
    entry: &Entry,
    text: &[u8],
    (input, outline): (&mut dyn Drawable, Outline),
    product: Product,
) -> Mended {
    mend::Mender::new(tables, entry, text, (input, outline), product).run(None).0
}

/// Mends the input for a tree, and tells how the parse stands at an offset. There is no caret if a limit
/// ends the pass before it gets there.
#[inline]
pub(crate) fn mend_around(
    tables: &Tables,
    entry: &Entry,
    text: &[u8],
    input: &mut dyn Drawable,
    offset: usize,
) -> (Mended, Option<Carets>) {
    let outline = Outline::new(tables, entry, text, input, false);
    mend::Mender::new(tables, entry, text, (input, outline), Product::Tree)
        .run(Some(caret::Wanted::new(tables, offset)))
}
