//! How every example that reads files behaves.
//!
//! It reads the paths that it is given, or standard input if there is none, and reports each fault as
//! `path:line:column: message`, with the lines concerned below that. It exits with 0 if all inputs are valid, with 1 if one is not, and
//! with 2 if one cannot be read or the output cannot be written.

mod streams;

use rrp::{Error, Span};
use std::fmt::Display;
use std::io::Read;
use std::process::ExitCode;
use streams::{Outcome, for_each_input, print, report};

/// Why an input is not valid, and where.
pub struct Fault {
    /// It begins with `line:column: `.
    message: String,
    snippet: String,
}

/// For what the parser knows nothing about.
pub fn fault_at<T: Source + ?Sized>(text: &T, span: Span, message: impl Display) -> Fault {
    let message = text.locate(Error::custom(span, message)).to_string();
    Fault { message, snippet: String::new() }
}

/// All faults of a text: `syntax` has those that `recover_tree` found. That runs no action, so
/// if one made `parse` fail, its error goes first.
#[allow(dead_code, reason = "an example that recovers values has all faults at once")]
pub fn faults<T: Source + ?Sized>(text: &T, first: Error, mut syntax: Vec<Error>) -> Vec<Fault> {
    if first.kind() == rrp::ErrorKind::Action {
        syntax.insert(0, first);
    }
    faults_of(text, syntax)
}

pub fn faults_of<T: Source + ?Sized>(text: &T, errors: Vec<Error>) -> Vec<Fault> {
    let fault =
        |error: Error| Fault { message: error.to_string(), snippet: text.snippet(&error) + "\n" };
    errors.into_iter().map(fault).collect()
}

/// What a grammar reads: text, or bytes.
pub trait Source {
    fn of(bytes: &[u8]) -> Result<&Self, Fault>;
    fn locate(&self, error: Error) -> Error;
    fn snippet(&self, error: &Error) -> String;
}

impl Source for str {
    fn of(bytes: &[u8]) -> Result<&str, Fault> {
        str::from_utf8(bytes).map_err(|error| {
            let valid = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
            let message = "the text is not valid UTF-8; if it is in Latin-1, Windows-1252 \
                           or another code page, save it as UTF-8";
            fault_at(&*valid, (valid.len()..valid.len()).into(), message)
        })
    }

    fn locate(&self, error: Error) -> Error {
        error.located_in(self)
    }

    fn snippet(&self, error: &Error) -> String {
        error.snippet(self)
    }
}

impl Source for [u8] {
    fn of(bytes: &[u8]) -> Result<&[u8], Fault> {
        Ok(bytes)
    }

    fn locate(&self, error: Error) -> Error {
        error.located_in_bytes(self)
    }

    fn snippet(&self, error: &Error) -> String {
        error.snippet_of_bytes(self)
    }
}

/// Known by a byte-order mark, or by the zeros around the first characters. None of our languages takes it.
fn refuse_wide_encoding(bytes: &[u8]) -> Result<&[u8], Fault> {
    let name = match bytes {
        [0xff, 0xfe, 0, 0, ..]
        | [0, 0, 0xfe, 0xff, ..]
        | [1..=0x7f, 0, 0, 0, ..]
        | [0, 0, 0, 1..=0x7f, ..] => "UTF-32",
        [0xff, 0xfe, ..]
        | [0xfe, 0xff, ..]
        | [1..=0x7f, 0, 1..=0x7f, 0, ..]
        | [0, 1..=0x7f, 0, 1..=0x7f, ..] => "UTF-16",
        _ => return Ok(bytes),
    };
    Err(fault_at("", Span::default(), format_args!("this file is in {name}; save it as UTF-8")))
}

/// Prints what `translate` makes of each input.
#[allow(dead_code, reason = "an example calls this or `run_tolerant`")]
pub fn run<T: Source + ?Sized>(translate: impl Fn(&T) -> Result<String, Vec<Fault>>) -> ExitCode {
    run_tolerant(|text| match translate(text) {
        Ok(output) => (output, Vec::new()),
        Err(faults) => (String::new(), faults),
    })
}

/// As [`run`], for an example that has an output beside its faults.
pub fn run_tolerant<T: Source + ?Sized>(
    translate: impl Fn(&T) -> (String, Vec<Fault>),
) -> ExitCode {
    for_each_input(|name, reader| process(name, reader, &translate))
}

fn process<T: Source + ?Sized>(
    name: &str,
    reader: &mut dyn Read,
    translate: impl Fn(&T) -> (String, Vec<Fault>),
) -> Outcome {
    let mut bytes = Vec::new();
    if let Err(error) = reader.read_to_end(&mut bytes) {
        return report(Outcome::IoFailure, format_args!("{name}: {error}"));
    }
    let text = refuse_wide_encoding(&bytes).and_then(T::of);
    let (output, faults) = text.map_or_else(|fault| (String::new(), vec![fault]), translate);
    let printed = print(&output);
    if faults.is_empty() {
        return printed;
    }
    let show = |Fault { message, snippet }| format!("{name}:{message}\n{snippet}");
    printed
        .max(report(Outcome::Invalid, faults.into_iter().map(show).collect::<String>().trim_end()))
}
