//! What precedence can do to a grammar besides settling it.

use crate::analysis::Compiled;
use crate::collections::Listed;
use crate::diagnostic::Diagnostics;
use crate::lr::{Machine, Source};
use crate::values::Production;

pub(super) fn report(source: Source<'_>, machine: &Machine, diagnostics: &mut Diagnostics) {
    let grammar = source.grammar;
    if machine.simple.iter().all(|choices| choices.doubts.is_empty()) {
        return;
    }
    if let Some(rule) = machine.empty_loop(source) {
        let rule = grammar.rule(rule);
        let message = format!(
            "`{}` can be empty and can repeat, so the parser could reduce it for ever without reading\n\
             help: make it match at least one token",
            rule.name
        );
        return diagnostics.error(rule.ident.span(), message);
    }
    for production in never_reduced(source, machine) {
        let rule = grammar.rule(production.rule);
        if rule.reachable
            && !rule.attributes.allow_unused
            && !grammar.header.attributes.allow_unused
        {
            let message = format!(
                "this alternative of `{}` is never reduced: precedence always chooses another reading",
                rule.name
            );
            diagnostics.warn(production.root.place, message);
        }
    }
}

/// Whether the parser could reduce an empty rule for ever.
pub fn can_loop(compiled: &Compiled) -> bool {
    compiled
        .source()
        .zip(compiled.machine.as_ref())
        .is_some_and(|(source, machine)| machine.empty_loop(source).is_some())
}

/// The productions that levels or priorities leave no input.
pub fn unreduced(compiled: &Compiled) -> Vec<&Production> {
    compiled
        .source()
        .zip(compiled.machine.as_ref())
        .map_or(Vec::new(), |(source, machine)| never_reduced(source, machine))
}

fn never_reduced<'a>(source: Source<'a>, machine: &Machine) -> Vec<&'a Production> {
    // A production that ends in no item has lost to one that makes the same value.
    let mut unreduced = vec![false; source.productions.len()];
    source
        .rules
        .items
        .iter()
        .filter_map(|item| item.production)
        .for_each(|production| unreduced[production.index()] = true);
    for state in machine.state_ids() {
        for (slot, _) in machine.states[state.index()]
            .choices
            .reductions
            .iter()
            .filter(|reduction| !reduction.1.is_empty())
        {
            if let Some(production) = source.rules.item(machine.core(state).item(*slot)).production
            {
                unreduced[production.index()] = false;
            }
        }
    }
    source
        .productions
        .iter()
        .zip(unreduced)
        .filter_map(|(production, is_so)| is_so.then_some(production))
        .listed()
}
