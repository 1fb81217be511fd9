//! The first pass: reads the input, and at each error takes the first remedy that works.

use super::Piece;
use super::edits::{Edit, Look, insertions};
use super::history::{History, Moment};
use super::opener;
use super::race::Race;
use super::resume::{Gap, MAX_REFUSALS, TOO_MANY_REFUSALS};
use super::trial::{Point, Trials};
use crate::driver::{Fed, Machine, Token, Tops};
use crate::entry::Entry;
use crate::error::{Details, ErrorKind, Flaw, Mention, Repair};
use crate::expected;
use crate::input::{Cursor, Input};
use crate::race::{Ending, Reading};
use crate::span::Span;
use crate::tree::Role;
use alloc::vec::Vec;
use rrp_tables::{Cell, Symbol, Tables};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Tree,
    /// Only literals can be supplied, and nothing that was read well is left out.
    Values,
}

#[derive(Default)]
pub(crate) struct Mended {
    /// They end with `END`, unless the pass gave up.
    pub pieces: Vec<Piece>,
    pub errors: Vec<Details>,
    /// Something was skipped that neither a repair nor an `error` item accounts for.
    pub has_holes: bool,
    /// Of an input with no syntax error: the way taken at each fork. The pieces alone do not tell,
    /// since a reading that lost may have lexed otherwise.
    pub ways: Vec<Cell>,
}

enum Remedy {
    Edits(Moment, Vec<Edit>),
    ErrorItem(Gap),
    Skip,
}

pub(super) struct Mender<'a> {
    entry: &'a Entry,
    goal: Goal,
    trials: Trials<'a>,
    point: Point,
    history: History,
    mended: Mended,
    crowded_at: Option<Span>,
    tied_at: Option<Span>,
}

impl<'a> Mender<'a> {
    pub fn new(tables: &Tables, entry: &'a Entry, input: &'a mut dyn Input, goal: Goal) -> Self {
        let cursor = input.start();
        Mender {
            entry,
            goal,
            trials: Trials::new(tables, input, entry.max_readings()),
            point: Point { machine: Machine::new(entry.row), tops: Tops::default(), cursor },
            history: History::default(),
            crowded_at: None,
            tied_at: None,
            mended: Mended::default(),
        }
    }

    pub fn run(mut self) -> Mended {
        loop {
            match self.shift() {
                Fed::Shifted(_) => {}
                Fed::Accepted => break,
                Fed::Rejected if self.recover() => {}
                Fed::Rejected => return Mended { has_holes: true, ..self.mended },
            }
        }
        // Only an input that is otherwise valid is ambiguous.
        if self.mended.errors.is_empty() {
            self.mended.ways = self.trials.ways;
            self.mended
                .errors
                .extend(self.tied_at.map(|span| Details::new(ErrorKind::Ambiguous, span)));
        }
        self.mended
    }

    fn now(&self) -> Moment {
        Moment { point: self.point, pieces: self.mended.pieces.len() }
    }

    fn rewind(&mut self, moment: Moment) {
        self.point = moment.point;
        self.mended.pieces.truncate(moment.pieces);
        self.history.rewind(&moment);
    }

    /// Where the last of some pieces ends.
    fn end_of(&self, counts: fn(&&Piece) -> bool) -> usize {
        let last = self.mended.pieces.iter().rev().find(counts);
        last.map_or(self.trials.input.start().offset, |piece| piece.token.span.end)
    }

    /// Where a token that has no text would lie.
    fn end(&self) -> usize {
        self.end_of(|piece| piece.role != Role::Skipped)
    }

    fn push(&mut self, token: Token, role: Role) {
        self.mended.pieces.push(Piece {
            token,
            role,
            offset: self.point.cursor.offset,
            extent: token.span,
        });
    }

    /// Passes skipped text, and gives the token after it with the cursor after that.
    fn read(&mut self) -> (Token, Cursor) {
        loop {
            let mut cursor = self.point.cursor;
            let lexeme = self.trials.lexeme(&mut cursor, &self.point);
            if !lexeme.is_skipped {
                return (lexeme.token, cursor);
            }
            self.push(lexeme.token, Role::Skipped);
            self.point.cursor = cursor;
        }
    }

    /// Feeds a piece that began at `before`, or goes back there if it is rejected.
    fn take(&mut self, before: Moment, token: Token, role: Role, after: Cursor) -> Fed {
        self.push(token, role);
        let (mut fed, ending) = self.trials.take(&mut self.point, token, after, usize::MAX);
        match ending {
            Some(Ending::Refused) if self.history.doomed.is_empty() => {
                self.history.doomed.clone_from(&self.trials.race.fallen)
            }
            Some(Ending::Tied(span)) => self.tied_at = self.tied_at.or(Some(span)),
            Some(Ending::Crowded(span)) => (self.crowded_at, fed) = (Some(span), Fed::Rejected),
            _ => {}
        }
        match fed {
            Fed::Shifted(height) => {
                self.history.record(&mut self.trials.arena, before, token, height, &mut self.point)
            }
            Fed::Accepted => {}
            Fed::Rejected => {
                self.point = before.point;
                self.mended.pieces.truncate(before.pieces);
            }
        }
        fed
    }

