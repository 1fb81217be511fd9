//! `with` functions, lexer modes and `#[at_start]`.

fn rest_of_comment(_opening: &str, rest: &str) -> Result<usize, &'static str> {
    let (mut depth, mut at) = (1, 0);
    while depth > 0 {
        (depth, at) = match rest.as_bytes().get(at..at + 2).ok_or("this comment is never closed")? {
            b"/*" => (depth + 1, at + 2),
            b"*/" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Ok(at)
}

rrp::rrp_grammar! {
    mod comments;
    skip " ";
    skip COMMENT = r"/\*" with rest_of_comment;
    token NAME = "[a-z]+";
    pub Names: Vec<&str> = NAME*;
}

#[test]
fn comments_nest() {
    assert_eq!(comments::Names.parse("a /* b /* é */ d */ e/**/f").unwrap(), ["a", "e", "f"]);
    let tree = comments::Names.tree("a/* /* */ */").unwrap();
    assert_eq!(tree.leaves().map(|leaf| leaf.name()).collect::<Vec<_>>(), ["NAME", "COMMENT"]);
}

#[test]
fn a_function_may_refuse_a_token() {
    let error = comments::Names.parse("a /* /* */").unwrap_err();
    assert_eq!(error.to_string(), "1:3: this comment is never closed");
    assert_eq!(error.kind(), rrp::ErrorKind::InvalidToken);
}

#[test]
fn recovery_gives_up_on_endless_refusals() {
    let text = "/* ".repeat(5_000);
    let (tree, errors) = comments::Names.max_errors(usize::MAX).recover_tree(&text);
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
    assert_eq!(errors.last().unwrap().kind(), rrp::ErrorKind::TooManyErrors);
}

#[test]
fn a_length_that_fits_no_character_is_an_error() {
    fn one_more(_: &str, _: &str) -> Result<usize, &'static str> {
        Ok(1)
    }
    rrp::rrp_grammar! {
        mod g;
        token T = "t" with one_more;
        pub S: &str = T;
    }
    assert_eq!(g::S.parse("tx").unwrap(), "tx");
    for text in ["t", "té"] {
        assert!(g::S.parse(text).unwrap_err().to_string().contains("ends at no character"));
    }
}

rrp::rrp_grammar! {
    mod strings;
    skip " ";
    token NAME = "[a-z]+";
    #[push(string)] token "\"";
    #[push(main)] token "{";
    #[pop] token "}";

    mode string {
        token TEXT = r#"[^"$]+"#;
        #[push(main)] token "${";
        #[pop] token "\"";
    }

    pub Expr: String =
        name:NAME { name.to_uppercase() }
        | "{" Expr "}"
        | "\"" parts:(text:TEXT { text.to_owned() } | "${" Expr "}")* "\"" { parts.concat() };
}

