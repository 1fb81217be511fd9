//! How much longer a parse takes on ten times an input that invites quadratic work.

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

rrp::rrp_grammar! {
    mod arrows;
    skip r"\s+";
    token ID = "[a-z]+";
    pub S = (Expr ";" | "with" (Item $ "," | #[lookahead] "(" Item $ "," ")" "do") ":" S "end")*;
    Item = Expr ("as" ID)?;
    #[lookahead] Expr = ID | "(" Expr $ "," ")" | "(" ID $* "," ")" "=>" Expr;
}

fn decided(text: &str) -> usize {
    arrows::S.parse(text).map(|()| 0).expect("the input is valid")
}

struct Case {
    name: &'static str,
    /// The smaller input has this many repeats.
    repeats: usize,
    text: fn(usize) -> String,
    errors: fn(&str) -> usize,
}

const CASES: &[Case] = &[
    Case {
        name: "open comments, under #[contextual]",
        repeats: 32_000,
        text: |repeats| format!("a = {}", "/*\n".repeat(repeats)),
        errors: |text| comments::S.recover_tree(text).1.len(),
    },
    Case {
        name: "errors whose `error` item never ends",
        repeats: 4_000,
        text: |repeats| "a = b, c d, e = f,\n".repeat(repeats) + ".",
        errors: |text| items::S.max_errors(usize::MAX).recover_tree(text).1.len(),
    },
    Case {
        name: "an open token on each line",
        repeats: 4_000,
        text: |repeats| "a = <b\nc, d = e, f = g,\n".repeat(repeats) + ".",
        errors: |text| items::S.max_errors(usize::MAX).recover_tree(text).1.len(),
    },
    Case {
        name: "an error before a long string",
        repeats: 1 << 20,
        text: |repeats| format!("[[1 1, \"{}\", 1, 1]]", "x".repeat(repeats - 2)),
        errors: |text| json::S.recover_tree(text).1.len(),
    },
    Case {
        name: "parentheses, arrows and `with` items in a row",
        repeats: 10_000,
        text: |repeats| {
            "with (a, b) do: (a, b); (a, b) => c; end with (a, b): end ".repeat(repeats)
        },
        errors: decided,
    },
    Case {
        name: "the same, each nested 50 deep",
        repeats: 200,
        text: |repeats| {
            let (open, close) = ("(a, (b) => ".repeat(50), ")".repeat(50));
            format!("{}with {open}c{close}:{}", "with (a, b): ".repeat(49), " end ".repeat(50))
                .repeat(repeats)
        },
        errors: decided,
    },
    Case {
        name: "one undecided list",
        repeats: 10_000,
        text: |repeats| format!("({}a) => b;", "a, ".repeat(repeats)),
        errors: decided,
    },
];

pub fn run(options: &Options) -> Result<()> {
    let rounds = options.rounds.unwrap_or(7);
    let mut rows = vec![table::header(&["input", "bytes", "time", "ten times the input"])];
    for case in CASES {
        let texts = [1, 10].map(|factor| (case.text)(factor * case.repeats));
        let times = race::best_of(rounds, 2, |turn| {
            race::seconds(|| (case.errors)(black_box(&texts[turn])))
        });
        let (time, ratio) =
            (format!("{:.1} ms", times[0] * 1e3), format!("{:.1}", times[1] / times[0]));
        rows.push(vec![case.name.to_owned(), texts[0].len().to_string(), time, ratio]);
    }
    table::print(&format!("Hostile input: best of {rounds} rounds"), &rows);
    Ok(())
}
