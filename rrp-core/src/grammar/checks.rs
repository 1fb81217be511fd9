//! Mistakes in a rule's head, its bindings and its names.

use super::expand::{Arguments, Expander};
use super::names::{Meaning, nearest};
use super::{Alternative, Expr, Form, GroupType, Item};
use crate::collections::PushAll;
use crate::diagnostic::Diagnostics;
use crate::syntax::{self, Binding, plain};
use proc_macro2::Ident;

pub(super) fn check_head(rule: &syntax::Rule, diagnostics: &mut Diagnostics) {
    let (name, parameters) = (&rule.name, &rule.parameters);
    if rule.is_public() && !syntax::can_name_item(&plain(name)) {
        diagnostics.error(
            name.span(),
            format!("a `pub` rule becomes a constant, and Rust allows none called `{name}`"),
        );
    }
    if !parameters.is_empty() && rule.is_public() {
        diagnostics.error(
            name.span(),
            format!("a template cannot be `pub`\nhelp: add a `pub` rule that uses `{name}<…>`"),
        );
    }
    if rule.attributes.label.is_some() && (!parameters.is_empty() || rule.attributes.inline) {
        diagnostics.warn(
            name.span(),
            format!("the label has no effect, since `{name}` is expanded in place"),
        );
    }
    for (index, parameter) in parameters.iter().enumerate() {
        if parameters[..index].contains(parameter) {
            diagnostics.error(
                parameter.span(),
                format!("`{name}` has two parameters called `{parameter}`"),
            );
        }
    }
}

/// Whether its value is that of a repeat in it, or an option of that.
fn is_list(expr: &Expr) -> bool {
    match &expr.form {
        Form::Repeat { .. } => true,
        Form::Optional(inner) => is_list(inner),
        Form::Group(alternatives, ty) if *ty != GroupType::Unit => {
            let [Alternative { items, action: None, .. }] = &alternatives[..] else { return false };
            let mut counted = items.iter().filter(|item| item.expr.counts);
            counted.next().is_some_and(|only| is_list(&only.expr)) && counted.next().is_none()
        }
        _ => false,
    }
}

/// The bindings that the action of the alternative around `expr` sees, inside `expr`.
fn separator_bindings<'a>(expr: &'a syntax::Expr, found: &mut Vec<&'a Ident>) {
    match &expr.form {
        syntax::Form::Optional(inner) | syntax::Form::Spanned(inner) => {
            separator_bindings(inner, found)
        }
        syntax::Form::Repeat { item, separator, .. } => {
            separator_bindings(item, found);
            found.push_all(
                separator.iter().flat_map(|item| &item.binding).map(|binding| &binding.name),
            );
        }
        _ => {}
    }
}

impl Expander<'_, '_> {
    pub(super) fn check_bindings(&mut self, alternative: &syntax::Alternative) {
        let mut bound = Vec::new();
        for item in &alternative.items {
            bound.push_all(item.binding.as_ref().map(|binding| &binding.name));
            separator_bindings(&item.expr, &mut bound);
        }
        let (has_action, has_views) =
            (alternative.action.is_some(), self.names.file.header.attributes.views);
        if let Some(name) = alternative.attributes.name.as_ref().filter(|_| !has_views) {
            self.report(
                name.span(),
                "only a view uses this name\nhelp: write `#[views]` before the `mod` line"
                    .to_owned(),
            );
        }
        if let Some(name) = bound.first().filter(|_| !has_action && !has_views) {
            let help = "add an action `{ … }` to this alternative, or remove the name; \
                        a name inside a group is seen only by that group's action";
            return self.report(
                name.span(),
                format!("`{name}` is bound, but no action sees it\nhelp: {help}"),
            );
        }
        let context = self.names.file.header.context_name(alternative.id);
        for (index, &name) in bound.iter().enumerate() {
            if name != "_" && bound[..index].contains(&name) {
                self.report(name.span(), format!("`{name}` is bound twice in this alternative"));
            } else if has_action && context == Some(name) {
                self.report(
                    name.span(),
                    format!("`{name}` is the name of the context\nhelp: choose another name here"),
                );
            }
        }
    }

    pub(super) fn check_iterator(&mut self, Item { binding, expr }: &Item) {
        let Some(Binding { name, is_iterator: true, .. }) = binding else { return };
        let help = match &expr.form {
            _ if is_list(expr) => return,
            Form::Spanned(inner) if matches!(inner.form, Form::Repeat { .. }) => {
                "for the span of each item, write `(@x)*`"
            }
            Form::Group(..) | Form::Optional(_) => {
                "remove the `..`; a group or a template needs one alternative, no action, and a list as its one item that counts"
            }
            _ => "remove the `..`, or let the item end in `*`, `+`, `$` or `$*`",
        };
        self.report(
            name.span(),
            format!("`..` binds the items of a list, and `{name}` is none\nhelp: {help}"),
        );
    }

    pub(super) fn not_found(&self, name: &str, arguments: &Arguments) -> String {
        let usable = self
            .names
            .meanings
            .entries
            .iter()
            .filter(|(_, meaning)| !matches!(meaning, Meaning::Level | Meaning::Alias(_)));
        let candidates = usable.map(|(name, _)| name).chain(arguments.iter().map(|(name, _)| name));
        // Comparing costs too much to do for each name of a grammar that has lost its tokens.
        let near =
            if self.names.diagnostics.0.len() < 100 { nearest(name, candidates) } else { None };
        let help = match near {
            _ if matches!(name, "SOI" | "EOI") => {
                "leave it out: a parse always covers the whole text".to_owned()
            }
            _ if matches!(name, "_" | "__") => {
                "leave it out, and declare `skip r\"\\s+\";` once".to_owned()
            }
            Some(near) => format!("did you mean `{near}`?"),
            None if name.chars().all(|letter| !letter.is_lowercase()) && name.len() > 1 => {
                format!("declare it, as in `token {name} = r\"…\";`")
            }
            None => format!("define it as `{name} = …;`, or write `\"{name}\"` to match that text"),
        };
        format!("there is no rule or token `{name}`\nhelp: {help}")
    }
}
