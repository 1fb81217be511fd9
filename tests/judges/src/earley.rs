//! Which tokens can follow a prefix, by Earley's method.

use crate::automata::{Automata, reach};
use crate::grammar::Symbol;
use std::collections::BTreeSet;

/// Where an input stops being the beginning of a sentence.
#[derive(Debug, PartialEq)]
pub struct Refusal {
    /// The index of the token, or the input's length.
    pub at: usize,
    /// None is the end of the input.
    pub expected: BTreeSet<Option<char>>,
}

/// None if the input is a sentence.
pub fn refusal(automata: &Automata, input: &[char]) -> Option<Refusal> {
    let nullable = automata.can_end(false);
    let over = |items: &BTreeSet<(usize, usize)>, symbol: Symbol| -> Vec<(usize, usize)> {
        let edge = |state: usize| automata.states[state].edges.get(&symbol).copied();
        items.iter().filter_map(|&(state, origin)| Some((edge(state)?, origin))).collect()
    };
    let (mut chart, mut seeds) = (Vec::new(), vec![(automata.initial[0], 0)]);
    loop {
        let at = chart.len();
        let mut expected = BTreeSet::new();
        let items = reach(seeds, |(state, origin)| {
            let (state, mut next) = (&automata.states[state], Vec::new());
            if state.is_final {
                expected.extend((state.rule == 0 && origin == 0).then_some(None));
                next.extend(
                    chart
                        .get(origin)
                        .iter()
                        .flat_map(|items| over(items, Symbol::Rule(state.rule))),
                );
            }
            for (symbol, &target) in &state.edges {
                match *symbol {
                    Symbol::Token(letter) => expected.extend([Some(letter)]),
                    Symbol::Rule(rule) => {
                        next.push((automata.initial[rule], at));
                        next.extend(nullable[automata.initial[rule]].then_some((target, origin)));
                    }
                }
            }
            next
        });
        if !expected.contains(&input.get(at).copied()) {
            return Some(Refusal { at, expected });
        }
        seeds = over(&items, Symbol::Token(*input.get(at)?));
        chart.push(items);
    }
}
