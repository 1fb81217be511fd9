//! The conflicts that `#[lookahead]` allows, and how many tokens decide each.
//!
//! Each side is followed on the top of a stack. Below that, any states may lie that lead there, so a
//! bound holds for every input, though there may be one that is not found.

use super::subject::Analysis;
use rrp_core::explain::{Explainer, alternative_text, alternatives};
use rrp_core::lr::{Action, Machine, Slot, Source, StateId, own_productions};
use rrp_core::{Compiled, distinct, list};
use rrp_tables::Symbol;
use std::collections::{BTreeMap, BTreeSet};

const MAX_TOKENS: usize = 10;
/// The steps for all conflicts together. Each has its least even after those are spent.
const ALL_STEPS: usize = 900_000;
const LEAST_STEPS: usize = 10_000;
const MOST_STEPS: usize = 300_000;
/// A copy of this many entries of a stack costs a step. A rule that is empty and repeats makes ever
/// taller stacks, so a count of stacks alone would not bound the memory.
const ENTRIES_PER_STEP: usize = 8;

/// Each state with the symbol that led to it, which for the lowest is not known.
type Top = Vec<(Symbol, StateId)>;
type Side = BTreeSet<Top>;

struct Prover<'a> {
    source: Source<'a>,
    machine: &'a Machine,
    before: Vec<Vec<(StateId, Symbol)>>,
    steps: usize,
    /// The count of steps at which the conflict at hand is given up.
    limit: usize,
}

impl Prover<'_> {
    /// The stacks on which the item in this slot may have begun.
    fn left_ends(&mut self, top: &Top, slot: Slot) -> Side {
        let (mut ends, mut seen) = (Side::new(), BTreeSet::new());
        let mut pending = vec![(top.len() - 1, top[top.len() - 1].1, slot)];
        while let Some((index, state, slot)) = pending.pop() {
            self.steps += 1;
            if self.machine.core(state).in_closure(slot) {
                self.steps += index / ENTRIES_PER_STEP;
                ends.insert([&top[..index], &[(top[index].0, state)]].concat());
                continue;
            }
            let known = index.checked_sub(1).map(|below| [(top[below].1, top[index].0)]);
            for &(below, symbol) in
                known.as_ref().map_or(&self.before[state.index()][..], |one| one)
            {
                let links =
                    self.machine.core(below).links_on(symbol).iter().filter(|link| link.to == slot);
                pending.extend(
                    links
                        .map(|link| (index.saturating_sub(1), below, link.from))
                        .filter(|&next| seen.insert(next)),
                );
            }
        }
        ends
    }

    fn push(&self, mut top: Top, symbol: Symbol) -> Option<Top> {
        top.push((symbol, self.machine.find_move(top.last()?.1, symbol)?.1));
        Some(top)
    }

    /// `first` is the action to begin with, if it is not free. An empty stack has accepted.
    fn take(&mut self, side: &Side, token: Symbol, mut first: Option<Action>) -> Side {
        let (mut pending, mut seen, mut after) =
            (Vec::from_iter(side.iter().cloned()), side.clone(), Side::new());
        while let Some(top) = pending.pop().filter(|_| self.steps < self.limit) {
            let Some(&(_, state)) = top.last() else { continue };
            let (core, choices) =
                (self.machine.core(state), &self.machine.states[state.index()].choices);
            self.steps += 1 + top.len() / ENTRIES_PER_STEP;
            for action in
                first.take().map_or_else(|| choices.actions(core, token), |only| vec![only])
            {
                match action.map(|slot| (slot, self.source.rules.item(core.item(slot)).rule)) {
                    None => after.extend(self.push(top.clone(), token)),
                    Some((_, Symbol::END)) => after.extend([Top::new()]),
                    Some((slot, rule)) => {
                        let reduced = self
                            .left_ends(&top, slot)
                            .into_iter()
                            .filter_map(|end| self.push(end, rule));
                        pending.extend(reduced.filter(|next| seen.insert(next.clone())));
                    }
                }
            }
        }
        after
    }

    fn next_tokens(&self, side: &Side) -> BTreeSet<usize> {
        side.iter()
            .filter_map(|top| top.last())
            .flat_map(|last| self.machine.viable(last.1).members())
            .collect()
    }

    /// After how many tokens one of two actions has always failed.
    fn bound(&mut self, state: StateId, token: Symbol, actions: [Action; 2]) -> Option<usize> {
        let start = Side::from([vec![(Symbol::END, state)]]);
        let mut open =
            BTreeSet::from([actions.map(|action| self.take(&start, token, Some(action)))]);
        for count in 1..=MAX_TOKENS {
            open.retain(|pair| !pair.iter().any(Side::is_empty));
            if self.steps >= self.limit || open.iter().any(|pair| !pair[0].is_disjoint(&pair[1])) {
                return None;
            } else if open.is_empty() {
                return Some(count);
            }
            for pair in std::mem::take(&mut open) {
                for token in &self.next_tokens(&pair[0]) & &self.next_tokens(&pair[1]) {
                    open.insert(
                        pair.each_ref().map(|side| self.take(side, Symbol(token as u32), None)),
                    );
                }
            }
        }
        None
    }
}

