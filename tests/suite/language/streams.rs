//! `stream`: one match after another, of an input in pieces.

use rrp::{ErrorKind, Place, Scan, Scanner, Span};
use std::io::{self, Read};

rrp::rrp_grammar! {
    mod lists;
    skip r"\s+";
    skip "#[^\n]*";
    token WORD = r"\p{L}+";
    token NUM = "[0-9]+";
    pub List: Vec<&str> = "[" words:WORD $* "," "]" { words };
    pub Sum: u8 = all:(n:NUM { n.parse::<u8>()? }) $ "+" { all.iter().sum() };
    pub Placed: (Span, Span) = "(" word:@WORD ")" { (word.span, span!()) };
    pub Nest: usize = "(" inner:Nest? ")" { inner.unwrap_or(0) + 1 };
    pub Maybe = "?"*;
}

#[test]
fn pieces_may_end_anywhere() {
    let input = "\u{feff}[αβ, γ] # and\r\n[] [𝒳]\n";
    assert_eq!(streamed!(lists::List, input), [r#"["αβ", "γ"]"#, "[]", r#"["𝒳"]"#]);
    assert_eq!(streamed!(lists::List, ""), [""; 0]);
    assert_eq!(streamed!(lists::List, " # nothing"), [""; 0]);
}

#[test]
fn a_match_comes_as_soon_as_nothing_could_lengthen_it() {
    let mut stream = lists::List.stream();
    stream.push("[a");
    assert!(stream.next().is_none());
    stream.push("]");
    assert_eq!(stream.next().unwrap().unwrap(), ["a"]);

    let mut stream = lists::Sum.stream();
    for piece in ["1", "0", " ", "+", "2", " "] {
        stream.push(piece);
        assert!(stream.next().is_none());
    }
    // However this number goes on, it is no "+".
    stream.push("3");
    assert_eq!(stream.next().unwrap().unwrap(), 12);
    assert!(stream.next().is_none() && !stream.is_done());
    stream.finish();
    assert_eq!(stream.next().unwrap().unwrap(), 3);
    assert!(stream.next().is_none() && stream.is_done());
}

#[test]
fn a_match_that_is_incomplete_or_empty_ends_the_stream() {
    assert_eq!(streamed!(lists::Sum, "1 2 + + 3"), ["1", r#"1:7: expected NUM, found "+""#]);
    assert_eq!(streamed!(lists::Sum, "1 +"), ["1:4: expected NUM, found end of input"]);
    assert_eq!(
        streamed!(lists::Maybe, "?? ["),
        ["()", r#"1:4: expected "?" or end of input, found "[""#]
    );
}

#[test]
fn a_piece_may_end_within_a_comment_and_no_match_begins_with_eof() {
    assert_eq!(streamed!(lists::Sum, "1 # 2 3 4 5 6 7 8 9\n2"), ["1", "2"]);
    rrp::rrp_grammar! { mod g; pub Line: usize = all:"a"* ("\n" | EOF) { all.len() }; }
    assert_eq!(streamed!(g::Line, "a\n\naa"), ["1", "0", "2"]);
    assert_eq!(streamed!(g::Line, "a\n"), ["1"]);
}

#[test]
fn it_goes_on_after_an_action_that_fails() {
    assert_eq!(
        streamed!(lists::Sum, "1\n2+300 4"),
        ["1", "2:3: number too large to fit in target type", "4"]
    );
}

#[test]
fn places_are_those_in_the_whole_input() {
    let input = "(é)\r\n".repeat(1000) + " (é é)";
    let given = streamed!(lists::Placed, input);
    assert_eq!(given[999], format!("{:?}", (Span::from(5995..5997), Span::from(5994..5998))));
    assert_eq!(given[1000], r#"1001:5: expected ")", found "é""#);
}

#[test]
fn invalid_utf8_is_an_error_at_its_place() {
    let error = "1:6: the input is not valid UTF-8";
    assert_eq!(streamed!(lists::List, b"[a] [\xff]"), [r#"["a"]"#, error]);
    assert_eq!(streamed!(lists::List, b"[a] [\xc3"), [r#"["a"]"#, error]);
}

#[test]
fn limits_hold_for_one_match() {
    assert_eq!(streamed!(lists::Nest.max_length(5), "(()) ".repeat(50)), ["2"; 50]);
    let mut stream = lists::Nest.max_length(5).stream();
    stream.push("()  (())");
    assert_eq!(stream.next().unwrap().unwrap(), 1);
    assert_eq!(stream.next().unwrap().unwrap_err().kind(), ErrorKind::TooLong);
    let mut stream = lists::Nest.max_depth(10).stream();
    stream.push("(".repeat(100));
    assert_eq!(stream.next().unwrap().unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn input_after_the_end_is_not_lost_in_silence() {
    let mut stream = lists::List.stream();
    stream.finish();
    stream.push("[]");
    assert_eq!(stream.next().unwrap().unwrap_err().kind(), ErrorKind::Ended);
}

#[test]
fn modes_and_layout_carry_over() {
    rrp::rrp_grammar! {
        mod quotes;
        skip " +";
        token WORD = "[a-z]+";
        #[push(quoted)] token OPEN = "<";
        mode quoted { token TEXT = "[^>,]+"; token ","; #[pop] token ">"; }
        pub Piece: &str = WORD | OPEN | TEXT | "," | ">";
    }
    let given = streamed!(quotes::Piece, format!("<{} b> c d", "a a,".repeat(100)));
    assert_eq!(given[199..], [r#""a a""#, r#"",""#, r#"" b""#, r#"">""#, r#""c""#, r#""d""#]);

    rrp::rrp_grammar! {
        mod outline;
        skip r"\s+";
        token WORD = "[a-z]+";
        layout { newline NEWLINE; indent INDENT DEDENT; }
        pub Step: &str = word:WORD NEWLINE { word } | INDENT { ">" } | DEDENT { "<" };
    }
    let given = streamed!(outline::Step, format!("a\n  b\n{}  c\nd", "     x\n".repeat(100)));
    assert_eq!(given[104..], [r#""<""#, r#""c""#, r#""<""#, r#""d""#]);
}

/// `3:abc`, or `"` and all up to a zero.
#[derive(Clone, Default, PartialEq)]
struct Frames(Option<usize>);

impl Scanner<[u8]> for Frames {
    fn saw(&mut self, kind: rrp::Kind, text: &[u8]) {
        if kind == frames::kind::COUNT {
            self.0 = str::from_utf8(&text[..text.len() - 1]).unwrap().parse().ok();
        }
    }

    fn scan(&mut self, place: &mut Place<'_, [u8]>) -> Scan {
        if place.can_come(frames::kind::COUNTED) {
            return Scan::Token(frames::kind::COUNTED, self.0.unwrap_or(usize::MAX));
        }
        match place.rest()[place.seen()..].iter().position(|&byte| byte == 0) {
            Some(at) => Scan::Token(frames::kind::ENDED, place.seen() + at + 1),
            None => Scan::NeedsMore("no zero ends this"),
        }
    }
}

rrp::rrp_grammar! {
    mod frames;
    type Input = [u8];
    token COUNT = "[0-9]+:";
    scanner Frames { token COUNTED; token ENDED; }
    pub Length: usize = COUNT data:COUNTED { data.len() } | "\"" data:ENDED { data.len() };
}

#[test]
fn a_scanner_waits_for_more_or_promises_a_length() {
    assert_eq!(
        streamed!(frames::Length, b"3:1:\xff\"ab\x000:2:a"),
        ["3", "3", "0", "1:14: the input ends within this token"]
    );
    assert_eq!(streamed!(frames::Length, b"\"ab"), ["1:2: no zero ends this"]);
    for promise in ["100:", "99999999999999999999999:"] {
        let mut stream = frames::Length.max_length(100).stream();
        stream.push(promise);
        assert_eq!(stream.next().unwrap().unwrap_err().kind(), ErrorKind::TooLong);
    }
}

/// Any of these would take hours if it were quadratic.
#[test]
fn long_matches_come_a_byte_at_a_time() {
    let length = 100_000;
    assert_eq!(
        streamed!(frames::Length, format!("\"{}\0", "a".repeat(length - 1))),
        [length.to_string()]
    );
    assert_eq!(
        streamed!(lists::Sum, format!("{}1 #{}", "0".repeat(length), "x".repeat(length))),
        ["1"]
    );
    assert_eq!(streamed!(lists::Sum, "0+".repeat(length / 10) + "7"), ["7"]);
}

#[test]
fn many_failures_and_many_open_modes_take_linear_time() {
    let given = streamed!(lists::Sum, "300 ".repeat(20_000));
    assert!(given[19_999].starts_with("1:79997: "));
    rrp::rrp_grammar! {
        mod g;
        #[push(inner)] token "<";
        #[must_close] mode inner { #[push(inner)] token "<"; #[pop] token ">"; }
        pub Bracket = "<" | ">";
    }
    let given = streamed!(g::Bracket, "<".repeat(20_000) + &">".repeat(19_998));
    assert_eq!(given[39_998], r#"1:2: this "<" is not closed"#);
}

#[test]
fn a_reader_is_asked_no_more_often_than_need_be() {
    struct Script(Vec<io::Result<&'static str>>);
    impl Read for Script {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.remove(0)?.as_bytes().read(buffer)
        }
    }
    let (interrupted, blocked) = (io::ErrorKind::Interrupted, io::ErrorKind::WouldBlock);
    let mut reader = Script(vec![
        Ok("[a"),
        Err(interrupted.into()),
        Ok("][b]"),
        Ok("[c"),
        Err(blocked.into()),
        Ok("]"),
        Ok(""),
    ]);
    let mut stream = lists::List.stream();
    for word in ["a", "b"] {
        assert_eq!(stream.next_from(&mut reader).unwrap().unwrap().unwrap(), [word]);
        assert_eq!(reader.0.len(), 4);
    }
    assert_eq!(stream.next_from(&mut reader).unwrap_err().kind(), blocked);
    assert_eq!(stream.next_from(&mut reader).unwrap().unwrap().unwrap(), ["c"]);
    assert!(stream.next_from(&mut reader).unwrap().is_none() && stream.is_done());
}

#[test]
fn a_context_sees_only_whole_matches_and_a_stream_can_be_stored_and_sent() {
    rrp::rrp_grammar! {
        mod counted;
        context count: usize;
        pub Line = ("a" { *count += 1; })+ ";";
    }
    struct Connection(counted::LineStream);
    let mut connection = Connection(counted::Line.stream());
    connection.0.push("aa;aaa");
    let work = move || {
        let mut count = 0;
        while connection.0.next_with(&mut count).is_some() {}
        count
    };
    assert_eq!(std::thread::spawn(work).join().unwrap(), 2);
}
