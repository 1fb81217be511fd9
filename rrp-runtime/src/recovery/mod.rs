//! The first pass of a recovery: on states alone, it mends the input into a list of pieces that the
//! grammar accepts. Every budget counts steps, so the result is the same on every machine.

mod edits;
mod history;
mod mend;
mod opener;
mod race;
mod resume;
mod search;
mod stray;
mod trial;

pub(crate) use mend::{Goal, Mended};

use crate::driver::Token;
use crate::entry::Entry;
use crate::input::Input;
use crate::span::Span;
use crate::tree::Role;
use rrp_tables::{Symbol, Tables};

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

#[inline]
pub(crate) fn mend(tables: &Tables, entry: &Entry, input: &mut dyn Input, goal: Goal) -> Mended {
    mend::Mender::new(tables, entry, input, goal).run()
}
