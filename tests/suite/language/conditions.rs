//! Fragments, one character of context, and `EOF`.

use crate::compile::{messages, only_message};

#[test]
fn a_number_may_end_in_a_dot_beside_ranges_and_methods() {
    rrp::rrp_grammar! {
        mod g;
        skip " ";
        fragment DIGITS = "[0-9](_?[0-9])*";
        token INT = "(?&DIGITS)";
        token FLOAT = r"(?&DIGITS)\.(?&DIGITS)|(?&DIGITS)\.(?![.a-z])";
        token NAME = "[a-z]+";
        pub All: Vec<&str> = (INT { "int" } | FLOAT { "float" } | NAME | "." | "..")*;
    }
    assert_eq!(
        accepted!(g::All, "1. 1_0.5 1..2 1.max 1.").0.join(" "),
        "float float int .. int int . max float"
    );
}

#[test]
fn an_anchored_regex_beats_a_literal() {
    rrp::rrp_grammar! {
        mod g;
        skip r"\s+";
        skip r"(?m)^\*.*";
        token NAME = "[a-z]+";
        pub All: Vec<&str> = (NAME | "*")*;
    }
    assert_eq!(accepted!(g::All, "\u{feff}* x\na * b\n*\n *").0, ["a", "*", "b", "*"]);
}

#[test]
fn a_token_may_end_at_a_word_boundary() {
    rrp::rrp_grammar! {
        mod g;
        skip " ";
        token NOT_IN = r"NOT +IN\b";
        token NAME = r"\p{L}+";
        pub All: Vec<&str> = (NOT_IN | NAME | "NOT")*;
    }
    assert_eq!(
        accepted!(g::All, "NOT IN NOT INactive NOT INé NOT  IN").0,
        ["NOT IN", "NOT", "INactive", "NOT", "INé", "NOT  IN"]
    );
}

#[test]
fn regexes_whose_conditions_exclude_each_other_do_not_overlap() {
    let rules =
        |one: &str, other: &str| format!("token A = {one:?}; token B = {other:?}; pub S = A | B;");
    assert_eq!(messages(&rules("x(?=y)", "x(?!y)")), [""; 0]);
    assert_eq!(messages(&rules("(?<=y)x", "(?<!y)x")), [""; 0]);
    assert!(only_message(&rules("x(?=[yz])", "x(?!y)")).contains("both match `x`"));
}

#[test]
fn context_anywhere_else_is_refused() {
    for regex in ["a^b", r"a\bb", "(a$)+", "a(?=bc)", "(?=a)a", "a(?<=a)", "x(a|^b)", r"\<a"] {
        let message = only_message(&format!("token A = {regex:?}; pub S = A;"));
        assert!(message.contains("help:") && !message.contains("leave it out"), "{message}");
    }
}

#[test]
fn a_fragment_is_a_group_with_the_flags_around_it() {
    rrp::rrp_grammar! {
        mod g;
        token A = "(?i)x(?&PAIR)+";
        token B = "(?x) y (?&BLANK) [(?&PAIR)]";
        fragment PAIR = "a|b(?&C)";
        fragment C = "c";
        fragment BLANK = " ";
        pub S = A | B;
    }
    for text in ["XaBCa", "y &"] {
        accepted!(g::S, text);
    }
    assert!(
        only_message(r#"fragment F = "a(?&F)"; token A = "(?&F)"; pub S = A;"#)
            .contains("contains itself")
    );
    let doubling: String =
        (0..40).map(|n| format!("fragment F{} = \"(?&F{n})(?&F{n})\";", n + 1)).collect();
    assert!(
        only_message(&format!("fragment F0 = \"a\"; {doubling} token A = \"(?&F40)\"; pub S = A;"))
            .contains("too large")
    );
}

rrp::rrp_grammar! {
    mod ini;
    skip " ";
    token NAME = "[a-z]+";
    pub File: Vec<&str> = (("[" NAME "]" | key:NAME "=" NAME { key }) End)*;
    End = "\n" | EOF;
}

#[test]
fn the_last_line_needs_no_line_break() {
    assert_eq!(accepted!(ini::File, "[a]\nb = c\n").0, ["a", "b"]);
    let tree = ini::File.tree("[a]\nb = c ").unwrap();
    let eof = tree.leaves().find(|leaf| leaf.kind() == ini::kind::EOF).unwrap();
    assert_eq!((eof.span().range(), eof.parent().unwrap().name()), (9..9, "End"));
    assert_eq!(
        refused!(ini::File, "b = c d").to_string(),
        r#"1:7: expected "\n" or end of input, found "d""#
    );
    assert_eq!(refused!(ini::File, "b =").to_string(), "1:4: expected NAME, found end of input");
}

#[test]
fn eof_is_taken_if_it_can_be_and_once() {
    rrp::rrp_grammar! {
        mod g;
        pub Some: usize = "a" ends:EOF* { ends.len() };
        pub Two = EOF EOF;
    }
    assert_eq!(accepted!(g::Some, "a").0, 1);
    assert!(refused!(g::Two, "").is_incomplete());
}

#[test]
fn literals_do_not_count_toward_the_size_of_a_regex() {
    let mut rng = fastrand::Rng::with_seed(1);
    let literal = |_| format!("{:?}", String::from_iter((0..30).map(|_| rng.lowercase())));
    let literals = Vec::from_iter((0..1000).map(literal)).join(" | ");
    assert_eq!(messages(&format!("token NUM = \"[0-9]+\"; pub S = NUM | {literals};")), [""; 0]);
}
