//! Warnings that only the command gives. From the macro, a new warning about a grammar that
//! compiles would break the builds that deny warnings.

mod case;
mod counts;
mod groups;
mod levels;
mod neighbours;
mod repeats;

pub use levels::idle_levels;

use rrp_core::{Compiled, Diagnostic, Diagnostics};

pub fn warnings(compiled: &Compiled) -> Vec<Diagnostic> {
    let mut found = Diagnostics::default();
    counts::check(&compiled.grammar, &mut found);
    repeats::check(&compiled.grammar, &mut found);
    levels::check(compiled, &mut found);
    case::check(&compiled.grammar, &mut found);
    neighbours::check(compiled, &mut found);
    found.0
}
