//! Limits on size whose grammars are too long to write out in `ui/`.

use crate::compile::only_message;

#[track_caller]
fn assert_refused(rules: &str, reason: &str) {
    let message = only_message(rules);
    assert!(message.contains(reason), "{message}");
}

fn for_each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

#[test]
fn deep_groups_and_operators() {
    let (open, close) = ("(".repeat(500), ")".repeat(500));
    assert_refused(&format!(r#"pub S = {open} "a" {close};"#), "nested more than");
    assert_refused(&format!(r#"pub S = "a"{};"#, "?".repeat(50_000)), "nested more than");
}

#[test]
fn deep_templates() {
    let chain = for_each(500, |index| format!("T{index}<X> = T{}<X>;", index + 1));
    assert_refused(&format!(r#"pub S = T0<"a">; {chain} T500<X> = X;"#), "`S` is too large");
}

#[test]
fn too_many_alternatives() {
    let alternatives = for_each(1_000, |index| format!(r#"| "k{index}" {{ {index} }}"#));
    let rules = for_each(61, |index| format!(r#"pub R{index}: u32 = "x" {{ 0 }} {alternatives};"#));
    assert_refused(&rules, "symbols or alternatives");
}

/// The parser must remember which of the rules are still possible: any subset of them.
#[test]
fn exponentially_many_parser_states() {
    const RULES: usize = 20;
    let rule = |own: usize| {
        let others = (0..RULES).filter(|&other| other != own).map(|other| format!(r#""a{other}""#));
        format!(r#"R{own} = ({})* "end{own}";"#, others.collect::<Vec<_>>().join("|"))
    };
    let choice = for_each(RULES, |index| format!("| R{index}"));
    assert_refused(
        &format!("pub S = {choice}; {}", for_each(RULES, rule)),
        "the parser needs more",
    );
}
