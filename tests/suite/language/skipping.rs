//! Streams that go on: `rest`, `skip` and `skip_past`.

use rrp::{ErrorKind, Place, Scan, Scanner, Span};

rrp::rrp_grammar! {
    mod lists;
    skip r"\s+|/\*[^*]*\*/";
    #[at_start] skip "#![^\n]*";
    token WORD = r"\p{L}+";
    token NUM = "[0-9]+";
    token MARGIN = "(?m)^>";
    pub List: String = "[" words:WORD* "]" { words.concat() } | MARGIN { ">".to_owned() };
    pub Byte: u8 = n:NUM ";" { n.parse()? };
    pub Placed: Span = "(" ")" { span!() };
}

/// What a stream gives that makes this call after each error, which must not depend on the size of the pieces.
macro_rules! skipping {
    ($parser:expr, $input:expr, $($call:tt)*) => {{
        let input = $input;
        let input: &[u8] = input.as_ref();
        let of_size = |size: usize, finishes_early: bool| {
            let (mut stream, mut given, mut pieces) = ($parser.stream(), Vec::new(), input.chunks(size));
            while !stream.is_done() {
                match pieces.next() {
                    Some(piece) => stream.push(piece),
                    None => stream.finish(),
                }
                if finishes_early {
                    stream.finish();
                }
                while let Some(next) = stream.next() {
                    let next = next.map(|value| value.to_string());
                    if next.is_err() {
                        stream.$($call)*;
                    }
                    given.push(next.unwrap_or_else(|error| format!("{}:{}", error.line(), error.column())));
                }
            }
            given
        };
        let whole = of_size(usize::MAX, true);
        for size in [1, 2, 3, 7, 64, usize::MAX] {
            assert_eq!(of_size(size, false), whole, "in pieces of {size}");
        }
        whole
    }};
}

macro_rules! by_line {
    ($parser:expr, $input:expr) => {
        skipping!($parser, $input, skip_past(b'\n'))
    };
}

#[test]
fn the_rest_is_what_no_match_has() {
    let mut stream = lists::Byte.stream();
    assert_eq!(stream.rest(), b"");
    stream.push("\u{feff}1; 300; 2");
    assert_eq!(stream.rest(), "\u{feff}1; 300; 2".as_bytes());
    assert_eq!(stream.next().unwrap().unwrap(), 1);
    assert_eq!(stream.rest(), b" 300; 2");
    assert_eq!(stream.next().unwrap().unwrap_err().kind(), ErrorKind::Action);
    assert_eq!(stream.rest(), b" 2");
    assert!(stream.next().is_none());
    stream.push(b" \xc3");
    assert_eq!(stream.rest(), b" 2 \xc3");
    stream.push(b"\xa9 \xff");
    stream.push("3;");
    assert_eq!(stream.rest(), b" 2 \xc3\xa9 \xff3;");
    assert_eq!(stream.next().unwrap().unwrap_err().kind(), ErrorKind::UnexpectedToken);
    assert_eq!(stream.rest(), b"2 \xc3\xa9 \xff3;");
}

#[test]
fn each_bad_line_is_one_error() {
    let input = b"[a]\n\n [b 1] [c]\r\n\xff\xfe\n[\xc3\xa9\xc3]\n/* x\n*/ ?\n[d]\n[e";
    assert_eq!(by_line!(lists::List, input), ["a", "3:5", "4:1", "5:3", "7:4", "d", "9:3"]);
    assert_eq!(by_line!(lists::List, b"[a]\n\xe2\x82"), ["a", "2:1"]);
    // The line that lacks its end is the bad one, though the next shows it.
    assert_eq!(by_line!(lists::List, "[a\n[b]"), ["2:1", "b"]);
}

#[test]
fn places_count_what_was_skipped() {
    let input =
        [b"\xef\xbb\xbf?\xc3\xa9\xff\x80;?\r;\n?".as_slice(), &b"\xff\r\n".repeat(99), b"; ?"];
    assert_eq!(
        skipping!(lists::List, input.concat(), skip_past(b';')),
        ["1:1", "1:6", "3:1", "102:3"]
    );
    let mut stream = lists::Placed.stream();
    stream.skip(1000);
    (0..100).for_each(|_| stream.push([0xff; 10]));
    stream.push("()");
    assert_eq!(stream.next().unwrap().unwrap(), Span::from(1000..1002));
}

