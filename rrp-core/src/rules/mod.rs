//! Each rule as a minimal DFA, whose states are the parser's items, and what follows from those.

mod all;
mod checks;
mod facts;
mod item;
mod mistakes;
mod soft;

pub use all::Rules;
pub use facts::{Cost, Facts, NEVER};
pub use item::Item;
pub use mistakes::Mistakes;

use crate::automata::{Dfa, DfaState, Nfa, Preference, determinize};
use crate::collections::{Listed, Order, PushAll};
use crate::diagnostic::Diagnostics;
use crate::grammar::Grammar;
use crate::limits;
use crate::values::{Production, ProductionId};
use rrp_tables::{ItemId, Symbol};

impl Rules {
    /// None if a rule is too large, or if too many are at fault to go on.
    pub(crate) fn new(
        grammar: &Grammar,
        productions: &[Production],
        diagnostics: &mut Diagnostics,
    ) -> Option<Rules> {
        let (mut dfas, mut overlaps, mut first) = (Vec::new(), Vec::new(), 0);
        for own in productions.chunk_by(|one, other| one.rule == other.rule) {
            let Some(dfa) = rule_dfa(grammar, own, first, &mut overlaps) else {
                let rule = grammar.rule(own[0].rule);
                let message = format!(
                    "`{}` is too large: its automaton needs more than {} states\nhelp: move a part into a rule of its own",
                    rule.name,
                    limits::RULE_STATES
                );
                diagnostics.error(rule.ident.span(), message);
                return None;
            };
            dfas.push(dfa);
            first += own.len();
        }
        overlaps.order();
        overlaps.dedup();
        // A rule at fault is then taken to match only invalid text, so that others can be judged.
        for _ in 0..8 {
            let (items, entries) = number_items(grammar, &dfas);
            let facts = Facts::new(grammar, &items);
            let rules = Rules {
                items,
                entries,
                overlaps: overlaps.clone(),
                facts,
                tokens: grammar.tokens.len(),
            };
            let faulty = checks::faulty_rules(grammar, &rules, diagnostics);
            if faulty.is_empty() {
                return Some(rules);
            }
            for rule in faulty {
                let accepts = dfas[rule]
                    .states
                    .iter()
                    .flat_map(|state| &state.accepts)
                    .filter(|&&tag| tag < soft::KEYWORD)
                    .take(1)
                    .copied()
                    .listed();
                let start = DfaState { edges: vec![(Symbol::INVALID.0, 1)], accepts: Vec::new() };
                dfas[rule].states = vec![start, DfaState { edges: Vec::new(), accepts }];
            }
        }
        None
    }

    #[inline(always)]
    pub fn item(&self, id: ItemId) -> &Item {
        &self.items[id.index()]
    }

    #[inline(always)]
    pub fn initial(&self, rule: Symbol) -> ItemId {
        ItemId(rule.0 - self.tokens as u32)
    }

    pub fn successor(&self, item: ItemId, symbol: Symbol) -> Option<ItemId> {
        let edges = &self.item(item).edges;
        edges.binary_search_by_key(&symbol, |edge| edge.0).ok().map(|at| edges[at].1)
    }
}

