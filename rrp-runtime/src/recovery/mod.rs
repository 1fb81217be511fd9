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
mod policy;
mod remedies;
mod report;
mod trial;

pub(crate) use caret::Caret;
pub(crate) use mend::Mended;

use crate::driver::Token;
use crate::entry::Entry;
use crate::input::Input;
use crate::span::Span;
use crate::tree::Role;
use rrp_tables::{Symbol, Tables};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Tree,
    /// Only literals can be supplied, and no action sees a broken token.
    Values,
}

/// A leaf of the mended input.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    pub token: Token,
    pub role: Role,
    /// That of the cursor before it.
    pub offset: usize,
    /// What it adds to the spans of the rules around it.
    pub extent: Span,
}

impl Piece {
    #[inline]
    pub fn is_parsed(&self) -> bool {
        self.role != Role::Skipped && self.token.symbol != Symbol::INVALID
    }
}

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
