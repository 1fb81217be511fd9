//! What each name means. Nothing here recurses, so no nesting can overflow the stack.

use crate::grammar::tiny::view::{Block, Expr, Function, Program, Statement};
use rrp::{Error, Node};

/// The names of all functions.
pub fn functions<'t>(root: Node<'t, 't>) -> impl Iterator<Item = Node<'t, 't>> {
    Program::cast(root).into_iter().flat_map(Program::functions).map(Function::name)
}

/// The variables that can be used at an offset within a node, the innermost first.
pub fn variables<'t>(node: Node<'t, 't>, offset: usize) -> impl Iterator<Item = Node<'t, 't>> {
    let declared = move |scope| {
        let mut names =
            Vec::from_iter(Function::cast(scope).into_iter().flat_map(Function::parameters));
        for statement in Block::cast(scope).into_iter().flat_map(Block::statements) {
            match statement {
                Statement::Let(own) if own.node().span().end <= offset => names.push(own.name()),
                _ => {}
            }
        }
        names.into_iter().rev()
    };
    [node].into_iter().chain(node.ancestors()).flat_map(declared)
}

/// Where a name is declared: the name itself, if it is in no expression.
pub fn definition<'t>(name: Node<'t, 't>) -> Option<Node<'t, 't>> {
    let is_same = |other: &Node<'_, '_>| other.text() == name.text();
    match Expr::cast(name.parent()?) {
        Some(Expr::Call(_)) => functions(name.ancestors().last()?).find(is_same),
        Some(_) => variables(name, name.span().start).find(is_same),
        None => Some(name),
    }
}

pub fn errors(root: Node<'_, '_>) -> Vec<Error> {
    let error = |expr| {
        let name = match expr {
            Expr::NAME(name) => name,
            Expr::Call(call) => call.callee(),
            _ => return None,
        };
        let is_unknown = !name.is_missing() && definition(name).is_none();
        is_unknown.then(|| Error::custom(name.span(), format!("`{}` is not declared", name.text())))
    };
    root.descendants().filter_map(Expr::cast).filter_map(error).collect()
}
