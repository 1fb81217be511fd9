//! Runs the command as a user would.

mod bison_trees;
mod check;
mod expand;
mod faulty;
mod fmt;
mod generate;
mod import;
mod large;
mod lexing;
mod parse;
mod parts;
mod report;
mod tables;

use std::path::{Path, PathBuf};
use std::process::Command;

#[derive(Debug, PartialEq)]
struct Run {
    code: i32,
    stdout: String,
    stderr: String,
}

fn rrp(arguments: &[&str]) -> Run {
    let output = Command::new(env!("CARGO_BIN_EXE_rrp")).args(arguments).output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { code: output.status.code().unwrap(), stdout, stderr }
}

/// The output of a call that must succeed.
#[track_caller]
fn stdout(arguments: &[&str]) -> String {
    let run = rrp(arguments);
    assert_eq!(run.code, 0, "{run:?}");
    run.stdout
}

fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cli");
    std::fs::create_dir_all(&folder).unwrap();
    folder.join(name)
}

/// Writes a file, and gives its path.
fn file(name: &str, contents: impl AsRef<[u8]>) -> String {
    std::fs::write(scratch(name), contents).unwrap();
    scratch(name).to_str().unwrap().to_owned()
}

fn grammar(name: &str, rules: &str) -> String {
    file(&format!("{name}.rs"), format!("rrp::rrp_grammar! {{\nmod g;\nskip \" \";\n{rules}\n}}\n"))
}

fn compile_imported(imported: &str) -> rrp_core::Compiled {
    let (_, body) = imported.split_once("rrp_grammar! {").unwrap();
    rrp_syntax::compile(body.trim_end().trim_end_matches('}').parse().unwrap())
}

fn in_repository(path: &str) -> String {
    format!("{}/../{path}", env!("CARGO_MANIFEST_DIR"))
}

/// The rows of the table whose title begins so, its header first.
fn table(output: &str, title: &str) -> Vec<Vec<String>> {
    let lines = output.lines().skip_while(|line| !line.starts_with(title)).skip(2);
    let rows = lines.take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("--"));
    rows.map(|row| row.split('|').map(|cell| cell.trim().replace('"', "")).collect()).collect()
}

const FIGURE_1: &str = r#"pub E = T $ "+"; T = ("i" | "(" "-"? E ")") $ "*";"#;
