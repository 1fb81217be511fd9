//! Real Lua from Debian's packages, and copies of it with one token wrong.

use fastrand::Rng;
use regex::Regex;
use std::ops::Range;
use std::path::PathBuf;
use std::process::Command;

const PACKAGES: [&str; 3] = ["nmap-common", "lua-penlight", "luarocks"];

/// Every Lua file of the packages, which must be installed.
pub fn corpus() -> Vec<PathBuf> {
    let listing = Command::new("dpkg").arg("-L").args(PACKAGES).output().expect("dpkg");
    assert!(listing.status.success(), "install {PACKAGES:?}");
    let listing = String::from_utf8(listing.stdout).unwrap();
    let paths = listing.lines().filter(|path| path.ends_with(".lua") || path.ends_with(".nse"));
    let mut paths: Vec<PathBuf> = paths.map(PathBuf::from).filter(|path| path.is_file()).collect();
    paths.sort();
    paths
}

/// The files of the corpus that are UTF-8.
pub fn texts() -> Vec<String> {
    corpus().iter().filter_map(|path| std::fs::read_to_string(path).ok()).collect()
}

fn tokens(pattern: &Regex, text: &str) -> Vec<Range<usize>> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(found) = pattern.find_at(text, at) {
        at = found.end();
        let bracket = found.as_str().trim_start_matches('-');
        if bracket.len() > 1
            && bracket.starts_with('[')
            && bracket.trim_matches(['[', '=']).is_empty()
        {
            at += text[at..].find(&bracket.replace('[', "]")).unwrap() + bracket.len();
        }
        tokens.extend(
            (!found.as_str().starts_with("--") && !found.as_str().starts_with("#!"))
                .then_some(found.start()..at),
        );
    }
    tokens
}

/// Without end: the index of a text, and a copy with one token removed, added, replaced by
/// another or swapped with the next. Some copies are still valid.
pub fn altered(texts: &[String], seed: u64) -> impl Iterator<Item = (usize, String)> {
    let pattern = Regex::new(concat!(
        r#"\A#!.*|(--)?\[=*\[|--.*|"([^"\\]|\\(?s:.))*"|'([^'\\]|\\(?s:.))*'|"#,
        r"\.?[0-9][\w.]*|\w+|\.{2,3}|[<>=~]=|<<|>>|//|::|\S",
    ))
    .unwrap();
    let mut rng = Rng::with_seed(seed);
    let copy = move || {
        let index = rng.usize(..texts.len());
        let (text, tokens) = (&texts[index], tokens(&pattern, &texts[index]));
        let pair = rng.choice(tokens.windows(2))?;
        let (this, next, other) =
            (&text[pair[0].clone()], &text[pair[1].clone()], &text[rng.choice(&tokens)?.clone()]);
        let between = &text[pair[0].end..pair[1].start];
        let new = match rng.u8(..4) {
            0 => format!(" {between}{next}"),
            1 => format!(" {other} {this}{between}{next}"),
            2 => format!(" {other} {between}{next}"),
            _ => format!(" {next} {between} {this} "),
        };
        Some((index, format!("{}{new}{}", &text[..pair[0].start], &text[pair[1].end..])))
    };
    std::iter::repeat_with(copy).flatten()
}
