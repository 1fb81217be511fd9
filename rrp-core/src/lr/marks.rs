//! Which actions are readings of an alternative that has `#[lookahead]` or a `#[priority]`.
//!
//! A shift is a reading of the alternatives that take the token, themselves or in the rule that they
//! wait for. A reduction is one of the alternative that it ends, and of those that then take the token.

use super::claims::{Claims, Marks};
use super::lookahead::Lalr;
use super::source::Source;
use super::{Core, Cores, Slot};
use crate::collections::{BitRows, Listed, PushAll, distinct};
use crate::values::{Production, ProductionId};
use rrp_tables::{ItemId, Symbol};

/// The reduction of the item in this slot, or else the shift.
pub type Action = Option<Slot>;

impl Claims {
    fn new(
        source: Source<'_>,
        cores: &Cores,
        lalr: &Lalr,
        is_wanted: &dyn Fn(ProductionId) -> bool,
    ) -> Claims {
        let (rules, tokens) = (source.rules, source.grammar.tokens.len());
        let leads_there =
            |item: ItemId| rules.item(item).outcomes.iter().any(|&end| is_wanted(end));
        let [mut at_once, mut in_all] = [(); 2].map(|()| BitRows::new(rules.items.len(), tokens));
        for (index, item) in rules.items.iter().enumerate() {
            for &(symbol, next) in item.edges.iter().filter(|edge| leads_there(edge.1)) {
                if source.grammar.is_token(symbol) {
                    at_once.insert(index, symbol.index());
                    in_all.insert(index, symbol.index());
                    continue;
                }
                in_all.add_from(index, &rules.facts.first, rules.initial(symbol).index());
                if rules.facts.symbol_cost(symbol) == 0 {
                    in_all.add_from(index, &rules.facts.first, next.index());
                }
            }
        }
        let [mut shifted, mut following] = [(); 2].map(|()| BitRows::new(cores.nodes, tokens));
        for core in &cores.all {
            for (slot, item) in core.items.iter().enumerate() {
                shifted.add_from(
                    core.node(Slot(0)),
                    if slot < core.kernel { &in_all } else { &at_once },
                    item.index(),
                );
            }
        }
        for core in &cores.all {
            for (step, begun) in core.gotos() {
                following.add_from(
                    core.node(begun),
                    &shifted,
                    cores.all[step.target.index()].node(Slot(0)),
                );
            }
        }
        lalr.sources.propagate(&mut following);
        Claims { shifted, following }
    }

    fn has(&self, core: &Core, action: Action, token: Symbol) -> bool {
        match action {
            Some(slot) => self.following.contains(core.node(slot), token.index()),
            None => self.shifted.contains(core.node(Slot(0)), token.index()),
        }
    }
}

/// The productions that the action itself ends or goes on with.
pub fn own_productions<'a>(
    source: Source<'a>,
    core: &Core,
    action: Action,
    token: Symbol,
) -> Vec<&'a Production> {
    let (rules, mut all) = (source.rules, Vec::new());
    match action {
        Some(slot) => all.push_all(rules.item(core.item(slot)).production),
        None => {
            let next = core
                .links_on(token)
                .iter()
                .filter_map(|link| rules.successor(core.item(link.from), token));
            next.for_each(|item| all.extend(&rules.item(item).outcomes));
        }
    }
    all.into_iter().map(|id| &source.productions[id.index()]).listed()
}

/// Tells the same of any alternatives, for a lint.
pub struct Readings<'a> {
    source: Source<'a>,
    cores: &'a Cores,
    lalr: Lalr,
}

impl<'a> Readings<'a> {
    pub fn new(source: Source<'a>, cores: &'a Cores) -> Readings<'a> {
        Readings { source, cores, lalr: Lalr::new(source, cores) }
    }

    /// Whether an action is a reading of one of the wanted productions.
    pub fn of(
        &self,
        is_wanted: &dyn Fn(&Production) -> bool,
    ) -> impl Fn(&Core, Action, Symbol) -> bool {
        let wanted = self.source.productions.iter().map(is_wanted).listed();
        let claims = Claims::new(self.source, self.cores, &self.lalr, &|own| wanted[own.index()]);
        move |core, action, token| {
            let ended = action.and_then(|slot| self.source.rules.item(core.item(slot)).production);
            claims.has(core, action, token) || ended.is_some_and(|own| wanted[own.index()])
        }
    }
}

impl Marks {
    pub(super) fn new(source: Source<'_>, cores: &Cores, lalr: &Lalr) -> Marks {
        let priorities = source
            .productions
            .iter()
            .map(|production| production.priority)
            .filter(|&priority| priority != 0);
        let claims = |priority| {
            (
                priority,
                Claims::new(source, cores, lalr, &|own| {
                    source.productions[own.index()].priority == priority
                }),
            )
        };
        Marks {
            marked: Claims::new(source, cores, lalr, &|own| {
                source.productions[own.index()].is_marked
            }),
            ranked: distinct(priorities.listed()).into_iter().map(claims).listed(),
        }
    }

    pub(super) fn allow(
        &self,
        source: Source<'_>,
        core: &Core,
        action: Action,
        token: Symbol,
    ) -> bool {
        self.marked.has(core, action, token)
            || action.is_some()
                && own_productions(source, core, action, token).iter().any(|own| own.is_marked)
    }

    /// The priority of the action's own alternative, and then that of the others whose reading it is.
    pub fn rank(&self, source: Source<'_>, core: &Core, action: Action, token: Symbol) -> [i64; 2] {
        let own = own_productions(source, core, action, token)
            .into_iter()
            .map(|production| production.priority);
        let mut others = self.ranked.iter().filter(|ranked| ranked.1.has(core, action, token));
        [
            own.filter(|&priority| priority != 0).max().unwrap_or(0),
            others.next_back().map_or(0, |ranked| ranked.0),
        ]
    }
}
