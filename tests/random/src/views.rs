//! A copy of a grammar with `#[views]` and no actions: the code that walks its views, and the parts
//! that the manual promises.

use crate::fit::{Child, Fit, Handle};
use crate::model::{Alternative, Expr, Grammar, Item, visit_all};
use crate::probe::{Node, Role};
use std::collections::{BTreeMap, BTreeSet};

/// The alternatives of a view. One that is only a group stands for those of the group.
fn opened(alternatives: &[Alternative]) -> Vec<&Alternative> {
    alternatives.iter().flat_map(|one| group_of(one).map_or(vec![one], opened)).collect()
}

fn group_of(alternative: &Alternative) -> Option<&[Alternative]> {
    match (&alternative.items[..], alternative.variant) {
        ([Item { expr: Expr::Group(all) | Expr::Inlined(all, _), part: None, .. }], None) => {
            Some(all)
        }
        _ => None,
    }
}

fn variant(alternative: &Alternative) -> Option<String> {
    match (&alternative.items[..], alternative.variant) {
        (_, Some(name)) => Some(format!("N{name}")),
        ([Item { expr: Expr::Rule(rule), .. }], _) => Some(format!("R{rule}")),
        ([Item { expr: Expr::Token(token), .. }], _) if !token.is_literal() => Some(token.shown()),
        _ => None,
    }
}

fn is_enum(alternatives: &[&Alternative]) -> bool {
    let is_error =
        |one: &Alternative| one.items.iter().any(|item| matches!(item.expr, Expr::Error));
    alternatives.len() > 1 && alternatives.iter().all(|one| variant(one).is_some() || is_error(one))
}

fn parts_of(alternative: &Alternative) -> BTreeSet<u8> {
    let mut parts = BTreeSet::from_iter(alternative.items.iter().filter_map(|item| item.part));
    visit_all(std::slice::from_ref(alternative), &mut |expr| match expr {
        Expr::Group(all) | Expr::Inlined(all, _) => {
            parts.extend(all.iter().flat_map(|one| &one.items).filter_map(|item| item.part))
        }
        Expr::Repeat { separator: Some(separator), .. } => parts.extend(separator.part),
        _ => {}
    });
    parts
}

/// Calls of all methods of `view`.
fn calls(alternatives: &[&Alternative]) -> String {
    let parts = BTreeSet::from_iter(alternatives.iter().flat_map(|one| parts_of(one)));
    parts.iter().map(|part| format!(" + &part!(node, p{part}, view.p{part}())")).collect()
}

/// The function `describe`, which tells what the view of a node gives. `grammar` has been expanded.
pub fn walker(grammar: &Grammar) -> String {
    let (mut impls, mut tests) = (String::new(), String::new());
    for (index, rule) in grammar.rules.iter().enumerate().filter(|(_, rule)| !rule.is_inline) {
        let (ty, all) = (format!("g::view::R{index}"), opened(&rule.alternatives));
        let names = BTreeSet::from_iter(all.iter().filter_map(|one| variant(one)));
        let arm = |name: &String| {
            let own = Vec::from_iter(
                all.iter().copied().filter(|one| variant(one).as_ref() == Some(name)),
            );
            let calls = if own[0].variant.is_some() {
                calls(&own)
            } else {
                " + &part!(node, lone, view)".to_owned()
            };
            format!("{ty}::{name}(view) => String::from({name:?}){calls},")
        };
        let body = match is_enum(&all) {
            true => format!(
                "match view {{ {} {ty}::Missing(_) => \"Missing\".into() }}",
                String::from_iter(names.iter().map(arm))
            ),
            false => format!("String::new(){}", calls(&all)),
        };
        impls += &format!(
            "impl<'t> Viewed<'t> for {ty}<'t, 't> {{ fn seen(self) -> rrp::Node<'t, 't> {{ self.node() }} }} "
        );
        tests += &format!(
            "if let Some(view) = {ty}::cast(node) {{ assert!(view.node() == node || view.node().is_missing()); return {body}; }} "
        );
    }
    format!(
        "{impls} pub fn describe(node: rrp::Node<'_, '_>) -> String {{ {tests} panic!(\"a rule has no view\") }}"
    )
}

fn counts(expr: &Expr) -> bool {
    match expr {
        Expr::Token(token) => !token.is_literal() && !token.is_supplied(),
        Expr::Optional(inner) | Expr::Spanned(inner) | Expr::Repeat { item: inner, .. } => {
            counts(inner)
        }
        Expr::Group(all) | Expr::Inlined(all, _) => {
            all.iter().flat_map(|one| &one.items).any(|item| counts(&item.expr))
        }
        _ => true,
    }
}

/// For each part, the indices of its children.
type Parts = BTreeMap<u8, Vec<usize>>;

fn gather_all(fit: &Fit<'_>, bound: &[u8], parts: &mut Parts) {
    let items = &fit.alternative.unwrap().items;
    for (item, own) in items.iter().zip(&fit.parts) {
        let around = bound.iter().filter(|_| items.len() == 1 || counts(&item.expr));
        gather(&item.expr, own, &Vec::from_iter(around.copied().chain(item.part)), parts);
    }
}

fn gather(expr: &Expr, fit: &Fit<'_>, bound: &[u8], parts: &mut Parts) {
    match expr {
        Expr::Group(_) | Expr::Inlined(..) => gather_all(fit, bound, parts),
        Expr::Optional(inner) | Expr::Spanned(inner) => {
            fit.parts.iter().for_each(|own| gather(inner, own, bound, parts))
        }
        Expr::Repeat { item, separator, .. } => {
            for (index, own) in fit.parts.iter().enumerate() {
                match separator.as_deref().filter(|_| index % 2 == 1) {
                    Some(between) => gather(&between.expr, own, between.part.as_slice(), parts),
                    None => gather(item, own, bound, parts),
                }
            }
        }
        _ => BTreeSet::from_iter(bound)
            .into_iter()
            .for_each(|&part| parts.entry(part).or_default().push(fit.children.start)),
    }
}

/// What `describe` must give for a node and for each rule below it, in a tree with no errors.
pub fn expected(grammar: &Grammar, node: &Node, all: &mut Vec<String>) {
    let alternatives = &grammar.rules[node.rule()].alternatives;
    let children = node.children.iter().filter(|child| child.role != Role::Skipped);
    let children = children.map(|child| Child {
        name: child.name.clone(),
        value: String::new(),
        extent: None,
    });
    let handle = Handle { children: children.collect(), before: 0 };
    let fits = handle.choices(alternatives, 0);
    let whole = fits.iter().filter(|fit| fit.children.end == handle.children.len());
    let mut fit = whole.min_by_key(|fit| fit.alternative.unwrap().rank()).unwrap();
    while group_of(fit.alternative.unwrap()).is_some() {
        fit = &fit.parts[0];
    }
    let mut parts = Parts::new();
    gather_all(fit, &[], &mut parts);
    let shown =
        String::from_iter(parts.iter().map(|(part, children)| format!(" p{part}={children:?}")));
    let own = fit.alternative.unwrap();
    all.push(match variant(own).filter(|_| is_enum(&opened(alternatives))) {
        Some(name) if own.variant.is_none() => name + " lone=[0]",
        name => name.unwrap_or_default() + &shown,
    });
    node.children
        .iter()
        .filter(|child| child.role == Role::Rule)
        .for_each(|child| expected(grammar, child, all));
}
