//! Where an example's input comes from, where its output goes, and how it exits.

use std::fmt::Display;
use std::io::{self, Read, Write};
use std::process::ExitCode;
use std::{env, fs};

/// The worst one decides the exit code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Valid = 0,
    Invalid = 1,
    IoFailure = 2,
}

/// Gives `process` each path of the command line, or else standard input, with its name.
pub fn for_each_input(process: impl Fn(&str, &mut dyn Read) -> Outcome) -> ExitCode {
    let open = |path: std::ffi::OsString| match fs::File::open(&path) {
        Ok(mut file) => process(&path.to_string_lossy(), &mut file),
        Err(error) => report(Outcome::IoFailure, format_args!("{}: {error}", path.display())),
    };
    let worst = env::args_os().skip(1).map(open).max();
    ExitCode::from(worst.unwrap_or_else(|| process("<stdin>", &mut io::stdin())) as u8)
}

pub fn print(output: &str) -> Outcome {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(output.as_bytes()).and_then(|()| stdout.flush()) {
        // A closed pipe only means that the reader, such as `head`, has seen enough.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            report(Outcome::IoFailure, format_args!("cannot write the output: {error}"))
        }
        _ => Outcome::Valid,
    }
}

pub fn report(outcome: Outcome, message: impl Display) -> Outcome {
    // If this fails too there is nowhere left to say so, and `eprintln!` would panic.
    let _ = writeln!(io::stderr(), "{message}");
    outcome
}
