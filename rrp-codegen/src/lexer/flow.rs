//! Where each state's code goes, so that every edge is a `break`, a `continue` or the code itself
//! (Ramsey, "Beyond Relooper", 2022).

use super::graph::Graph;

pub struct Flow {
    /// Each state's place in reverse postorder. The last entry is for the root above the starts.
    rank: Vec<usize>,
    dominator: Vec<usize>,
    /// For each state and then the root, the joins that follow its code, in order.
    pub joins: Vec<Vec<usize>>,
    pub is_loop: Vec<bool>,
    is_join: Vec<bool>,
}

pub enum Jump {
    Inline,
    Break,
    Continue,
    /// Into the middle of a loop, which Rust cannot say.
    Impossible,
}

fn reverse_postorder(successors: &[Vec<usize>], root: usize) -> Vec<usize> {
    let (mut order, mut seen, mut calls) =
        (Vec::new(), vec![false; successors.len()], vec![(root, 0)]);
    while let Some((state, edge)) = calls.pop() {
        let Some(&next) = successors[state].get(edge) else {
            order.push(state);
            continue;
        };
        calls.push((state, edge + 1));
        if !std::mem::replace(&mut seen[next], true) {
            calls.push((next, 0));
        }
    }
    order.reverse();
    order
}

impl Flow {
    pub fn new(graph: &Graph) -> Flow {
        let root = graph.states.len();
        let mut successors: Vec<Vec<usize>> =
            graph.states.iter().map(|state| state.successors()).collect();
        successors.push((0..graph.starts.len()).collect());
        let order = reverse_postorder(&successors, root);
        let mut flow = Flow {
            rank: vec![0; root + 1],
            dominator: vec![usize::MAX; root + 1],
            joins: vec![Vec::new(); root + 1],
            is_loop: vec![false; root + 1],
            is_join: vec![false; root + 1],
        };
        order.iter().enumerate().for_each(|(rank, &state)| flow.rank[state] = rank);
        // Edges that go back either close a loop or are given up, so one pass finds the dominators.
        for &state in &order {
            for &next in &successors[state] {
                if flow.rank[next] <= flow.rank[state] {
                    flow.is_loop[next] |= flow.common_dominator(state, next) == next;
                } else if flow.dominator[next] == usize::MAX {
                    flow.dominator[next] = state;
                } else {
                    flow.dominator[next] = flow.common_dominator(state, flow.dominator[next]);
                    flow.is_join[next] = !graph.is_final(next);
                }
            }
        }
        for &state in order.iter().filter(|&&state| flow.is_join[state]) {
            flow.joins[flow.dominator[state]].push(state);
        }
        flow
    }

    fn common_dominator(&self, mut one: usize, mut other: usize) -> usize {
        while one != other {
            if self.rank[one] > self.rank[other] {
                one = self.dominator[one];
            } else {
                other = self.dominator[other];
            }
        }
        one
    }

    pub fn jump(&self, from: usize, to: usize) -> Jump {
        match self.rank[to] > self.rank[from] {
            true if self.is_join[to] => Jump::Break,
            true => Jump::Inline,
            false if self.common_dominator(from, to) == to => Jump::Continue,
            false => Jump::Impossible,
        }
    }
}
