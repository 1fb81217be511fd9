//! Turns a rule with `#[precedence]` into one rule for each level, as LALRPOP does.
//!
//! Levels such as `left "+";` would be shorter, but they accept more: `- - a` where `-` has `side="none"`.

use super::model::{Alternative, Item, Refusal, Rule, Symbol};
use std::collections::BTreeMap;

/// Takes the attribute away, and gives its value.
fn take(alternative: &mut Alternative, name: &str) -> Option<String> {
    let index = alternative.attributes.iter().position(|attribute| attribute.name == name)?;
    Some(alternative.attributes.remove(index).value.unwrap_or_default())
}

/// Gives each use of the rule in the alternative the name of its own level, or that of the next tighter one.
fn descend(alternative: &mut Alternative, side: &str, [rule, own, tighter]: [&str; 3]) {
    let (target, mut count) = (Symbol::Name(rule.to_owned()), 0);
    let mut visit = |see: &mut dyn FnMut(&mut Symbol)| {
        for item in &mut alternative.items {
            item.symbol.for_each_name(&mut |name| {
                if *name == target {
                    see(name)
                }
            });
        }
    };
    visit(&mut |_| count += 1);
    let mut seen = 0;
    visit(&mut |name| {
        seen += 1;
        let stays =
            side == "all" || side == "left" && seen == 1 || side == "right" && seen == count;
        *name = Symbol::Name(if stays { own } else { tighter }.to_owned());
    });
}

/// The loosest level keeps the rule's name, and comes first.
pub fn levels(mut rule: Rule) -> Result<Vec<Rule>, Refusal> {
    let has_level = |one: &Alternative| one.attributes.iter().any(|own| own.name == "precedence");
    if !rule.alternatives.iter().any(has_level) {
        return Ok(vec![rule]);
    }
    let (mut by_level, mut level, mut side) = (BTreeMap::<u32, Vec<_>>::new(), None, "all".into());
    for mut alternative in std::mem::take(&mut rule.alternatives) {
        if let Some(number) = take(&mut alternative, "precedence") {
            (level, side) = (number.parse().ok(), "all".to_owned());
        }
        side = take(&mut alternative, "assoc").unwrap_or(side);
        let is_side = ["all", "left", "right", "none"].contains(&&*side);
        let Some(level) = level.filter(|_| is_side && rule.parameters.is_empty()) else {
            let message = "a level is written `#[precedence(level=\"1\")] #[assoc(side=\"left\")]`, \
                from the first alternative of a plain rule on";
            return Err(Refusal(alternative.span, message.to_owned()));
        };
        by_level.entry(level).or_default().push((alternative, side.clone()));
    }
    let (count, mut rules) = (by_level.len(), Vec::<Rule>::new());
    for (level, alternatives) in by_level {
        let mut own = rule.clone();
        if rules.len() + 1 < count {
            (own.name, own.visibility) = (format!("{}{level}", rule.name), String::new());
        }
        let tighter = rules.last().map(|last| last.name.clone());
        for (mut alternative, side) in alternatives {
            if tighter.is_none() && side != "all" {
                return Err(Refusal(alternative.span, "the first level has no `assoc`".to_owned()));
            }
            descend(
                &mut alternative,
                &side,
                [&rule.name, &own.name, tighter.as_deref().unwrap_or("")],
            );
            own.alternatives.push(alternative);
        }
        own.alternatives.extend(tighter.map(|name| Alternative {
            items: vec![Item::plain(Symbol::Name(name))],
            ..Alternative::default()
        }));
        rules.push(own);
    }
    rules.reverse();
    Ok(rules)
}
