//! All patterns as one NFA, whose tags are outcomes.

use super::alphabet::{Alphabet, CharSets};
use super::context::{Condition, Kinds, beginning_with};
use crate::automata::{Dfa, Nfa, NfaId, NfaState, Preference, determinize};
use crate::collections::{Listed, Order};
use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, Matcher, Pattern};
use crate::limits;
use crate::syntax::Regex;

/// What it means to accept. The first outcomes are the patterns themselves, with no context.
pub(super) struct Outcome {
    pub pattern: u32,
    pub is_anchored: bool,
    /// The sorted classes that may come next, unless all may.
    pub before: Option<Vec<u32>>,
}

struct Branch {
    before: Option<Condition>,
    body: Regex<u32>,
    after: Option<Condition>,
    is_anchored: bool,
}

pub(super) struct Patterns {
    pub alphabet: Alphabet,
    pub nfa: Nfa,
    pub kinds: Kinds,
    /// How many starts there are to choose from by the kind of the character before.
    pub start_kinds: usize,
    /// For each pattern, its start for each kind. None if it is at fault, or the scanner's.
    pub starts: Vec<Vec<NfaId>>,
    pub outcomes: Vec<Outcome>,
}

fn branches(pattern: &Pattern, sets: &mut CharSets, diagnostics: &mut Diagnostics) -> Vec<Branch> {
    let (source, written) = match &pattern.matcher {
        Matcher::Literal(text) => {
            let spell = if sets.are_bytes { Regex::literal_in_bytes } else { Regex::literal };
            let body = spell(&text.text, &text.case).numbered(sets);
            return vec![Branch { before: None, body, after: None, is_anchored: false }];
        }
        Matcher::Regex { source, branches: Some(written), .. } => (source, written),
        _ => return Vec::new(),
    };
    if source == "." {
        let message = "this regex matches any character but a line break; for a dot, write `\".\"` in the rule, \
                       and for any character `[^\\n]` here";
        diagnostics.warn(pattern.place, message);
    }
    let mut branches = Vec::new();
    for branch in written {
        let body = branch.body.numbered(sets);
        if let Err(message) = body.check(pattern.skip) {
            diagnostics.error(pattern.place, message);
            return Vec::new();
        }
        let [before, after] =
            [&branch.before, &branch.after].map(|one| Some(Condition::new(one.as_ref()?, sets)));
        branches.push(Branch { before, body, after, is_anchored: branch.is_anchored });
    }
    branches
}

