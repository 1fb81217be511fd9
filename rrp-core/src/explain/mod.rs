//! From conflicts to messages: one for each cause, with real input and with cures that were tried.
//!
//! `causes` sorts the conflicts, `search` finds their inputs, `advice` and `levels` propose `edits`,
//! `trial` compiles the grammar with those, and `message` words it all.

mod advice;
mod causes;
mod edits;
mod explainer;
mod forest;
mod levels;
mod message;
mod quote;
mod search;
mod stacks;
mod strict;
mod trial;
mod unreduced;

pub use causes::{Conflict, ConflictKind};
pub use explainer::Explainer;
pub use quote::{alternative_text, alternatives};
pub use unreduced::{can_loop, unreduced};

use crate::analysis::Compiled;
use crate::collections::PushAll;
use crate::diagnostic::Diagnostics;
use crate::{limits, syntax};
use search::Case;
use trial::Trials;

/// Reports the conflicts, what `#[strict]` forbids, and what precedence has made unreachable.
pub fn report(file: &syntax::File, compiled: &Compiled, diagnostics: &mut Diagnostics) {
    let Some((source, machine)) = compiled.source().zip(compiled.machine.as_ref()) else { return };
    let is_strict = source.grammar.header.attributes.strict;
    let needs_words = machine.has_conflicts() || machine.has_forks() || is_strict;
    if let Some(explainer) = needs_words.then(|| Explainer::new(compiled)).flatten() {
        let (conflicts, mut cases) = (causes::find(&explainer), Vec::new());
        for (index, cause) in conflicts.iter().enumerate() {
            let budget = if index < limits::EXAMPLES { limits::EXAMPLE_STEPS } else { 0 };
            cases.push_all(Case::new(&explainer, cause.clone(), budget, true));
        }
        cases.push_all(search::ties(&explainer));
        let mut trials = Trials::new(file, &explainer, &cases, diagnostics);
        for (case, advice) in advice::advise(&explainer, &mut trials, &mut cases) {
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