    fn shift(&mut self) -> Fed {
        let before = self.now();
        let (token, after) = self.read();
        self.take(before, token, Role::Token, after)
    }

    /// Reports the error at the next token. False if the pass must end here.
    fn recover(&mut self) -> bool {
        if let Some(span) = self.crowded_at {
            self.mended.errors.push(self.entry.beyond(ErrorKind::TooManyReadings, span));
            return false;
        }
        let error = self.now();
        let trials = &mut self.trials;
        let (ahead, end) = (trials.ahead(error.point.cursor, &error.point), trials.arena.end());
        if self.mended.errors.len() >= self.entry.max_errors() || trials.refusals >= MAX_REFUSALS {
            let mut details = self.entry.beyond(ErrorKind::TooManyErrors, ahead.token.span);
            if self.mended.errors.len() < self.entry.max_errors() {
                details.flaw = Some(Flaw::Said(TOO_MANY_REFUSALS));
            }
            self.mended.errors.push(details);
            return false;
        }
        if self.mended.errors.is_empty() {
            trials.insertions = insertions(&trials.tables, self.goal == Goal::Values);
        }
        let branch = &mut trials.arena.at(error.point.tops);
        let mut readings =
            alloc::vec![Reading::new(error.point.machine, error.point.tops, ahead.before)];
        readings.extend(
            self.history
                .doomed
                .drain(..)
                .filter(|other| other.cursor.offset == ahead.before.offset),
        );
        let mut details = expected::error(&trials.tables, &readings, branch, trials.input);
        // The pieces so far are those of this reading, and another may have lexed otherwise.
        let is_lexed_alike =
            trials.tables.lexer.contexts < 2 && !trials.tables.stages.has_scanner();
        let is_rival = |other: &&Reading| is_lexed_alike && other.cursor == ahead.before;
        let rivals: Vec<Reading> = readings.iter().skip(2).filter(is_rival).copied().collect();
        let remedy = self.find_remedy(error, &rivals);
        self.trials.arena.cut(end);
        let goes_on = match remedy {
            Remedy::Edits(from, edits) => {
                self.rewind(from);
                self.edit(&edits, from.pieces < error.pieces, &mut details);
                true
            }
            Remedy::ErrorItem(gap) => {
                self.leave_out(&gap, Symbol::ERROR, &mut details);
                true
            }
            Remedy::Skip => self.skip(error, &mut details),
        };
        self.history.recent.clear();
        self.mended.errors.push(details);
        goes_on
    }

    fn find_remedy(&mut self, error: Moment, rivals: &[Reading]) -> Remedy {
        let (budget, trials) = (self.entry.max_repair_steps, &mut self.trials);
        let (error_gap, is_tree) =
            (trials.error_gap(&self.history, error), self.goal == Goal::Tree);
        if budget == 0 {
            return error_gap.map_or(Remedy::Skip, Remedy::ErrorItem);
        }
        let refused = trials.junk(error.point.cursor, &error.point).token.symbol;
        let is_doubled =
            self.mended.pieces.last().is_some_and(|piece| piece.token.symbol == refused)
                && Look::of(&trials.tables, refused) != Look::Named;
        let mut race = Race {
            is_doubled,
            limit: trials.notes.steps.saturating_add(budget / 2),
            trials,
            error,
            runners: Vec::new(),
        };
        // Where the grammar says what to do, only the plainest repairs come first.
        race.enter_single_edits(error, true, is_tree || error_gap.is_none());
        for &Reading { machine, tops, .. } in rivals {
            race.enter_single_edits(
                Moment { point: Point { machine, tops, ..error.point }, ..error },
                true,
                is_tree,
            );
        }
        // An input that ends too early is to be finished, and not taken apart.
        let looks_back = error_gap.is_none() && refused != Symbol::END;
        for &moment in self.history.recent.iter().rev().filter(|_| looks_back) {
            race.enter_single_edits(moment, is_tree, true);
        }
        race.limit = race.trials.notes.steps.saturating_add(budget);
        race.run();
        if error_gap.is_none() && !race.runners.iter().any(|runner| runner.is_convincing()) {
            race.limit = race.trials.notes.steps.saturating_add(budget);
            race.enter_cheapest();
            race.limit = race.trials.notes.steps.saturating_add(budget);
            race.run();
            race.limit = race.trials.notes.steps.saturating_add(budget);
            race.try_stray_text(self.history.recent.iter().rev().copied().filter(|_| is_tree));
        }
        match race.runners.pop() {
            Some(mut winner) => {
                // An edit that far from the others mends an error of its own.
                let apart = winner.edits.windows(2).position(|pair| pair == [Edit::Shift; 2]);
                winner.edits.truncate(apart.unwrap_or(usize::MAX));
                Remedy::Edits(winner.from, winner.edits)
            }
            None => error_gap.map_or(Remedy::Skip, Remedy::ErrorItem),
        }
    }

