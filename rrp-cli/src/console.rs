//! Files in, and text out.

use std::fmt::Display;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

pub enum Failure {
    /// A grammar or an input is at fault, and that has been reported.
    Faulty,
    WrongCall(String),
}

pub type Result<T = ()> = std::result::Result<T, Failure>;

pub fn wrong_call<T>(message: impl Into<String>) -> Result<T> {
    Err(Failure::WrongCall(message.into()))
}

/// Reports a fault, and gives the failure for it.
pub fn fault(message: impl Display) -> Failure {
    warn(message);
    Failure::Faulty
}

/// A closed pipe only means that the reader has seen enough.
pub fn print(text: &(impl AsRef<[u8]> + ?Sized)) -> Result {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_ref()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            wrong_call(format!("cannot write the output: {error}"))
        }
        _ => Ok(()),
    }
}

pub fn warn(message: impl Display) {
    // If this fails there is nowhere left to say so, and `eprintln!` would panic.
    let _ = writeln!(io::stderr(), "{message}");
}

pub fn syntax_error<E: Display>(name: impl Display, text: &str, error: &rrp::Error<E>) -> Failure {
    fault(format_args!("{name}:{error}\n{}", error.snippet(text)))
}

/// The path `-` is standard input.
pub fn read_raw(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = match path == Path::new("-") {
        true => io::stdin().read_to_end(&mut bytes),
        false => std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
    };
    if let Err(error) = read {
        return wrong_call(format!("cannot read {}: {error}", path.display()));
    }
    Ok(bytes)
}

/// Those of a text, in any encoding that extends ASCII.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let bytes = read_raw(path)?;
    if let [0xff, 0xfe, ..]
    | [0xfe, 0xff, ..]
    | [1..=0x7f, 0, 1..=0x7f, 0, ..]
    | [0, 1..=0x7f, 0, 1..=0x7f, ..] = bytes[..]
    {
        return Err(fault(format_args!(
            "{}:1:1: this file is in UTF-16; save it as UTF-8",
            path.display()
        )));
    }
    Ok(bytes)
}

pub fn read(path: &Path) -> Result<String> {
    String::from_utf8(read_bytes(path)?).map_err(|error| {
        let valid = String::from_utf8_lossy(&error.as_bytes()[..error.utf8_error().valid_up_to()]);
        let line = 1 + valid.replace("\r\n", "\n").matches(['\n', '\r']).count();
        let column = 1 + valid.rsplit(['\n', '\r']).next().unwrap_or_default().chars().count();
        fault(format_args!(
            "{}:{line}:{column}: the text is not valid UTF-8; if it is in Latin-1 or another code page, save it as UTF-8",
            path.display()
        ))
    })
}

/// Gives each file its text. If one cannot be written, all are left as they were.
pub fn write_all(files: &[(PathBuf, String)]) -> Result {
    let before = Vec::from_iter(files.iter().map(|(path, _)| std::fs::read(path).ok()));
    for (index, (path, text)) in files.iter().enumerate() {
        if let Err(error) = std::fs::write(path, text) {
            for ((path, _), bytes) in files[..=index].iter().zip(&before) {
                _ = bytes.as_ref().map_or_else(
                    || std::fs::remove_file(path),
                    |bytes| std::fs::write(path, bytes),
                );
            }
            return wrong_call(format!("cannot write {}: {error}", path.display()));
        }
    }
    Ok(())
}

/// For `--check`: names the files that would change, and fails if there are any.
pub fn report_changes(files: &[(PathBuf, String)]) -> Result {
    files.iter().for_each(|(path, _)| warn(format_args!("{} would change", path.display())));
    if files.is_empty() { Ok(()) } else { Err(Failure::Faulty) }
}

/// A string, or if they are no UTF-8, a list of numbers.
pub fn json_of(bytes: &[u8]) -> serde_json::Value {
    str::from_utf8(bytes).map_or_else(|_| bytes.into(), Into::into)
}

/// As rustc reads a file: without a byte-order mark, and with LF for CR LF.
pub fn normalised(text: &str) -> String {
    text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n")
}
