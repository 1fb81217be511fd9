use super::{BitRows, Order};
use crate::collections::{Listed, PushAll};

const NONE: u32 = u32::MAX;

/// A directed graph, as linked lists of edges.
pub struct Graph {
    first_edge: Vec<u32>,
    /// The target of each edge, and the next edge from the same node.
    edges: Vec<(u32, u32)>,
}

impl Graph {
    pub fn new(nodes: usize) -> Graph {
        Graph { first_edge: vec![NONE; nodes], edges: Vec::new() }
    }

    pub fn add(&mut self, from: usize, to: usize) {
        let next = std::mem::replace(&mut self.first_edge[from], self.edges.len() as u32);
        self.edges.push((to as u32, next));
    }

    pub fn successors(&self, node: usize) -> impl Iterator<Item = usize> {
        let mut edge = self.first_edge[node];
        std::iter::from_fn(move || {
            let (target, next) = *self.edges.get(edge as usize)?;
            edge = next;
            Some(target as usize)
        })
    }

    /// Which nodes can be reached from `roots`.
    pub fn reachable(&self, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut reached = vec![false; self.first_edge.len()];
        let mut pending: Vec<usize> = roots.into_iter().listed();
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut reached[node], true) {
                pending.push_all(self.successors(node));
            }
        }
        reached
    }

    /// Visits each strongly connected component after all that it leads to (Tarjan, 1972).
    fn components(&self, visit: &mut dyn FnMut(&[u32])) {
        let (first_edge, edges): (&[u32], &[(u32, u32)]) = (&self.first_edge, &self.edges);
        // 0 before a node is met; then the least depth that it reaches; `NONE` once it is done.
        let low: &mut [u32] = &mut vec![0; first_edge.len()];
        let mut open: Vec<u32> = Vec::new();
        let mut calls: Vec<(usize, u32, u32)> = Vec::new();
        for root in 0..first_edge.len() {
            if low[root] != 0 {
                continue;
            }
            open.push(root as u32);
            low[root] = 1;
            let (mut node, mut edge, mut depth) = (root, first_edge[root], 1);
            loop {
                if edge != NONE {
                    let (target, next) = (edges[edge as usize].0 as usize, edges[edge as usize].1);
                    if low[target] == 0 {
                        calls.push((node, edge, depth));
                        open.push(target as u32);
                        (node, edge, depth) = (target, first_edge[target], open.len() as u32);
                        low[node] = depth;
                    } else {
                        if low[target] < low[node] {
                            low[node] = low[target];
                        }
                        edge = next;
                    }
                    continue;
                }
                if low[node] == depth {
                    visit(&open[depth as usize - 1..]);
                    while open.len() >= depth as usize {
                        low[open.pop().unwrap_or_default() as usize] = NONE;
                    }
                }
                let Some(call) = calls.pop() else { break };
                (node, edge, depth) = call;
            }
        }
    }

    /// The components that hold a cycle, each sorted, and each after all that it leads to.
    pub fn cycles(&self) -> Vec<Vec<usize>> {
        let mut cycles = Vec::new();
        self.components(&mut |members| {
            let first = members[0] as usize;
            if members.len() > 1 || self.successors(first).any(|next| next == first) {
                let mut members: Vec<usize> = members.iter().map(|&node| node as usize).listed();
                members.order();
                cycles.push(members);
            }
        });
        cycles
    }

    /// Adds to each node's set the sets of all nodes that it leads to (DeRemer and Pennello, 1982).
    pub fn propagate(&self, sets: &mut BitRows) {
        let (first_edge, edges): (&[u32], &[(u32, u32)]) = (&self.first_edge, &self.edges);
        self.components(&mut |members| {
            let first = members[0] as usize;
            let mut index = 0;
            while index < members.len() {
                let mut edge = first_edge[members[index] as usize];
                while edge != NONE {
                    sets.add_row(first, edges[edge as usize].0 as usize);
                    edge = edges[edge as usize].1;
                }
                index += 1;
            }
            while index > 1 {
                index -= 1;
                sets.add_row(members[index] as usize, first);
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every graph of three nodes, and a spread of those of five.
    fn graphs() -> impl Iterator<Item = (usize, Graph)> {
        let small = (0..1_u32 << 9).map(|edges| (3, edges));
        // Few of the bits are set in both factors, so that there are several components.
        let sparse = (0..2000_u32)
            .map(|seed| (5, seed.wrapping_mul(0x9e37_79b1) & seed.wrapping_mul(0x85eb_ca6b) >> 7));
        small.chain(sparse).map(|(nodes, edges)| {
            let mut graph = Graph::new(nodes);
            let present = (0..nodes * nodes).filter(|bit| edges >> bit & 1 == 1);
            present.for_each(|bit| graph.add(bit / nodes, bit % nodes));
            (nodes, graph)
        })
    }

    #[test]
    fn a_node_gets_the_sets_of_just_those_that_it_reaches() {
        for (nodes, graph) in graphs() {
            let mut sets = BitRows::new(nodes, nodes);
            (0..nodes).for_each(|node| sets.insert(node, node));
            graph.propagate(&mut sets);
            for node in 0..nodes {
                let found = Vec::from_iter((0..nodes).map(|other| sets.contains(node, other)));
                assert_eq!(found, graph.reachable([node]), "{:?}", graph.edges);
            }
        }
    }

    #[test]
    fn two_nodes_share_a_cycle_if_each_leads_to_the_other() {
        for (nodes, graph) in graphs() {
            let (cycles, leads) =
                (graph.cycles(), |from, to: usize| graph.reachable(graph.successors(from))[to]);
            for (one, other) in (0..nodes * nodes).map(|pair| (pair / nodes, pair % nodes)) {
                let share =
                    cycles.iter().any(|cycle| cycle.contains(&one) && cycle.contains(&other));
                assert_eq!(share, leads(one, other) && leads(other, one), "{:?}", graph.edges);
            }
        }
    }
}
