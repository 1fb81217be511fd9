//! Sorts the conflicts of all states into causes: those that one edit would cure together.

use super::explainer::Explainer;
use crate::collections::{BitSet, Listed, Order, PushAll, SortedMap, distinct};
use crate::lr::{ClashKind, Slot, StateId};
use crate::syntax::AlternativeId;
use crate::values::ProductionId;
use rrp_tables::Symbol;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reason {
    /// Alternatives end in this rule, and operators that follow it have no level against them.
    Operators(Symbol),
    /// A conflict needs the production's level, and it has several.
    MixedLevels(ProductionId),
    EndOrGoOn(ProductionId, AlternativeId),
    TwoEnds(ProductionId, ProductionId),
    LeftEnd(Symbol),
}

/// One conflict on one token.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub state: StateId,
    pub kind: ClashKind,
    pub token: Symbol,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ConflictKind {
    ShiftReduce,
    ReduceReduce,
    Hash,
}

/// A site in terms that an edit of the grammar leaves as they are.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Conflict {
    pub kind: ConflictKind,
    /// The rules that may end, each with its alternative, in the order of the grammar. A `#` has no alternative.
    pub ends: Vec<(String, AlternativeId)>,
    token: String,
}

impl Conflict {
    /// They differ at most in their alternatives.
    pub(super) fn is_like(&self, other: &Conflict) -> bool {
        (self.kind, &self.token) == (other.kind, &other.token)
            && self.ends.iter().zip(&other.ends).all(|(ours, theirs)| ours.0 == theirs.0)
    }
}

#[derive(Clone)]
pub(super) struct Cause {
    pub reason: Reason,
    /// Those that the shortest input reaches come first.
    pub sites: Vec<Site>,
}

impl Cause {
    /// The tokens that levels for this cause may name.
    fn operators(&self, explainer: &Explainer<'_>) -> BitSet {
        let (grammar, productions) = (explainer.source.grammar, explainer.source.productions);
        let mut tokens = BitSet::new(grammar.tokens.len());
        for site in &self.sites {
            if let (Reason::Operators(_), ClashKind::ShiftReduce(slot)) = (self.reason, site.kind) {
                tokens.insert(site.token.index());
                for leaf in &productions[explainer.production_at(site.state, slot).index()].leaves {
                    if grammar.is_token(leaf.symbol) {
                        tokens.insert(leaf.symbol.index());
                    }
                }
            }
        }
        tokens
    }
}

impl Explainer<'_> {
    /// All that are not marked, each once.
    pub fn conflicts(&self) -> Vec<Conflict> {
        self.conflicts_at(&clashes(self))
    }

    pub(super) fn conflicts_at(&self, sites: &[Site]) -> Vec<Conflict> {
        distinct(sites.iter().map(|&site| self.conflict_at(site)).listed())
    }

    pub(super) fn conflict_at(&self, Site { state, kind, token }: Site) -> Conflict {
        let rule = |slot: Slot| self.source.grammar.name(self.rule_at(state, slot)).to_owned();
        let end = |slot: Slot| (rule(slot), self.alternative_at(state, slot));
        let (kind, mut ends) = match kind {
            ClashKind::ShiftReduce(slot) => (ConflictKind::ShiftReduce, vec![end(slot)]),
            ClashKind::ReduceReduce(one, other) => {
                (ConflictKind::ReduceReduce, vec![end(one), end(other)])
            }
            ClashKind::Converge(_, link, _) => {
                (ConflictKind::Hash, vec![(rule(link.from), AlternativeId(0))])
            }
        };
        ends.order_by_key(|end| end.1);
        Conflict { kind, ends, token: self.source.grammar.spelling(token) }
    }

    /// The alternative that a message gives as the first reading.
    pub(super) fn first_end(&self, site: Site) -> AlternativeId {
        match site.kind {
            ClashKind::ShiftReduce(slot) | ClashKind::ReduceReduce(slot, _) => {
                self.alternative_at(site.state, slot)
            }
            ClashKind::Converge(..) => AlternativeId(0),
        }
    }

    /// The rules that may end there, or take the token.
    pub(super) fn rules_at(&self, Site { state, kind, token }: Site) -> Vec<Symbol> {
        let slots = match kind {
            ClashKind::ShiftReduce(slot) => self
                .machine
                .core(state)
                .links_on(token)
                .iter()
                .map(|link| link.from)
                .chain([slot])
                .listed(),
            ClashKind::ReduceReduce(one, other) => vec![one, other],
            ClashKind::Converge(_, link, _) => vec![link.from],
        };
        distinct(slots.into_iter().map(|slot| self.rule_at(state, slot)).listed())
    }

    pub fn rule_at(&self, state: StateId, slot: Slot) -> Symbol {
        self.source.rules.item(self.machine.core(state).item(slot)).rule
    }

    /// An item that accepts conflicts only in a grammar where a rule derives itself, and such a
    /// grammar does not get this far.
    pub fn production_at(&self, state: StateId, slot: Slot) -> ProductionId {
        self.source.rules.item(self.machine.core(state).item(slot)).production.unwrap_or_default()
    }

    /// The rule that the item has just read, if `token` would be an operator after it: one of the
    /// same alternative's kind, that leaves another such rule in its place.
    fn operand(&self, state: StateId, slot: Slot, token: Symbol) -> Option<Symbol> {
        let (rules, core) = (self.source.rules, self.machine.core(state));
        let (_, operand) =
            self.prefixes.back_from(state).next().filter(|_| !core.in_closure(slot))?;
        let leads_to_operand = |rule: Symbol| {
            rule == operand || rules.successor(rules.initial(operand), rule).is_some()
        };
        let is_after_operand = |from: Slot| {
            let rule = self.rule_at(state, from);
            leads_to_operand(rule)
                && rules.successor(rules.initial(rule), operand) == Some(core.item(from))
        };
        // The token may also begin a rule of operators, or an operand that stands side by side.
        let waits_for_token = |from: Slot| {
            let mut next = rules.item(core.item(from)).edges.iter().map(|edge| edge.0);
            let can_begin = |rule: Symbol| {
                !self.source.grammar.is_token(rule)
                    && rules.facts.first.contains(rules.initial(rule).index(), token.index())
            };
            is_after_operand(from) && next.any(can_begin)
        };
        let is_operator = |from: Slot| match core.in_closure(from) {
            true => (0..core.kernel).map(Slot::new).any(waits_for_token),
            false => is_after_operand(from),
        };
        let (step, _) = self.machine.find_move(state, token)?;
        // In `S = Head | Head "else" S`, what ends is no operation, but the operand alone.
        let is_alone = || {
            rules.successor(rules.initial(self.rule_at(state, slot)), operand)
                == Some(core.item(slot))
                && self.handle(&mut self.prefixes.back_from(state), slot).len() == 1
        };
        (!self.source.grammar.is_token(operand)
            && core.links(step).iter().all(|link| is_operator(link.from))
            && !is_alone())
        .then_some(operand)
    }

    pub(super) fn reason(&self, Site { state, kind, token }: Site) -> Reason {
        match kind {
            ClashKind::ShiftReduce(slot) => {
                let production = self.production_at(state, slot);
                if self.source.productions[production.index()].levels.len() > 1
                    && self.source.grammar.tokens[token.index()].level.is_some()
                {
                    return Reason::MixedLevels(production);
                }
                let end_or_go_on =
                    || Reason::EndOrGoOn(production, self.alternative_at(state, slot));
                self.operand(state, slot, token).map_or_else(end_or_go_on, Reason::Operators)
            }
            ClashKind::ReduceReduce(one, other) => {
                let (one, other) =
                    (self.production_at(state, one), self.production_at(state, other));
                Reason::TwoEnds(one.min(other), one.max(other))
            }
            ClashKind::Converge(_, link, _) => Reason::LeftEnd(self.rule_at(state, link.from)),
        }
    }
}

