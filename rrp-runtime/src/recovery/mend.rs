//! The first pass: reads the input, and at each error makes the repair that the policy chooses.

use super::ahead::Ahead;
use super::apply::Deeds;
use super::caret::{Caret, Carets, Wanted};
use super::contest::Runner;
use super::edits::insertions;
use super::floods::Trace;
use super::history::{Moment, RECENT};
use super::parse::Parse;
use super::piece::{Piece, Product};
use super::policy::{self, Case, Decision};
use super::remedies::{MAX_REFUSALS, TOO_MANY_REFUSALS};
use super::report::Report;
use super::trial::{Point, Trials};
use super::values::Fitness;
use crate::driver::{Fed, Machine};
use crate::entry::Entry;
use crate::error::{Details, ErrorKind, Sentence};
use crate::expected;
use crate::input::{Cursor, Finding};
use crate::links::Link;
use crate::outline::{Drawable, Outline};
use crate::scout::Standing;
use crate::span::Span;
use alloc::vec::Vec;
use rrp_tables::{Cell, Symbol, Tables};

/// For each error that may be reported, this many may follow from others.
const FOLLOWERS_PER_ERROR: usize = 4;
/// At a fork, a trial may go another way than the parse. After this many repairs that get no further, it skips.
const MAX_STALLS: usize = 16;

pub(crate) struct Mended {
    /// They end with `END`, unless the pass gave up.
    pub pieces: Vec<Piece>,
    pub errors: Vec<Details>,
    /// Something was skipped that neither a repair nor an `error` item accounts for.
    pub has_holes: bool,
    /// The way to take at each fork. The pieces alone do not tell, since a reading that lost may have lexed otherwise.
    pub ways: Vec<Cell>,
    /// It has the stretches of the pieces.
    pub outline: Outline,
}

pub(super) struct Mender<'a> {
    entry: &'a Entry,
    product: Product,
    parse: Parse<'a>,
    errors: Vec<Details>,
    has_holes: bool,
    /// The last repair, and how many pieces there were after it.
    last_repair: Option<(Trace, usize)>,
    followers: usize,
    caret: Option<Caret>,
    /// The first caret, if a repair has gone back past it.
    unmended_caret: Option<Caret>,
    /// The offset of the furthest error, and how many have got no further.
    furthest: usize,
    stalls: usize,
}

/// An error that is being mended.
struct Fault {
    details: Details,
    /// The error says what is wrong with the text itself, and no repair has more to say.
    has_flaw: bool,
    trace: Trace,
    deeds: Deeds,
}

