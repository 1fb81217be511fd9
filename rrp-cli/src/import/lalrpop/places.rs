//! Finds out what each `@L` and `@R` gives.
//!
//! Either is one of the two [`Side`]s of the gap in which it stands. But LALRPOP takes it from a neighbour in the
//! production that inlining has left, so it is not always the one that its name suggests:
//!
//! | In | `@L` | `@R` |
//! |---|---|---|
//! | the start of a production, or an empty one | start | start |
//! | the end of one | end | end |
//! | `"a" @L B? @R "c"`, where `B` is absent | end | start |
//! | `"a" E @R`, where the rule `E` is empty | | start |
//!
//! The third row depends on the order of inlining, which is by name. So each production is played through here, for each
//! choice of what is inlined and what is empty. A [`Formula`] is then sought that fits all that a place has been seen to give.

use super::instances::Rules;
use super::model::{Side, Symbol};
use std::collections::BTreeMap;

/// A production is played through in so many ways at most.
const MAX_WAYS: usize = 20_000;
const MAX_DEPTH: usize = 100;

/// A place: the name of its rule or group, the offset of its alternative, and its index there.
pub type Site = (String, usize, usize);

#[derive(Clone, Copy, PartialEq)]
pub struct Formula {
    pub side: Side,
    /// It is the other side if all is empty between itself and this boundary, which is an index into the items.
    pub unless_empty_to: Option<usize>,
    pub is_exact: bool,
}

/// None stands for the end of a rule that may end in an empty one, which only the input can tell.
type Edge = Option<Side>;

/// What a place has given, and which of its siblings were empty then.
type Sighting = (Edge, Vec<bool>);

/// The terminal, a place, or a rule as LALRPOP makes one for each group and repeat too.
#[derive(Default)]
struct Nonterminal {
    name: String,
    is_inline: bool,
    place: Option<Side>,
    /// Each with the offset of its alternative.
    productions: Vec<(usize, Vec<usize>)>,
    /// When it is inlined.
    rank: Option<usize>,
    may_be_empty: bool,
    /// It may end in an empty rule that is not inlined, itself included.
    may_end_empty: bool,
    /// The same, where it has a token.
    may_dangle: bool,
    has_place: bool,
}

/// A symbol in one way through a production. An inlined one has the production that was chosen, and its children.
#[derive(Clone)]
struct Node {
    symbol: usize,
    is_empty: bool,
    inlined: Option<(usize, Vec<Node>)>,
}

#[derive(Default)]
struct Player {
    all: Vec<Nonterminal>,
    numbers: BTreeMap<String, usize>,
    /// What each place is written as, and all that it has given.
    seen: BTreeMap<Site, (Side, Vec<Sighting>)>,
}

/// All terminals are this one.
const TOKEN: usize = 0;

impl Player {
    fn number(&mut self, name: String) -> (usize, bool) {
        let (count, all) = (self.all.len(), &mut self.all);
        let number = *self.numbers.entry(name.clone()).or_insert(count);
        all.extend((number == count).then(|| Nonterminal { name, ..Nonterminal::default() }));
        (number, number == count)
    }

    fn lower(&mut self, symbol: &Symbol) -> usize {
        if matches!(symbol, Symbol::Terminal(_) | Symbol::Error) {
            return TOKEN;
        }
        let (own, true) = self.number(symbol.to_string()) else {
            return self.numbers[&symbol.to_string()];
        };
        let productions = match symbol {
            Symbol::Group(items) => {
                vec![items.iter().map(|item| self.lower(&item.symbol)).collect()]
            }
            Symbol::Repeat(inner, '?') => vec![vec![self.lower(inner)], vec![]],
            Symbol::Repeat(inner, '*') => {
                vec![vec![], vec![self.lower(&Symbol::Repeat(inner.clone(), '+'))]]
            }
            Symbol::Repeat(inner, _) => vec![vec![self.lower(inner)], vec![own, self.lower(inner)]],
            Symbol::Place(side) => {
                self.all[own].place = Some(*side);
                vec![vec![]]
            }
            _ => return own,
        };
        self.all[own].is_inline = !matches!(symbol, Symbol::Repeat(_, '+'));
        self.all[own].productions = productions.into_iter().map(|symbols| (0, symbols)).collect();
        own
    }

