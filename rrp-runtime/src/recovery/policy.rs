//! Which remedies are tried for an error. The cheap searches come first, and each later one runs only
//! while the winner so far leaves doubt.

use super::ahead::Ahead;
use super::contest::{CONVINCING, Contest, Draft, Runner};
use super::cost::{self, Cost};
use super::edits::{Edit, Remedy};
use super::history::{History, Moment, RECENT};
use super::page::{Indent, is_line_break};
use super::piece::Product;
use super::remedies::{Depth, ErrorItems, Gap, Words, first_suspect};
use super::trial::{Point, Trials};
use super::values::Fitness;
use crate::input::Broken;
use crate::scout::Reading;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;
use rrp_tables::{Symbol, Wording};

/// How many tokens before the error one is edited. After each window, the winner bounds the next.
const WINDOWS: [Range<usize>; 3] = [1..3, 3..8, 8..RECENT + 1];
/// An error this many tokens after a repair has nothing to do with it.
const CLEAR: usize = 200;
/// If the winner has met no other error, a search for phrases has only this part of a budget.
const SECOND_OPINION: usize = 64;
/// Phrases are supplied at this many line ends before the error.
const LINE_ENDS: usize = 3;
/// All looks back together may take this many steps for each byte up to the error, and a few budgets.
const FAR_STEPS_PER_BYTE: usize = 64;
const FAR_BUDGETS: usize = 16;

pub(super) enum Decision {
    Repair(Box<Choice>),
    /// The repair mends an earlier slip that had not been noticed, and the error remains.
    EarlierRepair(Box<Choice>),
    ErrorItem(Gap),
    /// It takes the rest of the input, and then all that is open is closed.
    LastErrorItem(Gap),
    Skip,
}

pub(super) struct Choice {
    pub winner: Runner,
    pub fitness: Fitness,
}

impl Choice {
    fn of(winner: Runner) -> Box<Choice> {
        Box::new(Choice { winner, fitness: Fitness::Fit })
    }
}

impl Decision {
    fn choice(&mut self) -> Option<&mut Choice> {
        match self {
            Decision::Repair(choice) | Decision::EarlierRepair(choice) => Some(choice),
            _ => None,
        }
    }
}

/// All that is known of an error.
pub(super) struct Case<'a> {
    pub product: Product,
    /// The steps of each stage.
    pub budget: usize,
    pub history: &'a History,
    pub error: Moment,
    /// Other readings that got as far.
    pub rivals: &'a [Reading],
    /// The token before the refused one.
    pub last: Option<Symbol>,
    pub broken: Option<Broken>,
}

struct Policy<'a, 'input> {
    case: &'a Case<'a>,
    /// What the repairs of this search must be fit for.
    product: Product,
    contest: Contest<'a, 'input>,
    /// At the error, and then before each recent token, the latest first.
    drafts: Vec<Draft>,
    /// The line of the refused token.
    line: usize,
    /// The indentation of that line, if the token begins it.
    indent: Option<Indent>,
    is_at_end: bool,
}

pub(super) fn choose(trials: &mut Trials<'_>, case: &Case<'_>, items: ErrorItems) -> Decision {
    let decision = match case.product {
        _ if case.budget == 0 => None,
        Product::Tree => Policy::new(trials, case, Product::Tree).repair(&items),
        Product::Values => for_values(trials, case, &items),
    };
    let item = || {
        items
            .fitting
            .map(Decision::ErrorItem)
            .or(items.unfinished.filter(|_| case.budget > 0).map(Decision::LastErrorItem))
    };
    decision.or_else(item).unwrap_or(Decision::Skip)
}

/// The tree's repair, if actions can do with it. If not, another that leaves the same lines whole; or an `error` item;
/// or the tree's after all, and no value.
fn for_values(trials: &mut Trials<'_>, case: &Case<'_>, items: &ErrorItems) -> Option<Decision> {
    core::mem::swap(&mut trials.insertions, &mut trials.other_insertions);
    let mut of_tree = Policy::new(trials, case, Product::Tree).repair(items);
    core::mem::swap(&mut trials.insertions, &mut trials.other_insertions);
    let model = of_tree.as_mut()?.choice()?;
    model.fitness =
        trials.fitness(&model.winner, case.history, case.error.point.cursor.offset, case.budget);
    if !matches!(model.fitness, Fitness::Unfit) {
        return of_tree;
    }
    let mut other = Policy::new(trials, case, Product::Values).repair(items);
    match other.as_mut().and_then(Decision::choice) {
        Some(choice) if trials.leaves_lines_whole(&choice.winner, &model.winner) => other,
        _ => of_tree.filter(|_| items.fitting.is_none() && items.unfinished.is_none()),
    }
}

