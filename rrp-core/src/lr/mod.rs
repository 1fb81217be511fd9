//! The parser's states and what each does on each token.
//!
//! The passes, in order: the LR(0) cores; FOLLOW lookaheads, if they leave no doubt; otherwise
//! LALR(1) lookaheads, and copies of the cores for the lookaheads that could change an outcome,
//! merged again wherever they do not; copies for the detours of known mistakes; then the readbacks.

mod choices;
mod claims;
mod cores;
mod detours;
mod lookahead;
mod marks;
mod prefixes;
mod readback;
#[cfg(test)]
mod sketch;
mod source;
mod split;
mod state;
mod witness;

pub use choices::{Choices, Clash, ClashKind};
pub use claims::Marks;
pub use cores::{Core, CoreId, Cores, Link, Move, Slot};
pub use detours::Detours;
pub use marks::{Action, Readings, own_productions};
pub(crate) use prefixes::Prefixes;
pub use readback::Readbacks;
pub use source::Source;
pub(crate) use source::TooLarge;
pub use state::{State, StateId};

use crate::collections::{BitRows, BitSet, Graph, Listed, Order, PushAll};
use crate::rules::Mistakes;
use rrp_tables::Symbol;

/// The weakest method that is enough for a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lookahead {
    Lr0,
    Slr,
    Lalr,
    /// States were split, or no method is enough.
    Lr1,
}

pub struct Machine {
    pub cores: Cores,
    /// Those that can be reached. The entries' start states come first.
    pub states: Vec<State>,
    pub lookahead: Lookahead,
    /// The cores' choices under FOLLOW lookaheads.
    pub simple: Vec<Choices>,
    /// Those of each state. Empty if the grammar has no known mistake, or has a conflict.
    pub detours: Vec<Detours>,
}

impl Machine {
    /// `rivals` is given for a contextual lexer: for each token, those that could take its text.
    pub(crate) fn new(source: Source<'_>, rivals: Option<&[BitSet]>) -> Result<Machine, TooLarge> {
        let mut cores = Cores::new(source)?;
        let has_marks = source.productions.iter().any(|production| production.is_marked);
        let lalr = (has_marks && !source.grammar.header.attributes.strict)
            .then(|| lookahead::Lalr::new(source, &cores));
        cores.marks = lalr.as_ref().map(|lalr| Marks::new(source, &cores, lalr));
        let simple = cores.choices(source, &|core, slot| lookahead::follow(source, core, slot));
        let is_clear = |choices: &Choices| choices.doubts.is_empty() && choices.guards.is_empty();
        let (states, mut lookahead) = if rivals.is_none() && simple.iter().all(is_clear) {
            (cores.states(simple.clone()), Lookahead::Slr)
        } else {
            let lalr = lalr.unwrap_or_else(|| lookahead::Lalr::new(source, &cores));
            (split::states(source, &cores, &lalr, rivals)?, Lookahead::Lr1)
        };
        let mut machine = Machine { cores, states, lookahead, simple, detours: Vec::new() };
        if !machine.has_conflicts() && !machine.is_split() {
            let is_lr0 = machine.cores.all.iter().all(|core| core.needs_no_lookahead(source));
            lookahead = match machine.follow_is_enough() {
                true if is_lr0 => Lookahead::Lr0,
                true => Lookahead::Slr,
                false => Lookahead::Lalr,
            };
        }
        machine.lookahead = lookahead;
        if let Some(mistakes) = Mistakes::new(source.rules, source.productions)
            && !machine.has_conflicts()
        {
            (machine.states, machine.detours) =
                detours::split(source, &mistakes, &machine.cores.all, &machine.states)?;
        }
        Ok(machine)
    }

    pub fn core(&self, state: StateId) -> &Core {
        &self.cores.all[self.states[state.index()].core.index()]
    }

    /// The moves that precedence has left, and where each leads.
    pub fn moves(&self, state: StateId) -> impl Iterator<Item = (&Move, StateId)> {
        let targets = &self.states[state.index()].targets;
        self.core(state)
            .moves
            .iter()
            .zip(targets)
            .filter_map(|(step, target)| Some((step, (*target)?)))
    }

    pub fn find_move(&self, state: StateId, symbol: Symbol) -> Option<(&Move, StateId)> {
        let core = self.core(state);
        let index = core.find_move(symbol)?;
        Some((&core.moves[index], self.states[state.index()].targets[index]?))
    }

    pub fn state_ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    pub fn has_conflicts(&self) -> bool {
        self.states.iter().any(|state| !state.choices.clashes.is_empty())
    }

    pub fn has_forks(&self) -> bool {
        self.states.iter().any(|state| !state.choices.forks.is_empty())
    }

    fn is_split(&self) -> bool {
        let mut seen = vec![false; self.cores.all.len()];
        self.states.iter().any(|state| std::mem::replace(&mut seen[state.core.index()], true))
    }

