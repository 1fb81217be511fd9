//! Picks the chains of rules that the driver climbs at once. See [`Chains`].

use super::numbers::Numbers;
use super::rows::{LoneMove, SparseRow};
use crate::collections::{Interner, Listed, PushAll};
use crate::values::{Production, ProductionId};
use rrp_tables::{Cell, Chains, Symbol};

/// The step from a level to the next.
#[derive(Clone, Copy)]
pub struct Link {
    pub level: usize,
    pub rule: Symbol,
    pub production: ProductionId,
}

/// All lone moves of one rule and one production.
struct Edge {
    rule: Symbol,
    production: ProductionId,
    outer: Symbol,
    rows: Vec<usize>,
}

/// The edges of the path that the most moves take, from the innermost up. No rule derives itself.
fn heaviest_path(edges: &[Edge], symbols: usize, max_length: usize) -> Vec<usize> {
    // For each rule: the weight of the heaviest path up from it, and that path's first edge.
    let mut best: Vec<(usize, usize)> = vec![(0, 0); symbols];
    for _ in 0..max_length {
        let mut has_changed = false;
        for (index, edge) in edges.iter().enumerate().filter(|(_, edge)| !edge.rows.is_empty()) {
            let weight = edge.rows.len() + best[edge.outer.index()].0;
            if weight > best[edge.rule.index()].0 {
                (best[edge.rule.index()], has_changed) = ((weight, index), true);
            }
        }
        if !has_changed {
            break;
        }
    }
    let (mut next, mut path) = (best.iter().copied().max().unwrap_or_default(), Vec::new());
    while next.0 > 0 && path.len() < max_length {
        path.push(next.1);
        next = best[edges[next.1].outer.index()];
    }
    path
}

fn edges(moves: &[LoneMove], productions: &[Production]) -> Vec<Edge> {
    let (mut numbers, mut edges) = (Interner::default(), Vec::new());
    for &LoneMove { row, rule, production } in moves {
        let (index, is_new) = numbers.intern(&[rule.0, production.0]);
        edges.push_all(is_new.then(|| Edge {
            rule,
            production,
            outer: productions[production.index()].rule,
            rows: Vec::new(),
        }));
        edges[index].rows.push(row);
    }
    edges
}

/// Adds a level to the tokens on which the row does anything but reduce.
fn add_stops(target: &SparseRow, level: u32, tokens: &mut [u32]) {
    let stops = |cell: Cell| cell.0 & (Cell::MOVES | Cell::REDUCES) != Cell::REDUCES;
    if stops(target.default) {
        return tokens.iter_mut().for_each(|levels| *levels |= level);
    }
    for &(symbol, _) in target.cells.iter().filter(|cell| stops(cell.1)) {
        tokens.get_mut(symbol.index()).into_iter().for_each(|levels| *levels |= level);
    }
}

/// Sets `LONE` in the cells of the links, and the stops of each row.
pub(super) fn encode(
    rows: &mut [SparseRow],
    moves: &[LoneMove],
    productions: &[Production],
    (tokens, symbols): (usize, usize),
) -> (Chains<Numbers>, Vec<Link>) {
    let (mut edges, mut links) = (edges(moves, productions), Vec::new());
    let (mut rules, mut leading, mut levels, mut watchful) =
        (Vec::new(), Vec::new(), vec![0; symbols], 0);
    let mut is_seen = vec![0; rows.len()];
    while rules.len() + 2 <= Chains::MAX_LEVELS {
        let path = heaviest_path(&edges, symbols, Chains::MAX_LEVELS - rules.len() - 1);
        let Some(&last) = path.last() else { break };
        for &index in &path {
            let (Edge { rule, production, rows: own, .. }, bit) =
                (&mut edges[index], 1 << rules.len());
            for row in std::mem::take(own) {
                rows[row].stops &= !bit;
                let Some((_, cell)) = rows[row].cells.iter_mut().find(|cell| cell.0 == *rule)
                else {
                    continue;
                };
                cell.0 |= Cell::LONE;
                let target = (!cell.has(Cell::REDUCES)).then_some(cell.operand() as usize);
                if let Some(target) = target.filter(|&target| is_seen[target] & bit == 0) {
                    (is_seen[target], watchful) = (is_seen[target] | bit, watchful | bit);
                    add_stops(&rows[target], bit, &mut levels[..tokens]);
                }
            }
            levels[rule.index()] |= bit;
            links.push(Link { level: rules.len(), rule: *rule, production: *production });
            rules.push(rule.0);
            leading.push(production.0);
        }
        rules.push(edges[last].outer.0);
        leading.push(0);
    }
    let levels = levels.into_iter().filter(|_| !links.is_empty()).listed();
    let chains = Chains {
        rules: Numbers::new(&rules),
        productions: Numbers::new(&leading),
        levels: Numbers::new(&levels),
        watchful: watchful as usize,
    };
    (chains, links)
}
