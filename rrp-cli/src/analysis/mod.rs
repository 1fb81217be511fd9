//! What the core knows of a grammar, as tables that people can read.

mod forks;
mod ll;
mod lr;
mod selection;
mod subject;

pub use selection::{Section, Selection};
pub use subject::Analysis;

use crate::console::{Result, wrong_call};
use crate::source::Loaded;
use crate::table::Table;
use rrp_core::{BitSet, Lookahead};
use rrp_tables::{ItemId, Symbol};

pub fn method_name(method: Lookahead) -> &'static str {
    match method {
        Lookahead::Lr0 => "LR(0)",
        Lookahead::Slr => "SLR(1)",
        Lookahead::Lalr => "LALR(1)",
        Lookahead::Lr1 => "LR(1)",
    }
}

/// A table with more columns than this is shown as a list of its cells.
const MAX_COLUMNS: usize = 120;

impl<'a> Analysis<'a> {
    /// A column for each symbol; or if that would be mostly blank, a line for each distinct cell of a row.
    fn grid(
        &self,
        title: String,
        corner: &str,
        columns: &[Symbol],
        rows: Vec<(String, Vec<(Symbol, String)>)>,
        selection: &Selection,
    ) -> Table {
        if columns.len() > MAX_COLUMNS || selection.is_narrow() {
            let mut table = Table::new(title, [corner, "cell", "on"]);
            for (name, mut cells) in rows {
                cells.sort_by(|one, other| one.1.cmp(&other.1));
                for same in cells.chunk_by(|one, other| one.1 == other.1) {
                    let symbols =
                        Vec::from_iter(same.iter().map(|cell| self.name(cell.0))).join(" ");
                    table.rows.push(vec![name.clone(), same[0].1.clone(), symbols]);
                }
            }
            return table;
        }
        let mut table = Table::new(
            title,
            [corner].into_iter().chain(columns.iter().map(|&symbol| self.name(symbol))),
        );
        for (name, cells) in rows {
            let cell = |symbol: &Symbol| {
                cells
                    .iter()
                    .find(|cell| cell.0 == *symbol)
                    .map_or(String::new(), |cell| cell.1.clone())
            };
            table.rows.push([name].into_iter().chain(columns.iter().map(cell)).collect());
        }
        table
    }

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

    fn sets(&self, selection: &Selection) -> Table {
        let facts = &self.source.rules.facts;
        let mut table = Table::new(
            "Nullable, FIRST and FOLLOW (⊣ is the end of the input)",
            ["rule", "nullable", "FIRST", "FOLLOW"],
        );
        let rules = self.rules().enumerate().filter(|rule| selection.has_rule(self.name(rule.1)));
        table.rows.extend(rules.map(|(index, rule)| {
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

    fn selected_items(&self, selection: &Selection) -> impl Iterator<Item = ItemId> {
        self.rules()
            .filter(|&rule| selection.has_rule(self.name(rule)))
            .flat_map(|rule| self.items_of(rule).iter().copied())
    }

    fn automata(&self, selection: &Selection) -> Table {
        let mut table =
            Table::new("Items: the states of each rule's automaton", ["item", "final", "moves"]);
        table.rows.extend(self.selected_items(selection).map(|item| {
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
    pub fn tables(
        &self,
        method: Option<Lookahead>,
        selection: &Selection,
    ) -> Result<Vec<(Section, Table)>> {
        let states = match method.map(|method| self.machine.cores.states_by(self.source, method)) {
            None => self.machine.states.clone(),
            Some(Some(states)) => states,
            Some(None) => {
                return wrong_call(
                    "the canonical LR(1) machine of this grammar is too large to show",
                );
            }
        };
        selection.check(self, states.len())?;
        let name = method_name(method.unwrap_or(self.machine.lookahead));
        let states: Vec<_> = states
            .iter()
            .zip(1..)
            .filter(|(state, number)| selection.has_state(self, state, *number))
            .collect();
        let table = |&section: &Section| {
            let table = match Some(section).filter(|&section| selection.has(section))? {
                Section::Rules => return None,
                Section::Sets => self.sets(selection),
                Section::Ll1 => self.ll1_table(selection),
                Section::Items => self.automata(selection),
                Section::States => self.states(&states),
                Section::Actions => self.actions(name, &states, selection),
                Section::Conflicts => self.conflicts(name, &states),
            };
            Some((section, table))
        };
        Ok(<Section as clap::ValueEnum>::value_variants().iter().filter_map(table).collect())
    }
}
