//! Warnings that only the command gives. From the macro, a new warning about a grammar that
//! compiles would break the builds that deny warnings.

mod attributes;
mod case;
mod counts;
mod groups;
mod levels;
mod neighbours;
mod repeats;
mod rewrite;

pub use levels::idle_levels;

use rrp_core::syntax::File;
use rrp_core::{Compiled, Diagnostic, Diagnostics};

pub fn warnings(file: &File, compiled: &Compiled) -> Vec<Diagnostic> {
    let mut found = Diagnostics::default();
    counts::check(&compiled.grammar, &mut found);
    repeats::check(&compiled.grammar, &mut found);
    levels::check(compiled, &mut found);
    case::check(&compiled.grammar, &mut found);
    neighbours::check(file, compiled, &mut found);
    attributes::check(file, compiled, &mut found);
    found.0
}
