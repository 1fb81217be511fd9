//! From literals and regexes to one DFA over classes of characters.

mod alphabet;
mod context;
mod modes;
mod overlap;
mod patterns;
mod ranking;
mod regex;

pub use alphabet::Alphabet;
pub(crate) use modes::check_modes;
pub use modes::successors;

use crate::automata::{Dfa, NfaId, Preference, determinize};
use crate::collections::{BitSet, Graph, Interner, Listed};
use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, Matcher};
use crate::limits;
use patterns::{Patterns, too_large};

/// The patterns of a grammar, before it is known which can compete.
pub(crate) struct Lexicon<'a> {
    grammar: &'a Grammar,
    patterns: Patterns,
    /// The patterns of each mode, and then those that only the start of the text may have.
    modes: Vec<Vec<usize>>,
    /// Looks for all of a mode's patterns at once, and accepts every outcome that matches.
    all: Dfa,
}

#[derive(Default)]
pub struct Lexer {
    pub alphabet: Alphabet,
    /// For each mode it has the starts for each context, and then those for all tokens: one for
    /// each kind of character before the token. A state has one tag at most; see [`Lexer::accepts`].
    pub dfa: Dfa,
    pub contexts: usize,
    pub kinds: usize,
    /// The kind of each class, and then of the start of the text.
    pub kind_of_class: Vec<u32>,
    /// Each has, for each class and then the end of the text, one more than a pattern, or zero.
    pub choices: Vec<Vec<u32>>,
    patterns: usize,
}

/// The pattern that a state accepts.
#[derive(Clone, Copy)]
pub enum Accepts<'a> {
    Always(Option<u32>),
    /// One of the lexer's `choices`.
    ByNext(&'a [u32]),
}

impl Accepts<'_> {
    /// The class after all others is the end of the text.
    pub fn before(self, class: usize) -> Option<u32> {
        match self {
            Accepts::Always(pattern) => pattern,
            Accepts::ByNext(choices) => choices[class].checked_sub(1),
        }
    }

    pub fn all(self) -> Vec<u32> {
        match self {
            Accepts::Always(pattern) => Vec::from_iter(pattern),
            Accepts::ByNext(choices) => {
                choices.iter().filter_map(|choice| choice.checked_sub(1)).listed()
            }
        }
    }
}