impl Analysis<'_> {
    fn reading(&self, state: StateId, action: Action, token: Symbol) -> String {
        let (grammar, mut texts) = (self.source.grammar, Vec::new());
        for own in own_productions(self.source, self.machine.core(state), action, token) {
            let text = Vec::from_iter(
                alternatives(own).into_iter().map(|one| alternative_text(grammar, own, one)),
            )
            .join(" | ");
            let is_short = text.chars().count() <= 60;
            texts.push(format!(
                "`{}{}`",
                grammar.name(own.rule),
                if is_short { format!(" = {text}") } else { String::new() }
            ));
        }
        format!(
            "{} {}",
            if action.is_some() { "end" } else { "go on with" },
            list(&distinct(texts), "or")
        )
    }

    /// A sentence for each pair of readings.
    pub fn marked_conflicts(&self, compiled: &Compiled) -> Vec<String> {
        let Some(explainer) = self.machine.has_forks().then(|| Explainer::new(compiled)).flatten()
        else {
            return Vec::new();
        };
        let (machine, mut sites) = (self.machine, BTreeMap::<String, Vec<_>>::new());
        let mut before = vec![Vec::new(); machine.states.len()];
        for state in machine.state_ids() {
            machine
                .moves(state)
                .for_each(|(step, target)| before[target.index()].push((state, step.symbol)));
            let choices = &machine.states[state.index()].choices;
            for token in choices.forks.members().into_iter().map(|token| Symbol(token as u32)) {
                let actions = choices.actions(machine.core(state), token);
                for pair in (0..actions.len())
                    .flat_map(|later| actions[..later].iter().map(move |&one| (one, later)))
                {
                    let pair = [pair.0, actions[pair.1]];
                    let readings =
                        pair.map(|action| self.reading(state, action, token)).join(", or ");
                    sites.entry(readings).or_default().push((state, token, pair));
                }
            }
        }
        let mut prover = Prover { source: self.source, machine, before, steps: 0, limit: 0 };
        let mut sentences = Vec::new();
        for (readings, sites) in sites {
            let share = ALL_STEPS.saturating_sub(prover.steps).clamp(LEAST_STEPS, MOST_STEPS);
            prover.limit = prover.steps + share;
            let bounds: Option<Vec<usize>> = sites
                .iter()
                .map(|&(state, token, pair)| prover.bound(state, token, pair))
                .collect();
            let verdict = match bounds.and_then(|all| all.into_iter().max()) {
                // No input meets it: it is only there because states were not split.
                Some(1) => continue,
                Some(count) => format!("{count} tokens always decide"),
                None => "no bound on the tokens was found".to_owned(),
            };
            let tokens =
                distinct(sites.iter().map(|site| self.source.grammar.mention(site.1)).collect());
            sentences.push(format!(
                "{}, before {}: {readings}; {verdict}",
                explainer.place(sites[0].0),
                list(&tokens, "or")
            ));
        }
        sentences
    }
}