impl Patterns {
    pub fn new(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Patterns {
        let mut sets = CharSets::new(grammar.header.reads_bytes);
        let all: Vec<Vec<Branch>> = grammar
            .patterns
            .iter()
            .map(|pattern| branches(pattern, &mut sets, diagnostics))
            .listed();
        let (alphabet, label_sets) = sets.into_alphabet();
        let mut nfa = Nfa { label_sets, ..Nfa::default() };
        let conditions =
            all.iter().flatten().flat_map(|branch| branch.before.iter().chain(&branch.after));
        let kinds =
            Kinds::new(&conditions.collect::<Vec<&Condition>>(), &nfa, alphabet.samples.len());
        if kinds.len() > 1 {
            nfa.kinds.clone_from(&kinds.of_class);
        }
        let start_kinds = if all.iter().flatten().any(|branch| branch.before.is_some()) {
            kinds.len()
        } else {
            1
        };
        let plain = |pattern: u32| Outcome { pattern, is_anchored: false, before: None };
        let outcomes = (0..all.len() as u32).map(plain).listed();
        let mut patterns =
            Patterns { alphabet, nfa, kinds, start_kinds, starts: Vec::new(), outcomes };
        // A literal's states are as many as its characters, which the user has written out.
        let mut regex_states = 0;
        for ((index, branches), pattern) in (0..).zip(&all).zip(&grammar.patterns) {
            let (known, is_literal) =
                (patterns.nfa.states.len(), matches!(pattern.matcher, Matcher::Literal(_)));
            let fits = is_literal || regex_states <= limits::REGEX_NODES * 10;
            let starts = fits.then(|| patterns.add(index, branches)).flatten();
            regex_states += if is_literal { 0 } else { patterns.nfa.states.len() - known };
            if starts.is_none() {
                diagnostics.error(pattern.place, too_large());
            }
            patterns.starts.push(starts.unwrap_or_default());
        }
        patterns
    }

    fn accept(&mut self, outcome: Outcome) -> NfaId {
        if !outcome.is_anchored && outcome.before.is_none() {
            return self.nfa.add(NfaState::Accept(outcome.pattern));
        }
        let tag = self.outcomes.len() as u32;
        let state = match &outcome.before {
            Some(classes) => {
                NfaState::AcceptBefore { tag, labels: self.nfa.label_set(classes.clone()) }
            }
            None => NfaState::Accept(tag),
        };
        self.outcomes.push(outcome);
        self.nfa.add(state)
    }

    /// Its start for each kind.
    fn add_branch(&mut self, pattern: u32, branch: &Branch) -> Vec<NfaId> {
        let outcome = |before| Outcome { pattern, is_anchored: branch.is_anchored, before };
        let end = match &branch.after {
            None => self.accept(outcome(None)),
            Some(condition) => {
                let allowed = self.kinds.allowed(&self.nfa, condition);
                let ends =
                    allowed.into_iter().map(|classes| self.accept(outcome(Some(classes)))).listed();
                self.nfa.add(NfaState::ByLast(ends))
            }
        };
        let start = branch.body.build(&mut self.nfa, end);
        let Some(condition) = &branch.before else { return vec![start; self.start_kinds] };
        let allowed = self.kinds.allowed(&self.nfa, condition);
        allowed.iter().map(|classes| beginning_with(&mut self.nfa, start, classes)).listed()
    }

    /// None if it is too large.
    fn add(&mut self, pattern: u32, branches: &[Branch]) -> Option<Vec<NfaId>> {
        let each: Vec<Vec<NfaId>> =
            branches.iter().map(|branch| self.add_branch(pattern, branch)).listed();
        let kinds = if branches.is_empty() { 0 } else { self.start_kinds };
        let starts: Vec<Vec<NfaId>> =
            (0..kinds).map(|kind| each.iter().map(|own| own[kind]).listed()).listed();
        if !branches.iter().any(|branch| branch.body.is_lazy()) {
            return Some(starts.into_iter().map(|all| self.nfa.split(all)).listed());
        }
        let dfa = determinize(&self.nfa, &starts, Preference::First, limits::LEXER_STATES)?;
        Some(self.embed(&dfa.minimized()))
    }

    /// A lazy regex, once determinised by preference, takes its longest match like any other.
    fn embed(&mut self, dfa: &Dfa) -> Vec<NfaId> {
        let nfa = &mut self.nfa;
        let hubs: Vec<NfaId> = dfa.states.iter().map(|_| nfa.split(Vec::new())).listed();
        for (state, &hub) in dfa.states.iter().zip(&hubs) {
            let mut edges = state.edges.clone();
            edges.order_by_key(|edge| edge.1);
            let mut targets: Vec<NfaId> =
                state.accepts.iter().map(|&tag| nfa.add(NfaState::Accept(tag))).listed();
            for same_target in edges.chunk_by(|one, other| one.1 == other.1) {
                let labels = nfa.label_set(same_target.iter().map(|edge| edge.0).listed());
                targets.push(
                    nfa.add(NfaState::Step { labels, next: hubs[same_target[0].1 as usize] }),
                );
            }
            nfa.patch(hub, targets);
        }
        dfa.starts.iter().map(|&start| hubs[start as usize]).listed()
    }
}

pub(super) fn too_large() -> String {
    format!(
        "this regex is too large: with it the lexer needs more than {} states\n\
         help: use `+` or `*` for a large count, and check the length in an action",
        limits::LEXER_STATES
    )
}
