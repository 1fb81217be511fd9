//! Warnings that only the command gives. From the macro, a new warning about a grammar that
//! compiles would break the builds that deny warnings.

mod counts;

use rrp_core::{Compiled, Diagnostic, Diagnostics};

pub fn warnings(compiled: &Compiled) -> Vec<Diagnostic> {
    let mut found = Diagnostics::default();
    counts::check(&compiled.grammar, &mut found);
    found.0
}
