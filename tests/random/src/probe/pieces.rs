//! The calls that take less than the whole input: `parse_prefix` and `stream`.

use super::wire::{Wire, record};
use super::{Calls, Fault, Input, Stream, take_log};

record! {
    Prefix {
        /// The value, where it ends, and the actions that ran.
        found: Result<(String, usize, Vec<usize>), Fault>,
        /// What `parse` gives for the text up to the input's `end`, the actions that it runs, and that offset.
        parsed: Option<(Result<String, Fault>, Vec<usize>, usize)>,
    }
}

record! {
    Streamed {
        items: Vec<Result<String, Fault>>,
        log: Vec<usize>,
    }
}

fn feed(mut stream: Box<dyn Stream>, pieces: &[&[u8]]) -> Streamed {
    let (mut pieces, mut items, _) = (pieces.iter(), Vec::new(), take_log());
    while !stream.is_done() {
        match pieces.next() {
            Some(piece) => stream.push(piece),
            None => stream.finish(),
        }
        while let Some(next) = stream.next() {
            items.push(next);
            assert!(items.len() < 100_000, "the stream has no end");
        }
    }
    Streamed { items, log: take_log() }
}

/// The text, and then the same several times over, so that the stream drops what is spent. Each is
/// cut nowhere, at every byte, and at random.
pub fn streams(calls: &Calls, input: &Input) -> Vec<Vec<Streamed>> {
    let text = input.text.as_bytes();
    let mut long = [text; 4].join(&b" \n"[text.len() % 2..][..1]);
    if text.len().is_multiple_of(5) {
        long.insert(long.len() * 3 / 4, 0xc3);
    }
    // The limit on length must not depend on the cuts either.
    let limits = match input.max_depth {
        Some(3) => &Input { max_length: Some(9), max_depth: Some(99), ..input.clone() },
        _ => input,
    };
    let mut state = super::hash(&input.text);
    let ways = |bytes: &[u8]| {
        let (mut rest, mut random) = (bytes, Vec::new());
        while !rest.is_empty() {
            state = state * 16_807 % 2_147_483_647;
            random.extend(rest.split_off(..(state as usize % 24).min(rest.len())));
        }
        let cuts = [vec![bytes], bytes.chunks(1).collect(), random];
        cuts.iter().map(|pieces| Some(feed((calls.stream)(limits)?, pieces))).collect()
    };
    [text, &long].into_iter().filter_map(ways).collect()
}