    fn settle_facts(&mut self) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for own in 0..self.all.len() {
                let (all, one) = (&self.all, &self.all[own]);
                let mut facts = [false, false, false, one.place.is_some()];
                for (_, symbols) in &one.productions {
                    // The symbols that can be the last to remain once the others are inlined away.
                    let solid = symbols
                        .iter()
                        .rposition(|&one| !(all[one].is_inline && all[one].may_be_empty));
                    let mut last = symbols.iter().enumerate().skip(solid.unwrap_or(0));
                    let has_token_before =
                        |index: usize| symbols[..index].iter().any(|&one| all[one].place.is_none());
                    facts[0] |= symbols.iter().all(|&one| all[one].may_be_empty);
                    facts[1] |= last.clone().any(|(_, &one)| all[one].may_end_empty)
                        || facts[0] && !one.is_inline;
                    facts[2] |= last.any(|(index, &one)| {
                        all[one].may_dangle || all[one].may_end_empty && has_token_before(index)
                    });
                    facts[3] |= symbols.iter().any(|&one| all[one].is_inline && all[one].has_place);
                }
                has_changed |=
                    facts != [one.may_be_empty, one.may_end_empty, one.may_dangle, one.has_place];
                let one = &mut self.all[own];
                [one.may_be_empty, one.may_end_empty, one.may_dangle, one.has_place] = facts;
            }
        }
    }

    /// LALRPOP goes by the names, but first inlines what an inline rule has in it, the last first.
    fn rank(&mut self, own: usize, next: &mut usize, depth: usize) {
        if self.all[own].is_inline && self.all[own].rank.is_none() && depth < MAX_DEPTH {
            self.all[own].rank = Some(0);
            let inside =
                Vec::from_iter(self.all[own].productions.iter().flat_map(|one| one.1.clone()));
            inside.into_iter().rev().for_each(|symbol| self.rank(symbol, next, depth + 1));
            *next += 1;
            self.all[own].rank = Some(*next);
        }
    }

    /// None if there are too many.
    fn ways(&self, symbols: &[usize], budget: &mut usize, depth: usize) -> Option<Vec<Vec<Node>>> {
        let mut ways = vec![Vec::new()];
        for &symbol in symbols {
            let (one, mut choices) = (&self.all[symbol], Vec::new());
            let leaf = |is_empty| Node { symbol, is_empty, inlined: None };
            if !one.is_inline {
                choices
                    .extend([leaf(false)].into_iter().chain(one.may_be_empty.then(|| leaf(true))));
            }
            for (offset, inside) in one.productions.iter().filter(|_| one.is_inline) {
                for children in self.ways(inside, budget, depth.checked_sub(1)?)? {
                    let is_empty = children.iter().all(|child| child.is_empty);
                    choices.push(Node { symbol, is_empty, inlined: Some((*offset, children)) });
                }
            }
            *budget = budget.checked_sub(ways.len() * choices.len().saturating_sub(1) + 1)?;
            let longer = |way: &Vec<Node>| {
                Vec::from_iter(
                    choices.iter().map(|last| [&way[..], std::slice::from_ref(last)].concat()),
                )
            };
            ways = ways.iter().flat_map(longer).collect();
        }
        Some(ways)
    }

    /// The start and the end of each symbol that is left of the node.
    fn leaves(&self, node: &Node) -> Vec<[Edge; 2]> {
        let end = (!self.all[node.symbol].may_dangle).then_some(Side::End);
        match &node.inlined {
            Some((_, children)) => children.iter().flat_map(|child| self.leaves(child)).collect(),
            None => vec![[Some(Side::Start), if node.is_empty { Some(Side::Start) } else { end }]],
        }
    }

    /// Undoes the inlining, from the last to the first. An empty production is given the edges `around` it.
    fn play(&mut self, (owner, offset): (usize, usize), children: &[Node], around: [Edge; 2]) {
        let mut spans = Vec::from_iter(children.iter().map(|child| self.leaves(child)));
        let mut ranks =
            Vec::from_iter(children.iter().filter_map(|child| self.all[child.symbol].rank));
        ranks.sort();
        ranks.dedup();
        for rank in ranks.into_iter().rev() {
            let before = spans.clone();
            for (index, child) in children.iter().enumerate() {
                let (Some((inner_offset, inside)), true) =
                    (&child.inlined, self.all[child.symbol].rank == Some(rank))
                else {
                    continue;
                };
                let last = before[..index].iter().flatten().next_back().map(|span| span[1]);
                let next = before[index + 1..].iter().flatten().next().map(|span| span[0]);
                let span = match before[index].first().zip(before[index].last()) {
                    Some((first, last)) => [first[0], last[1]],
                    None => {
                        [last.or(next).unwrap_or(around[0]), next.or(last).unwrap_or(around[1])]
                    }
                };
                spans[index] = vec![span];
                if let Some(side) = self.all[child.symbol].place {
                    let site = (self.all[owner].name.clone(), offset, index);
                    let given = (
                        span[usize::from(side == Side::Start)],
                        children.iter().map(|one| one.is_empty).collect(),
                    );
                    self.seen.entry(site).or_insert((side, Vec::new())).1.push(given);
                }
                self.play((child.symbol, *inner_offset), inside, span);
            }
        }
    }
}

