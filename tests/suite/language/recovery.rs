//! Repairs, `error` items, partial trees and limits.

use rrp::{ErrorKind, Tree};

rrp::rrp_grammar! {
    mod g;
    skip r"\s+";
    token NUM = "[0-9]+";
    #[label = "a name"]
    token NAME = "[a-z]+";

    pub Program: Vec<i64> = Statement*;
    Statement: i64 = "let" NAME "=" value:Sum ";" { value } | "do" all:Statement* "end" { all.iter().sum() };
    #[label = "an expression"]
    pub Sum: i64 = Atom | a:Sum op:("+" | "-") b:Atom { if op == "+" { a + b } else { a - b } };
    Atom: i64 = digits:NUM { digits.parse()? } | "(" Sum ")" | "[" all:Sum $* "," "]" { all.iter().sum() };
}

fn spelt(tree: &Tree<'_>) -> String {
    tree.leaves().map(|leaf| leaf.text()).collect()
}

#[track_caller]
fn messages(text: &str) -> Vec<String> {
    let (tree, errors) = g::Program.recover_tree(text);
    assert_eq!(spelt(&tree), text);
    errors.iter().map(ToString::to_string).collect()
}

#[test]
fn valid_input_gives_what_parse_and_tree_give() {
    let text = "\u{feff} let a = 1 + [2, 3]; ";
    let (tree, errors) = g::Program.recover_tree(text);
    assert_eq!((tree, errors.len()), (g::Program.tree(text).unwrap(), 0));
    assert_eq!(g::Program.recover(text).0, Some(vec![6]));
}

#[test]
fn each_error_says_what_was_done() {
    assert_eq!(
        messages("let a = (1 + 2;\nlet b = [1,, 2];\nlet c = 3 §§;\nlet = 4;"),
        [
            r#"1:15: missing ")" for the "(" at 1:9"#,
            r#"2:12: unexpected ",""#,
            r#"3:11: unexpected "§§""#,
            r#"4:5: expected a name, found "=""#,
        ]
    );
}

#[test]
fn a_keyword_that_is_not_closed_is_pointed_at() {
    let (_, errors) = g::Program.recover_tree("do do end\nlet a = 1;");
    assert_eq!((errors.len(), errors[0].opened_at().unwrap().range()), (1, 0..2));
}

#[test]
fn a_repair_may_lie_before_the_error() {
    let expected = r#"1:10: missing "[" at 1:8"#;
    assert_eq!(messages("let a = 1, 2, 3, 4, 5]; let b = 1;"), [expected]);
}

#[test]
fn all_that_is_open_at_the_end_is_closed() {
    let text = format!("do let a = {}7", "([".repeat(100));
    let (value, errors) = g::Program.recover(&text);
    assert_eq!((value, errors.len(), errors[0].repairs().len()), (Some(vec![7]), 1, 202));
    assert_eq!(
        errors[0].to_string(),
        r#"1:213: missing "]" for the "[" at 1:211, and then 201 more tokens"#
    );
}

