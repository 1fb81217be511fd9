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
