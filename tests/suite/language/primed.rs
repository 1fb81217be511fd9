//! A scanner that begins as a given value.

use rrp::{ErrorKind, Kind, Place, Scan, Scanner};

/// The names of types. `type a;` adds one.
#[derive(Clone, Debug, Default, PartialEq)]
struct Types {
    names: Vec<String>,
    is_declaring: bool,
}

impl Scanner for Types {
    const SCAN_IS_READ_ONLY: bool = true;

    fn saw(&mut self, _kind: Kind, text: &str) {
        self.names.extend(self.is_declaring.then(|| text.to_owned()));
        self.is_declaring = text == "type";
    }

    fn scan(&mut self, place: &mut Place<'_>) -> Scan {
        let rest = place.rest();
        let length = rest.find(|next: char| !next.is_ascii_lowercase());
        match length.unwrap_or(rest.len()) {
            _ if length.is_none() && place.may_grow() => Scan::NeedsMore("a name may go on"),
            length if self.names.iter().any(|name| *name == rest[..length]) => {
                Scan::Token(c::kind::TYPE, length)
            }
            _ => Scan::Pass,
        }
    }
}

rrp::rrp_grammar! {
    mod c;
    skip r"\s+";
    token NAME = "[a-z]+";
    scanner Types { token TYPE; }
    pub Unit: Vec<&str> = Statement*;
    pub Statement: &str = "type" NAME ";" { "type" }
        | TYPE "*" NAME ";" { "pointer" }
        | NAME "*" NAME ";" { "product" }
        | TYPE "." "size" ";" { "size" };
}

fn knowing(name: &str) -> Types {
    Types { names: vec![name.to_owned()], is_declaring: false }
}

#[test]
fn every_call_begins_with_the_value_and_none_changes_it() {
    let parser: c::UnitParserWithScanner<Types> = c::Unit.scanner(knowing("t"));
    let text = "t * a; u * a; type u; u * a;";
    for _ in 0..2 {
        assert_eq!(accepted!(&parser, text).0, ["pointer", "product", "type", "pointer"]);
    }
    assert_eq!(c::Unit.parse("t * a;").unwrap(), ["product"]);
    assert_eq!(parser.parse_prefix("t.size; ;").unwrap(), (vec!["size"], 7));
    assert_eq!(refused!(&parser, "t;").expected(), [r#""*""#, r#"".""#]);
    assert_eq!(parser.recover("t * a t.size;").0.unwrap(), ["pointer", "size"]);
    assert_eq!(parser.complete("t.", 2).tokens()[0].text(), Some("size"));
}

#[test]
fn limits_hold_whether_they_are_set_before_or_after() {
    for parser in
        [c::Unit.max_length(3).scanner(knowing("t")), c::Unit.scanner(knowing("t")).max_length(3)]
    {
        assert_eq!(parser.parse("t * a;").unwrap_err().kind(), ErrorKind::TooLong);
    }
}

#[test]
fn a_stream_goes_back_to_the_value_after_a_skip() {
    let parser = c::Statement.scanner(knowing("t"));
    assert_eq!(streamed!(parser, "t * a; u * a;"), [r#""pointer""#, r#""product""#]);
    // After a long skip, the stream has dropped its text.
    for garbage in [1, 1000] {
        let mut stream = parser.stream();
        stream.push(format!("type u; {}\nt * a; u * a;", "?".repeat(garbage)));
        stream.finish();
        assert_eq!(stream.next().unwrap().unwrap(), "type");
        assert!(stream.next().unwrap().is_err());
        stream.skip_past(b'\n');
        assert_eq!(stream.next().unwrap().unwrap(), "pointer");
        assert_eq!(stream.next().unwrap().unwrap(), "product");
    }
}
