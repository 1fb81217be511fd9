//! `DIGIT{4}` is one `DIGIT` and the action `4`.

use proc_macro2::TokenTree;
use rrp_core::Diagnostics;
use rrp_core::grammar::{Alternative, Expr, Form, Grammar};
use std::collections::HashSet;

pub(super) fn check(grammar: &Grammar, found: &mut Diagnostics) {
    let mut alternatives: Vec<&Alternative> =
        grammar.rules.iter().flat_map(|rule| &rule.alternatives).collect();
    // A template has a copy for each use.
    let (mut done, mut seen) = (0, HashSet::new());
    while let Some(&alternative) = alternatives.get(done) {
        done += 1;
        alternative.items.iter().for_each(|item| add_groups(&item.expr, &mut alternatives));
        let Some(action) = &alternative.action else { continue };
        let start = action.span().byte_range().start;
        let [TokenTree::Literal(number)] = &Vec::from_iter(action.stream())[..] else { continue };
        if !alternative.items.is_empty()
            && alternative.place.last.byte_range().end == start
            && number.to_string().bytes().all(|byte| byte.is_ascii_digit())
            && seen.insert(start)
        {
            let message = format!(
                "this is an action with the value {number}: a rule has no counted repeats\n\
                 help: write the item out, or count in a token's regex; if the action is meant, put a space before it"
            );
            found.warn(action.span(), message);
        }
    }
}

fn add_groups<'a>(expr: &'a Expr, alternatives: &mut Vec<&'a Alternative>) {
    match &expr.form {
        Form::Group(inner, _) => alternatives.extend(inner),
        _ => expr.children().into_iter().for_each(|child| add_groups(child, alternatives)),
    }
}
