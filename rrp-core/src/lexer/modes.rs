//! Finds the tokens that are expected only in modes that do not look for them.

use crate::collections::BitSet;
use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, TokenKind};
use crate::rules::Rules;
use rrp_runtime::__private::{ModeChange, Symbol};

/// For each token, those that can come right after it.
fn successors(grammar: &Grammar, rules: &Rules) -> Vec<BitSet> {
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
fn expected(grammar: &Grammar, rules: &Rules) -> Vec<BitSet> {
    let successors = successors(grammar, rules);
    let mut expected = vec![BitSet::new(grammar.tokens.len()); grammar.modes];
    for entry in &rules.entries {
        expected[0].add(&rules.facts.first.row(entry.index()));
    }
    for pattern in grammar.patterns.iter().filter(|pattern| !pattern.skip) {
        let mut after = vec![match pattern.change {
            ModeChange::None => pattern.mode,
            ModeChange::Push(mode) => mode as usize,
            ModeChange::Pop => 0,
        }];
        for pusher in &grammar.patterns {
            if pattern.change == ModeChange::Pop
                && pusher.change == ModeChange::Push(pattern.mode as u32)
            {
                after.push(pusher.mode);
            }
        }
        for mode in after {
            expected[mode].add(&successors[pattern.symbol.index()]);
        }
    }
    expected
}

pub(crate) fn check_modes(grammar: &Grammar, rules: &Rules, diagnostics: &mut Diagnostics) {
    let skips_change_modes =
        grammar.patterns.iter().any(|pattern| pattern.skip && pattern.change != ModeChange::None);
    // After any other mistake, such as a mode that is never entered, this would only repeat it.
    if grammar.modes == 1 || !diagnostics.0.is_empty() || skips_change_modes {
        return;
    }
    let expected = expected(grammar, rules);
    let tokens = grammar.tokens.iter().enumerate().skip(Symbol::RESERVED);
    for (index, token) in tokens.filter(|(_, token)| !token.skip) {
        let mut own = grammar.patterns.iter().filter(|pattern| pattern.symbol.index() == index);
        let is_stranded = own.clone().next().is_some()
            && !own.any(|pattern| expected[pattern.mode].contains(index));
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
