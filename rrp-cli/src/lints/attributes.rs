//! A `#[lookahead]` or a `#[prefer_shift]` that settles nothing, and the one in the way of the other.

use super::rewrite::{outer_alternatives, visit_alternatives};
use rrp_core::explain::{self, Explainer, Loss};
use rrp_core::lr::{Action, Core, Machine, Readings, Slot, Source};
use rrp_core::syntax::{Alternative, AlternativeId, File};
use rrp_core::values::{Node, Production};
use rrp_core::{Compiled, Diagnostics, Lookahead, Place};
use rrp_tables::Symbol;

/// Each search for a refused input analyses the grammar again.
const SEARCHES: usize = 4;

/// An attribute as it is written, and the alternatives that it is for.
struct Written {
    place: Place,
    alternatives: Vec<AlternativeId>,
    is_excused: bool,
}

/// A reduction that `#[prefer_shift]` has taken away before a token.
struct Overruled<'a> {
    core: &'a Core,
    slot: Slot,
    token: Symbol,
    production: &'a Production,
}

impl Written {
    fn is_in(&self, node: &Node) -> bool {
        self.alternatives.iter().any(|&id| node.holds(id))
    }
}

/// Each `#[lookahead]`, and each `#[prefer_shift]`. One in a part may be for another grammar.
fn written(file: &File) -> [Vec<Written>; 2] {
    let (mut marks, mut preferences) = (Vec::new(), Vec::new());
    for mut rule in file.rules.iter().cloned() {
        let is_excused = [&rule.attributes, &file.header.attributes]
            .iter()
            .any(|own| own.allow_unused || own.is_optional)
            || file.has_off_lines;
        let all = rule.alternatives.get_or_insert_default();
        if rule.attributes.lookahead {
            let alternatives = all.iter().map(|one| one.id).collect();
            marks.push(Written { place: rule.name.span().into(), alternatives, is_excused });
        }
        let mut note = |Alternative { id, attributes, place, .. }: &mut Alternative| {
            let is_excused = is_excused || attributes.allow_unused;
            let own = || Written { place: *place, alternatives: vec![*id], is_excused };
            marks.extend(attributes.lookahead.then(own));
            preferences.extend(attributes.prefer_shift.then(own));
        };
        all.iter_mut().for_each(|outer| visit_alternatives(outer, &mut note));
    }
    [marks, preferences]
}

fn overruled<'a>(source: Source<'a>, machine: &'a Machine) -> Vec<Overruled<'a>> {
    let (cores, mut all) = (&machine.cores, Vec::new());
    for (core, state) in
        cores.all.iter().zip(cores.states_by(source, Lookahead::Lalr).unwrap_or_default())
    {
        for (slot, reduced) in state.choices.reductions {
            let item = source.rules.item(core.item(slot));
            let production = item.production.map(|own| &source.productions[own.index()]);
            let Some(production) = production.filter(|own| own.prefer_shift) else { continue };
            let is_lost = |token: &&usize| {
                let has_levels =
                    production.levels.len() == 1 && source.grammar.tokens[**token].level.is_some();
                core.shifts.contains(**token) && !reduced.contains(**token) && !has_levels
            };
            let tokens =
                state.choices.doubts.iter().filter(is_lost).map(|&token| Symbol(token as u32));
            all.extend(tokens.map(|token| Overruled { core, slot, token, production }));
        }
    }
    all
}

/// What the grammar refuses, and would not without the production's `#[prefer_shift]`.
fn loss(file: &File, compiled: &Compiled, production: &Production) -> Option<Loss> {
    let mut file = file.clone();
    let mut clear = |own: &mut Alternative| {
        own.attributes.prefer_shift &= !production.root.holds(own.id);
    };
    outer_alternatives(&mut file).for_each(|outer| visit_alternatives(outer, &mut clear));
    let without = rrp_core::analyse(&file, &mut Diagnostics::default());
    Some(explain::loss(&Explainer::new(&without)?, &Explainer::new(compiled)?, production.rule))
}

pub(super) fn check(file: &File, compiled: &Compiled, found: &mut Diagnostics) -> Option<()> {
    let ([marks, preferences], source) = (written(file), compiled.source()?);
    let machine = compiled.machine.as_ref().filter(|_| compiled.tables.is_some())?;
    let overruled = if preferences.is_empty() { Vec::new() } else { overruled(source, machine) };
    let is_used = |own: &Written| {
        source
            .productions
            .iter()
            .any(|one| source.grammar.rule(one.rule).reachable && own.is_in(&one.root))
    };
    let idle = |attribute: &str, reason: &str| {
        format!("this `#[{attribute}]` settles nothing: {reason}\nhelp: remove it")
    };
    for own in preferences.iter().filter(|own| !own.is_excused && is_used(own)) {
        if !overruled.iter().any(|one| own.is_in(&one.production.root)) {
            found.warn(
                own.place,
                idle("prefer_shift", "no conflict is left in which the alternative may end"),
            );
        }
    }
    let readings = (!marks.is_empty() && !file.header.attributes.strict)
        .then(|| Readings::new(source, &machine.cores))?;
    let mut searches = 0..SEARCHES;
    for own in marks.iter().filter(|own| is_used(own)) {
        let is_own = |production: &Production| own.is_in(&production.root);
        let is_reading = readings.of(&is_own);
        let races = machine.state_ids().any(|state| {
            let (core, choices) = (machine.core(state), &machine.states[state.index()].choices);
            let mut tokens = choices.forks.members().into_iter().map(|token| Symbol(token as u32));
            tokens.any(|token| {
                choices
                    .actions(core, token)
                    .into_iter()
                    .any(|action| is_reading(core, action, token))
            })
        });
        let actions = |one: &Overruled<'_>| -> [Action; 2] { [None, Some(one.slot)] };
        let mut hidden = overruled.iter().filter(|one| {
            actions(one).into_iter().any(|action| is_reading(one.core, action, one.token))
        });
        let first = hidden.clone().next();
        let mut searched: Vec<&Production> = Vec::new();
        let refused = hidden.find_map(|one| {
            if searched.iter().any(|&known| std::ptr::eq(known, one.production)) {
                return None;
            }
            searched.push(one.production);
            match searches.next().and_then(|_| loss(file, compiled, one.production))? {
                Loss::Found(input) => Some((one, format!(", so {input} is refused"))),
                _ => None,
            }
        });
        match refused.or(first.filter(|_| !races).map(|one| (one, String::new()))) {
            _ if own.is_excused => {}
            Some((Overruled { production, token, .. }, refusal)) => {
                let message = format!(
                    "`#[prefer_shift]` in {} settles the conflict before {} that this `#[lookahead]` allows{refusal}\n\
                     help: remove `#[prefer_shift]` to let the parser try both readings, or else this mark",
                    source.grammar.mention(production.rule),
                    source.grammar.mention(*token)
                );
                found.warn(own.place, message);
            }
            None if !races => {
                found.warn(own.place, idle("lookahead", "it is a reading of no conflict"))
            }
            None => {}
        }
    }
    Some(())
}
