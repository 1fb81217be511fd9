//! Prints how rrp compares with other parsers. See `options::USAGE`.

mod build_cost;
mod examples;
mod hostile;
mod json;
mod lua;
mod options;
mod python;
mod race;
mod random;
mod scaling;
mod slips;
mod statements;
mod stream;
mod table;
mod tiny;
mod toml;
mod typing;

use options::{Options, USAGE, Workload};
use std::process::{Command, ExitCode};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    if std::env::args().any(|argument| argument == "--help" || argument == "-h") {
        println!("{USAGE}");
        return ExitCode::SUCCESS;
    }
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<()> {
    let options = Options::parse(std::env::args().skip(1))?;
    if cfg!(debug_assertions) {
        eprintln!("warning: this is a debug build; pass --release for times that mean something");
    }
    options.workloads.iter().try_for_each(|workload| match workload {
        Workload::Json => json::run(&options),
        Workload::Statements => statements::run(&options),
        Workload::Tiny => tiny::run(&options),
        Workload::Lua => lua::run(&options),
        Workload::Python => python::run(&options),
        Workload::Recovery => lua::recovery(&options),
        Workload::Slips => slips::run(&options, false),
        Workload::FlatSlips => slips::run(&options, true),
        Workload::Typing => typing::run(&options),
        Workload::Toml => toml::run(&options),
        Workload::Scaling => scaling::run(&options),
        Workload::Hostile => hostile::run(&options),
        Workload::Stream => stream::run(&options),
        Workload::Memory => run_memory_program(),
        Workload::BuildCost => build_cost::json_crates(&options),
        Workload::LargeGrammar => build_cost::large_grammars(&options),
        Workload::Editor => build_cost::editor::run(&options),
    })
}

/// The Cargo that runs this program, if one does.
fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

/// Memory is measured in another program, since counting allocations would slow the races.
fn run_memory_program() -> Result<()> {
    let status = cargo()
        .args(["run", "--quiet", "--release", "--no-default-features", "--bin", "memory"])
        .arg("--manifest-path")
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml"))
        .status()?;
    if status.success() { Ok(()) } else { Err("the memory benchmark failed".into()) }
}
