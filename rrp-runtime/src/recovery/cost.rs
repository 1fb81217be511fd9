//! What speaks against a repair, in points. Supplying a comma costs 4. Only the order and the rough ratios of the
//! figures matter. Change one only by `slips --files tuning`, since the other half of the files measures them.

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

/// Taking a broken token as it stands, up to the end of its line.
pub(super) const BROKEN: Cost = 3;
/// Ending it within that line instead, or on a later one. Most strings are the last thing on one line.
pub(super) const ENDED_WITHIN_LINE: Cost = 1;
pub(super) const ENDED_ON_LATER_LINE: Cost = 2;
/// Leaving out a token before a broken one, and one after it. What follows is less surely its own: a later
/// value must not go to an earlier key.
pub(super) const BEFORE_BROKEN: Cost = 1;
pub(super) const AFTER_BROKEN: Cost = 2;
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

/// Leaving out a closer or a keyword below lines that are indented deeper. The block that it ends is there to see, so
/// what opens that block is likelier to be lost.
pub(super) const ENDS_A_BLOCK: Cost = 5;

/// Of two like closers in a file with no indentation, the inner is likelier to be left over.
pub(super) const INNER_CLOSER: Cost = -1;

/// Each token of stray text. A stretch that does not begin or end with its line counts as this many tokens longer.
pub(super) const STRAY_TOKEN: Cost = 2;
pub(super) const RAGGED_EDGE: usize = 3;

/// An edit before the error touches what was read without trouble; more so on an earlier line, unless
/// it only adds to the end of that, or closes something.
pub(super) const BEFORE_THE_ERROR: Cost = 3;
pub(super) const ON_AN_EARLIER_LINE: Cost = 4;
/// It costs one more for every so many tokens that it lies back.
pub(super) const TOKENS_BACK_PER_POINT: Cost = 8;
/// A phrase costs this for each line that it lies back, and for each token that it lies before a suspect line.
pub(super) const PHRASE_FURTHER_BACK: Cost = 1;

/// A closer after a line break that is a token, and not before it.
pub(super) const AFTER_A_LINE_BREAK: Cost = 4;

/// The layout that the grammar suggests counts as having been seen this often.
pub(super) const SUGGESTED: u32 = 5;

/// A line's indentation, by how rare that is in the file: `surprise` is in half bits. One line in three is free.
pub(super) fn of_odd_indent(surprise: Cost) -> Cost {
    (3 * (surprise - 3) / 2).clamp(0, 10)
}

/// A line break where the file seldom has one, or the lack of one. People vary those more than indentation.
pub(super) fn of_odd_break(surprise: Cost) -> Cost {
    (surprise / 2 - 3).clamp(0, 3)
}

/// Further lines of one owner that are odd alike cost this part of the first.
pub(super) const ODD_AGAIN_DIVISOR: Cost = 3;
/// Leaving out a line's first token, so that the rest goes on with the line above.
pub(super) const JOINED_LINES: Cost = 5;
/// A line that costs this much may follow a slip that was not noticed.
pub(super) const SUSPECT: Cost = 3;

/// Going into a known mistake. Where the text has one, all repairs pay alike.
pub(super) const KNOWN_MISTAKE: Cost = 10;

/// Meeting another error where a rival does not: from the first figure, if the rival gets only a
/// little further, up to the second.
pub(super) const STUMBLE: Cost = 8;
pub(super) const ANOTHER_ERROR: Cost = 30;
/// Between those two it grows with the rival's lead: by this much for a token, and by one for so many bytes.
pub(super) const PER_TOKEN_BEHIND: usize = 3;
pub(super) const BYTES_BEHIND_PER_POINT: usize = 2;
/// A repair that is this far behind cannot win, even if the leader meets another error.
pub(super) const HOPELESS: Cost = ANOTHER_ERROR + 1;
/// One that lies far back and is this much worse than no repair is dropped.
pub(super) const MAX_DEFICIT: Cost = 26;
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
/// A repair that costs no more is a single slip, and others call for a wider search. In that test, the odd
/// lines that it leaves count this many times.
pub(super) const ODD_LINES_LEFT: Cost = 2;
pub(super) const SINGLE_SLIP: Cost = 12;
