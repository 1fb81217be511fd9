//! CPython 3.13, and its standard library.

use fastrand::Rng;
use regex::Regex;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

/// `RRP_PYTHON` names it, if it is not `python3.13`.
fn interpreter() -> Command {
    let mut python = Command::new(std::env::var("RRP_PYTHON").unwrap_or("python3.13".to_owned()));
    python.args(["-I", "-X", "utf8", "-W", "ignore"]);
    python
}

/// What the script prints for this input.
pub fn run(script: &str, input: &str) -> String {
    let script =
        format!("import sys\nassert sys.version_info[:2] == (3, 13), sys.version\n{script}");
    let mut python = interpreter();
    python.args(["-c", &script]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = python.spawn().expect("CPython 3.13, as `python3.13` or in RRP_PYTHON");
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input.as_bytes()));
        child.wait_with_output().unwrap()
    });
    assert!(output.status.success(), "CPython 3.13 failed; RRP_PYTHON can name it");
    String::from_utf8(output.stdout).unwrap()
}

/// The path and the text of each file that is in UTF-8, tests included.
pub fn standard_library() -> Vec<(PathBuf, String)> {
    let script = "import pathlib, sysconfig
for path in sorted(pathlib.Path(sysconfig.get_path('stdlib')).rglob('*.py')):
    if 'site-packages' not in path.parts: print(path)";
    let read = |path: &str| {
        Some((
            path.into(),
            std::fs::read_to_string(path).ok()?.trim_start_matches('\u{feff}').to_owned(),
        ))
    };
    run(script, "").lines().filter_map(read).collect()
}

/// Endless copies of the texts, each with one token left out, added, replaced or swapped with the next.
pub fn altered(texts: &[String], seed: u64) -> impl Iterator<Item = String> {
    // An f-string is taken apart, so that its fields are altered too.
    let pattern = Regex::new(concat!(
        r#"#.*|\b[fF]['"]|(?s:'''.*?'''|""".*?""")|"([^"\\\n{]|\\.)*"|'([^'\\\n{]|\\.)*'|"#,
        r"[0-9][\w.]*|\w+|\.\.\.|->|(\*\*|//|<<|>>|[-+*/%&|^@<>=!:])=?|\S",
    ))
    .unwrap();
    let mut rng = Rng::with_seed(seed);
    let copy = move || {
        let text = rng.choice(texts)?;
        let tokens: Vec<_> =
            pattern.find_iter(text).filter(|token| !token.as_str().starts_with('#')).collect();
        let (pair, other) = (rng.choice(tokens.windows(2))?, rng.choice(&tokens)?.as_str());
        let (this, between, next) =
            (pair[0].as_str(), &text[pair[0].end()..pair[1].start()], pair[1].as_str());
        let new = match rng.u8(..4) {
            0 => format!("{between}{next}"),
            1 => format!("{other} {this}{between}{next}"),
            2 => format!("{other} {between}{next}"),
            _ => format!("{next} {between}{this} "),
        };
        Some(format!("{}{new}{}", &text[..pair[0].start()], &text[pair[1].end()..]))
    };
    std::iter::repeat_with(copy).flatten()
}
