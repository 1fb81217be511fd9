//! Every command ends on random faulty grammars, with a verdict and within a gigabyte.
//!
//! `RRP_SEEDS=1000` runs more grammars, and `RRP_FIRST_SEED` says where to begin.

mod damage;
mod grammars;
mod yacc;

use crate::file;
use fastrand::Rng;
use std::collections::BTreeSet;
use std::process::{Command, Stdio};

const MAX_KILOBYTES: u32 = 1 << 20;
/// Far more than an unoptimised build needs on a busy machine.
const MAX_SECONDS: u32 = 120;

/// What the calls so far have come to.
#[derive(Default)]
pub struct Trial {
    failures: Vec<String>,
    /// Each subcommand with each exit code that it has had.
    verdicts: BTreeSet<(String, i32)>,
}

impl Trial {
    /// Gives the standard output, and notes a failure if the call does not end with a verdict.
    pub fn run(&mut self, arguments: &[&str]) -> String {
        let script = format!("ulimit -v {MAX_KILOBYTES} && exec timeout {MAX_SECONDS} \"$@\"");
        let output = Command::new("sh")
            .args(["-c", &script, "sh", env!("CARGO_BIN_EXE_rrp")])
            .args(arguments)
            .stdin(Stdio::null())
            .output()
            .unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr);
        match output.status.code() {
            // The command's own help follows a call that its flags do not allow.
            Some(code @ 0..=2) if !stderr.contains("panicked at") && !stderr.contains("--help") => {
                self.verdicts.insert((arguments[0].to_owned(), code));
            }
            _ => {
                let last_lines = Vec::from_iter(stderr.lines().rev().take(4));
                let failure = format!("rrp {arguments:?}: {}\n{last_lines:#?}", output.status);
                eprintln!("{failure}");
                self.failures.push(failure);
            }
        }
        String::from_utf8_lossy(&output.stdout).into_owned()
    }

    /// Makes every call that takes a grammar.
    pub fn try_grammar(&mut self, path: &str, rule: &str, rng: &mut Rng) {
        self.run(&["check", path]);
        self.run(&["fmt", "--check", path]);
        self.run(&["expand", path]);
        self.run(&["tables", path]);
        for method in ["lr0", "slr", "lalr", "lr1"] {
            self.run(&["tables", path, "--lookahead", method]);
        }
        self.run(&["report", path]);
        self.run(&["report", path, "--dot"]);
        self.run(&["report", path, "--svg", rule]);
        let sentences = self.run(&["generate", path, "--json", "--count", "5"]);
        let sentence = rng.choice(Vec::from_iter(sentences.lines()));
        let sentence: String =
            sentence.and_then(|line| serde_json::from_str(line).ok()).unwrap_or_default();
        let input = format!("{path}.txt");
        for text in [grammars::damaged_input(&sentence, rng), sentence] {
            std::fs::write(&input, text).unwrap();
            self.run(&["parse", path, &input, "--trace"]);
            let format = rng.choice([&[][..], &["--json"], &["--indent"]]).unwrap();
            // Without tables, a parse stops before it looks at its input or its flags.
            if sentences.is_empty() && rng.u8(..4) > 0 {
                return;
            }
            self.run(&[&["parse", path, &input], format].concat());
        }
    }

    #[track_caller]
    pub fn assert_all_ended(&self) {
        assert!(self.failures.is_empty(), "{}", self.failures.join("\n"));
    }

    /// The grammars are neither all refused nor all sound.
    #[track_caller]
    fn assert_both_verdicts(&self, subcommands: &[&str]) {
        for (name, code) in subcommands.iter().flat_map(|&name| [(name, 0), (name, 1)]) {
            assert!(self.verdicts.contains(&(name.to_owned(), code)), "no {name} gave {code}");
        }
    }
}

fn seeds() -> std::ops::Range<u64> {
    let number = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let first = number("RRP_FIRST_SEED", 0);
    first..first + number("RRP_SEEDS", 12)
}

