//! The `json` example, with serde_json as the judge.

use crate::program::{self, Folder, Run, on_input};
use serde_json::Value;
use std::fs;

const SAMPLES: &[&str] = &[
    "null",
    " [true, false, null, [], {}] ",
    "[0, -0, -0.0, 1e2, 1E-2, -12.5e+3, 0.1, 5e-324, 1.7976931348623157e308, 1e-999]",
    "[9007199254740993, 18446744073709551615, -9223372036854775808, 1234567890123456789012345]",
    r#"["", "plain", "\"\\\/\b\f\n\r\t", "\u0000\u001f\u00e9\u20AC", "\ud83d\ude00", "é€😀"]"#,
    "{\"a\": {\"b\": [1, {\"c\": \"d\"}]},\r\n\t\"\": 2, \"a\\u0062\": 3, \"ab\": 4}",
];

/// What an alteration may insert: pieces of JSON, and bytes that only resemble some.
const PIECES: &[&[u8]] = &[
    b"[",
    b"]",
    b"{",
    b"}",
    b",",
    b":",
    b"\"",
    b"\\",
    b"-",
    b"+",
    b".",
    b"e",
    b"0",
    b"7",
    b" ",
    b"\n",
    b"\t",
    b"null",
    b"\\u",
    b"\\ud800",
    b"\\udc00",
    b"e999",
    b"\0",
    b"\x0c",
    b"\x7f",
    b"\xff",
    b"\xc2\xa0",
    b"/",
];

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }
}

fn altered_copies(originals: &[Vec<u8>], copies_of_each: usize) -> Vec<Vec<u8>> {
    let mut random = Random(1);
    let mut alter = |original: &Vec<u8>| {
        let mut copy = original.clone();
        for _ in 0..=random.below(2) {
            let start = random.below(copy.len() + 1);
            let end = copy.len().min(start + random.below(3));
            let piece = if random.below(3) == 0 { b"" } else { PIECES[random.below(PIECES.len())] };
            copy.splice(start..end, piece.iter().copied());
        }
        copy
    };
    originals.iter().cycle().take(originals.len() * copies_of_each).map(&mut alter).collect()
}

/// Checks the verdict on each text and the value of each valid one. Gives how many are valid.
fn compare_with_serde_json(test: &str, texts: &[Vec<u8>]) -> usize {
    let folder = Folder::new(test);
    let names: Vec<String> = (0..texts.len()).map(|index| index.to_string()).collect();
    for (name, text) in names.iter().zip(texts) {
        folder.write(name, text);
    }
    let run = folder.run("json", &names);
    let refused = run.refused(&names);
    assert_eq!(run.code, i32::from(!refused.is_empty()), "{}", run.stderr);

    let mut printed = run.stdout.lines();
    for (name, text) in names.iter().zip(texts) {
        let expected = serde_json::from_slice::<Value>(text).ok();
        let found = (!refused.contains(name))
            .then(|| serde_json::from_str::<Value>(printed.next().unwrap()).unwrap());
        assert!(found == expected, "{test}/{name}: {:.200}", String::from_utf8_lossy(text));
    }
    assert_eq!(printed.next(), None);
    texts.len() - refused.len()
}

fn check_with_altered_copies(test: &str, originals: &[Vec<u8>], copies_of_each: usize) {
    assert_eq!(compare_with_serde_json(test, originals), originals.len());
    let copies = altered_copies(originals, copies_of_each);
    let valid = compare_with_serde_json(&format!("{test}-altered"), &copies);
    assert!(0 < valid && valid < copies.len(), "the copies must test both verdicts");
}

fn public_files(folder: &str) -> Vec<Vec<u8>> {
    program::public_files(folder, "json").iter().map(|path| fs::read(path).unwrap()).collect()
}

#[test]
fn samples_and_altered_copies_agree_with_serde_json() {
    let samples: Vec<_> = SAMPLES.iter().map(|sample| sample.as_bytes().to_vec()).collect();
    check_with_altered_copies("samples", &samples, 400);
}

#[test]
#[ignore = "needs the public data, in the folder that RRP_DATA names"]
fn public_test_suite_agrees_with_serde_json() {
    check_with_altered_copies("json-valid", &public_files("json-valid"), 40);
}

#[test]
#[ignore = "needs the public data, in the folder that RRP_DATA names"]
fn public_large_files_agree_with_serde_json() {
    check_with_altered_copies("json-speed", &public_files("json-speed"), 6);
}

#[test]
fn output_is_compact_and_decoded() {
    let run = on_input("json", r#"{ "caf\u00e9" : [ 1.50, true ], "\ud83d\ude00\/" : -0 }"#);
    assert_eq!(run, Run::new(0, "{\"café\":[1.5,true],\"😀/\":-0.0}\n", ""));
}

#[test]
fn faults_are_explained() {
    for (input, fault) in [
        ("", "1:1: expected a value, found end of input"),
        ("[1,]", r#"1:4: expected a value, found "]""#),
        ("[1 2]", r#"1:4: missing ",""#),
        ("{\n  1: 2}", r#"2:3: expected a string, found "1""#),
        ("[1e999]", "1:2: the number is too large"),
        (r#"[ "\ud800x"]"#, r"1:3: \ud800 is half a surrogate pair"),
    ] {
        assert_eq!(on_input("json", input).first_fault(), fault);
    }
}

#[test]
fn nesting_is_printed_up_to_the_limit_and_refused_beyond_it() {
    for (open, close) in [("[", "]"), (r#"{"a":"#, "}")] {
        let nested = |depth| format!("{}0{}\n", open.repeat(depth), close.repeat(depth));
        assert_eq!(on_input("json", nested(510)), Run::new(0, &nested(510), ""));
        let run = on_input("json", nested(1_000_000));
        assert_eq!(run.code, 1);
        assert!(run.stderr.contains("nested too deeply"), "{run:?}");
    }
}
