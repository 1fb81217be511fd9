//! Finds where precedence may cost a grammar sentences.
//!
//! Precedence takes an action from a state. That costs nothing if each input that needs the action can also be
//! read with the one that is left. Three shapes are known to be so, in every context:
//!
//! - An operator is shifted, and each outer item that could have taken it is an operator here too:
//!   `(a + b) * c` has the tokens of `a + (b * c)`.
//! - An operation is reduced, and only operators could have gone on: the same, from right to left.
//! - A tail is shifted, and each outer item that could have taken it is the very item that takes it here, and
//!   may end without it: `if (if a) else b` has the tokens of `if (if a else b)`.
//!
//! Any other is a doubt, for `losses` to search from.

use super::explainer::Explainer;
use crate::collections::{BitSet, Interner, Listed, PushAll};
use crate::lr::{Slot, StateId};
use rrp_tables::{ItemId, Symbol};

/// The items that are visited to find what could have taken a token. Beyond them, all is in doubt.
const STEPS: usize = 200_000;

/// A start state, and symbols after which the last, a token, may have needed an action that is gone.
pub(super) type Doubt = (StateId, Vec<Symbol>);

/// An item whose rule ends before the token, on the way out from the reduction that is gone.
struct Ended {
    state: StateId,
    slot: Slot,
    /// The entry that this one was reached from, and the symbol between their states, if they differ.
    inner: Option<(usize, Option<Symbol>)>,
}

struct Settled<'a> {
    explainer: &'a Explainer<'a>,
    /// For each symbol: the rule that has it as a whole alternative, if that is its only use; else itself.
    kinds: Vec<Symbol>,
    steps: usize,
    doubts: Vec<Doubt>,
}

fn kinds(explainer: &Explainer<'_>) -> Vec<Symbol> {
    let (grammar, rules) = (explainer.source.grammar, explainer.source.rules);
    let mut users: Vec<Option<Symbol>> = vec![None; grammar.symbols()];
    for (id, item) in (0..).map(ItemId).zip(&rules.items) {
        for &(symbol, target) in &item.edges {
            let is_whole = item.rule != Symbol::END
                && id == rules.initial(item.rule)
                && rules.item(target).edges.is_empty();
            let user = &mut users[symbol.index()];
            *user = Some(if is_whole && user.is_none() { item.rule } else { symbol });
        }
    }
    // No rule derives itself, so each chain of users ends.
    let kind = |mut symbol: Symbol| {
        while let Some(user) = users[symbol.index()].filter(|&user| user != symbol) {
            symbol = user;
        }
        symbol
    };
    (0..users.len() as u32).map(Symbol).map(kind).listed()
}

