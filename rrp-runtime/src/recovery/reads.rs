//! The reads that trials remember.

use super::page::Indent;
use crate::driver::Token;
use crate::input::Cursor;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use rrp_tables::Symbol;

/// A token that lies ahead, past skipped text.
#[derive(Clone, Copy)]
pub(super) struct Ahead {
    pub token: Token,
    /// If it begins a line.
    pub indent: Option<Indent>,
    pub before: Cursor,
    pub after: Cursor,
}

/// The lexer's context, and whether the scanner is asked.
pub(super) type Sight = (usize, bool);

/// A read, and all that it depended on.
#[derive(Clone)]
pub(super) struct Read {
    pub(super) from: (Cursor, Sight),
    /// The tokens that the input asked about, and whether each could come.
    pub(super) answers: Vec<(Symbol, bool)>,
    pub(super) ahead: Ahead,
}

#[derive(Default)]
pub(super) struct Reads {
    /// How often a `with` function has refused, which may have cost it the rest of the text.
    pub refusals: usize,
    pub(super) short: Vec<Option<Read>>,
    pub(super) long: BTreeMap<(Cursor, Sight), Vec<Read>>,
    pub(super) answers: Vec<(Symbol, bool)>,
}
