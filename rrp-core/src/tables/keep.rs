//! Which values are kept on their stacks.
//!
//! One move can serve several productions, and keeps its symbol's value if any of them wants it.
//! Each production must know what it will find, so it then keeps that symbol on all its moves.
//! This upholds the contract that `values/mod.rs` states.

use crate::collections::{Listed, distinct};
use crate::grammar::Grammar;
use crate::lr::{CoreId, Machine, Source};
use crate::values::{Production, ProductionId, StackId};
use rrp_tables::Symbol;

/// What one production finds.
struct Found {
    /// Sorted, and each as `key` gives it.
    symbols: Vec<Symbol>,
    soft_names: Vec<Symbol>,
}

#[derive(Default)]
pub(crate) struct Kept {
    found: Vec<Found>,
    /// For each core, the sorted symbols that keep their value on the way into it.
    entering: Vec<Vec<Symbol>>,
}

fn insert(set: &mut Vec<Symbol>, symbol: Symbol) -> bool {
    set.binary_search(&symbol).map_err(|at| set.insert(at, symbol)).is_err()
}

impl Found {
    fn key(&self, grammar: &Grammar, symbol: Symbol) -> Symbol {
        grammar.soft_as(symbol).filter(|name| self.soft_names.contains(name)).unwrap_or(symbol)
    }

    fn keep_wanted(&mut self, grammar: &Grammar, production: &Production) {
        self.symbols =
            distinct(production.wanted().map(|symbol| self.key(grammar, symbol)).listed());
    }
}

impl Kept {
    /// Only what each production wants, for a grammar that has no machine.
    pub fn wanted(grammar: &Grammar, productions: &[Production]) -> Kept {
        let found = |production: &Production| {
            let mut found =
                Found { symbols: Vec::new(), soft_names: production.soft_names(grammar) };
            if !production.wants_whole_text(grammar) {
                found.keep_wanted(grammar, production);
            }
            found
        };
        Kept { found: productions.iter().map(found).listed(), entering: Vec::new() }
    }

    pub fn new(source: Source<'_>, machine: &Machine) -> Kept {
        let (cores, grammar) = (&machine.cores.all, source.grammar);
        let mut kept = Kept {
            entering: vec![Vec::new(); cores.len()],
            ..Kept::wanted(grammar, source.productions)
        };
        let mut entered_by = vec![Vec::new(); cores.len()];
        for state in machine.state_ids() {
            for (step, _) in machine.moves(state) {
                let symbols: &mut Vec<Symbol> = &mut entered_by[step.target.index()];
                if symbols.last() != Some(&step.symbol)
                    && StackId::of(grammar, step.symbol).is_some()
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
                        && !served().any(|&production| kept.finds(grammar, production, symbol))
                    {
                        return true;
                    }
                    insert(&mut kept.entering[index], symbol);
                    for production in served() {
                        let own = &mut kept.found[production.index()];
                        // Once it finds one value, it takes no text from the handle's span.
                        if own.symbols.is_empty() {
                            own.keep_wanted(grammar, &source.productions[production.index()]);
                            changed = true;
                        }
                        let key = own.key(grammar, symbol);
                        changed |= insert(&mut own.symbols, key);
                    }
                    false
                });
            }
        }
        kept
    }

    pub fn finds(&self, grammar: &Grammar, production: ProductionId, symbol: Symbol) -> bool {
        let found = &self.found[production.index()];
        found.symbols.binary_search(&found.key(grammar, symbol)).is_ok()
    }

    pub fn on_entering(&self, core: CoreId, symbol: Symbol) -> bool {
        self.entering[core.index()].binary_search(&symbol).is_ok()
    }
}