#[test]
fn every_command_ends_on_random_faulty_grammars() {
    let mut trial = Trial::default();
    for seed in seeds() {
        let rng = &mut Rng::with_seed(seed);
        let body = match seed % 10 {
            0..7 => grammars::grammar(rng),
            7..9 => damage::damaged(&grammars::grammar(rng), grammars::PIECES, rng),
            _ => damage::damaged(&rrp_random::grammar_text(seed), grammars::PIECES, rng),
        };
        let path =
            file(&format!("faulty-{seed}.rs"), format!("rrp::rrp_grammar! {{\n{body}\n}}\n"));
        let rule = grammars::some_rule(&body, rng);
        trial.try_grammar(&path, rule, rng);
    }
    trial.assert_all_ended();
    if seeds().count() >= 10 {
        trial.assert_both_verdicts(&["check", "parse", "tables", "report", "generate", "expand"]);
    }
}

#[test]
fn import_ends_on_random_faulty_yacc() {
    let mut trial = Trial::default();
    for seed in seeds() {
        let path = file(&format!("faulty-{seed}.y"), yacc::grammar(&mut Rng::with_seed(seed)));
        trial.run(&["import", &path]);
        let imported = trial.run(&["import", &path, "--settle", "--keywords"]);
        trial.run(&["check", &file(&format!("faulty-{seed}-imported.rs"), imported)]);
    }
    trial.assert_all_ended();
    if seeds().count() >= 10 {
        trial.assert_both_verdicts(&["import"]);
    }
}

#[test]
fn import_ends_on_damaged_lalrpop() {
    const PIECES: &[&str] = &[
        "<",
        ">",
        "(",
        ")",
        "{",
        "}",
        "=>",
        "=>?",
        "<>",
        "@L",
        "!",
        "*",
        ",",
        "\"",
        "'",
        "é",
        "#[inline]",
    ];
    let mut trial = Trial::default();
    for seed in seeds() {
        let rng = &mut Rng::with_seed(seed);
        let name = rng.choice(["lexing", "macros", "own_lexer", "places", "values"]).unwrap();
        let path = crate::in_repository(&format!("tests/lalrpop/grammars/{name}.lalrpop"));
        let text = damage::damaged(&std::fs::read_to_string(path).unwrap(), PIECES, rng);
        trial.run(&["import", &file(&format!("faulty-{seed}.lalrpop"), text)]);
    }
    for (name, rules) in [
        ("growing", r#"pub S = M<"a">; M<T>: () = { T, M<(T T)> };"#),
        ("cycle", r#"pub S = A; #[inline] A: () = { @L "a" => (), B }; #[inline] B: () = "b" A;"#),
        ("untyped", "pub S = S;"),
        ("wide", &format!(r#"pub S: usize = <@L> {} => <>;"#, r#""a"? "b" "#.repeat(40))),
    ] {
        trial.run(&["import", &file(&format!("{name}.lalrpop"), format!("grammar; {rules}"))]);
    }
    trial.assert_all_ended();
    trial.assert_both_verdicts(&["import"]);
}

#[test]
fn every_command_ends_where_a_mark_lets_an_empty_rule_repeat() {
    let mut trial = Trial::default();
    let path = crate::grammar("empty-loop", r#"pub S = Item*; Item = #[lookahead] "x"?;"#);
    trial.try_grammar(&path, "Item", &mut Rng::with_seed(0));
    trial.assert_all_ended();
    assert!(trial.run(&["check", &path]).starts_with("grammar `g`: faulty"));
}

#[test]
fn generate_ends_where_the_shortest_sentence_is_huge() {
    let rules = String::from_iter((1..=50).map(|next| format!("A{} = A{next} A{next};", next - 1)));
    let path = crate::grammar("doubling", &format!(r#"pub S = A0 | "b"; {rules} A50 = "a";"#));
    let mut trial = Trial::default();
    assert_eq!(trial.run(&["generate", &path]), "b\n");
}

#[test]
fn check_ends_where_a_long_list_of_keywords_may_be_empty() {
    let keywords = String::from_iter((0..300).map(|index| format!(r#""k{index}" | "#)));
    let rules = format!("pub S = {}; Word = {keywords} ();", "Word ".repeat(200));
    let output = Trial::default().run(&["check", &crate::grammar("optional-keyword", &rules)]);
    assert!(output.starts_with("grammar `g`: faulty"), "{output}");
}
