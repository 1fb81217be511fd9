//! The one place where repairs are ranked.
//!
//! A wrong token is often noticed only later, and a repair that gets past the next few tokens may
//! still leave a bracket open. So all repairs parse on side by side. Odd lines that all of them meet
//! count against none, also not against those that have fallen before.

use super::cost::{self, Cost};
use super::edits::{Edit, Remedy};
use super::fingerprint::Fingerprint;
use super::history::Moment;
use super::jump::CALM;
use super::opener::OpenBrackets;
use super::owner::Owner;
use super::trial::{Point, Trials};
use crate::driver::{Fed, Token};
use alloc::vec::Vec;
use core::cmp::Reverse;
use rrp_tables::{Symbol, Wording};

/// A repair must get this many tokens past the error.
pub(super) const ENOUGH: usize = 3;
/// One that gets this far has mended the error, whatever comes later.
pub(super) const CONVINCING: usize = 30;
/// So far from the error, runners mostly jump, and a comparison costs more than the way to the next.
const FAR: usize = 150;
const MAX_RUNNERS: usize = 128;
/// How far down to look for a rule that a repair has begun and nothing has closed.
const MAX_MARKS: usize = 64;
/// How often a repair may supply the same separator again.
const MAX_REPEATS: u8 = 6;

/// A place between two tokens, which all parses come to, whatever they jump over.
#[derive(Clone, Copy)]
pub(super) struct Lead {
    /// Where the last token that has text ends.
    pub end: usize,
    /// How many tokens without text have come since.
    pub empty_tokens: usize,
}

/// Where a repair begins, and what it has done so far.
#[derive(Clone)]
pub(super) struct Draft {
    pub from: Moment,
    /// Where the edits begin, if that is later than the moment.
    pub lead: Option<Lead>,
    pub edits: Vec<Edit>,
    pub cost: Cost,
    /// The parse after the edits. Its misfit counts from what the unmended parse has at the error.
    pub point: Point,
}

impl Draft {
    pub fn at(from: Moment) -> Draft {
        Draft {
            from,
            lead: None,
            edits: Vec::new(),
            cost: 0,
            point: Point { misfit: 0, ..from.point },
        }
    }

    pub fn then(&self, edits: &[Edit], cost: Cost, point: Point) -> Draft {
        Draft { edits: [&self.edits, edits].concat(), cost: self.cost + cost, point, ..*self }
    }
}

/// A parse that goes on after a repair.
#[derive(Clone, Copy)]
pub(super) struct Progress {
    pub point: Point,
    /// Tokens taken from the error on.
    pub taken: usize,
    pub last: Fed,
    /// The first token that needs a rule which the repair began.
    pub orphan: Option<Token>,
    brackets: OpenBrackets,
    /// Its misfit when it had become convincing.
    pub early_misfit: Cost,
    /// Where the last token before the edits ends.
    edited_at: usize,
    /// Where the first token after the error ends.
    crossed_at: usize,
    /// The separator, if the repair supplies only that. It may then supply it again, and `repeats` counts how often.
    separator: Option<Symbol>,
    pub repeats: u8,
    /// The tokens since the last edit or repeat. One token between two separators is likelier to be wrong itself.
    since_edit: u8,
}

/// A repair in the contest.
#[derive(Clone)]
pub(super) struct Runner {
    pub remedy: Remedy,
    pub draft: Draft,
    /// Its progress just past the error, from which each run of the contest begins, and its progress now.
    pub start: Progress,
    pub now: Progress,
    /// How far behind it the nearest other repair is.
    pub margin: Cost,
    /// What speaks against it after the last run.
    pub total: Cost,
    /// It has run to the end of the input or of a budget, and has met no other error.
    pub is_sound: bool,
    /// It has run to the end of the input.
    pub has_accepted: bool,
    fingerprint: Fingerprint,
}

impl Progress {
    pub fn lasts(&self, tokens: usize) -> bool {
        self.taken >= tokens || self.last == Fed::Accepted
    }

    pub fn is_running(&self) -> bool {
        matches!(self.last, Fed::Shifted(_))
    }

    /// Jumps if it can, but not as far as the offset `target`.
    fn jump(&mut self, trials: &mut Trials<'_>, error: usize, target: usize) {
        let misfit = self.point.misfit;
        if usize::from(self.since_edit) >= CALM
            && let Some(stretch) = trials.jump(&mut self.point, &|to| (to.offset as usize) < target)
            && self.point.cursor.offset > error
        {
            self.overlook_shared(trials, misfit);
            self.taken += trials.tokens_of(stretch);
        }
    }

