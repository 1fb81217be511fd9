//! Guesses which alternative was just changed, in a grammar that had no conflicts before.
//!
//! That alternative has a part in every conflict. So a few conflicts of each cause are each followed to an
//! input for either side, and the alternatives that are open at the choice are counted. Of the first few, those come
//! first without which no conflict is left.

use super::causes::{Cause, Site};
use super::explainer::Explainer;
use super::forest::Open;
use super::quote::{Quote, Spot};
use super::search::Fork;
use super::stacks::Stacks;
use super::trial;
use crate::collections::{Listed, Order, PushAll, SortedMap, distinct};
use crate::syntax::File;
use rrp_tables::Symbol;
use std::cmp::Reverse;

/// How many conflicts are followed: of all causes together, and at most of one.
const SAMPLES: [usize; 2] = [120, 8];
/// The steps to find the inputs of one; and those that the hard ones may share beyond that.
const STEPS: [usize; 2] = [3_000, 150_000];

/// What an alternative's part in one conflict counts for. To have a part in more conflicts matters most.
mod weight {
    /// It ends at the choice or takes the token there, and is the innermost to do so.
    pub const READING: usize = 12;
    /// It is the innermost that has begun before the choice and goes on after it.
    pub const AROUND: usize = 11;
    /// It lies between those, or further out and in one reading alone.
    pub const OTHER: usize = 10;
    /// It is one rule alone, as in a chain of levels, which few edits touch.
    pub const LINK: usize = 8;
    /// Once for all conflicts, and more than any sum of the others: without it there is none.
    pub const NEEDED: usize = super::SAMPLES[0] * 2 * READING;
}

/// An alternative that has a part in a cause.
#[derive(Clone)]
pub(super) struct Suspect {
    pub quote: Quote,
    /// Summed over all causes.
    pub score: usize,
}

struct Blame<'a> {
    explainer: &'a Explainer<'a>,
    /// By a rule and the symbols that it matched.
    quotes: SortedMap<Vec<Symbol>, Option<Quote>>,
    spare_steps: usize,
}

impl Blame<'_> {
    fn quote(&mut self, Open { symbols, .. }: &Open) -> Option<Quote> {
        if let Some(known) = self.quotes.get(symbols) {
            return known.clone();
        }
        let quote = self.explainer.quote_match(symbols[0], &symbols[1..]);
        self.quotes.entry(symbols.clone(), quote).clone()
    }

    /// Each alternative that has a part in the conflict, once, with the weight of that part.
    fn parts(&mut self, stacks: &mut Stacks<'_>, site: Site) -> Option<Vec<Suspect>> {
        let explainer = self.explainer;
        let (fork, before) = (Fork::new(stacks, site)?, stacks.steps);
        let example = fork.two_inputs(explainer, stacks, STEPS[0] + self.spare_steps / 4);
        let overrun = (stacks.steps - before).saturating_sub(2 * STEPS[0]);
        self.spare_steps = self.spare_steps.saturating_sub(overrun);
        let Some(example) = example else {
            let quotes = explainer.quote_sides(stacks, fork.before.frame, site).into_iter();
            let parts = quotes.flatten().map(|quote| Suspect { quote, score: weight::READING });
            return Some(parts.listed());
        };
        let choice = explainer.prefixes.back_from(site.state).count();
        let sides = example.trees.map(|tree| stacks.forest.open_at(tree, choice));
        let mut parts: Vec<Suspect> = Vec::new();
        for (own, other) in [(&sides[0], &sides[1]), (&sides[1], &sides[0])] {
            let around = own.iter().position(|open| open.start < choice && choice < open.end);
            let ends_first = own.iter().position(|open| open.end == choice);
            let reading = ends_first.or(own.iter().position(|open| open.end > choice));
            for (index, open) in own.iter().enumerate() {
                let is_shared =
                    |twin: &Open| (twin.start, &twin.symbols) == (open.start, &open.symbols);
                let score = match open.symbols[..] {
                    _ if around.is_some_and(|at| index > at) && other.iter().any(is_shared) => {
                        continue;
                    }
                    _ if Some(index) == reading => weight::READING,
                    [_, only] if !explainer.source.grammar.is_token(only) => weight::LINK,
                    _ if Some(index) == around => weight::AROUND,
                    _ => weight::OTHER,
                };
                let Some(quote) = self.quote(open) else { continue };
                match parts.iter_mut().find(|known| known.quote.spot == quote.spot) {
                    Some(known) => known.score = known.score.max(score),
                    None => parts.push(Suspect { quote, score }),
                }
            }
        }
        Some(parts)
    }
}

/// The causes, the likeliest first, each with its suspects in the same order. With the file, the
/// grammar is tried without the first of them.
pub(super) fn rank(
    file: Option<&File>,
    explainer: &Explainer<'_>,
    causes: Vec<Cause>,
) -> Vec<(Cause, Vec<Suspect>)> {
    let mut blame = Blame { explainer, quotes: SortedMap::default(), spare_steps: STEPS[1] };
    let (mut scores, mut ranked) = (SortedMap::<Spot, usize>::default(), Vec::new());
    let each = (SAMPLES[0] / causes.len().max(1)).clamp(1, SAMPLES[1]);
    for (index, cause) in causes.into_iter().enumerate() {
        let (mut stacks, mut suspects) = (Stacks::new(explainer), Vec::<Suspect>::new());
        let samples = if index < SAMPLES[0] { each.min(cause.sites.len()) } else { 0 };
        for sample in 0..samples {
            let site = cause.sites[sample * cause.sites.len() / samples];
            for part in blame.parts(&mut stacks, site).unwrap_or_default() {
                *scores.entry(part.quote.spot, 0) += part.score;
                let is_new = suspects.iter().all(|known| known.quote.spot != part.quote.spot);
                suspects.push_all(is_new.then_some(part));
            }
        }
        ranked.push((cause, suspects));
    }
    let mut spots =
        distinct(ranked.iter().flat_map(|own| &own.1).map(|one| one.quote.spot).listed());
    spots.order_by_key(|spot| Reverse(scores.get(spot).copied()));
    let first = spots.iter().map(|spot| spot.0).listed();
    let needed = file.map_or(Vec::new(), |file| trial::needed(file, explainer, &first));
    for (_, suspects) in &mut ranked {
        for Suspect { quote, score } in suspects.iter_mut() {
            let bonus = if needed.contains(&quote.spot.0) { weight::NEEDED } else { 0 };
            *score = bonus + *scores.entry(quote.spot, 0);
        }
        suspects.order_by_key(|one| Reverse(one.score));
    }
    // Where one alternative is behind several causes, two rules that end alike show it most plainly.
    ranked.order_by_key(|(cause, suspects)| {
        let ends = |one: &Suspect| {
            let conflict = explainer.conflict_at(cause.sites[0]);
            conflict.ends.iter().any(|end| end.1 == one.quote.spot.0)
        };
        Reverse(suspects.first().map(|one| (one.score, ends(one))))
    });
    ranked
}
