//! `#[error = "…"]`: mistakes that the grammar knows.

use crate::compile::{messages, only_message};
use rrp::{Completion, Error, ErrorKind, Push};

rrp::rrp_grammar! {
    mod g;
    skip r"\s+";
    token NUM = "[0-9]+";
    token NAME = "[a-z]+";

    pub Program: Vec<u32> = Statement*;
    #[label = "a statement"]
    pub Statement: u32 = "print" "(" Sum ")" ";"
        | #[error = "`print` needs parentheses"] "print" Literal ";"
        | "if" test:Test "{" all:Statement* "}" { test + all.iter().sum::<u32>() }
        | #[error = "write `print`"] "echo" Sum ";";
    Test: u32 = Sum | #[error = "write `==`"] a:Sum "=" b:Sum { a + b };
    Sum: u32 = ..terms:Term $ "+" { terms.sum() };
    Term: u32 = Literal | NAME { 0 } | #[error = "no `$` before a name"] "$" NAME { 0 };
    Literal: u32 = digits:NUM { digits.parse()? };
}

fn told<E: std::fmt::Display>(error: &Error<E>) -> (ErrorKind, String, std::ops::Range<usize>) {
    (error.kind(), error.message().to_string(), error.span().range())
}

fn all_told(errors: &[Error]) -> Vec<String> {
    errors.iter().map(ToString::to_string).collect()
}

fn tokens(completion: &Completion) -> String {
    Vec::from_iter(completion.tokens().iter().map(|token| token.name())).join(" ")
}

#[test]
fn a_mistake_fails_as_an_action_does() {
    let (text, mistake) =
        (" print 1 ; ", (ErrorKind::Mistake, "`print` needs parentheses".to_owned(), 1..10));
    let error = g::Program.parse(text).unwrap_err();
    assert!(
        error.action_error().is_none() && error.expected().is_empty() && !error.is_incomplete()
    );
    assert_eq!(told(&error), mistake);
    assert_eq!(told(&g::Program.tree(text).unwrap_err()), mistake);
    assert_eq!(told(&g::Statement.parse_prefix(" print 1 ; ?").unwrap_err()), mistake);
}

#[test]
fn a_stream_goes_on_after_a_mistake() {
    let mut stream = g::Statement.stream();
    stream.push(b"print(1);\nprint 2;\nprint(3);");
    stream.finish();
    let items = std::iter::from_fn(|| Some(stream.next()?.map_err(|error| error.to_string())));
    assert_eq!(Vec::from_iter(items), [Ok(1), Err("2:1: `print` needs parentheses".into()), Ok(3)]);
}

