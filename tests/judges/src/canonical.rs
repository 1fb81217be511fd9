//! The canonical LR(1) construction over the rules' DFAs, one lookahead to an item.

use crate::automata::{Automata, reach};
use crate::grammar::Symbol;
use std::collections::{BTreeMap, BTreeSet};

/// A DFA state, and a token or the end of the input.
type Item = (usize, Option<char>);

/// The tokens with which the rest of each state can begin.
fn first_sets(automata: &Automata, nullable: &[bool]) -> Vec<Vec<char>> {
    let without_input = |state: usize| {
        let mut next = Vec::new();
        for (symbol, &target) in &automata.states[state].edges {
            if let Symbol::Rule(rule) = *symbol {
                next.push(automata.initial[rule]);
                next.extend(nullable[automata.initial[rule]].then_some(target));
            }
        }
        next
    };
    let first = |state: usize| {
        let states = reach([state], without_input).into_iter();
        let symbols = states.flat_map(|state| automata.states[state].edges.keys());
        let letters = symbols.filter_map(|symbol| match *symbol {
            Symbol::Token(letter) => Some(letter),
            Symbol::Rule(_) => None,
        });
        letters.collect::<BTreeSet<char>>().into_iter().collect()
    };
    (0..automata.states.len()).map(first).collect()
}

/// Whether any state has a shift/reduce, reduce/reduce or convergence conflict.
pub fn has_conflict(automata: &Automata) -> bool {
    let nullable = &automata.nullable;
    let first = first_sets(automata, nullable);
    let predict = |(state, lookahead): Item| {
        let mut begun = Vec::new();
        for (symbol, &next) in &automata.states[state].edges {
            if let Symbol::Rule(rule) = *symbol {
                let own = first[next].iter().copied().map(Some);
                let all = own.chain(nullable[next].then_some(lookahead));
                begun.extend(all.map(|lookahead| (automata.initial[rule], lookahead)));
            }
        }
        begun
    };
    let mut found = false;
    // The empty kernel is the start, where rule 0 is predicted.
    reach([Vec::new()], |kernel: Vec<Item>| {
        let entry = kernel.is_empty().then_some((automata.initial[0], None));
        let closure = reach(kernel.iter().flat_map(|&item| predict(item)).chain(entry), predict);
        let (mut moves, mut reduced) = (BTreeMap::<Symbol, Vec<Item>>::new(), BTreeSet::new());
        for &(state, lookahead) in kernel.iter().chain(&closure) {
            found |= automata.states[state].is_final && !reduced.insert(lookahead);
            for (&symbol, &next) in &automata.states[state].edges {
                let items = moves.entry(symbol).or_default();
                found |= items.contains(&(next, lookahead));
                items.push((next, lookahead));
                items.sort_unstable();
            }
        }
        found |= reduced.iter().flatten().any(|&letter| moves.contains_key(&Symbol::Token(letter)));
        // After rule 0 from the start, accepting is one more reduction at the end of the input.
        if let Some(after) = moves.get(&Symbol::Rule(0)).filter(|_| kernel.is_empty()) {
            found |= after.iter().any(|&(state, lookahead)| lookahead.is_none() && nullable[state]);
        }
        if found { Vec::new() } else { moves.into_values().collect() }
    });
    found
}