    /// Far from the error, a line tells repairs apart only if its owner was open there. Any other is the same for
    /// all, but one may jump over it and another not, so what it has added to `misfit` is taken back.
    fn overlook_shared(&mut self, trials: &Trials<'_>, misfit: Cost) {
        let owner = trials.seen.and_then(|seen| seen.sighting.owner);
        let is_shared =
            owner.is_none_or(|owner| matches!(owner, Owner::At(start) if start >= self.crossed_at));
        if self.taken > CONVINCING && is_shared {
            self.point.misfit = misfit;
        }
    }

    /// `error` is the offset from which tokens count as taken.
    fn step(&mut self, trials: &mut Trials<'_>, error: usize) {
        let misfit = self.point.misfit;
        self.last = trials.shift(&mut self.point);
        self.overlook_shared(trials, misfit);
        if let (Fed::Rejected, Some(separator)) = (
            self.last,
            self.separator.filter(|_| self.repeats < MAX_REPEATS && self.since_edit >= 2),
        ) && let Some(point) = trials.after(self.point, &[Edit::Insert(separator), Edit::Shift])
        {
            (self.point, self.last, self.repeats) = (point, Fed::Shifted(0), self.repeats + 1);
            self.since_edit = 1;
            return;
        }
        // What is being typed is unfinished, and speaks against no repair that gets up to it.
        if self.last == Fed::Rejected && self.taken > 0 && trials.is_at_caret(&self.point) {
            self.last = Fed::Accepted;
        }
        self.since_edit = self.since_edit.saturating_add(1);
        self.taken += usize::from(self.is_running() && self.point.cursor.offset > error);
        if self.taken == 1 {
            self.crossed_at = self.point.machine.end;
        }
        if self.taken <= CONVINCING {
            self.early_misfit = self.point.misfit;
        }
        if let Some(seen) = trials.seen.filter(|_| self.orphan.is_none())
            && !self.brackets.pass(&trials.tables.wording, seen.token.symbol)
            && seen.sighting.is_direct
        {
            let is_supplied = |owner: Owner| {
                owner.is_lost_line()
                    || owner == Owner::At(self.edited_at) && seen.sighting.owner.is_some()
            };
            let owner = if trials.tables.wording.is(seen.token.symbol, Wording::CLOSES) {
                trials.arena.notes.closed.map(Owner::starting_at).or(seen.sighting.owner)
            } else {
                seen.sighting.owner
            };
            let needs_opening =
                trials.tables.wording.is(seen.token.symbol, Wording::CLOSES | Wording::KEYWORD);
            self.orphan = (needs_opening && owner.is_some_and(is_supplied)).then_some(seen.token);
        }
    }
}

impl Runner {
    /// The edits to make for this error. One that lies two tokens after the others mends an error of its own.
    pub fn edits(&self) -> &[Edit] {
        let all = &self.draft.edits;
        &all[..all.windows(2).position(|pair| pair == [Edit::Shift; 2]).unwrap_or(all.len())]
    }

    pub fn score(&self) -> Cost {
        (self.draft.cost + cost::REPEATED * Cost::from(self.now.repeats))
            .saturating_add(self.now.point.misfit)
    }

    /// Parses on until the cursor is at `target`, a token is refused, or the count of steps exceeds `limit`.
    pub fn advance(&mut self, trials: &mut Trials<'_>, error: usize, target: usize, limit: usize) {
        while self.now.is_running()
            && self.now.point.cursor.offset < target
            && trials.arena.notes.steps <= limit
        {
            self.now.jump(trials, error, target);
            self.now.step(trials, error);
        }
        self.now.point = trials.identified(self.now.point);
    }

    /// Of equal scores, a repair that ends rules is likelier than one that begins more.
    fn beats(&self, other: &Runner) -> bool {
        (self.score(), self.draft.point.tops.depth) < (other.score(), other.draft.point.tops.depth)
    }
}

/// Adds a runner. Of two that will go on alike, the better one runs for both.
pub(super) fn admit(runners: &mut Vec<Runner>, mut new: Runner) {
    new.fingerprint = Fingerprint::of(&new.now.point);
    let is_twin = |other: &&mut Runner| {
        other.fingerprint == new.fingerprint && other.now.is_running() == new.now.is_running()
    };
    let Some(other) = runners.iter_mut().find(is_twin) else { return runners.push(new) };
    let proof = (new.is_sound | other.is_sound, new.has_accepted | other.has_accepted);
    // A search for phrases finds single tokens again, and a repair is no rival of itself.
    let is_same = new.draft.edits == other.draft.edits && new.now.edited_at == other.now.edited_at;
    if new.beats(other) || is_same && !other.beats(&new) && other.remedy == Remedy::Phrase {
        core::mem::swap(&mut new, other);
    }
    (other.is_sound, other.has_accepted) = proof;
    let lead = if is_same { new.margin } else { new.score().saturating_sub(other.score()) };
    other.margin = other.margin.min(lead);
}

