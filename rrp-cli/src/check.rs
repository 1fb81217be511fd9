//! `rrp check`: diagnostics, and the grammar's class.

use crate::analysis::{Analysis, method_name};
use crate::console::{self, Result};
use crate::source::{Loaded, SourceFile};
use rrp_core::tables::Numbers;
use rrp_tables::Field;

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Pairs of a heading and a finding.
pub fn class(loaded: &Loaded) -> Vec<(&'static str, String)> {
    let (Some(analysis), Some(class)) = (Analysis::of(loaded), loaded.compiled.class()) else {
        return Vec::new();
    };
    let has_conflicts = analysis.machine.has_conflicts();
    let readbacks = [
        (class.marks, "pop to a mark"),
        (class.counts, "pop a count"),
        (class.named_marks, "pop to a named mark"),
        (class.walks, "walk back"),
    ];
    let readbacks: Vec<&str> =
        readbacks.into_iter().filter_map(|(is_used, name)| is_used.then_some(name)).collect();
    let strict = match class.hash_cells {
        _ if class.strict => "yes".to_owned(),
        0 if has_conflicts || analysis.machine.has_forks() => "no: it has conflicts".to_owned(),
        0 => "no: FOLLOW sets are not enough".to_owned(),
        cells => {
            format!("no: {} `#`", counted(cells, "cell") + if cells == 1 { " is" } else { " are" })
        }
    };
    let size = [
        counted(analysis.source.grammar.rules.len(), "rule"),
        counted(
            analysis
                .tokens
                .iter()
                .filter(|token| token.index() >= rrp_tables::Symbol::RESERVED)
                .count(),
            "token",
        ),
        counted(analysis.machine.states.len(), "state"),
    ];
    let mut facts = vec![
        (
            "LL(1)",
            analysis.why_not_ll1().map_or("yes".to_owned(), |reason| format!("no: {reason}")),
        ),
        (
            "lookahead",
            if has_conflicts {
                "none is enough: it has conflicts in LR(1)"
            } else if analysis.machine.has_forks() {
                "one token, and more at the marked conflicts"
            } else {
                method_name(class.lookahead)
            }
            .to_owned(),
        ),
        ("readbacks", if readbacks.is_empty() { "none".to_owned() } else { readbacks.join(", ") }),
        ("SLR(∅,1)", strict),
        ("size", size.join(", ")),
    ];
    facts.extend(loaded.compiled.tables.iter().map(|tables| {
        let size = |(_, field)| match field {
            Field::<Numbers>::Numbers(all) => all.bytes.len(),
            Field::Lists(all) => all.starts.bytes.len() + all.entries.bytes.len(),
            _ => 0,
        };
        let others: usize = [tables.items.fields(), tables.chains.fields(), tables.forks.fields()]
            .into_iter()
            .flatten()
            .map(size)
            .sum();
        let parser = tables.cells.len() + tables.columns.len() + tables.reductions.len() + others;
        let lexer = (loaded.compiled.lexer.dfa.states.len(), tables.lexer.next.bytes.len());
        (
            "tables",
            format!(
                "parser {parser} bytes; lexer {}, {} bytes",
                counted(lexer.0, "state"),
                lexer.1
            ),
        )
    }));
    facts.extend(
        analysis
            .marked_conflicts(&loaded.compiled)
            .into_iter()
            .map(|sentence| ("marked", sentence)),
    );
    facts
}

pub fn run(file: &mut SourceFile, module: Option<&str>) -> Result {
    let mut verdict = Ok(());
    for loaded in file.all(module)? {
        let own = loaded.diagnose();
        let facts = class(&loaded)
            .into_iter()
            .map(|(heading, finding)| format!("  {:<11}{finding}\n", format!("{heading}:")));
        let state = if own.is_ok() { "ok" } else { "faulty" };
        console::print(&format!(
            "grammar `{}`: {state}\n{}",
            loaded.name,
            facts.collect::<String>()
        ))?;
        verdict = verdict.and(own);
    }
    verdict
}
