//! Finds the tokens that are expected only in modes that do not look for them.

use crate::collections::{BitSet, Listed, PushAll};
use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, Matcher, Pattern, TokenKind};
use crate::rules::Rules;
use rrp_tables::{ModeChange, Symbol};

/// For each token, those that can come right after it.
pub fn successors(grammar: &Grammar, rules: &Rules) -> Vec<BitSet> {
    let mut successors = vec![BitSet::new(grammar.tokens.len()); grammar.tokens.len()];
    for item in &rules.items {
        for &(token, next) in item.edges.iter().filter(|edge| grammar.is_token(edge.0)) {
            successors[token.index()].add(&rules.facts.first.row(next.index()));
            if rules.facts.is_nullable(next) {
                successors[token.index()]
                    .add(&rules.facts.follow.row(rules.initial(item.rule).index()));
            }
        }
    }
    successors
}

/// For each mode, the tokens that may be expected in it. Where in doubt, it has too many.
fn expected(grammar: &Grammar, rules: &Rules, found: &[(usize, &Pattern)]) -> Vec<BitSet> {
    let successors = successors(grammar, rules);
    let mut expected = vec![BitSet::new(grammar.tokens.len()); grammar.modes.len()];
    for entry in &rules.entries {
        expected[0].add(&rules.facts.first.row(entry.index()));
    }
    let pushers: Vec<_> =
        found.iter().filter(|one| matches!(one.1.change, ModeChange::Push(_))).listed();
    for &(mode, pattern) in found.iter().filter(|one| !one.1.skip) {
        let mut after = vec![match pattern.change {
            ModeChange::None => mode,
            ModeChange::Push(mode) | ModeChange::Switch(mode) => mode as usize,
            ModeChange::Pop => 0,
        }];
        let is_switched_to =
            found.iter().any(|one| one.1.change == ModeChange::Switch(mode as u32));
        if pattern.change == ModeChange::Pop && is_switched_to {
            after.push_all(pushers.iter().map(|one| one.0));
        } else if pattern.change == ModeChange::Pop {
            after.push_all(
                pushers
                    .iter()
                    .filter(|one| one.1.change == ModeChange::Push(mode as u32))
                    .map(|one| one.0),
            );
        }
        for mode in after {
            expected[mode].add(&successors[pattern.symbol.index()]);
            // In a stream, the next match begins in this mode.
            if successors[pattern.symbol.index()].contains(Symbol::END.index()) {
                rules.entries.iter().for_each(|entry| {
                    _ = expected[mode].add(&rules.facts.first.row(entry.index()))
                });
            }
        }
    }
    for (_, after) in grammar.tokens.iter().zip(&successors).filter(|(token, _)| token.is_supplied)
    {
        for tokens in &mut expected {
            tokens.add(after);
        }
    }
    expected
}

pub(crate) fn check_modes(grammar: &Grammar, rules: &Rules, diagnostics: &mut Diagnostics) {
    let hides_changes = |pattern: &Pattern| {
        pattern.skip && pattern.change != ModeChange::None
            || matches!(pattern.matcher, Matcher::Scanner)
    };
    // After any other mistake, such as a mode that is never entered, this would only repeat it.
    if grammar.modes.len() == 1
        || !diagnostics.0.is_empty()
        || grammar.patterns.iter().any(hides_changes)
    {
        return;
    }
    let own = |mode: usize| {
        grammar.patterns_in(mode).into_iter().map(move |index| (mode, &grammar.patterns[index]))
    };
    let found: Vec<(usize, &Pattern)> = (0..grammar.modes.len()).flat_map(own).listed();
    let expected = expected(grammar, rules, &found);
    let tokens = grammar.tokens.iter().enumerate().skip(Symbol::RESERVED);
    for (index, token) in tokens.filter(|(_, token)| !token.skip && token.soft_as.is_none()) {
        let mut own = found.iter().filter(|one| one.1.symbol.index() == index);
        let is_stranded =
            own.clone().next().is_some() && !own.any(|one| expected[one.0].contains(index));
        if is_stranded && expected.iter().any(|tokens| tokens.contains(index)) {
            let name = &token.name;
            let help = match token.kind {
                TokenKind::Literal(_) => {
                    format!("add `token {name};` to the mode in which it is expected")
                }
                _ => "declare it in the mode in which it is expected".to_owned(),
            };
            diagnostics.warn(token.place, format!("`{name}` is never found: it can come only in another mode than its own\nhelp: {help}"));
        }
    }
}
