//! From literals and regexes to one DFA over classes of characters.

mod alphabet;
mod modes;
mod overlap;
mod regex;

pub use alphabet::Alphabet;
pub(crate) use modes::check_modes;

use crate::automata::{Dfa, Nfa, NfaId, NfaState, Preference, determinize};
use crate::collections::{BitSet, Graph, Order};
use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, Matcher, Pattern};
use crate::limits;
use crate::syntax::Regex;
use alphabet::CharSets;

/// The patterns of a grammar, before it is known which can compete.
pub(crate) struct Lexicon<'a> {
    grammar: &'a Grammar,
    alphabet: Alphabet,
    nfa: Nfa,
    /// Where each pattern starts, unless it is at fault.
    starts: Vec<Option<NfaId>>,
    /// Looks for all of a mode's patterns at once, and accepts every one that matches.
    all: Dfa,
}

/// The lexer. Each state accepts one pattern at most.
#[derive(Default)]
pub struct Lexer {
    pub alphabet: Alphabet,
    /// For each mode it has a start for each context, then one for all tokens.
    pub dfa: Dfa,
    pub contexts: usize,
}

/// Of two patterns that match one text, the higher wins.
fn rank(pattern: &Pattern) -> (u8, i64) {
    match &pattern.matcher {
        Matcher::Literal(text) => (if text.ignore_case { 1 } else { 2 }, 0),
        Matcher::Regex { priority, .. } => (0, *priority),
    }
}

