//! A whole parse by the scout, which runs no action: it finds a match, or else the error.
//!
//! Trials have no limit on depth. So from time to time, what has been decided is replayed to a real parser
//! that builds nothing, and the scout goes on from the top of that one's stacks. Depth is thus judged just
//! as `parse` judges it. A survey of a whole input, which only seeks the error, also drops its log then.

use super::{Goal, Past, Reading, Scout, Script, Standing};
use crate::checks::threshold;
use crate::driver::{Arena, Halt, Parser, Recognizer, Stop, Token};
use crate::entry::Entry;
use crate::error::{Details, ErrorKind};
use crate::expected;
use crate::input::{Cursor, Input};
use alloc::boxed::Box;
use alloc::vec::Vec;
use rrp_tables::{Symbol, Tables};

/// The real parser catches up after so many rounds, and sooner if the input may be too deep.
const ROUNDS_AHEAD: usize = threshold(256);

pub(crate) enum Conclusion {
    /// [`Survey::script`] has the match. For an item, the cursor is right after its last token. That of a prefix
    /// must not be read from, since the input may have settled on a later one.
    Matched(Cursor),
    /// More input is needed. The survey goes on with the next call.
    Starved,
    /// The input has ended, and no item has begun that has any text.
    Ended,
    /// With the token at which the parse has stopped, unless it was for a tie or too many readings.
    Failed(Box<Details>, Option<Token>),
}

pub(crate) struct Survey {
    scout: Scout,
    arena: Arena,
    parser: Parser,
    /// The past of the last reading that was alone, and how much of that the real parser has been given.
    decided: Past,
    replayed: Past,
    rounds_ahead: usize,
    /// Where the token before the first ended.
    start: usize,
}

impl Survey {
    /// The token before the cursor ended at `last_end`.
    #[inline]
    pub fn new(
        tables: &Tables,
        entry: &Entry,
        goal: Goal,
        cursor: Cursor,
        last_end: usize,
    ) -> Survey {
        let mut survey = Survey {
            scout: Scout::new(goal, entry.max_readings()),
            arena: Arena::default(),
            parser: Parser::new(tables, entry.row, entry.max_depth),
            decided: Past::default(),
            replayed: Past::default(),
            rounds_ahead: 0,
            start: last_end,
        };
        survey.parser.machine.end = last_end;
        survey.go_on_from(cursor, None);
        survey
    }

    /// Takes tokens that are known to fit as read, and goes on at the cursor after them.
    #[inline]
    pub fn resume(&mut self, tables: &Tables, script: Script, cursor: Cursor) {
        self.scout.furthest_end = script.lexemes.last().map(|last| last.token.span.end);
        let too_deep = self.replay(tables, script);
        debug_assert!(too_deep.is_none(), "a real parser has taken these tokens before");
        self.go_on_from(cursor, None);
    }

    /// Makes the real parser the one reading. It was `reading` before, if there was one.
    #[inline]
    fn go_on_from(&mut self, cursor: Cursor, reading: Option<Reading>) {
        let head = self.arena.over(&mut self.parser.stacks).head(self.parser.machine);
        debug_assert!(reading.is_none_or(|reading| reading.head.machine.row == head.machine.row));
        let reach = reading.map(|reading| reading.reach).unwrap_or_default();
        self.scout.readings.clear();
        self.scout.readings.push(Reading { head, cursor, past: self.replayed, reach });
    }

    /// Gives the token at which the input is too deep, if it is.
    #[inline(never)]
    fn replay(&mut self, tables: &Tables, script: Script) -> Option<Token> {
        match self.parser.run(tables, &mut script.into_replay(), &mut Recognizer) {
            Halt::Stopped(Stop::TooDeep, token) => Some(token),
            halt => {
                debug_assert!(matches!(halt, Halt::Paused | Halt::Stopped(Stop::Accepted, _)));
                None
            }
        }
    }

    /// Gives the real parser all that is decided, and the error if that is too deep. It ends all readings.
    #[inline]
    fn catch_up(&mut self, tables: &Tables, entry: &Entry) -> Option<Conclusion> {
        let script = self.scout.log.script(tables, self.replayed, self.decided);
        if self.scout.goal == Goal::Whole {
            self.decided = Past::default();
            self.scout.log.cut(self.decided);
        }
        (self.replayed, self.rounds_ahead) = (self.decided, 0);
        let token = self.replay(tables, script)?;
        Some(Conclusion::Failed(
            Box::new(entry.beyond(ErrorKind::TooDeep, token.span)),
            Some(token),
        ))
    }

