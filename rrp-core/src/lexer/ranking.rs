//! Which of the patterns that match one text wins, and which tokens could take text from others.

use super::Lexicon;
use super::patterns::Outcome;
use crate::collections::{BitRows, BitSet, Graph, Listed};
use crate::grammar::{Matcher, Pattern};
use crate::syntax::Case;
use rrp_tables::Symbol;

/// The higher wins, field by field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    /// A mode's own patterns beat those that it inherits.
    generation: usize,
    form: Form,
    priority: i64,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Form {
    Regex,
    UnicodeFolded,
    AsciiFolded,
    Exact,
}

impl Lexicon<'_> {
    pub(super) fn outcome(&self, tag: u32) -> &Outcome {
        &self.patterns.outcomes[tag as usize]
    }

    pub(super) fn pattern(&self, tag: u32) -> &Pattern {
        &self.grammar.patterns[self.outcome(tag).pattern as usize]
    }

    pub(super) fn rank(&self, tag: u32) -> Rank {
        let pattern = self.pattern(tag);
        let (form, priority) = match &pattern.matcher {
            Matcher::Literal(text) if text.case == Case::Exact => (Form::Exact, 0),
            Matcher::Literal(text) if text.case == Case::Ascii => (Form::AsciiFolded, 0),
            Matcher::Literal(_) | Matcher::Scanner => (Form::UnicodeFolded, 0),
            Matcher::Regex { priority, .. } => (Form::Regex, *priority),
        };
        Rank {
            generation: self.grammar.modes.get(pattern.mode).map_or(0, |mode| mode.line.len()),
            form,
            priority,
        }
    }

    /// The outcomes that hold: for each next class and then the end, or just once if all do always.
    pub(super) fn cases(&self, tags: &[u32]) -> Vec<Vec<u32>> {
        if tags.iter().all(|&tag| self.outcome(tag).before.is_none()) {
            return vec![tags.to_vec()];
        }
        let before = |class: u32| {
            let holds = |&tag: &u32| {
                self.outcome(tag)
                    .before
                    .as_ref()
                    .is_none_or(|all| all.binary_search(&class).is_ok())
            };
            tags.iter().copied().filter(holds).listed()
        };
        (0..=self.patterns.alphabet.samples.len() as u32).map(before).listed()
    }

    /// An anchored regex puts the literals out of the running, but is no better than another regex.
    pub(super) fn winner(&self, tags: &[u32]) -> Option<u32> {
        let is_out = |&tag: &u32| {
            let rank = self.rank(tag);
            rank.form != Form::Regex
                && tags.iter().any(|&other| {
                    self.outcome(other).is_anchored
                        && self.rank(other).generation >= rank.generation
                })
        };
        tags.iter().rev().copied().filter(|tag| !is_out(tag)).max_by_key(|&tag| self.rank(tag))
    }

    /// Each `#[word]` token, with the literals whose text it matches.
    pub fn families(&self) -> Vec<BitSet> {
        let tokens = &self.grammar.tokens;
        let family = |word: usize| {
            let mut family = BitSet::new(tokens.len());
            family.insert(word);
            for state in &self.all.states {
                let patterns = || state.accepts.iter().map(|&tag| self.pattern(tag));
                if patterns().any(|pattern| pattern.symbol.index() == word) {
                    let literals =
                        patterns().filter(|one| matches!(one.matcher, Matcher::Literal(_)));
                    literals.for_each(|literal| family.insert(literal.symbol.index()));
                }
            }
            family
        };
        (0..tokens.len()).filter(|&token| tokens[token].is_word).map(family).listed()
    }

    /// For each token, the tokens that could take its text from it: by a longer match, or by one as
    /// long that may rank no lower. The row of `SKIPPED` is for all skips.
    pub fn rivals(&self) -> Vec<BitSet> {
        let (states, tokens) = (&self.all.states, self.grammar.tokens.len());
        let (mut edges, mut ahead) = (Graph::new(states.len()), BitRows::new(states.len(), tokens));
        for (index, state) in states.iter().enumerate() {
            for &(_, target) in &state.edges {
                edges.add(index, target as usize);
                for &tag in &states[target as usize].accepts {
                    ahead.insert(index, self.pattern(tag).symbol.index());
                }
            }
        }
        edges.propagate(&mut ahead);
        let mut rivals = vec![BitSet::new(tokens); tokens];
        for (index, state) in states.iter().enumerate() {
            for &tag in &state.accepts {
                let loser = self.pattern(tag);
                let row =
                    &mut rivals[if loser.skip { Symbol::SKIPPED } else { loser.symbol }.index()];
                row.add(&ahead.row(index));
                for &other in &state.accepts {
                    if self.rank(other) >= self.rank(tag) || self.outcome(other).is_anchored {
                        row.insert(self.pattern(other).symbol.index());
                    }
                }
                row.remove(loser.symbol.index());
            }
        }
        // Any word brings in all of its family, and its own family is there in any case.
        for family in self.families() {
            for (token, row) in rivals.iter_mut().enumerate() {
                if family.contains(token) {
                    row.subtract(&family);
                } else if row.meets(&family) {
                    row.add(&family);
                }
            }
        }
        rivals
    }
}
