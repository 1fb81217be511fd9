//! Rules that never end, and rules that derive themselves.

use super::NEVER;
use super::all::Rules;
use crate::collections::{Graph, Listed, Order, PushAll};
use crate::diagnostic::{Diagnostic, Diagnostics, Severity, list};
use crate::grammar::Grammar;
use rrp_tables::{ItemId, Symbol};

/// Reports the rules that are at fault in their own right, and returns their indices.
pub(super) fn faulty_rules(
    grammar: &Grammar,
    rules: &Rules,
    diagnostics: &mut Diagnostics,
) -> Vec<usize> {
    let endless = never_ending(grammar, rules);
    let (cycles, is_endless) =
        if endless.is_empty() { (self_deriving(grammar, rules), false) } else { (endless, true) };
    for cycle in &cycles {
        let rule = &grammar.rules[cycle[0]];
        let name = &rule.name;
        let others: Vec<String> =
            cycle[1..].iter().map(|&other| format!("`{}`", grammar.rules[other].name)).listed();
        let through = if others.is_empty() {
            String::new()
        } else {
            format!(", through {}", list(&others, "and"))
        };
        let message = match is_endless {
            true => format!(
                "`{name}` never ends: every way to match it needs another `{name}`{through}\n\
                 help: add an alternative that does not, or make the inner one optional with `?`"
            ),
            false => format!(
                "`{name}` can derive itself with nothing around it{through}, so a text would have endless trees\n\
                 help: remove the alternative that is only that rule, or make something beside it required"
            ),
        };
        let (place, severity) = (rule.ident.span().into(), Severity::Error);
        let mut error = Diagnostic { severity, message, place, related: Vec::new() };
        if let Some(empty) = empty_neighbour(grammar, rules, cycle).filter(|_| !is_endless) {
            let empty = &grammar.rules[empty];
            error.related.push((place, format!("this `{name}` can derive itself")));
            error.place = empty.ident.span().into();
            error.message = format!(
                "`{}` can be empty, so `{name}` can derive itself with nothing around it{through}\n\
                 help: let `{0}` match at least one token",
                empty.name
            );
        }
        diagnostics.0.push(error);
    }
    cycles.concat()
}

/// A rule that is empty in its own right, and by that lets the first rule of the cycle stand alone in itself.
fn empty_neighbour(grammar: &Grammar, rules: &Rules, cycle: &[usize]) -> Option<usize> {
    let is_in_cycle = |symbol: Symbol| {
        !grammar.is_token(symbol) && cycle.contains(&rules.initial(symbol).index())
    };
    let is_empty = |symbol: Symbol| rules.facts.symbol_cost(symbol) == 0 && !is_in_cycle(symbol);
    let empty_end = |item: ItemId| {
        let mut edges = rules.item(item).edges.iter();
        edges.find(|edge| is_empty(edge.0) && rules.facts.is_nullable(edge.1)).map(|edge| edge.0)
    };
    let inner = |item: ItemId| {
        let mut edges = rules.item(item).edges.iter();
        edges.find(|edge| is_in_cycle(edge.0) && rules.facts.is_nullable(edge.1)).map(|edge| edge.1)
    };
    let first = ItemId(cycle[0] as u32);
    let mut empty = match inner(first) {
        Some(after) => empty_end(after).filter(|_| rules.item(after).production.is_none())?,
        None => {
            let mut edges = rules.item(first).edges.iter();
            edges.find(|edge| is_empty(edge.0) && inner(edge.1).is_some())?.0
        }
    };
    (0..grammar.rules.len()).find_map(|_| {
        let item = rules.initial(empty);
        empty = empty_end(item).unwrap_or(empty);
        rules.item(item).production.map(|_| item.index())
    })
}

/// The groups of endless rules that need no other endless rule.
fn never_ending(grammar: &Grammar, rules: &Rules) -> Vec<Vec<usize>> {
    let tokens = grammar.tokens.len();
    let is_endless = |symbol: Symbol| rules.facts.symbol_cost(symbol) == NEVER;
    let mut needs = Graph::new(grammar.rules.len());
    for item in rules.items.iter().filter(|item| item.rule != Symbol::END && is_endless(item.rule))
    {
        for &(symbol, _) in item.edges.iter().filter(|edge| is_endless(edge.0)) {
            needs.add(item.rule.index() - tokens, symbol.index() - tokens);
        }
    }
    let mut cycles = needs.cycles();
    cycles.retain(|cycle| {
        cycle
            .iter()
            .flat_map(|&rule| needs.successors(rule))
            .all(|next| cycle.binary_search(&next).is_ok())
    });
    cycles.order();
    cycles
}

fn self_deriving(grammar: &Grammar, rules: &Rules) -> Vec<Vec<usize>> {
    let mut derives = Graph::new(grammar.rules.len());
    let mut seen = vec![false; rules.items.len()];
    for rule in 0..grammar.rules.len() {
        let mut pending = vec![ItemId(rule as u32)];
        while let Some(item) = pending.pop() {
            if std::mem::replace(&mut seen[item.index()], true) {
                continue;
            }
            for &(symbol, target) in
                rules.item(item).edges.iter().filter(|edge| !grammar.is_token(edge.0))
            {
                if rules.facts.is_nullable(target) {
                    derives.add(rule, rules.initial(symbol).index());
                }
                pending.push_all((rules.facts.symbol_cost(symbol) == 0).then_some(target));
            }
        }
    }
    let mut cycles = derives.cycles();
    cycles.order();
    cycles
}
