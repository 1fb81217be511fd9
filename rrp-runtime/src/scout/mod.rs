//! The one piece that decides. It reads ahead on states alone, notes what it has decided in a [`Log`], and
//! a real parser then [replays](Replay) that to a builder. So no action ever has to be undone.
//!
//! A [`Reading`] is one way to parse the input so far. At a *fork*, which is a conflict that `#[lookahead]`
//! allows, a reading becomes several. They go on side by side, in *rounds*: the readings that are furthest
//! behind each get a *turn*, in which they read one token and take it, or else *fall*.
//!
//! With `E = "(" E ")" | #[lookahead] "(" NAME ")" "=>" E | NAME`, the input `(a) => b` forks at the `)`.
//! One reading ends an `E` before it, and the other does not. Both take the `)`. In the next round the first
//! falls at the `=>`, so the second is *decided*. The log has its way at the fork, and its tokens since.
//!
//! | Who asks | To decide | Where |
//! |---|---|---|
//! | `parse`, `tree` | a fork | [`Live`] |
//! | `parse_prefix`, a stream | where a match ends | [`Survey`] |
//! | a parse that has failed | what the error is | [`Survey`] |
//! | `Push`, completion | forks, for tokens that they bring | [`Scout::take`] |
//! | recovery | a fork, on its own stacks | `recovery/trial.rs` |
//!
//! # Invariants
//!
//! - The readings that are furthest behind move first, so two that will meet do so at once.
//! - Two readings that are alike after a token have met: one goes on for both, and remembers if they tied.
//! - A round first reads for all its turns, and only then moves them. So a round that starves has moved
//!   nothing, and readings meet in the same order however the input is cut.
//! - A turn takes a bounded number of steps on average, so the limit on readings keeps the time linear.

mod live;
mod log;
mod reading;
mod rounds;
mod survey;

pub(crate) use live::Live;
pub(crate) use log::{Log, Past, Replay, Script};
pub(crate) use reading::Reading;
pub(crate) use rounds::{Awaited, await_token};
pub(crate) use survey::{Conclusion, Survey};

use crate::driver::{Branch, Fed, Stepped, Token};
use crate::entry::Entry;
use crate::error::{Details, ErrorKind, Sentence};
use crate::input::Lexeme;
use crate::span::Span;
use alloc::vec::Vec;
use rounds::Turn;
use rrp_tables::{Cell, Symbol, Tables};

/// How much of the input the rule is to match.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Goal {
    #[default]
    Whole,
    /// The longest run of tokens that it can.
    Prefix,
    /// As in a stream: all tokens up to the first that cannot continue them, and at least one.
    Item,
}

impl Goal {
    /// Whether the token can be the first, if the goal decides that and not the grammar. A stream may end
    /// between two items. No item begins with `EOF`, or `WORD* ("\n" | EOF)` would match once more at the end.
    #[inline(always)]
    pub fn can_begin_with(self, tables: &Tables, symbol: Symbol) -> Option<bool> {
        (self == Goal::Item && tables.stages.is_end(symbol)).then_some(symbol == Symbol::END)
    }
}

/// How the readings stand between two rounds.
#[derive(Clone, Copy)]
pub(crate) enum Standing {
    /// Several are left.
    Open,
    /// One is left.
    Decided,
    /// One is left, but it stands for two that read this text in different ways.
    Tied(Span),
    /// All have fallen.
    Refused,
    /// There were more than `max_readings` after this token.
    Crowded(Span),
}

impl Standing {
    /// The error of readings that have tied, or were too many.
    #[inline]
    pub fn fault(self, entry: &Entry) -> Option<Details> {
        match self {
            Standing::Tied(span) => {
                let sentence = Sentence::new("the input can be read in two ways from here");
                Some(Details::new(ErrorKind::Ambiguous, span, sentence))
            }
            Standing::Crowded(span) => Some(entry.beyond(ErrorKind::TooManyReadings, span)),
            Standing::Open | Standing::Decided | Standing::Refused => None,
        }
    }
}

/// The stacks of its readings are in an arena of its caller's, which each call is given as a [`Branch`].
#[derive(Default)]
pub(crate) struct Scout {
    goal: Goal,
    max_readings: usize,
    pub log: Log,
    /// Those that wait for their next turn.
    pub readings: Vec<Reading>,
    /// The best of those that have taken `END`.
    accepted: Option<Reading>,
    /// The round that is under way. It lasts beyond a call only if it has starved.
    turns: Vec<Turn>,
    /// The turns that have fallen, but for those that some reading has got past.
    fallen: Vec<Turn>,
    /// Within one token: the readings that stand at a fork.
    forked: Vec<Reading>,
    crowded_at: Option<Span>,
    /// Where the furthest token ends that a reading has taken in its turn. None until one has, and so
    /// before the first token of an item.
    pub furthest_end: Option<usize>,
}

