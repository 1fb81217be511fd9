//! The peak heap of list rules that build no value. It should not grow with the list.

#[path = "../table.rs"]
mod table;

#[allow(dead_code)]
#[rustfmt::skip]
#[path = "../json/baseline.rs"]
mod baseline;
#[allow(dead_code)]
#[path = "../json/with_rrp.rs"]
mod with_rrp;

use baseline::Json;
use peak_alloc::PeakAlloc;
use rrp::Push;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

rrp::rrp_grammar! {
    mod words;
    skip " ";
    token WORD = "[a-z]+";
    pub List = WORD*;
}

rrp::rrp_grammar! {
    mod settings;
    skip " ";
    token WORD = "[a-z]+";
    pub List = (Setting ";")*;
    Setting = WORD "=" Value;
    Value = WORD | "[" Value $* "," "]";
}

// Each `a` might begin an `Inner`, so the parser marks a place to which it never returns.
rrp::rrp_grammar! {
    mod false_starts;
    skip " ";
    pub List = ("a" "b" | Inner)*;
    Inner = "a" "c"+;
}

rrp::rrp_grammar! {
    mod pushed;
    type Token = char;
    token "a" = 'a';
    token ";" = ';';
    pub List = (Run ";")*;
    Run = "a"+;
}

fn push_all(text: &str) -> Result<(), rrp::Error> {
    let mut parser = pushed::List.start();
    text.char_indices().try_for_each(|(at, token)| parser.push(token, at..at + 1))?;
    parser.finish()
}

fn main() {
    let rows = [
        table::header(&["rule", "1,000 items", "100,000 items", "1,000,000 items"]),
        row("WORD*", "word ", |text| words::List.parse(text)),
        row(r#"(Setting ";")*"#, "key = [a, [b]]; ", |text| settings::List.parse(text)),
        row("a list with false starts", "a b ", |text| false_starts::List.parse(text)),
        row("a list, pushed token by token", "aa;", push_all),
    ];
    table::print("Memory: peak bytes on the heap during a parse that builds no value", &rows);

    let text = "key = [a, [b]]; ".repeat(100_000);
    let before = HEAP.current_usage();
    let tree = settings::List.tree(&text).expect("the list is valid");
    let bytes =
        (HEAP.current_usage() - before) as f64 / (1 + tree.root().descendants().len()) as f64;
    println!("A tree has {bytes:.1} bytes for each node");

    let lines = "{\"id\": 7, \"tags\": [\"a\", \"b\"], \"venue\": {\"open\": true}}\n".repeat(1000);
    let (mut stream, before) = (with_rrp::json::Value.stream(), HEAP.current_usage());
    HEAP.reset_peak_usage();
    for _ in 0..1_000_000_000 / lines.len() {
        for piece in lines.as_bytes().chunks(16_384) {
            stream.push(piece);
            while let Some(value) = stream.next() {
                value.expect("each line is valid");
            }
        }
    }
    println!("A gigabyte of JSON Lines streams in {} bytes", HEAP.peak_usage() - before);
}

fn row(name: &str, item: &str, parse: fn(&str) -> Result<(), rrp::Error>) -> Vec<String> {
    let peaks = [1_000, 100_000, 1_000_000].map(|count| {
        let text = item.repeat(count);
        HEAP.reset_peak_usage();
        let before = HEAP.current_usage();
        parse(&text).expect("the list is valid");
        (HEAP.peak_usage() - before).to_string()
    });
    [name.to_string()].into_iter().chain(peaks).collect()
}
