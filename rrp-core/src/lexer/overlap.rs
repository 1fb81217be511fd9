//! How patterns compete for text, and texts that show it.

use super::Lexicon;
use crate::automata::Dfa;
use crate::collections::{Interner, Listed};
use crate::diagnostic::{Diagnostics, visible};
use crate::grammar::{Matcher, TokenKind};
use rrp_tables::Symbol;

/// The states in order of their distance from some starts, and the way to each.
struct Paths {
    order: Vec<u32>,
    /// The state before, and the class between them.
    from: Vec<Option<(u32, u32)>>,
}

impl Paths {
    fn new(dfa: &Dfa, starts: &[u32]) -> Paths {
        let mut seen = vec![false; dfa.states.len()];
        let order = starts
            .iter()
            .copied()
            .filter(|&start| !std::mem::replace(&mut seen[start as usize], true))
            .listed();
        let (mut paths, mut done) = (Paths { order, from: vec![None; dfa.states.len()] }, 0);
        while let Some(&state) = paths.order.get(done) {
            done += 1;
            for &(class, target) in &dfa.states[state as usize].edges {
                if !std::mem::replace(&mut seen[target as usize], true) {
                    paths.from[target as usize] = Some((state, class));
                    paths.order.push(target);
                }
            }
        }
        paths
    }

    fn text(&self, state: u32, samples: &[char]) -> String {
        let steps = std::iter::successors(self.from[state as usize], |&(before, _)| {
            self.from[before as usize]
        });
        let backward: Vec<char> = steps.map(|(_, class)| samples[class as usize]).listed();
        backward.iter().rev().collect()
    }
}

