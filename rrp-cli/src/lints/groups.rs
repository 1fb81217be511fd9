//! Every list of alternatives in a grammar.

use rrp_core::grammar::{Alternative, Expr, Form, Grammar};

/// The alternatives of each rule and each group. A template has a copy for each use.
pub(super) fn groups(grammar: &Grammar) -> Vec<&[Alternative]> {
    fn add<'a>(expr: &'a Expr, all: &mut Vec<&'a [Alternative]>) {
        if let Form::Group(inner, _) = &expr.form {
            all.push(inner);
        }
        expr.children().into_iter().for_each(|child| add(child, all));
    }
    let mut all = Vec::new();
    for rule in &grammar.rules {
        all.push(&rule.alternatives[..]);
        rule.alternatives
            .iter()
            .flat_map(|one| &one.items)
            .for_each(|item| add(&item.expr, &mut all));
    }
    all
}