impl<'a> Lexicon<'a> {
    pub fn new(grammar: &'a Grammar, diagnostics: &mut Diagnostics) -> Lexicon<'a> {
        let mut sets = CharSets::default();
        let regexes: Vec<Option<Regex<u32>>> =
            grammar.patterns.iter().map(|pattern| read(pattern, &mut sets, diagnostics)).collect();
        let (alphabet, label_sets) = sets.into_alphabet();
        let nfa = Nfa { states: Vec::new(), label_sets };
        let mut lexicon =
            Lexicon { grammar, alphabet, nfa, starts: Vec::new(), all: Dfa::default() };
        for (index, regex) in regexes.iter().enumerate() {
            let start = regex.as_ref().and_then(|regex| lexicon.add(index, regex, diagnostics));
            lexicon.starts.push(start);
        }
        let starts: Vec<Vec<NfaId>> = (0..grammar.modes + usize::from(grammar.has_opening))
            .map(|mode| lexicon.starts_of(mode, None))
            .collect();
        lexicon.all = lexicon.automaton(&starts, diagnostics);
        lexicon
    }

    fn add(
        &mut self,
        index: usize,
        regex: &Regex<u32>,
        diagnostics: &mut Diagnostics,
    ) -> Option<NfaId> {
        let accept = self.nfa.add(NfaState::Accept(index as u32));
        if self.nfa.states.len() <= limits::REGEX_NODES * 10 {
            let start = regex.build(&mut self.nfa, accept);
            if !regex.is_lazy() {
                return Some(start);
            }
            if let Some(dfa) =
                determinize(&self.nfa, &[vec![start]], Preference::First, limits::LEXER_STATES)
            {
                return Some(self.embed(&dfa.minimized(), accept));
            }
        }
        diagnostics.error(self.grammar.patterns[index].place, too_large());
        None
    }

    /// A lazy regex, once determinised by preference, takes its longest match like any other.
    fn embed(&mut self, dfa: &Dfa, accept: NfaId) -> NfaId {
        let hubs: Vec<NfaId> = dfa.states.iter().map(|_| self.nfa.split(Vec::new())).collect();
        for (state, &hub) in dfa.states.iter().zip(&hubs) {
            let mut edges = state.edges.clone();
            edges.order_by_key(|edge| edge.1);
            let mut targets: Vec<NfaId> = state.accepts.iter().map(|_| accept).collect();
            for same_target in edges.chunk_by(|one, other| one.1 == other.1) {
                let labels = self.nfa.label_set(same_target.iter().map(|edge| edge.0).collect());
                targets.push(
                    self.nfa.add(NfaState::Step { labels, next: hubs[same_target[0].1 as usize] }),
                );
            }
            self.nfa.patch(hub, targets);
        }
        hubs[0]
    }

    fn starts_of(&self, mode: usize, context: Option<&BitSet>) -> Vec<NfaId> {
        let wanted = |pattern: &Pattern| {
            pattern.mode == mode
                && (pattern.skip
                    || context.is_none_or(|tokens| tokens.contains(pattern.symbol.index())))
        };
        self.grammar
            .patterns
            .iter()
            .zip(&self.starts)
            .filter(|(pattern, _)| wanted(pattern))
            .filter_map(|(_, start)| *start)
            .collect()
    }

    fn automaton(&self, starts: &[Vec<NfaId>], diagnostics: &mut Diagnostics) -> Dfa {
        determinize(&self.nfa, starts, Preference::None, limits::LEXER_STATES).unwrap_or_else(
            || {
                let patterns = &self.grammar.patterns;
                let states_alone = |index: &usize| {
                    let alone = [self.starts[*index].into_iter().collect()];
                    determinize(&self.nfa, &alone, Preference::None, limits::LEXER_STATES / 4)
                        .map(|dfa| dfa.states.len())
                };
                let regexes = || {
                    (0..patterns.len())
                        .filter(|&index| matches!(patterns[index].matcher, Matcher::Regex { .. }))
                };
                let largest = regexes()
                    .find(|index| states_alone(index).is_none())
                    .or_else(|| regexes().max_by_key(states_alone));
                diagnostics.error(patterns[largest.unwrap_or(0)].place, too_large());
                Dfa::default()
            },
        )
    }

    /// The lexer that looks for one of `contexts` at a time, or for all tokens if there are none.
    pub fn finish(&self, contexts: &[BitSet], diagnostics: &mut Diagnostics) -> Lexer {
        if self.all.states.is_empty() {
            return Lexer::default();
        }
        let mut dfa;
        if contexts.is_empty() {
            dfa = self.all.clone();
            dfa.starts = dfa.starts.iter().flat_map(|&start| [start, start]).collect();
        } else {
            let choices = || contexts.iter().map(Some).chain([None]);
            let starts: Vec<Vec<NfaId>> = (0..self.all.starts.len())
                .flat_map(|mode| choices().map(move |context| self.starts_of(mode, context)))
                .collect();
            dfa = self.automaton(&starts, diagnostics);
        }
        let contexts = contexts.len().max(1);
        let in_use: Vec<u32> = dfa
            .starts
            .chunks(contexts + 1)
            .flat_map(|starts| &starts[..contexts])
            .copied()
            .collect();
        self.check_overlaps(&dfa, &in_use, diagnostics);
        for state in &mut dfa.states {
            state.accepts = self.winner(&state.accepts).into_iter().collect();
        }
        Lexer { alphabet: self.alphabet.clone(), dfa: dfa.minimized(), contexts }
    }

    fn winner(&self, accepts: &[u32]) -> Option<u32> {
        accepts
            .iter()
            .rev()
            .copied()
            .max_by_key(|&pattern| rank(&self.grammar.patterns[pattern as usize]))
    }
}

fn too_large() -> String {
    format!(
        "this regex is too large: with it the lexer needs more than {} states\n\
         help: use `+` or `*` for a large count, and check the length in an action",
        limits::LEXER_STATES
    )
}

fn read(
    pattern: &Pattern,
    sets: &mut CharSets,
    diagnostics: &mut Diagnostics,
) -> Option<Regex<u32>> {
    let (source, regex) = match &pattern.matcher {
        Matcher::Literal(text) => {
            return Some(Regex::literal(&text.text, text.ignore_case).numbered(sets));
        }
        Matcher::Regex { source, regex, .. } => (source, regex),
    };
    if source == "." {
        let message = "this regex matches any character but a line break; for a dot, write `\".\"` in the rule, \
                       and for any character `[^\\n]` here";
        diagnostics.warn(pattern.place, message);
    }
    let regex = regex
        .as_ref()
        .map_err(String::clone)
        .and_then(|regex| regex.numbered(sets).checked(pattern.skip));
    regex.map_err(|message| diagnostics.error(pattern.place, message)).ok()
}

impl Lexer {
    /// Whether a scan can go any distance without completing a token.
    pub fn overshoots(&self) -> bool {
        let states = &self.dfa.states;
        let mut edges = Graph::new(states.len());
        let mut past_token = Graph::new(states.len());
        for (index, state) in states.iter().enumerate() {
            let mut targets: Vec<usize> = state.edges.iter().map(|edge| edge.1 as usize).collect();
            targets.dedup();
            for target in targets.into_iter().filter(|&target| states[target].accepts.is_empty()) {
                past_token.add(index, target);
                if state.accepts.is_empty() {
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
