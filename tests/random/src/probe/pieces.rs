//! The calls that take less than the whole input: `parse_prefix` and `stream`.

use super::wire::{Wire, record};
use super::{Calls, Fault, Input, Node, Stream, quietly, take_log, tolerant_tree};

const MAX_MATCHES: usize = 100_000;

/// The value of a prefix, where it ends, and the actions that ran.
pub type Found = Result<(String, usize, Vec<usize>), Fault>;

record! {
    Prefix {
        found: Found,
        /// What `parse` gives for the text up to the last of the input's `ends` that it accepts,
        /// the actions that it runs, and that offset.
        parsed: Option<(Result<String, Fault>, Vec<usize>, usize)>,
    }
}

record! {
    Streamed {
        items: Vec<Result<String, Fault>>,
        log: Vec<usize>,
        /// How often, after `finish`, `is_done` did not foretell whether `next` would give anything.
        wrong_forecasts: usize,
    }
}

impl Streamed {
    pub fn given(&self) -> (&[Result<String, Fault>], &[usize]) {
        (&self.items, &self.log)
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
    prefixes.find(|prefix| {
        quietly(|| tolerant_tree(calls, prefix)).err().is_none_or(|fault| fault.is_limit())
    })
}

/// Divides a text as a stream has to, with `tree` alone. It ends with an error or an empty match.
pub fn cover(calls: &Calls, input: &Input) -> Vec<Covered> {
    let (mut all, mut start) = (Vec::new(), 0);
    while (calls.stream)(input).is_some() {
        let Some(text) = input.text.get(start..).filter(|rest| !rest.is_empty()) else { break };
        let rest = Input { text: text.to_owned(), ..input.clone() };
        let tree = tolerant_tree(calls, &rest).or_else(|fault| {
            if fault.is_limit() || !text.is_char_boundary(fault.start) {
                return Err(fault);
            }
            match tolerant_tree(calls, &rest.up_to(fault.start)) {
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

/// With an even number of pieces, the stream is finished before the matches of the last are taken.
fn feed(mut stream: Box<dyn Stream>, pieces: &[&[u8]]) -> Streamed {
    let (mut items, mut wrong_forecasts, _) = (Vec::new(), 0, take_log());
    for (index, piece) in pieces.iter().enumerate() {
        stream.push(piece);
        if index + 1 < pieces.len() || pieces.len() % 2 == 1 {
            items.extend(std::iter::from_fn(|| stream.next()).take(MAX_MATCHES));
        }
        if stream.is_done() {
            break;
        }
    }
    stream.finish();
    loop {
        let (is_done, next) = (stream.is_done(), stream.next());
        wrong_forecasts += usize::from(is_done != next.is_none());
        let Some(next) = next else { break };
        items.push(next);
        assert!(items.len() < MAX_MATCHES, "the stream has no end");
    }
    assert!(stream.is_done(), "a finished stream gives nothing, and is not done");
    Streamed { items, log: take_log(), wrong_forecasts }
}

/// The pieces of the bytes if they are cut nowhere, at every byte, and at random.
pub fn cuts<'a>(bytes: &'a [u8], state: &mut u64) -> [Vec<&'a [u8]>; 3] {
    let (mut rest, mut random) = (bytes, Vec::new());
    while !rest.is_empty() {
        *state = *state * 16_807 % 2_147_483_647;
        random.extend(rest.split_off(..(*state as usize % 24).min(rest.len())));
    }
    [vec![bytes], bytes.chunks(1).collect(), random]
}

/// The text, and then a short one several times over, so that the stream drops what is spent. Each is
/// cut in several ways.
pub fn streams(calls: &Calls, input: &Input) -> Vec<Vec<Streamed>> {
    let text = input.text.as_bytes();
    let mut long =
        vec![text; if text.len() < 200 { 4 } else { 1 }].join(&b" \n"[text.len() % 2..][..1]);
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
        let cuts = cuts(bytes, &mut state);
        cuts.iter().map(|pieces| Some(feed((calls.stream)(limits)?, pieces))).collect()
    };
    [text, &long].into_iter().filter_map(ways).collect()
}
