//! The shortest sentence in which one token comes right after another.
//!
//! Each rule's automaton runs beside one of three states, which tells how much of the pair it has seen.

use rrp_core::lr::Source;
use rrp_tables::{ItemId, Symbol};

const SEEN_BOTH: usize = 2;
const FAR: u32 = u32::MAX;
/// A longer sentence is no use as an example.
const MAX_STEPS: u32 = 1_000;

/// The fewest steps that complete an item, from each state of the pair to each.
type Costs = [[u32; 3]; 3];

struct Search<'a> {
    source: Source<'a>,
    pair: [Symbol; 2],
    can_spell: &'a dyn Fn(Symbol) -> bool,
    costs: Vec<Costs>,
}

impl Search<'_> {
    fn over(&self, symbol: Symbol, from: usize, to: usize) -> u32 {
        if !self.source.grammar.is_token(symbol) {
            return self.costs[self.source.rules.initial(symbol).index()][from][to];
        }
        let next = match from {
            SEEN_BOTH => SEEN_BOTH,
            1 if symbol == self.pair[1] => SEEN_BOTH,
            _ => usize::from(symbol == self.pair[0]),
        };
        if next == to && (self.can_spell)(symbol) { 1 } else { FAR }
    }

    /// Its cost, its edge, and the state of the pair after that edge.
    fn best_way(
        &self,
        item: ItemId,
        from: usize,
        to: usize,
    ) -> Option<(u32, (Symbol, ItemId), usize)> {
        let edges = self.source.rules.item(item).edges.iter();
        let edges = edges.filter(|edge| {
            !self.source.rules.item(item).reads_as_name(self.source.grammar, edge.0)
        });
        let ways = edges.flat_map(|&edge| (0..3).map(move |middle| (edge, middle)));
        let cost = |(symbol, next): (Symbol, ItemId), middle: usize| {
            self.over(symbol, from, middle)
                .saturating_add(self.costs[next.index()][middle][to])
                .saturating_add(1)
        };
        ways.map(|(edge, middle)| (cost(edge, middle), edge, middle)).min()
    }

    fn settle(&mut self) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for item in (0..self.costs.len()).rev() {
                for (from, to) in [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (2, 2)] {
                    let best =
                        self.best_way(ItemId(item as u32), from, to).map_or(FAR, |way| way.0);
                    changed |= best < self.costs[item][from][to];
                    self.costs[item][from][to] = best.min(self.costs[item][from][to]);
                }
            }
        }
    }
}

/// The tokens, and the index of the first of the pair.
pub fn shortest_with_pair(
    source: Source<'_>,
    entry: Symbol,
    pair: [Symbol; 2],
    can_spell: &dyn Fn(Symbol) -> bool,
) -> Option<(Vec<Symbol>, usize)> {
    let at_end = |is_complete: bool| {
        [0, 1, 2].map(|from| [0, 1, 2].map(|to| if is_complete && from == to { 0 } else { FAR }))
    };
    let costs = source.rules.items.iter().map(|item| at_end(source.ends_properly(item))).collect();
    let mut search = Search { source, pair, can_spell, costs };
    search.settle();

    let start = source.rules.initial(entry);
    (search.costs[start.index()][0][SEEN_BOTH] <= MAX_STEPS).then_some(())?;
    let (mut tokens, mut open) = (Vec::new(), vec![(start, 0, SEEN_BOTH)]);
    while let Some((item, from, to)) = open.pop() {
        if search.costs[item.index()][from][to] == 0 {
            continue;
        }
        let (_, (symbol, next), middle) = search.best_way(item, from, to)?;
        open.push((next, middle, to));
        match source.grammar.is_token(symbol) {
            true => tokens.push(symbol),
            false => open.push((source.rules.initial(symbol), from, middle)),
        }
    }
    let index = tokens.windows(2).position(|two| two == pair)?;
    Some((tokens, index))
}
