//! The column that a scanner is told.

use rrp::{Place, Scan, Scanner};
use std::fmt::Write;

/// `#5;` is a token only in column 5. It keeps the last column, so that going back has to repeat that.
#[derive(Clone, Default, PartialEq)]
struct Ruler(usize);

impl Scanner for Ruler {
    fn scan(&mut self, place: &mut Place<'_>) -> Scan {
        let Some(rest) = place.rest().strip_prefix('#') else { return Scan::Pass };
        let Some(length) = rest.find(';') else { return Scan::NeedsMore("no `;`") };
        self.0 = place.column();
        match rest[..length].parse() == Ok(self.0) {
            true => Scan::Token(g::kind::MARK, length + 2),
            false => Scan::Error("this is another column", length + 2),
        }
    }
}

rrp::rrp_grammar! {
    mod g;
    skip r"[\sé€😀]";
    scanner Ruler { token MARK; }
    pub All: usize = ..marks:Item* { marks.count() };
    pub Item: &str = mark:MARK { mark } | "(" mark:MARK ")" { mark };
}

/// So many marks, with one of the gaps before each.
fn ruled(count: usize, gaps: &[&str]) -> String {
    let (mut text, mut column, mut rng) = (String::new(), 0, fastrand::Rng::with_seed(1));
    for _ in 0..count {
        let (gap, marked) = (gaps[rng.usize(..gaps.len())], &mut String::new());
        for next in gap.chars() {
            column = if matches!(next, '\r' | '\n') { 0 } else { column + 1 };
        }
        write!(marked, "#{column};").unwrap();
        (text, column) = (text + gap + marked, column + marked.len());
    }
    text
}

#[test]
fn it_counts_characters_since_any_line_break_in_every_call() {
    let long = "€".repeat(200);
    let gaps = ["", " ", "\t", "é", "😀", &long, "\n", "\r", "\r\n", "\n é"];
    for text in [ruled(300, &gaps), ruled(300, &gaps[..6])] {
        for text in [format!("\u{feff}{text}"), text] {
            assert_eq!(accepted!(g::All, text.as_str()).0, 300);
            assert_eq!(g::All.parse_prefix(&text).unwrap(), (300, text.len()));
            let given = streamed!(g::Item, &text);
            assert_eq!(given.iter().filter(|value| value.starts_with("\"#")).count(), 300);
        }
    }
    assert_eq!(refused!(g::All, " #0;").message().to_string(), "this is another column");
}

#[test]
fn what_a_stream_skips_or_a_repair_leaves_out_still_takes_columns() {
    let mut stream = g::Item.stream();
    stream.push("?".repeat(1000));
    stream.skip(1000);
    stream.push("#1000;");
    assert_eq!(stream.next().unwrap().unwrap(), "#1000;");

    let text = ruled(200, &[" ", " ", " ", " )"]);
    let (count, errors) = g::All.recover(&text);
    assert!(count == Some(200) && errors.len() > 20);
    assert!(
        errors.iter().all(|error| error.kind() == rrp::ErrorKind::UnexpectedToken),
        "{errors:?}"
    );
}

#[test]
fn a_long_line_is_not_counted_anew_for_each_token() {
    let steps = |gaps: &[&str]| {
        let (text, before) = (ruled(5000, gaps), rrp::__private::steps());
        assert_eq!(g::All.parse(&text).unwrap(), 5000);
        assert_eq!(g::All.recover(&text).0, Some(5000));
        assert_eq!(streamed!(g::Item, &text).len(), 5000);
        rrp::__private::steps() - before
    };
    let (long, short) = (steps(&[" "]), steps(&["\n"]));
    assert!(long < 20 * short, "{long} steps against {short}");
}