    fn skip(&mut self, error: Moment, details: &mut Details) -> bool {
        let (gap, goes_on) = self.trials.skip_gap(&self.history, error);
        self.mended.has_holes |= goes_on || gap.end.is_some();
        self.leave_out(&gap, Symbol::INVALID, details);
        if goes_on || self.trials.refusals >= MAX_REFUSALS {
            return true;
        }
        let closing = self.trials.closing(self.point, self.entry.max_repair_steps);
        closing.map(|edits| self.edit(&edits, false, details)).is_some()
    }

    /// Puts one piece with this symbol in the place of all that is in the gap.
    fn leave_out(&mut self, gap: &Gap, symbol: Symbol, details: &mut Details) {
        let end = gap.end.unwrap_or(self.end());
        self.rewind(gap.from);
        let before = self.now();
        let first = if end > self.end() { self.read().0.span.start } else { end };
        // If that token has no text, skipped text that lies further on has been passed already.
        let start = first.max(self.end_of(|piece| !piece.token.span.is_empty()));
        let token = Token { symbol, span: Span::between(start, end) };
        if !token.span.is_empty() {
            note(details, token.span, "tokens", false, false);
        }
        if symbol == Symbol::ERROR {
            self.take(before, token, Role::Error, gap.to);
        } else if !token.span.is_empty() {
            self.push(token, Role::Error);
        }
        self.point.cursor = gap.to.after_gap(end);
    }

    fn edit(&mut self, edits: &[Edit], mut is_elsewhere: bool, details: &mut Details) {
        for (index, &edit) in edits.iter().enumerate() {
            let tables = &self.trials.tables;
            match edit {
                Edit::Shift => {
                    self.shift();
                    is_elsewhere = true;
                }
                Edit::Delete => {
                    self.read();
                    let junk = self.trials.junk(self.point.cursor, &self.point);
                    let is_known = junk.token.symbol != Symbol::INVALID;
                    let words = if is_known {
                        self.trials.tables.describe(junk.token.symbol)
                    } else {
                        "text"
                    };
                    match details
                        .repairs
                        .last_mut()
                        .filter(|_| edits[..index].last() == Some(&Edit::Delete))
                    {
                        Some(_) if junk.token.span.is_empty() => {}
                        Some(run) if run.mention.span.is_empty() => {
                            run.mention = Mention::new(junk.token.span, words)
                        }
                        Some(run) => {
                            (run.mention.span.end, run.mention.words) =
                                (junk.token.span.end, "tokens".into())
                        }
                        None if junk.token.span.is_empty() && !is_known => {}
                        None => note(details, junk.token.span, words, false, is_elsewhere),
                    }
                    if !junk.token.span.is_empty() {
                        self.push(Token { symbol: Symbol::INVALID, ..junk.token }, Role::Error);
                    }
                    self.point.cursor =
                        self.trials.input.leave_out(junk.before, junk.token, junk.after);
                }
                Edit::Insert(insertion) => {
                    let (token, mut after) =
                        (Token::empty(insertion.symbol, self.end()), self.point.cursor);
                    // Where only a labelled rule can come, any of its tokens would have done.
                    let words = match details.summary[..] {
                        [label]
                            if insertion.look == Look::Named
                                && details.repairs.is_empty()
                                && !is_elsewhere =>
                        {
                            label
                        }
                        _ => tables.describe(token.symbol),
                    };
                    note(details, token.span, words, true, is_elsewhere);
                    self.trials.input.supply(&mut after, token.symbol, insertion.change);
                    let fed = self.take(self.now(), token, Role::Missing, after);
                    if details.opener.is_none() {
                        let tables = &self.trials.tables;
                        let opener = match insertion.look {
                            Look::Keyword => {
                                opener::keyword(tables, &self.history, &self.point, fed)
                            }
                            _ => opener::bracket(tables, &self.mended.pieces, token.symbol),
                        };
                        let opener = opener.filter(|opener| !opener.span.is_empty());
                        details.opener = opener.map(|token| {
                            Mention::new(token.span, tables.names[token.symbol.index()])
                        });
                    }
                }
            }
        }
    }
}

#[inline]
fn note(details: &mut Details, span: Span, words: &str, is_insertion: bool, is_elsewhere: bool) {
    details.repairs.push(Repair { mention: Mention::new(span, words), is_insertion, is_elsewhere });
}
