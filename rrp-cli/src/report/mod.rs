//! `rrp report`: a page, or pictures by themselves.

mod automaton;
mod diagram;
mod dot;
mod escape;
mod page;

use crate::analysis::{Analysis, Selection};
use crate::console::{self, Failure, Result, wrong_call};
use crate::source::Loaded;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Options {
    /// Where to write [default: standard output]
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Write the automata for Graphviz, and no page
    #[arg(long)]
    dot: bool,
    /// Write one rule's railroad diagram as SVG, and no page
    #[arg(long, value_name = "RULE", conflicts_with = "dot")]
    svg: Option<String>,
    #[command(flatten)]
    selection: Selection,
}

pub fn run(loaded: &Loaded, options: &Options) -> Result {
    let (grammar, analysis) = (&loaded.compiled.grammar, Analysis::of(loaded));
    let text = match &options.svg {
        Some(name) => match grammar.rules.iter().find(|rule| rule.name == *name) {
            Some(rule) => diagram::by_itself(grammar, rule),
            None => return wrong_call(format!("`{}` has no rule `{name}`", loaded.name)),
        },
        None if options.dot => dot::graph(&analysis.ok_or(Failure::Faulty)?),
        None => page::write(loaded, analysis.as_ref(), &options.selection)?,
    };
    match &options.output {
        None => console::print(&text),
        Some(path) if path.extension().is_some_and(|extension| extension == "rs") => wrong_call(
            format!("{} looks like a source file, and was not overwritten", path.display()),
        ),
        Some(path) => std::fs::write(path, text)
            .or_else(|error| wrong_call(format!("cannot write {}: {error}", path.display()))),
    }
}
