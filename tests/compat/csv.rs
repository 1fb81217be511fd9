//! CSV with quoted fields: nothing is skipped, and a field may be empty.

use std::borrow::Cow;

rrp::rrp_grammar! {
    mod csv;

    token PLAIN = r#"[^",\r\n]+"#;
    token QUOTED = r#""([^"]|"")*""#;
    token BREAK = r"\r?\n";

    // A final line break ends the last record, and begins no other.
    pub File: Vec<Vec<Cow<'input, str>>> = mut records:Record $ BREAK {
        records.pop_if(|last| *last == [""]);
        records
    };

    Record: Vec<Cow<'input, str>> = Field $ ",";

    Field: Cow<'input, str> =
        text:PLAIN? { text.unwrap_or_default().into() }
        | text:QUOTED { text[1..text.len() - 1].replace("\"\"", "\"").into() };
}

#[test]
fn records() {
    let records = csv::File.parse("\u{feff}a, b,\r\n\"x,\"\"\ny\",,z\n").unwrap();
    assert_eq!(records, [["a", " b", ""], ["x,\"\ny", "", "z"]]);
    let error = csv::File.parse("a\n\"open").unwrap_err();
    assert_eq!((error.line(), error.column(), error.is_incomplete()), (2, 1, true));
}
