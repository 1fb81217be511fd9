//! Random derivations that pass through a given transition.

use fastrand::Rng;
use rrp_core::lr::Source;
use rrp_core::rules::Item;
use rrp_tables::{ItemId, Symbol};

/// After this many free choices at most, a derivation takes the shortest way to its end.
const FREE_CHOICES: usize = 24;
const MAX_STEPS: usize = 100_000;
const FAR: usize = usize::MAX;

pub type Transition = (ItemId, Symbol);
type Edge = (Symbol, ItemId);

pub struct Deriver<'a> {
    source: Source<'a>,
    start: ItemId,
    /// For each item, the edges that some text can take, and the fewest steps to its rule's end.
    edges: Vec<Vec<Edge>>,
    steps: Vec<usize>,
}

/// How many steps lie between each item and a transition.
pub struct Guide {
    goal: Transition,
    distances: Vec<usize>,
}

/// Lowers each item's value to the least that `better` gives, until none changes.
fn settle(values: &mut [usize], better: impl Fn(&[usize], usize) -> Option<usize>) {
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for item in (0..values.len()).rev() {
            if let Some(value) = better(values, item).filter(|&value| value < values[item]) {
                (values[item], changed) = (value, true);
            }
        }
    }
}

impl<'a> Deriver<'a> {
    pub fn new(
        source: Source<'a>,
        entry: Symbol,
        can_spell: &dyn Fn(Symbol) -> bool,
    ) -> Deriver<'a> {
        let items = &source.rules.items;
        let is_open = |edge: &Edge| !source.grammar.is_token(edge.0) || can_spell(edge.0);
        let edges_of = |item: &Item| {
            let written =
                item.edges.iter().filter(|edge| !item.reads_as_name(source.grammar, edge.0));
            written.copied().filter(is_open).collect()
        };
        let edges = items.iter().map(edges_of).collect();
        let mut deriver =
            Deriver { source, start: source.rules.initial(entry), edges, steps: Vec::new() };
        let mut steps: Vec<usize> =
            items.iter().map(|item| if source.ends_properly(item) { 0 } else { FAR }).collect();
        settle(&mut steps, |steps, item| {
            deriver.edges[item].iter().map(|&edge| deriver.cost(steps, edge)).min()
        });
        let can_end = |edges: &Vec<Edge>| {
            edges.iter().copied().filter(|&edge| deriver.cost(&steps, edge) != FAR).collect()
        };
        deriver.edges = deriver.edges.iter().map(can_end).collect();
        Deriver { steps, ..deriver }
    }

    fn inner(&self, symbol: Symbol) -> Option<ItemId> {
        (!self.source.grammar.is_token(symbol)).then(|| self.source.rules.initial(symbol))
    }

    fn cost(&self, steps: &[usize], (symbol, next): Edge) -> usize {
        self.inner(symbol)
            .map_or(0, |inner| steps[inner.index()])
            .saturating_add(steps[next.index()])
            .saturating_add(1)
    }

    /// By way of the edge's target, and by way of the inside of its rule.
    fn distances(&self, distances: &[usize], (symbol, next): Edge) -> [usize; 2] {
        [distances[next.index()], self.inner(symbol).map_or(FAR, |inner| distances[inner.index()])]
    }

    pub fn guide(&self, goal: Transition) -> Guide {
        let mut distances = vec![FAR; self.edges.len()];
        distances[goal.0.index()] = 0;
        settle(&mut distances, |distances, item| {
            self.edges[item]
                .iter()
                .flat_map(|&edge| self.distances(distances, edge))
                .min()?
                .checked_add(1)
        });
        Guide { goal, distances }
    }

    /// The edge to take, and whether the goal then lies after it and inside it.
    fn toward(&self, guide: &Guide, item: ItemId, rng: &mut Rng) -> Option<(Edge, [bool; 2])> {
        let (edges, own) = (&self.edges[item.index()], guide.distances[item.index()]);
        if own == 0 {
            return Some((*edges.iter().find(|edge| edge.0 == guide.goal.1)?, [false; 2]));
        }
        let ways = edges.iter().flat_map(|&edge| {
            let [after, inside] = self.distances(&guide.distances, edge);
            [
                (after < own).then_some((edge, [true, false])),
                (inside < own).then_some((edge, [false, true])),
            ]
        });
        rng.choice(ways.flatten().collect::<Vec<_>>())
    }

    /// None if the goal cannot be reached, or the sentence would be huge.
    pub fn derive(&self, guide: Option<&Guide>, rng: &mut Rng) -> Option<Vec<Symbol>> {
        let (mut open, mut tokens, mut choices) =
            (vec![(self.start, guide.is_some())], Vec::new(), rng.usize(..=FREE_CHOICES));
        for _ in 0..MAX_STEPS {
            let Some((item, is_guided)) = open.pop() else { return Some(tokens) };
            // Rules that each double the next would use up all steps, in every try.
            if self.steps[item.index()] > MAX_STEPS {
                return None;
            }
            let (edges, can_end) = (&self.edges[item.index()], self.steps[item.index()] == 0);
            let ways = edges.len() + usize::from(can_end);
            let (edge, [after, inside]) = match guide.filter(|_| is_guided) {
                Some(guide) => self.toward(guide, item, rng)?,
                None if choices > 0 && ways > 1 => {
                    choices -= 1;
                    let Some(&edge) = edges.get(rng.usize(..ways)) else { continue };
                    (edge, [false; 2])
                }
                None if can_end => continue,
                None => {
                    (*edges.iter().min_by_key(|&&edge| self.cost(&self.steps, edge))?, [false; 2])
                }
            };
            open.push((edge.1, after));
            match self.inner(edge.0) {
                Some(inner) => open.push((inner, inside)),
                None => tokens.push(edge.0),
            }
        }
        None
    }
}
