//! Looks for a sentence that a grammar has, and that an edit of it refuses.
//!
//! From each place that `settled` is in doubt about, both parsers read the same tokens and follow every action
//! of a conflict, until the new one is stuck.

use super::explainer::Explainer;
use super::search;
use super::settled::Doubt;
use super::stacks::{First, Reading, Stacks};
use crate::collections::{Interner, Listed, Order, PushAll, SortedMap, distinct};
use crate::lr::StateId;
use crate::rules::Cost;
use rrp_tables::Symbol;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How many doubts are searched from, and the steps for each.
const SEARCHES: usize = 12;
const STEPS: usize = 6_000;

/// What an edit does to a grammar's sentences.
pub enum Loss {
    /// It keeps them all.
    None,
    /// It refuses this one, as the subject of a sentence.
    Found(String),
    /// The search gave up.
    Unknown,
}

/// The stacks of the old parser and of the new one, after the same tokens.
type Pair = [Vec<Reading>; 2];

struct Comparison<'a> {
    before: &'a Explainer<'a>,
    stacks: [Stacks<'a>; 2],
    /// For each token of the old grammar, that of the new one.
    renamed: &'a [Option<Symbol>],
}

/// For each token of one grammar, the one that the other spells alike.
fn renaming(from: &Explainer<'_>, to: &Explainer<'_>) -> Vec<Option<Symbol>> {
    let spellings = |own: &Explainer<'_>| {
        let grammar = own.source.grammar;
        (0..grammar.tokens.len() as u32).map(|token| grammar.spelling(Symbol(token))).listed()
    };
    let mut known = SortedMap::default();
    spellings(to).into_iter().zip((0..).map(Symbol)).for_each(|own| _ = known.entry(own.0, own.1));
    spellings(from).iter().map(|spelling| known.get(spelling).copied()).listed()
}

impl Comparison<'_> {
    fn take(&mut self, pair: &Pair, token: Symbol) -> Pair {
        [(0, Some(token)), (1, self.renamed[token.index()])].map(|(side, token)| {
            let mut after = Vec::new();
            for (&reading, token) in pair[side].iter().zip(token.into_iter().cycle()) {
                if self.is_spent() {
                    break;
                }
                after.push_all(
                    self.stacks[side]
                        .take(reading, token, First::Any)
                        .iter()
                        .map(|way| way.reading),
                );
            }
            after.order_by_key(|reading| reading.frame);
            after.dedup_by_key(|reading| reading.frame);
            after
        })
    }

    fn is_spent(&self) -> bool {
        self.stacks[0].steps + self.stacks[1].steps > STEPS
    }

    /// Among the sentences that begin with the tokens, the shortest first.
    fn search(&mut self, start: StateId, tokens: &[Symbol]) -> Loss {
        let mut pair = [0, 1].map(|side| Vec::from_iter(self.stacks[side].reach(start)));
        let (mut queue, mut pairs, mut seen) = (BinaryHeap::new(), Vec::new(), Interner::default());
        let (mut next, mut length) = (vec![tokens.to_vec()], 0);
        loop {
            for run in next {
                let after = run.iter().fold(pair.clone(), |pair, &token| self.take(&pair, token));
                if self.is_spent() {
                    return Loss::Unknown;
                }
                let (stacks, is_whole) = (&mut self.stacks[0], run.last() == Some(&Symbol::END));
                if after[1].is_empty() {
                    let tree = match is_whole {
                        true => after[0].first().and_then(|&reading| stacks.top_tree(reading)),
                        false => search::complete(self.before, stacks, &after[0], STEPS),
                    };
                    if let Some(tree) = tree {
                        return Loss::Found(
                            self.before.sentences.input(&stacks.forest.frontier(tree)),
                        );
                    }
                    continue;
                }
                let frames = after.iter().flatten().map(|reading| reading.frame.0);
                let key = frames.chain([after[0].len() as u32]).listed();
                let distance = after[0].iter().map(|reading| stacks.distance(reading.frame)).min();
                if let Some(distance) = distance.filter(|_| !is_whole && seen.intern(&key).1) {
                    queue.push(Reverse((length + distance, distance, pairs.len())));
                    pairs.push((after, length + 1 as Cost));
                }
            }
            let Some(Reverse((.., index))) = queue.pop() else { return Loss::None };
            (pair, length) = std::mem::take(&mut pairs[index]);
            let viable = |own: &Reading| {
                self.before.machine.viable(self.stacks[0].state(own.frame)).members()
            };
            let tokens = distinct(pair[0].iter().flat_map(viable).listed())
                .into_iter()
                .map(|own| Symbol(own as u32));
            next = tokens.filter(|&token| token != Symbol::ERROR).map(|token| vec![token]).listed();
        }
    }
}

/// `doubts` are in the symbols of `after`.
pub(super) fn find(before: &Explainer<'_>, after: &Explainer<'_>, doubts: Vec<Doubt>) -> Loss {
    if doubts.is_empty() {
        return Loss::None;
    }
    let (renamed, back) = (&renaming(before, after), renaming(after, before));
    let search = |start: StateId, tokens: &[Symbol]| {
        Comparison { before, stacks: [Stacks::new(before), Stacks::new(after)], renamed }
            .search(start, tokens)
    };
    let spell = |(start, symbols): Doubt| {
        let tokens = after.sentences.tokens(&symbols).into_iter();
        let tokens: Vec<Symbol> =
            tokens.map(|token| *back.get(token.index())?).collect::<Option<_>>()?;
        Some((tokens.len(), tokens, start))
    };
    for (_, tokens, start) in
        distinct(doubts.into_iter().filter_map(spell).listed()).into_iter().take(SEARCHES)
    {
        if let found @ Loss::Found(_) = search(start, &tokens) {
            return found;
        }
    }
    // A small grammar may have so few stacks that all can be tried.
    let mut whole =
        (0..before.source.rules.entries.len()).map(|entry| search(StateId::new(entry), &[]));
    whole.find(|loss| !matches!(loss, Loss::None)).unwrap_or(Loss::None)
}
