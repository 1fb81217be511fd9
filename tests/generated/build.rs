//! Writes listed and random grammars as calls of the real macro.

use rrp_judges::{lexers::Lexer, random};
use serde_json::Value;
use std::{env, fs, path::Path};

const VALUE_GRAMMARS: usize = 50;
const LEXERS: u64 = 40;

/// A closure over the text that returns `call`.
fn entry(key: impl std::fmt::Debug, grammar: &str, call: &str) -> String {
    format!("({key:?}, |text| {{ rrp::rrp_grammar! {{ {grammar} }} {call} }}),\n")
}

/// Those that compile.
fn cases() -> String {
    let cases: Vec<Value> = serde_json::from_str(include_str!("grammars.json")).unwrap();
    let accepted = cases.iter().filter(|case| !case["conflicts"][0].is_string()).map(|case| {
        let rules = case["rules"].as_array().unwrap().iter().map(|rule| rule.as_str().unwrap());
        let rules = rules.collect::<Vec<&str>>().join(" ");
        let mode = if case["strict"] == true { "#[strict]" } else { "" };
        let grammar = format!("{mode} #[allow(unused)] mod g; skip \" \"; pub {rules}");
        let call = format!(
            "g::{}.tree(text).ok().map(|tree| tree.to_string())",
            rules.split(' ').next().unwrap()
        );
        entry(case["name"].as_str().unwrap(), &grammar, &call)
    });
    format!("&[{}]", accepted.collect::<String>())
}

/// Those whose values can be filled in two ways are passed over.
fn values(count: usize, method: &str) -> String {
    let texts = (0..).map(|seed: u64| (seed, random::deterministic(seed).text(true)));
    let compiles = |text: &str| rrp_syntax::compile(text.parse().unwrap()).tables.is_some();
    let entries = texts.filter(|(_, text)| compiles(text)).take(count);
    let entries = entries.map(|(seed, text)| entry(seed, &text, &format!("g::R0.{method}(text)")));
    format!("&[{}]", entries.collect::<String>())
}

/// Those that need their marks.
fn marked() -> String {
    let texts = (0..).map(|seed: u64| (seed, random::grammar(seed).marked_text(true)));
    let races = |text: &str| {
        rrp_syntax::analyse(text.parse().unwrap())
            .machine
            .is_some_and(|machine| machine.has_forks() && !machine.has_conflicts())
            && rrp_syntax::compile(text.parse().unwrap()).tables.is_some()
    };
    let entries = texts.filter(|(_, text)| races(text)).take(VALUE_GRAMMARS / 3);
    format!(
        "&[{}]",
        entries.map(|(seed, text)| entry(seed, &text, "g::R0.parse(text)")).collect::<String>()
    )
}

fn lexers() -> String {
    let entries =
        (0..LEXERS).map(|seed| entry(seed, &Lexer::random(seed).text(), "g::All.parse(text)"));
    format!("&[{}]", entries.collect::<String>())
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");

    let files = [
        ("cases", cases()),
        ("values", values(VALUE_GRAMMARS, "parse")),
        ("recoveries", values(VALUE_GRAMMARS / 5, "recover")),
        ("marked", marked()),
        ("lexers", lexers()),
    ];
    for (name, code) in files {
        fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join(format!("{name}.rs")), code)
            .unwrap();
    }
}
