//! Scanners of the user's own.

use rrp::{Kind, Place, Scan, Scanner};
use std::collections::VecDeque;

/// JavaScript's automatic semicolons, and its regex literals.
#[derive(Clone, Default, PartialEq)]
struct Script {
    follows_return: bool,
}

impl Scanner for Script {
    fn saw(&mut self, _kind: Kind, text: &str) {
        self.follows_return = text == "return";
    }

    fn scan(&mut self, place: &mut Place<'_>) -> Scan {
        let (rest, is_broken) = (place.rest(), place.skipped().contains('\n'));
        let may_end = is_broken || rest.is_empty() || rest.starts_with('}');
        if may_end
            && place.can_come(js::kind::SEMICOLON)
            && (self.follows_return || !place.lexer_fits())
        {
            return Scan::Token(js::kind::SEMICOLON, 0);
        }
        match rest
            .strip_prefix('/')
            .filter(|body| !body.starts_with('/') && place.can_come(js::kind::REGEX))
        {
            Some(body) => {
                body.find('/').map_or(Scan::NeedsMore("this regex is not closed"), |at| {
                    Scan::Token(js::kind::REGEX, at + 2)
                })
            }
            None => Scan::Pass,
        }
    }
}

rrp::rrp_grammar! {
    mod js;
    skip r"\s+|//.*";
    token NAME = "[a-z]+";
    scanner Script { token ";" as SEMICOLON; token REGEX; }
    left "/";
    left "." "(";
    pub Program: Vec<String> = Statement*;
    Statement: String = Expr ";"
        | "return" value:Expr? ";" { format!("return {}", value.unwrap_or_default()) }
        | "{" body:Statement* "}" { format!("{{{}}}", body.join(";")) };
    Expr: String = text:(NAME | REGEX) { text.into() }
        | a:Expr "/" b:Expr { format!("({a} over {b})") }
        | a:Expr "." name:NAME { format!("{a}.{name}") }
        | a:Expr "(" ")" { a + "()" };
}

#[test]
fn the_semicolons_of_javascript() {
    for (text, statements) in [
        ("a\n.b()", &["a.b()"][..]),
        ("return\nx", &["return ", "x"]),
        ("return x // y\nz;", &["return x", "z"]),
        ("{ a }", &["{a}"]),
        ("a / b / c\n{ /b c/ / d }", &["((a over b) over c)", "{(/b c/ over d)}"]),
        ("a\n/b/c", &["((a over b) over c)"]),
    ] {
        assert_eq!(accepted!(js::Program, text).0, statements);
    }
    assert_eq!(
        accepted!(js::Program, "{ a }").1,
        r#"(Program (Statement "{" (Statement (Expr "a") "") "}"))"#
    );
    assert_eq!(refused!(js::Program, "a b").column(), 3);
    let error = refused!(js::Program, "a; /b");
    assert_eq!(
        (error.to_string().as_str(), error.is_incomplete()),
        ("1:4: this regex is not closed", true)
    );
    let (tree, errors) = js::Program.recover_tree("a. .b\n{ b\nc( }\nreturn\n/d/");
    assert_eq!((errors.len(), tree.root().children().count()), (2, 4), "{tree}");
}

#[test]
fn completion_sees_past_a_semicolon_that_the_scanner_would_give() {
    let words = |text: &str| {
        let completion = js::Program.complete(text, text.len());
        Vec::from_iter(completion.tokens().iter().map(|token| token.name().trim_matches('"')))
    };
    assert_eq!(words("a\nret"), ["(", ".", "/", ";", "return", "{", "NAME", "REGEX"]);
    assert_eq!(words("a ret"), ["(", ".", "/", ";"]);
    assert_eq!(words("{ a "), ["(", ".", "/", ";", "}"]);
    assert!(js::Program.complete("a ", 2).can_end() && !js::Program.complete("{ a ", 4).can_end());
}

