//! Levels, `#[prec]` and `#[prefer_shift]`.

use rrp::rrp_grammar;

rrp_grammar! {
    mod g;
    skip " ";
    token N = "[0-9]";
    token POWER = r"\^|\*\*";

    nonassoc "<";
    left "+" "-";
    left "*";
    right NEGATE;
    right POWER;
    left "!";

    pub E: String =
        n:N { n.to_string() }
        | "(" E ")"
        | a:E "<" b:E { format!("({a}<{b})") }
        | a:E op:("+" | "-") b:E { format!("({a}{op}{b})") }
        | a:E "*" b:E { format!("({a}*{b})") }
        | a:E POWER b:E { format!("({a}^{b})") }
        | #[prec(NEGATE)] "-" a:E { format!("(-{a})") }
        | #[prec("+")] "~" a:E { format!("(~{a})") }
        | a:E "!" { format!("({a}!)") };
}

fn grouped(text: &str) -> String {
    g::E.parse(text).unwrap()
}

#[test]
fn later_levels_bind_tighter() {
    assert_eq!(grouped("1 < 2 + 3 * 4 ^ 5 !"), "(1<(2+(3*(4^(5!)))))");
    assert_eq!(grouped("1 ! ^ 2 * 3 + 4 < 5"), "(((((1!)^2)*3)+4)<5)");
    assert_eq!(grouped("(1 + 2) * 3"), "((1+2)*3)");
}

#[test]
fn associativity() {
    assert_eq!(grouped("1 - 2 + 3 - 4"), "(((1-2)+3)-4)");
    assert_eq!(grouped("1 ^ 2 ** 3"), "(1^(2^3))");
}

#[test]
fn a_nonassociative_operator_is_refused_and_not_expected() {
    let error = g::E.parse("1<2<3").unwrap_err();
    assert_eq!(error.span().range(), 3..4);
    assert_eq!(error.expected(), [r#""!""#, r#""*""#, r#""+""#, r#""-""#, "POWER", "end of input"]);
    assert_eq!(grouped("(1<2)<3"), "((1<2)<3)");
}

#[test]
fn prec_takes_a_new_name_or_a_token() {
    assert_eq!(grouped("-2*3"), "((-2)*3)");
    assert_eq!(grouped("-2^3"), "(-(2^3))");
    assert_eq!(grouped("1--2-3"), "((1-(-2))-3)");
    assert_eq!(grouped("~1*2+3"), "((~(1*2))+3)");
}

#[test]
fn mixed_levels_are_no_error_where_no_conflict_needs_them() {
    rrp_grammar! {
        mod g;
        left "+";
        left "*";
        pub E: u32 = "1" { 1 } | a:E "+" b:E { a + b } | a:E "*" b:E { a * b } | "[" "+" "*" "]" { 5 };
    }
    assert_eq!(g::E.parse("1+[+*]*[+*]").unwrap(), 26);
}

#[test]
fn prefer_shift_gives_an_else_to_the_nearest_if() {
    rrp_grammar! {
        mod g;
        skip " ";
        pub Optional = "x" | #[prefer_shift] "if" Optional ("else" Optional)?;
        pub Split = "x" | #[prefer_shift] "if" Split | "if" Split "else" Split;
    }
    let expected = r#"(S "if" (S "if" (S "x") "else" (S "x")))"#;
    let text = "if if x else x";
    assert_eq!(g::Optional.tree(text).unwrap().to_string(), expected.replace('S', "Optional"));
    assert_eq!(g::Split.tree(text).unwrap().to_string(), expected.replace('S', "Split"));
    assert!(g::Optional.parse("if if x else x else x").is_ok());
}

#[test]
fn prefer_shift_makes_a_repeat_greedy() {
    rrp_grammar! {
        mod g;
        pub Runs: Vec<usize> = (Run ","?)*;
        Run: usize = #[prefer_shift] all:"x"+ { all.len() };
    }
    assert_eq!(g::Runs.parse("xxx,xx").unwrap(), [3, 2]);
}