    /// Whether FOLLOW lookaheads leave no conflict, and let precedence settle the same things.
    pub fn follow_is_enough(&self) -> bool {
        self.states.iter().all(|state| {
            let simple = &self.simple[state.core.index()];
            simple.clashes.is_empty()
                && simple.forks == state.choices.forks
                && simple.cut == state.choices.cut
                && simple.refused == state.choices.refused
        })
    }

    /// The moves that are `#` by the 1982 condition, once for each core.
    pub fn hash_cells(&self, source: Source<'_>) -> Vec<(StateId, &Move)> {
        let mut cells: Vec<(StateId, &Move)> = Vec::new();
        for state in self.state_ids() {
            let core = self.core(state);
            cells.push_all(
                self.moves(state)
                    .filter(|(step, _)| core.hash_link(source, step).is_some())
                    .map(|(step, _)| (state, step)),
            );
        }
        let key = |cell: &(StateId, &Move)| (self.states[cell.0.index()].core, cell.1.symbol);
        cells.order_by_key(key);
        cells.dedup_by_key(|cell| key(cell));
        cells
    }

    /// The tokens that the state can take.
    pub fn viable(&self, state: StateId) -> BitSet {
        self.states[state.index()].choices.viable(self.core(state))
    }

    /// A rule that the parser could reduce from nothing for ever. Only precedence and marks can leave one.
    pub(crate) fn empty_loop(&self, source: Source<'_>) -> Option<Symbol> {
        let can_reduce_nothing = |state: StateId| {
            let mut reductions = self.states[state.index()].choices.reductions.iter();
            reductions
                .any(|(slot, tokens)| self.core(state).in_closure(*slot) && !tokens.is_empty())
        };
        // Each state that such a loop leaves on the stack reduces nothing, and does not shift.
        let loop_before = |token: Symbol| {
            self.empty_cycle(source, &|state| {
                let forks = &self.states[state.index()].choices.forks;
                can_reduce_nothing(state)
                    && (self.find_move(state, token).is_none() || forks.contains(token.index()))
            })
        };
        self.empty_cycle(source, &can_reduce_nothing)?;
        (0..source.grammar.tokens.len() as u32).map(Symbol).find_map(loop_before)
    }

    /// A rule on a cycle of moves over rules that can be empty, among the states that `takes` picks.
    fn empty_cycle(&self, source: Source<'_>, takes: &dyn Fn(StateId) -> bool) -> Option<Symbol> {
        let is_nullable = |step: &Move| source.rules.facts.symbol_cost(step.symbol) == 0;
        let mut empty_moves = Graph::new(self.states.len());
        for state in self.state_ids().filter(|&state| takes(state)) {
            self.moves(state)
                .filter(|(step, _)| is_nullable(step))
                .for_each(|(_, target)| empty_moves.add(state.index(), target.index()));
        }
        let cycle = empty_moves.cycles().into_iter().next()?;
        self.moves(StateId::new(cycle[0]))
            .find(|(step, target)| is_nullable(step) && cycle.contains(&target.index()))
            .map(|(step, _)| step.symbol)
    }
}

impl Cores {
    /// The states that one method gives by itself, conflicts and all. None if they are too many.
    pub fn states_by(&self, source: Source<'_>, method: Lookahead) -> Option<Vec<State>> {
        let mut any_token = BitSet::new(source.grammar.tokens.len());
        (0..source.grammar.tokens.len()).for_each(|token| any_token.insert(token));
        let lookahead = |core: &Core, slot: Slot| match method {
            Lookahead::Lr0 if source.rules.item(core.item(slot)).rule != Symbol::END => {
                any_token.clone()
            }
            _ => lookahead::follow(source, core, slot),
        };
        match method {
            Lookahead::Lr0 | Lookahead::Slr => Some(self.states(self.choices(source, &lookahead))),
            Lookahead::Lalr => Some(self.states(self.lalr_choices(source))),
            Lookahead::Lr1 => split::canonical(source, self).ok(),
        }
    }

    fn choices(
        &self,
        source: Source<'_>,
        lookahead: &dyn Fn(&Core, Slot) -> BitSet,
    ) -> Vec<Choices> {
        self.all
            .iter()
            .map(|core| {
                Choices::new(source, self.marks.as_ref(), core, &|slot| lookahead(core, slot))
            })
            .listed()
    }

    /// The cores' choices under LALR(1) lookaheads.
    fn lalr_choices(&self, source: Source<'_>) -> Vec<Choices> {
        let sets: BitRows = lookahead::Lalr::new(source, self).sets;
        self.choices(source, &|core, slot| sets.row(core.node(slot)))
    }

    /// One state for each core.
    fn states(&self, choices: Vec<Choices>) -> Vec<State> {
        let state = |(index, choices): (usize, Choices)| State {
            core: CoreId::new(index),
            targets: self.all[index].moves.iter().map(|step| Some(StateId(step.target.0))).listed(),
            choices,
        };
        choices.into_iter().enumerate().map(state).listed()
    }
}