/// The words that end the here-documents of this line.
#[derive(Clone, Default, PartialEq)]
struct Documents(VecDeque<String>);

impl Scanner for Documents {
    fn saw(&mut self, kind: Kind, text: &str) {
        self.0.extend((kind == shell::kind::HERE).then(|| text[2..].to_owned()));
    }

    fn scan(&mut self, place: &mut Place<'_>) -> Scan {
        let Some(word) = self.0.pop_front() else { return Scan::Pass };
        let mut length = 0;
        for line in place.rest().split_inclusive('\n') {
            length += line.len();
            if line.trim_end() == word {
                return Scan::Token(shell::kind::BODY, length);
            }
        }
        Scan::NeedsMore("this here-document is not closed")
    }
}

rrp::rrp_grammar! {
    mod shell;
    skip " ";
    token WORD = "[a-z]+";
    token HERE = "<<[A-Z]+";
    scanner Documents { token BODY; }
    pub Script: Vec<Vec<&str>> = ((WORD | HERE)+ $ "|" "\n" bodies:BODY* { bodies })*;
}

#[test]
fn two_here_documents_on_one_line() {
    let text = "cat <<A <<B | sort\n§ B\nB\nA\n two\nB\nls\n";
    assert_eq!(accepted!(shell::Script, text).0, [vec!["§ B\nB\nA\n", " two\nB\n"], vec![]]);
    assert!(refused!(shell::Script, "cat <<A\nx\n").is_incomplete());
    let (tree, errors) = shell::Script.recover_tree("cat <<A | | <<B\n?\nA\n?\nB\nls\n");
    assert_eq!(
        (errors.len(), tree.leaves().filter(|leaf| leaf.kind() == shell::kind::BODY).count()),
        (1, 2)
    );
}

/// It answers by the first character, and never well.
#[derive(Clone, Default, PartialEq)]
struct Faulty(u64);

impl Scanner for Faulty {
    fn scan(&mut self, place: &mut Place<'_>) -> Scan {
        self.0 += 1;
        match place.rest().chars().next() {
            Some('é') => Scan::Token(faulty::kind::OWN, 1),
            Some('l') => Scan::Token(faulty::kind::OWN, usize::MAX),
            Some('k') => Scan::Token(faulty::kind::S, 1),
            Some('s') => Scan::Token(faulty::kind::BLANK, 0),
            Some('e') => Scan::Error("no", usize::MAX),
            _ => Scan::Token(faulty::kind::OWN, 0),
        }
    }
}

rrp::rrp_grammar! {
    mod faulty;
    scanner Faulty { token OWN; skip BLANK; }
    pub S = OWN*;
}

#[test]
fn no_scanner_makes_the_parser_loop_or_panic() {
    for (text, message) in [
        ("é", "no character"),
        ("l", "ends within this token"),
        ("k", "none of its"),
        ("s", "expected"),
        ("e", "no"),
        ("x", "without end"),
        ("", "without end"),
    ] {
        let error = refused!(faulty::S.max_repair_steps(100).max_errors(3), text).to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn text_that_a_scanner_takes_holds_no_line_break_for_layout() {
    #[derive(Clone, Default, PartialEq)]
    struct Asides;

    impl Scanner for Asides {
        fn scan(&mut self, place: &mut Place<'_>) -> Scan {
            let length = place.rest().strip_prefix('<').and_then(|rest| rest.find('>'));
            length.map_or(Scan::Pass, |length| Scan::Token(g::kind::ASIDE, length + 2))
        }
    }

    rrp::rrp_grammar! {
        mod g;
        skip r"\s+";
        scanner Asides { skip ASIDE; }
        layout { newline NEWLINE; }
        pub Lines: Vec<usize> = (all:"a"+ NEWLINE { all.len() })*;
    }
    assert_eq!(accepted!(g::Lines, "a <\n> a\n<>a").0, [2, 1]);
}
