//! `nonassoc "-";` does not refuse `--x`: a level only chooses between two readings.

use rrp_core::lr::own_productions;
use rrp_core::{Compiled, Diagnostics};
use rrp_tables::Symbol;

/// The indices of the levels that some alternative has, and that take part in no choice.
pub fn idle_levels(compiled: &Compiled) -> Vec<usize> {
    let Some((source, machine)) = compiled.source().zip(compiled.machine.as_ref()) else {
        return Vec::new();
    };
    let (grammar, mut is_idle) = (source.grammar, vec![false; source.grammar.levels.len()]);
    source
        .productions
        .iter()
        .flat_map(|one| &one.levels)
        .for_each(|level| is_idle[level.0.index()] = true);
    for state in machine.state_ids() {
        let (core, choices) = (machine.core(state), &machine.states[state.index()].choices);
        for token in choices
            .doubts
            .iter()
            .filter(|&&token| core.shifts.contains(token))
            .map(|&token| Symbol(token as u32))
        {
            let shifted = [Some(token), grammar.soft_as(token)]
                .into_iter()
                .flatten()
                .filter_map(|one| grammar.tokens[one.index()].level);
            let ended = core
                .complete
                .iter()
                .flat_map(|&slot| own_productions(source, core, Some(slot), token));
            for (ours, theirs) in ended
                .flat_map(|one| &one.levels)
                .flat_map(|own| shifted.clone().map(|level| (own.0, level)))
            {
                (is_idle[ours.index()], is_idle[theirs.index()]) = (false, false);
            }
        }
    }
    (0..is_idle.len()).filter(|&level| is_idle[level]).collect()
}

pub(super) fn check(compiled: &Compiled, found: &mut Diagnostics) {
    let grammar = &compiled.grammar;
    let is_wanted = compiled.tables.is_some() && !grammar.header.attributes.allow_unused;
    for level in idle_levels(compiled)
        .into_iter()
        .map(|index| &grammar.levels[index])
        .filter(|level| is_wanted && !level.allow_unused)
    {
        let message = "this level settles nothing: a level only chooses where an input has two readings\n\
                       help: remove it; to keep an operator from being repeated, give it a narrower operand, \
                       as in `Negation = \"-\" Atom | Atom;`";
        found.warn(level.place, message);
    }
}
