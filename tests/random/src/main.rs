//! Runs random grammars for as long as you like.

use clap::Parser;
use rrp_random::{Options, calls_text, run};
use std::path::PathBuf;
use std::process::ExitCode;

/// Runs random grammars through the real macro, and judges every call.
#[derive(Parser)]
struct Cli {
    /// How many grammars [default: until one fails]
    count: Option<u64>,
    /// The seed of the first
    #[arg(long, default_value_t = 0)]
    from: u64,
    /// Another checkout of rrp to test
    #[arg(long, value_name = "FOLDER")]
    rrp: Option<PathBuf>,
    /// Have this `rrp` command expand the grammars, and build them with the runtime alone
    #[arg(long, value_name = "COMMAND")]
    expand: Option<PathBuf>,
    /// Go on after a failure
    #[arg(long, requires = "count")]
    keep_going: bool,
    /// How many batches to build at once [default: one for each core]
    #[arg(long)]
    workers: Option<usize>,
    /// Only print the grammars
    #[arg(long, requires = "count")]
    print: bool,
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    let seeds = cli.from..cli.count.map_or(u64::MAX, |count| cli.from + count);
    if cli.print {
        seeds.for_each(|seed| println!("// Seed {seed}\n{}", calls_text(seed)));
        return ExitCode::SUCCESS;
    }
    let scratch = std::env::current_exe().unwrap().with_file_name("random");
    let workers =
        cli.workers.unwrap_or(std::thread::available_parallelism().map_or(1, usize::from));
    let report = run(&Options {
        seeds,
        scratch,
        product: cli.rrp,
        expander: cli.expand,
        workers,
        keeps_going: cli.keep_going,
        is_long: true,
    });
    report.counts.iter().for_each(|(what, count)| println!("{count:>9} {what}"));
    for (kind, seeds) in &report.seeds {
        let first = Vec::from_iter(seeds.iter().take(8));
        println!("{:>9} grammars fail, first {first:?}: {kind}", seeds.len());
    }
    println!("{:>9} failures", report.failures.len());
    ExitCode::from(u8::from(!report.failures.is_empty()))
}
