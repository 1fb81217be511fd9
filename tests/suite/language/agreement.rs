//! Inputs on which the calls of one parser could come to differ.

use rrp::{Place, Scan, Scanner, rrp_grammar};

fn offered(completion: &rrp::Completion) -> Vec<&str> {
    completion.tokens().iter().map(|token| token.name()).collect()
}

#[test]
fn the_token_after_a_match_has_no_say_in_its_value() {
    rrp_grammar! {
        mod g;
        pub S: u8 = "a" A { 1 } | "a" B { 2 } | "(" A "a" { 3 } | "(" B "]" { 4 };
        A = "x";
        B = #[priority(1)] "x";
    }
    assert_eq!(accepted!(g::S, "ax").0, 2);
    assert_eq!(g::S.parse_prefix("axax").unwrap(), (2, 2));
    assert_eq!(streamed!(g::S, "axax(xaax"), ["2", "2", "3", "2"]);
}

#[test]
fn a_token_whose_opening_spans_lines_is_not_closed() {
    rrp_grammar! {
        mod g;
        skip " ";
        token ID = "[a-z]+";
        token CODE = r"\n~~~\n(?s:.)*?\n~~~";
        pub S = (ID | CODE)+;
    }
    for text in ["a\n~~~\nb", "a\n~~~\n", "a\n~~~\nb\nc\n~~", "\n~~~\n\n"] {
        let error = refused!(g::S, text);
        assert!(error.is_incomplete() && error.to_string().ends_with("is not closed"), "{error}");
        (0..=text.len())
            .for_each(|offset| assert!(g::S.complete(text, offset).word().end <= text.len()));
    }
}

