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

/// A state of a rule, and where that rule began.
type Item = (usize, usize);

#[derive(Clone)]
pub struct Chart<'a> {
    automata: &'a Automata,
    sets: Vec<BTreeSet<Item>>,
    /// What can follow the tokens so far. None is the end of the input.
    pub expected: BTreeSet<Option<char>>,
}

impl<'a> Chart<'a> {
    pub fn new(automata: &'a Automata) -> Chart<'a> {
        let mut chart = Chart { automata, sets: Vec::new(), expected: BTreeSet::new() };
        chart.close(vec![(automata.initial[0], 0)]);
        chart
    }

    fn over(&self, set: usize, symbol: Symbol) -> Vec<Item> {
        let edge = |state: usize| self.automata.states[state].edges.get(&symbol).copied();
        let items = self.sets.get(set).into_iter().flatten();
        items.filter_map(|&(state, origin)| Some((edge(state)?, origin))).collect()
    }

    fn close(&mut self, seeds: Vec<Item>) {
        let (automata, mut expected) = (self.automata, BTreeSet::new());
        let items = reach(seeds, |(state, origin)| {
            let (state, mut next) = (&automata.states[state], Vec::new());
            if state.is_final {
                expected.extend((state.rule == 0 && origin == 0).then_some(None));
                next.extend(self.over(origin, Symbol::Rule(state.rule)));
            }
            for (symbol, &target) in &state.edges {
                match *symbol {
                    Symbol::Token(letter) => expected.extend([Some(letter)]),
                    Symbol::Rule(rule) => {
                        let begun = automata.initial[rule];
                        next.push((begun, self.sets.len()));
                        next.extend(automata.nullable[begun].then_some((target, origin)));
                    }
                }
            }
            next
        });
        self.sets.push(items);
        self.expected = expected;
    }

    /// The number of tokens so far.
    pub fn taken(&self) -> usize {
        self.sets.len() - 1
    }

    /// The rules that can begin after the tokens so far.
    pub fn begun(&self) -> impl Iterator<Item = usize> {
        let here = self.sets.len() - 1;
        self.sets[here]
            .iter()
            .filter(move |item| item.1 == here)
            .map(|item| self.automata.states[item.0].rule)
    }

    /// The rules that can end after the tokens so far.
    pub fn ended(&self) -> impl Iterator<Item = usize> {
        let states =
            self.sets[self.sets.len() - 1].iter().map(|item| &self.automata.states[item.0]);
        states.filter(|state| state.is_final).map(|state| state.rule)
    }

    /// Takes the token if it can come next.
    pub fn take(&mut self, token: char) -> bool {
        self.take_any(&[token])
    }

    /// Takes a token that may be read as each of these.
    pub fn take_any(&mut self, readings: &[char]) -> bool {
        let fits = readings.iter().any(|&token| self.expected.contains(&Some(token)));
        if fits {
            let over = |&token: &char| self.over(self.sets.len() - 1, Symbol::Token(token));
            self.close(readings.iter().flat_map(over).collect());
        }
        fits
    }
}

/// None if the input is a sentence.
pub fn refusal(automata: &Automata, input: &[char]) -> Option<Refusal> {
    let mut chart = Chart::new(automata);
    let at = input.iter().take_while(|&&token| chart.take(token)).count();
    let is_sentence = at == input.len() && chart.expected.contains(&None);
    (!is_sentence).then_some(Refusal { at, expected: chart.expected })
}
