//! Every grammar that is deterministic with one token of lookahead is accepted.

use rrp::rrp_grammar;

#[test]
fn the_textbook_expression_grammar_with_calls() {
    rrp_grammar! {
        mod g;
        token N = "[0-9]";
        pub E: u32 = a:E "+" b:T { a + b } | T;
        T: u32 = a:T "*" b:F { a * b } | F;
        F: u32 = "(" E ")" | n:N { n.parse()? } | f:F "(" all:E $* "," ")" { f + all.len() as u32 };
    }
    assert_eq!(g::E.parse("((1+2)*3+4)*2").unwrap(), 26);
    assert_eq!(g::E.parse("2*1(5,(6)(7))()").unwrap(), 6);
}

#[test]
fn a_grammar_that_follow_sets_cannot_decide() {
    rrp_grammar! { mod g; pub S = L "=" R | R; L = "*" R | "x"; R = L; }
    assert_eq!(
        g::S.tree("*x=x").unwrap().to_string(),
        r#"(S (L "*" (R (L "x"))) "=" (R (L "x")))"#
    );
}

#[test]
fn a_grammar_whose_states_must_be_split() {
    rrp_grammar! {
        mod g;
        pub S: char = "a" E "c" | "a" F "d" | "b" F "c" | "b" E "d";
        E: char = "e" { 'E' };
        F: char = "e" { 'F' };
    }
    assert_eq!(
        ["aec", "aed", "bec", "bed"].map(|text| g::S.parse(text).unwrap()),
        ['E', 'F', 'F', 'E']
    );
}

#[test]
fn a_rule_whose_start_only_the_next_token_reveals() {
    rrp_grammar! {
        mod g;
        pub S: (char, usize) = "a" n:Run "x" { ('x', n) } | n:Run "y" { ('y', n) };
        Run: usize = all:"a"+ { all.len() };
    }
    assert_eq!(g::S.parse("aaax").unwrap(), ('x', 2));
    assert_eq!(g::S.parse("aaay").unwrap(), ('y', 3));
}

#[test]
fn strict_grammars_parse_alike() {
    rrp_grammar! { #[strict] pub mod g; pub L = "x" L?; }
    assert_eq!(g::L.tree("xx").unwrap().to_string(), r#"(L "x" (L "x"))"#);
}
