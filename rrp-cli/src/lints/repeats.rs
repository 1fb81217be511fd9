//! The same alternative twice. With actions that is an error already.

use super::groups::groups;
use rrp_core::Diagnostics;
use rrp_core::grammar::{Alternative, Expr, Form, Grammar};
use std::collections::HashSet;

fn sketch(alternative: &Alternative) -> String {
    alternative.items.iter().map(|item| sketch_of(&item.expr) + " ").collect()
}

fn sketch_of(expr: &Expr) -> String {
    let inner =
        || -> String { expr.children().into_iter().map(|child| sketch_of(child) + ",").collect() };
    match &expr.form {
        Form::Symbol(symbol) => symbol.0.to_string(),
        Form::Group(all, _) => format!("({})", Vec::from_iter(all.iter().map(sketch)).join("|")),
        Form::Optional(_) => format!("?({})", inner()),
        Form::Repeat { at_least_one, .. } => format!("{at_least_one}({})", inner()),
        Form::Spanned(_) => format!("@({})", inner()),
    }
}

pub(super) fn check(grammar: &Grammar, found: &mut Diagnostics) {
    let mut reported = HashSet::new();
    for group in groups(grammar) {
        let mut seen = HashSet::new();
        for alternative in group.iter().filter(|one| one.action.is_none() && one.priority == 0) {
            if !seen.insert(sketch(alternative)) && reported.insert(alternative.id) {
                found.warn(alternative.place, "this alternative is the same as an earlier one\nhelp: remove it, or write what it was meant to be");
            }
        }
    }
}
