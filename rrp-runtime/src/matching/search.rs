//! Every case: all readings go on side by side, and each place where one stood can be gone back to.
//!
//! A round first lexes for all readings that are due, and only then moves them. So a round that starves
//! has changed nothing, and the readings meet in the same order however the input is cut.

use super::found::{Goal, Match, Progress};
use super::horizon::Horizon;
use crate::driver::{Arena, Machine, Notes, Token, Tops};
use crate::entry::Entry;
use crate::error::{Details, ErrorKind};
use crate::expected;
use crate::input::{Cursor, Open, Outlook, STARVED};
use crate::race::{Ending, Race, Reading, Track};
use alloc::boxed::Box;
use alloc::vec::Vec;
use rrp_tables::{Cell, Symbol, Tables};

/// Fewer dead entries than this are not worth a pass to free them.
const LITTER: usize = 1024;

/// How far a reading has got: the offset after its last token that has text, and the tokens since.
type Rank = (usize, usize);

/// A token that some reading took. Readings refer to one by one more than its index, or by zero to none.
#[derive(Clone, Copy)]
struct Logged {
    token: Token,
    before: usize,
    rank: Rank,
}

/// A reading whose turn it is.
struct Runner {
    reading: Reading,
    /// Past its token once that is known, and until then past skipped text.
    cursor: Cursor,
    token: Option<Token>,
    horizon: Horizon,
}

pub(super) struct Search {
    goal: Goal,
    race: Race,
    arena: Arena,
    notes: Notes,
    log: Vec<Logged>,
    due: Vec<Runner>,
    /// For a prefix: the places at which it may end.
    ends: Vec<Reading>,
    /// Of the readings that could not go on, those that got furthest.
    fallen: Vec<Reading>,
    /// No match was found, and only the error is left to tell.
    is_lost: bool,
    tidy_at: usize,
    pub end: Option<usize>,
}

fn failed(details: Details) -> Progress {
    Progress::Failed(Box::new(details))
}

impl Search {
    #[inline]
    pub fn new(entry: &Entry, goal: Goal, start: Cursor) -> Search {
        let mut race = Race::default();
        race.readings.push(Reading::new(Machine::new(entry.row), Tops::default(), start));
        let (arena, notes, log, due, ends, fallen) = Default::default();
        Search {
            goal,
            race,
            arena,
            notes,
            log,
            due,
            ends,
            fallen,
            is_lost: false,
            tidy_at: LITTER,
            end: None,
        }
    }

    #[inline]
    fn rank(log: &[Logged], reading: &Reading) -> Rank {
        reading.logged.checked_sub(1).map_or((0, 0), |index| log[index].rank)
    }

    #[inline]
    pub fn advance(
        &mut self,
        tables: &Tables,
        entry: &Entry,
        input: &mut dyn Open,
        found: &mut Match,
    ) -> Progress {
        while !(self.due.is_empty() && self.race.readings.is_empty()) {
            if self.due.is_empty() {
                self.begin_round(tables);
            }
            if !self.lex(tables, input) {
                return Progress::Starved;
            } else if let Some(details) = self.feed(tables, entry) {
                return failed(details);
            }
        }
        if !self.is_lost {
            self.keep_best_ends(tables);
            match self.conclude(tables, entry, found) {
                Ending::Decided => return Progress::Found,
                ending => match entry.fault_of(ending) {
                    Some(details) => return failed(details),
                    None => self.is_lost = true,
                },
            }
        }
        self.explain(tables, input)
    }

    #[inline]
    fn begin_round(&mut self, tables: &Tables) {
        if self.arena.len() + self.ends.len() > self.tidy_at {
            self.keep_best_ends(tables);
            let all = self.race.readings.iter_mut().chain(&mut self.ends).chain(&mut self.fallen);
            self.arena.keep_only(all.map(|reading| &mut reading.tops).collect());
            self.tidy_at = 2 * (self.arena.len() + self.ends.len()) + LITTER;
        }
        let behind = self.race.readings.iter().map(|reading| reading.cursor.offset).min();
        for reading in
            self.race.readings.extract_if(.., |reading| Some(reading.cursor.offset) == behind)
        {
            let may_end = self.goal == Goal::Prefix
                && tables.cell(reading.machine.row, Symbol::END) != Cell::ERROR;
            self.ends.extend(may_end.then_some(reading));
            self.due.push(Runner {
                reading,
                cursor: reading.cursor,
                token: None,
                horizon: Horizon::default(),
            });
        }
    }

    /// Whether the round can go on: each runner has its token, or none of those without could take any.
    #[inline]
    fn lex(&mut self, tables: &Tables, input: &mut dyn Open) -> bool {
        let (mut branch, mut is_open) = (self.arena.at(Tops::default()), false);
        for Runner { reading, cursor, token, horizon } in &mut self.due {
            branch.tops = reading.tops;
            while token.is_none() {
                let can_come = &mut |symbol| {
                    self.goal.may_end_at_once(symbol, reading.logged == 0)
                        || branch.fits(tables, reading.machine, symbol, &mut self.notes)
                };
                let outlook = &mut Outlook::new(tables, reading.machine.row, can_come);
                let lexeme = input.lexeme(cursor, outlook);
                if lexeme.is_skipped {
                    continue;
                }
                *token = if lexeme.token.symbol == STARVED {
                    input.foresee(cursor, outlook)
                } else {
                    Some(lexeme.token)
                };
                if token.is_none() {
                    is_open = is_open
                        || reading.logged == 0
                        || horizon.is_open(tables, (reading.machine, &mut branch), input);
                    break;
                }
            }
        }
        !is_open
    }

