use crate::{file, grammar, in_repository, rrp, stdout};
use std::process::Command;

#[test]
fn json_sentences_are_accepted_by_the_example_and_by_serde_json() {
    let example = in_repository("examples/json/main.rs");
    let run = rrp(&["generate", &example, "--count", "400"]);
    assert_eq!((run.stdout.lines().count(), &*run.stderr), (400, ""));
    for sentence in run.stdout.lines() {
        assert!(
            serde_json::from_str::<&serde_json::value::RawValue>(sentence).is_ok(),
            "{sentence}"
        );
    }
    let paths = run
        .stdout
        .lines()
        .enumerate()
        .map(|(index, sentence)| file(&format!("sentence-{index}.json"), sentence));
    let mut command = Command::new(env!("CARGO"));
    command
        .args(["run", "--quiet", "--example", "json"])
        .args(paths)
        .current_dir(in_repository(""));
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn the_seed_decides_the_sentences() {
    let example = in_repository("examples/calc.rs");
    let [one, again, other] =
        ["1", "1", "2"].map(|seed| stdout(&["generate", &example, "--json", "--seed", seed]));
    assert!(one == again && one != other);
}

#[test]
fn every_transition_is_taken_and_precedence_is_obeyed() {
    let rules = r#"nonassoc "<"; left "+"; pub S = E | "k" ("x" | "y" "z"?)+ ";"; E = E "<" E | E "+" E | "n";"#;
    let path = grammar("cover", rules);
    let output = stdout(&["generate", &path]);
    for piece in ["n < n", "n + n", "k x", "k y", "y z", "y ;", "y x", "y y"] {
        assert!(output.contains(piece), "{piece}: {output}");
    }
    for sentence in output.lines() {
        stdout(&["parse", &path, "-t", sentence]);
    }
}

#[test]
fn what_cannot_be_covered_is_named() {
    let run = rrp(&["generate", &in_repository("examples/lua/grammar.rs")]);
    assert_eq!(
        run.stderr,
        "note: `LONG_STRING` from String.0 is not covered: that token needs Rust code to lex, or is never found\n"
    );
    assert_eq!(rrp(&["generate", &in_repository("examples/toml/grammar.rs"), "--json"]).stderr, "");
    let own = file(
        "names.rs",
        r#"rrp_grammar! { mod g; type Token = u8; token A = 1; token ";" = 2; pub S = A ";"; }"#,
    );
    assert_eq!(stdout(&["generate", &own]), "A ;\n");
}

#[test]
fn a_grammar_without_a_skip_gets_no_spaces() {
    let csv =
        file("csv.rs", r#"rrp_grammar! { mod g; token FIELD = "[^,]+"; pub Row = FIELD $ ","; }"#);
    assert!(!stdout(&["generate", &csv, "--count", "20"]).contains(' '));
}

#[test]
fn no_sentence_has_a_known_mistake_and_no_note_asks_for_one() {
    let rules =
        r#"pub S = "a" "b" | #[error = "no"] "a" Wrong | #[error = "short"] "a"; Wrong = "c"+;"#;
    let path = grammar("mistakes", rules);
    let run = rrp(&["generate", &path, "--count", "5"]);
    assert_eq!((&*run.stdout, &*run.stderr), ("a b\nab\n", ""));
    assert!(rrp(&["parse", &path, "-t", "a c c"]).stderr.starts_with("<text>:1:1: no\n"));
    assert!(stdout(&["report", &path, "--svg", "S"]).contains("error: short"));
}

#[test]
fn a_scanner_that_is_asked_in_every_sentence_is_taken_to_pass() {
    let rules =
        r#"scanner Ends { token ";" as END; token BODY; skip NOTE; } pub S = "a" BODY? ";";"#;
    let run = rrp(&["generate", &grammar("scanned", rules)]);
    assert_eq!((run.code, run.stdout.replace(' ', "")), (0, "a;\n".to_owned()), "{run:?}");
    assert!(run.stderr.starts_with("note: the scanner is Rust code, and is taken to pass"));
    assert!(run.stderr.contains("note: `BODY` from S.1 is not covered: that token needs Rust"));
}
