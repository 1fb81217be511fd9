//! Minimisation by partition refinement (Hopcroft, 1971), for automata with missing edges.

use super::{Dfa, DfaState};
use crate::collections::{Interner, Listed, Order};

/// Each block is a run of `members`, with its marked members at the front.
struct Partition {
    members: Vec<u32>,
    place: Vec<usize>,
    block_of: Vec<u32>,
    blocks: Vec<Block>,
    touched: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Block {
    start: usize,
    marked: usize,
    end: usize,
}

impl Partition {
    fn new(classes: &[u32]) -> Partition {
        let mut members: Vec<u32> = (0..classes.len() as u32).listed();
        members.order_by_key(|&state| classes[state as usize]);
        let (mut place, mut block_of) = (vec![0; classes.len()], vec![0; classes.len()]);
        let mut blocks: Vec<Block> = Vec::new();
        for (at, &state) in members.iter().enumerate() {
            if at == 0 || classes[members[at - 1] as usize] != classes[state as usize] {
                blocks.push(Block { start: at, marked: at, end: at });
            }
            let block = blocks.len() - 1;
            blocks[block].end += 1;
            (place[state as usize], block_of[state as usize]) = (at, block as u32);
        }
        Partition { members, place, block_of, blocks, touched: Vec::new() }
    }

    fn mark(&mut self, state: u32) {
        let index = self.block_of[state as usize];
        let block = &mut self.blocks[index as usize];
        if block.end - block.start == 1 {
            return;
        }
        if block.marked == block.start {
            self.touched.push(index);
        }
        let (from, to) = (self.place[state as usize], block.marked);
        debug_assert!(from >= to, "a state has two edges on one label");
        block.marked += 1;
        self.members.swap(from, to);
        self.place[self.members[from] as usize] = from;
        self.place[state as usize] = to;
    }

    /// The smaller part of each block that splits is added at the end.
    fn split_marked(&mut self) {
        while let Some(index) = self.touched.pop() {
            let Block { start, marked, end } = self.blocks[index as usize];
            let (front, back) =
                (Block { start, marked: start, end: marked }, Block { start: marked, marked, end });
            let (small, large) =
                if marked - start < end - marked { (front, back) } else { (back, front) };
            self.blocks[index as usize] = large;
            if small.start < small.end {
                for &state in &self.members[small.start..small.end] {
                    self.block_of[state as usize] = self.blocks.len() as u32;
                }
                self.blocks.push(small);
            }
        }
    }
}

/// Splits `classes` until the states of one class have edges on the same labels to the same
/// classes. Classes are then numbered in the order of their first states.
pub(crate) fn refine(edges: &[&[(u32, u32)]], classes: &[u32]) -> Vec<u32> {
    let mut incoming: Vec<Vec<(u32, u32)>> = vec![Vec::new(); classes.len()];
    let mut alphabet = 0;
    for (source, edges) in edges.iter().enumerate() {
        for &(label, target) in *edges {
            incoming[target as usize].push((label, source as u32));
            alphabet = alphabet.max(label as usize + 1);
        }
    }
    let mut partition = Partition::new(classes);
    let sources: &mut [Vec<u32>] = &mut vec![Vec::new(); alphabet];
    let (mut labels, mut splitter) = (Vec::new(), 0);
    while let Some(&block) = partition.blocks.get(splitter) {
        splitter += 1;
        for &state in &partition.members[block.start..block.end] {
            for &(label, source) in &incoming[state as usize] {
                if sources[label as usize].is_empty() {
                    labels.push(label as usize);
                }
                sources[label as usize].push(source);
            }
        }
        while let Some(label) = labels.pop() {
            while let Some(source) = sources[label].pop() {
                partition.mark(source);
            }
            partition.split_marked();
        }
    }
    let mut numbers = Interner::default();
    partition.block_of.iter().map(|&block| numbers.intern(&[block]).0 as u32).listed()
}

impl Dfa {
    /// The first state stays first.
    pub(crate) fn minimized(&self) -> Dfa {
        let mut outcomes = Interner::default();
        let classes: Vec<u32> =
            self.states.iter().map(|state| outcomes.intern(&state.accepts).0 as u32).listed();
        let edges: Vec<&[(u32, u32)]> = self.states.iter().map(|state| &state.edges[..]).listed();
        let classes = refine(&edges, &classes);
        let mut states = Vec::new();
        for (state, &class) in self.states.iter().zip(&classes) {
            if class as usize == states.len() {
                let edges = state
                    .edges
                    .iter()
                    .map(|&(label, target)| (label, classes[target as usize]))
                    .listed();
                states.push(DfaState { edges, accepts: state.accepts.clone() });
            }
        }
        Dfa { states, starts: self.starts.iter().map(|&start| classes[start as usize]).listed() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn states_are_told_apart_by_edges_however_far_off_and_by_missing_ones() {
        // Two chains into accepting states. Only the second has a way on from there.
        let chains: [&[(u32, u32)]; 6] =
            [&[(0, 1)], &[(0, 2)], &[], &[(0, 4)], &[(0, 5)], &[(1, 5)]];
        assert_eq!(refine(&chains, &[0, 0, 1, 0, 0, 1]), [0, 1, 2, 3, 4, 5]);
        let alike = [&chains[..5], &[&[]]].concat();
        assert_eq!(refine(&alike, &[0, 0, 1, 0, 0, 1]), [0, 1, 2, 0, 1, 2]);
    }

    #[test]
    fn a_cycle_shrinks_to_its_period() {
        for period in [1, 2, 3, 4, 6, 12] {
            let state = |index: u32| DfaState {
                edges: vec![(0, (index + 1) % 12)],
                accepts: Vec::from_iter(index.is_multiple_of(period).then_some(7)),
            };
            let dfa = Dfa { states: (0..12).map(state).collect(), starts: vec![0, 11] }.minimized();
            assert_eq!((dfa.states.len() as u32, dfa.starts), (period, vec![0, period - 1]));
        }
    }
}
