//! LR(1), with states split only where that changes an outcome.
//!
//! As in lane tracing (Pager, 1977) and IELR(1) (Denny and Malloy, 2010), each lookahead that
//! decides something is traced back to the items that it can come from. The canonical machine is
//! then built for those lookaheads alone, so its conflicts and its precedence are exactly
//! canonical LR(1)'s. Last, copies of a core that agree are merged again.

use super::lookahead::Lalr;
use super::source::{Source, TooLarge};
use super::state::{State, StateId};
use super::{Choices, Core, CoreId, Cores, Slot, witness};
use crate::automata::refine;
use crate::collections::{BitRows, BitSet, Interner, Listed, PushAll};
use crate::limits;
use rrp_tables::Symbol;

/// Where more tokens than this conflict, splitting may take long, so sure conflicts are looked for first.
const MANY_TOKENS: usize = 16;

pub(super) fn states(
    source: Source<'_>,
    cores: &Cores,
    lalr: &Lalr,
    rivals: Option<&[BitSet]>,
) -> Result<Vec<State>, TooLarge> {
    let merged = cores.choices(source, &|core, slot| lalr.sets.row(core.node(slot)));
    let none = BitSet::new(source.grammar.tokens.len());
    let mut clashing = none.clone();
    for clash in merged.iter().flat_map(|choices| &choices.clashes) {
        clashing.add(&clash.tokens);
    }
    let sure = || witness::states(source, cores, lalr, &merged);
    if let Some(states) = (clashing.len() > MANY_TOKENS).then(sure).flatten() {
        return Ok(states);
    }
    let has_clash =
        |states: &Vec<State>| states.iter().any(|state| !state.choices.clashes.is_empty());
    let split = |untraced: &BitSet, rivals| {
        Copier::new(source, cores, lalr, &trace(source, cores, lalr, &merged, untraced, rivals))
            .run(&merged)
    };
    // A conflict that only longer inputs meet shows once the states are split for one of its tokens.
    let split_for = |token: usize| {
        let mut untraced = clashing.clone();
        untraced.remove(token);
        let mut states = split(&untraced, None).ok()?;
        for clashes in states.iter_mut().map(|state| &mut state.choices.clashes) {
            clashes.iter_mut().for_each(|clash| clash.tokens.subtract(&untraced));
            clashes.retain(|clash| !clash.tokens.is_empty());
        }
        Some(states).filter(has_clash)
    };
    match split(&none, rivals) {
        Ok(copies) if has_clash(&copies) => Ok(copies),
        Ok(copies) => Ok(merge(cores, copies, rivals)),
        Err(too_large) => sure()
            .or_else(|| clashing.members().into_iter().take(MANY_TOKENS).find_map(split_for))
            .ok_or(too_large),
    }
}

/// For each item of a core, the lookaheads that have to be exact. Those of clashes on `untraced` need not.
fn trace(
    source: Source<'_>,
    cores: &Cores,
    lalr: &Lalr,
    merged: &[Choices],
    untraced: &BitSet,
    rivals: Option<&[BitSet]>,
) -> BitRows {
    let mut traced = BitRows::new(cores.nodes, source.grammar.tokens.len());
    let mut pending = Vec::new();
    for (core, choices) in cores.all.iter().zip(merged) {
        let is_left = |token: usize| {
            untraced.contains(token)
                && choices.clashes.iter().any(|clash| clash.tokens.contains(token))
        };
        for &(slot, token) in choices.decisive.iter().filter(|one| !is_left(one.1)) {
            traced.insert(core.node(slot), token);
            pending.push(core.node(slot));
        }
        if let Some(rivals) = rivals {
            let mut thieves = thieves(rivals, &choices.viable(core));
            thieves.subtract(&core.shifts);
            for (slot, tokens) in &choices.reductions {
                traced.add_set(core.node(*slot), &tokens.common(&thieves));
                pending.push(core.node(*slot));
            }
        }
    }
    pending.dedup();
    trace_back(lalr, &mut traced, pending);
    traced
}

/// The canonical LR(1) machine, in which every lookahead is traced.
pub(super) fn canonical(source: Source<'_>, cores: &Cores) -> Result<Vec<State>, TooLarge> {
    let lalr = Lalr::new(source, cores);
    Copier::new(source, cores, &lalr, &lalr.sets).run(&cores.lalr_choices(source))
}

/// The tokens that could take text from one of `tokens`, or from a skip.
fn thieves(rivals: &[BitSet], tokens: &BitSet) -> BitSet {
    let mut thieves = rivals[Symbol::SKIPPED.index()].clone();
    for token in tokens.members() {
        thieves.add(&rivals[token]);
    }
    thieves
}

