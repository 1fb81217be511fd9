//! Whether `recover` gives the `python` example's typed tree for a damaged file, with all that `recover_tree` keeps.

use super::Lines;
use super::damage::{Slip, original_offset};
use super::judge::{Reading, Statement};
use crate::examples::python::ast::{Part, Parts};
use crate::examples::python::{builder::Builder, grammar::python};
use std::collections::HashSet;

/// None if there is no value.
fn statements(text: &str) -> Option<Vec<Statement>> {
    let arena = bumpalo::Bump::new();
    let file = python::File.recover_with(text, &mut Builder::new(&arena, text)).0?;
    let mut pending = Vec::from_iter(file.iter().map(|&statement| (statement, 0)));
    let (mut all, mut parts) = (Vec::new(), Vec::new());
    while let Some((statement, depth)) = pending.pop() {
        all.push(Statement { start: statement.span.start, end: statement.span.end, depth });
        statement.value.add_parts(&mut parts);
        for part in parts.drain(..) {
            if let Part::Stmt(inner) = part {
                pending.push((inner, depth + 1));
            }
        }
    }
    Some(all)
}

/// `before` and `after` are what `recover_tree` makes of the `original` and of the damaged `text`.
pub fn is_intact(
    [original, text]: [&str; 2],
    slips: &[Slip],
    [before, after]: [&Reading; 2],
) -> bool {
    let (Some(typed_before), Some(typed_after)) = (statements(original), statements(text)) else {
        return false;
    };
    let moved = |all: &[Statement]| -> HashSet<Statement> {
        let at = |offset| original_offset(slips, offset);
        all.iter().map(|one| Statement { start: at(one.start), end: at(one.end), ..*one }).collect()
    };
    let (in_tree, in_value) = (moved(&after.statements), moved(&typed_after));
    // The two trees differ on decorators and on `elif`, so a typed statement goes by the innermost node around it.
    let is_kept_in_tree = |typed: &&Statement| {
        let mut earlier = before.statements
            [..before.statements.partition_point(|node| node.start <= typed.start)]
            .iter();
        earlier.rfind(|node| typed.start < node.end).is_some_and(|node| in_tree.contains(node))
    };
    // That node may begin at a decorator, and so be kept though the statement has lost its own beginning.
    let lines = Lines::new(original);
    let has_beginning =
        |typed: &&Statement| slips.iter().all(|slip| lines.of(typed.start) != slip.line);
    typed_before
        .iter()
        .filter(is_kept_in_tree)
        .filter(has_beginning)
        .all(|typed| in_value.contains(typed))
}