/// A soft keyword shares the conflicts of its name, so it has no sites of its own for those.
fn own_tokens(explainer: &Explainer<'_>, tokens: &BitSet) -> Vec<Symbol> {
    let all = tokens.members().into_iter().map(|token| Symbol(token as u32));
    all.filter(|&token| {
        !explainer.source.grammar.soft_as(token).is_some_and(|name| tokens.contains(name.index()))
    })
    .listed()
}

fn clashes(explainer: &Explainer<'_>) -> Vec<Site> {
    let mut sites = Vec::new();
    for state in explainer.machine.state_ids() {
        for clash in &explainer.machine.states[state.index()].choices.clashes {
            sites.push_all(own_tokens(explainer, &clash.tokens).into_iter().map(|token| Site {
                state,
                kind: clash.kind,
                token,
            }));
        }
    }
    sites
}

pub(super) fn find(explainer: &Explainer<'_>) -> Vec<Cause> {
    group(explainer, clashes(explainer))
}

/// The marked conflicts in which no priority would settle a tie.
pub(super) fn unranked_forks(explainer: &Explainer<'_>) -> Vec<Cause> {
    let (machine, mut sites) = (explainer.machine, Vec::new());
    for (state, marks) in
        machine.state_ids().filter_map(|state| Some((state, machine.cores.marks.as_ref()?)))
    {
        let (core, choices) = (machine.core(state), &machine.states[state.index()].choices);
        for token in own_tokens(explainer, &choices.forks) {
            let (actions, rank) = (choices.actions(core, token), |action| {
                marks.rank(explainer.source, core, action, token)
            });
            for (index, &later) in actions.iter().enumerate() {
                for &earlier in
                    actions[..index].iter().filter(|&&earlier| rank(earlier) == rank(later))
                {
                    let kind = later.map(|slot| {
                        earlier.map_or(ClashKind::ShiftReduce(slot), |first| {
                            ClashKind::ReduceReduce(first, slot)
                        })
                    });
                    sites.push_all(kind.map(|kind| Site { state, kind, token }));
                }
            }
        }
    }
    group(explainer, sites)
}

fn group(explainer: &Explainer<'_>, mut all: Vec<Site>) -> Vec<Cause> {
    let mut sites: SortedMap<Reason, Vec<Site>> = SortedMap::default();
    all.order_by_key(|site| explainer.prefixes.cost[site.state.index()]);
    all.into_iter().for_each(|site| sites.entry(explainer.reason(site), Vec::new()).push(site));
    let mut causes: Vec<Cause> = Vec::new();
    for (reason, sites) in sites.entries {
        let mut cause = Cause { reason, sites };
        // A token has one level in all rules, so one table must cure all that share it.
        let own = cause.operators(explainer);
        let shares = |known: &Cause| !own.is_empty() && known.operators(explainer).meets(&own);
        while let Some(at) = causes.iter().position(shares) {
            cause.sites.splice(..0, causes.remove(at).sites);
            cause.sites.order_by_key(|site| explainer.prefixes.cost[site.state.index()]);
        }
        causes.push(cause);
    }
    causes
}
