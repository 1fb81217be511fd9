//! Which values are kept on their stacks.
//!
//! One move can serve several productions, and keeps its symbol's value if any of them wants it.
//! Each production must know what it will find, so it then keeps that symbol on all its moves.
//! This upholds the contract that `values/mod.rs` states.

use crate::collections::distinct;
use crate::grammar::Grammar;
use crate::lr::{CoreId, Machine, Source};
use crate::values::{Production, ProductionId, StackId};
use rrp_runtime::__private::Symbol;

pub(crate) struct Kept {
    /// For each production, the sorted symbols whose values it finds.
    symbols: Vec<Vec<Symbol>>,
    /// For each core, the sorted symbols that keep their value on the way into it.
    entering: Vec<Vec<Symbol>>,
}

fn insert(set: &mut Vec<Symbol>, symbol: Symbol) -> bool {
    set.binary_search(&symbol).map_err(|at| set.insert(at, symbol)).is_err()
}

impl Kept {
    /// Only what each production wants, for a grammar that has no machine.
    pub fn wanted(grammar: &Grammar, productions: &[Production]) -> Kept {
        let mut symbols = vec![Vec::new(); productions.len()];
        for (own, production) in symbols.iter_mut().zip(productions) {
            if !production.wants_whole_text(grammar) {
                *own = distinct(production.wanted().collect());
            }
        }
        Kept { symbols, entering: Vec::new() }
    }

    pub fn new(source: Source<'_>, machine: &Machine) -> Kept {
        let cores = &machine.cores.all;
        let mut kept = Kept {
            entering: vec![Vec::new(); cores.len()],
            ..Kept::wanted(source.grammar, source.productions)
        };
        let mut entered_by = vec![Vec::new(); cores.len()];
        for state in machine.state_ids() {
            for (step, _) in machine.moves(state) {
                let symbols: &mut Vec<Symbol> = &mut entered_by[step.target.index()];
                if symbols.last() != Some(&step.symbol)
                    && StackId::of(source.grammar, step.symbol).is_some()
                {
                    insert(symbols, step.symbol);
                }
            }
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (index, core) in cores.iter().enumerate() {
                let items =
                    || core.items[..core.kernel].iter().map(|&item| source.rules.item(item));
                let served = || items().flat_map(|item| &item.outcomes);
                entered_by[index].retain(|&symbol| {
                    if !items().any(|item| item.accepts())
                        && !served().any(|&production| kept.finds(production, symbol))
                    {
                        return true;
                    }
                    insert(&mut kept.entering[index], symbol);
                    for production in served() {
                        let own = &mut kept.symbols[production.index()];
                        // Once it finds one value, it takes no text from the handle's span.
                        if own.is_empty() {
                            *own =
                                distinct(source.productions[production.index()].wanted().collect());
                            changed = true;
                        }
                        changed |= insert(own, symbol);
                    }
                    false
                });
            }
        }
        kept
    }

    pub fn finds(&self, production: ProductionId, symbol: Symbol) -> bool {
        self.symbols[production.index()].binary_search(&symbol).is_ok()
    }

    pub fn on_entering(&self, core: CoreId, symbol: Symbol) -> bool {
        self.entering[core.index()].contains(&symbol)
    }
}
