//! Decides which macros become templates. The others are written out for each instance.

use super::context::Context;
use super::instances::Rules;
use super::model::{Rule, Symbol, TypePiece};
use super::places::{Formula, Site};
use std::collections::{BTreeMap, BTreeSet};

fn is_place(symbol: &Symbol) -> bool {
    matches!(symbol, Symbol::Place(_))
}

/// Whether each place of the macro gives the same in all its instances.
fn places_agree(rules: &Rules, origin: usize, formulas: &BTreeMap<Site, Formula>) -> bool {
    let of = |rule: &Rule| {
        let all = formulas.range((rule.name.clone(), 0, 0)..=(rule.name.clone(), usize::MAX, 0));
        Vec::from_iter(all.map(|(site, formula)| (site.1, site.2, *formula)))
    };
    let mut all = Vec::from_iter(rules.instances_of(origin).map(|instance| of(&instance.rule)));
    all.dedup();
    all.len() == 1
        && rules.written[origin].symbols().all(|symbol| is_place(symbol) || !symbol.has(&is_place))
        && !rules.instances_of(origin).flat_map(|instance| &instance.arguments).any(is_place)
}

/// Whether a template would mean the same, if all the macros in it were templates.
fn is_plain(definition: &Rule, context: &Context) -> bool {
    let is_used = |name: &String| {
        definition.symbols().any(|symbol| symbol.has(&|one| *one == Symbol::Name(name.clone())))
    };
    let is_typed_by_name = |piece: &TypePiece| !matches!(piece, TypePiece::Of(symbol) if !matches!(symbol, Symbol::Name(_)));
    // A template's actions run later than those of a rule, which shows only in their effects.
    let has_effects =
        definition.actions().any(|action| action.may_fail || context.is_used_by(&action.code));
    (definition.is_inline() || !has_effects)
        && !definition.alternatives.is_empty()
        && definition.alternatives.iter().all(|alternative| alternative.condition.is_none())
        && definition.parameters.iter().all(is_used)
        && definition.ty.iter().flatten().all(is_typed_by_name)
}

/// The names of the macros that become templates.
pub fn choose(
    rules: &Rules,
    context: &Context,
    formulas: &BTreeMap<Site, Formula>,
) -> BTreeSet<String> {
    let candidates = rules.written.iter().enumerate().filter(|(origin, rule)| {
        !rule.parameters.is_empty()
            && is_plain(rule, context)
            && places_agree(rules, *origin, formulas)
    });
    let (mut pending, mut chosen) = (Vec::from_iter(candidates.map(|own| own.1)), BTreeSet::new());
    // One that leads back to itself waits for ever, as does one whose parameters go to a macro that is written out.
    let mut count = usize::MAX;
    while std::mem::replace(&mut count, pending.len()) > pending.len() {
        pending.retain(|definition| {
            let is_parameter = |one: &Symbol| matches!(one, Symbol::Name(name) if definition.parameters.contains(name));
            let may_be_template = |name: &String| rules.written.iter().any(|one| one.name == *name && one.alternatives.iter().all(|own| own.condition.is_none()));
            let waits = |one: &Symbol| {
                matches!(one, Symbol::Macro(name, _) if !chosen.contains(name) && (one.has(&is_parameter) || may_be_template(name)))
            };
            let is_waiting = definition.symbols().any(|symbol| symbol.has(&waits));
            chosen.extend((!is_waiting).then(|| definition.name.clone()));
            is_waiting
        });
    }
    chosen
}