/// The simplest that fits best.
fn fit(index: usize, written: Side, mut seen: Vec<Sighting>) -> Formula {
    seen.dedup();
    let other = |side| if side == Side::Start { Side::End } else { Side::Start };
    let boundaries = (0..index).rev().map(|to| (Side::End, Some(to)));
    let boundaries =
        boundaries.chain((index + 2..=seen[0].1.len()).map(|to| (Side::Start, Some(to))));
    let misses = |&(side, to): &(Side, Option<usize>)| {
        let gives = |is_empty: &[bool]| match to {
            Some(to) if is_empty[index.min(to)..index.max(to)].iter().all(|&one| one) => {
                other(side)
            }
            _ => side,
        };
        seen.iter().filter(|(edge, is_empty)| *edge != Some(gives(is_empty))).count()
    };
    let candidates = [(written, None), (other(written), None)].into_iter().chain(boundaries);
    let best = candidates.min_by_key(misses).unwrap_or((written, None));
    Formula { side: best.0, unless_empty_to: best.1, is_exact: misses(&best) == 0 }
}

/// A place is missing from them if its production has too many ways, or is never used.
pub fn formulas(rules: &Rules) -> BTreeMap<Site, Formula> {
    let mut player = Player { all: vec![Nonterminal::default()], ..Player::default() };
    for rule in rules.all() {
        let (own, _) = player.number(rule.name.clone());
        player.all[own].is_inline = rule.is_inline();
        for alternative in &rule.alternatives {
            let symbols = alternative.items.iter().map(|item| player.lower(&item.symbol)).collect();
            player.all[own].productions.push((alternative.span.start, symbols));
        }
    }
    player.settle_facts();
    let mut next_rank = 0;
    player.numbers.clone().into_values().for_each(|own| player.rank(own, &mut next_rank, 0));
    for own in 0..player.all.len() {
        let Nonterminal { is_inline: false, has_place: true, productions, .. } = &player.all[own]
        else {
            continue;
        };
        for (offset, symbols) in productions.clone() {
            for way in player.ways(&symbols, &mut { MAX_WAYS }, MAX_DEPTH).unwrap_or_default() {
                player.play((own, offset), &way, [Some(Side::Start); 2]);
            }
        }
    }
    let fitted = |(site, (written, seen)): (Site, _)| (site.clone(), fit(site.2, written, seen));
    player.seen.into_iter().map(fitted).collect()
}