#[test]
fn a_skip_may_end_within_a_character() {
    assert_eq!(skipping!(lists::List, "€[a]", skip(1)), ["1:1", "1:2", "1:2", "a"]);
    let mut stream = lists::List.stream();
    stream.skip(1);
    stream.push(b"\xe2\x82");
    assert_eq!(stream.rest(), b"\x82");
    stream.push(b"\xac[a]");
    assert_eq!(stream.rest(), b"\x82\xac[a]");
    let error = stream.next().unwrap().unwrap_err();
    assert_eq!(error.message().to_string(), "the input is not valid UTF-8");
    assert_eq!(error.span().range(), 1..2);
}

#[test]
fn skips_that_wait_follow_each_other() {
    let mut stream = lists::List.stream();
    stream.push("[a");
    assert!(stream.next().is_none());
    stream.skip_past(b';');
    stream.skip(2);
    stream.skip_past(b';');
    for piece in ["b;", ";", ";[c]", "; "] {
        assert!(stream.next().is_none() && !stream.is_done() && stream.rest().is_empty());
        stream.push(piece);
    }
    stream.push("[d]");
    assert_eq!(stream.next().unwrap().unwrap(), "d");
    stream.skip(usize::MAX);
    stream.skip(usize::MAX);
    stream.push("[e]");
    stream.finish();
    assert!(stream.is_done() && stream.next().is_none());
}

#[test]
fn what_is_pushed_between_an_error_and_a_skip_is_dropped() {
    let mut stream = lists::List.stream();
    stream.push("?[a");
    assert!(stream.next().unwrap().is_err() && stream.is_done());
    stream.push("b");
    assert_eq!(stream.rest(), b"?[a");
    stream.skip(1);
    assert!(!stream.is_done());
    stream.push("c]");
    assert_eq!(stream.next().unwrap().unwrap(), "ac");
}

#[test]
fn a_finished_stream_is_done_if_a_skip_leaves_no_token() {
    for (count, is_done) in [(0, false), (1, false), (2, true), (3, true), (9, true)] {
        let mut stream = lists::List.stream();
        stream.push("§ ");
        stream.finish();
        assert!(stream.next().unwrap().is_err());
        stream.skip(count);
        assert_eq!((stream.is_done(), stream.next().is_none()), (is_done, is_done), "{count}");
    }
}

#[test]
fn it_goes_on_after_a_limit() {
    let input = format!("[a]\n[{0}]\n{0}\n[b]\n", "x".repeat(50));
    assert_eq!(by_line!(lists::List.max_length(10), input), ["a", "2:10", "3:11", "b"]);
}

#[test]
fn the_input_does_not_start_again() {
    assert_eq!(by_line!(lists::List, "#!a\n?\n#!b\n\u{feff}[c]\n>"), ["2:1", "3:1", "4:1", ">"]);
    assert_eq!(skipping!(lists::List, "?>", skip(1)), ["1:1", "1:2"]);
    let mut stream = lists::List.stream();
    stream.skip(0);
    stream.push("\u{feff}#!a\n[b]");
    assert_eq!(stream.next().unwrap().unwrap(), "b");
}

