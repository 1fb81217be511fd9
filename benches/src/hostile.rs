//! How much longer recovery takes on ten times an input that invites quadratic work.

use crate::options::Options;
use crate::{Result, race, table};
use std::hint::black_box;

rrp::rrp_grammar! {
    #[contextual]
    mod comments;
    skip r"\s+|/\*(?s:.)*?\*/";
    token ID = "[a-z]+";
    token NUM = "[0-9]+";
    pub S = (ID "=" NUM ";")*;
}

rrp::rrp_grammar! {
    mod items;
    skip r"\s+";
    token ID = "[a-z]+";
    token TAG = "<[^>]*>";
    pub S = (ID "=" (ID | TAG) "," | error ";")* ".";
}

rrp::rrp_grammar! {
    mod json;
    skip r"\s+";
    token STRING = r#""[^"]*""#;
    pub S = "1" | STRING | "[" S $* "," "]" | "{" (STRING ":" S) $* "," "}";
}

struct Case {
    name: &'static str,
    /// The smaller input has this many repeats.
    repeats: usize,
    text: fn(usize) -> String,
    recover: fn(&str) -> usize,
}

const CASES: &[Case] = &[
    Case {
        name: "open comments, under #[contextual]",
        repeats: 32_000,
        text: |repeats| format!("a = {}", "/*\n".repeat(repeats)),
        recover: |text| comments::S.recover_tree(text).1.len(),
    },
    Case {
        name: "errors whose `error` item never ends",
        repeats: 4_000,
        text: |repeats| "a = b, c d, e = f,\n".repeat(repeats) + ".",
        recover: |text| items::S.max_errors(usize::MAX).recover_tree(text).1.len(),
    },
    Case {
        name: "an open token on each line",
        repeats: 4_000,
        text: |repeats| "a = <b\nc, d = e, f = g,\n".repeat(repeats) + ".",
        recover: |text| items::S.max_errors(usize::MAX).recover_tree(text).1.len(),
    },
    Case {
        name: "an error before a long string",
        repeats: 1 << 20,
        text: |repeats| format!("[[1 1, \"{}\", 1, 1]]", "x".repeat(repeats - 2)),
        recover: |text| json::S.recover_tree(text).1.len(),
    },
];

pub fn run(options: &Options) -> Result<()> {
    let rounds = options.rounds.unwrap_or(7);
    let mut rows = vec![table::header(&["input", "bytes", "time", "ten times the input"])];
    for case in CASES {
        let texts = [1, 10].map(|factor| (case.text)(factor * case.repeats));
        let times = race::best_of(rounds, 2, |turn| {
            race::seconds(|| (case.recover)(black_box(&texts[turn])))
        });
        let (time, ratio) =
            (format!("{:.1} ms", times[0] * 1e3), format!("{:.1}", times[1] / times[0]));
        rows.push(vec![case.name.to_owned(), texts[0].len().to_string(), time, ratio]);
    }
    table::print(&format!("Recovery on hostile input: best of {rounds} rounds"), &rows);
    Ok(())
}
