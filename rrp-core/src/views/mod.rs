//! What the view of each rule has, under `#[views]`.
//!
//! Each symbol of a right side gets a *slot*, which stands for its variant and the bindings that name it.
//! The tree records the slot of each child, and a method asks for the slots that have its binding. In
//! `Let = "let" name:ID ("=" value:ID)?`, the first `ID` has slot 1, the second slot 2, and the rest none.
//! That a handle can have its slots in only one way is checked with its values.

mod parts;

use crate::collections::Listed;
use crate::diagnostic::Diagnostics;
use crate::grammar::{Alternative, Expr, Form, Grammar, Item, Rule, Token, TokenKind};
use crate::rule_text;
use crate::syntax::{File, can_name_item, plain};
pub use parts::{Count, Part};
use parts::{Namer, is_error};
use proc_macro2::Ident;
use rrp_tables::Symbol;

pub struct View {
    /// The rule as it is written, without its actions.
    pub text: String,
    pub body: Body,
}

pub enum Body {
    Struct(Vec<Part>),
    Enum(Vec<Variant>),
}

pub struct Variant {
    pub name: Ident,
    /// The rule or token that is all of it. If there is none, it has parts.
    pub lone: Option<Symbol>,
    pub parts: Vec<Part>,
    pub slots: Vec<u16>,
    /// It can match with no child at all.
    pub may_be_empty: bool,
}

/// Gives the symbols their slots, and takes away the bindings that no action sees.
pub(crate) fn plan(file: &File, grammar: &mut Grammar, diagnostics: &mut Diagnostics) -> Vec<View> {
    if !grammar.header.attributes.views {
        return Vec::new();
    }
    let mut views = Vec::new();
    for index in 0..grammar.rules.len() {
        let mut alternatives = std::mem::take(&mut grammar.rules[index].alternatives);
        let rule = &grammar.rules[index];
        if !can_name_item(&rule.name) {
            diagnostics.error(
                rule.ident.span(),
                format!("a view is a type, and Rust allows none called `{}`", rule.name),
            );
        }
        let body = body(grammar, rule, &mut alternatives, diagnostics);
        let written = file.rules.iter().find(|written| written.name == rule.ident);
        views.push(View { text: written.map(rule_text::of_rule).unwrap_or_default(), body });
        drop_unseen_bindings(&mut alternatives);
        grammar.rules[index].alternatives = alternatives;
    }
    views
}

/// An alternative that is only a group, as an `#[inline]` rule is, counts as that group's alternatives.
fn opened<'a>(alternatives: &'a mut [Alternative], all: &mut Vec<&'a mut Alternative>) {
    for alternative in alternatives {
        let is_group = matches!(
            alternative.items[..],
            [Item { binding: None, expr: Expr { form: Form::Group(..), .. } }]
        );
        if !is_group || alternative.name.is_some() {
            all.push(alternative);
        } else if let Form::Group(inner, _) = &mut alternative.items[0].expr.form {
            opened(inner, all);
        }
    }
}

/// Its name as a variant, and the symbol that gives it that name.
fn variant_name(grammar: &Grammar, alternative: &Alternative) -> Option<(Ident, Option<Symbol>)> {
    if let Some(name) = &alternative.name {
        return Some((name.clone(), None));
    }
    let [Item { expr: Expr { form: Form::Symbol(symbol), .. }, .. }] = alternative.items[..] else {
        return None;
    };
    match grammar.tokens.get(symbol.index()) {
        Some(Token { kind: TokenKind::Named(name), .. }) => Some((name.clone(), Some(symbol))),
        Some(_) => None,
        None => Some((grammar.rule(symbol).ident.clone(), Some(symbol))),
    }
}

fn may_be_empty(alternative: &Alternative) -> bool {
    fn is_optional(expr: &Expr) -> bool {
        match &expr.form {
            Form::Symbol(_) => false,
            Form::Group(alternatives, _) => alternatives.iter().any(may_be_empty),
            Form::Optional(_) | Form::Repeat { at_least_one: false, .. } => true,
            Form::Spanned(inner) | Form::Repeat { item: inner, .. } => is_optional(inner),
        }
    }
    alternative.items.iter().all(|item| is_optional(&item.expr))
}

fn body(
    grammar: &Grammar,
    rule: &Rule,
    alternatives: &mut [Alternative],
    diagnostics: &mut Diagnostics,
) -> Body {
    let (mut all, mut slots) = (Vec::new(), 0);
    opened(alternatives, &mut all);
    if all.len() < 2 || all.iter().any(|one| variant_name(grammar, one).is_none() && !is_error(one))
    {
        return Body::Struct(Namer::new(grammar, &mut slots, false, diagnostics).name(all).0);
    }
    let mut groups: Vec<(Ident, Option<Symbol>, Vec<&mut Alternative>)> = Vec::new();
    for alternative in all {
        let Some((name, lone)) = variant_name(grammar, alternative) else { continue };
        let spelling = plain(&name);
        match groups.iter_mut().find(|group| plain(&group.0) == spelling) {
            Some(group) if group.1 == lone => group.2.push(alternative),
            None if spelling != "Missing" && can_name_item(&spelling) => groups.push((name, lone, vec![alternative])),
            _ => diagnostics.error(
                alternative.place,
                format!("the view of `{}` cannot have another variant called `{spelling}`\nhelp: give this alternative another name, as in `#[name(Other)]`", rule.name),
            ),
        }
    }
    let mut variants: Vec<Variant> = Vec::new();
    for (name, lone, own) in groups {
        let empty = own
            .iter()
            .find(|alternative| may_be_empty(alternative))
            .map(|alternative| alternative.place);
        if let Some((place, other)) = empty.zip(variants.iter().find(|other| other.may_be_empty)) {
            let message = format!(
                "`{}` and `{name}` can both match nothing\nhelp: give them the same name, or let only one be empty",
                other.name
            );
            diagnostics.error(place, message);
        }
        let (parts, slots) = match lone {
            Some(_) => (Vec::new(), lone_slot(own, &mut slots)),
            None => Namer::new(grammar, &mut slots, true, diagnostics).name(own),
        };
        variants.push(Variant { name, lone, parts, slots, may_be_empty: empty.is_some() });
    }
    Body::Enum(variants)
}

/// The variant holds the symbol itself, so a binding on that names nothing.
fn lone_slot(alternatives: Vec<&mut Alternative>, slots: &mut u16) -> Vec<u16> {
    *slots = slots.saturating_add(1);
    alternatives.into_iter().for_each(|alternative| alternative.items[0].expr.slot = *slots);
    vec![*slots]
}

fn drop_unseen_bindings(alternatives: &mut [Alternative]) {
    fn visit(item: &mut Item, is_seen: bool) {
        item.binding = item.binding.take().filter(|_| is_seen);
        let mut expr = &mut item.expr;
        loop {
            expr = match &mut expr.form {
                Form::Symbol(_) => return,
                Form::Group(inner, _) => return drop_unseen_bindings(inner),
                Form::Optional(inner) | Form::Spanned(inner) => inner,
                Form::Repeat { item, separator, .. } => {
                    separator.iter_mut().for_each(|separator| visit(separator, is_seen));
                    item
                }
            };
        }
    }
    for Alternative { items, action, .. } in alternatives.iter_mut().listed() {
        items.iter_mut().for_each(|item| visit(item, action.is_some()));
    }
}