    /// Goes on to a conclusion. After any but `Starved`, it must not be called again.
    #[inline]
    pub fn advance(&mut self, tables: &Tables, entry: &Entry, input: &mut dyn Input) -> Conclusion {
        while self.scout.is_running() {
            if let ([alone], []) = (&self.scout.readings[..], &self.scout.turns[..])
                && alone.past.tie().is_none()
                && (self.scout.accepted.is_none() || self.scout.goal != Goal::Whole)
            {
                let alone = *alone;
                self.decided = alone.past;
                let is_due = self.rounds_ahead >= ROUNDS_AHEAD || self.may_be_too_deep(entry);
                // The fallen readings still need the stacks as they are, for their error.
                if is_due && self.scout.fallen.is_empty() {
                    if let Some(too_deep) = self.catch_up(tables, entry) {
                        return too_deep;
                    }
                    self.go_on_from(alone.cursor, Some(alone));
                }
            }
            self.scout.settle(input);
            let branch = &mut self.arena.still_over(&mut self.parser.stacks);
            if !self.scout.round(tables, branch, input) {
                return Conclusion::Starved;
            } else if self.scout.goal == Goal::Item && !self.scout.is_running() {
                self.scout.end_item(tables, branch);
            }
            self.rounds_ahead += 1;
        }
        let conclusion = self.conclude(tables, entry, input);
        let is_over = !matches!(conclusion, Conclusion::Starved);
        let is_in_doubt = is_over && self.may_be_too_deep(entry);
        is_in_doubt.then(|| self.catch_up(tables, entry)).flatten().unwrap_or(conclusion)
    }

    /// A trial climbs from an empty rule with no mark for it, so it may have had one less than the real parser needs.
    #[inline]
    fn may_be_too_deep(&self, entry: &Entry) -> bool {
        self.arena.most_marks() >= entry.max_depth
    }

    #[inline]
    fn conclude(&mut self, tables: &Tables, entry: &Entry, input: &mut dyn Input) -> Conclusion {
        let standing = self.scout.standing();
        if let (Standing::Decided, Some(winner)) = (standing, self.scout.accepted) {
            // A prefix may end before what the real parser has been given. Its own replay judges the rest.
            self.decided = if self.scout.goal == Goal::Prefix { self.decided } else { winner.past };
            return Conclusion::Matched(winner.cursor);
        } else if let Some(details) = tables.needs.forks.then(|| standing.fault(entry)).flatten() {
            return Conclusion::Failed(Box::new(details), None);
        }
        let has_text = self.has_taken_text();
        let branch = &mut self.arena.still_over(&mut self.parser.stacks);
        let Some(refused) = self.scout.read_refused(tables, branch, input) else {
            return Conclusion::Starved;
        };
        if self.scout.goal == Goal::Item && refused.symbol == Symbol::END && !has_text {
            return Conclusion::Ended;
        }
        let fallen = self.scout.furthest_fallen(tables);
        let heads = Vec::from_iter(fallen.iter().map(|reading| reading.head));
        let (details, _) = expected::error(tables, &heads, fallen[0].cursor, branch, input);
        Conclusion::Failed(Box::new(details), Some(refused))
    }

    /// The match, with the `END` after it, but without the tokens that it was [resumed](Self::resume) after.
    #[inline]
    pub fn script(&self, tables: &Tables) -> Script {
        debug_assert!(self.scout.goal != Goal::Whole, "its log has been cut");
        let winner = self.scout.accepted.map(|winner| winner.past);
        self.scout.log.script(tables, Past::default(), winner.unwrap_or_default())
    }

    /// Where the furthest token ends that has been taken, if any has.
    #[inline]
    pub fn last_end(&self) -> Option<usize> {
        self.scout.furthest_end
    }

    /// After it has starved: whether the tokens so far would be a match if none came after them.
    #[inline]
    pub fn could_end(&mut self, tables: &Tables) -> bool {
        self.scout.could_end(tables, &mut self.arena.still_over(&mut self.parser.stacks))
    }

    #[inline]
    fn has_taken_text(&self) -> bool {
        self.scout.furthest_end.is_some_and(|end| end > self.start)
    }

    /// Whether it would conclude that the input has ended. It reads no further than the first token that has text.
    #[inline]
    pub fn finds_no_item(mut self, tables: &Tables, entry: &Entry, input: &mut dyn Input) -> bool {
        while self.scout.is_running() {
            let branch = &mut self.arena.still_over(&mut self.parser.stacks);
            if !self.scout.round(tables, branch, input) || self.has_taken_text() {
                return false;
            }
        }
        self.scout.end_item(tables, &mut self.arena.still_over(&mut self.parser.stacks));
        matches!(self.conclude(tables, entry, input), Conclusion::Ended)
    }
}
