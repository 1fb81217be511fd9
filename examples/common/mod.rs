//! How every example that reads files behaves.
//!
//! It reads the paths that it is given, or standard input if there is none, and reports each fault as
//! `path:line:column: message`, with the lines concerned below that. It exits with 0 if all inputs are valid, with 1 if one is not, and
//! with 2 if one cannot be read or the output cannot be written.

mod encoding;

pub use encoding::Encoding;

use std::fmt::Display;
use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};

/// Why an input is not valid, and where.
pub struct Fault {
    /// It begins with `line:column: `.
    message: String,
    snippet: String,
}

impl Fault {
    /// For what the parser knows nothing about.
    pub fn at(text: &str, offset: usize, message: impl Display) -> Fault {
        // Like the parser's own errors, this gives a byte-order mark no column.
        let before = text[..offset].strip_prefix('\u{feff}').unwrap_or(&text[..offset]);
        let line = 1 + before.replace("\r\n", "\n").matches(['\n', '\r']).count();
        let column = 1 + before.rsplit(['\n', '\r']).next().unwrap_or_default().chars().count();
        Fault { message: format!("{line}:{column}: {message}"), snippet: String::new() }
    }
}

/// All faults of a text: `syntax` has those that `recover_tree` found. That runs no action, so
/// if one made `parse` fail, its error goes first.
pub fn faults(text: &str, first: rrp::Error, mut syntax: Vec<rrp::Error>) -> Vec<Fault> {
    if first.kind() == rrp::ErrorKind::Action {
        syntax.insert(0, first);
    }
    let fault = |error: rrp::Error| Fault {
        message: error.to_string(),
        snippet: error.snippet(text) + "\n",
    };
    syntax.into_iter().map(fault).collect()
}

/// The worst one decides the exit code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Valid = 0,
    Invalid = 1,
    IoFailure = 2,
}

/// Prints what `translate` makes of each input.
pub fn run(encoding: Encoding, translate: impl Fn(&str) -> Result<String, Vec<Fault>>) -> ExitCode {
    let paths = env::args_os().skip(1).map(PathBuf::from);
    let worst = paths
        .map(|path| process(&path.to_string_lossy(), fs::read(&path), encoding, &translate))
        .max()
        .unwrap_or_else(|| process("<stdin>", read_standard_input(), encoding, &translate));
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
    encoding: Encoding,
    translate: impl Fn(&str) -> Result<String, Vec<Fault>>,
) -> Outcome {
    let bytes = match contents {
        Ok(bytes) => bytes,
        Err(error) => return report(Outcome::IoFailure, format_args!("{name}: {error}")),
    };
    match encoding.decode(&bytes).map_err(|fault| vec![fault]).and_then(|text| translate(&text)) {
        Ok(output) => print(&output),
        Err(faults) => {
            let show = |Fault { message, snippet }| format!("{name}:{message}\n{snippet}");
            report(Outcome::Invalid, faults.into_iter().map(show).collect::<String>().trim_end())
        }
    }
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
