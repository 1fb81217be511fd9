//! How every example that reads files behaves.
//!
//! It reads the paths that it is given, or standard input if there is none, and reports faults as
//! `path:line:column: message`. It exits with 0 if all inputs are valid, with 1 if one is not, and
//! with 2 if one cannot be read or the output cannot be written.

use std::fmt::Display;
use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs, str};

/// Why an input is not valid, and where. Lines and columns count from 1.
pub struct Fault {
    pub line: usize,
    pub column: usize,
    pub message: String,
}

impl<E: Display> From<rrp::Error<E>> for Fault {
    fn from(error: rrp::Error<E>) -> Fault {
        Fault { line: error.line(), column: error.column(), message: error.message().to_string() }
    }
}

/// The worst one decides the exit code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Valid = 0,
    Invalid = 1,
    IoFailure = 2,
}

/// Prints what `translate` makes of each input.
pub fn run(translate: impl Fn(&str) -> Result<String, Fault>) -> ExitCode {
    let paths = env::args_os().skip(1).map(PathBuf::from);
    let worst = paths
        .map(|path| process(&path.to_string_lossy(), fs::read(&path), &translate))
        .max()
        .unwrap_or_else(|| process("<stdin>", read_standard_input(), &translate));
    ExitCode::from(worst as u8)
}

fn read_standard_input() -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn process(
    name: &str,
    contents: io::Result<Vec<u8>>,
    translate: impl Fn(&str) -> Result<String, Fault>,
) -> Outcome {
    let bytes = match contents {
        Ok(bytes) => bytes,
        Err(error) => return report(Outcome::IoFailure, format_args!("{name}: {error}")),
    };
    match decode(&bytes).and_then(translate) {
        Ok(output) => print(&output),
        Err(Fault { line, column, message }) => {
            report(Outcome::Invalid, format_args!("{name}:{line}:{column}: {message}"))
        }
    }
}

fn decode(bytes: &[u8]) -> Result<&str, Fault> {
    str::from_utf8(bytes).map_err(|error| {
        let valid = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
        // Like the parser's own errors, this gives a byte-order mark no column.
        let valid = valid.strip_prefix('\u{feff}').unwrap_or(&valid);
        Fault {
            line: 1 + valid.matches('\n').count(),
            column: 1 + valid.chars().rev().take_while(|&c| c != '\n').count(),
            message: "the text is not valid UTF-8".to_string(),
        }
    })
}

fn print(output: &str) -> Outcome {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(output.as_bytes()).and_then(|()| stdout.flush()) {
        // A closed pipe only means that the reader, such as `head`, has seen enough.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            report(Outcome::IoFailure, format_args!("cannot write the output: {error}"))
        }
        _ => Outcome::Valid,
    }
}

fn report(outcome: Outcome, message: impl Display) -> Outcome {
    // If this fails too there is nowhere left to say so, and `eprintln!` would panic.
    let _ = writeln!(io::stderr(), "{message}");
    outcome
}
