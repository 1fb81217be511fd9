//! Gives each grammar to LALRPOP and to `rrp import`, and has `rrp generate` make sentences of it.
//!
//! `RRP_COMMAND` names the command, and `RRP_SEEDS` says how many random grammars to add to those in `grammars`.

mod random;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// What it prints.
fn rrp(arguments: &[&str], file: &Path) -> String {
    let command = env::var("RRP_COMMAND").expect("`RRP_COMMAND` names the `rrp` command");
    println!("cargo::rerun-if-changed={command}");
    let output = Command::new(command).args(arguments).arg(file).output().unwrap();
    assert!(output.status.success(), "{file:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The module with both parsers and the sentences. None if LALRPOP refuses the grammar.
fn module(folder: &Path, name: &str, grammar: &str) -> Option<String> {
    let [source, imported, sentences] =
        ["lalrpop", "imported.rs", "json"].map(|ending| folder.join(format!("{name}.{ending}")));
    fs::write(&source, grammar).unwrap();
    let mut lalrpop = lalrpop::Configuration::new();
    lalrpop.log_quiet().force_build(true).set_out_dir(folder).process_file(&source).ok()?;
    fs::write(&imported, rrp(&["import"], &source)).unwrap();
    fs::write(&sentences, rrp(&["generate", "--json", "--count", "150"], &imported)).unwrap();
    Some(format!(
        "pub mod {name} {{
            lalrpop_util::lalrpop_mod!(#[allow(warnings, clippy::all)] pub theirs, \"/{name}.rs\");
            #[allow(clippy::all, deprecated)]
            #[path = {imported:?}]
            pub mod imported;
            pub use imported::{name} as ours;
            pub const IMPORTED: &str = include_str!({imported:?});
            pub const SENTENCES: &str = include_str!({sentences:?});
        }}\n"
    ))
}

fn main() {
    println!("cargo::rerun-if-changed=grammars");
    println!("cargo::rerun-if-env-changed=RRP_SEEDS");
    let (folder, mut code) = (PathBuf::from(env::var("OUT_DIR").unwrap()), String::new());
    for path in fs::read_dir("grammars").unwrap().map(|entry| entry.unwrap().path()) {
        let (name, text) = (path.file_stem().unwrap(), fs::read_to_string(&path).unwrap());
        code += &module(&folder, name.to_str().unwrap(), &text).expect("LALRPOP takes the grammar");
    }
    let count = env::var("RRP_SEEDS").map_or(12, |text| text.parse().unwrap());
    let accepted = (0..).filter_map(|seed| {
        let name = format!("seed{seed}");
        code += &module(&folder, &name, &random::grammar(seed))?;
        Some(format!("subject!({name}),"))
    });
    let subjects = String::from_iter(accepted.take(count));
    code += &format!("pub fn random_subjects() -> Vec<Subject> {{ vec![{subjects}] }}");
    fs::write(folder.join("modules.rs"), code).unwrap();
}
