//! What keeps a grammar out of the SLR(∅,1) class, for `#[strict]`.

use super::causes::{Cause, Reason, Site};
use super::explainer::Explainer;
use super::message::Writer;
use super::stacks::Stacks;
use crate::collections::{Listed, Order, PushAll, SortedMap};
use crate::diagnostic::Diagnostics;
use crate::lr::{ClashKind, StateId};
use rrp_tables::Symbol;

/// More cells of one rule than this are counted, not listed.
const LISTED: usize = 20;

pub(super) fn report(
    explainer: &Explainer<'_>,
    conflicts: &[Cause],
    diagnostics: &mut Diagnostics,
) {
    let note = match conflicts.is_empty() {
        true => {
            "note: this is an error only because of `#[strict]`; without it the grammar is accepted"
        }
        false => {
            "note: `#[strict]` forbids this; without it only the grammar's other conflicts count"
        }
    };
    let mut causes = hash_causes(explainer);
    if conflicts.is_empty() {
        causes.push_all(follow_causes(explainer));
    }
    for cause in causes {
        let mut stacks = Stacks::new(explainer);
        let Some(reading) = stacks.reach(cause.sites[0].state) else { continue };
        let writer = |site: Site| Writer { explainer, stacks: &stacks, site, frame: reading.frame };
        let (mut lines, quotes) = writer(cause.sites[0]).choice(&cause);
        if let Reason::LeftEnd(rule) = cause.reason {
            let rule = explainer.source.grammar.mention(rule);
            lines.push(format!("that leaves a mark at which an inner {rule} could begin, and one bit cannot tell it from the outer one's"));
            for &site in cause.sites.iter().skip(1).take(LISTED) {
                lines.push(format!(
                    "the same holds {}, on {}",
                    explainer.place(site.state),
                    explainer.source.grammar.mention(site.token)
                ));
            }
            lines.push_all(
                cause
                    .sites
                    .len()
                    .checked_sub(LISTED + 2)
                    .map(|more| format!("and in {} more places", more + 1)),
            );
        } else {
            lines.push("FOLLOW sets cannot tell these apart: they hold whatever can follow a rule anywhere".to_owned());
        }
        lines.push(note.to_owned());
        if let Some(quote) = quotes.first() {
            diagnostics.error(quote.place, lines.join("\n"));
        }
    }
    if conflicts.is_empty() && !explainer.machine.follow_is_enough() && !diagnostics.has_errors() {
        let message = "shift/reduce conflict: under FOLLOW sets, precedence would remove a shift that some input needs";
        diagnostics
            .error(explainer.source.grammar.rules[0].ident.span(), format!("{message}\n{note}"));
    }
}

fn group(explainer: &Explainer<'_>, mut sites: Vec<(Reason, Site)>) -> Vec<Cause> {
    sites.order_by_key(|(_, site)| explainer.prefixes.cost[site.state.index()]);
    let mut causes: SortedMap<Reason, Vec<Site>> = SortedMap::default();
    sites.into_iter().for_each(|(reason, site)| causes.entry(reason, Vec::new()).push(site));
    causes.entries.into_iter().map(|(reason, sites)| Cause { reason, sites }).listed()
}

fn hash_causes(explainer: &Explainer<'_>) -> Vec<Cause> {
    let (source, machine) = (explainer.source, explainer.machine);
    let site = |(state, step): (StateId, &crate::lr::Move)| {
        let core = machine.core(state);
        let continuing = core.hash_link(source, step)?;
        let rule = explainer.rule_at(state, continuing.from);
        let beginning = core.links(step).iter().filter(|link| core.in_closure(link.from));
        let beginning =
            *beginning.max_by_key(|link| explainer.rule_at(state, link.from) == rule)?;
        Some((
            Reason::LeftEnd(rule),
            Site {
                state,
                kind: ClashKind::Converge(step.symbol, continuing, beginning),
                token: step.symbol,
            },
        ))
    };
    group(explainer, machine.hash_cells(source).into_iter().filter_map(site).listed())
}

fn follow_causes(explainer: &Explainer<'_>) -> Vec<Cause> {
    let mut sites = Vec::new();
    for state in explainer.machine.state_ids() {
        let simple =
            &explainer.machine.simple[explainer.machine.states[state.index()].core.index()];
        // Items that converge have passed a `#`, which is reported as such.
        for clash in
            simple.clashes.iter().filter(|clash| !matches!(clash.kind, ClashKind::Converge(..)))
        {
            let site = |token: usize| Site { state, kind: clash.kind, token: Symbol(token as u32) };
            sites.push_all(
                clash
                    .tokens
                    .members()
                    .into_iter()
                    .map(site)
                    .map(|site| (explainer.reason(site), site)),
            );
        }
    }
    group(explainer, sites)
}