impl<'a, 'input> Policy<'a, 'input> {
    fn new(trials: &'a mut Trials<'input>, case: &'a Case<'a>, product: Product) -> Self {
        let (error, mut drafts, mut misfit) =
            (case.error.point, alloc::vec![Draft::at(case.error)], 0);
        for &moment in case.history.recent.iter().rev() {
            let mut draft = Draft::at(moment);
            misfit += trials.after(draft.point, &[Edit::Shift]).map_or(0, |after| after.misfit);
            draft.point.misfit = -misfit;
            drafts.push(draft);
        }
        let Ahead { token: refused, indent, .. } = trials.junk(error.cursor, &error);
        let line = trials.page.line(refused.span.start);
        let contest = Contest::new(trials, error.cursor.offset, 0);
        let is_at_end = refused.symbol == Symbol::END;
        Policy { case, product, contest, drafts, line, indent, is_at_end }
    }

    fn winner(&mut self) -> Option<Decision> {
        self.contest.runners.pop().map(|winner| Decision::Repair(Choice::of(winner)))
    }

    fn run(&mut self) {
        self.contest.allow(self.case.budget);
        self.contest.run();
        self.contest.allow(self.case.budget);
    }

    /// The best repair, unless that is a guess, and an `error` item that ends on this line does as well.
    fn repair(&mut self, items: &ErrorItems) -> Option<Decision> {
        let page = &self.contest.trials.page;
        let item = items
            .fitting
            .as_ref()
            .filter(|gap| gap.end.is_none_or(|end| page.line(end) <= self.line));
        let decision = self.all_remedies(item.is_some())?;
        let (Decision::Repair(choice), Some(item)) = (&decision, item) else {
            return Some(decision);
        };
        let Runner { remedy, draft, now, .. } = &choice.winner;
        let is_guess = matches!(remedy, Remedy::Several | Remedy::StrayText)
            || !now.lasts(CONVINCING) && draft.from.pieces < self.case.error.pieces;
        (!is_guess || self.contest.trials.outlasts(draft.point, item, self.case.budget))
            .then_some(decision)
    }

    /// With `has_item`, values lose no token to a repair that the item could keep.
    fn all_remedies(&mut self, has_item: bool) -> Option<Decision> {
        let budget = self.case.budget;
        self.contest.allow(budget);
        self.broken_token(budget / 4, !has_item);
        self.drafts.iter().for_each(|draft| self.contest.respell(draft));
        self.run();
        let is_finished = !self.is_evident() && self.is_being_written();
        if !self.is_evident() && !is_finished {
            self.at_the_error(!has_item || self.product == Product::Tree);
            self.inner_closer();
            self.run();
            WINDOWS.into_iter().for_each(|backs| self.before_the_error(backs));
        }
        let mut earlier = self.far_back(Depth::Quick, budget / 4);
        if !is_finished && !self.is_single_slip() {
            self.between_lines(if self.is_sound() { budget / SECOND_OPINION } else { budget / 2 });
            self.run();
        }
        if !is_finished
            && (!self.is_single_slip()
                || self.leaves_closer_out()
                || earlier.is_none() && self.is_unexplained())
        {
            let steps = if self.is_sound() { budget / SECOND_OPINION } else { budget / 4 };
            earlier = earlier.or(self.far_back(Depth::Thorough, steps));
        }
        let is_better = |earlier: &Runner| {
            let at_start = |winner: &Runner| winner.draft.cost + winner.start.point.misfit;
            self.contest.runners.iter().all(|winner| {
                earlier.total + cost::UNNOTICED < at_start(winner)
                    && (!winner.has_accepted || earlier.total <= -cost::CANCELLED)
            })
        };
        if let Some(earlier) = earlier.filter(is_better) {
            return Some(Decision::EarlierRepair(Choice::of(earlier)));
        }
        if !self.contest.runners.iter().any(|winner| winner.now.lasts(CONVINCING)) {
            self.contest.edit_several(&self.drafts[0]);
            self.run();
            let starts = if self.product == Product::Tree { self.drafts.len() } else { 1 };
            self.contest.leave_stray_text_out(&self.drafts[..starts]);
        }
        self.winner()
    }

    /// Tries to finish the line before the error. If all the rest then fits, no wider search could find a likelier slip.
    fn is_being_written(&mut self) -> bool {
        let before = self.contest.runners.clone();
        let is_finished = self.contest.finish_last_line(&self.drafts, self.product);
        if is_finished {
            self.at_the_error(false);
            self.run();
        }
        let is_finishing = |winner: &Runner| {
            let only_supplies = winner.remedy == Remedy::Phrase
                || winner.draft.edits.iter().all(|edit| matches!(edit, Edit::Insert(_)));
            winner.remedy == Remedy::BrokenToken
                || only_supplies && winner.now.early_misfit == winner.draft.point.misfit
        };
        let is_found = is_finished
            && self
                .contest
                .runners
                .iter()
                .any(|winner| winner.has_accepted && is_finishing(winner));
        if !is_found {
            self.contest.runners = before;
        }
        is_found
    }

