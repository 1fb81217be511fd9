//! Top-down parsing with one token of lookahead, which must choose at each fork of a rule's automaton.

use super::Selection;
use super::subject::Analysis;
use crate::table::Table;
use rrp_core::{BitSet, Graph};
use rrp_tables::{ItemId, Symbol};

/// One way on from an item, and the tokens that call for it.
struct Way {
    words: String,
    tokens: BitSet,
}

impl Analysis<'_> {
    fn has_fork(&self, item: ItemId) -> bool {
        let item = self.source.rules.item(item);
        item.edges.len() + usize::from(item.is_complete()) > 1
    }

    /// The symbols from this edge up to the rule's end, or up to its next fork and then that item.
    fn words(&self, (symbol, mut next): (Symbol, ItemId)) -> String {
        let mut words = vec![self.name(symbol).to_owned()];
        while let (&[(symbol, after)], false) =
            (&self.source.rules.item(next).edges[..], self.has_fork(next))
        {
            words.push(self.name(symbol).to_owned());
            next = after;
        }
        words.extend(self.has_fork(next).then(|| self.item_name(next)));
        words.join(" ")
    }

    fn ways(&self, id: ItemId) -> Vec<Way> {
        let (grammar, rules) = (self.source.grammar, self.source.rules);
        let (item, facts) = (rules.item(id), &rules.facts);
        let follow = facts.follow.row(rules.initial(item.rule).index());
        let way = |&(symbol, next): &(Symbol, ItemId)| {
            let mut tokens = BitSet::new(grammar.tokens.len());
            if grammar.is_token(symbol) {
                tokens.insert(symbol.index());
            } else {
                tokens = facts.first.row(rules.initial(symbol).index());
            }
            if facts.symbol_cost(symbol) == 0 {
                tokens.add(&facts.first.row(next.index()));
                if facts.is_nullable(next) {
                    tokens.add(&follow);
                }
            }
            Way { words: self.words((symbol, next)), tokens }
        };
        let end =
            item.is_complete().then(|| Way { words: "ε".to_owned(), tokens: follow.clone() });
        item.edges.iter().map(way).chain(end).collect()
    }

    /// The start of each rule, and each of its forks.
    fn choices(&self) -> impl Iterator<Item = ItemId> {
        self.items
            .iter()
            .flatten()
            .copied()
            .filter(|&item| self.number(item) == 0 || self.has_fork(item))
    }

    fn ways_on(ways: &[Way], token: Symbol) -> Vec<&str> {
        ways.iter()
            .filter(|way| way.tokens.contains(token.index()))
            .map(|way| way.words.as_str())
            .collect()
    }

    pub(super) fn ll1_table(&self, selection: &Selection) -> Table {
        let mut rows = Vec::new();
        for item in self
            .choices()
            .filter(|&item| selection.has_rule(self.name(self.source.rules.item(item).rule)))
        {
            let (ways, rule) = (self.ways(item), self.source.rules.item(item).rule);
            let name = if self.number(item) == 0 {
                self.name(rule).to_owned()
            } else {
                self.item_name(item)
            };
            let cells =
                self.tokens.iter().map(|&token| (token, Self::ways_on(&ways, token).join(" or ")));
            rows.push((name, cells.filter(|cell| !cell.1.is_empty()).collect()));
        }
        self.grid(
            "LL(1) table (`or` is a conflict)".to_owned(),
            "rule",
            &self.tokens,
            rows,
            selection,
        )
    }

    fn left_recursive_rule(&self) -> Option<Symbol> {
        let (grammar, rules) = (self.source.grammar, self.source.rules);
        let mut without_input = Graph::new(rules.items.len());
        for (index, item) in rules.items.iter().enumerate() {
            for &(symbol, next) in item.edges.iter().filter(|edge| !grammar.is_token(edge.0)) {
                without_input.add(index, rules.initial(symbol).index());
                if rules.facts.symbol_cost(symbol) == 0 && next.index() >= grammar.rules.len() {
                    without_input.add(index, next.index());
                }
            }
        }
        let first = without_input.cycles().into_iter().map(|cycle| cycle[0]).min()?;
        (first < grammar.rules.len()).then(|| grammar.rule_symbol(first))
    }

    pub fn why_not_ll1(&self) -> Option<String> {
        let grammar = self.source.grammar;
        if let Some(rule) = self.left_recursive_rule() {
            return Some(format!("{} is left-recursive", grammar.mention(rule)));
        }
        self.choices().find_map(|item| {
            let (ways, rule) =
                (self.ways(item), grammar.mention(self.source.rules.item(item).rule));
            self.tokens.iter().find_map(|&token| {
                let [one, other, ..] = Self::ways_on(&ways, token)[..] else { return None };
                let other =
                    if other == "ε" { "end".to_owned() } else { format!("with `{other}`") };
                Some(format!(
                    "with {} next, {rule} may go on with `{one}` or {other}",
                    grammar.mention(token)
                ))
            })
        })
    }
}