/// The repairs of one error.
pub(super) struct Contest<'a, 'input> {
    pub trials: &'a mut Trials<'input>,
    /// The offset of the cursor before the token that was refused.
    pub error: usize,
    pub runners: Vec<Runner>,
    /// The count of steps at which to stop.
    pub limit: usize,
    /// A repair that costs this much is not worth trying.
    pub bound: Cost,
    /// How many repairs have been entered, also those that have since been dropped.
    pub entered: usize,
}

impl<'a, 'input> Contest<'a, 'input> {
    pub fn new(trials: &'a mut Trials<'input>, error: usize, limit: usize) -> Self {
        Contest { trials, error, runners: Vec::new(), limit, bound: Cost::MAX, entered: 0 }
    }

    pub fn allow(&mut self, steps: usize) {
        self.limit = self.trials.arena.notes.steps.saturating_add(steps);
    }

    pub fn is_spent(&self) -> bool {
        self.trials.arena.notes.steps > self.limit
    }

    /// The progress of a parse that has got far enough past the error, or has fallen.
    pub fn qualify(&mut self, mut progress: Progress) -> Progress {
        while progress.is_running() && progress.taken < ENOUGH {
            progress.step(self.trials, self.error);
        }
        if progress.last != Fed::Rejected {
            progress.point = self.trials.identified(progress.point);
        }
        progress
    }

    /// Enters the draft with more edits, which have led to `point`, if that gets past the error.
    pub fn enter(
        &mut self,
        remedy: Remedy,
        draft: &Draft,
        edits: &[Edit],
        cost: Cost,
        point: Point,
    ) -> bool {
        let separator = match edits {
            &[Edit::Insert(only)]
                if remedy == Remedy::OneToken && point.cursor.offset >= self.error =>
            {
                Some(only)
            }
            _ => None,
        };
        let separator =
            separator.filter(|&only| self.trials.tables.wording.is(only, Wording::SEPARATES));
        let start = self.qualify(Progress {
            point,
            taken: 0,
            last: Fed::Shifted(0),
            orphan: None,
            brackets: OpenBrackets::default(),
            early_misfit: 0,
            edited_at: point.machine.end,
            crossed_at: usize::MAX,
            separator,
            since_edit: 0,
            repeats: 0,
        });
        if start.last != Fed::Rejected {
            let (draft, fingerprint) = (draft.then(edits, cost, point), Fingerprint::default());
            self.add(Runner {
                remedy,
                draft,
                start,
                now: start,
                margin: Cost::MAX,
                total: 0,
                is_sound: false,
                has_accepted: false,
                fingerprint,
            });
        }
        start.last != Fed::Rejected
    }

    /// Makes the edits after the draft, and [enters](Self::enter) the result if they can be made.
    pub fn try_edits(&mut self, remedy: Remedy, draft: &Draft, edits: &[Edit], cost: Cost) -> bool {
        cost < self.bound
            && self
                .trials
                .after(draft.point, edits)
                .is_some_and(|point| self.enter(remedy, draft, edits, cost, point))
    }

    pub fn add(&mut self, runner: Runner) {
        self.entered += 1;
        admit(&mut self.runners, runner);
        self.keep_best(MAX_RUNNERS);
    }

    pub fn keep_best(&mut self, count: usize) {
        while self.runners.len() > count {
            let worst = (0..self.runners.len()).max_by_key(|&index| self.runners[index].score());
            self.runners.remove(worst.unwrap_or(0));
        }
    }

    /// Lets all runners parse on to the offset, and drops those that can no longer win.
    fn round(&mut self, target: usize) {
        // Of those that get furthest: how far that is, and the least misfit that one adds on the way.
        let (mut front, mut best, mut before) = ((0, Reverse(0)), Cost::MAX, Vec::new());
        for runner in &mut self.runners {
            let misfit = runner.now.point.misfit;
            if runner.now.is_running() && runner.now.point.cursor.offset < target {
                runner.advance(self.trials, self.error, target, self.limit);
                let has_fallen = runner.now.last == Fed::Rejected;
                let reach = if has_fallen { runner.now.point.cursor.offset } else { usize::MAX };
                front = front.max((reach, Reverse(runner.now.point.misfit - misfit)));
                best = if has_fallen { best } else { best.min(runner.score()) };
            }
            before.push(misfit);
        }
        for (mut runner, misfit) in core::mem::take(&mut self.runners).into_iter().zip(before) {
            if !runner.now.is_running() {
                runner.now.point.misfit =
                    runner.now.point.misfit.max(misfit.saturating_add(front.1.0));
            }
            if runner.score() < best.saturating_add(cost::HOPELESS) {
                admit(&mut self.runners, runner);
            }
        }
    }

