//! A line for each statement and expression. A long chain of operators is a deep tree, so nothing recurses.

use super::ast::{Block, Part, Parts};
use std::fmt::Write;

/// Deeper nodes are indented no further, so that the output stays linear in the text.
const MAX_INDENT: usize = 200;

pub fn of(file: Block<'_>) -> String {
    let (mut lines, mut parts) = (String::new(), Vec::new());
    let mut pending: Vec<(Part<'_>, usize)> =
        file.iter().rev().map(|&statement| (Part::Stmt(statement), 0)).collect();
    while let Some((part, depth)) = pending.pop() {
        let (name, inner): (_, &dyn Parts<'_>) = match part {
            Part::Expr(node) => (Some(node.value.name()), &node.value),
            Part::Stmt(node) => (Some(node.value.name()), &node.value),
            Part::Pattern(node) => (None, &node.value),
        };
        if let Some(name) = name {
            writeln!(lines, "{:2$}{name} {:?}", "", part.span().range(), depth.min(MAX_INDENT))
                .expect("a string takes any text");
        }
        inner.add_parts(&mut parts);
        parts.sort_by_key(|part| part.span());
        pending
            .extend(parts.drain(..).rev().map(|part| (part, depth + usize::from(name.is_some()))));
    }
    lines
}