impl Scout {
    #[inline]
    pub fn new(goal: Goal, max_readings: usize) -> Scout {
        Scout { goal, max_readings, ..Scout::default() }
    }

    /// Forgets all readings, but not the log.
    #[inline]
    pub fn clear(&mut self) {
        debug_assert!(self.turns.is_empty(), "a round has starved");
        self.readings.clear();
        self.fallen.clear();
        (self.accepted, self.crowded_at) = (None, None);
    }

    #[inline]
    pub fn standing(&self) -> Standing {
        debug_assert!(self.turns.is_empty(), "a round has starved");
        match (self.crowded_at, &self.readings[..], &self.accepted) {
            (Some(span), ..) => Standing::Crowded(span),
            (_, [], None) => Standing::Refused,
            (_, [only], None) | (_, [], Some(only)) => {
                only.past.tie().map_or(Standing::Decided, Standing::Tied)
            }
            _ => Standing::Open,
        }
    }

    /// Whether another round could change anything.
    #[inline]
    pub fn is_running(&self) -> bool {
        self.crowded_at.is_none() && !(self.turns.is_empty() && self.readings.is_empty())
    }

    /// The reading to follow: the one that is left, any of several, or the best of those that fell last.
    #[inline]
    pub fn leader(&self, tables: &Tables) -> Option<Reading> {
        let live = self.readings.first().or(self.accepted.as_ref());
        live.copied().or_else(|| self.furthest_fallen(tables).first().copied())
    }

    /// Gives all readings a token that the caller has brought. If none can take it, they stay as they are.
    #[inline]
    pub fn take(&mut self, tables: &Tables, branch: &mut Branch<'_>, token: Token) -> bool {
        let (count, mut is_taken) = (self.readings.len(), false);
        let mut before = core::mem::take(&mut self.readings);
        self.readings.reserve(count);
        for reading in &before {
            let past = self.log.add_lexeme(reading.past, Lexeme::of(token));
            is_taken |= self.enter(tables, branch, Reading { past, ..*reading }, token);
        }
        if !is_taken {
            core::mem::swap(&mut self.readings, &mut before);
        }
        is_taken
    }

    /// Adds a reading for each way in which this one can take the token, and tells whether there is any.
    /// Its cursor is past that token already.
    #[inline]
    pub fn enter(
        &mut self,
        tables: &Tables,
        branch: &mut Branch<'_>,
        reading: Reading,
        token: Token,
    ) -> bool {
        self.forked.clear();
        let mut is_taken = self.step(tables, branch, reading, token, None);
        while tables.needs.forks && !self.forked.is_empty() && self.crowded_at.is_none() {
            let at_fork = self.forked.remove(0);
            for way in tables.forks.ways_of(tables.cell(at_fork.head.machine.row, token.symbol)) {
                let past = self.log.add_way(at_fork.past, way, token.span.start);
                let (reading, way) = (Reading { past, ..at_fork }, tables.forks.way(way));
                is_taken |= self.step(tables, branch, reading, token, Some(way));
            }
        }
        is_taken
    }

    /// Moves a reading up to the next fork or past the token, and tells whether it has taken that.
    #[inline]
    fn step(
        &mut self,
        tables: &Tables,
        branch: &mut Branch<'_>,
        mut reading: Reading,
        token: Token,
        way: Option<Cell>,
    ) -> bool {
        let stepped = branch.step(tables, &mut reading.head, token, way);
        let (log, end) = (&self.log, token.span.end);
        let others = match stepped {
            Stepped::Fed(Fed::Rejected) => return false,
            Stepped::Fed(Fed::Accepted) => {
                let better = self.accepted.map(|other| other.or_longer(reading, tables, log, end));
                self.accepted = better.or(Some(reading));
                return true;
            }
            Stepped::Fed(Fed::Shifted(_)) => &mut self.readings,
            Stepped::Forked => &mut self.forked,
        };
        let is_alike = |other: &&mut Reading| {
            tables.needs.forks
                && branch.are_alike(tables, [other.head, reading.head])
                && other.cursor == reading.cursor
        };
        match others.iter_mut().find(is_alike) {
            Some(other) => *other = other.or_preferred(reading, tables, log, end),
            None => others.push(reading),
        }
        if tables.needs.forks && others.len() > self.max_readings {
            self.crowded_at.get_or_insert(token.span);
        }
        matches!(stepped, Stepped::Fed(_))
    }
}
