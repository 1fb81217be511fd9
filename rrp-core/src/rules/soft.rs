//! The automaton of a rule that has both a soft keyword and the name that it may stand for.
//!
//! Where one handle fits in both ways, the keyword wins, the leftmost first. So each path in a
//! subset has a rank, and a step that reads a keyword as a name falls behind the steps that do not.

use crate::automata::{Closure, Dfa, DfaState, Nfa, NfaId, NfaState};
use crate::collections::{Interner, Listed, Order, PushAll};
use crate::limits;

/// Added to a label, it is the tag of a state that can read that label as a keyword.
pub(super) const KEYWORD: u32 = 1 << 31;
/// The same, as a further tag where only known mistakes read it so.
pub(super) const MISTAKEN: u32 = KEYWORD | 1 << 30;

/// A subset is pairs of a rank and a state. `seeds` are such pairs, before their closure.
fn close(nfa: &Nfa, closure: &mut Closure, mut seeds: Vec<(u32, u32)>) -> Vec<u32> {
    seeds.order();
    let (mut subset, mut rank) = (closure.of(nfa, &[]), 0);
    for equals in seeds.chunk_by(|one, other| one.0 == other.0) {
        let mut states = closure.more(nfa, &equals.iter().map(|seed| seed.1).collect::<Vec<u32>>());
        states.order();
        subset.push_all(states.iter().flat_map(|&state| [rank, state]));
        rank += u32::from(!states.is_empty());
    }
    subset
}

/// The first label of each step is its own, and any others are soft keywords that stand for it.
pub(super) fn determinize(
    nfa: &Nfa,
    starts: &[NfaId],
    is_soft: &dyn Fn(u32) -> bool,
    is_in_mistake: &dyn Fn(u32) -> bool,
) -> Option<Dfa> {
    let (mut closure, mut subsets) = (Closure::new(nfa), Interner::default());
    subsets.intern(&close(nfa, &mut closure, starts.iter().map(|start| (0, start.0)).listed()));
    let mut dfa = Dfa { states: Vec::new(), starts: vec![0] };
    while dfa.states.len() < subsets.len() {
        if subsets.len() > limits::RULE_STATES || closure.steps > limits::AUTOMATON_STEPS {
            return None;
        }
        let (mut state, mut moves, mut best) = (DfaState::default(), Vec::new(), None);
        let mut proper = Vec::new();
        for &[rank, member] in subsets.get(dfa.states.len()).as_chunks().0 {
            match nfa.states[member as usize] {
                NfaState::Step { labels, next } => {
                    let labels = &nfa.label_sets[labels as usize];
                    state.accepts.push_all(is_soft(labels[0]).then_some(KEYWORD + labels[0]));
                    match is_in_mistake(member) {
                        true => state
                            .accepts
                            .push_all(is_soft(labels[0]).then_some(MISTAKEN + labels[0])),
                        false => proper.push(MISTAKEN + labels[0]),
                    }
                    moves.push_all(
                        labels.iter().map(|&label| {
                            (label, 2 * rank + u32::from(label != labels[0]), next.0)
                        }),
                    );
                }
                NfaState::Accept(tag) if *best.get_or_insert(rank) == rank => {
                    state.accepts.push(tag)
                }
                _ => {}
            }
        }
        moves.order();
        for same in moves.chunk_by(|one, other| one.0 == other.0) {
            let target =
                close(nfa, &mut closure, same.iter().map(|step| (step.1, step.2)).listed());
            state.edges.push((same[0].0, subsets.intern(&target).0 as u32));
        }
        state.accepts.retain(|tag| *tag < MISTAKEN || !proper.contains(tag));
        state.accepts.order();
        state.accepts.dedup();
        dfa.states.push(state);
    }
    Some(dfa)
}
