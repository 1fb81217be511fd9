//! A rule as documentation shows it: without its type and its actions.

use crate::collections::Listed;
use crate::syntax::{Alternative, Expr, Form, Item, Rule};
use proc_macro2::Ident;

pub(crate) fn of_rule(rule: &Rule) -> String {
    let alternatives = rule.alternatives.iter().flatten().map(of_alternative).listed();
    format!("{} = {};", of_head(rule), alternatives.join("\n    | "))
}

pub(crate) fn of_head(rule: &Rule) -> String {
    applied(&rule.name, rule.parameters.iter().map(ToString::to_string).listed())
}

pub(crate) fn of_use(name: &Ident, arguments: &[Expr]) -> String {
    applied(name, arguments.iter().map(of_expr).listed())
}

fn applied(name: &Ident, arguments: Vec<String>) -> String {
    if arguments.is_empty() {
        name.to_string()
    } else {
        format!("{name}<{}>", arguments.join(", "))
    }
}

fn of_alternative(alternative: &Alternative) -> String {
    let name = alternative.attributes.name.iter().map(|name| format!("#[name({name})]"));
    name.chain(alternative.items.iter().map(of_item)).listed().join(" ")
}

fn of_item(item: &Item) -> String {
    item.binding.as_ref().map_or(String::new(), |binding| format!("{}:", binding.name))
        + &of_expr(&item.expr)
}

fn of_expr(expr: &Expr) -> String {
    match &expr.form {
        Form::Literal(text) => text.quoted(),
        Form::Name(name, arguments) => of_use(name, arguments),
        Form::Group(alternatives) => {
            format!("({})", alternatives.iter().map(of_alternative).listed().join(" | "))
        }
        Form::Optional(inner) => of_expr(inner) + "?",
        Form::Spanned(inner) => of_expr(inner),
        Form::Repeat { item, separator: None, at_least_one } => {
            of_expr(item) + if *at_least_one { "+" } else { "*" }
        }
        Form::Repeat { item, separator: Some(separator), at_least_one } => {
            format!(
                "{} ${} {}",
                of_expr(item),
                if *at_least_one { "" } else { "*" },
                of_item(separator)
            )
        }
    }
}
