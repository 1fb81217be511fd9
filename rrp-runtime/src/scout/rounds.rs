//! The scout's loop over tokens: one round, and what is left when all readings have fallen.

use super::reading::{Reach, Tail};
use super::{Goal, Reading, Scout};
use crate::driver::{Branch, Head, Token};
use crate::input::{Cursor, Input, Lexeme, Outlook, Sort};
use alloc::vec::Vec;
use rrp_tables::{Symbol, Tables};

/// A reading that is to take its next token, or has fallen at it.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    reading: Reading,
    /// Past the skipped text that has been read so far, and so right before the token once that is known.
    before: Cursor,
    /// The token, and the cursor after it. A turn falls without one if it could take none that may come.
    next: Option<(Token, Cursor)>,
}

/// What a parse can do where its input has starved.
pub(crate) enum Awaited {
    /// Take this token, which comes next whatever is added. The cursor has moved past it.
    Foreseen(Token),
    /// Wait, since it could take what is added.
    Open,
    /// End here, since it could take nothing that may be added.
    Closed,
}

/// `read` has starved at the cursor, for the parse at `head`.
#[inline]
pub(crate) fn await_token(
    tables: &Tables,
    (head, branch): (Head, &mut Branch<'_>),
    cursor: &mut Cursor,
    input: &mut dyn Input,
) -> Awaited {
    let can_come = &mut |symbol| branch.fits(tables, head, symbol);
    if let Some(token) =
        input.foresee(cursor, &mut Outlook::new(tables, head.machine.row, can_come))
    {
        return Awaited::Foreseen(token);
    }
    let mut tokens = (Symbol::RESERVED as u32..tables.tokens as u32).map(Symbol);
    if tokens.any(|symbol| input.may_be(symbol) && can_come(symbol)) {
        Awaited::Open
    } else {
        Awaited::Closed
    }
}

impl Scout {
    /// Reads on to the turn's token. False if the input starves.
    #[inline]
    fn read(
        &mut self,
        tables: &Tables,
        branch: &mut Branch<'_>,
        turn: &mut Turn,
        input: &mut dyn Input,
    ) -> bool {
        let (head, goal, is_first) = (turn.reading.head, self.goal, self.furthest_end.is_none());
        let can_come = &mut |symbol| {
            let by_goal = goal.can_begin_with(tables, symbol).filter(|_| is_first);
            by_goal.unwrap_or_else(|| branch.fits(tables, head, symbol))
        };
        let outlook = &mut Outlook::new(tables, head.machine.row, can_come);
        while turn.next.is_none() {
            let mut after = turn.before;
            let lexeme = input.lexeme(&mut after, outlook);
            match lexeme.sort {
                Sort::Token => turn.next = Some((lexeme.token, after)),
                Sort::Skipped => {
                    (turn.before, turn.reading.past) =
                        (after, self.log.add_lexeme(turn.reading.past, lexeme))
                }
                Sort::Starved => return false,
            }
        }
        true
    }

    /// Gives the readings that are furthest behind their next token. False if the input starves: the
    /// round then goes on with the next call.
    #[inline]
    pub fn round(
        &mut self,
        tables: &Tables,
        branch: &mut Branch<'_>,
        input: &mut dyn Input,
    ) -> bool {
        let mut turns = core::mem::take(&mut self.turns);
        if turns.is_empty() {
            let behind = self.readings.iter().map(|reading| reading.cursor.offset).min();
            self.readings.retain(|&reading| {
                let is_due = Some(reading.cursor.offset) == behind;
                turns.extend(is_due.then_some(Turn {
                    reading,
                    before: reading.cursor,
                    next: None,
                }));
                !is_due
            });
        }
        // A match ends before its next token is known only if no reading could go on.
        let (mut has_starved, mut may_go_on) =
            (false, !self.readings.is_empty() || self.furthest_end.is_none());
        for turn in &mut turns {
            if !self.read(tables, branch, turn, input) {
                let mut after = turn.before;
                match await_token(tables, (turn.reading.head, branch), &mut after, input) {
                    Awaited::Foreseen(token) => turn.next = Some((token, after)),
                    Awaited::Open => may_go_on = true,
                    Awaited::Closed => {}
                }
            }
            (has_starved, may_go_on) =
                (has_starved || turn.next.is_none(), may_go_on || turn.next.is_some());
        }
        if !(has_starved && may_go_on) {
            if tables.needs.forks && tables.stages.has_scanner() {
                self.identify_scanners(&mut turns, input);
            }
            turns.iter().for_each(|&turn| self.take_turn(tables, branch, turn));
            turns.clear();
            let furthest = self.readings.iter().map(|reading| reading.reach.offset).max();
            self.fallen.retain(|turn| Some(turn.before.offset) >= furthest);
        }
        self.turns = turns;
        #[cfg(feature = "__checks")]
        self.assert_none_are_alike(tables, branch);
        self.turns.is_empty()
    }

    #[cfg(feature = "__checks")]
    fn assert_none_are_alike(&self, tables: &Tables, branch: &mut Branch<'_>) {
        for (index, one) in
            self.readings.iter().enumerate().filter(|_| !tables.stages.has_scanner())
        {
            let is_alike = |other: &Reading| {
                one.cursor == other.cursor && branch.are_alike(tables, [one.head, other.head])
            };
            assert!(
                !self.readings[..index].iter().any(is_alike),
                "two readings have met unnoticed"
            );
        }
    }

    /// Readings meet only if their cursors are equal, also where their scanners have come to one state
    /// by different tokens.
    #[inline]
    fn identify_scanners(&mut self, turns: &mut [Turn], input: &mut dyn Input) {
        let moved = turns.iter_mut().filter_map(|turn| turn.next.as_mut()).map(|next| &mut next.1);
        let waiting = self.readings.iter_mut().map(|reading| &mut reading.cursor);
        let cursors = Vec::from_iter(moved.chain(waiting));
        if cursors.iter().any(|cursor| !cursor.shares_scanner_with(*cursors[0])) {
            cursors.into_iter().for_each(|cursor| input.identify(cursor));
        }
    }

    #[inline]
    fn take_turn(&mut self, tables: &Tables, branch: &mut Branch<'_>, turn: Turn) {
        let Turn { mut reading, before, next } = turn;
        let is_taken = match next {
            Some((token, _)) if token.symbol == Symbol::END => {
                // All that have come to the end of the input are equally long, whatever was skipped there.
                reading.reach.offset = before.offset;
                self.goal == Goal::Whole
                    && self.enter_end(tables, branch, reading, token, Tail::Whole)
            }
            Some((token, cursor)) => {
                let past = self.log.add_lexeme(reading.past, Lexeme::of(token));
                let reach = reading.reach.after(tables, token, [before, cursor]);
                let is_taken =
                    self.enter(tables, branch, Reading { cursor, past, reach, ..reading }, token);
                self.furthest_end = self.furthest_end.max(is_taken.then_some(token.span.end));
                is_taken
            }
            None => false,
        };
        if self.goal == Goal::Prefix {
            let has_longer_tail =
                is_taken && next.is_some_and(|(_, after)| after.offset == before.offset);
            let tail = if has_longer_tail { reading.reach.tail } else { Tail::Whole };
            self.enter_end(
                tables,
                branch,
                reading,
                Token::empty(Symbol::END, reading.head.machine.end),
                tail,
            );
        }
        self.fallen.extend((!is_taken).then_some(turn));
    }

    /// Lets the reading accept, if it can.
    #[inline]
    fn enter_end(
        &mut self,
        tables: &Tables,
        branch: &mut Branch<'_>,
        reading: Reading,
        end: Token,
        tail: Tail,
    ) -> bool {
        let (past, reach) =
            (self.log.add_lexeme(reading.past, Lexeme::of(end)), Reach { tail, ..reading.reach });
        self.enter(tables, branch, Reading { past, reach, ..reading }, end)
    }

    /// Once all readings have fallen, lets those accept that have taken most: an item never backs up.
    #[inline]
    pub(super) fn end_item(&mut self, tables: &Tables, branch: &mut Branch<'_>) {
        let length = |turn: &Turn| (turn.reading.reach.offset, turn.reading.reach.layout_tokens);
        let longest = self.fallen.iter().map(length).max().filter(|_| self.furthest_end.is_some());
        for index in 0..self.fallen.len() {
            let turn @ Turn { reading, .. } = self.fallen[index];
            // One that has left out layout's last token has still read all there is.
            let is_at_end = turn.next.is_some_and(|(token, _)| token.symbol == Symbol::END);
            if longest.is_some_and(|most| {
                length(&turn) == most || is_at_end && reading.reach.offset == most.0
            }) {
                self.enter_end(
                    tables,
                    branch,
                    reading,
                    Token::empty(Symbol::END, reading.head.machine.end),
                    Tail::Whole,
                );
            }
        }
    }

    /// Whether the tokens of a round that has starved would be a match if none came after them.
    #[inline]
    pub(super) fn could_end(&self, tables: &Tables, branch: &mut Branch<'_>) -> bool {
        self.turns.iter().any(|turn| branch.fits(tables, turn.reading.head, Symbol::END))
    }

    /// That of the furthest cursor of any reading, fallen or not.
    #[inline]
    pub fn furthest_offset(&self) -> usize {
        let fallen = self.fallen.iter().map(|turn| &turn.reading);
        let all = self.readings.iter().chain(&self.accepted).chain(fallen);
        all.map(|reading| reading.cursor.offset).max().unwrap_or(0)
    }

    /// Frees the scanner's earlier states, if all readings share one and none can go back.
    #[inline]
    pub fn settle(&mut self, input: &mut dyn Input) {
        if let ([first, rest @ ..], [], []) =
            (&self.readings[..], &self.turns[..], &self.fallen[..])
            && (self.accepted.is_none() || self.goal == Goal::Prefix)
            && rest.iter().all(|other| other.cursor.shares_scanner_with(first.cursor))
        {
            input.settle(first.cursor);
            self.readings.iter_mut().for_each(|reading| reading.cursor = reading.cursor.settled());
        }
    }

    /// Reads the tokens at which the readings have fallen, as they are once all of their text is there.
    /// Gives the furthest of them, or None if the input starves.
    #[inline]
    pub(super) fn read_refused(
        &mut self,
        tables: &Tables,
        branch: &mut Branch<'_>,
        input: &mut dyn Input,
    ) -> Option<Token> {
        let mut fallen = core::mem::take(&mut self.fallen);
        let mut is_read = true;
        // A closure would hide the tables from the optimiser, and so keep code that the grammar does not need.
        for turn in &mut fallen {
            // What was foreseen may turn out to be the end of the text.
            turn.next = None;
            is_read = self.read(tables, branch, turn, input)
                && input.is_examinable(turn.before, tables.context(turn.reading.head.machine.row));
            if !is_read {
                break;
            }
        }
        self.fallen = fallen;
        let furthest =
            self.fallen.iter().rev().max_by_key(|turn| turn.place()).filter(|_| is_read)?;
        Some(furthest.next?.0)
    }

    /// The readings that fell furthest on, each with its cursor right before the token that it has refused.
    /// The first is one that no other has priority over.
    #[inline]
    pub fn furthest_fallen(&self, tables: &Tables) -> Vec<Reading> {
        let (furthest, mut all) =
            (self.fallen.iter().map(Turn::place).max(), Vec::<Reading>::new());
        for turn in self.fallen.iter().filter(|turn| Some(turn.place()) == furthest) {
            all.push(Reading { cursor: turn.before, ..turn.reading });
            let last = all.len() - 1;
            if tables.needs.forks
                && self.log.meet(&tables.forks, [all[0].past, all[last].past], 0).0
            {
                all.swap(0, last);
            }
        }
        all
    }
}

impl Turn {
    /// Where its token is, for comparing errors.
    #[inline]
    fn place(&self) -> (usize, usize) {
        (self.before.offset, self.reading.reach.layout_tokens)
    }
}
