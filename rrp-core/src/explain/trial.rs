//! Tries a cure: makes its edits, and analyses the grammar again.

use super::bounds::Prover;
use super::causes::{self, Conflict};
use super::edits::Edit;
use super::explainer::Explainer;
use super::losses::{self, Loss};
use super::search::{self, Case};
use super::{settled, unreduced};
use crate::analysis::analyse;
use crate::collections::{Listed, PushAll, distinct};
use crate::diagnostic::{Diagnostics, Severity};
use crate::limits;
use crate::lr::{ClashKind, Machine};
use crate::syntax::{AlternativeId, File};
use rrp_tables::Symbol;

/// No trial costs less, so that their number is bounded too.
const LEAST_STEPS: usize = 1_000;
/// The steps to prove that the readings which a cure lets race never tie.
const PROOF_STEPS: usize = 30_000;
/// The budget of the trials that leave a suspect out.
const BLAME_STEPS: usize = 30_000;
const BLAME_TRIALS: usize = 8;

pub(super) enum Verdict {
    /// `may_tie` if it marks conflicts that no number of tokens is known to decide.
    Cures { loss: Loss, may_tie: bool },
    /// These conflicts stay, or are new. If there are none, it brings some other error.
    Leaves(Vec<Conflict>),
    /// The budget is spent.
    Untried,
}

pub(super) struct Trials<'a> {
    pub file: &'a File,
    explainer: &'a Explainer<'a>,
    /// Those of each case; none if no trial can be afforded.
    conflicts: Vec<Vec<Conflict>>,
    errors: Vec<String>,
    cost: usize,
    steps_left: usize,
}

/// What a trial of a parser like this one takes. The cores alone would not tell: a few rules can have
/// many copies of each, and many conflicts in each copy.
fn cost(machine: &Machine) -> usize {
    let mut cost = LEAST_STEPS;
    for state in machine.state_ids() {
        let (core, choices) = (machine.core(state), &machine.states[state.index()].choices);
        cost += core.items.len() + core.moves.len();
        cost += choices.clashes.iter().map(|clash| clash.tokens.len()).sum::<usize>();
    }
    cost
}

/// Those of the first alternatives without which the grammar has no conflict, as far as the budget reaches.
pub(super) fn needed(
    file: &File,
    explainer: &Explainer<'_>,
    alternatives: &[AlternativeId],
) -> Vec<AlternativeId> {
    let is_needed = |&id: &AlternativeId| {
        let mut file = file.clone();
        Edit::Blank(id).apply(explainer.source.grammar, &mut file);
        analyse(&file, &mut Diagnostics::default()).machine.is_some_and(|own| !own.has_conflicts())
    };
    let affordable = (BLAME_STEPS / cost(explainer.machine)).min(BLAME_TRIALS);
    alternatives.iter().copied().take(affordable).filter(is_needed).listed()
}

fn errors(diagnostics: &Diagnostics) -> impl Iterator<Item = &String> {
    diagnostics.0.iter().filter(|one| one.severity == Severity::Error).map(|one| &one.message)
}

impl<'a> Trials<'a> {
    pub fn new(
        file: &'a File,
        explainer: &'a Explainer<'a>,
        cases: &[Case<'_>],
        diagnostics: &Diagnostics,
    ) -> Trials<'a> {
        let cost = cost(explainer.machine);
        let conflicts = cases
            .iter()
            .filter(|_| cost <= limits::TRIAL_STEPS)
            .map(|case| explainer.conflicts_at(&case.cause.sites));
        let errors = errors(diagnostics).cloned().listed();
        Trials {
            file,
            explainer,
            conflicts: conflicts.listed(),
            errors,
            cost,
            steps_left: limits::TRIAL_STEPS,
        }
    }

    /// `own` are the indices of the `cases` that the edits are to cure.
    pub fn run(&mut self, edits: &[Edit], cases: &[Case<'_>], own: &[usize]) -> Verdict {
        let Some(steps_left) = self.steps_left.checked_sub(self.cost) else {
            return Verdict::Untried;
        };
        self.steps_left = steps_left;
        let (before, mut file, mut diagnostics) =
            (self.explainer, self.file.clone(), Diagnostics::default());
        edits.iter().for_each(|edit| edit.apply(before.source.grammar, &mut file));
        let compiled = analyse(&file, &mut diagnostics);
        let Some(after) = Explainer::new(&compiled) else { return Verdict::Leaves(Vec::new()) };
        if !after.machine.has_conflicts() {
            unreduced::report(after.source, after.machine, &mut diagnostics);
        }
        let ties =
            search::ties(&after).into_iter().flat_map(|case| after.conflicts_at(&case.cause.sites));
        let mut left: Vec<Conflict> = after.conflicts().into_iter().chain(ties).listed();
        // An edit can bring out further alternatives of a conflict that was there before.
        left.retain(|conflict| {
            let mut all = self.conflicts.iter().enumerate();
            own.iter().any(|&case| self.conflicts[case].contains(conflict))
                || !all.any(|(case, known)| {
                    !own.contains(&case) && known.iter().any(|one| one.is_like(conflict))
                })
        });
        if errors(&diagnostics).any(|error| !self.errors.contains(error)) {
            return Verdict::Leaves(Vec::new());
        } else if !left.is_empty() {
            return Verdict::Leaves(left);
        }
        let may_tie = may_tie(&after, &self.conflicts);
        Verdict::Cures { loss: loss(before, &after, edits, cases), may_tie }
    }
}

/// A mark may allow the conflicts of other cases too, so all `reported` ones count.
fn may_tie(after: &Explainer<'_>, reported: &[Vec<Conflict>]) -> bool {
    let mut prover = Prover::new(after, PROOF_STEPS);
    causes::unranked_forks(after).iter().flat_map(|cause| &cause.sites).any(|&site| {
        let actions = match site.kind {
            ClashKind::ShiftReduce(slot) => [None, Some(slot)],
            ClashKind::ReduceReduce(one, other) => [Some(one), Some(other)],
            ClashKind::Converge(..) => return false,
        };
        let conflict = after.conflict_at(site);
        reported.iter().flatten().any(|own| own.is_like(&conflict))
            && prover.bound(site.state, site.token, actions).is_none()
    })
}

fn loss(before: &Explainer<'_>, after: &Explainer<'_>, edits: &[Edit], cases: &[Case<'_>]) -> Loss {
    let (grammar, productions) = (before.source.grammar, before.source.productions);
    if edits.iter().all(Edit::only_marks) {
        return Loss::None;
    }
    let edited = productions.iter().filter(|own| edits.iter().any(|edit| edit.touches(own)));
    let mut rules = edited.map(|own| own.rule).listed();
    for site in cases.iter().flat_map(|case| &case.cause.sites) {
        let slots = match site.kind {
            ClashKind::ShiftReduce(slot) => vec![slot],
            ClashKind::ReduceReduce(one, other) => vec![one, other],
            ClashKind::Converge(..) => Vec::new(),
        };
        rules.push_all(slots.into_iter().map(|slot| before.rule_at(site.state, slot)));
    }
    let names = distinct(rules).into_iter().map(|rule| grammar.name(rule)).listed();
    let is_wanted = &|rule: Symbol| names.contains(&after.source.grammar.name(rule));
    let mut doubts = settled::doubts(after, is_wanted);
    // Within one rule a soft keyword beats a name, so to join two rules may take a reading away.
    if edits.iter().any(|edit| matches!(edit, Edit::Inline(_))) {
        doubts.push_all(settled::keyword_doubts(after, is_wanted));
    }
    losses::find(before, after, doubts)
}
