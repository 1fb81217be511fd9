//! Finds recursion that is only a list.

use super::model::{Rule, SymbolId};
use super::spelling::Spelling;

fn group(spelling: &Spelling, sequences: &[&[SymbolId]]) -> String {
    match sequences {
        [[only]] => spelling.of(*only),
        _ => format!(
            "({})",
            sequences.iter().map(|one| spelling.sequence(one)).collect::<Vec<String>>().join(" | ")
        ),
    }
}

/// The rule's right side with `*`, `+` or `$`, if it recurses at one end alone.
pub fn as_list(spelling: &Spelling, rule: &Rule) -> Option<String> {
    let sides = rule.alternatives.iter().map(|one| &one.symbols[..]);
    let (recursive, mut bases): (Vec<&[SymbolId]>, Vec<&[SymbolId]>) =
        sides.partition(|side| side.contains(&rule.name));
    let is_left = recursive.first()?[0] == rule.name;
    let steps = recursive.iter().map(|side| {
        if is_left { side.strip_prefix(&[rule.name]) } else { side.strip_suffix(&[rule.name]) }
    });
    let steps =
        steps.map(|step| step.filter(|step| !step.is_empty() && !step.contains(&rule.name)));
    let mut steps: Vec<&[SymbolId]> = steps.collect::<Option<_>>()?;
    let repeated = group(spelling, &steps);
    bases.sort_unstable();
    steps.sort_unstable();
    match bases[..] {
        [[]] => Some(format!("{repeated}*")),
        _ if bases == steps => Some(format!("{repeated}+")),
        [item] => {
            let separators = steps.iter().map(|step| {
                if is_left { step.strip_suffix(item) } else { step.strip_prefix(item) }
            });
            let separators: Vec<&[SymbolId]> = separators.collect::<Option<_>>()?;
            Some(format!("{} $ {}", group(spelling, &[item]), group(spelling, &separators)))
        }
        _ => None,
    }
}
