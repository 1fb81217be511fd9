//! From conflicts to messages: one for each cause, with real input and advice.

mod advice;
mod causes;
mod forest;
mod levels;
mod message;
mod prefixes;
mod quote;
mod search;
mod sentences;
mod stacks;
mod strict;
mod unreduced;

pub use sentences::Sentences;

use crate::diagnostic::Diagnostics;
use crate::lr::{Machine, Source};
use prefixes::Prefixes;

struct Explainer<'a> {
    source: Source<'a>,
    machine: &'a Machine,
    sentences: &'a Sentences<'a>,
    prefixes: Prefixes,
}

/// Reports the conflicts, what `#[strict]` forbids, and what precedence has made unreachable.
pub(crate) fn report(machine: &Machine, sentences: &Sentences<'_>, diagnostics: &mut Diagnostics) {
    let source = sentences.source;
    let is_strict = source.grammar.header.attributes.strict;
    if machine.has_conflicts() || is_strict {
        let explainer =
            Explainer { source, machine, sentences, prefixes: Prefixes::new(source, machine) };
        let causes = causes::find(&explainer);
        for (index, cause) in causes.iter().enumerate() {
            message::report(&explainer, cause, index, diagnostics);
        }
        if is_strict {
            strict::report(&explainer, &causes, diagnostics);
        }
    }
    if !machine.has_conflicts() {
        unreduced::report(source, machine, diagnostics);
    }
}
