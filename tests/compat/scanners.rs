//! A scanner that needs no copy, and the type of a stream with a scanner.

use rrp::{Kind, Place, Scan, Scanner};

/// The length of the next `DATA`.
#[derive(Clone, Default, PartialEq)]
struct Counted(usize);

impl Scanner for Counted {
    const SCAN_IS_READ_ONLY: bool = true;

    fn saw(&mut self, kind: Kind, text: &str) {
        if kind == g::kind::COUNT {
            self.0 = text.parse().unwrap();
        }
    }

    fn scan(&mut self, _place: &mut Place<'_>) -> Scan {
        Scan::Token(g::kind::DATA, self.0)
    }
}

rrp::rrp_grammar! {
    mod g;
    token COUNT = "[0-9]";
    scanner Counted { token DATA; }
    pub All: Vec<&str> = (COUNT ":" data:DATA { data })*;
}

#[test]
fn a_read_only_scan() {
    assert_eq!(g::All.parse("2:1:3:abc").unwrap(), ["1:", "abc"]);
}

rrp::rrp_grammar! {
    mod lines;
    token COUNT = "[0-9]";
    scanner Counted { token DATA; }
    pub Line: usize = COUNT ":" data:DATA { data.len() };
}

impl lines::LineStream<Counted> {
    fn all_of(mut self, text: &str) -> Option<usize> {
        self.push(text);
        self.finish();
        self.next()?.ok()
    }
}

#[test]
fn a_stream_is_named_with_its_scanner() {
    assert_eq!(lines::Line.stream().all_of("3:abc"), Some(3));
}