    /// The text itself shows what is wrong, and mending that works. No later error speaks against it.
    fn is_evident(&self) -> bool {
        let is_shown = |winner: &Runner| match winner.remedy {
            Remedy::Spelling => winner.draft.cost < cost::PERHAPS_MISSPELT,
            _ => winner.remedy == Remedy::BrokenToken && self.case.broken.is_some(),
        };
        self.contest.runners.iter().any(|winner| is_shown(winner) && winner.now.lasts(CONVINCING))
    }

    /// The winner has met no other error.
    fn is_sound(&self) -> bool {
        self.contest.runners.iter().any(|winner| winner.is_sound)
    }

    /// What the lines near the error cost after the repair.
    fn odd_lines_left(&self, repair: &Runner) -> Cost {
        let odd_before = -self.drafts[self.drafts.len() - 1].point.misfit;
        (repair.now.early_misfit + odd_before).max(0)
    }

    /// The winner is cheap, meets no other error soon, and leaves no odd line near it.
    fn is_single_slip(&self) -> bool {
        self.is_evident()
            || self.contest.runners.iter().any(|winner| {
                let left = self.odd_lines_left(winner);
                (winner.is_sound || winner.now.lasts(CLEAR))
                    && winner.draft.cost + cost::ODD_LINES_LEFT * left <= cost::SINGLE_SLIP
            })
    }

    /// Lines before the error are odd, and the winner does nothing about them.
    fn is_unexplained(&self) -> bool {
        self.contest.runners.iter().all(|winner| winner.draft.lead.is_none())
            && first_suspect(
                self.contest.trials,
                self.case.history,
                (&self.case.error, None),
                Depth::Quick,
            )
            .is_some()
    }

    /// Whether the winner leaves out a closer that begins a line. Then it is worth looking for where its block begins.
    fn leaves_closer_out(&mut self) -> bool {
        let error = &self.case.error.point;
        let refused = self.contest.trials.junk(error.cursor, error);
        let is_local =
            |winner: &Runner| winner.draft.lead.is_none() && winner.draft.edits[0] == Edit::Delete;
        refused.indent.is_some()
            && self.contest.trials.tables.wording.is(refused.token.symbol, Wording::LITERAL)
            && self.contest.runners.iter().any(is_local)
            || self.contest.runners.iter().any(|winner| winner.remedy == Remedy::Orphan)
    }

    /// Of two like closers in a row, only indentation tells which is left over. Without that it is
    /// taken to be the inner, since most blocks are within others.
    fn inner_closer(&mut self) {
        let (error, trials) = (&self.case.error.point, &mut *self.contest.trials);
        let is_twice = Some(trials.junk(error.cursor, error).token.symbol) == self.case.last;
        if let Some(draft) = self.drafts.get(1).filter(|_| is_twice && !trials.page.is_indented) {
            self.contest.leave_orphans_out(&Draft { cost: cost::INNER_CLOSER, ..draft.clone() });
        }
    }

    /// What a closer costs more at the draft: where line breaks are tokens, it belongs before them.
    fn lateness(&self, draft: &Draft) -> Cost {
        let last = self.contest.trials.page.text.get(draft.point.machine.end.wrapping_sub(1));
        let is_supplied = self.contest.trials.tables.stages.has_layout();
        if !is_supplied && last.is_some_and(|&last| is_line_break(last)) {
            cost::AFTER_A_LINE_BREAK
        } else {
            0
        }
    }

    fn at_the_error(&mut self, may_replace: bool) {
        let Case { error, rivals, last, .. } = *self.case;
        let rival = |&Reading { head, past, .. }| Moment {
            point: Point {
                machine: head.machine,
                tops: head.tops,
                choices: past.choices,
                ..error.point
            },
            ..error
        };
        for draft in [error].into_iter().chain(rivals.iter().map(rival)).map(Draft::at) {
            self.contest.respell(&draft);
            self.contest.leave_orphans_out(&draft);
            let late = self.lateness(&draft);
            self.contest.supply_one(&draft, 0, late);
            self.contest.leave_one_out(&draft, last, 0);
            if may_replace {
                self.contest.replace_one(&draft, 0);
            }
        }
    }

