//! What each name means. Nothing here recurses, so no nesting can overflow the stack.
//!
//! Each function passes over the tree once. So [`definition`] serves one name, and [`errors`] does not call it.

use super::grammar::tiny::view::{Expr, ExprCall, Function, Program, StatementLet};
use rrp::{Error, Node};
use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;

/// The names of all functions.
pub fn functions<'t>(root: Node<'t, 't>) -> impl Iterator<Item = Node<'t, 't>> {
    Program::cast(root).into_iter().flat_map(Program::functions).map(Function::name)
}

/// The name in each call.
pub fn callees<'t>(root: Node<'t, 't>) -> impl Iterator<Item = Node<'t, 't>> {
    root.descendants().filter_map(ExprCall::cast).map(ExprCall::callee)
}

/// Each variable with the offsets at which it can be used, in the order in which those begin.
fn scopes<'t>(root: Node<'t, 't>) -> Vec<(Node<'t, 't>, RangeInclusive<usize>)> {
    let mut scopes = Vec::new();
    for node in root.descendants() {
        let span = node.span();
        if let Some(function) = Function::cast(node) {
            scopes.extend(function.parameters().map(|name| (name, span.start..=span.end)));
        } else if let Some((statement, block)) = StatementLet::cast(node).zip(node.parent()) {
            scopes.push((statement.name(), span.end..=block.span().end));
        }
    }
    scopes
}

/// The variables that can be used at an offset, the innermost first.
pub fn variables<'t>(root: Node<'t, 't>, offset: usize) -> impl Iterator<Item = Node<'t, 't>> {
    let innermost_first = scopes(root).into_iter().rev();
    innermost_first.filter_map(move |(name, scope)| scope.contains(&offset).then_some(name))
}

/// Where a name is declared: the name itself, if it is in no expression.
pub fn definition<'t>(name: Node<'t, 't>) -> Option<Node<'t, 't>> {
    let (root, is_same) =
        (name.ancestors().last()?, |other: &Node<'_, '_>| other.text() == name.text());
    match Expr::cast(name.parent()?) {
        Some(Expr::Call(_)) => functions(root).find(is_same),
        Some(_) => variables(root, name.span().start).find(is_same),
        None => Some(name),
    }
}

pub fn errors(root: Node<'_, '_>) -> Vec<Error> {
    let function_names: HashSet<&str> = functions(root).map(Node::text).collect();
    let mut scopes = scopes(root).into_iter().peekable();
    // For each name, the last offset of the scopes that have begun so far.
    let mut usable_until = HashMap::<&str, usize>::new();
    let error = |expr| {
        let (name, is_declared) = match expr {
            Expr::Call(call) => (call.callee(), function_names.contains(call.callee().text())),
            Expr::NAME(name) => {
                let offset = name.span().start;
                while let Some((variable, scope)) = scopes.next_if(|next| *next.1.start() <= offset)
                {
                    let until = usable_until.entry(variable.text()).or_default();
                    *until = *scope.end().max(until);
                }
                (name, usable_until.get(name.text()).is_some_and(|&until| offset <= until))
            }
            _ => return None,
        };
        let is_unknown = !name.is_missing() && !is_declared;
        is_unknown.then(|| Error::custom(name.span(), format!("`{}` is not declared", name.text())))
    };
    root.descendants().filter_map(Expr::cast).filter_map(error).collect()
}