impl<'a> Mender<'a> {
    pub fn new(
        tables: &Tables,
        entry: &'a Entry,
        text: &'a [u8],
        input: (&'a mut dyn Drawable, Outline),
        product: Product,
    ) -> Self {
        let point = Point::new(Machine::new(entry.row), input.0.start());
        let parse = Parse::new(Trials::new(tables, text, input, entry.max_readings()), point);
        Mender {
            entry,
            product,
            parse,
            errors: Vec::new(),
            has_holes: false,
            last_repair: None,
            followers: 0,
            caret: None,
            unmended_caret: None,
            furthest: 0,
            stalls: 0,
        }
    }

    /// Mends all of the input. For a completion, it also notes how the parse stands at the `wanted` place.
    pub fn run(mut self, wanted: Option<Wanted>) -> (Mended, Option<Carets>) {
        self.parse.trials.near_caret = wanted.as_ref().map(Wanted::surroundings);
        let is_accepted = loop {
            if let (Some(wanted), None) = (&wanted, &self.caret) {
                self.caret = self.parse.caret(wanted);
            }
            self.parse.jump(usize::MAX);
            match self.parse.shift() {
                Fed::Shifted(_) => {}
                Fed::Rejected if self.parse.go_back_for_approach() || self.recover() => {}
                fed => break fed == Fed::Accepted,
            }
        };
        let Parse { pieces, trials, point, tied_at, .. } = self.parse;
        // Only an input that is otherwise valid is ambiguous.
        let tie = tied_at.filter(|_| self.errors.is_empty());
        self.errors.extend(tie.and_then(|span| Standing::Tied(span).fault(self.entry)));
        let ways = trials.scout.log.ways(&trials.tables.forks, Link::EMPTY, point.choices);
        let mut ways = Vec::from_iter(ways.map(|(way, _)| way));
        ways.reverse();
        let (has_holes, outline) = (self.has_holes || !is_accepted, trials.outline);
        (
            Mended { pieces, errors: self.errors, has_holes, ways, outline },
            self.caret.map(|last| Carets { unmended: self.unmended_caret, last }),
        )
    }

    /// The error of a limit, if one has been reached at this token.
    fn limit(&self, span: Span) -> Option<Details> {
        let most = self.entry.max_errors();
        if let Some(span) = self.parse.crowded_at {
            Some(self.entry.beyond(ErrorKind::TooManyReadings, span))
        } else if self.errors.len() >= most || self.followers / FOLLOWERS_PER_ERROR >= most {
            Some(self.entry.beyond(ErrorKind::TooManyErrors, span))
        } else if self.parse.trials.reads.refusals >= MAX_REFUSALS {
            Some(Details::new(ErrorKind::TooManyErrors, span, Sentence::new(TOO_MANY_REFUSALS)))
        } else {
            None
        }
    }

    /// The error at the next token as `parse` would give it, and what to do about it.
    fn examine(&mut self, next: Cursor) -> (Details, Finding, Decision) {
        let (error, last) = (self.parse.now(), self.parse.last(|_| true));
        let Parse { trials, history, .. } = &mut self.parse;
        let (fill, logged) = (trials.arena.fill(), trials.scout.log.after_all_choices());
        let mut readings = core::mem::take(&mut history.doomed);
        readings.retain(|reading| reading.cursor.offset == next.offset);
        let heads = Vec::from_iter(
            [error.point.head()].into_iter().chain(readings.iter().map(|reading| reading.head)),
        );
        let (details, finding) =
            expected::error(&trials.tables, &heads, next, &mut trials.arena.branch(), trials.input);
        // The real parse has followed the first of those readings. Another is its rival only if it has the same pieces.
        let is_lexed_alike =
            trials.tables.lexer.contexts < 2 && !trials.tables.stages.has_scanner();
        readings.drain(..readings.len().min(1));
        readings.retain(|other| is_lexed_alike && other.cursor == next);
        self.stalls = if next.offset > self.furthest { 0 } else { self.stalls + 1 };
        self.furthest = self.furthest.max(next.offset);
        let items = trials.error_items(history, error);
        let case = Case {
            product: self.product,
            budget: if self.stalls < MAX_STALLS { self.entry.max_repair_steps } else { 0 },
            history,
            error,
            rivals: &readings,
            last: last.map(|last| last.symbol),
            broken: finding.broken,
        };
        let decision = policy::choose(trials, &case, items);
        trials.arena.cut(fill);
        trials.scout.log.cut(logged);
        (details, finding, decision)
    }

    /// Reports the error at the next token. False if the pass must end here.
    fn recover(&mut self) -> bool {
        let ahead: Ahead = self.parse.trials.ahead(self.parse.point.cursor, &self.parse.point);
        if let Some(details) = self.limit(ahead.token.span) {
            self.errors.push(details);
            return false;
        }
        if self.errors.is_empty() {
            let trials = &mut self.parse.trials;
            trials.insertions = insertions(&trials.tables, self.product);
            if self.product == Product::Values {
                trials.other_insertions = insertions(&trials.tables, Product::Tree);
            }
        }
        let (details, finding, decision) = self.examine(ahead.before);
        let trace = Trace::of_error(&self.parse.trials, &ahead, self.tokens_since_repair());
        let mut fault =
            Fault { details, has_flaw: finding.flaw.is_some(), trace, deeds: Deeds::default() };
        // Where the grammar says what is broken, or no repair is sought, each error stands alone.
        let stands_alone =
            matches!(decision, Decision::ErrorItem(_)) || self.entry.max_repair_steps == 0;
        let goes_on = self.mend(decision, &mut fault);
        self.parse.begin_anew();
        let (Fault { mut details, mut trace, mut deeds, .. }, page) =
            (fault, &self.parse.trials.page);
        trace.lines[1] = page.line(self.parse.end()).max(trace.lines[0]);
        let last = core::mem::replace(
            &mut self.last_repair,
            (!stands_alone).then_some((trace, self.parse.pieces.len())),
        );
        let follows = goes_on
            && !stands_alone
            && (deeds.close_supplied_bracket()
                || last.is_some_and(|(last, _)| trace.follows_from(&last, page)));
        match self.errors.last_mut().filter(|_| follows) {
            Some(cause) => {
                cause.repairs.append(&mut deeds.repairs);
                self.followers += 1;
            }
            None => {
                details.repairs = deeds.repairs;
                self.errors.push(details);
            }
        }
        goes_on
    }

    fn tokens_since_repair(&self) -> usize {
        let since =
            self.parse.pieces.get(self.last_repair.map_or(0, |last| last.1)..).unwrap_or_default();
        since.iter().filter(|piece| piece.is_parsed()).take(RECENT).count()
    }

    fn mend(&mut self, decision: Decision, fault: &mut Fault) -> bool {
        match &decision {
            Decision::Repair(choice) | Decision::EarlierRepair(choice) => {
                fault.has_flaw &= matches!(decision, Decision::Repair(_));
                self.has_holes |= matches!(choice.fitness, Fitness::Unfit);
                self.parse.history.is_held = matches!(choice.fitness, Fitness::Covered(_));
                let origin = self.repair(&choice.winner, fault);
                if let Fitness::Covered(cover) = &choice.fitness {
                    self.parse.cover(origin, choice.winner.edits(), cover);
                }
                true
            }
            Decision::ErrorItem(gap) | Decision::LastErrorItem(gap) => {
                self.parse.leave_out(gap, Symbol::ERROR, &mut fault.deeds);
                // Where only an `error` item can come, there is no more to say.
                if let Some(text) = fault
                    .deeds
                    .left_out
                    .filter(|_| fault.details.expected.is_empty() && !fault.has_flaw)
                {
                    fault.details.sentence =
                        Sentence::new("unexpected ").quote(text.span, "tokens");
                }
                matches!(decision, Decision::ErrorItem(_)) || self.close(fault)
            }
            Decision::Skip => {
                let error = self.parse.now();
                let (gap, goes_on) = self.parse.trials.skip_gap(&self.parse.history, error);
                self.has_holes |= goes_on || gap.end.is_some();
                self.parse.leave_out(&gap, Symbol::INVALID, &mut fault.deeds);
                goes_on || self.parse.trials.reads.refusals >= MAX_REFUSALS || self.close(fault)
            }
        }
    }

    /// Gives the moment before the edits.
    fn repair(
        &mut self,
        winner: &Runner,
        Fault { details, has_flaw, trace, deeds }: &mut Fault,
    ) -> Moment {
        debug_assert!(
            self.parse.history.since.is_none_or(|since| since.pieces <= winner.draft.from.pieces),
            "no repair lies before an earlier one"
        );
        self.parse.rewind(winner.draft.from);
        winner.draft.lead.into_iter().for_each(|lead| self.parse.follow(lead));
        let passed = self.caret.take_if(|caret| self.parse.pieces.len() < caret.pieces);
        let (site, end, tokens_before) =
            (self.parse.site(), self.parse.end(), self.tokens_since_repair());
        let origin = self.parse.now();
        self.parse.edit(winner.edits(), deeds);
        let resumes_at = self.parse.point.cursor.offset;
        let passed = passed.map(|old| Caret { is_left_out: resumes_at > old.word.start, ..old });
        self.unmended_caret = self.unmended_caret.take().or(passed);
        let Trials { tables, page, .. } = &self.parse.trials;
        Report { tables, page, site: &site, deeds, details }.word(
            winner,
            *has_flaw,
            trace.is_at_orphan,
        );
        *trace = Trace { tokens_before, ..trace.with_repair(page, winner, deeds, end) };
        origin
    }

    /// Supplies what lets the input end, if that can be found.
    fn close(&mut self, Fault { details, has_flaw, deeds, .. }: &mut Fault) -> bool {
        let Some(edits) = self.parse.trials.closing(self.parse.point, self.entry.max_repair_steps)
        else {
            return false;
        };
        let site = self.parse.site();
        self.parse.edit(&edits, deeds);
        let Trials { tables, page, .. } = &self.parse.trials;
        if deeds.left_out.is_none() && !*has_flaw {
            Report { tables, page, site: &site, deeds, details }.word_closing();
        }
        true
    }
}