#[test]
fn modes_and_layout_begin_anew() {
    rrp::rrp_grammar! {
        mod g;
        skip r"\s+";
        token WORD = "[a-z]+";
        #[push(quoted)] token "<";
        mode quoted { token TEXT = "[a-z ]+"; #[pop] token ">"; }
        layout { newline NEWLINE; indent INDENT DEDENT; }
        pub Step: &str = step:(WORD | "<" text:TEXT ">" { text }) NEWLINE { step }
            | INDENT { ">" } | DEDENT { "<" };
    }
    assert_eq!(by_line!(g::Step, "a\n  <b ?\nc\n  d"), ["a", ">", "2:6", "c", ">", "d", "<"]);
    assert_eq!(by_line!(g::Step, "?\n  a\nb"), ["1:1", "2:1", "b"]);
}

/// Each `ITEM` is one byte longer than the last, and may begin with a space.
#[derive(Clone, Default, PartialEq)]
struct Longer(usize);

impl Scanner<[u8]> for Longer {
    fn saw(&mut self, kind: rrp::Kind, _text: &[u8]) {
        self.0 += usize::from(kind == items::kind::ITEM);
    }

    fn scan(&mut self, _place: &mut Place<'_, [u8]>) -> Scan {
        Scan::Token(items::kind::ITEM, self.0 + 1)
    }
}

rrp::rrp_grammar! {
    mod items;
    type Input = [u8];
    skip " ";
    scanner Longer { token ITEM; }
    pub Length: usize = item:ITEM ";" { item.len() };
}

#[test]
fn the_scanner_begins_anew_and_an_input_may_end_with_a_skip() {
    assert_eq!(by_line!(items::Length, b"a;\xffb;abc?\na;ab?\n"), ["1", "2", "1:9", "1", "2:5"]);
    let mut stream = items::Length.stream();
    stream.push(" ?");
    assert!(stream.next().unwrap().is_err());
    assert_eq!(stream.rest(), b" ?");
}

#[test]
fn what_is_skipped_takes_no_memory() {
    for piece in [[b'a'; 1000], [0xff; 1000], [0xe2; 1000]] {
        let mut stream = lists::List.stream();
        stream.skip_past(b'\n');
        let heap = allocation_counter::measure(|| {
            for _ in 0..200 {
                stream.push(piece);
                assert!(stream.rest().is_empty());
            }
        });
        assert!(heap.bytes_max < 20_000, "{heap:?}");
    }
}

/// If each error moved, copied or counted all the input, each of these would take minutes.
#[test]
fn time_is_linear_if_every_line_is_bad() {
    let lines = 10_000;
    for line in [&b"?"[..], b"\xff", b"[a 1"] {
        let mut stream = lists::List.stream();
        stream.push([line, &[b' '; 100], b"\n"].concat().repeat(lines));
        stream.push(b"\xc3");
        let heap = allocation_counter::measure(|| {
            for number in 1..=lines {
                assert_eq!(stream.next().unwrap().unwrap_err().line(), number);
                assert!(stream.rest().starts_with(line));
                stream.skip_past(b'\n');
            }
        });
        assert!(heap.bytes_total < 10_000 * lines as u64, "{heap:?}");
    }
}

#[test]
fn a_token_that_is_never_closed_is_not_read_again_for_each_line() {
    rrp::rrp_grammar! { mod g; token TAG = "<[^>]*>"; pub Tag = TAG; }
    let steps = |lines: usize| {
        let (mut stream, before) = (g::Tag.stream(), rrp::__private::steps());
        stream.push("<a\n".repeat(lines));
        stream.finish();
        for _ in 0..lines {
            assert!(stream.next().unwrap().is_err());
            stream.skip_past(b'\n');
        }
        rrp::__private::steps() - before
    };
    assert!(steps(5000) < 12 * steps(500));
}

rrp::rrp_grammar! {
    mod lines;
    skip r"\s+|/\*[^*]*\*/";
    layout { newline NEWLINE; }
    pub Line: bool = ("b"? NEWLINE)+ { true } | "last" { false };
}

#[test]
fn a_line_break_that_begins_no_match_leaves_the_stream_done() {
    rrp::rrp_grammar! { mod g; skip r"\s+"; layout { newline NEWLINE; } pub Line = NEWLINE "b" | "last"; }
    let mut stream = g::Line.stream();
    stream.push("last\n");
    assert!(stream.next().is_some() && stream.next().is_none());
    stream.finish();
    assert_eq!((stream.is_done(), stream.next().is_none()), (true, true));
}

#[test]
fn the_rest_after_too_long_a_comment_does_not_depend_on_the_pieces() {
    let text = "last\n/* a long comment */\nlast";
    let rest = |size: usize| {
        let (mut stream, mut pushed) = (lines::Line.max_length(9).stream(), 0);
        for piece in text.as_bytes().chunks(size) {
            stream.push(piece);
            pushed += piece.len();
            if std::iter::from_fn(|| stream.next()).any(|line| line.is_err()) {
                break;
            }
        }
        pushed - stream.rest().len()
    };
    assert_eq!([1, 3, 100].map(rest), [5; 3]);
}
