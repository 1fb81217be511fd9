//! More than one token of lookahead: at a fork, all readings go on side by side, on states alone.
//!
//! A race only decides. Whoever started it then feeds the same input to the real parser, and takes
//! the winner's way at each fork, so that no action ever has to be undone.
//!
//! # Invariants
//!
//! - The readings that are furthest behind move first, so two that will meet do so at once.
//! - No two readings are alike. Where two meet, one goes on for both, and remembers if they tied.
//! - Each token costs each reading a bounded number of steps on average, so the limit on readings
//!   keeps the time linear.

mod choices;

use crate::driver::{Arena, Branch, Fed, Machine, Notes, Stacks, Stepped, Token, Tops};
use crate::input::{Cursor, Input, Outlook};
use crate::span::Span;
use alloc::vec::Vec;
use choices::{Choices, Past};
use rrp_tables::{Cell, Symbol, Tables};

#[derive(Clone, Copy)]
pub(crate) struct Reading {
    pub machine: Machine,
    pub tops: Tops,
    pub cursor: Cursor,
    /// Which tokens it has taken, for whoever keeps a log of them.
    pub logged: usize,
    past: Past,
    has_accepted: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Ending {
    /// One reading is left.
    Decided,
    /// One is left, but it stands for two that read this text in different ways.
    Tied(Span),
    /// None is left.
    Refused,
    /// There were too many after this token.
    Crowded(Span),
}

/// What a race runs on.
pub(crate) struct Track<'a, 'b> {
    pub tables: &'a Tables,
    pub branch: &'a mut Branch<'b>,
    pub notes: &'a mut Notes,
    pub max_readings: usize,
}

#[derive(Default)]
pub(crate) struct Race {
    pub readings: Vec<Reading>,
    /// Of the readings that have met a wrong token, those that got furthest; each is right before it.
    pub fallen: Vec<Reading>,
    /// Their offset, and then how many tokens without text had been read.
    fallen_at: (usize, usize),
    /// Before this offset a lone reading never has to go back, and may free what it pops.
    pub is_sure_before: usize,
    crowded_at: Option<Span>,
    rounds: usize,
    choices: Choices,
    /// Readings that stand at a fork, within one token.
    forked: Vec<Reading>,
    due: Vec<Reading>,
}

impl Reading {
    #[inline]
    pub fn new(machine: Machine, tops: Tops, cursor: Cursor) -> Reading {
        Reading { machine, tops, cursor, logged: 0, past: Past::default(), has_accepted: false }
    }

    #[inline]
    pub fn moved(self, cursor: Cursor, logged: usize) -> Reading {
        Reading { cursor, logged, ..self }
    }
}

/// Adds a reading to others, unless it meets one of them.
#[inline]
fn admit(
    others: &mut Vec<Reading>,
    own: Reading,
    track: &Track<'_, '_>,
    choices: &Choices,
    end: usize,
) {
    let meets = |other: &&mut Reading| match own.has_accepted || other.has_accepted {
        true => own.has_accepted == other.has_accepted,
        false => {
            let both = [(own.machine, own.tops), (other.machine, other.tops)];
            own.tops.hash == other.tops.hash
                && own.cursor == other.cursor
                && track.branch.are_alike(track.tables, both)
        }
    };
    let Some(other) = others.iter_mut().find(meets) else { return others.push(own) };
    let (own_wins, past) = choices.settle(&track.tables.forks, [other.past, own.past], end);
    *other = Reading { past, ..if own_wins { own } else { *other } };
}

impl Race {
    #[inline]
    pub fn clear(&mut self) {
        self.readings.clear();
        self.fallen.clear();
        self.choices.clear();
        (self.fallen_at, self.crowded_at) = ((0, 0), None);
    }

    #[inline]
    fn step(
        &mut self,
        track: &mut Track<'_, '_>,
        mut own: Reading,
        token: Token,
        way: Option<Cell>,
    ) -> bool {
        track.branch.tops = own.tops;
        let stepped = track.branch.step(track.tables, &mut own.machine, (token, way), track.notes);
        (own.tops, track.branch.is_alone) = (track.branch.tops, false);
        let others = match stepped {
            Stepped::Fed(Fed::Rejected) => return false,
            Stepped::Fed(_) => &mut self.readings,
            Stepped::Forked(_) => &mut self.forked,
        };
        own.has_accepted = matches!(stepped, Stepped::Fed(Fed::Accepted));
        admit(others, own, track, &self.choices, token.span.end);
        if others.len() > track.max_readings {
            self.crowded_at.get_or_insert(token.span);
        }
        matches!(stepped, Stepped::Fed(_))
    }

