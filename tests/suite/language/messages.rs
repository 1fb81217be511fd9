//! What an error says of a broken token, and how it keeps a long list short.

use rrp::rrp_grammar;

rrp_grammar! {
    mod g;
    skip r"\s+|/\*(?s:.)*?\*/";
    token ID = "[a-z]+";
    token STRING = r#""([^"\\\n]|\\[n"\\])*""#;
    left "*" "/";
    pub File: Vec<&str> = (name:ID "=" Value ";" { name })*;
    Value = ID | STRING | Value ("*" | "/") Value | "(" Value ")";
}

/// Every call gives this one error. The result is the tree.
#[track_caller]
fn says(text: &str, message: &str) -> String {
    let (tree, errors) = g::File.recover_tree(text);
    let others = [g::File.parse(text).unwrap_err(), g::File.tree(text).unwrap_err()];
    let all: Vec<String> = errors
        .iter()
        .chain(&others)
        .chain(&g::File.recover(text).1)
        .map(ToString::to_string)
        .collect();
    assert_eq!(all, [message; 4]);
    tree.to_string()
}

#[test]
fn a_string_with_a_wrong_escape_is_still_a_string() {
    let text = r#"a = "one \q two \z"; b = "x";"#;
    let tree = says(text, r#"1:10: "\q" is not allowed in this string"#);
    assert_eq!(
        tree,
        r#"(File "a" "=" (Value "\"one \\q two \\z\"") ";" "b" "=" (Value "\"x\"") ";")"#
    );
    let (tree, errors) = g::File.recover_tree(text);
    let broken: Vec<_> = tree
        .leaves()
        .filter(|leaf| leaf.is_broken())
        .map(|leaf| (leaf.kind(), leaf.is_token()))
        .collect();
    assert_eq!((broken, errors[0].span().range()), (vec![(g::kind::STRING, true)], 9..11));
}

#[test]
fn no_action_sees_a_broken_token() {
    assert_eq!(g::File.recover(r#"z = y; a = "one \q two"; b = "x";"#).0, Some(vec!["z", "b"]));
    assert_eq!(g::File.recover("a = \"one;\nb = \"x\";").0, Some(vec!["b"]));
}

#[test]
fn a_string_that_is_not_closed_gives_back_the_rest_of_its_line() {
    let tree = says("a = (\"one two);\nb = c;", "1:6: this string is not closed");
    assert_eq!(
        tree,
        r#"(File "a" "=" (Value "(" (Value "\"one two") ")") ";" "b" "=" (Value "c") ";")"#
    );
}

#[test]
fn a_string_may_have_taken_the_quote_of_the_next() {
    let (_, errors) = g::File.recover_tree("a = \"one * \"two\";\nb = c;");
    assert_eq!(
        Vec::from_iter(errors.iter().map(ToString::to_string)),
        ["1:5: this string is not closed"]
    );
}

#[test]
fn a_comment_that_is_not_closed_is_not_two_operators() {
    says("a = b /* note", "1:7: this comment is not closed");
    assert!(g::File.parse("a = b /* note").unwrap_err().is_incomplete());
    says("a = b; /* one\ntwo three", "1:8: this comment is not closed");
    assert_eq!(g::File.recover("a = b; /* one\ntwo three\nc = d;").0, Some(vec!["a", "c"]));
}

#[test]
fn what_is_missing_at_the_end_is_shown_on_the_last_line_with_a_token() {
    let text = "a = b\n\n/* c */\n";
    let error = g::File.parse(text).unwrap_err();
    assert_eq!(error.snippet(text), "  |\n1 | a = b\n  |      ^");
    assert_eq!((error.span().range(), error.noticed_at().range()), (5..5, text.len()..text.len()));
}

#[test]
fn a_token_is_called_by_its_label_and_may_be_a_mode() {
    rrp_grammar! {
        mod g;
        skip r"\s+";
        #[label = "a tag"] token TAG = "<[^>\n]*>";
        #[push(text)] token OPEN = "'";
        #[must_close] mode text { token TEXT = "[^'\n]+"; #[pop] token CLOSE = "'"; }
        pub S = (TAG | OPEN TEXT? CLOSE)*;
    }
    assert_eq!(g::S.parse("<a> <b\n<c>").unwrap_err().to_string(), "1:5: this tag is not closed");
    let (_, errors) = g::S.recover_tree("'a\n<c>");
    assert_eq!(
        Vec::from_iter(errors.iter().map(ToString::to_string)),
        ["1:1: this string is not closed"]
    );
}

#[test]
fn a_string_that_is_a_mode_is_not_closed_at_its_quote() {
    macro_rules! strings {
        ($module:ident, $text:literal) => {
            rrp_grammar! {
                mod $module;
                skip r"\s+";
                token ID = "[a-z]+";
                #[push(string)] token "\"";
                #[pop] token "}";
                #[must_close]
                mode string { token TEXT = $text; #[push(main)] token "${"; #[pop] token "\""; }
                pub File = (ID "=" Value ";")*;
                Value = ID | "\"" (TEXT | "${" Value "}")* "\"";
            }
        };
    }
    strings!(long, r#"[^"$]+"#);
    strings!(short, r#"[^"$\n]+"#);
    for text in
        ["a = \"x ${b} y;\nc = d;", "a = \"x y;\nc = d;", "a = \"${b};\nc = d;", "a = \"${b"]
    {
        let errors = [
            refused!(long::File, text),
            refused!(short::File, text),
            long::File.recover_tree(text).1.remove(0),
            short::File.recover_tree(text).1.remove(0),
        ];
        assert_eq!(errors.map(|error| error.to_string()), ["1:5: this string is not closed"; 4]);
    }
}

macro_rules! sql {
    ($($word:literal)*) => {
        rrp_grammar! {
            mod sql;
            skip " ";
            token ID = "[a-z_]+";
            left "or" "and" "<" ">" "=" "<>" "<=" ">=" "+" "-" "*" "/" "%" "||";
            pub Statement = "drop" TableName ";" | "select" Expr ";" | "set" (ID $(| $word)*) ";";
            TableName = ID $(| $word)*;
            Expr = TableName | "(" Expr ")" | "-" Expr
                | Expr ("or" | "and" | "<" | ">" | "=" | "<>" | "<=" | ">=" | "+" | "-" | "*" | "/" | "%" | "||") Expr;
        }
    };
}

sql!("abort" "access" "action" "add" "admin" "after" "aggregate" "also" "alter" "always" "assertion" "at" "attach" "before");

#[test]
fn a_long_list_names_rules_groups_operators_and_is_cut() {
    let message = |text| sql::Statement.parse(text).unwrap_err().to_string();
    assert_eq!(message("drop ;"), r#"1:6: expected a table name, found ";""#);
    assert_eq!(message("select ;"), r#"1:8: expected an expr, found ";""#);
    assert_eq!(message("select a b"), r#"1:10: expected an operator or ";", found "b""#);
    assert_eq!(message("select (a"), r#"1:10: missing ")" for the "(" at 1:8"#);
    assert_eq!(
        message("set ;"),
        r#"1:5: expected "abort", "access", "action", "add", ID or 10 more, found ";""#
    );
    assert_eq!(sql::Statement.parse("drop ;").unwrap_err().expected().len(), 15);
}

#[test]
fn a_character_that_look_around_refuses_is_named() {
    rrp_grammar! {
        mod g;
        skip " ";
        token NUM = r"[0-9]+(\.[0-9]+)?(?![a-z0-9.])";
        token HEX = "#[0-9]+(?![g-z])";
        token CALL = r"@[a-z]+(?=\()";
        token TAG = "(?<![=é])%[a-z]+";
        pub S = "é"? "=" (NUM | HEX | CALL "(" | TAG | "é" TAG);
    }
    for (text, message) in [
        ("=3in", r#"1:2: "i" cannot follow "3""#),
        ("= 31.5.2", r#"1:3: "." cannot follow "31.5""#),
        ("=3.x", r#"1:2: "." cannot follow "3""#),
        ("=@f (", r#"1:2: " " cannot follow "@f""#),
        ("=@f", r#"1:2: the input cannot end after "@f""#),
        ("=é%a", r#"1:3: "%" cannot follow "é""#),
        // Here no number can come, whatever follows it.
        ("é3in", r#"1:2: expected "=", found "3""#),
    ] {
        assert_eq!(refused!(g::S, text).to_string(), message);
        assert_eq!(streamed!(g::S, text), [message]);
    }
    assert_eq!(refused!(g::S, "=#33in").to_string(), r##"1:4: "i" cannot follow "#33""##);
}
