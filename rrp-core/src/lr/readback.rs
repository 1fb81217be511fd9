//! Chooses for each kernel item the cheapest way to find its left end that is right.
//!
//! # Invariants
//!
//! - A readback is right on *every* path from the item's left end to the item, whatever marks lie between.
//! - The driver's `read_back` and `driver/sweep.rs` both find a left end by this choice alone. So the mark that
//!   a sweep keeps for an item is the one that the item's reduction will pop to.
//! - A mark counts as dropped here exactly where the tables' move has `DROPS`.
//!
//! In `List = ("a" "b" | Inner)*` with `Inner = "a" "c"+`, each `"a"` pushes a mark for an `Inner` that may never
//! come. None of their states but the first has a goto on `List`, so `List` pops to the first mark that has one.

use super::source::Source;
use super::state::StateId;
use super::{Core, Machine, Move, Slot};
use crate::collections::{Listed, PushAll};
use rrp_tables::{Readback, Symbol};

/// A mark above the item's own, whose state has a goto on the item's rule.
const PASSES_GOTO: u8 = 1;
/// The same, where the mark's move even begins that rule.
const PASSES_BEGIN: u8 = 2;

/// What holds on some path from an item's left end to the item.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Paths {
    /// Their length, if there is any yet; `u32::MAX` if they differ.
    length: Option<u32>,
    /// Of the mark of the last symbol, which the next move may drop.
    last: u8,
    earlier: u8,
}

pub struct Readbacks {
    /// Where each state's kernel starts among those of all states.
    first_node: Vec<usize>,
    paths: Vec<Paths>,
    /// The item may have begun with the last symbol.
    fresh: Vec<bool>,
    /// A walk may pass through the item.
    walked: Vec<bool>,
    drops_marks: bool,
}

impl Readbacks {
    /// Without `drops_marks`, marks that were pushed in vain stay, as they do in the thesis.
    pub fn new(source: Source<'_>, machine: &Machine, drops_marks: bool) -> Readbacks {
        let (mut first_node, mut nodes) = (Vec::new(), 0);
        for state in machine.state_ids() {
            first_node.push(nodes);
            nodes += machine.core(state).kernel;
        }
        let (paths, fresh, walked) =
            (vec![Paths::default(); nodes], vec![false; nodes], vec![false; nodes]);
        let mut readbacks = Readbacks { first_node, paths, fresh, walked, drops_marks };
        // The moves of kernel items: all that the later passes need to look at.
        let mut continuing: Vec<Vec<(&Move, StateId)>> = Vec::new();
        for state in machine.state_ids() {
            let (core, mut moves) = (machine.core(state), Vec::new());
            for (step, target) in machine.moves(state) {
                let mut continues = false;
                for link in core.links(step) {
                    if core.in_closure(link.from) {
                        let node = readbacks.node(target, link.to);
                        (readbacks.fresh[node], readbacks.paths[node].length) = (true, Some(1));
                    } else {
                        continues = true;
                    }
                }
                if continues {
                    moves.push((step, target));
                }
            }
            continuing.push(moves);
        }
        readbacks.find_paths(source, machine, &continuing);
        readbacks.find_walked(machine, &continuing);
        readbacks
    }

    #[inline(always)]
    fn node(&self, state: StateId, slot: Slot) -> usize {
        self.first_node[state.index()] + slot.index()
    }

    /// Whether the move rules out all that began with the symbol before it.
    pub fn drops(&self, state: StateId, core: &Core, step: &Move) -> bool {
        if step.pushes || !self.drops_marks {
            return false;
        }
        let fresh = &self.fresh[self.node(state, Slot(0))..][..core.kernel];
        fresh.contains(&true) && !core.links(step).iter().any(|link| fresh[link.from.index()])
    }

    fn find_paths(
        &mut self,
        source: Source<'_>,
        machine: &Machine,
        continuing: &[Vec<(&Move, StateId)>],
    ) {
        let mut pending: Vec<StateId> = machine.state_ids().listed();
        pending.reverse();
        while let Some(state) = pending.pop() {
            let core = machine.core(state);
            for &(step, target) in &continuing[state.index()] {
                let drops = self.drops(state, core, step);
                for link in core.links(step).iter().filter(|link| !core.in_closure(link.from)) {
                    let from = self.paths[self.node(state, link.from)];
                    let Some(length) = from.length.map(|length| length.saturating_add(1)) else {
                        continue;
                    };
                    let rule = source.rules.item(core.item(link.from)).rule;
                    let node = self.node(target, link.to);
                    let mut paths = self.paths[node];
                    paths.length = Some(if paths.length.is_none_or(|known| known == length) {
                        length
                    } else {
                        u32::MAX
                    });
                    paths.earlier |= from.earlier | if drops { 0 } else { from.last };
                    if step.pushes && core.predicts(source, rule) {
                        let begins = source
                            .rules
                            .successor(source.rules.initial(rule), step.symbol)
                            .is_some();
                        paths.last |= PASSES_GOTO | if begins { PASSES_BEGIN } else { 0 };
                    }
                    if std::mem::replace(&mut self.paths[node], paths) != paths {
                        pending.push(target);
                    }
                }
            }
        }
    }

