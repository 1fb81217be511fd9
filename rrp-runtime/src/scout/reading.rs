//! One way to parse the input so far, and which of two goes on where they meet.

use super::{Log, Past};
use crate::driver::{Head, Token};
use crate::input::Cursor;
use rrp_tables::Tables;

/// How much of the input a reading has taken. Of two matches, that with the greater reach is the longer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Reach {
    /// That of the cursor after its last token that has text.
    pub offset: usize,
    /// How many of layout's tokens it has taken since. All readings are offered the same ones, but
    /// at the end of the text one may have left the last out. It then loses to one that has taken it.
    pub layout_tokens: usize,
    pub tail: Tail,
}

/// The other tokens without text that a reading has taken since: the scanner's, and `EOF`.
///
/// With `S = "a" EOF?`, a prefix of `a` may end before the `EOF` or after it, and the later end must win. But
/// of two readings of which only one can take an `EOF`, neither is longer. So an end counts as `Whole` unless
/// its reading goes on with such a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tail {
    /// This many, and more follow.
    Partial(usize),
    /// All that it is offered.
    Whole,
}

impl Default for Tail {
    fn default() -> Tail {
        Tail::Partial(0)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Reading {
    pub head: Head,
    /// Right after its last token.
    pub cursor: Cursor,
    pub past: Past,
    pub(super) reach: Reach,
}

impl Reach {
    /// After a token, which was read from the cursor `before` to the cursor `after`.
    #[inline]
    pub fn after(self, tables: &Tables, token: Token, [before, after]: [Cursor; 2]) -> Reach {
        match self.tail {
            _ if before.offset < after.offset => Reach { offset: after.offset, ..Reach::default() },
            _ if tables.stages.is_of_layout(token.symbol) => {
                Reach { layout_tokens: self.layout_tokens + 1, ..self }
            }
            Tail::Partial(count) => Reach { tail: Tail::Partial(count + 1), ..self },
            Tail::Whole => self,
        }
    }
}

impl Reading {
    #[inline]
    pub fn new(head: Head, cursor: Cursor, past: Past) -> Reading {
        Reading { head, cursor, past, reach: Reach::default() }
    }

    /// Of two readings that have met in a token that ends at `end`, the one that goes on for both.
    #[inline]
    pub(super) fn or_preferred(
        self,
        other: Reading,
        tables: &Tables,
        log: &Log,
        end: usize,
    ) -> Reading {
        let (other_wins, past) = log.meet(&tables.forks, [self.past, other.past], end);
        Reading { past, ..if other_wins { other } else { self } }
    }

    /// Of two readings that have accepted, the longer. If they are equally long, they have met.
    #[inline]
    pub(super) fn or_longer(
        self,
        other: Reading,
        tables: &Tables,
        log: &Log,
        end: usize,
    ) -> Reading {
        if tables.needs.forks && self.reach == other.reach {
            self.or_preferred(other, tables, log, end)
        } else if self.reach > other.reach {
            self
        } else {
            other
        }
    }
}
