//! The calls that take less than the whole input: `parse_prefix` and `stream`.

use super::wire::{Wire, record};
use super::{Fault, Input};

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

impl Input {
    /// The text, and then the same several times over, so that the stream drops what is spent. Each is
    /// cut nowhere, at every byte, and at random.
    pub fn cuts(&self, mut stream: impl FnMut(&[&[u8]]) -> Streamed) -> Vec<Vec<Streamed>> {
        let text = self.text.as_bytes();
        let mut long = [text; 4].join(&b" \n"[text.len() % 2..][..1]);
        if text.len().is_multiple_of(5) {
            long.insert(long.len() * 3 / 4, 0xc3);
        }
        let mut state = super::hash(&self.text);
        let mut ways = |bytes: &[u8]| {
            let (mut rest, mut random) = (bytes, Vec::new());
            while !rest.is_empty() {
                state = state * 16_807 % 2_147_483_647;
                random.extend(rest.split_off(..(state as usize % 24).min(rest.len())));
            }
            [vec![bytes], bytes.chunks(1).collect(), random].map(|pieces| stream(&pieces)).into()
        };
        vec![ways(text), ways(&long)]
    }
}

/// Gives `Input::cuts` for a parser.
#[macro_export]
macro_rules! streamed {
    ($input:ident, $parser:expr, $next:ident $($counter:ident)?) => {
        $input.cuts(|pieces| {
            // The limit must not depend on the cuts either.
            let parser = if $input.max_depth == Some(3) { $parser.max_length(9).max_depth(99) } else { $parser };
            let (mut stream, mut pieces, mut items, _) = (parser.stream(), pieces.iter(), Vec::new(), take_log());
            $(let mut $counter = 0;)?
            while !stream.is_done() {
                match pieces.next() {
                    Some(piece) => stream.push(piece),
                    None => stream.finish(),
                }
                while let Some(next) = stream.$next($(&mut $counter)?) {
                    items.push(next.map(|value| format!("{value:?}")).map_err(fault));
                    assert!(items.len() < 100_000, "the stream has no end");
                }
            }
            Streamed { items, log: take_log() }
        })
    };
}

/// Stands for `streamed` where a grammar has no `stream`.
#[macro_export]
macro_rules! nothing {
    ($($all:tt)*) => {
        Vec::new()
    };
}
