//! A rule as documentation shows it: without its type and its actions.

use crate::collections::Listed;
use crate::syntax::{Alternative, Expr, Form, Item, Rule};

pub(crate) fn of_rule(rule: &Rule) -> String {
    let alternatives = rule.alternatives.iter().flatten().map(of_alternative).listed();
    let parameters = match rule.parameters.iter().map(ToString::to_string).listed().join(", ") {
        none if none.is_empty() => none,
        all => format!("<{all}>"),
    };
    format!("{}{parameters} = {};", rule.name, alternatives.join("\n    | "))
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
        Form::Name(name, arguments) if arguments.is_empty() => name.to_string(),
        Form::Name(name, arguments) => {
            format!("{name}<{}>", arguments.iter().map(of_expr).listed().join(", "))
        }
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
