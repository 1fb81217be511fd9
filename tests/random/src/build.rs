//! Builds a batch of grammars and the probe, as a user's crate.

use crate::model::Grammar;
use crate::probe::Growth;
use crate::product::Product;
use crate::run::Options;
use crate::subject::{Subject, has_stream};
use crate::{calls, views};
use rrp_judges::user_crate::UserCrate;
use std::fs;
use std::path::Path;
use std::process::Command;

macro_rules! probe_files {
    ($($name:literal)*) => {
        [$((concat!("src/probe/", $name, ".rs"), include_str!(concat!("probe/", $name, ".rs")))),*]
    };
}

const PROBE: &[(&str, &str)] = &probe_files!("mod" "actions" "calls" "costs" "editor" "pieces" "scanner" "serve" "skips" "wire");

/// These halve the time that rustc takes for a batch. It writes no code for unwinding, and LLVM does
/// not copy the runtime's `#[inline(always)]` functions into each other.
const CHEAP_CODE: &[&str] = &["-Cpanic=abort", "-Cno-prepopulate-passes", "-Ccodegen-units=1"];

fn manifest(options: &Options, product: &Product) -> String {
    let features = if product.has_checks { r#"["__checks"]"# } else { "[]" };
    let profile = if options.is_long {
        "profile.dev = { debug = false, incremental = false, package.\"*\".opt-level = 1, \
         package.rrp-runtime.opt-level = 3 }"
    } else {
        ""
    };
    let (name, folder) = match options.expander {
        Some(_) => ("rrp-runtime", product.folder.join("rrp-runtime")),
        None => ("rrp", product.folder.clone()),
    };
    format!(
        "workspace = {{}}\npackage = {{ name = \"random\", edition = \"2024\" }}\n\
         dependencies.allocation-counter = \"0.8\"\n\
         dependencies.{name} = {{ path = {folder:?}, features = {features} }}\n{profile}"
    )
}

/// The module of one grammar, on one line.
fn module(subject: &Subject, product: &Product) -> String {
    let Subject { seed, text, expanded, tokens, viewed, .. } = subject;
    let is_read_only = product.has_read_only_scans && expanded.growth == Growth::InSaw;
    let member = if is_read_only { "const SCAN_IS_READ_ONLY: bool = true;" } else { "" };
    let has_scanner = tokens.iter().any(|token| token.is_scanned());
    let is_primed = product.has_primed_scanners && seed % 2 == 1;
    let start = if is_primed { "primed" } else { "plain" };
    let column = if product.has_primed_scanners { "column" } else { "" };
    let scanner_of = |text: &str| match has_scanner {
        true => format!("scanner!({text}, {:?}, {start}, [{column}] {member});", expanded.growth),
        false => "parser!(plain);".to_owned(),
    };
    let (source, scanner) = match expanded {
        Grammar { has_own_lexer: true, .. } => ("tokens", "parser!(plain);".to_owned()),
        Grammar { reads_bytes: true, .. } => ("bytes", scanner_of("[u8]")),
        _ => ("text", scanner_of("str")),
    };
    let (names, next) = match expanded.has_context {
        true => {
            ("[parse_with recover_with parse_prefix_with] start_with counter", "next_with counter")
        }
        false => ("[parse recover parse_prefix] start", "next"),
    };
    let stream = match (has_stream(expanded, tokens), has_scanner) {
        (true, true) => format!("streamer!(g::R0Stream<Blobs>, {next});"),
        (true, false) => format!("streamer!(g::R0Stream, {next});"),
        (false, _) => "use crate::probe::absent as stream;".to_owned(),
    };
    let viewed = match viewed {
        Some((text, copy)) => format!(
            "rrp::rrp_grammar! {{ {text} }} {} {} viewer!({});",
            scanner_of("str"),
            views::walker(copy),
            if copy.has_own_lexer { "tokens" } else { "" }
        ),
        None => "pub use crate::probe::absent as view;".to_owned(),
    };
    let module = format!(
        "mod seed_{seed} {{ use crate::probe::*; {text} {scanner} {stream} calls!({source} {names}); \
         mod viewed {{ use crate::probe::*; {viewed} }} }}"
    );
    module.replace('\n', " ") + "\n"
}

/// Each grammar is on one line, which is two more than its index.
fn program(subjects: &[Subject], product: &Product) -> String {
    let modules = String::from_iter(subjects.iter().map(|subject| module(subject, product)));
    let calls = String::from_iter(subjects.iter().map(|one| format!("seed_{}::CALLS, ", one.seed)));
    let checks = match product.has_checks {
        true => {
            "Some(probe::Checks { steps: rrp::__private::steps, \
                 without_short_cuts: |work| rrp::__private::without_short_cuts(work) })"
        }
        false => "None",
    };
    format!(
        "#![allow(warnings)] #[macro_use] mod probe;\n{modules}\
         fn main() {{ probe::serve(&[{calls}], &probe::Instruments {{ checks: {checks}, \
         peak_heap: |work| allocation_counter::measure(work).bytes_max }}) }}\n"
    )
}

/// The program as `rrp expand` writes it. The probe goes on naming the runtime `rrp`.
fn expanded(program: &str, command: &Path, scratch: &Path) -> Result<String, String> {
    let source = scratch.join("crates/unexpanded.rs");
    fs::create_dir_all(source.parent().unwrap()).unwrap();
    fs::write(&source, program).unwrap();
    let settings = calls::SETTINGS.iter().flat_map(|setting| ["--cfg", setting]);
    let output = Command::new(command).arg("expand").arg(source).args(settings).output().unwrap();
    let [code, errors] = [output.stdout, output.stderr].map(|all| String::from_utf8(all).unwrap());
    if output.status.success() {
        Ok(code + "extern crate rrp_runtime as rrp;")
    } else {
        Err(errors)
    }
}

/// Leaves out the grammars that do not build. None if the rest does not either.
pub fn build(
    options: &Options,
    product: &Product,
    worker: usize,
    subjects: &mut Vec<Subject>,
    failures: &mut Vec<String>,
) -> Option<UserCrate> {
    let scratch = if worker == 0 {
        options.scratch.clone()
    } else {
        options.scratch.join(worker.to_string())
    };
    loop {
        let (manifest, mut program) = (manifest(options, product), program(subjects, product));
        if let Some(command) = &options.expander {
            let code = expanded(&program, command, &scratch);
            program = code.map_err(|errors| failures.push(errors)).ok()?;
        }
        let files = [&[("Cargo.toml", &*manifest), ("src/main.rs", &program)], PROBE].concat();
        let user = UserCrate::new(scratch.to_str().unwrap(), "random", &files);
        let build = user
            .cargo(&[&["rustc", "--quiet", "--message-format=short", "--"], CHEAP_CODE].concat());
        if build.status.success() {
            return Some(user);
        }
        let (errors, count) = (String::from_utf8_lossy(&build.stderr), subjects.len());
        let mut lines = 2..;
        subjects.retain(|Subject { seed, text, .. }| {
            let place = format!("src/main.rs:{}:", lines.next().unwrap());
            let error = errors.lines().find(|line| line.starts_with(&place));
            let error = error.filter(|_| options.expander.is_none());
            failures.extend(error.map(|error| format!("Seed {seed}:\n{text}{error}")));
            error.is_none()
        });
        if subjects.len() == count {
            failures.push(errors.into_owned());
            return None;
        }
    }
}