    /// Runs until one repair is left, and keeps the best. That may be one that has fallen.
    pub fn run(&mut self) {
        let mut target = 0;
        self.runners.iter_mut().for_each(|runner| runner.now = runner.start);
        while !self.is_spent() {
            let running =
                || self.runners.iter().map(|runner| &runner.now).filter(|now| now.is_running());
            let Some(behind) = running().map(|now| now.point.cursor.offset).min() else { break };
            let is_proven = |runner: &Runner| {
                runner.is_sound && runner.now.is_running() && runner.now.lasts(CONVINCING)
            };
            if running().count() == 1 && self.runners.iter().any(is_proven) {
                break;
            }
            // The further they are, the less often they are compared.
            let distance = behind.saturating_sub(self.error);
            let stride =
                if distance < FAR { 16 + distance / 4 } else { distance.saturating_mul(16) };
            target = behind.max(target).saturating_add(stride);
            self.round(target);
        }
        self.rank();
    }

    /// Whether a rule that the repair began is still open.
    fn is_unclosed(&self, runner: &Runner) -> bool {
        let mut marks = self.trials.arena.marks(runner.now.point.tops).take(MAX_MARKS);
        runner.now.last != Fed::Accepted
            && marks.any(|mark| {
                (Owner::starting_at(mark.start).is_lost_line()
                    || mark.start == runner.draft.point.machine.end)
                    && mark.symbol.index() < self.trials.tables.tokens
            })
    }

    /// What speaks against a runner for how its run has ended, beside that of the `leader`.
    fn penalty(&self, runner: &Runner, leader: &Runner) -> Cost {
        let (judged, best) = (&runner.now, &leader.now);
        let is_unclosed = runner.draft.point.tops.depth > leader.draft.point.tops.depth
            && self.is_unclosed(runner);
        // Tokens count as well as bytes, since one that gets far within a string has not got far.
        let tokens = cost::PER_TOKEN_BEHIND * best.taken.saturating_sub(judged.taken);
        let short = match (judged.last, best.last) {
            (Fed::Rejected, Fed::Accepted)
                if leader.remedy != Remedy::BrokenToken || best.taken >= judged.taken =>
            {
                usize::MAX
            }
            (Fed::Rejected, Fed::Shifted(_)) => tokens.max(1),
            (Fed::Rejected, Fed::Rejected) => tokens.min(
                (best.point.cursor.offset - judged.point.cursor.offset)
                    .div_ceil(cost::BYTES_BEHIND_PER_POINT),
            ),
            _ => 0,
        };
        let is_distant = self.trials.page.is_indented && judged.lasts(CONVINCING) && !is_unclosed;
        let most = if is_distant { cost::DISTANT_ERROR } else { cost::ANOTHER_ERROR };
        let stumble =
            if short == 0 { 0 } else { (cost::STUMBLE + short.min(1 << 10) as Cost).min(most) };
        stumble + if is_unclosed { cost::STUMBLE } else { 0 }
    }

    /// Keeps only the runner with the lowest total.
    fn rank(&mut self) {
        let mut runners = core::mem::take(&mut self.runners);
        let reach = |runner: &&Runner| {
            let offset = if runner.now.last == Fed::Rejected {
                runner.now.point.cursor.offset
            } else {
                usize::MAX
            };
            (runner.now.last == Fed::Accepted, offset, Reverse(runner.draft.point.tops.depth))
        };
        let Some(leader) = runners.iter().max_by_key(reach).cloned() else { return };
        for runner in &mut runners {
            runner.total = runner.score().saturating_add(self.penalty(runner, &leader));
            runner.start.orphan = runner.now.orphan;
            runner.has_accepted |= runner.now.last == Fed::Accepted;
            runner.is_sound = runner.now.last != Fed::Rejected && runner.now.lasts(CONVINCING);
        }
        let best = (0..runners.len())
            .min_by_key(|&index| (runners[index].total, runners[index].draft.point.tops.depth));
        let mut winner = runners.swap_remove(best.unwrap_or(0));
        winner.margin = runners.iter().fold(winner.margin, |margin, other| {
            margin.min(other.total.saturating_sub(winner.total))
        });
        self.runners.push(winner);
    }
}
