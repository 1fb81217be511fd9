//! What the core knows of a grammar, as tables that people can read.

mod ll;
mod lr;

use crate::console::Result;
use crate::source::Loaded;
use crate::table::Table;
use rrp_core::lr::{Machine, Source};
use rrp_core::{BitSet, Lookahead};
use rrp_runtime::__private::{ItemId, Symbol};

pub struct Analysis<'a> {
    pub source: Source<'a>,
    pub machine: &'a Machine,
    /// Those that some rule has, and then the end of the input.
    pub tokens: Vec<Symbol>,
    /// The items of each rule, its initial one first.
    items: Vec<Vec<ItemId>>,
    /// Each item's place among those of its rule.
    numbers: Vec<usize>,
}

pub fn method_name(method: Lookahead) -> &'static str {
    match method {
        Lookahead::Lr0 => "LR(0)",
        Lookahead::Slr => "SLR(1)",
        Lookahead::Lalr => "LALR(1)",
        Lookahead::Lr1 => "LR(1)",
    }
}

impl<'a> Analysis<'a> {
    /// None if the grammar is too faulty to have states.
    pub fn of(loaded: &'a Loaded) -> Option<Analysis<'a>> {
        let (source, machine) = (loaded.compiled.source()?, loaded.compiled.machine.as_ref()?);
        let (mut items, mut numbers, mut tokens) =
            (vec![Vec::new(); source.grammar.rules.len()], Vec::new(), Vec::new());
        for (item, id) in source.rules.items.iter().zip(0..) {
            tokens.extend(
                item.edges
                    .iter()
                    .map(|edge| edge.0)
                    .filter(|&symbol| source.grammar.is_token(symbol)),
            );
            let own = (item.rule != Symbol::END)
                .then(|| &mut items[source.rules.initial(item.rule).index()]);
            numbers.push(own.as_ref().map_or(0, |own| own.len()));
            own.into_iter().for_each(|own| own.push(ItemId(id)));
        }
        let tokens = rrp_core::distinct(tokens).into_iter().chain([Symbol::END]).collect();
        Some(Analysis { source, machine, tokens, items, numbers })
    }

    pub fn rules(&self) -> impl Iterator<Item = Symbol> + Clone {
        (0..self.items.len()).map(|index| self.source.grammar.rule_symbol(index))
    }

    pub fn items_of(&self, rule: Symbol) -> &[ItemId] {
        &self.items[self.source.rules.initial(rule).index()]
    }

    pub fn number(&self, item: ItemId) -> usize {
        self.numbers[item.index()]
    }

    pub fn name(&self, symbol: Symbol) -> &'a str {
        if symbol == Symbol::END { "⊣" } else { self.source.grammar.name(symbol) }
    }

    fn names(&self, tokens: &BitSet) -> String {
        let members = self.tokens.iter().filter(|token| tokens.contains(token.index()));
        members.map(|&token| self.name(token)).collect::<Vec<&str>>().join(" ")
    }

    /// `Sum.1` is state 1 of the automaton of `Sum`.
    pub fn item_name(&self, id: ItemId) -> String {
        match self.source.rules.item(id) {
            item if item.accepts() => "accept".to_owned(),
            item if item.rule == Symbol::END => format!("start({})", self.name(item.edges[0].0)),
            item => format!("{}.{}", self.name(item.rule), self.number(id)),
        }
    }

    /// An item's edges, without those of the soft keywords that only go where their name does.
    pub fn written_edges(&self, item: ItemId) -> impl Iterator<Item = (Symbol, ItemId)> {
        let item = self.source.rules.item(item);
        item.edges.iter().copied().filter(|edge| !item.reads_as_name(self.source.grammar, edge.0))
    }

    /// Those edges, gathered by target.
    pub fn edges(&self, item: ItemId) -> Vec<(Vec<&'a str>, ItemId)> {
        let mut gathered: Vec<(Vec<&str>, ItemId)> = Vec::new();
        for (symbol, target) in self.written_edges(item) {
            match gathered.iter_mut().find(|edge| edge.1 == target) {
                Some(edge) => edge.0.push(self.name(symbol)),
                None => gathered.push((vec![self.name(symbol)], target)),
            }
        }
        gathered
    }

    fn sets(&self) -> Table {
        let facts = &self.source.rules.facts;
        let mut table = Table::new(
            "Nullable, FIRST and FOLLOW (⊣ is the end of the input)",
            ["rule", "nullable", "FIRST", "FOLLOW"],
        );
        table.rows.extend(self.rules().enumerate().map(|(index, rule)| {
            let nullable = if facts.symbol_cost(rule) == 0 { "yes" } else { "no" };
            vec![
                self.name(rule).into(),
                nullable.into(),
                self.names(&facts.first.row(index)),
                self.names(&facts.follow.row(index)),
            ]
        }));
        table
    }

    fn automata(&self) -> Table {
        let mut table =
            Table::new("Items: the states of each rule's automaton", ["item", "final", "moves"]);
        table.rows.extend(self.items.iter().flatten().map(|&item| {
            let moves = self
                .edges(item)
                .into_iter()
                .map(|(names, target)| format!("{} → {}", names.join(" "), self.item_name(target)));
            let is_final = if self.source.rules.item(item).is_complete() { "yes" } else { "" };
            vec![self.item_name(item), is_final.into(), moves.collect::<Vec<String>>().join(",  ")]
        }));
        table
    }

    /// Without a `method`, the LR tables are those that the macro uses.
    pub fn tables(&self, method: Option<Lookahead>) -> Result<Vec<Table>> {
        Ok([self.sets(), self.ll1_table(), self.automata()]
            .into_iter()
            .chain(self.lr_tables(method)?)
            .collect())
    }
}
