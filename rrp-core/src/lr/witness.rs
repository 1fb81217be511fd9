//! Finds conflicts that are sure without splitting any state.
//!
//! A keyword in the wrong list conflicts on hundreds of tokens, and each set of those that some context
//! has would be a state. But one input that meets a conflict shows that no splitting would remove it.

use super::lookahead::Lalr;
use super::source::Source;
use super::state::{State, StateId};
use super::{Choices, ClashKind, Cores, Prefixes, Slot};
use crate::collections::{BitRows, Listed};
use crate::rules::NEVER;
use rrp_tables::Symbol;

/// The exact lookaheads of each item, after the shortest input that reaches a state.
fn lookaheads<'a>(
    (source, cores, lalr): (Source<'_>, &Cores, &Lalr),
    prefixes: &Prefixes,
    known: &'a mut [Option<BitRows>],
    state: StateId,
) -> Option<&'a BitRows> {
    let earlier = prefixes.back_from(state).map(|(before, _)| before);
    let path: Vec<StateId> =
        [state].into_iter().chain(earlier).take_while(|one| known[one.index()].is_none()).listed();
    for &own in path.iter().rev() {
        let core = &cores.all[own.index()];
        let mut kernel = BitRows::new(core.kernel, source.grammar.tokens.len());
        match prefixes.back_from(own).next() {
            Some((before, symbol)) => {
                for link in cores.all[before.index()].links_on(symbol) {
                    kernel.add_from(
                        link.to.index(),
                        known[before.index()].as_ref()?,
                        link.from.index(),
                    );
                }
            }
            None => kernel.insert(0, Symbol::END.index()),
        }
        let kernel: Vec<_> = (0..core.kernel).map(|slot| kernel.row(slot)).listed();
        known[own.index()] = Some(lalr.close(source, cores, core, &kernel));
    }
    known[state.index()].as_ref()
}

/// The LALR(1) states, with only the conflicts that are sure. None if there are none such.
pub(super) fn states(
    source: Source<'_>,
    cores: &Cores,
    lalr: &Lalr,
    merged: &[Choices],
) -> Option<Vec<State>> {
    let mut states = cores.states(merged.to_vec());
    for (state, core) in states.iter_mut().zip(&cores.all) {
        let moves = state.targets.iter_mut().zip(&core.moves);
        moves
            .filter(|(_, step)| state.choices.cut.contains(step.symbol.index()))
            .for_each(|(target, _)| *target = None);
    }
    let (prefixes, mut known) = (Prefixes::new(source, cores, &states), vec![None; states.len()]);
    for (index, state) in
        states.iter_mut().enumerate().filter(|(_, state)| !state.choices.clashes.is_empty())
    {
        let mut all = std::mem::take(&mut state.choices.clashes);
        if prefixes.cost[index] == NEVER {
            continue;
        }
        let exact = lookaheads((source, cores, lalr), &prefixes, &mut known, StateId::new(index))?;
        let own = Choices::new(source, cores.marks.as_ref(), &cores.all[index], &|slot: Slot| {
            exact.row(slot.index())
        });
        // Some input meets each shift/reduce conflict, though it may not be the shortest.
        all.retain(|clash| {
            matches!(clash.kind, ClashKind::ShiftReduce(_))
                && own.clashes.iter().all(|sure| sure.kind != clash.kind)
        });
        state.choices.clashes = [own.clashes, all].concat();
    }
    states.iter().any(|state| !state.choices.clashes.is_empty()).then_some(states)
}
