//! What speaks against a repair, in points. Supplying a comma costs 4. The figures were set on the
//! benchmark of slips, and only their order and rough ratios matter.

use rrp_tables::{Symbol, Tables, Wording};

pub(super) type Cost = i32;

/// People leave out closers and separators far more often than anything else.
pub(super) fn of_supplying(tables: &Tables, token: Symbol) -> Cost {
    match token {
        _ if tables.wording.is(token, Wording::CLOSES | Wording::SEPARATES) => 4,
        _ if tables.wording.is(token, Wording::KEYWORD) => 7,
        _ => 6,
    }
}

/// What took more typing was more likely meant.
pub(super) fn of_leaving_out(tables: &Tables, token: Symbol) -> Cost {
    match token {
        Symbol::INVALID => 1,
        _ if tables.wording.is(token, Wording::CLOSES | Wording::SEPARATES) => 6,
        _ => 7,
    }
}

/// Leaving out a literal that was typed twice.
pub(super) const DOUBLED: Cost = 1;
/// One token in the place of another is one slip, and not two.
pub(super) const REPLACED_REBATE: Cost = 3;
pub(super) const SWAPPED: Cost = 9;
/// An author who has forgotten a separator will forget the next one too.
pub(super) const REPEATED: Cost = 2;

pub(super) const MISSPELT: Cost = 1;
/// A single letter, or another keyword, is near to some keyword by chance.
pub(super) const PERHAPS_MISSPELT: Cost = 6;

/// Taking a broken token as it stands. Ending it sooner costs one more.
pub(super) const BROKEN: Cost = 3;
/// Supplying the rest of its line too, where that is likelier to be within it.
pub(super) const REST_IS_LOST: Cost = 14;
/// Ending a token before its closing quote, which then opens another.
pub(super) const ENDED_EARLY: Cost = 7;

/// A line that was cut off or lost takes many tokens with it at once, so each counts for little.
pub(super) const PHRASE: Cost = 5;
pub(super) const PHRASE_TOKEN: Cost = 2;
/// Adding to a line that is followed by a blank one or a comment, for the sake of a block after those.
pub(super) const DISTANT_BLOCK: Cost = 8;
/// Opening a block above lines that are not indented for it, or two above lines that are for one.
pub(super) const UNLIKELY_BLOCK: Cost = 20;
/// Where a line's indentation lies between those of two blocks, the line that opened the inner one is
/// likely lost. Then the inner block is taken to go on at this indentation.
pub(super) const REALIGNED: Cost = 0;
/// A closer whose opening line is lost. Each further token of its line adds one.
pub(super) const ORPHAN: Cost = 6;

/// An edit before the error touches what was read without trouble; more so on an earlier line, unless
/// it only adds to the end of that, or closes something.
pub(super) const BEFORE_THE_ERROR: Cost = 3;
pub(super) const ON_AN_EARLIER_LINE: Cost = 4;

/// A closer after a line break that is a token, and not before it.
pub(super) const AFTER_A_LINE_BREAK: Cost = 4;

/// The most that a line can cost for its indentation, and for where it is broken.
pub(super) const ODD_INDENT: Cost = 10;
pub(super) const ODD_BREAK: Cost = 3;
/// Further lines of one owner that are odd alike cost this part of the first.
pub(super) const ODD_AGAIN_DIVISOR: Cost = 3;
/// Leaving out a line's first token, so that the rest goes on with the line above.
pub(super) const JOINED_LINES: Cost = 5;
/// A line that costs this much may follow a slip that was not noticed.
pub(super) const SUSPECT: Cost = 3;

/// Meeting another error where a rival does not: from the first figure, if the rival gets only a
/// little further, up to the second.
pub(super) const STUMBLE: Cost = 8;
pub(super) const ANOTHER_ERROR: Cost = 30;
/// One that comes much later may be a slip of its own, which the rival cancels by chance. In a file
/// with indentation, odd lines would show if it were not.
pub(super) const DISTANT_ERROR: Cost = 15;
/// A repair further back that leaves the error as it is must gain this much by the lines in between.
pub(super) const UNNOTICED: Cost = 4;

/// And this much, if the input is whole without it, so that a later slip would have to cancel it.
pub(super) const CANCELLED: Cost = 10;

/// Taking a block whose very first line is not indented for one that has ended.
pub(super) const AGAINST_STYLE: Cost = 3;

/// A repair is named only if it is this far ahead of every other.
pub(super) const CLEAR_LEAD: Cost = 2;
/// A repair that costs no more is a single slip. Others call for a wider search.
pub(super) const SINGLE_SLIP: Cost = 12;