    /// Tries one edit at each of these distances before the error. It tries none if the input has just ended
    /// too early, which calls for finishing it; and for values it only supplies, since actions need all the text.
    fn before_the_error(&mut self, backs: Range<usize>) {
        let sound = self.contest.runners.iter().find(|winner| winner.is_sound);
        let bound = sound.map_or(Cost::MAX, |winner| {
            winner.draft.cost + winner.now.early_misfit + cost::CLEAR_LEAD
        });
        let entered = self.contest.entered;
        for back in backs.take_while(|&back| back < self.drafts.len() && !self.is_at_end) {
            let late = self.lateness(&self.drafts[back]);
            let (draft, trials) = (&self.drafts[back], &mut *self.contest.trials);
            let start = trials.ahead(draft.point.cursor, &draft.point).token.span.start;
            let near = cost::BEFORE_THE_ERROR + back as Cost / cost::TOKENS_BACK_PER_POINT;
            let extra = near
                + if trials.page.line(start) < self.line { cost::ON_AN_EARLIER_LINE } else { 0 };
            let is_between_lines = trials.is_between_lines(&draft.point);
            self.contest.bound = bound.saturating_sub(draft.point.misfit);
            self.contest.supply_one(
                draft,
                if is_between_lines { near } else { extra },
                near + late,
            );
            if self.product == Product::Tree {
                self.contest.leave_one_out(draft, None, extra);
                self.contest.replace_one(draft, extra);
            }
        }
        self.contest.bound = Cost::MAX;
        if self.contest.entered > entered {
            self.run();
        }
    }

    fn broken_token(&mut self, steps: usize, may_leave_out: bool) {
        let Some(broken) = self.case.broken else { return };
        let trials = &mut *self.contest.trials;
        let is_before = |draft: &Draft| {
            let span = trials.ahead(draft.point.cursor, &draft.point).token.span;
            span.start == broken.start && !span.is_empty()
        };
        let Some(back) = self.drafts.iter().position(is_before) else { return };
        if self.product == Product::Tree || broken.is_skipped {
            self.contest.end_token(&self.drafts[back], broken, cost::BROKEN, steps);
        } else if may_leave_out {
            self.contest.leave_token_out(&self.drafts[back..], broken);
        }
    }

    /// Tries the repairs for a line that is cut off or lost, or a string that took the quote of the next.
    fn between_lines(&mut self, steps: usize) {
        let mut line_ends = 0;
        let mut lines = Cost::from(!self.contest.trials.is_between_lines(&self.case.error.point));
        self.contest.allow(self.case.budget.saturating_mul(2));
        for (back, draft) in self.drafts.iter().enumerate() {
            let token = self.contest.trials.ahead(draft.point.cursor, &draft.point).token;
            let [first, last] = [token.span.start, token.span.end]
                .map(|offset| self.contest.trials.page.line(offset));
            if self.product == Product::Tree && (first < last || last + 1 >= self.line) {
                self.contest.end_token_early(draft);
            }
            // Where line breaks are tokens, there is a place on either side of one, and none between two.
            let follows_break = self.lateness(draft) > 0;
            let is_blank = follows_break
                && self.contest.trials.page.indent_of(token.span).is_none()
                && back > 0;
            let lines_back = if follows_break { 0 } else { lines };
            if line_ends < LINE_ENDS
                && !is_blank
                && self.contest.trials.is_between_lines(&draft.point)
            {
                let draft = &Draft {
                    cost: cost::PHRASE_FURTHER_BACK * (lines_back + Cost::from(follows_break)),
                    ..draft.clone()
                };
                self.contest.supply_phrases(Remedy::Phrase, draft, Words::Any, steps);
                (line_ends, lines) = (line_ends + 1, lines + Cost::from(!follows_break));
            }
        }
    }

    /// Looks for a slip far back, with `steps` for each search for phrases. Gives the best repair that explains
    /// odd lines and leaves the error as it is.
    fn far_back(&mut self, depth: Depth, steps: usize) -> Option<Runner> {
        let (trials, budget) = (&*self.contest.trials, self.case.budget);
        let from =
            first_suspect(trials, self.case.history, (&self.case.error, self.indent), depth)?;
        let allowance = FAR_STEPS_PER_BYTE
            .saturating_mul(self.case.error.point.machine.end)
            .saturating_add(budget.saturating_mul(FAR_BUDGETS));
        let (before, left) = (trials.arena.notes.steps, allowance.saturating_sub(trials.far_steps));
        self.contest.allow(left / 2);
        let (entered, earlier) = (self.contest.entered, self.contest.look_back(from, depth, steps));
        self.contest.trials.far_steps += self.contest.trials.arena.notes.steps - before;
        self.contest.allow(budget);
        if self.contest.entered > entered {
            self.run();
        }
        earlier
    }
}
