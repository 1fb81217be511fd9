//! `type Input = [u8];`

use crate::compile::only_message;
use rrp::{ErrorKind, Place, Scan, Scanner};

rrp::rrp_grammar! {
    #[views]
    mod image;
    type Input = [u8];
    skip r"\s+";
    token WORD = r"[a-z\x80-\xfe]+";
    token GREEK = r"=(?u:\p{Greek})+";
    token QUOTED = r#""[^"]*""#;
    pub File: Vec<&[u8]> = b"\x89PNG" all:Item* b'\xff' { all };
    Item: &[u8] = WORD | GREEK | QUOTED | "→" | b"\0";
}

#[test]
fn values_are_bytes_and_regexes_match_them() {
    let input = [b"\x89PNG caf\xe9 \"\xff\n\xc3\" \0 ", "=αβ →".as_bytes(), b" \xff"].concat();
    let expected: [&[u8]; 5] =
        [b"caf\xe9", b"\"\xff\n\xc3\"", b"\0", "=αβ".as_bytes(), "→".as_bytes()];
    assert_eq!(image::File.parse(&input).unwrap(), expected);
    assert_eq!(
        image::File.parse(b"\x89PNG =\xce \xff").unwrap_err().kind(),
        ErrorKind::InvalidToken
    );
}

#[test]
fn trees_and_views_hold_bytes() {
    let tree: rrp::Tree<'_, [u8]> = image::File.tree(b"\x89PNG a\xe9 \xff").unwrap();
    assert_eq!(tree.to_string(), r#"(File "\x89PNG" (Item "a\xe9") "\xff")"#);
    let file = image::view::File::cast(tree.root()).unwrap();
    assert_eq!(file.all().map(|item| item.node().text()).collect::<Vec<_>>(), [b"a\xe9"]);
}

#[test]
fn errors_count_columns_in_bytes_and_escape_what_they_quote() {
    let input = b"\x89PNG\n\xc3\xa9 \xff \xfe\xfe";
    let error = image::File.parse(input).unwrap_err();
    assert_eq!(error.to_string(), r#"2:6: expected end of input, found "\xfe\xfe""#);
    assert!(error.snippet_of_bytes(input).ends_with("é \\xff \\xfe\\xfe\n  |        ^^^^^^^^"));
    let (value, errors) = image::File.recover(b"\x89PNG a");
    assert_eq!(
        (value.unwrap(), errors[0].to_string()),
        (vec![&b"a"[..]], "1:7: missing 0xff".into())
    );
}

#[test]
fn bytes_that_are_no_text_show_in_hex() {
    rrp::rrp_grammar! {
        mod binary;
        type Input = [u8];
        token PAIR = r"\x1b.";
        pub S = b"\x01" | b"\n" | b"\0\x02" | "a" | "p" PAIR;
    }
    let expected = r#"1:1: expected "\x00\x02", "a", "p", 0x01 or 0x0a, found "#;
    for (input, found) in
        [(&b"\t"[..], "0x09"), (b"\xff", "0xff"), (b"?", r#""?""#), (b"\x1b[", r#""\x1b[""#)]
    {
        assert_eq!(binary::S.parse(input).unwrap_err().to_string(), format!("{expected}{found}"));
    }
    assert_eq!(binary::S.recover(b"a\x7f").1[0].repairs()[0].to_string(), "unexpected 0x7f");

    rrp::rrp_grammar! { mod lines; type Input = [u8]; pub S = "a" ("\n" | "\r\n"); }
    assert_eq!(lines::S.parse(b"a").unwrap_err().expected(), [r#""\n""#, r#""\r\n""#]);
}

#[test]
fn a_byte_order_mark_is_not_passed_over() {
    rrp::rrp_grammar! { mod g; type Input = [u8]; token ALL = "(?s).+"; pub All: &[u8] = ALL; }
    assert_eq!(g::All.parse(b"\xef\xbb\xbfa").unwrap(), b"\xef\xbb\xbfa");
}

#[derive(Clone, Default, PartialEq)]
struct Counted(usize);

impl Scanner<[u8]> for Counted {
    fn saw(&mut self, _kind: rrp::Kind, text: &[u8]) {
        self.0 = text.first().map_or(0, |&count| count.into());
    }

    fn scan(&mut self, _place: &mut Place<'_, [u8]>) -> Scan {
        Scan::Token(frames::kind::DATA, self.0)
    }
}

fn up_to_zero(_opening: &[u8], rest: &[u8]) -> Result<usize, &'static str> {
    rest.iter().position(|&byte| byte == 0).map(|at| at + 1).ok_or("no zero")
}

rrp::rrp_grammar! {
    mod frames;
    type Input = [u8];
    token COUNT = r"[\x01-\x7f]";
    token OPEN = r"\xff" with up_to_zero;
    scanner Counted { token DATA; }
    pub All: Vec<&[u8]> = (COUNT data:DATA { data } | OPEN)*;
}

#[test]
fn rust_code_in_the_lexer_gets_bytes_and_may_end_anywhere() {
    let expected: [&[u8]; 3] = [b"\xc3", b"\xff\xe9\0", b"\xa9\x01"];
    assert_eq!(frames::All.parse(b"\x01\xc3\xff\xe9\0\x02\xa9\x01").unwrap(), expected);
}

#[test]
fn what_cannot_work_says_why() {
    for (rules, words) in [
        (r#"pub A = b"a";"#, "add `type Input = [u8];`"),
        (r#"type Input = [u16]; pub A = "a";"#, "the input is `str`, or bytes"),
        (r#"type Input = [u8]; type Input = str; pub A = "a";"#, "this asks for text"),
        ("type Input = [u8]; type Token = u8; token T = 1; pub A = T;", "not for your own"),
        (r#"type Input = [u8]; token T = r"(?u)a\b"; pub A = T;"#, "one byte around it"),
    ] {
        assert!(only_message(rules).contains(words), "{}", only_message(rules));
    }
}

#[test]
fn a_fragment_takes_unicode_from_its_use() {
    rrp::rrp_grammar! {
        mod g;
        type Input = [u8];
        fragment LETTER = r"\p{L}";
        fragment PART = "(?&LETTER)|[·_]";
        token WORD = "(?u)(?&LETTER)(?&PART)*";
        pub Word = WORD;
    }
    assert!(g::Word.parse("é·l".as_bytes()).is_ok() && g::Word.parse(b"\xe9").is_err());
    let without = r#"type Input = [u8]; fragment L = r"\p{L}"; token W = "(?&L)"; pub A = W;"#;
    assert!(only_message(without).contains("Unicode not allowed"));
}
