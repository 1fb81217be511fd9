//! The user's own lexer, and the push interface.

use rrp::{ErrorKind, Push};
use std::ops::Range;

rrp::rrp_grammar! {
    mod digits<T: From<u8>>;
    type Token = u8;
    context count: usize;

    skip BLANK = b' ';
    token "," = b',';
    token DIGIT: T = digit if digit.is_ascii_digit() => T::from(digit - b'0');

    pub List: Vec<T> = Digit $ ",";
    Digit: T = value:DIGIT { *count += 1; value };
}

rrp::rrp_grammar! {
    mod commas;
    type Token = u8;
    token "," = b',';
    pub One: rrp::Span = ",";
}

fn lex(text: &str) -> impl Iterator<Item = (Result<u8, &'static str>, Range<usize>)> {
    text.bytes()
        .zip(0..)
        .map(|(byte, at)| (if byte == b'?' { Err("what?") } else { Ok(byte) }, at..at + 1))
}

#[test]
fn whole_inputs() {
    let (list, mut count): (Vec<u32>, _) =
        (digits::List.parse_with(lex("1, 2"), &mut 0).unwrap(), 0);
    assert_eq!(list, [1, 2]);
    assert_eq!(digits::List.recover_with(lex("1,,2"), &mut count).0, Some(list));
    assert_eq!(digits::List.tree("1 ", lex("1 ")).unwrap().to_string(), r#"(List (Digit "1"))"#);
    assert_eq!(digits::List.recover_tree("1 2", lex("1 2")).1.len(), 1);
    assert_eq!(commas::One.parse(lex("?")).unwrap_err().located_in("?").to_string(), "1:1: what?");
    assert_eq!(commas::One.recover(lex(",")).0, Some((0..1).into()));
}

#[test]
fn one_token_at_a_time() {
    let mut count = 0;
    let mut parser: Box<
        dyn Push<Token = u8, Output = Vec<u64>, Error = rrp::BoxError, Context = usize>,
    > = Box::new(digits::List.start_with(&mut count));
    parser.push(b'4', 0..1).unwrap();
    parser.push(b',', 1..2).unwrap();
    assert_eq!(parser.expected(), ["DIGIT"]);
    assert_eq!(*parser.context(), 1);
    parser.push(b'2', 2..3).unwrap();
    assert_eq!(parser.finish().unwrap(), [4, 2]);
    assert_eq!(parser.finish().unwrap_err().kind(), ErrorKind::Ended);
    assert_eq!(commas::One.start().finish().unwrap_err().kind(), ErrorKind::UnexpectedEnd);
}