fn rule_dfa(
    grammar: &Grammar,
    own: &[Production],
    first: usize,
    overlaps: &mut Vec<(ProductionId, ProductionId)>,
) -> Option<Dfa> {
    // Labels are local to the rule, so that its cost does not grow with the grammar.
    let mut symbols: Vec<Symbol> =
        own.iter().flat_map(|production| &production.leaves).map(|leaf| leaf.symbol).listed();
    symbols.order();
    symbols.dedup();
    let label = |symbol: Symbol| symbols.partition_point(|&known| known < symbol) as u32;
    let mut nfa = Nfa::default();
    let (mut starts, mut in_mistakes) = (Vec::new(), Vec::new());
    for (production, tag) in own.iter().zip(first as u32..) {
        starts.push(production.add_to(&mut nfa, grammar, tag, &label));
        in_mistakes.resize(nfa.states.len(), production.mistake.is_some());
    }
    let soft_as = |label: u32| grammar.soft_as(symbols[label as usize]);
    let softs: Vec<u32> =
        (0..symbols.len() as u32).filter(|&label| soft_as(label).is_some()).listed();
    for labels in nfa.label_sets.iter_mut().filter(|_| !softs.is_empty()) {
        let name = symbols[labels[0] as usize];
        labels.extend(softs.iter().filter(|&&soft| soft_as(soft) == Some(name)));
    }
    let mut dfa = match softs.is_empty() {
        true => determinize(&nfa, &[starts], Preference::None, limits::RULE_STATES)?,
        false => soft::determinize(&nfa, &starts, &|label| soft_as(label).is_some(), &|state| {
            in_mistakes[state as usize]
        })?,
    };
    for state in dfa.states.iter_mut().filter(|state| state.accepts.len() > 1) {
        let priority = |tag: &u32| {
            own.get((*tag as usize).wrapping_sub(first)).map(|production| production.priority)
        };
        let highest = state.accepts.iter().filter_map(priority).max();
        state.accepts.retain(|tag| priority(tag).is_none_or(|own| Some(own) == highest));
        let (first, productions) =
            (state.accepts[0], state.accepts.partition_point(|&tag| tag < soft::KEYWORD));
        let others = state.accepts.drain(productions.min(1)..productions);
        overlaps.push_all(others.map(|other| (ProductionId(first), ProductionId(other))));
    }
    let mut dfa = dfa.minimized();
    for DfaState { edges, accepts } in &mut dfa.states {
        edges.iter_mut().for_each(|edge| edge.0 = symbols[edge.0 as usize].0);
        for tag in accepts.iter_mut().filter(|tag| **tag >= soft::KEYWORD) {
            let kind = *tag & soft::MISTAKEN;
            *tag = kind + symbols[(*tag - kind) as usize].0;
        }
        // The soft keywords that the rule does not write go where their name does.
        for index in 0..edges.len() {
            let (name, target) = edges[index];
            let unwritten = grammar
                .softs(Symbol(name))
                .iter()
                .filter(|soft| symbols.binary_search(soft).is_err());
            edges.push_all(unwritten.map(|soft| (soft.0, target)));
        }
        edges.order();
    }
    Some(dfa)
}

fn production(state: &DfaState) -> Option<ProductionId> {
    state.accepts.first().copied().filter(|&tag| tag < soft::KEYWORD).map(ProductionId)
}

/// The soft keywords in the state's tags of this kind.
fn tagged(state: &DfaState, kind: u32) -> Vec<Symbol> {
    state
        .accepts
        .iter()
        .filter(|&&tag| tag & soft::MISTAKEN == kind)
        .map(|tag| Symbol(tag - kind))
        .listed()
}

/// The productions that each state can reach.
fn outcomes(dfa: &Dfa) -> Vec<Vec<ProductionId>> {
    let mut sources = vec![Vec::new(); dfa.states.len()];
    let mut finals = Vec::new();
    for (index, state) in dfa.states.iter().enumerate() {
        state.edges.iter().for_each(|edge| sources[edge.1 as usize].push(index));
        finals.push_all(production(state).map(|production| (production, index)));
    }
    finals.order();
    let mut outcomes = vec![Vec::new(); dfa.states.len()];
    for (production, state) in finals {
        let mut pending = vec![state];
        while let Some(state) = pending.pop() {
            if outcomes[state].last() != Some(&production) {
                outcomes[state].push(production);
                pending.extend(&sources[state]);
            }
        }
    }
    outcomes
}

fn number_items(grammar: &Grammar, dfas: &[Dfa]) -> (Vec<Item>, Vec<ItemId>) {
    let (mut items, mut later) = (Vec::new(), Vec::new());
    for (index, dfa) in dfas.iter().enumerate() {
        let before = (dfas.len() + later.len()) as u32;
        let id = |state: u32| ItemId(if state == 0 { index as u32 } else { before + state - 1 });
        let mut own = dfa.states.iter().zip(outcomes(dfa)).map(|(state, outcomes)| Item {
            rule: grammar.rule_symbol(index),
            edges: state
                .edges
                .iter()
                .map(|&(symbol, target)| (Symbol(symbol), id(target)))
                .listed(),
            keywords: tagged(state, soft::KEYWORD),
            mistaken_keywords: tagged(state, soft::MISTAKEN),
            production: production(state),
            outcomes,
        });
        items.push_all(own.next());
        later.push_all(own);
    }
    items.append(&mut later);
    let mut entries = Vec::new();
    for rule in grammar.entries() {
        let first = items.len() as u32;
        entries.push(ItemId(first));
        for edges in [vec![(rule, ItemId(first + 1))], Vec::new()] {
            let (keywords, outcomes) = (Vec::new(), Vec::new());
            items.push(Item {
                rule: Symbol::END,
                edges,
                keywords,
                mistaken_keywords: Vec::new(),
                production: None,
                outcomes,
            });
        }
    }
    (items, entries)
}
