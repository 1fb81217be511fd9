//! The *owner* of a token: the innermost rule that was open before it.

use super::page::Indent;

/// Where a token's owner begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Owner {
    /// No rule was open.
    None,
    /// At this offset of the text.
    At(usize),
    /// With a token that a repair has supplied on a line of its own, above a block with this indentation.
    LostLine(Indent),
}

/// An owner in few bytes, only to be compared. Two that lie 4 GiB apart have the same.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct OwnerTag(u32);

/// The driver knows only offsets, so a lost line is given one that no text has.
const FIRST_LOST_LINE: usize = usize::MAX - (1 << 16);

impl Owner {
    /// The rule that begins at the `start` of a mark or a handle.
    #[inline]
    pub fn starting_at(start: usize) -> Owner {
        start
            .checked_sub(FIRST_LOST_LINE)
            .map_or(Owner::At(start), |block| Owner::LostLine(block as Indent))
    }

    /// The start to give a token that is supplied on a lost line, so that its rules have such owners.
    pub fn start_of_lost_line(block: Indent) -> usize {
        FIRST_LOST_LINE + block as usize
    }

    #[inline]
    pub fn tag(self) -> OwnerTag {
        OwnerTag(match self {
            Owner::None => u32::MAX,
            Owner::At(start) => start as u32,
            Owner::LostLine(block) => Owner::start_of_lost_line(block) as u32,
        })
    }

    #[inline]
    pub fn is_lost_line(self) -> bool {
        matches!(self, Owner::LostLine(_))
    }
}
