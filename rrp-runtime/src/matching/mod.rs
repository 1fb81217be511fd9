//! Finds where a match of a rule ends, on states alone. Its actions run afterwards, from its tokens or
//! a [`Tape`](tape::Tape).
//!
//! [`Quick`] is the parser's own tight loop. It takes the usual case, in which the match is whole at
//! the first token that cannot continue it. For all else [`Search`] begins again from the start.
//!
//! # Invariants
//!
//! - Both stop where the input starves, and go on from there.
//! - A match is given early only if it is the one that any further text would lead to.
//! - A [`Match`] is one that the parser accepts, by the ways of its script.

mod found;
mod horizon;
mod quick;
mod search;
mod tape;

use crate::checks::takes_short_cuts;
use crate::entry::Entry;
use crate::input::{Cursor, Open};
use alloc::boxed::Box;
pub(crate) use found::{Goal, Match, Progress};
use quick::Quick;
use rrp_tables::Tables;
use search::Search;

pub(crate) struct Finder {
    goal: Goal,
    pub start: Cursor,
    quick: Quick,
    search: Option<Box<Search>>,
    pub found: Match,
}

impl Finder {
    #[inline]
    pub fn new(tables: &Tables, entry: &Entry, goal: Goal, start: Cursor) -> Finder {
        let mut finder = Finder {
            goal,
            start,
            quick: Quick::new(tables, entry, goal),
            search: None,
            found: Match::default(),
        };
        finder.restart(entry, start, 0);
        finder
    }

    /// The token before the match ended at `before`.
    #[inline]
    pub fn restart(&mut self, entry: &Entry, start: Cursor, before: usize) {
        self.quick.restart(entry, start, before);
        self.found.tokens.clear();
        self.found.tape.clear();
        (self.found.count, self.found.end, self.found.is_taped) = (0, before, true);
        (self.start, self.found.after, self.search) = (start, start, None);
    }

    #[inline(always)]
    pub fn advance(&mut self, tables: &Tables, entry: &Entry, input: &mut impl Open) -> Progress {
        // A wrong token leads these to handles that the end would not have had.
        let may_be_quick = !tables.needs.forks && !tables.needs.walks && takes_short_cuts();
        if may_be_quick
            && self.search.is_none()
            && let Some(progress) = self.quick.advance(tables, input, &mut self.found)
        {
            return progress;
        }
        self.search(tables, entry, input)
    }

    #[inline(never)]
    fn search(&mut self, tables: &Tables, entry: &Entry, input: &mut dyn Open) -> Progress {
        let search =
            self.search.get_or_insert_with(|| Box::new(Search::new(entry, self.goal, self.start)));
        search.advance(tables, entry, input, &mut self.found)
    }

    /// Where the last token ends that has been taken, if any has.
    #[inline]
    pub fn end(&self) -> Option<usize> {
        match &self.search {
            Some(search) => search.end,
            None => (self.found.count > 0).then_some(self.found.end),
        }
    }

    /// Whether the tokens so far would be a match if none of the next continued them.
    #[inline]
    pub fn is_whole(&mut self, tables: &Tables) -> bool {
        self.end().is_some()
            && match &mut self.search {
                Some(search) => search.is_whole(tables),
                None => self.quick.is_whole(tables),
            }
    }
}
