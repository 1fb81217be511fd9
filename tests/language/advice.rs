//! The advice in a conflict's message, followed to the letter, makes the grammar compile.

use crate::compile::{messages, only_message};

/// Pastes in the indented lines of the help, and puts `#[inline]` where the help says.
fn follow_advice(rules: &str, message: &str) -> String {
    let (_, help) = message.split_once("help: ").expect("the message has advice");
    let mut mended = rules.to_string();
    for pasted in help.lines().filter_map(|line| line.strip_prefix("    ")) {
        match pasted.split_once("] ") {
            Some((_attribute, alternative)) => {
                let start = mended.rfind(alternative).expect("the advice quotes the grammar");
                mended.replace_range(start..start + alternative.len(), pasted);
            }
            None => mended.push_str(pasted),
        }
    }
    if let Some((_, rest)) = help.split_once("put `#[inline]` before ") {
        for rule in rest.lines().next().unwrap().split('`').skip(1).step_by(2) {
            mended = mended.replace(&format!("; {rule} ="), &format!("; #[inline] {rule} ="));
        }
    }
    mended
}

#[track_caller]
fn assert_cured(rules: &str, kind: &str, cure: &str) {
    let message = only_message(rules);
    assert!(message.lines().next().unwrap().contains(kind), "{message}");
    let mended = follow_advice(rules, &message);
    assert!(mended.contains(cure), "{message}");
    assert_eq!(messages(&mended), [""; 0], "{mended}");
}

#[test]
fn operators_without_levels() {
    let rules = r#"pub E = E "+" E | E "*" E | E "-" E | "n";"#;
    assert_cured(rules, "shift/reduce conflict", r#"left "+" "-";left "*";"#);
}

#[test]
fn an_operator_that_is_both_infix_and_prefix() {
    let rules = r#"pub E = E "-" E | E "*" E | E "(" E ")" | "n" | "-" E;"#;
    assert_cured(rules, "shift/reduce conflict", "#[prec(");
}

#[test]
fn the_dangling_else() {
    for rules in [
        r#"pub S = "x" | "if" "c" S ("else" S)?;"#,
        r#"pub S = "x" | "if" "c" S "else" S | "if" "c" S;"#,
    ] {
        assert_cured(rules, "shift/reduce conflict", "#[prefer_shift]");
    }
}

#[test]
fn lists_that_begin_alike() {
    let rules = r#"pub S = As Bs; As = A*; Bs = B*; A = "@" "a"; B = "@" "b";"#;
    assert_cured(rules, "shift/reduce conflict", "#[inline]");
}

#[test]
fn rules_that_differ_two_tokens_later() {
    let rules = r#"pub S = A "x" "1" | B "x" "2"; A = "a"; B = "a";"#;
    assert_cured(rules, "reduce/reduce conflict", "#[inline]");
}
