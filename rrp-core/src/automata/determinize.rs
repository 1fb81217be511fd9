//! The subset construction.

use super::{Closure, Dfa, DfaState, Nfa, NfaId, NfaState};
use crate::collections::{Interner, Order};
use crate::limits;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Preference {
    /// Every path counts.
    None,
    /// A path that accepts ends those that are less preferred, as in the `regex` crate.
    First,
}

struct Subsets<'a> {
    nfa: &'a Nfa,
    preference: Preference,
    closure: Closure,
    subsets: Interner,
    /// Sets before their closure, so that each is closed once; and the subset of each.
    seeds: Interner,
    closed: Vec<u32>,
}

impl Subsets<'_> {
    /// `last` is the kind of the label that leads to the seeds.
    fn state(&mut self, seeds: &[u32], last: u32) -> u32 {
        self.closure.last = last;
        let (seed, is_new) = match last {
            0 => self.seeds.intern(seeds),
            _ => self.seeds.intern(&[seeds, &[u32::MAX - last]].concat()),
        };
        if is_new {
            let mut subset = self.closure.of(self.nfa, seeds);
            if self.preference == Preference::None {
                subset.order();
            } else if let Some(accept) = subset
                .iter()
                .position(|&id| matches!(self.nfa.states[id as usize], NfaState::Accept(_)))
            {
                subset.truncate(accept + 1);
            }
            self.closed.push(self.subsets.intern(&subset).0 as u32);
        }
        self.closed[seed]
    }
}

/// None if it would have more than `max_states`, or take too many steps.
pub(crate) fn determinize(
    nfa: &Nfa,
    starts: &[Vec<NfaId>],
    preference: Preference,
    max_states: usize,
) -> Option<Dfa> {
    let (subsets, seeds, closure) = (Interner::default(), Interner::default(), Closure::new(nfa));
    let mut subsets = Subsets { nfa, preference, closure, subsets, seeds, closed: Vec::new() };
    let mut dfa = Dfa::default();
    for start in starts {
        dfa.starts.push(subsets.state(&start.iter().map(|id| id.0).collect::<Vec<u32>>(), 0));
    }
    let alphabet = nfa.label_sets.iter().flatten().max().map_or(0, |&label| label as usize + 1);
    let buckets: &mut [Vec<u32>] = &mut vec![Vec::new(); alphabet];
    let mut labels: Vec<u32> = Vec::new();
    while dfa.states.len() < subsets.subsets.len() {
        if subsets.subsets.len() > max_states || subsets.closure.steps > limits::AUTOMATON_STEPS {
            return None;
        }
        let mut state = DfaState::default();
        // The labels before which a more preferred path accepts.
        let mut ended: Vec<u32> = Vec::new();
        for &member in subsets.subsets.get(dfa.states.len()) {
            match nfa.states[member as usize] {
                NfaState::Step { labels: set, next } => {
                    let set: &[u32] = &nfa.label_sets[set as usize];
                    subsets.closure.steps += set.len();
                    for &label in set {
                        if !ended.is_empty() && ended.contains(&label) {
                            continue;
                        }
                        if buckets[label as usize].is_empty() {
                            labels.push(label);
                        }
                        buckets[label as usize].push(next.0);
                    }
                }
                NfaState::Accept(tag) => state.accepts.push(tag),
                NfaState::AcceptBefore { tag, labels } => {
                    state.accepts.push(tag);
                    if preference == Preference::First {
                        ended.extend_from_slice(&nfa.label_sets[labels as usize]);
                    }
                }
                NfaState::Split(_) | NfaState::Note { .. } | NfaState::ByLast(_) => {}
            }
        }
        labels.order();
        let mut previous: Option<(u32, u32)> = None;
        for &label in &labels {
            // Neighbouring classes of characters mostly go the same way.
            let kind =
                |label: u32| if nfa.kinds.is_empty() { 0 } else { nfa.kinds[label as usize] };
            let target = match previous {
                Some((before, target))
                    if buckets[before as usize] == buckets[label as usize]
                        && kind(before) == kind(label) =>
                {
                    target
                }
                _ => subsets.state(&buckets[label as usize], kind(label)),
            };
            previous = Some((label, target));
            state.edges.push((label, target));
        }
        while let Some(label) = labels.pop() {
            buckets[label as usize].clear();
        }
        state.accepts.order();
        state.accepts.dedup();
        dfa.states.push(state);
    }
    Some(dfa)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn step(nfa: &mut Nfa, labels: &[u32], next: NfaId) -> NfaId {
        let labels = nfa.label_set(labels.to_vec());
        nfa.add(NfaState::Step { labels, next })
    }

    /// The tags with which the input is accepted.
    fn tags(dfa: &Dfa, input: &[u32]) -> Vec<u32> {
        let end = input.iter().try_fold(dfa.starts[0], |state, &label| {
            Some(dfa.states[state as usize].edges.iter().find(|edge| edge.0 == label)?.1)
        });
        end.map_or(Vec::new(), |state| dfa.states[state as usize].accepts.clone())
    }

    #[test]
    fn a_path_that_accepts_ends_only_those_that_are_less_preferred() {
        let mut nfa = Nfa::default();
        let [short, long] = [[5].as_slice(), &[6, 5]].map(|reversed| {
            let accept = nfa.add(NfaState::Accept(reversed.len() as u32));
            reversed.iter().fold(accept, |next, &label| step(&mut nfa, &[label], next))
        });
        let accepted = |start: [NfaId; 2], preference| {
            let dfa = determinize(&nfa, &[start.to_vec()], preference, 10).unwrap();
            [tags(&dfa, &[5]), tags(&dfa, &[5, 6])].concat()
        };
        assert_eq!(accepted([short, long], Preference::None), [1, 2]);
        assert_eq!(accepted([long, short], Preference::First), [1, 2]);
        assert_eq!(accepted([short, long], Preference::First), [1]);
    }

    /// An automaton for "the sixth label from the end is 1" has to remember the last six.
    #[test]
    fn the_limit_on_states_is_exact() {
        let mut nfa = Nfa::default();
        let accept = nfa.add(NfaState::Accept(0));
        let tail = (0..5).fold(accept, |next, _| step(&mut nfa, &[0, 1], next));
        let start = nfa.split(Vec::new());
        let ways = vec![step(&mut nfa, &[0, 1], start), step(&mut nfa, &[1], tail)];
        nfa.patch(start, ways);
        let states =
            |limit| Some(determinize(&nfa, &[vec![start]], Preference::None, limit)?.states.len());
        assert_eq!([states(64), states(63)], [Some(64), None]);
    }
}