impl Settled<'_> {
    /// Whether a match of the rule can stand wherever the operand does, and nowhere else.
    fn is_kind_of(&self, rule: Symbol, operand: Symbol) -> bool {
        rule == operand || self.kinds[rule.index()] == operand
    }

    /// Whether the item has read one operand and no more, and makes another.
    fn is_operator(&self, state: StateId, slot: Slot) -> bool {
        let (machine, rule) = (self.explainer.machine, self.explainer.rule_at(state, slot));
        self.explainer.entrances(state).iter().all(|&(below, operand)| {
            let core = machine.core(below);
            let mut links = core.links_on(operand).iter().filter(|link| link.to == slot);
            self.is_kind_of(rule, operand) && links.all(|link| core.in_closure(link.from))
        })
    }

    fn doubt(&mut self, state: StateId, more: Vec<Symbol>, token: Symbol) {
        let (start, symbols) = self.explainer.prefixes.to(state);
        self.doubts.push((start, [symbols, more, vec![token]].concat()));
    }

    fn check_cut(&mut self, state: StateId, tokens: &BitSet) {
        let (core, rules) = (self.explainer.machine.core(state), self.explainer.source.rules);
        let is_operation = |slot: Slot| {
            let (item, mut entrances) =
                (rules.item(core.item(slot)), self.explainer.entrances(state).iter());
            item.edges.is_empty()
                && entrances.all(|&(_, operand)| self.is_kind_of(item.rule, operand))
        };
        let mut kernel = (0..core.kernel).map(Slot::new);
        if !matches!(core.complete[..], [only] if !core.in_closure(only) && is_operation(only))
            || !kernel.all(|slot| slot == core.complete[0] || self.is_operator(state, slot))
        {
            tokens
                .members()
                .into_iter()
                .for_each(|token| self.doubt(state, Vec::new(), Symbol(token as u32)));
        }
    }

    /// The items of the state that can take over from an outer one: its operators, and the one item that ends
    /// with the reduction.
    fn takers(&self, state: StateId, reduced: Slot) -> (Vec<ItemId>, Option<ItemId>) {
        let (core, explainer) = (self.explainer.machine.core(state), self.explainer);
        if core.complete.len() > 1 {
            return (Vec::new(), None);
        }
        if !core.in_closure(reduced) {
            let operators =
                (0..core.kernel).map(Slot::new).filter(|&slot| self.is_operator(state, slot));
            return (operators.map(|slot| core.item(slot)).listed(), Some(core.item(reduced)));
        }
        match core.links_on(explainer.rule_at(state, reduced)) {
            [only] if !core.in_closure(only.from) => (Vec::new(), Some(core.item(only.from))),
            _ => (Vec::new(), None),
        }
    }

    /// Walks out from the reduction to each item that could then have taken one of the tokens.
    fn check_withdrawn(&mut self, state: StateId, slot: Slot, tokens: &BitSet) {
        let (explainer, (operators, tail)) = (self.explainer, self.takers(state, slot));
        let (machine, rules, shifts) = (explainer.machine, explainer.source.rules, {
            let mut shifts = explainer.machine.core(state).shifts.clone();
            shifts.subtract(&explainer.machine.states[state.index()].choices.cut);
            shifts
        });
        let (mut all, mut seen, mut done) =
            (vec![Ended { state, slot, inner: None }], Interner::default(), 0);
        while let Some(&Ended { state: at, slot, .. }) = all.get(done) {
            self.steps += 1;
            if self.steps > STEPS {
                return self.doubt(state, Vec::new(), Symbol(tokens.members()[0] as u32));
            }
            let (core, rule, mut outer) =
                (machine.core(at), explainer.rule_at(at, slot), Vec::new());
            if !core.in_closure(slot) {
                for &(below, symbol) in explainer.entrances(at) {
                    let links =
                        machine.core(below).links_on(symbol).iter().filter(|link| link.to == slot);
                    outer.push_all(links.map(|link| (below, link.from, Some(symbol))));
                }
            }
            for link in core.links_on(rule).iter().filter(|_| core.in_closure(slot)) {
                let Some(next) = rules.successor(core.item(link.from), rule) else { continue };
                let is_replaced = rules.facts.is_nullable(next) && tail == Some(next)
                    || core.in_closure(link.from)
                        && self.is_kind_of(rules.item(next).rule, rule)
                        && operators.contains(&next);
                let mut taken = rules.facts.first.row(next.index());
                if rules.item(next).accepts() {
                    taken.insert(Symbol::END.index());
                }
                let mut lost = taken.common(tokens);
                if is_replaced {
                    lost.subtract(&shifts);
                }
                for token in lost.members() {
                    let path = std::iter::successors(all[done].inner, |inner| all[inner.0].inner);
                    self.doubt(at, path.filter_map(|inner| inner.1).listed(), Symbol(token as u32));
                    self.steps += 20;
                }
                outer.push_all(rules.facts.is_nullable(next).then_some((at, link.from, None)));
            }
            for (state, slot, symbol) in outer {
                let is_new = seen.intern(&[state.0, slot.0]).1;
                all.push_all(is_new.then_some(Ended { state, slot, inner: Some((done, symbol)) }));
            }
            done += 1;
        }
    }
}

/// The doubts about the choices in which one of the wanted rules may end. What `nonassoc` refuses is none.
pub(super) fn doubts(explainer: &Explainer<'_>, is_wanted: &dyn Fn(Symbol) -> bool) -> Vec<Doubt> {
    let (machine, rules) = (explainer.machine, explainer.source.rules);
    let mut settled = Settled { explainer, kinds: kinds(explainer), steps: 0, doubts: Vec::new() };
    for state in machine.state_ids() {
        let choices = &machine.states[state.index()].choices;
        let contested = &machine.simple[machine.states[state.index()].core.index()].doubts;
        for (slot, reduced) in choices.reductions.iter().filter(|_| !contested.is_empty()) {
            let rule = explainer.rule_at(state, *slot);
            if rule == Symbol::END || !is_wanted(rule) {
                continue;
            }
            let mut withdrawn =
                rules.facts.follow.row(rules.initial(rule).index()).common(&machine.viable(state));
            withdrawn.subtract(reduced);
            if !withdrawn.is_empty() {
                settled.check_withdrawn(state, *slot, &withdrawn);
            }
            settled.check_cut(state, &reduced.common(&choices.cut));
        }
    }
    settled.doubts
}

/// The places where one of the wanted rules takes a soft keyword as itself, and could have taken it as a name.
pub(super) fn keyword_doubts(
    explainer: &Explainer<'_>,
    is_wanted: &dyn Fn(Symbol) -> bool,
) -> Vec<Doubt> {
    let (grammar, rules, mut doubts) =
        (explainer.source.grammar, explainer.source.rules, Vec::new());
    for state in explainer.machine.state_ids() {
        for &id in &explainer.machine.core(state).items {
            let has_name = |keyword: &&Symbol| {
                grammar.soft_as(**keyword).is_some_and(|name| rules.successor(id, name).is_some())
            };
            for &keyword in rules
                .item(id)
                .keywords
                .iter()
                .filter(has_name)
                .filter(|_| is_wanted(rules.item(id).rule))
            {
                let (start, symbols) = explainer.prefixes.to(state);
                doubts.push((start, [symbols, vec![keyword]].concat()));
            }
        }
    }
    doubts
}
