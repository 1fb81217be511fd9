//! From the syntax tree to the grammar: declarations first, then right sides, then what is unused.

use super::checks::check_head;
use super::expand::{FIRST_RULE, expand};
use super::names::{Meaning, Names};
use super::{Alternative, Expr, Form, Grammar, Rule};
use crate::diagnostic::Diagnostics;
use crate::syntax::{File, plain};

pub(crate) fn resolve(file: &File, diagnostics: &mut Diagnostics) -> Grammar {
    let mut names = Names::new(file, diagnostics);
    names.declare_modes();
    names.declare_tokens();
    let (mut numbers, mut count) = (Vec::new(), 0);
    for (index, rule) in file.rules.iter().enumerate() {
        let declared = names.declare(&rule.name, Meaning::Rule(index));
        check_head(rule, names.diagnostics);
        let stands_alone =
            declared && rule.parameters.is_empty() && (rule.is_public() || !rule.attributes.inline);
        numbers.push(stands_alone.then_some(count));
        count += u32::from(stands_alone);
    }
    names.declare_softs();
    names.declare_layout();
    names.declare_levels();
    let (bodies, usage) = expand(&mut names, &numbers);
    names.define_other_literals();
    names.assign_levels();
    let reachable = usage.check(&mut names);
    let tokens = names.grammar.tokens.len() as u32;
    for (index, mut alternatives) in
        bodies.into_iter().enumerate().filter(|(index, _)| numbers[*index].is_some())
    {
        let rule = &file.rules[index];
        renumber(&mut alternatives, tokens);
        let ty = rule.ty.as_ref().map(|ty| names.intern_type(ty));
        names.grammar.rules.push(Rule {
            name: plain(&rule.name),
            ident: rule.name.clone(),
            attributes: rule.attributes.clone(),
            visibility: rule.visibility.clone(),
            reachable: reachable[index],
            ty,
            alternatives,
        });
    }
    names.grammar
}

fn renumber(alternatives: &mut [Alternative], tokens: u32) {
    fn visit(expr: &mut Expr, tokens: u32) {
        match &mut expr.form {
            Form::Symbol(symbol) if symbol.0 >= FIRST_RULE => {
                symbol.0 = symbol.0 - FIRST_RULE + tokens
            }
            Form::Symbol(_) => {}
            Form::Group(alternatives, _) => renumber(alternatives, tokens),
            Form::Optional(inner) | Form::Spanned(inner) => visit(inner, tokens),
            Form::Repeat { item, separator, .. } => {
                visit(item, tokens);
                if let Some(separator) = separator {
                    visit(&mut separator.expr, tokens);
                }
            }
        }
    }
    for item in alternatives.iter_mut().flat_map(|alternative| &mut alternative.items) {
        visit(&mut item.expr, tokens);
    }
}
