//! From conflicts to messages: one for each cause, with real input and with cures that were tried.
//!
//! `causes` sorts the conflicts, `blame` ranks them, `search` finds their inputs, `advice` and `levels`
//! propose `edits`, `trial` compiles the grammar with those and asks `losses` and `bounds` what they cost,
//! and `message` words it all.

mod advice;
mod blame;
mod bounds;
mod causes;
mod custom;
mod edits;
mod explainer;
mod forest;
mod levels;
mod losses;
mod message;
mod quote;
mod search;
mod settled;
mod stacks;
mod strict;
mod trial;
mod unreduced;

pub use bounds::Prover;
pub use causes::{Conflict, ConflictKind};
pub use explainer::Explainer;
pub use losses::Loss;
pub use quote::{alternative_text, alternatives};
pub use unreduced::{can_loop, unreduced};

use crate::analysis::Compiled;
use crate::collections::PushAll;
use crate::diagnostic::Diagnostics;
use crate::{limits, syntax};
use rrp_tables::Symbol;
use search::Case;
use trial::Trials;

/// Reports the conflicts, what `#[strict]` forbids, and what precedence has made unreachable.
pub fn report(file: &syntax::File, compiled: &Compiled, diagnostics: &mut Diagnostics) {
    let Some((source, machine)) = compiled.source().zip(compiled.machine.as_ref()) else { return };
    let is_strict = source.grammar.header.attributes.strict;
    let needs_words = machine.has_conflicts() || machine.has_forks() || is_strict;
    if let Some(explainer) = needs_words.then(|| Explainer::new(compiled)).flatten() {
        let (conflicts, mut cases) = (causes::find(&explainer), Vec::new());
        for (cause, suspects) in blame::rank(Some(file), &explainer, conflicts.clone()) {
            let budget = if cases.len() < limits::EXAMPLES { limits::EXAMPLE_STEPS } else { 0 };
            cases.push_all(
                Case::new(&explainer, cause, budget, true).map(|case| Case { suspects, ..case }),
            );
        }
        for case in search::ties(&explainer) {
            let suspects = blame::rank(None, &explainer, vec![case.cause.clone()]).remove(0).1;
            cases.push(Case { suspects, ..case });
        }
        let mut trials = Trials::new(file, &explainer, &cases, diagnostics);
        for (case, advice) in advice::advise(&explainer, &mut trials, &cases) {
            message::report(&explainer, &cases[case], &advice, diagnostics);
        }
        if is_strict {
            strict::report(&explainer, &conflicts, diagnostics);
        }
    }
    if !machine.has_conflicts() {
        unreduced::report(source, machine, diagnostics);
    }
}

/// What one grammar refuses of another's sentences, if they differ in the precedence of the rule.
pub fn loss(before: &Explainer<'_>, after: &Explainer<'_>, rule: Symbol) -> Loss {
    losses::find(before, after, settled::doubts(after, &|own| own == rule))
}
