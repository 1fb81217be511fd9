//! The conflicts that `#[lookahead]` allows, and how many tokens decide each.

use super::subject::Analysis;
use rrp_core::explain::{Explainer, Prover, alternative_text, alternatives};
use rrp_core::lr::{Action, StateId, own_productions};
use rrp_core::{Compiled, distinct, list};
use rrp_tables::Symbol;
use std::collections::BTreeMap;

/// The steps for all conflicts together. Each has its least even after those are spent.
const ALL_STEPS: usize = 900_000;
const LEAST_STEPS: usize = 10_000;
const MOST_STEPS: usize = 300_000;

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
        for state in machine.state_ids() {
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
        let mut prover = Prover::new(&explainer, 0);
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