fn trace_back(lalr: &Lalr, traced: &mut BitRows, mut pending: Vec<usize>) {
    while let Some(node) = pending.pop() {
        let mut open = traced.row(node);
        open.subtract(&lalr.certain.row(node));
        if open.is_empty() {
            continue;
        }
        for from in lalr.sources.successors(node) {
            let mut added = open.common(&lalr.sets.row(from));
            added.subtract(&traced.row(from));
            if !added.is_empty() {
                traced.add_set(from, &added);
                pending.push(from);
            }
        }
    }
}

struct Copier<'a> {
    source: Source<'a>,
    cores: &'a Cores,
    lalr: &'a Lalr,
    traced: &'a BitRows,
    keys: Interner,
    /// The core of each copy, and its kernel's traced lookaheads if it has any.
    pending: Vec<(CoreId, Vec<BitSet>)>,
}

impl<'a> Copier<'a> {
    fn new(
        source: Source<'a>,
        cores: &'a Cores,
        lalr: &'a Lalr,
        traced: &'a BitRows,
    ) -> Copier<'a> {
        Copier { source, cores, lalr, traced, keys: Interner::default(), pending: Vec::new() }
    }

    fn copy(&mut self, core: CoreId, kernel: Vec<BitSet>) -> StateId {
        let mut key = vec![core.0];
        kernel.iter().for_each(|tokens| tokens.append_to(&mut key));
        let (index, is_new) = self.keys.intern(&key);
        self.pending.push_all(is_new.then_some((core, kernel)));
        StateId::new(index)
    }

    fn run(mut self, merged: &[Choices]) -> Result<Vec<State>, TooLarge> {
        let (source, cores, traced) = (self.source, self.cores, self.traced);
        let any_traced = |core: &Core, slots: usize| {
            (0..slots).any(|slot| !traced.is_empty(core.node(Slot::new(slot))))
        };
        let splits: Vec<bool> = cores.all.iter().map(|core| any_traced(core, core.kernel)).listed();
        for (entry, core) in cores.all[..source.rules.entries.len()].iter().enumerate() {
            let end =
                self.lalr.sets.row(core.node(Slot(0))).common(&traced.row(core.node(Slot(0))));
            self.copy(CoreId::new(entry), vec![end]);
        }
        let mut only_copy: Vec<Option<StateId>> = vec![None; cores.all.len()];
        let (mut states, mut items) = (Vec::new(), 0);
        while let Some((id, kernel)) = self.pending.get_mut(states.len()).map(std::mem::take) {
            let core = &cores.all[id.index()];
            items += core.items.len() + core.moves.len();
            if self.pending.len() > limits::PARSER_STATES || items > limits::PARSER_ITEMS {
                return Err(core.blame(source));
            }
            // Only the traced ones are exact.
            let sets = self.lalr.close(source, cores, core, &kernel);
            let lookahead = |slot: Slot| {
                let (mut tokens, exact) =
                    (self.lalr.sets.row(core.node(slot)), traced.row(core.node(slot)));
                tokens.subtract(&exact);
                tokens.add(&sets.row(slot.index()).common(&exact));
                tokens
            };
            let choices = if splits[id.index()] {
                Choices::new(source, cores.marks.as_ref(), core, &lookahead)
            } else {
                merged[id.index()].clone()
            };
            let mut targets = Vec::with_capacity(core.moves.len());
            for step in &core.moves {
                let (target, index) = (&cores.all[step.target.index()], step.target.index());
                targets.push(if choices.cut.contains(step.symbol.index()) {
                    None
                } else if splits[index] {
                    let mut kernel = vec![BitSet::new(source.grammar.tokens.len()); target.kernel];
                    for link in core.links(step) {
                        kernel[link.to.index()].add(
                            &sets.row(link.from.index()).common(&traced.row(target.node(link.to))),
                        );
                    }
                    Some(self.copy(step.target, kernel))
                } else {
                    Some(
                        *only_copy[index].get_or_insert_with(|| self.copy(step.target, Vec::new())),
                    )
                });
            }
            states.push(State { core: id, targets, choices });
        }
        Ok(states)
    }
}

/// Copies of one core that can be one state.
struct Group {
    class: u32,
    choices: Choices,
    /// Under a contextual lexer: the tokens that some member takes, and those that some member
    /// must not look for.
    context: Option<(BitSet, BitSet)>,
}

