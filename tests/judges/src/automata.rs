//! A DFA for each rule, by derivatives. They are not minimal, which changes no verdict.

use crate::grammar::{Alternative, Expr, Grammar, Symbol};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Regex {
    Symbol(Symbol),
    Any(Vec<Sequence>),
    Star(Sequence),
}

type Sequence = Vec<Regex>;

fn choice(alternatives: &[Alternative]) -> Regex {
    let sequence = |one: &Alternative| one.items.iter().map(|item| lower(&item.0)).collect();
    Regex::Any(alternatives.iter().map(sequence).collect())
}

fn lower(expr: &Expr) -> Regex {
    match expr {
        Expr::Symbol(symbol) => Regex::Symbol(*symbol),
        Expr::Group(alternatives) => choice(alternatives),
        Expr::Optional(inner) => Regex::Any(vec![vec![], vec![lower(inner)]]),
        Expr::Spanned(inner) => lower(inner),
        Expr::Repeat { item, separator, at_least_one } => {
            let again = separator.iter().chain([item]).map(|part| lower(part)).collect();
            let some = vec![lower(item), Regex::Star(again)];
            Regex::Any(if *at_least_one { vec![some] } else { vec![vec![], some] })
        }
    }
}

/// The same language, as sequences that are empty or begin with a symbol.
fn unfold(mut pending: Vec<Sequence>) -> BTreeSet<Sequence> {
    let mut seen = BTreeSet::new();
    while let Some(sequence) = pending.pop() {
        match &sequence[..] {
            _ if !seen.insert(sequence.clone()) => {}
            [Regex::Any(all), rest @ ..] => {
                pending.extend(all.iter().map(|one| [one, rest].concat()));
            }
            [Regex::Star(body), rest @ ..] => {
                pending.extend([rest.to_vec(), [&body[..], &sequence].concat()]);
            }
            _ => {}
        }
    }
    seen.retain(|sequence| matches!(sequence[..], [] | [Regex::Symbol(_), ..]));
    seen
}

pub struct State {
    pub rule: usize,
    pub edges: BTreeMap<Symbol, usize>,
    pub is_final: bool,
}

#[derive(Default)]
pub struct Automata {
    pub states: Vec<State>,
    pub initial: Vec<usize>,
    /// For each state, whether it can end with no token.
    pub nullable: Vec<bool>,
}

impl Automata {
    pub fn new(grammar: &Grammar) -> Automata {
        let mut automata = Automata::default();
        for (rule, alternatives) in grammar.rules.iter().enumerate() {
            let base = automata.states.len();
            automata.initial.push(base);
            let mut known = vec![unfold(vec![vec![choice(alternatives)]])];
            while let Some(rests) = known.get(automata.states.len() - base).cloned() {
                let mut after: BTreeMap<Symbol, Vec<Sequence>> = BTreeMap::new();
                for rest in &rests {
                    if let [Regex::Symbol(symbol), rest @ ..] = &rest[..] {
                        after.entry(*symbol).or_default().push(rest.to_vec());
                    }
                }
                let edge = |(symbol, rests)| {
                    let next = unfold(rests);
                    let index = known.iter().position(|old| *old == next).unwrap_or(known.len());
                    known.extend((index == known.len()).then_some(next));
                    (symbol, base + index)
                };
                let edges = after.into_iter().map(edge).collect();
                automata.states.push(State { rule, edges, is_final: rests.contains(&vec![]) });
            }
        }
        automata.nullable = automata.can_end(false);
        automata
    }

    /// The states that can reach an end over rules that can too, and over tokens if those are let in.
    fn can_end(&self, over_tokens: bool) -> Vec<bool> {
        let mut ends: Vec<bool> = self.states.iter().map(|state| state.is_final).collect();
        let mut known = Vec::new();
        while known != ends {
            known.clone_from(&ends);
            for (index, state) in self.states.iter().enumerate() {
                ends[index] |= state.edges.iter().any(|(symbol, &next)| match *symbol {
                    Symbol::Token(_) => over_tokens && ends[next],
                    Symbol::Rule(rule) => ends[self.initial[rule]] && ends[next],
                });
            }
        }
        ends
    }

    fn calls(&self, state: usize) -> impl Iterator<Item = (usize, usize)> {
        self.states[state].edges.iter().filter_map(|(symbol, &next)| match *symbol {
            Symbol::Rule(rule) => Some((rule, next)),
            Symbol::Token(_) => None,
        })
    }

    pub fn is_well_formed(&self) -> bool {
        let used = reach([0], |rule| {
            let own = (0..self.states.len()).filter(|&state| self.states[state].rule == rule);
            own.flat_map(|state| self.calls(state)).map(|call| call.0).collect()
        });
        used.len() == self.initial.len()
            && !self.can_end(true).contains(&false)
            && !self.has_cycle()
    }

    /// Whether some rule derives itself alone.
    fn has_cycle(&self) -> bool {
        let nullable = &self.nullable;
        let derives_alone = |rule: usize| -> Vec<usize> {
            let over_nothing = |state| {
                let empty = self.calls(state).filter(|call| nullable[self.initial[call.0]]);
                empty.map(|call| call.1).collect()
            };
            let states = reach([self.initial[rule]], over_nothing).into_iter();
            let calls = states.flat_map(|state| self.calls(state));
            calls.filter(|call| nullable[call.1]).map(|call| call.0).collect()
        };
        (0..self.initial.len())
            .any(|rule| reach(derives_alone(rule), derives_alone).contains(&rule))
    }
}

/// All that `next` leads to from `starts`, those included.
pub fn reach<T: Ord + Clone>(
    starts: impl IntoIterator<Item = T>,
    mut next: impl FnMut(T) -> Vec<T>,
) -> BTreeSet<T> {
    let (mut pending, mut seen): (Vec<T>, _) = (starts.into_iter().collect(), BTreeSet::new());
    while let Some(one) = pending.pop() {
        if seen.insert(one.clone()) {
            pending.extend(next(one));
        }
    }
    seen
}
