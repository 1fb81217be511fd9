//! Takes the actions from a grammar, and gives it bindings and names for `#[views]`.

use super::compiles;
use crate::model::{Alternative, Expr, Grammar, Item};
use fastrand::Rng;

fn edit_item(item: &mut Item, edit: &mut dyn FnMut(&mut Item)) {
    edit(item);
    edit_expr(&mut item.expr, edit);
}

fn edit_expr(expr: &mut Expr, edit: &mut dyn FnMut(&mut Item)) {
    match expr {
        Expr::Template(_, arguments) => arguments.iter_mut().for_each(|one| edit_expr(one, edit)),
        Expr::Group(all) => edit_all(all, edit),
        Expr::Optional(inner) | Expr::Spanned(inner) => edit_expr(inner, edit),
        Expr::Repeat { item, separator, .. } => {
            edit_expr(item, edit);
            separator.iter_mut().for_each(|one| edit_item(one, edit));
        }
        _ => {}
    }
}

fn edit_all(alternatives: &mut [Alternative], edit: &mut dyn FnMut(&mut Item)) {
    for alternative in alternatives {
        alternative.action = None;
        alternative.items.iter_mut().for_each(|item| edit_item(item, edit));
    }
}

fn edit_items(grammar: &mut Grammar, edit: &mut dyn FnMut(&mut Item)) {
    grammar.rules.iter_mut().for_each(|rule| edit_all(&mut rule.alternatives, edit));
    grammar.templates.iter_mut().for_each(|template| edit_all(&mut template.alternatives, edit));
}

pub fn with_views(grammar: &Grammar, seed: u64) -> Option<Grammar> {
    let (mut rng, mut kept) = (
        Rng::with_seed(seed),
        Grammar {
            has_views: true,
            has_context: false,
            reads_bytes: false,
            has_ballast: false,
            ..grammar.clone()
        },
    );
    kept.rules.iter_mut().for_each(|rule| rule.ty = None);
    edit_items(&mut kept, &mut |item| item.is_bound = false);
    if rng.bool() || !compiles(&kept) {
        return None;
    }
    for _ in 0..24 {
        let mut grown = kept.clone();
        if rng.u8(..4) == 0 {
            let rule = rng.usize(..grown.rules.len());
            for alternative in &mut grown.rules[rule].alternatives {
                let is_lone = matches!(alternative.items[..], [Item { expr: Expr::Rule(_), .. }]);
                alternative.variant = (!is_lone || rng.bool()).then(|| rng.u8(..4));
            }
        } else {
            edit_items(&mut grown, &mut |item| {
                // Most names have one type, so that they can stand several times.
                let part = match item.expr {
                    Expr::Token(_) => rng.u8(..2),
                    Expr::Rule(rule) => 2 + rule as u8,
                    _ => rng.u8(..40),
                };
                item.part = item.part.or((rng.u8(..12) == 0).then_some(part));
            });
        }
        if compiles(&grown) {
            kept = grown;
        }
    }
    Some(kept)
}
