//! What a parser made of a damaged file, and whether that is right.

use super::Lines;
use super::damage::{Slip, original_offset};
use super::languages::Language;
use std::collections::HashSet;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Statement {
    pub start: usize,
    pub end: usize,
    /// How many statements are around it.
    pub depth: usize,
}

#[derive(Default)]
pub struct Reading {
    /// For each error, the offsets that it names; its own place first.
    pub errors: Vec<Vec<usize>>,
    pub messages: Vec<String>,
    pub statements: Vec<Statement>,
}

/// Only the places that a message prints count as named.
pub fn by_rrp(language: &Language, text: &str) -> Reading {
    let (parts, errors) = (language.recover)(text);
    let (mut statements, mut open) = (Vec::new(), Vec::new());
    for part in parts {
        while open.pop_if(|depth| *depth >= part.depth).is_some() {}
        if language.statements.contains(&part.name) {
            statements.push(Statement {
                start: part.span.start,
                end: part.span.end,
                depth: open.len(),
            });
            open.push(part.depth);
        }
    }
    let lines = Lines::new(text);
    let places = |error: &rrp::Error| {
        let message = error.to_string();
        let line = |rest: &str| {
            rest.split_once(':')?
                .0
                .parse::<usize>()
                .ok()
                .filter(|line| (1..lines.0.len()).contains(line))
        };
        let others =
            message.split(" at ").skip(1).filter_map(line).map(|line| lines.start(line - 1));
        [error.span().start].into_iter().chain(others).collect()
    };
    Reading {
        errors: errors.iter().map(places).collect(),
        messages: errors.iter().map(ToString::to_string).collect(),
        statements,
    }
}

/// Whether there is the right number of errors, each slip has its place named, and the rest is intact.
pub fn verdict(lines: &Lines, slips: &[Slip], before: &Reading, after: &Reading) -> [bool; 3] {
    let is_named = |slip: &Slip| {
        let mut named =
            after.errors.iter().flatten().map(|&offset| lines.of(original_offset(slips, offset)));
        named
            .any(|line| slip.partners.iter().chain([&slip.line]).any(|own| own.abs_diff(line) <= 1))
    };
    let is_near = |offset: usize| {
        let line = lines.of(offset);
        slips.iter().any(|slip| {
            (slip.lines.start().saturating_sub(1)..=slip.lines.end() + 1).contains(&line)
        })
    };
    let moved = |&Statement { start, end, depth }: &Statement| Statement {
        start: original_offset(slips, start),
        end: original_offset(slips, end),
        depth,
    };
    let kept: HashSet<Statement> = after.statements.iter().map(moved).collect();
    let is_kept = |old: &Statement| is_near(old.start) || is_near(old.end) || kept.contains(old);
    [
        after.errors.len() == slips.len(),
        slips.iter().all(is_named),
        before.statements.iter().all(is_kept),
    ]
}
