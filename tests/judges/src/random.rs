//! Seeded grammars and inputs.

use crate::automata::Automata;
use crate::canonical::has_conflict;
use crate::grammar::{Alternative, Expr, Grammar, LETTERS, Symbol};
use fastrand::Rng;

struct Maker {
    rng: Rng,
    rules: usize,
    letters: usize,
    actions: u32,
}

impl Maker {
    fn symbol(&mut self) -> Expr {
        Expr::Symbol(match self.rng.u8(..10) {
            0..6 => Symbol::Token(LETTERS[self.rng.usize(..self.letters)]),
            _ => Symbol::Rule(self.rng.usize(..self.rules)),
        })
    }

    fn expr(&mut self, depth: u32) -> Expr {
        let at_least_one = self.rng.bool();
        match if depth == 0 { 0 } else { self.rng.u8(..16) } {
            0..8 => self.symbol(),
            8..10 => Expr::Optional(Box::new(self.expr(depth - 1))),
            10..13 => {
                let separator = (self.rng.u8(..3) == 0).then(|| Box::new(self.symbol()));
                Expr::Repeat { item: Box::new(self.expr(depth - 1)), separator, at_least_one }
            }
            13 => Expr::Spanned(Box::new(self.expr(depth - 1))),
            _ => {
                let mut alternatives = self.alternatives(2, depth - 1);
                if let [only] = &mut alternatives[..] {
                    only.action = only.action.filter(|_| at_least_one);
                }
                Expr::Group(alternatives)
            }
        }
    }

    fn alternatives(&mut self, most: usize, depth: u32) -> Vec<Alternative> {
        let count = self.rng.usize(1..=most);
        let alternative = |_| {
            let length = [0, 1, 1, 2, 2, 2, 3, 3, 3, 4][self.rng.usize(..10)];
            let items = (0..length).map(|_| (self.expr(depth), self.rng.u8(..4) > 0)).collect();
            self.actions += 1;
            Alternative { items, action: Some(self.actions) }
        };
        (0..count).map(alternative).collect()
    }
}

/// Every rule of it is reachable and ends, and none derives itself alone.
pub fn grammar(seed: u64) -> Grammar {
    let mut rng = Rng::with_seed(seed);
    loop {
        let (rules, depth) = (rng.usize(1..=4), rng.u32(..4));
        let mut maker = Maker { rng: rng.fork(), rules, letters: LETTERS.len(), actions: 0 };
        let grammar = Grammar { rules: (0..rules).map(|_| maker.alternatives(3, depth)).collect() };
        if Automata::new(&grammar).is_well_formed() {
            return grammar;
        }
    }
}

/// A grammar without conflicts. Few large ones are so by chance, so this grows a small one, and
/// keeps each new alternative that does no harm.
pub fn deterministic(seed: u64) -> Grammar {
    let mut rng = Rng::with_seed(seed);
    let (letters, depth) = (rng.usize(2..=LETTERS.len()), rng.u32(1..4));
    let mut maker = Maker { rng: rng.fork(), rules: 1, letters, actions: 0 };
    let mut grammar = Grammar { rules: vec![Vec::new()] };
    for round in 0.. {
        let (mut grown, old) = (grammar.clone(), grammar.rules.len());
        if round > 40 && !grown.rules[0].is_empty() {
            break;
        }
        maker.rules = old + usize::from(old < 4 && rng.bool());
        grown.rules.resize_with(maker.rules, || maker.alternatives(1, 1));
        grown.rules[rng.usize(..old)].extend(maker.alternatives(1, rng.u32(..=depth)));
        let automata = Automata::new(&grown);
        if automata.is_well_formed() && !has_conflict(&automata) {
            grammar = grown;
        }
    }
    grammar
}

/// None if it grows too long.
fn sentence(automata: &Automata, rng: &mut Rng, longest: usize) -> Option<Vec<char>> {
    let (mut open, mut tokens) = (vec![automata.initial[0]], Vec::new());
    for _ in 0..longest * 8 {
        let Some(state) = open.pop() else {
            return (tokens.len() <= longest).then_some(tokens);
        };
        let state = &automata.states[state];
        let pick = rng.usize(..state.edges.len() + usize::from(state.is_final));
        if let Some((symbol, &next)) = state.edges.iter().nth(pick) {
            open.push(next);
            match *symbol {
                Symbol::Token(letter) => tokens.push(letter),
                Symbol::Rule(rule) => open.push(automata.initial[rule]),
            }
        }
    }
    None
}

/// Sentences of the grammar, and copies of them with one token changed.
pub fn inputs(grammar: &Grammar, tries: usize, longest: usize) -> Vec<Vec<char>> {
    let (automata, mut rng) = (Automata::new(grammar), Rng::with_seed(1));
    let mut inputs = vec![Vec::new()];
    for _ in 0..tries {
        let Some(mut tokens) = sentence(&automata, &mut rng, longest) else { continue };
        inputs.push(tokens.clone());
        let at = rng.usize(..=tokens.len());
        let removed = at..tokens.len().min(at + rng.usize(..2));
        tokens.splice(removed, LETTERS.get(rng.usize(..6)).copied());
        inputs.push(tokens);
    }
    inputs.sort();
    inputs.dedup();
    inputs
}
