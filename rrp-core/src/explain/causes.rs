//! Sorts the conflicts of all states into causes: those that one edit would cure together.

use super::Explainer;
use crate::collections::{BitSet, Order, SortedMap};
use crate::lr::{ClashKind, Slot, StateId};
use crate::values::ProductionId;
use rrp_runtime::__private::Symbol;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reason {
    /// Alternatives end in this rule, and operators that follow it have no level against them.
    Operators(Symbol),
    /// A conflict needs the production's level, and it has several.
    MixedLevels(ProductionId),
    /// The production, and which of its alternatives.
    EndOrGoOn(ProductionId, usize),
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
        // Where operands may stand side by side, a token that begins one is an operator too.
        let waits_for_operand = |from: Slot| {
            let mut next = rules.item(core.item(from)).edges.iter().map(|edge| edge.0);
            let can_begin = |rule: Symbol| {
                !self.source.grammar.is_token(rule)
                    && leads_to_operand(rule)
                    && rules.facts.first.contains(rules.initial(rule).index(), token.index())
            };
            is_after_operand(from) && next.any(can_begin)
        };
        let is_operator = |from: Slot| match core.in_closure(from) {
            true => (0..core.kernel).map(Slot::new).any(waits_for_operand),
            false => is_after_operand(from),
        };
        let (step, _) = self.machine.find_move(state, token)?;
        (!self.source.grammar.is_token(operand)
            && core.links(step).iter().all(|link| is_operator(link.from)))
        .then_some(operand)
    }

    pub fn reason(&self, Site { state, kind, token }: Site) -> Reason {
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

pub(super) fn find(explainer: &Explainer<'_>) -> Vec<Cause> {
    let mut sites: SortedMap<Reason, Vec<Site>> = SortedMap::default();
    let mut states: Vec<StateId> = explainer.machine.state_ids().collect();
    states.order_by_key(|state| explainer.prefixes.cost[state.index()]);
    for state in states {
        for clash in &explainer.machine.states[state.index()].choices.clashes {
            // A soft keyword shares the conflicts of its name.
            let name = |token: usize| explainer.source.grammar.soft_as(Symbol(token as u32));
            let is_own = |&token: &usize| {
                !name(token).is_some_and(|name| clash.tokens.contains(name.index()))
            };
            for token in clash.tokens.members().into_iter().filter(is_own) {
                let site = Site { state, kind: clash.kind, token: Symbol(token as u32) };
                sites.entry(explainer.reason(site), Vec::new()).push(site);
            }
        }
    }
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
