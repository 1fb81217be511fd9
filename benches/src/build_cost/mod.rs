//! What a parser costs to build, measured on small crates that are written for the purpose.

pub mod editor;
mod json_crates;
mod large_grammar;
mod project;

use crate::options::Options;
use crate::{Result, table};
use large_grammar::{Grammar, TOKENS};
use project::Project;

pub fn json_crates(options: &Options) -> Result<()> {
    let rounds = options.rounds.unwrap_or(3);
    let empty_size = json_crates::empty().create()?.stripped_size()?;
    let mut rows = vec![table::header(&[
        "parser",
        "clean debug build",
        "check after an edit",
        "stripped size over an empty main",
    ])];
    let projects = json_crates::all()?;
    let projects = options.select(&projects, |project| &project.name)?;
    let crates = projects.iter().map(Project::create).collect::<Result<Vec<_>>>()?;
    // The crates take turns, so that a slow minute of the machine falls on all alike.
    let mut clean_builds = vec![f64::INFINITY; crates.len()];
    for _ in 0..rounds {
        for (best, on_disk) in clean_builds.iter_mut().zip(&crates) {
            *best = best.min(on_disk.clean_build()?);
        }
    }
    for ((project, on_disk), clean_build) in projects.iter().zip(&crates).zip(clean_builds) {
        rows.push(vec![
            project.name.clone(),
            format!("{clean_build:.2} s"),
            best_time(rounds, |round| on_disk.check_after_edit(round))?,
            format!("{} KiB", on_disk.stripped_size()?.saturating_sub(empty_size) / 1024),
        ]);
    }
    table::print(&format!("Build cost of a JSON crate: best of {rounds} rounds"), &rows);
    Ok(())
}

fn python_example() -> Project {
    macro_rules! files {
        ($($path:literal)*) => { vec![$((concat!("src/", $path), include_str!(concat!("../../../examples/", $path)).to_owned())),*] };
    }
    Project {
        name: "rrp-python".to_owned(),
        dependencies: format!(
            "{}\nbumpalo = {{ version = \"3\", features = [\"collections\"] }}\n[[bin]]\nname = \"subject\"\npath = \"src/python/main.rs\"",
            project::rrp_dependency().replace(" }", ", features = [\"annotate-snippets\"] }")
        ),
        files: files!("python/grammar.rs" "python/ast.rs" "python/builder.rs" "python/literals.rs" "python/main.rs" "python/outline.rs" "common/mod.rs" "common/streams.rs"),
    }
}

pub fn large_grammars(options: &Options) -> Result<()> {
    let rounds = options.rounds.unwrap_or(3);
    let projects: [(Project, bool); 4] = [
        (python_example(), true),
        (Grammar::new(300).for_rrp(), true),
        (Grammar::new(1000).for_rrp(), true),
        (Grammar::new(300).for_lalrpop(), false),
    ];
    let mut rows = vec![table::header(&["parser-rules", "check after an edit", "in macros"])];
    for (project, is_macro) in options.select(&projects, |(project, _)| &project.name)? {
        let on_disk = project.create()?;
        let check = best_time(rounds, |round| on_disk.check_after_edit(round))?;
        let expansion = is_macro.then(|| best_time(rounds, |round| on_disk.expansion(round)));
        rows.push(vec![project.name.clone(), check, expansion.transpose()?.unwrap_or_default()]);
    }
    table::print(
        &format!("Python, and grammars of {TOKENS} tokens: best of {rounds} rounds"),
        &rows,
    );
    Ok(())
}

fn best_time(rounds: usize, seconds: impl Fn(usize) -> Result<f64>) -> Result<String> {
    let mut best = f64::INFINITY;
    for round in 0..rounds {
        best = best.min(seconds(round)?);
    }
    Ok(format!("{best:.2} s"))
}