    fn find_walked(&mut self, machine: &Machine, continuing: &[Vec<(&Move, StateId)>]) {
        let mut sources = vec![Vec::new(); self.paths.len()];
        let mut pending = Vec::new();
        for state in machine.state_ids() {
            let core = machine.core(state);
            for &(step, target) in &continuing[state.index()] {
                for link in core.links(step).iter().filter(|link| !core.in_closure(link.from)) {
                    sources[self.node(target, link.to)].push(self.node(state, link.from));
                }
            }
            let reduced = machine.states[state.index()]
                .choices
                .reductions
                .iter()
                .filter(|reduction| !reduction.1.is_empty());
            let walking = reduced.filter(|reduction| {
                matches!(self.to_reduce(machine, state, reduction.0), Readback::Walk(_))
            });
            pending.push_all(walking.map(|reduction| self.node(state, reduction.0)));
        }
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut self.walked[node], true) {
                pending.extend(&sources[node]);
            }
        }
        // A sweep takes only one step back before it asks the item that it finds there.
        for state in machine.state_ids() {
            for slot in (0..machine.core(state).kernel).map(Slot::new) {
                let node = self.node(state, slot);
                self.walked[node] |=
                    matches!(self.to_sweep(machine, state, slot), Readback::Walk(_));
            }
        }
    }

    pub fn to_reduce(&self, machine: &Machine, state: StateId, slot: Slot) -> Readback {
        let core = machine.core(state);
        if core.in_closure(slot) {
            return Readback::Empty;
        }
        let paths = self.paths[self.node(state, slot)];
        debug_assert!(
            paths.last | paths.earlier == 0 || paths.length.is_some_and(|length| length > 1),
            "a handle passes a mark only after its first symbol"
        );
        match (paths.last | paths.earlier, paths.length) {
            (0, _) => Readback::Mark,
            (_, Some(length)) if length != u32::MAX => Readback::Count(length),
            (PASSES_GOTO, _) => Readback::NamedMark,
            _ => Readback::Walk(core.item(slot)),
        }
    }

    pub fn to_sweep(&self, machine: &Machine, state: StateId, slot: Slot) -> Readback {
        let node = self.node(state, slot);
        match self.to_reduce(machine, state, slot) {
            Readback::Walk(_)
                if self.paths[node].earlier & PASSES_BEGIN == 0 && !self.fresh[node] =>
            {
                Readback::OlderMark
            }
            readback => readback,
        }
    }

    /// Whether a walk may pass over a move into this state.
    pub fn is_walked(&self, machine: &Machine, state: StateId) -> bool {
        self.walked[self.node(state, Slot(0))..][..machine.core(state).kernel].contains(&true)
    }
}

impl Machine {
    /// Whether some move both begins a rule and continues one, so that its mark may be in vain.
    pub fn has_vain_marks(&self, source: Source<'_>) -> bool {
        self.state_ids().any(|state| {
            let core = self.core(state);
            let continues = |slot: Slot| {
                !core.in_closure(slot) && source.rules.item(core.item(slot)).rule != Symbol::END
            };
            self.moves(state).any(|(step, _)| {
                step.pushes && core.links(step).iter().any(|link| continues(link.from))
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lr::sketch::analysed;

    /// The readback of the one item that is complete after these symbols.
    fn after(sketch: &str, symbols: &str, drops_marks: bool) -> Readback {
        let compiled = analysed(sketch);
        let (source, machine) = (compiled.source().unwrap(), compiled.machine.as_ref().unwrap());
        assert!(!machine.has_conflicts());
        let state = symbols.split_whitespace().fold(StateId(0), |state, name| {
            let is_named = |step: &Move| source.grammar.name(step.symbol).trim_matches('"') == name;
            machine.moves(state).find(|(step, _)| is_named(step)).unwrap().1
        });
        let [slot] = machine.core(state).complete[..] else { panic!("not one complete item") };
        Readbacks::new(source, machine, drops_marks).to_reduce(machine, state, slot)
    }

    #[test]
    fn each_reduction_gets_the_cheapest_readback_that_is_right() {
        assert_eq!(after("S = a*", "", true), Readback::Empty);
        // The mark for `I` has no goto on `S`.
        assert_eq!(after("S = a I* b; I = c", "a I b", true), Readback::Mark);
        // The move over the inner `E` pushes a mark that has a goto on `T`, but begins no `T`.
        assert_eq!(after("E = E p T | T | n; T = l E r", "l E r", false), Readback::Count(3));
        assert_eq!(after("E = E p T | T | n; T = l E r b*", "l E r", false), Readback::NamedMark);
    }

    #[test]
    fn a_mark_that_may_begin_the_same_rule_takes_a_walk_unless_it_is_dropped() {
        // The second `a` may begin an inner `S`, until the `c` rules that out.
        let sketch = "S = a b | a b S x | a b a c+";
        assert!(matches!(after(sketch, "a b a c", false), Readback::Walk(_)));
        assert_eq!(after(sketch, "a b a c", true), Readback::Mark);
    }
}
