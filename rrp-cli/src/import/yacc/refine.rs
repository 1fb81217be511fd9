//! Finds out, by analysing drafts, where a list is safe and where yacc settles a conflict.

use super::lists;
use super::model::Model;
use super::spelling::Spelling;
use super::write::{self, Plan};
use crate::lints::idle_levels;
use rrp_core::Compiled;
use rrp_core::explain::{Conflict, ConflictKind, Explainer};
use rrp_core::lr::ClashKind;
use rrp_tables::Symbol;
use std::collections::BTreeSet;

/// Each round settles all the conflicts that it sees, which can bring out others behind them.
const ROUNDS: usize = 12;

fn conflicts(compiled: &Compiled) -> Vec<Conflict> {
    let has_any = compiled.machine.as_ref().is_some_and(|machine| machine.has_conflicts());
    has_any
        .then(|| Explainer::new(compiled))
        .flatten()
        .map_or(Vec::new(), |explainer| explainer.conflicts())
}

/// The indices of the rules that take part in a choice, whether or not a level settles it.
fn rules_in_doubt(compiled: &Compiled) -> BTreeSet<usize> {
    let (mut rules, Some((source, machine))) =
        (BTreeSet::new(), compiled.source().zip(compiled.machine.as_ref()))
    else {
        return (0..compiled.grammar.rules.len()).collect();
    };
    for state in machine.state_ids() {
        let (core, choices) = (machine.core(state), &machine.states[state.index()].choices);
        let shifting = choices
            .doubts
            .iter()
            .flat_map(|&token| core.links_on(Symbol(token as u32)))
            .map(|link| link.from);
        let ending = core.complete.iter().copied().filter(|_| !choices.doubts.is_empty());
        let converging = choices.clashes.iter().filter_map(|clash| match clash.kind {
            ClashKind::Converge(_, link, _) => Some(link.from),
            _ => None,
        });
        let own = shifting
            .chain(ending)
            .chain(converging)
            .map(|slot| source.rules.item(core.item(slot)).rule);
        rules.extend(own.filter_map(|rule| rule.index().checked_sub(source.grammar.tokens.len())));
    }
    rules
}

/// As yacc does: a shift wins, and of two reductions the one that is written first.
fn settle(compiled: &Compiled, conflict: &Conflict, plan: &mut Plan) {
    let rules = &compiled.grammar.rules;
    let count: usize = rules.iter().map(|rule| rule.alternatives.len()).sum();
    for (name, id) in &conflict.ends {
        let Some(rule) = rules.iter().position(|rule| rule.name == *name) else { continue };
        // Alternatives with priorities are productions of their own, whose items never become one.
        let concerned = rules[rule]
            .alternatives
            .iter()
            .enumerate()
            .filter(|own| own.1.id == *id || conflict.kind == ConflictKind::Hash);
        for (index, own) in concerned {
            let settled = plan.settled.entry((rule, index)).or_default();
            match conflict.kind {
                ConflictKind::ShiftReduce => settled.prefers_shift = true,
                _ => settled.priority = Some(count + 1 - own.id.index().min(count)),
            }
        }
    }
}

/// How to write the grammar, and whether it then has conflicts.
pub fn plan(model: &Model, spelling: &Spelling, settles: bool) -> (Plan, bool) {
    let analyse = |plan: &Plan| {
        rrp_syntax::analyse(write::grammar(model, spelling, plan).parse().unwrap_or_default())
    };
    let mut plan = Plan::default();
    let mut plain = analyse(&plan);
    for _ in (0..ROUNDS).filter(|_| settles) {
        let known = plan.settled.clone();
        conflicts(&plain).iter().for_each(|conflict| settle(&plain, conflict, &mut plan));
        if plan.settled == known {
            break;
        }
        plain = analyse(&plan);
    }
    // The priorities keep their order, and lose their gaps.
    let priorities: BTreeSet<usize> =
        plan.settled.values().filter_map(|one| one.priority).collect();
    plan.settled
        .values_mut()
        .flat_map(|one| &mut one.priority)
        .for_each(|own| *own = priorities.range(..=*own).count());

    // Where a level chooses, it could mean less than the whole list.
    let (in_doubt, known) = (rules_in_doubt(&plain), conflicts(&plain).len());
    let as_list = |(index, rule)| Some((index, lists::as_list(spelling, rule)?));
    plan.lists = model
        .rules
        .iter()
        .enumerate()
        .filter(|(index, _)| !in_doubt.contains(index))
        .filter_map(as_list)
        .collect();
    plan.lists.retain(|list, _| plan.settled.keys().all(|place| place.0 != *list));
    let mut last = plain;
    while !plan.lists.is_empty() {
        let (draft, count) = (analyse(&plan), plan.lists.len());
        let in_doubt = rules_in_doubt(&draft);
        plan.lists.retain(|rule, _| !in_doubt.contains(rule));
        if plan.lists.len() == count && conflicts(&draft).len() <= known {
            last = draft;
            break;
        } else if plan.lists.len() == count {
            plan.lists.clear();
        }
    }
    plan.idle_levels = idle_levels(&last);
    plan.unreduced = rrp_core::explain::unreduced(&last)
        .iter()
        .map(|own| own.rule.index() - last.grammar.tokens.len())
        .collect();
    (plan, known > 0)
}