    #[inline]
    fn feed(&mut self, tables: &Tables, entry: &Entry) -> Option<Details> {
        let branch = &mut self.arena.at(Tops::default());
        let track = &mut Track {
            tables,
            branch,
            notes: &mut self.notes,
            max_readings: entry.max_readings(),
        };
        for Runner { reading, cursor, token, .. } in self.due.drain(..) {
            let own = Search::rank(&self.log, &reading);
            if let Some(token) =
                token.filter(|token| !self.goal.is_end(tables, token.symbol, reading.logged == 0))
            {
                let rank =
                    if token.span.is_empty() { (own.0, own.1 + 1) } else { (cursor.offset, 0) };
                self.log.push(Logged { token, before: reading.logged, rank });
                if self.race.enter(track, reading.moved(cursor, self.log.len()), token) {
                    self.end = self.end.max(Some(token.span.end));
                    continue;
                }
            }
            let furthest = self.fallen.first().map(|other| Search::rank(&self.log, other));
            self.fallen.retain(|_| furthest >= Some(own));
            self.fallen.extend((furthest <= Some(own)).then_some(reading));
        }
        match (self.race.ending(), &self.race.readings[..]) {
            (Some(crowded @ Ending::Crowded(_)), _) => entry.fault_of(crowded),
            // Marks that are pushed in vain count only until the real parse sweeps them.
            (_, [only]) if only.tops.depth > entry.max_depth && !tables.needs.sweeps => {
                Some(entry.beyond(ErrorKind::TooDeep, self.log[only.logged - 1].token.span))
            }
            _ => None,
        }
    }

    /// Keeps the last place at which the rule is whole. The trials share their dead ends, so that none
    /// unwinds a stack that a later one has found to lead nowhere.
    #[inline]
    fn keep_best_ends(&mut self, tables: &Tables) {
        self.ends.sort_by_key(|reading| Search::rank(&self.log, reading));
        let size = if self.ends.len() > 1 { self.arena.len() + self.ends.len() } else { 0 };
        let mut notes = Notes::remembering(self.arena.end(), size);
        let mut ends = self.ends.iter().rev();
        let best = ends
            .find(|end| self.arena.at(end.tops).fits(tables, end.machine, Symbol::END, &mut notes));
        let rank = best.map(|best| Search::rank(&self.log, best));
        self.ends.retain(|end| Some(Search::rank(&self.log, end)) == rank);
    }

    #[inline]
    fn conclude(&mut self, tables: &Tables, entry: &Entry, found: &mut Match) -> Ending {
        let branch = &mut self.arena.at(Tops::default());
        let track = &mut Track {
            tables,
            branch,
            notes: &mut self.notes,
            max_readings: entry.max_readings(),
        };
        let ends = if self.goal == Goal::Prefix { &self.ends } else { &self.fallen };
        for &end in ends.iter().filter(|end| end.logged > 0 || self.goal == Goal::Prefix) {
            self.race.enter(track, end, Token::empty(Symbol::END, end.machine.end));
        }
        if let Some(winner) = self.race.readings.first() {
            let entry = |position: usize| position.checked_sub(1).map(|index| self.log[index]);
            found.tokens.clear();
            found.tokens.extend(
                core::iter::successors(entry(winner.logged), |own| entry(own.before))
                    .map(|own| own.token),
            );
            found.tokens.reverse();
            (found.count, found.is_taped) = (found.tokens.len(), false);
            found.end = found.tokens.last().map_or(0, |last| last.span.end);
            (found.script, found.after) = (self.race.script(tables), winner.cursor);
        }
        self.race.ending().unwrap_or(Ending::Refused)
    }

    /// The error at the token after the fallen readings, once all of that token is there.
    #[inline]
    fn explain(&mut self, tables: &Tables, input: &mut dyn Open) -> Progress {
        let Reading { machine, tops, logged, .. } = self.fallen[0];
        let mut branch = self.arena.at(tops);
        let symbol = loop {
            let (mut cursor, can_come) = (self.fallen[0].cursor, &mut |symbol| {
                self.goal.may_end_at_once(symbol, logged == 0)
                    || branch.fits(tables, machine, symbol, &mut self.notes)
            });
            let lexeme =
                input.lexeme(&mut cursor, &mut Outlook::new(tables, machine.row, can_come));
            if !lexeme.is_skipped {
                break lexeme.token.symbol;
            }
            self.fallen[0].cursor = cursor;
        };
        if symbol == STARVED
            || !input.is_examinable(self.fallen[0].cursor, tables.context(machine.row))
        {
            Progress::Starved
        } else if logged == 0 && self.goal == Goal::Item && self.goal.is_end(tables, symbol, true) {
            Progress::Ended
        } else {
            failed(expected::error(tables, &self.fallen, &mut branch, input).0)
        }
    }

    #[inline]
    pub fn is_whole(&mut self, tables: &Tables) -> bool {
        let mut readings = self.due.iter().map(|runner| runner.reading);
        readings.any(|own| {
            self.arena.at(own.tops).fits(tables, own.machine, Symbol::END, &mut self.notes)
        })
    }
}