impl<'a> Lexicon<'a> {
    pub fn new(grammar: &'a Grammar, diagnostics: &mut Diagnostics) -> Lexicon<'a> {
        let patterns = Patterns::new(grammar, diagnostics);
        let modes = (0..grammar.modes.len() + usize::from(grammar.has_opening))
            .map(|mode| grammar.patterns_in(mode));
        let mut lexicon = Lexicon { grammar, patterns, modes: modes.listed(), all: Dfa::default() };
        lexicon.all = lexicon.automaton(&[None], diagnostics);
        lexicon
    }

    fn starts(&self, contexts: &[Option<&BitSet>]) -> Vec<Vec<NfaId>> {
        let mut starts = Vec::new();
        for (mode, context) in
            self.modes.iter().flat_map(|mode| contexts.iter().map(move |one| (mode, one)))
        {
            let is_wanted = |&&index: &&usize| {
                let pattern = &self.grammar.patterns[index];
                pattern.skip || context.is_none_or(|tokens| tokens.contains(pattern.symbol.index()))
            };
            for kind in 0..self.patterns.start_kinds {
                let own = mode
                    .iter()
                    .filter(is_wanted)
                    .filter_map(|&index| self.patterns.starts[index].get(kind));
                starts.push(own.copied().listed());
            }
        }
        starts
    }

    fn automaton(&self, contexts: &[Option<&BitSet>], diagnostics: &mut Diagnostics) -> Dfa {
        let (patterns, nfa) = (&self.grammar.patterns, &self.patterns.nfa);
        let length = |pattern: &crate::grammar::Pattern| match &pattern.matcher {
            Matcher::Literal(text) => text.text.len(),
            _ => 0,
        };
        let most = limits::LEXER_STATES + patterns.iter().map(length).sum::<usize>();
        determinize(nfa, &self.starts(contexts), Preference::None, most).unwrap_or_else(|| {
            let states_alone = |index: &usize| {
                let alone = [self.patterns.starts[*index].clone()];
                determinize(nfa, &alone, Preference::None, limits::LEXER_STATES / 4)
                    .map(|dfa| dfa.states.len())
            };
            let mut regexes = (0..patterns.len())
                .filter(|&index| matches!(patterns[index].matcher, Matcher::Regex { .. }));
            let largest =
                regexes.clone().max_by_key(|index| states_alone(index).unwrap_or(usize::MAX));
            let blamed = regexes.find(|index| states_alone(index).is_none()).or(largest);
            diagnostics.error(patterns[blamed.unwrap_or(0)].place, too_large());
            Dfa::default()
        })
    }

    /// The lexer that looks for one of `contexts` at a time, or for all tokens if there are none.
    pub fn finish(&self, contexts: &[BitSet], diagnostics: &mut Diagnostics) -> Lexer {
        if self.all.states.is_empty() {
            return Lexer::default();
        }
        let kinds = self.patterns.start_kinds;
        let mut dfa = match contexts {
            [] => Dfa {
                starts: self.all.starts.chunks(kinds).flat_map(|own| own.repeat(2)).listed(),
                ..self.all.clone()
            },
            _ => self.automaton(&contexts.iter().map(Some).chain([None]).listed(), diagnostics),
        };
        let contexts = contexts.len().max(1);
        let in_use = dfa
            .starts
            .chunks((contexts + 1) * kinds)
            .flat_map(|starts| &starts[..contexts * kinds]);
        self.check_overlaps(&dfa, &in_use.copied().collect::<Vec<u32>>(), diagnostics);
        let (patterns, mut choices) = (self.grammar.patterns.len(), Interner::default());
        for state in &mut dfa.states {
            let winner =
                |case: &Vec<u32>| self.winner(case).map_or(0, |tag| self.outcome(tag).pattern + 1);
            let winners: Vec<u32> = self.cases(&state.accepts).iter().map(winner).listed();
            state.accepts = match winners.iter().all(|&winner| winner == winners[0]) {
                true => Vec::from_iter(winners[0].checked_sub(1)),
                false => vec![(patterns + choices.intern(&winners).0) as u32],
            };
        }
        Lexer {
            alphabet: self.patterns.alphabet.clone(),
            dfa: dfa.minimized(),
            contexts,
            kinds,
            kind_of_class: if kinds > 1 {
                self.patterns.kinds.of_class.clone()
            } else {
                Vec::new()
            },
            choices: (0..choices.len()).map(|index| choices.get(index).to_vec()).listed(),
            patterns,
        }
    }
}

impl Lexer {
    pub fn accepts(&self, state: usize) -> Accepts<'_> {
        let tag = self.dfa.states[state].accepts.first().copied();
        match tag.and_then(|tag| (tag as usize).checked_sub(self.patterns)) {
            Some(choice) => Accepts::ByNext(&self.choices[choice]),
            None => Accepts::Always(tag),
        }
    }

    /// Whether a scan can go any distance without completing a token.
    pub fn overshoots(&self) -> bool {
        let states = &self.dfa.states;
        let may_fail = |state: usize| !matches!(self.accepts(state), Accepts::Always(Some(_)));
        let mut edges = Graph::new(states.len());
        let mut past_token = Graph::new(states.len());
        for (index, state) in states.iter().enumerate() {
            let mut targets: Vec<usize> = state.edges.iter().map(|edge| edge.1 as usize).listed();
            targets.dedup();
            for target in targets.into_iter().filter(|&target| may_fail(target)) {
                past_token.add(index, target);
                if may_fail(index) {
                    edges.add(index, target);
                }
            }
        }
        // A scan that completes no token at all ends the parse, so it happens once.
        let reached = past_token
            .reachable((0..states.len()).filter(|&index| !states[index].accepts.is_empty()));
        edges.cycles().iter().any(|cycle| reached[cycle[0]])
    }
}
