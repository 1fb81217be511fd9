//! Streams that skip: after each error, and after some matches.

use super::wire::{Wire, record};
use super::{Calls, Input, Outcome, Stream, cuts, take_log};

#[derive(Clone, Copy)]
pub enum Skip {
    Count(usize),
    Past(u8),
}

record! {
    /// What one call of `next` gave, and the offset in the input at which `rest` then began.
    Turn {
        item: Outcome,
        rest: usize,
        /// The turn before it ended at the same offset, as after a match of tokens that have no text.
        is_stuck: bool,
    }
}

impl Turn {
    pub fn ends_stream(&self) -> bool {
        self.item.as_ref().is_err_and(|fault| !fault.is_of_reduction())
    }

    /// The skips that follow it. After an error they drop at least one byte.
    pub fn skips(&self) -> &'static [Skip] {
        use Skip::{Count, Past};
        match (self.ends_stream(), self.rest % 7) {
            (true, 0..3) => &[Past(b'\n')],
            (true, 3 | 4) => &[Past(b' ')],
            (true, 5) => &[Count(1)],
            (true, _) => &[Count(2), Past(b' '), Count(1)],
            (false, 3) if !self.is_stuck => &[Count(0)],
            (false, 5) => &[Count(3)],
            (false, _) => &[],
        }
    }
}

/// A short text comes three times, so that a skip has somewhere to go.
pub fn text_to_skip_in(input: &Input) -> String {
    vec![input.text(); if input.text.len() < 60 { 3 } else { 1 }].join("\n")
}

fn feed(mut stream: Box<dyn Stream>, bytes: &[u8], pieces: &[&[u8]]) -> Vec<Turn> {
    let (mut turns, mut pushed) = (Vec::new(), 0);
    for piece in pieces.iter().map(Some).chain([None]) {
        match piece {
            Some(piece) => stream.push(piece),
            None => stream.finish(),
        }
        pushed += piece.map_or(0, |piece| piece.len());
        loop {
            let (is_done, next) = (stream.is_done(), stream.next());
            assert!(piece.is_some() || is_done == next.is_none(), "`is_done` foretells wrongly");
            assert!(bytes[..pushed].ends_with(stream.rest()), "`rest` is not the input's end");
            let Some(item) = next else { break };
            let rest = pushed - stream.rest().len();
            let is_stuck = turns.last().is_some_and(|last: &Turn| last.rest == rest);
            let turn = Turn { item, rest, is_stuck };
            turn.skips().iter().for_each(|&skip| stream.skip(skip));
            turns.push(turn);
            assert!(turns.len() < 100_000, "the stream that skips has no end");
        }
    }
    take_log();
    turns
}

/// The text; and the same with bytes that are no UTF-8, or else with a limit. Each is cut in several ways.
pub fn skipping_streams(calls: &Calls, input: &Input) -> Vec<Vec<Vec<Turn>>> {
    let (text, mut state) = (text_to_skip_in(input), super::hash(&input.text));
    let (mut spoilt, mut limits) = (text.clone().into_bytes(), input.clone());
    if text.len().is_multiple_of(2) {
        spoilt.insert(text.len() / 2, 0xe2);
        spoilt.insert(text.len() / 4, 0xff);
    } else {
        limits.max_length = Some(9);
    }
    let ways = |(bytes, limits): (&[u8], &Input)| {
        let feed = |pieces: &Vec<&[u8]>| Some(feed((calls.stream)(limits)?, bytes, pieces));
        cuts(bytes, &mut state).iter().map(feed).collect()
    };
    [(text.as_bytes(), input), (&spoilt, &limits)].into_iter().filter_map(ways).collect()
}