impl Group {
    fn join(&mut self, other: &Group, core: &Core) -> bool {
        let contexts = self.context.as_ref().zip(other.context.as_ref());
        if !self.choices.agrees_with(&other.choices, core)
            || contexts
                .is_some_and(|(ours, theirs)| ours.0.meets(&theirs.1) || ours.1.meets(&theirs.0))
        {
            return false;
        }
        self.choices.absorb(&other.choices);
        if let Some((ours, theirs)) = self.context.as_mut().zip(other.context.as_ref()) {
            ours.0.add(&theirs.0);
            ours.1.add(&theirs.1);
        }
        true
    }
}

fn merge(cores: &Cores, copies: Vec<State>, rivals: Option<&[BitSet]>) -> Vec<State> {
    let mut groups: Vec<Vec<Group>> = cores.all.iter().map(|_| Vec::new()).listed();
    let mut classes = Vec::with_capacity(copies.len());
    for (index, state) in copies.iter().enumerate() {
        let (core, known) = (&cores.all[state.core.index()], &mut groups[state.core.index()]);
        let context = rivals.map(|rivals| {
            let viable = state.choices.viable(core);
            let mut banned = thieves(rivals, &viable);
            banned.subtract(&viable);
            (viable, banned)
        });
        let own = Group { class: index as u32, choices: state.choices.clone(), context };
        let joined =
            known.iter_mut().find_map(|group| group.join(&own, core).then_some(group.class));
        classes.push(joined.unwrap_or(own.class));
        known.push_all(joined.is_none().then_some(own));
    }
    if classes.iter().enumerate().all(|(index, &class)| class as usize == index) {
        return copies;
    }
    if groups.iter().any(|known| known.len() > 1) {
        let edges_of = |state: &State| {
            state
                .targets
                .iter()
                .zip(0..)
                .filter_map(|(target, label)| Some((label, (*target)?.0)))
                .listed()
        };
        let edges: Vec<Vec<(u32, u32)>> = copies.iter().map(edges_of).listed();
        classes =
            refine(&edges.iter().map(Vec::as_slice).collect::<Vec<&[(u32, u32)]>>(), &classes);
    } else {
        let mut numbers = Interner::default();
        classes.iter_mut().for_each(|class| *class = numbers.intern(&[*class]).0 as u32);
    }
    let mut states: Vec<State> = Vec::new();
    for (mut state, &class) in copies.into_iter().zip(&classes) {
        if let Some(merged) = states.get_mut(class as usize) {
            debug_assert!(merged.core == state.core, "only copies of one core are merged");
            merged.choices.absorb(&state.choices);
        } else {
            debug_assert!(
                class as usize == states.len(),
                "classes are in the order of their states"
            );
            state
                .targets
                .iter_mut()
                .flatten()
                .for_each(|target| *target = StateId(classes[target.index()]));
            states.push(state);
        }
    }
    states
}

#[cfg(test)]
mod tests {
    use crate::lr::Lookahead;
    use crate::lr::sketch::analysed;

    /// How many states the parser has beyond its cores, how many canonical LR(1) has, and whether a
    /// conflict is left.
    fn copies(sketch: &str) -> (usize, usize, bool) {
        let compiled = analysed(sketch);
        let (source, machine) = (compiled.source().unwrap(), compiled.machine.as_ref().unwrap());
        let canonical = machine.cores.states_by(source, Lookahead::Lr1).unwrap();
        let cores = machine.cores.all.len();
        (machine.states.len() - cores, canonical.len() - cores, machine.has_conflicts())
    }

    #[test]
    fn a_grammar_that_lalr_serves_gets_no_copy() {
        let (ours, canonical, has_conflicts) = copies("S = L is R | R; L = star R | id; R = L");
        assert!(ours == 0 && canonical > 0 && !has_conflicts);
    }

    #[test]
    fn each_state_on_the_way_to_a_false_conflict_is_copied() {
        let start = "S = a A x | a B y | b A y | b B x";
        assert_eq!(copies(&format!("{start}; A = e; B = e")), (1, 1, false));
        assert_eq!(copies(&format!("{start}; A = e f g; B = e f g")), (3, 3, false));
    }

    #[test]
    fn copies_that_agree_are_merged_again() {
        let sketch = "S = a A x | a B y | b A y | b B x | c A x | c B z; A = e; B = e";
        assert_eq!(copies(sketch), (1, 2, false));
    }

    #[test]
    fn a_true_conflict_outlasts_the_split() {
        assert!(copies("S = a A x | a B y | b A x z | b B x; A = e; B = e").2);
    }
}