#[test]
fn recovery_notes_each_mistake_in_order_and_keeps_its_value_and_its_node() {
    let text = "if 1 = $a { print 2; }\nprint(4;\necho 8;";
    let expected = [
        "1:4: write `==`",
        "1:8: no `$` before a name",
        "1:13: `print` needs parentheses",
        r#"2:8: missing ")" for the "(" at 2:6"#,
        "3:1: write `print`",
    ];
    let (value, errors) = g::Program.recover(text);
    assert_eq!(
        (value, all_told(&errors)),
        (Some(vec![3, 4, 8]), expected.map(String::from).into())
    );
    let (tree, errors) = g::Program.recover_tree(text);
    assert_eq!(all_told(&errors), expected);
    assert!(tree.to_string().contains(r#"(Statement "print" (Literal "2") ";")"#));
}

#[test]
fn recovery_does_not_jump_over_a_mistake() {
    let text = ["print(1);\n".repeat(300), "print 1;\n".to_owned()].concat().repeat(3) + "print(";
    for errors in [g::Program.recover(&text).1, g::Program.recover_tree(&text).1] {
        assert_eq!(Vec::from_iter(errors.iter().map(Error::line)), [301, 602, 903, 904]);
    }
}

#[test]
fn mistakes_count_toward_the_limit_on_errors() {
    let (value, errors) = g::Program.max_errors(2).recover(&"echo 1;".repeat(9));
    let kinds = Vec::from_iter(errors.iter().map(Error::kind));
    assert_eq!(
        (value, kinds),
        (None, vec![ErrorKind::Mistake, ErrorKind::Mistake, ErrorKind::TooManyErrors])
    );
    assert_eq!(g::Program.max_errors(2).recover(&"echo 1;".repeat(2)).0, Some(vec![1, 1]));
}

#[test]
fn no_mistake_is_offered_where_something_else_can_come() {
    for (text, expected) in [
        ("", r#""if" "print""#),
        ("print ", r#""(""#),
        ("if 1 ", r#""+" "{""#),
        ("print 1 ", r#"";""#),
        // Within one mistake, and after it, another is still not offered.
        ("if 1 = ", "NAME NUM"),
        ("echo 1; print ", r#""(""#),
    ] {
        assert_eq!(tokens(&g::Program.complete(text, text.len())), expected, "{text}");
    }
    assert_eq!(g::Program.complete("print ", 6).rules(), []);
    let message = |text| g::Statement.parse(text).unwrap_err().to_string();
    assert_eq!(message("print"), r#"1:6: expected "(", found end of input"#);
    assert_eq!(message(";"), r#"1:1: expected a statement, found ";""#);
}

#[test]
fn no_repair_supplies_a_mistake() {
    for text in ["if 1 2 { }", "ehco a;", "print ;", "print", "if 1 + {}"] {
        let (tree, errors) = g::Program.recover_tree(text);
        assert!(errors.iter().all(|error| error.kind() != ErrorKind::Mistake), "{tree}");
    }
}

#[test]
fn what_is_offered_depends_on_the_way_to_a_state() {
    rrp::rrp_grammar! {
        mod ways;
        skip " ";
        pub S = "a" Good | #[error = "no"] "a" Bad | "b" Good | "b" Bad;
        Good = "x" "y";
        Bad = "x" "z";
    }
    assert_eq!(ways::S.parse("a x").unwrap_err().expected(), [r#""y""#]);
    assert_eq!(ways::S.parse("b x").unwrap_err().expected(), [r#""y""#, r#""z""#]);
}

#[test]
fn a_mistake_that_only_lacks_something_needs_a_token_that_can_follow() {
    rrp::rrp_grammar! {
        mod short;
        skip " ";
        pub S = Pair ";"?;
        Pair = "a" "b" | #[error = "`b` is missing"] "a";
    }
    let message = |text| short::S.parse(text).unwrap_err().to_string();
    assert_eq!(message("a ;"), "1:1: `b` is missing");
    assert_eq!(message("a a"), r#"1:3: expected "b", found "a""#);
    assert!(!short::S.complete("a ", 2).can_end() && short::S.complete("a ; ", 4).can_end());
}

#[test]
fn a_mistake_in_a_chain_or_deep_in_a_nest_is_seen() {
    rrp::rrp_grammar! {
        mod deep;
        skip " ";
        pub S = Outer ";";
        Outer = Middle "!" | #[error = "`!` is missing"] Middle;
        Middle = Inner $ "+";
        Inner = "-" Inner | "n";
    }
    assert_eq!(deep::S.parse("n;").unwrap_err().kind(), ErrorKind::Mistake);
    let error = deep::S.parse(&("- ".repeat(100) + "n ?")).unwrap_err();
    assert_eq!(error.expected(), [r#""!""#, r#""+""#]);
}

#[test]
fn a_reading_that_is_in_a_mistake_offers_nothing_beside_one_that_is_not() {
    rrp::rrp_grammar! {
        mod forked;
        skip " ";
        pub S = Good "x" "y" | #[error = "no"] Bad "x" "z";
        #[lookahead] Good = "a";
        Bad = "a";
    }
    assert_eq!(forked::S.parse("a x").unwrap_err().expected(), [r#""y""#]);
    assert_eq!(tokens(&forked::S.complete("a x ", 4)), r#""y""#);
    assert_eq!(forked::S.parse("a x z").unwrap_err().kind(), ErrorKind::Mistake);
}

#[test]
fn a_soft_keyword_of_a_mistake_is_offered_only_as_a_name() {
    rrp::rrp_grammar! {
        mod soft;
        skip " ";
        token NAME = "[a-z]+";
        soft "var" as NAME;
        pub S = NAME "=" (NAME | "var" "!") | #[error = "no `var`"] "var" NAME "=" NAME;
    }
    assert_eq!(soft::S.parse("").unwrap_err().expected(), ["NAME"]);
    assert_eq!(soft::S.parse("var").unwrap_err().expected(), [r#""=""#]);
    assert_eq!(soft::S.recover("var a = b").1[0].kind(), ErrorKind::Mistake);
}

#[test]
fn a_mistake_ends_a_push_parser() {
    rrp::rrp_grammar! {
        mod own;
        type Token = char;
        token "a" = 'a';
        token "b" = 'b';
        pub S = "a" "b" | #[error = "twice"] "a" "a";
    }
    let mut parser = own::S.start();
    parser.push('a', 0..1).unwrap();
    assert_eq!(parser.expected(), [r#""b""#]);
    assert_eq!(
        told(&parser.push('a', 1..2).unwrap_err()),
        (ErrorKind::Mistake, "twice".into(), 0..2)
    );
    assert_eq!(parser.finish().unwrap_err().kind(), ErrorKind::Ended);
}

#[test]
fn a_mistake_has_conflicts_as_any_alternative_does() {
    let conflict = only_message(r#"pub S = A | #[error = "no"] B; A = "a"; B = "a";"#);
    assert!(conflict.contains("conflict"), "{conflict}");
    let overlap = only_message(r#"pub S = "a"+ | #[error = "no"] "a" "a";"#);
    assert!(overlap.contains("`#[error]` must tell them apart"), "{overlap}");
    assert_eq!(messages(r#"pub S = "a" "a" | #[error = "no"] #[priority(-1)] "a"+;"#), [""; 0]);
}