#[test]
fn what_a_scanner_has_seen_is_forgotten_with_an_empty_token() {
    /// Gives an empty `MARK` once there is a `;`, and then all before the first `,` as `FIELD`.
    #[derive(Clone, Default, PartialEq)]
    struct Fields;

    impl Scanner for Fields {
        fn scan(&mut self, place: &mut Place<'_>) -> Scan {
            let is_marked = place.can_come(g::kind::FIELD);
            let (seen, stop) = (place.seen(), if is_marked { ',' } else { ';' });
            match place.rest()[seen..].find(stop) {
                Some(at) if is_marked => Scan::Token(g::kind::FIELD, seen + at),
                Some(_) => Scan::Token(g::kind::MARK, 0),
                None if place.rest().is_empty() && !place.may_grow() => Scan::Pass,
                None => Scan::NeedsMore("the record has no end"),
            }
        }
    }

    rrp_grammar! {
        mod g;
        token REST = ",[^;]*;";
        scanner Fields { token MARK; token FIELD; }
        pub Record: &str = MARK field:FIELD REST { field };
    }
    assert_eq!(streamed!(g::Record, "ab,cd,ef,g;h,i,j;"), [r#""ab""#, r#""h""#]);
}

#[test]
fn a_comment_s_inner_lines_have_no_indentation() {
    fn rest_of_aside(_opening: &str, rest: &str) -> Result<usize, &'static str> {
        rest.find('>').map(|at| at + 1).ok_or("this aside is not closed")
    }

    macro_rules! outline {
        ($module:ident, $($skips:tt)*) => {
            rrp_grammar! {
                mod $module;
                $($skips)*
                token ID = "[a-z]+";
                layout { newline NL; indent INDENT DEDENT; }
                pub Lines: String = lines:Line+ { lines.concat() };
                Line: String = name:ID NL below:(INDENT Lines DEDENT)? {
                    format!("{name}({})", below.unwrap_or_default())
                };
            }
        };
    }
    outline!(apart, skip r"\s+|/\*(?s:.)*?\*/";);
    outline!(joined, skip r"(\s|/\*([^*]|\*[^/])*\*/)+";);
    outline!(extended, skip r"\s+"; skip "<" with rest_of_aside;);
    for (text, outline) in [
        ("a\n  b\n  /* x\n   */ c", "a(b()c())"),
        ("a\n  b\n/* x\n  */ c", "a(b())c()"),
        ("a\n  b /* x\n*/ c", "a(b()c())"),
        ("a\n  /* x */ b\n  /* y\r\n*/ /* z\n     */ c", "a(b()c())"),
        ("/* x\n  */ a", "a()"),
    ] {
        assert_eq!(accepted!(apart::Lines, text).0, outline, "{text:?}");
        assert_eq!(accepted!(joined::Lines, text).0, outline, "{text:?}");
        assert_eq!(
            accepted!(extended::Lines, &text.replace("/*", "<").replace("*/", ">")).0,
            outline
        );
        assert_eq!(streamed!(apart::Lines, text), [format!("{outline:?}")]);
    }
}

rrp_grammar! {
    mod calls;
    skip r"\s+";
    token ID = "[a-z]+";
    layout { newline NL; }
    pub File = (Call NL)*;
    pub Call: &str = ID "(" ")";
    pub Last: &str = Call EOF;
    pub Line = ID+ NL;
}

#[test]
fn the_last_newline_is_left_out_where_only_the_end_can_come() {
    for text in ["f()", "f()\n", "f() \n\n"] {
        assert_eq!([accepted!(calls::Call, text).0, accepted!(calls::Last, text).0], ["f"; 2]);
        assert_eq!([streamed!(calls::Call, text), streamed!(calls::Last, text)], [[r#""f""#]; 2]);
        accepted!(calls::File, text);
    }
    let error = calls::Call.parse("f()\ng()").unwrap_err();
    assert_eq!(error.to_string(), "1:4: expected end of input, found the end of the line");
    assert_eq!(refused!(calls::Call, "f(").to_string(), r#"1:3: expected ")", found end of input"#);
}

#[test]
fn a_reading_that_takes_the_last_newline_beats_one_that_leaves_it_out() {
    rrp_grammar! {
        mod g;
        layout { newline NL; }
        pub S: u8 = A "y" NL { 1 } | B "y" { 2 };
        A = #[lookahead] "x";
        B = "x";
    }
    assert_eq!(accepted!(g::S, "xy").0, 1);
    assert_eq!(
        (g::S.parse_prefix("xy").unwrap().0, streamed!(g::S, "xy")),
        (1, vec!["1".to_owned()])
    );
}

#[test]
fn the_input_can_end_wherever_parse_would_accept_it() {
    for text in ["", "a ", "a b\n", "a\nb ", "f() ", "f( ", "f()\n"] {
        let at_end = |complete: &dyn Fn(&str, usize) -> rrp::Completion| {
            complete(text, text.len()).can_end()
        };
        if calls::Line.recover(text).1.iter().all(|error| error.is_incomplete()) {
            assert_eq!(
                at_end(&|text, at| calls::Line.complete(text, at)),
                calls::Line.parse(text).is_ok(),
                "{text:?}"
            );
        }
        if text.starts_with('f') {
            assert_eq!(
                at_end(&|text, at| calls::File.complete(text, at)),
                calls::File.parse(text).is_ok(),
                "{text:?}"
            );
            assert_eq!(
                at_end(&|text, at| calls::Last.complete(text, at)),
                calls::Last.parse(text).is_ok(),
                "{text:?}"
            );
        }
    }
    assert!(calls::Line.complete("a ", 2).can_end());
}

#[test]
fn the_word_may_be_the_beginning_of_a_literal_that_is_several_tokens_so_far() {
    rrp_grammar! {
        mod g;
        skip " ";
        token ID = "[a-z]+";
        pub S = "set" ID ("max-width" | "min-Width"i | "<=>" | "\\go") ID;
    }
    for typed in ["max-wi", "max-", "max", "MIN-w", "<=", "\\g"] {
        for rest in ["", " b"] {
            let completion = g::S.complete(&format!("set a {typed}{rest}"), 6 + typed.len());
            assert_eq!(completion.word().range(), 6..6 + typed.len(), "{typed}");
            assert_eq!(offered(&completion).len(), 4, "{typed}");
        }
    }
    assert_eq!(g::S.complete("set a max-widht b", 11).word().range(), 6..15);
}

#[test]
fn a_stream_is_done_once_it_is_finished_and_its_last_match_is_taken() {
    let mut stream = calls::Call.stream();
    stream.push("f() g() ");
    stream.finish();
    assert!(!stream.is_done() && stream.next().is_some() && !stream.is_done());
    assert!(stream.next().is_some() && stream.is_done() && stream.next().is_none());
    // Here the last match is given before the input ends.
    for (rest, is_done) in [("", true), (" \n", true), (" g", false), (" ?", false)] {
        let mut stream = calls::Call.stream();
        stream.push("f()");
        assert!(stream.next().is_some() && !stream.is_done());
        stream.push(rest);
        stream.finish();
        assert_eq!((stream.is_done(), stream.next().is_none()), (is_done, is_done), "{rest:?}");
    }
}
