//! `rrp import`: from yacc or Bison to `rrp_grammar!`.

mod lists;
mod model;
mod spelling;
mod syntax;
mod write;

use crate::console::{self, Result};
use model::Model;
use rrp_core::Severity;
use spelling::Spelling;
use std::path::Path;

fn errors(grammar: &str) -> usize {
    let Ok(tokens) = grammar.parse() else { return usize::MAX };
    let diagnostics = rrp_syntax::compile(tokens).diagnostics;
    diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error).count()
}

pub fn run(path: &Path) -> Result {
    // Only comments and C code, which are left out, are likely to be in a legacy code page.
    let text = console::normalised(&String::from_utf8_lossy(&console::read_bytes(path)?));
    let parts = syntax::yacc::File
        .parse(&text)
        .map_err(|error| console::syntax_error(path.display(), &text, &error))?;
    let mut model = Model::new(&parts)
        .map_err(|reason| console::fault(format_args!("{}: {reason}", path.display())))?;
    let spelling = Spelling::new(&model, &path.file_stem().unwrap_or_default().to_string_lossy());
    let write = |lists: &[Option<String>]| write::grammar(&model, &spelling, lists);

    let mut lists: Vec<Option<String>> =
        model.rules.iter().map(|rule| lists::as_list(&model, &spelling, rule)).collect();
    let mut plain = vec![None; lists.len()];
    let known_errors = errors(&write(&plain));
    if errors(&write(&lists)) > known_errors {
        for (index, list) in lists.into_iter().enumerate().filter(|(_, list)| list.is_some()) {
            plain[index] = list;
            if errors(&write(&plain)) > known_errors {
                plain[index] = None;
            }
        }
        lists = plain;
    }
    let grammar = write(&lists);
    if known_errors > 0 {
        model.notes.push("the grammar has conflicts, which yacc would settle silently; `rrp check` explains them".to_owned());
    }
    model.notes.iter().for_each(|note| console::warn(format_args!("note: {note}")));
    let notes: String = model.notes.iter().map(|note| format!("// Note: {note}\n")).collect();
    console::print(&format!("{notes}rrp::rrp_grammar! {{\n{grammar}}}\n"))
}
