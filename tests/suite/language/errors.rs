//! What a syntax error tells.

use rrp::{ErrorKind, rrp_grammar};

rrp_grammar! {
    mod lists;
    skip r"\s+";
    token NUM = "[0-9]+";
    token TEXT = "'[^']*'";
    pub Value = NUM | TEXT | "[" Value $* "," "]";
}

#[test]
fn an_early_end() {
    let error = lists::Value.parse("[12").unwrap_err();
    assert_eq!(error.to_string(), r#"1:4: expected "," or "]", found end of input"#);
    assert_eq!(error.message().to_string(), r#"expected "," or "]", found end of input"#);
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::UnexpectedEnd, 3..3));
    assert!(error.is_incomplete() && error.action_error().is_none());
}

#[test]
fn a_token_in_the_wrong_place() {
    let error = lists::Value.parse("[1 234]").unwrap_err();
    assert_eq!(error.to_string(), r#"1:4: expected "," or "]", found "234""#);
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::UnexpectedToken, 3..6));
    assert!(!error.is_incomplete());
}

#[test]
fn text_that_is_no_token() {
    let error = lists::Value.parse("[1 ?]").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::InvalidToken, 3..4));
    assert_eq!(error.expected(), [r#"",""#, r#""]""#]);
    assert!(!error.is_incomplete());
}

#[test]
fn a_token_that_is_cut_short_is_incomplete_only_where_it_could_come() {
    assert!(lists::Value.parse("['open").unwrap_err().is_incomplete());
    assert!(!lists::Value.parse("[1 'open").unwrap_err().is_incomplete());
}

#[test]
fn expected_tokens_are_sorted_with_the_end_last() {
    assert_eq!(
        lists::Value.parse("[,").unwrap_err().expected(),
        [r#""[""#, r#""]""#, "NUM", "TEXT"]
    );
    rrp_grammar! { mod g; token z = "[0-9]"; pub S = "x" (z | "b" | "a")?; }
    assert_eq!(g::S.parse("xx").unwrap_err().expected(), [r#""a""#, r#""b""#, "z", "end of input"]);
}

#[test]
fn the_expected_set_has_no_token_from_another_context() {
    rrp_grammar! { mod g; skip " "; pub S = V ";"; V = "n" | "[" V "]"; }
    assert_eq!(g::S.parse("[ n").unwrap_err().expected(), [r#""]""#]);
    assert_eq!(g::S.parse("n ]").unwrap_err().expected(), [r#"";""#]);
}

#[test]
fn the_expected_set_loses_nothing_to_a_hasty_reduction() {
    rrp_grammar! { mod g; skip " "; pub S = V ";"; V = "n" "!"? | "[" V "]"; }
    assert_eq!(g::S.parse("[ n ;").unwrap_err().expected(), [r#""!""#, r#""]""#]);
    assert_eq!(g::S.tree("[ n ;").unwrap_err().expected(), [r#""!""#, r#""]""#]);
}

#[test]
fn labels_name_rules_and_tokens() {
    rrp_grammar! {
        mod g;
        skip " ";
        #[label = "a name"] token ID = "[a-z]+";
        pub S = "let" ID "=" Expr;
        #[label = "an expression"] Expr = ID | "(" Expr ")" | "-" Expr;
    }
    let message = |text| g::S.parse(text).unwrap_err().to_string();
    assert_eq!(message("let ="), r#"1:5: expected a name, found "=""#);
    assert_eq!(message("let a = )"), r#"1:9: expected an expression, found ")""#);
    assert_eq!(message("let a = (b"), r#"1:11: expected ")", found end of input"#);
    assert_eq!(g::S.parse("let a =").unwrap_err().expected(), [r#""(""#, r#""-""#, "a name"]);
}

#[test]
fn lines_and_columns_count_from_one_in_characters() {
    rrp_grammar! { mod g; skip r"\s+"; token ID = r"\w+"; pub S = ID*; }
    let place = |text| g::S.parse(text).map_err(|error| (error.line(), error.column()));
    assert_eq!(place("?"), Err((1, 1)));
    assert_eq!(place("a\r\nb\r\n\t?"), Err((3, 2)));
    assert_eq!(place("é構𝒜 ?"), Err((1, 5)));
    assert_eq!(place("\u{feff}a?"), Err((1, 2)));
}

#[test]
fn an_error_outlives_the_text_and_fits_the_usual_box() {
    fn check(text: String) -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
        Ok(lists::Value.parse(&text)?)
    }
    let error = check("]".to_string()).unwrap_err();
    assert_eq!(error.downcast_ref::<rrp::Error>().unwrap().kind(), ErrorKind::UnexpectedToken);
}

#[test]
fn a_message_stays_on_one_short_line() {
    let text = format!("1 '\n{}'", "é".repeat(10_000));
    let message = lists::Value.parse(&text).unwrap_err().to_string();
    assert!(message.len() < 200 && !message.contains('\n'), "{message}");
}

#[test]
fn a_grammar_without_a_skip_tells_its_author_and_not_its_users() {
    rrp::rrp_grammar! { mod g; pub S = "a" "b"; }
    let error = g::S.parse("a b").unwrap_err();
    assert_eq!(error.to_string(), r#"1:2: expected "b", found " ""#);
    assert!(format!("{error:?}").ends_with(r#"add `skip r"\s+";` to the grammar)"#));
    assert!(!format!("{:?}", g::S.parse("a?").unwrap_err()).contains("skip"));
}

#[test]
fn a_long_unfinished_token_has_the_same_span_in_every_call() {
    rrp::rrp_grammar! { mod g; token TEXT = "'[^'\n]*'"; pub S = TEXT; }
    let text = format!("'{}\n", "a".repeat(50));
    let errors = [
        g::S.parse(&text).unwrap_err(),
        g::S.tree(&text).unwrap_err(),
        g::S.recover(&text).1.remove(0),
    ];
    assert_eq!(errors.map(|error| error.span().range()), [0..51, 0..51, 0..51]);
}

#[test]
fn a_token_that_is_cut_short_is_incomplete_though_a_shorter_one_matches() {
    rrp::rrp_grammar! {
        mod quotients;
        skip r" |/\*(?s:.)*?\*/";
        token NUM = r"[0-9]+(\.[0-9]+)?";
        pub All = NUM $ "/";
    }
    let is_incomplete = |text| quotients::All.parse(text).unwrap_err().is_incomplete();
    assert_eq!(["1 /* x", "1 / /* x", "1."].map(is_incomplete), [true; 3]);
    assert_eq!(["1 2 /* x", "1 2.", "1. ", "1 /* */ *"].map(is_incomplete), [false; 4]);
}

#[test]
fn a_lone_carriage_return_ends_a_line() {
    rrp::rrp_grammar! {
        mod lines;
        skip r"\s+";
        token ID = "[a-z]+";
        pub S = (ID "=" ID ";")*;
    }
    for text in ["a=b;\rc =;", "a=b;\r\nc =;", "a=b;\nc =;"] {
        let error = lines::S.parse(text).unwrap_err();
        assert_eq!((error.line(), error.column()), (2, 4));
        assert_eq!(error.snippet(text), "  |\n2 | c =;\n  |    ^");
    }
}

#[test]
fn an_error_names_the_token_that_could_not_come() {
    let found = |text| lists::Value.parse(text).unwrap_err().found();
    assert_eq!(["[1 2]", "[,]", "[1", "[?]"].map(found), [Some("NUM"), Some(r#"",""#), None, None]);
    assert_eq!(lists::Value.recover("[1 'a']").1[0].found(), Some("TEXT"));
}
