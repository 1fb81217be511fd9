//! What a mended input is made of, and what it is for.

use crate::driver::Token;
use crate::outline::Stretch;
use crate::span::Span;
use crate::tree::Role;
use rrp_tables::Symbol;

/// What is to be built of the mended input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Product {
    Tree,
    /// Only literals can be supplied, and no action sees a broken token.
    Values,
}

/// A leaf of the mended input.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    pub token: Token,
    pub role: Role,
    /// The offset of the cursor before it, which for the user's own tokens is the index of its value.
    pub offset: usize,
    /// What it adds to the spans of the rules around it.
    pub extent: Span,
    /// The piece stands for all tokens of a stretch. Its own token is `INVALID`, and spans them.
    pub stretch: Option<Stretch>,
}

impl Piece {
    #[inline]
    pub fn new(token: Token, role: Role, offset: usize) -> Piece {
        Piece { token, role, offset, extent: token.span, stretch: None }
    }

    #[inline]
    pub fn is_parsed(&self) -> bool {
        self.role != Role::Skipped && self.token.symbol != Symbol::INVALID
    }
}