    /// Enters all ways in which a reading can take the token, and tells whether there are any.
    /// Its cursor is past that token already.
    #[inline]
    pub fn enter(&mut self, track: &mut Track<'_, '_>, reading: Reading, token: Token) -> bool {
        self.forked.clear();
        let mut is_taken = self.step(track, reading, token, None);
        while !self.forked.is_empty() && self.crowded_at.is_none() {
            let (own, forks) = (self.forked.remove(0), &track.tables.forks);
            for way in forks.ways_of(track.tables.cell(own.machine.row, token.symbol)) {
                let past = self.choices.add(own.past, way, token.span.start);
                is_taken |= self.step(track, Reading { past, ..own }, token, Some(forks.way(way)));
            }
        }
        is_taken
    }

    #[inline]
    fn advance(&mut self, track: &mut Track<'_, '_>, mut own: Reading, input: &mut dyn Input) {
        let (Track { tables, branch, notes, .. }, mut cursor) = (&mut *track, own.cursor);
        branch.tops = own.tops;
        let token = loop {
            let can_come = &mut |symbol| branch.fits(tables, own.machine, symbol, notes);
            let lexeme =
                input.lexeme(&mut cursor, &mut Outlook::new(tables, own.machine.row, can_come));
            if !lexeme.is_skipped {
                break lexeme.token;
            }
            own.cursor = cursor;
        };
        let is_spent =
            self.due.len() == 1 && self.readings.is_empty() && token.span.end < self.is_sure_before;
        branch.is_alone = is_spent;
        if self.enter(track, Reading { cursor, ..own }, token) || is_spent {
            return;
        }
        let is_supplied = token.span.is_empty() && token.symbol != Symbol::END;
        let place = (own.cursor.offset, if is_supplied { self.rounds } else { usize::MAX });
        if place > self.fallen_at {
            self.fallen.clear();
            self.fallen_at = place;
        }
        self.fallen.extend((place == self.fallen_at).then_some(own));
    }

    /// Gives the readings that are furthest behind their next token.
    #[inline]
    pub fn round(&mut self, track: &mut Track<'_, '_>, input: &mut dyn Input) {
        let place = |reading: &Reading| (reading.has_accepted, reading.cursor.offset);
        let behind = self.readings.iter().map(place).min();
        self.due.clear();
        self.due.extend(self.readings.extract_if(.., |reading| Some(place(reading)) == behind));
        self.rounds += 1;
        for index in 0..self.due.len() {
            self.advance(track, self.due[index], input);
        }
    }

    /// Goes back to the readings from before a wrong token.
    #[inline]
    pub fn take_back(&mut self, readings: Vec<Reading>) {
        (self.readings, self.fallen, self.fallen_at) = (readings, Vec::new(), (0, 0));
    }

    /// None while several readings are left.
    #[inline]
    pub fn ending(&self) -> Option<Ending> {
        match (self.crowded_at, &self.readings[..]) {
            (Some(span), _) => Some(Ending::Crowded(span)),
            (_, []) => Some(Ending::Refused),
            (_, [only]) => {
                Some(only.past.tie.map_or(Ending::Decided, |tie| Ending::Tied(tie.span)))
            }
            _ => None,
        }
    }

    /// Goes on until one reading is left; or if it is to run `to_the_end`, until that has accepted.
    #[inline]
    pub fn run(
        &mut self,
        track: &mut Track<'_, '_>,
        input: &mut dyn Input,
        to_the_end: bool,
    ) -> Ending {
        loop {
            match self.ending() {
                Some(Ending::Decided | Ending::Tied(_))
                    if to_the_end && !self.readings[0].has_accepted => {}
                Some(ending) => return ending,
                None => {}
            }
            self.round(track, input);
        }
    }

    /// The ways of the reading that got furthest, the last first.
    #[inline]
    pub fn script(&self, tables: &Tables) -> Vec<Cell> {
        let best = self.readings.first().or(self.fallen.first());
        best.map_or(Vec::new(), |reading| self.choices.ways(&tables.forks, reading.past))
    }
}

/// Chooses the ways of a real parse, whose input can be read ahead.
#[derive(Default)]
pub(crate) struct Pilot {
    arena: Arena,
    notes: Notes,
    race: Race,
    /// What is left of the last race's choices, the next last.
    pub script: Vec<Cell>,
}

impl Pilot {
    /// Fills the script, for a parse that stands at a fork with `token` next and its cursor past that.
    #[inline(never)]
    pub fn look_ahead(
        &mut self,
        (tables, max_readings): (&Tables, usize),
        (machine, stacks): (Machine, &mut Stacks),
        (token, cursor): (Token, Cursor),
        input: &mut dyn Input,
    ) -> Ending {
        let branch = &mut self.arena.over(stacks);
        let reading = Reading::new(machine, branch.tops, cursor);
        let track = &mut Track { tables, branch, notes: &mut self.notes, max_readings };
        self.race.clear();
        self.race.enter(track, reading, token);
        input.allow_going_back(true);
        let ending = self.race.run(track, input, false);
        input.allow_going_back(false);
        self.script = self.race.script(tables);
        ending
    }
}