impl Lexicon<'_> {
    fn mention(&self, index: u32) -> String {
        match (self.pattern(index).symbol, &self.pattern(index).matcher) {
            (Symbol::SKIPPED, Matcher::Regex { source, .. }) => {
                format!("the skip `{}`", visible(source))
            }
            (symbol, _) => self.grammar.mention(symbol),
        }
    }

    /// A short text for each token, as messages show it.
    pub fn samples(&self) -> Vec<String> {
        let paths = Paths::new(&self.all, &self.all.starts);
        let mut found: Vec<Option<(bool, u32)>> = vec![None; self.grammar.tokens.len()];
        for &state in &paths.order {
            let accepts = &self.all.states[state as usize].accepts;
            let winner = self.winner(accepts);
            for &pattern in accepts {
                let (best, wins) =
                    (&mut found[self.pattern(pattern).symbol.index()], winner == Some(pattern));
                if best.is_none_or(|(won, _)| wins && !won) {
                    *best = Some((wins, state));
                }
            }
        }
        let tokens = self.grammar.tokens.iter().zip(found);
        tokens
            .map(|(token, found)| match (&token.kind, found) {
                (TokenKind::Literal(text), _) => visible(&text.text),
                (_, Some((_, state))) => {
                    visible(&paths.text(state, &self.patterns.alphabet.samples))
                }
                (_, None) => token.name.clone(),
            })
            .listed()
    }

    /// A literal such as `"\n"` beats a skip such as `\s+` only where no other white space touches it.
    fn check_swallowed(
        &self,
        dfa: &Dfa,
        state: u32,
        literal: u32,
        reported: &mut Interner,
        diagnostics: &mut Diagnostics,
    ) {
        let state = &dfa.states[state as usize];
        let goes_on = |skip: &u32| {
            state.edges.iter().any(|edge| dfa.states[edge.1 as usize].accepts.contains(skip))
        };
        let skip = state.accepts.iter().find(|&&skip| self.pattern(skip).skip && goes_on(&skip));
        let own = self.pattern(literal);
        if let (Some(&skip), Matcher::Literal(_)) = (skip, &own.matcher)
            && !self.is_excused(own.symbol)
            && reported.intern(&[literal]).1
        {
            let (literal, skip) = (self.mention(literal), self.mention(skip));
            let message = format!(
                "{literal} is lost wherever {skip} can match more than it\nhelp: leave that text out of the skip's regex"
            );
            diagnostics.warn(own.place, message);
        }
    }

    /// Layout's own token needs no text.
    fn is_excused(&self, token: Symbol) -> bool {
        let is_layouts =
            self.grammar.layout.as_ref().is_some_and(|layout| layout.newline == Some(token));
        is_layouts || self.grammar.header.attributes.allow_unused
    }

    pub(super) fn check_overlaps(&self, dfa: &Dfa, starts: &[u32], diagnostics: &mut Diagnostics) {
        let paths = Paths::new(dfa, starts);
        let mut reported = Interner::default();
        // For each pattern: whether it ever wins, and one that beats it.
        let mut outcomes: Vec<(bool, Option<u32>)> =
            vec![(false, None); self.grammar.patterns.len()];
        let cases = |&state: &u32| {
            self.cases(&dfa.states[state as usize].accepts)
                .into_iter()
                .map(move |case| (state, case))
        };
        for (state, accepts) in paths.order.iter().flat_map(cases) {
            let (winner, pattern) = (self.winner(&accepts), |tag: u32| self.outcome(tag).pattern);
            if let Some(literal) = winner.filter(|_| !dfa.states[state as usize].edges.is_empty()) {
                self.check_swallowed(dfa, state, literal, &mut reported, diagnostics);
            }
            for &later in &accepts {
                let ties = |earlier: &&u32| {
                    pattern(**earlier) < pattern(later) && self.rank(**earlier) == self.rank(later)
                };
                let (tie, outcome) =
                    (accepts.iter().find(ties), &mut outcomes[pattern(later) as usize]);
                *outcome = (
                    outcome.0 || tie.is_some() || winner.map(pattern) == Some(pattern(later)),
                    winner,
                );
                if let Some(&earlier) =
                    tie.filter(|&&earlier| reported.intern(&[pattern(earlier), pattern(later)]).1)
                {
                    let text = visible(&paths.text(state, &self.patterns.alphabet.samples));
                    let has_skip = self.pattern(earlier).skip || self.pattern(later).skip;
                    let has_word = [earlier, later]
                        .iter()
                        .any(|&own| self.grammar.tokens[self.pattern(own).symbol.index()].is_word);
                    let (earlier, name) = (self.mention(earlier), self.mention(later));
                    let help = match self.grammar.header.attributes.contextual {
                        _ if has_skip => {
                            "\nhelp: leave that text out of one regex, or put `#[priority(1)]` before the one that should win"
                        }
                        true if has_word => {
                            "\nnote: a `#[word]` is sought also wherever one of its keywords can come\n\
                             help: put `#[priority(1)]` before the one that should win, or change one regex"
                        }
                        true => {
                            ", and both can come at the same place\nhelp: put `#[priority(1)]` before the one that should win, or change one regex"
                        }
                        false => {
                            "\nhelp: put `#[priority(1)]` before the one that should win, or change one regex; \
                                  if they never come at the same place, put `#[contextual]` before the `mod` line"
                        }
                    };
                    diagnostics.error(
                        self.pattern(later).place,
                        format!("{earlier} and {name} both match `{text}`{help}"),
                    );
                }
            }
        }
        for (index, &(wins, beaten_by)) in outcomes.iter().enumerate() {
            let (pattern, name) = (self.pattern(index as u32), self.mention(index as u32));
            let excused = self.grammar.tokens[pattern.symbol.index()].allow_unused
                || self.is_excused(pattern.symbol);
            let mut tags = self.all.states.iter().flat_map(|state| &state.accepts);
            let mut matches = || tags.any(|&tag| self.outcome(tag).pattern as usize == index);
            match beaten_by {
                _ if wins || excused || self.patterns.starts[index].is_empty() => {}
                Some(other) => {
                    let message = format!(
                        "{name} is never found: all its texts go to other tokens, such as {}",
                        self.mention(other)
                    );
                    diagnostics.warn(pattern.place, message);
                }
                None if !matches() => diagnostics.warn(
                    pattern.place,
                    format!("{name} is never found: its regex matches no text"),
                ),
                None => {}
            }
        }
    }
}
