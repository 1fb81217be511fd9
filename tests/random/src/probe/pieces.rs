//! The calls that take less than the whole input: `parse_prefix` and `stream`.

use super::wire::{Wire, record};
use super::{Calls, Fault, Input, Node, Stream, take_log};

record! {
    Prefix {
        /// The value, where it ends, and the actions that ran.
        found: Result<(String, usize, Vec<usize>), Fault>,
        /// What `parse` gives for the text up to the last of the input's `ends` that it accepts,
        /// the actions that it runs, and that offset.
        parsed: Option<(Result<String, Fault>, Vec<usize>, usize)>,
    }
}

record! {
    Streamed {
        items: Vec<Result<String, Fault>>,
        log: Vec<usize>,
    }
}

record! {
    Covered {
        /// The end of the match before it. The tree's offsets count from here.
        start: usize,
        /// The tree of the text up to the first token that cannot continue it, or the error there.
        tree: Result<Node, Fault>,
    }
}

/// The input up to the last of its `ends` at which it has no syntax error.
pub fn longest_sentence(calls: &Calls, input: &Input) -> Option<Input> {
    let mut prefixes = input.ends.iter().rev().map(|&end| input.up_to(end));
    prefixes.find(|prefix| (calls.tree)(prefix).err().is_none_or(|fault| fault.is_limit()))
}

/// Divides a text as a stream has to, with `tree` alone. It ends with an error or an empty match.
pub fn cover(calls: &Calls, input: &Input) -> Vec<Covered> {
    let (mut all, mut start) = (Vec::new(), 0);
    while (calls.stream)(input).is_some() {
        let Some(text) = input.text.get(start..).filter(|rest| !rest.is_empty()) else { break };
        let rest = Input { text: text.to_owned(), ..input.clone() };
        let tree = (calls.tree)(&rest).or_else(|fault| {
            if fault.is_limit() || !text.is_char_boundary(fault.start) {
                return Err(fault);
            }
            match (calls.tree)(&rest.up_to(fault.start)) {
                Ok(tree) if tree.start < tree.end => Ok(tree),
                Err(limit) if limit.is_limit() => Err(limit),
                _ => Err(fault),
            }
        });
        let length = tree.as_ref().map_or(0, |tree| tree.end);
        all.push(Covered { start, tree });
        if length == 0 {
            break;
        }
        start += length;
    }
    all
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
