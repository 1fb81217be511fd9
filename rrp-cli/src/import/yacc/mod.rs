//! From yacc or Bison to `rrp_grammar!`.

mod keywords;
mod lists;
mod model;
mod refine;
mod spelling;
mod syntax;
mod write;

use super::Options;
use crate::console::{self, Result};
use model::Model;
use spelling::Spelling;

/// The call of the macro, and what to say about it.
pub fn import(options: &Options, module: String) -> Result<(String, Vec<String>)> {
    let path = &options.file;
    // Only comments and C code, which are left out, are likely to be in a legacy code page.
    let text = console::normalised(&String::from_utf8_lossy(&console::read_bytes(path)?));
    let parts = syntax::yacc::File
        .parse(&text)
        .map_err(|error| console::syntax_error(path.display(), &text, &error))?;
    let mut model = Model::new(&parts)
        .map_err(|reason| console::fault(format_args!("{}: {reason}", path.display())))?;
    let spelling = Spelling::new(&model, module, options.keywords);

    let (plan, has_conflicts) = refine::plan(&model, &spelling, options.settle);
    let grammar = write::grammar(&model, &spelling, &plan);
    if has_conflicts {
        let hint = if options.settle { "" } else { ", and `--settle` writes in what yacc does" };
        model.notes.push(format!("the grammar has conflicts, which yacc would settle silently; `rrp check` explains them{hint}"));
    }
    if !plan.settled.is_empty() {
        model.notes.push(format!(
            "{} alternatives are marked SETTLED: there yacc chooses silently",
            plan.settled.len()
        ));
    }
    Ok((format!("rrp::rrp_grammar! {{\n{grammar}}}\n"), model.notes))
}
