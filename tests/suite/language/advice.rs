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

#[test]
fn rules_that_share_operators_get_one_table() {
    let rules = r#"pub S = "int" D "=" E; D = "*" D | D "[" "]" | "x";
                   E = E "+" E | E "*" E | E "[" E "]" | "x";"#;
    assert_cured(rules, "binds in `D` and `E`", r#"left "+";left "*";"#);
}

#[test]
fn operands_side_by_side_bind_tighter_than_infix_and_looser_than_postfix() {
    let regex = r#"pub R = R "|" R | R R | R "*" | "(" R ")" | "a";"#;
    assert_cured(regex, "shift/reduce", r#"left "|";left "(" "a" ADJACENT;left "*";"#);
    let calls = r#"pub E = E "+" E | E A | "fn" "x" "." E | A; A = "x" | "(" E ")";"#;
    assert_cured(calls, "shift/reduce", r#"left "+";left "x" "(";"#);
    let lambda = r#"pub E = E E | "fn" "x" "." E | "x";"#;
    assert_cured(lambda, "shift/reduce", "right LOOSE;left");
}

#[test]
fn a_new_operator_is_placed_among_the_levels() {
    let message =
        only_message(r#"left "+"; left "*"; pub E = E "+" E | E "*" E | E "==" E | "n";"#);
    assert!(message.ends_with(r#"put "==" before the level of "+""#), "{message}");
}

#[test]
fn an_operator_that_is_also_part_of_another_needs_a_narrower_rule() {
    let between = r#"pub E = E "and" E | #[prec("between")] E "between" E "and" E | "n";"#;
    let plain = between.replace(r#"#[prec("between")]"#, "");
    for rules in [format!(r#"left "and"; left "between"; {between}"#), plain] {
        let all = messages(&rules);
        assert!(all.iter().any(|message| message.contains("use a narrower rule")), "{all:#?}");
    }
}

#[test]
fn an_empty_rule_that_gives_way_is_no_loop() {
    assert_cured(r#"pub S = S S "b" | ();"#, "shift/reduce conflict", "#[prefer_shift] ()");
}

#[test]
fn notations_that_are_nearly_right_say_what_to_write() {
    for (rules, help) in [
        (r#"L<X> = X*; pub S = L<"a" | "b">;"#, "write `<( … | … )>`"),
        (r#"L<X> = X*; pub S = L<a:"a" { a }>;"#, "write `<(name:Item { … })>`"),
        (r#"type Token = T; skip T::Blank; token "a" = T::A; pub S = "a";"#, "`skip NAME = "),
    ] {
        assert!(only_message(rules).contains(help), "{rules}");
    }
}
