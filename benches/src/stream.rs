//! JSON Lines through `stream`, beside `parse` on each line.

use crate::json::input;
use crate::json::with_rrp::json::Value;
use crate::options::Options;
use crate::race::{best_of, seconds};
use crate::{Result, table};
use std::hint::black_box;
use std::io::{self, BufRead, BufReader, Read};

/// Those of one round. A short round is likelier to be undisturbed.
const BYTES: u64 = 20_000_000;

/// The same lines without end.
struct Cycle<'a> {
    all: &'a [u8],
    rest: &'a [u8],
}

impl Read for Cycle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() {
            self.rest = self.all;
        }
        self.rest.read(buffer)
    }
}

fn repeated(lines: &str) -> impl Read {
    Cycle { all: lines.as_bytes(), rest: &[] }.take(BYTES - BYTES % lines.len() as u64)
}

fn by_stream(lines: &str) -> usize {
    let (mut stream, mut reader, mut count) = (Value.stream(), repeated(lines), 0);
    while let Some(value) = stream.next_from(&mut reader).expect("memory can be read") {
        black_box(value.expect("each line is valid"));
        count += 1;
    }
    count
}

fn by_line(lines: &str) -> usize {
    let (mut reader, mut line, mut count) =
        (BufReader::with_capacity(1 << 16, repeated(lines)), String::new(), 0);
    while reader.read_line(&mut line).expect("memory can be read") > 0 {
        black_box(Value.parse(&line).expect("each line is valid"));
        line.clear();
        count += 1;
    }
    count
}

fn byte_by_byte(record: &str) {
    let (mut stream, mut count) = (Value.stream(), 0);
    for byte in record.bytes() {
        stream.push([byte]);
        count += usize::from(stream.next().is_some_and(|value| value.is_ok()));
    }
    assert_eq!(count, 1);
}

pub fn run(options: &Options) -> Result<()> {
    let rounds = options.rounds.unwrap_or(31);
    let mut rows = vec![table::header(&["lines", "bytes in each", "parse", "stream", "ratio"])];
    for (name, array) in [
        ("numbers", input::numbers(1 << 20)),
        ("records", input::records(1 << 20)),
        ("prose", input::prose(1 << 20)),
    ] {
        let (lines, mut counts) = (input::lines(&array)?, [0; 2]);
        let times = best_of(rounds, 2, |turn| {
            seconds(|| counts[turn] = [by_line, by_stream][turn](&lines))
        });
        assert_eq!(counts[0], counts[1]);
        let cells = [
            format!("{:.0} ms", 1e3 * times[0]),
            format!("{:.0} ms", 1e3 * times[1]),
            format!("{:.2}", times[1] / times[0]),
        ];
        rows.push(
            [name.to_owned(), (BYTES / counts[0] as u64).to_string()]
                .into_iter()
                .chain(cells)
                .collect(),
        );
    }
    table::print(&format!("20 MB of JSON Lines from a reader: best of {rounds} rounds"), &rows);

    type Maker = fn(usize) -> String;
    let shapes: [(&str, Maker); 3] = [
        ("many tokens", input::records),
        ("one string", |bytes| format!("[\"{}\"]", "é ".repeat(bytes / 3))),
        ("white space", |bytes| format!("[{}]", " \n".repeat(bytes / 2))),
    ];
    let mut rows = vec![table::header(&["record", "1 MB", "10 MB", "ratio"])];
    for (name, make) in shapes {
        let records = [1_000_000, 10_000_000].map(make);
        let times = best_of(rounds.min(3), 2, |turn| seconds(|| byte_by_byte(&records[turn])));
        rows.push(vec![
            name.to_owned(),
            format!("{:.3} s", times[0]),
            format!("{:.3} s", times[1]),
            format!("{:.1}", times[1] / times[0]),
        ]);
    }
    table::print("One record, a byte at a time", &rows);
    Ok(())
}
