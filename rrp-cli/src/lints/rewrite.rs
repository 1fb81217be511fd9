//! Edits of a grammar as it is written, by which a lint tries what it would say.

use rrp_core::grammar::TokenKind;
use rrp_core::syntax::{Alternative, AlternativeId, Expr, File, Form, Item, Text};
use rrp_core::{Compiled, Diagnostics};
use rrp_tables::Symbol;

/// Each expression, after those inside it.
fn visit_expr(expr: &mut Expr, visit: &mut dyn FnMut(&mut Expr)) {
    match &mut expr.form {
        Form::Literal(_) => {}
        Form::Name(_, arguments) => arguments.iter_mut().for_each(|one| visit_expr(one, visit)),
        Form::Group(all) => all
            .iter_mut()
            .flat_map(|one| &mut one.items)
            .for_each(|item| visit_expr(&mut item.expr, visit)),
        Form::Optional(inner) | Form::Spanned(inner) => visit_expr(inner, visit),
        Form::Repeat { item, separator, .. } => {
            visit_expr(item, visit);
            separator.iter_mut().for_each(|one| visit_expr(&mut one.expr, visit));
        }
    }
    visit(expr);
}

/// The alternative, and those of the groups in it.
pub(super) fn visit_alternatives(outer: &mut Alternative, visit: &mut dyn FnMut(&mut Alternative)) {
    visit(outer);
    for item in &mut outer.items {
        visit_expr(&mut item.expr, &mut |expr| {
            if let Form::Group(all) = &mut expr.form {
                all.iter_mut().for_each(&mut *visit);
            }
        });
    }
}

pub(super) fn outer_alternatives(file: &mut File) -> impl Iterator<Item = &mut Alternative> {
    file.rules.iter_mut().flat_map(|rule| rule.alternatives.iter_mut().flatten())
}

/// Whether the grammar still compiles with two literals wherever its rules have the long one. A level would be lost.
pub(super) fn can_split(file: &File, compiled: &Compiled, long: Symbol, pair: [Symbol; 2]) -> bool {
    let tokens = &compiled.grammar.tokens;
    let form = |token: Symbol| match &tokens[token.index()].kind {
        TokenKind::Literal(text) => Some(Form::Literal(text.clone())),
        TokenKind::Named(name) => Some(Form::Name(name.clone(), Vec::new())),
        _ => None,
    };
    let is_long =
        |text: &Text| matches!(&tokens[long.index()].kind, TokenKind::Literal(own) if own == text);
    let mut file = file.clone();
    for item in outer_alternatives(&mut file).flat_map(|one| &mut one.items) {
        visit_expr(&mut item.expr, &mut |expr| {
            if matches!(&expr.form, Form::Literal(text) if is_long(text)) {
                let (place, forms) = (expr.place, pair.into_iter().filter_map(form));
                let items =
                    forms.map(|form| Item { binding: None, expr: Expr { form, place } }).collect();
                let (id, attributes) = (AlternativeId::default(), Default::default());
                expr.form =
                    Form::Group(vec![Alternative { id, attributes, items, action: None, place }]);
            }
        });
    }
    tokens[long.index()].level.is_none()
        && rrp_core::compile(&file, Diagnostics::default()).tables.is_some()
}
