//! Warnings that only the command gives. From the macro, a new warning about a grammar that
//! compiles would break the builds that deny warnings.

mod case;
mod counts;
mod levels;
mod neighbours;
mod repeats;

pub use levels::idle_levels;

use rrp_core::grammar::{Alternative, Expr, Form, Grammar};
use rrp_core::{Compiled, Diagnostic, Diagnostics};

/// The alternatives of each rule and each group. A template has a copy for each use.
fn groups(grammar: &Grammar) -> Vec<&[Alternative]> {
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

pub fn warnings(compiled: &Compiled) -> Vec<Diagnostic> {
    let mut found = Diagnostics::default();
    counts::check(&compiled.grammar, &mut found);
    repeats::check(&compiled.grammar, &mut found);
    levels::check(compiled, &mut found);
    case::check(&compiled.grammar, &mut found);
    neighbours::check(compiled, &mut found);
    found.0
}