#[test]
fn interpolation_nests() {
    assert_eq!(strings::Expr.parse(r#""a ${ {"b} ${ c } "} } d""#).unwrap(), "a b} C  d");
}

#[test]
fn a_supplied_token_changes_the_mode() {
    let (value, errors) = strings::Expr.recover(r#""a ${ b ""#);
    assert_eq!((value.unwrap().as_str(), errors.len()), ("a B ", 1));
    assert_eq!(errors[0].repairs()[0].to_string(), r#"missing "}""#);
    assert_eq!(errors[0].opened_at().unwrap().range(), 3..5);
}

#[test]
fn a_skip_may_be_for_the_start_alone() {
    rrp::rrp_grammar! {
        mod g;
        #[at_start] skip "#.*";
        skip r"\s+";
        pub S: usize = all:("#" "x")* { all.len() };
    }
    for (text, count) in
        [("#! any\n#x", 1), ("\u{feff}#x\n#x", 1), (" #x #x", 2), ("#", 0), ("", 0)]
    {
        assert_eq!(g::S.parse(text).unwrap(), count, "{text:?}");
        assert_eq!(g::S.tree(text).unwrap().root().children().count(), 2 * count, "{text:?}");
    }
}

#[test]
fn a_literal_that_is_missing_from_its_mode_gets_a_warning() {
    let grammar = r#"token T = "[^{]+"; #[push(code)] token "{"; mode code { #[pop] token "}"; token N = "n"; }
        pub S = (T | "{" N "+" N "}")*;"#;
    assert!(crate::compile::only_message(grammar).contains(r#"add `token "+";` to the mode"#));
    assert_eq!(
        crate::compile::messages(&grammar.replace("token N", r#"token "+"; token N"#)),
        [""; 0]
    );
}

#[test]
fn recovery_does_not_turn_code_into_text_or_text_into_code() {
    rrp::rrp_grammar! {
        mod g;
        token TEXT = "[^{]+";
        #[push(code)] token "{";
        mode code { skip " "; token NAME = "[a-z]+"; token "if"; token "end"; #[pop] token "}"; }
        pub Page: usize = all:(TEXT { 0 } | "{" NAME "}" { 1 } | "{" "if" NAME "}" Inner "{" "end" "}" { 1 })* { all.iter().sum() };
        Inner = TEXT;
    }
    let (tree, errors) = g::Page.recover_tree("{if a}yes");
    assert_eq!((errors[0].repairs().len(), tree.leaves().any(|leaf| leaf.is_error())), (3, false));
    assert_eq!(g::Page.recover("{ } x").0, None);
}

#[test]
fn an_opening_skip_may_stand_beside_a_mode() {
    rrp::rrp_grammar! {
        mod script;
        #[at_start] skip SHEBANG = "#!.*\n";
        #[push(inner)] token "<";
        mode inner { #[pop] token ">"; }
        pub S = "<" ">";
    }
    assert!(script::S.parse("#!x\n<>").is_ok() && script::S.parse("<>#!x\n").is_err());
}

#[test]
fn a_with_function_can_say_that_its_text_is_incomplete() {
    fn rest_of_comment(_opening: &str, rest: &str) -> Result<usize, rrp::Refusal> {
        match rest.find("*/") {
            _ if rest.contains('\0') => Err("a comment cannot hold NUL".into()),
            Some(at) => Ok(at + 2),
            None => Err(rrp::Refusal::incomplete("this is not closed")),
        }
    }
    rrp::rrp_grammar! {
        mod comments;
        skip " ";
        skip COMMENT = r"/\*" with rest_of_comment;
        token DOC = r"!\*" with rest_of_comment;
        pub S = DOC? "a";
    }
    let error = |text: &str| comments::S.parse(text).unwrap_err();
    assert_eq!(error("a /* b").to_string(), "1:3: this is not closed");
    let texts = ["a /* b", "!* b", "a !* b", "a /* \0"];
    assert_eq!(texts.map(|text| error(text).is_incomplete()), [true, true, false, false]);
}

#[test]
fn a_mode_inherits_tokens_and_skips_and_its_own_win() {
    rrp::rrp_grammar! {
        mod g;
        skip " ";
        token NAME = "[a-z]+";
        #[push(field)] token "{";
        mode field: main { token FLAG = "[rs]"; #[pop] token "}"; #[push(inner)] token "("; }
        mode inner: field { token NAME = "[A-Z]"; #[pop] token ")"; }
        pub All: Vec<&str> = (NAME | FLAG { "flag" } | "s" | "{" | "}" | "(" | ")")*;
    }
    assert_eq!(
        accepted!(g::All, "r s { r s rs ( A r ) } s").0.join(" "),
        "r s { flag flag rs ( A flag ) } s"
    );
    assert_eq!(refused!(g::All, "{ ( ab").column(), 5);
}

#[test]
fn a_text_cannot_end_inside_a_mode_that_must_close() {
    rrp::rrp_grammar! {
        mod g;
        skip " ";
        token NAME = "[a-z]+";
        #[push(comment)] skip r"/\*";
        #[must_close]
        mode comment { #[push(comment)] skip r"/\*"; #[pop] skip r"\*/"; skip "[^*/]+|[*/]"; }
        pub All: Vec<&str> = NAME*;
    }
    assert_eq!(accepted!(g::All, "a /* b /* c */ */ d").0, ["a", "d"]);
    let error = refused!(g::All, "a /* b /* c */");
    assert_eq!(
        (&*error.to_string(), error.is_incomplete()),
        (r#"1:3: this "/*" is not closed"#, true)
    );
    assert_eq!(g::All.recover("a /* b c").0.unwrap(), ["a"]);
}