#[test]
fn trees_have_missing_and_error_nodes() {
    let (tree, _) = g::Sum.recover_tree("(1 + ? 2 + 3 + 4");
    let nodes: Vec<String> = tree
        .leaves()
        .filter(|leaf| leaf.is_error() || leaf.is_missing())
        .map(|leaf| format!("{leaf} {:?}", leaf.span().range()))
        .collect();
    assert_eq!(nodes, [r#"(ERROR "?") 5..6"#, r#"(MISSING ")") 16..16"#]);
}

#[test]
fn the_node_at_an_offset_is_the_leaf_there() {
    let text = " do end let a = (1 ? ; ";
    let (tree, _) = g::Program.recover_tree(text);
    for offset in 0..=text.len() {
        assert_eq!(
            tree.node_at(offset),
            tree.leaves().find(|leaf| leaf.span().range().contains(&offset))
        );
    }
    assert_eq!(tree.node_at(17).unwrap().parent().unwrap().kind(), g::kind::Atom);
}

#[test]
fn a_supplied_literal_has_its_text_and_no_other_token_is_made_up() {
    let (value, errors) = g::Sum.recover("1 (2 + 4) + 8");
    assert_eq!((value, errors[0].repairs()[0].to_string()), (Some(15), r#"missing "+""#.into()));
    let (value, errors) = g::Program.recover("let");
    assert_eq!((value, errors.len()), (None, 1));
}

#[test]
fn a_failed_action_is_one_of_the_errors() {
    let (value, errors) = g::Program.recover("let a = 1 let b = 99999999999999999999; let c = 3");
    let kinds: Vec<ErrorKind> = errors.iter().map(rrp::Error::kind).collect();
    assert_eq!(
        (value, kinds),
        (None, vec![ErrorKind::UnexpectedToken, ErrorKind::Action, ErrorKind::UnexpectedEnd])
    );
}

#[test]
fn without_repairs_recovery_skips_to_what_an_open_rule_takes() {
    let (tree, errors) = g::Program.max_repair_steps(0).recover_tree("let a = ) , let b = 2;");
    assert_eq!(
        tree.to_string(),
        r#"(Program (ERROR "let a = ) ,") (Statement "let" "b" "=" (Sum (Atom "2")) ";"))"#
    );
    assert_eq!(errors.len(), 1);
}

#[test]
fn an_error_item_stands_for_a_broken_stretch() {
    rrp::rrp_grammar! {
        mod block;
        skip " ";
        token N = "[0-9]+";
        pub B: Vec<Result<&str, &str>> = "{" (n:N ";" { Ok(n) } | text:error ";" { Err(text) })* "}";
    }
    let recover = |text| {
        let (value, errors) = block::B.recover(text);
        (value, errors.len())
    };
    assert_eq!(recover("{ 1"), (Some(vec![Ok("1")]), 1));
    assert_eq!(recover("{ § ; 2 ; }"), (Some(vec![Err("§"), Ok("2")]), 1));
    assert_eq!(recover("{ 1 { 2 { ; 3 ; }"), (Some(vec![Err("1 { 2 {"), Ok("3")]), 1));
    assert!(block::B.parse("{ § ; }").is_err());
}

#[test]
fn each_limit_has_its_own_kind_and_leaves_a_whole_tree() {
    let last = |parser: g::ProgramParser, text: &str| {
        let (tree, errors) = parser.recover_tree(text);
        assert_eq!(spelt(&tree), text);
        assert_eq!(parser.recover(text).0, None);
        (errors.len(), errors.last().unwrap().kind())
    };
    assert_eq!(
        last(g::Program.max_errors(3), &"let a = 1 + 2 ".repeat(9)),
        (4, ErrorKind::TooManyErrors)
    );
    assert_eq!(last(g::Program.max_depth(3), "let a = ((((1)))); let"), (1, ErrorKind::TooDeep));
    assert_eq!(last(g::Program.max_length(5), "do end"), (1, ErrorKind::TooLong));
    let error = g::Program.max_length(5).parse("do end").unwrap_err();
    assert_eq!(error.to_string(), "1:1: the input is too long: the limit is 5 bytes");
    assert_eq!(g::Program.max_length(5).tree("do end").unwrap_err().kind(), ErrorKind::TooLong);
    assert!(g::Program.max_length(6).parse("do end").is_ok());
}

#[test]
fn an_error_after_a_long_list_is_repaired() {
    let text = format!("[{}1 1]", "(1),".repeat(20_000));
    let (value, errors) = g::Sum.recover(&text);
    assert_eq!((value, errors.len()), (Some(20_002), 1));
}

#[test]
fn tokens_that_are_deleted_together_are_one_repair() {
    assert_eq!(messages("let a = 1 = , ; let b = 2;"), [r#"1:11: unexpected "= ,""#]);
}

#[test]
fn stray_text_is_one_error_and_takes_nothing_with_it() {
    let text = "do let a = 1;\n34 °C, 36 µm, 17 m², № 40 (or so)\nlet b = 2; end";
    let (value, errors) = g::Program.recover(text);
    assert_eq!((value, errors.len()), (Some(vec![3]), 1));
    let repairs: Vec<&str> =
        errors[0].repairs().iter().map(|it| &text[it.span().range()]).collect();
    assert_eq!(repairs, ["34 °C, 36 µm, 17 m², № 40 (or so)"]);
}

#[test]
fn slips_that_are_close_together_are_not_stray_text() {
    for gap in [" ", "\n"] {
        let statements: Vec<String> = (1..=6).map(|number| format!("let a = {number}")).collect();
        let (value, errors) = g::Program.recover(&(statements.join(gap) + ";"));
        assert_eq!((value, errors.len()), (Some(vec![1, 2, 3, 4, 5, 6]), 5));
        assert_eq!(g::Sum.recover(&["[", "1", "2", "4", "8", "]"].join(gap)).0, Some(15));
    }
}

#[test]
fn an_error_item_is_part_of_a_value_without_an_action() {
    rrp::rrp_grammar! {
        mod block;
        skip " ";
        token N = "[0-9]+";
        pub All: Vec<&str> = "{" (N ";" | error ";")* "}";
        pub Only: &str = "(" error ")";
    }
    assert_eq!(block::All.recover("{ 1 2 3 4 ; 2; }").0, Some(vec!["1 2 3 4", "2"]));
    let (value, errors) = block::Only.recover("( 1 2 )");
    assert_eq!((value, errors[0].to_string()), (Some("1 2"), r#"1:3: unexpected "1 2""#.into()));
}

#[test]
fn a_supplied_token_adds_no_skipped_text_to_a_span() {
    rrp::rrp_grammar! {
        mod pair;
        skip " ";
        pub Outer: &str = "<" Inner ">";
        Inner: &str = "a" "." "b";
    }
    assert_eq!(pair::Outer.recover("<   . b >").0, Some(". b"));
    assert_eq!(pair::Outer.recover("< a . ? >").0, Some("a ."));
}

#[test]
fn no_line_is_taken_apart_to_get_a_value() {
    rrp::rrp_grammar! {
        mod lines;
        skip r"\s+";
        token ID = "[a-z]+";
        pub File: Vec<&str> = ("let" ID "=" ID ";" { "let" } | ID ";")*;
    }
    for text in ["let y = ;\nlet z = w;", "let y =\nlet z = w;"] {
        let (value, errors) = lines::File.recover(text);
        assert_eq!((value, errors.len()), (None, 1), "{text}");
        assert_eq!(errors[0].to_string(), lines::File.recover_tree(text).1[0].to_string());
    }
}

#[test]
fn an_error_item_covers_only_what_a_repair_would_make_up() {
    rrp::rrp_grammar! {
        mod calls;
        skip r"\s+";
        token ID = "[a-z]+";
        token TEXT = "'[^'\n]*'";
        pub File: Vec<String> = (Expr ";")*;
        Expr: String = name:(ID | TEXT | "nil") { name.into() }
            | call:Expr "(" all:Expr $* "," ")" { format!("{call}({})", all.join(", ")) }
            | owner:Expr "::" name:ID { format!("{owner}::{name}") }
            | text:error { format!("<{text}>") };
    }
    for (text, expected) in
        [("f(a, , b);", "f(a, b)"), ("f(a, b::);", "f(a, <b::>)"), ("f(a, 'b);", "f(a, <'b>)")]
    {
        let text = format!("{text}\ng(c);");
        let (value, errors) = calls::File.recover(&text);
        assert_eq!(value.unwrap(), [expected, "g(c)"]);
        assert_eq!(format!("{errors:?}"), format!("{:?}", calls::File.recover_tree(&text).1));
    }
}
