//! The `rrp` command. It runs the macro's core and the runtime's driver, and compiles no Rust.

mod analysis;
mod check;
mod console;
mod expand;
mod fmt;
mod generate;
mod import;
mod lints;
mod parse;
mod report;
mod sentences;
mod source;
mod splice;
mod table;
mod trace;

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
use console::{Failure, Result};
use rrp_core::Lookahead;
use source::{Configuration, Loaded, SourceFile};
use std::path::PathBuf;
use std::process::ExitCode;

/// See a grammar, try it, ship it without the macro, or bring one from LALRPOP or yacc.
#[derive(Parser)]
#[command(
    name = "rrp",
    version,
    after_help = "Exit codes: 0 success, 1 a faulty grammar or input, 2 a wrong call."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Args)]
struct Target {
    /// A Rust file that calls `rrp_grammar!`
    file: PathBuf,
    /// The grammar's module, if the file has several
    #[arg(short, long, value_name = "NAME")]
    module: Option<String>,
    /// Let this hold in `#[cfg]`, as in `test` or `feature="json"`; it may be repeated
    #[arg(long, value_name = "SPEC", value_parser = source::cfg::checked)]
    cfg: Vec<String>,
}

#[derive(Subcommand)]
enum Command {
    /// Print a grammar's errors and warnings, and its class
    Check(Target),
    /// Parse a text and print its tree
    Parse {
        #[command(flatten)]
        target: Target,
        #[command(flatten)]
        options: parse::Options,
    },
    /// Print FIRST and FOLLOW, the LL(1) table, the states, and the action and goto table
    Tables {
        #[command(flatten)]
        target: Target,
        /// Show this method's table and conflicts, and not the one that the macro chooses
        #[arg(long, value_name = "METHOD")]
        lookahead: Option<Method>,
        #[command(flatten)]
        selection: analysis::Selection,
    },
    /// Write one HTML page with diagrams, automata, tables and conflicts
    Report {
        #[command(flatten)]
        target: Target,
        #[command(flatten)]
        options: report::Options,
    },
    /// Print random sentences that between them cover every transition of every rule
    Generate {
        #[command(flatten)]
        target: Target,
        #[command(flatten)]
        options: generate::Options,
    },
    /// Lay out the grammars in some files, and have rustfmt format their actions
    Fmt(fmt::Options),
    /// Write a file with each grammar replaced by its code, which needs only `rrp-runtime`
    Expand(expand::Options),
    /// Print an `rrp_grammar!` made from a LALRPOP, yacc or Bison grammar
    Import {
        #[command(flatten)]
        options: import::Options,
    },
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    Lr0,
    Slr,
    Lalr,
    Lr1,
}

impl Target {
    fn read(&self) -> Result<SourceFile> {
        SourceFile::read(&self.file, Configuration::new(&self.cfg))
    }

    /// Runs `work` on the one grammar that is meant. A faulty grammar fails the command after that.
    fn with(&self, work: impl FnOnce(&Loaded) -> Result) -> Result {
        let mut file = self.read()?;
        let loaded = file.only(self.module.as_deref())?;
        let verdict = loaded.diagnose();
        work(&loaded).and(verdict)
    }
}

fn run(command: Command) -> Result {
    match command {
        Command::Check(target) => check::run(&mut target.read()?, target.module.as_deref()),
        Command::Parse { target, options } => target.with(|loaded| parse::run(loaded, &options)),
        Command::Tables { target, lookahead, selection } => {
            let method = lookahead.map(|method| match method {
                Method::Lr0 => Lookahead::Lr0,
                Method::Slr => Lookahead::Slr,
                Method::Lalr => Lookahead::Lalr,
                Method::Lr1 => Lookahead::Lr1,
            });
            target.with(|loaded| {
                let tables = analysis::Analysis::of(loaded)
                    .ok_or(Failure::Faulty)?
                    .tables(method, &selection)?;
                console::print(
                    &tables
                        .iter()
                        .map(|(_, table)| table.text())
                        .collect::<Vec<String>>()
                        .join("\n"),
                )
            })
        }
        Command::Report { target, options } => target.with(|loaded| report::run(loaded, &options)),
        Command::Generate { target, options } => {
            target.with(|loaded| generate::run(loaded, &options))
        }
        Command::Fmt(options) => fmt::run(&options),
        Command::Expand(options) => expand::run(&options),
        Command::Import { options } => import::run(&options),
    }
}

/// With `--text`, an input such as `-1` is no flag, unless the call makes sense with it as one.
fn read_arguments() -> Cli {
    Cli::try_parse().unwrap_or_else(|error| {
        let lenient = Cli::command().mut_subcommand("parse", |parse| {
            parse.mut_arg("input", |input| input.allow_hyphen_values(true))
        });
        match lenient.try_get_matches().and_then(|matches| Cli::from_arg_matches(&matches)) {
            Ok(cli) if matches!(&cli.command, Command::Parse { options, .. } if options.text) => {
                cli
            }
            _ => error.exit(),
        }
    })
}

fn main() -> ExitCode {
    match run(read_arguments().command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Faulty) => ExitCode::from(1),
        Err(Failure::WrongCall(message)) => {
            console::warn(format_args!("error: {message}"));
            ExitCode::from(2)
        }
    }
}
