//! Tries a cure: makes its edits, and analyses the grammar again.

use super::causes::Conflict;
use super::edits::Edit;
use super::explainer::Explainer;
use super::search::{self, Case};
use super::stacks::{First, Stacks};
use super::unreduced;
use crate::analysis::analyse;
use crate::collections::{Listed, PushAll};
use crate::diagnostic::{Diagnostics, Severity};
use crate::limits;
use crate::lr::{Machine, StateId};
use crate::syntax::File;
use rrp_tables::Symbol;

/// No trial costs less, so that their number is bounded too.
const LEAST_STEPS: usize = 1_000;

pub(super) enum Verdict {
    /// With an input that the grammar then no longer has, if one was found.
    Cures(Option<String>),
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

fn errors(diagnostics: &Diagnostics) -> impl Iterator<Item = &String> {
    diagnostics.0.iter().filter(|one| one.severity == Severity::Error).map(|one| &one.message)
}

/// Whether some reading takes the tokens, which are known by their spelling, and then the end.
fn accepts(explainer: &Explainer<'_>, start: StateId, sentence: &[String]) -> bool {
    let (grammar, mut stacks) = (explainer.source.grammar, Stacks::new(explainer));
    let mut readings = Vec::from_iter(stacks.reach(start));
    let symbol = |word: &String| {
        (0..grammar.tokens.len() as u32).map(Symbol).find(|&one| grammar.spelling(one) == *word)
    };
    for token in sentence.iter().filter_map(symbol).chain([Symbol::END]) {
        for before in std::mem::take(&mut readings) {
            for taken in stacks.take(before, token, First::Any) {
                readings.push_all(
                    readings
                        .iter()
                        .all(|known| known.frame != taken.reading.frame)
                        .then_some(taken.reading),
                );
            }
        }
        // In doubt, nothing is said to be lost.
        if stacks.steps > limits::EXAMPLE_STEPS / 10 {
            return true;
        }
    }
    !readings.is_empty()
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

    /// `own` are the indices of the cases that the edits are to cure, and `inputs` pass through those.
    pub fn run(
        &mut self,
        edits: &[Edit],
        own: &[usize],
        inputs: &[(StateId, Vec<Symbol>)],
    ) -> Verdict {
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
        let is_lost = |(start, tokens): &&(StateId, Vec<Symbol>)| {
            let words: Vec<String> =
                tokens.iter().map(|&token| before.source.grammar.spelling(token)).listed();
            !accepts(&after, *start, &words) && accepts(before, *start, &words)
        };
        Verdict::Cures(inputs.iter().find(is_lost).map(|lost| before.sentences.input(&lost.1)))
    }
}
