use super::encoder::Encoder;
use super::numbers::{Numbers, lists};
use crate::collections::{Interner, Listed};
use crate::lr::{Slot, StateId};
use rrp_tables::{ItemTables, Symbol};

pub(super) fn encode(encoder: &Encoder<'_>, states: &[StateId]) -> ItemTables<Numbers> {
    if states.is_empty() {
        return ItemTables::default();
    }
    let (grammar, rules, machine) = (encoder.source.grammar, encoder.source.rules, encoder.machine);
    let (mut kernels, mut readbacks, mut guards) = (Vec::new(), Vec::new(), Vec::new());
    let mut lookaheads = Interner::default();
    for &state in states {
        let core = machine.core(state);
        let mut kernel = Vec::new();
        for slot in (0..core.kernel)
            .map(Slot::new)
            .filter(|&slot| rules.item(core.item(slot)).rule != Symbol::END)
        {
            kernel.push(core.item(slot).0);
            readbacks.push(encoder.readbacks.to_sweep(machine, state, slot).to_bits());
            guards.push(machine.states[state.index()].choices.guard(slot).map_or(0, |tokens| {
                let tokens: Vec<u32> =
                    tokens.members().into_iter().map(|token| token as u32).listed();
                lookaheads.intern(&tokens).0 as u32 + 1
            }));
        }
        kernels.push(kernel);
    }
    let mut begun_by = vec![Vec::new(); grammar.rules.len()];
    for initial in &rules.items[..grammar.rules.len()] {
        for &(symbol, _) in initial.edges.iter().filter(|edge| !grammar.is_token(edge.0)) {
            begun_by[rules.initial(symbol).index()].push(initial.rule.0);
        }
    }
    let edges: Vec<Vec<u32>> =
        rules.items.iter().map(|item| item.edges.iter().map(|edge| edge.0.0).listed()).listed();
    let targets: Vec<u32> =
        rules.items.iter().flat_map(|item| &item.edges).map(|edge| edge.1.0).listed();
    let lookaheads: Vec<Vec<u32>> =
        (0..lookaheads.len()).map(|index| lookaheads.get(index).to_vec()).listed();
    ItemTables {
        rules: Numbers::of(rules.items.iter().map(|item| item.rule.0)),
        edges: lists(&edges),
        targets: Numbers::new(&targets),
        kernels: lists(&kernels),
        readbacks: Numbers::new(&readbacks),
        guards: Numbers::new(&guards),
        lookaheads: lists(&lookaheads),
        begun_by: lists(&begun_by),
    }
}
