//! What each call costs on a large input, in steps and in heap.

use super::wire::{Wire, record};
use super::{Calls, Fault, Input, Instruments, Skip, quietly};

record! {
    Cost {
        call: String,
        /// Zero if the checkout does not count them.
        steps: usize,
        peak_heap: usize,
        ends_in_limit: bool,
    }
}

fn has_limit(faults: &[Fault]) -> bool {
    faults.iter().any(|fault| fault.kind.starts_with("Too"))
}

fn is_limited<T>(result: Result<T, Fault>) -> bool {
    has_limit(result.err().as_slice())
}

/// Takes each match as soon as it can, and keeps none. Tells whether a limit ended the stream.
fn drain_stream(calls: &Calls, input: &Input, piece_length: usize) -> Option<bool> {
    let mut stream = (calls.stream)(input)?;
    let (mut pieces, mut ends_in_limit) = (input.bytes().chunks(piece_length), false);
    while !stream.is_done() {
        match pieces.next() {
            Some(piece) => stream.push(piece),
            None => stream.finish(),
        }
        while let Some(next) = stream.next() {
            ends_in_limit |= is_limited(next);
        }
    }
    Some(ends_in_limit)
}

/// Skips a few bytes at each error. What a failed match has read is read again, so that is kept short.
fn skip_through(calls: &Calls, input: &Input, piece_length: usize) -> Option<bool> {
    let mut stream = (calls.stream)(&Input { max_length: Some(24), ..input.clone() })?;
    for piece in input.bytes().chunks(piece_length).map(Some).chain([None]) {
        match piece {
            Some(piece) => stream.push(piece),
            None => stream.finish(),
        }
        while let Some(next) = stream.next() {
            if next.is_err() {
                stream.skip(Skip::Count(13));
            }
        }
    }
    Some(false)
}

/// The cost of each call that the grammar has.
pub fn measure(calls: &Calls, input: &Input, instruments: &Instruments) -> Vec<Cost> {
    let steps = || instruments.checks.as_ref().map_or(0, |checks| (checks.steps)());
    let mut costs = Vec::new();
    // The work tells whether it ended in a limit's error, or gives None if there is no such call.
    let mut cost_of = |call: &str, work: &dyn Fn() -> Option<bool>| {
        let (before, mut ending) = (steps(), None);
        super::serve::note_progress();
        let peak_heap = (instruments.peak_heap)(&mut || ending = quietly(work)) as usize;
        let (call, steps) = (call.to_owned(), (steps() - before) as usize);
        costs.extend(ending.map(|ends_in_limit| Cost { call, steps, peak_heap, ends_in_limit }));
        ending
    };
    cost_of("`parse`", &|| Some(is_limited((calls.parse)(input))));
    cost_of("`tree`", &|| Some(is_limited((calls.tree)(input))));
    cost_of("`parse_prefix`", &|| Some(is_limited((calls.parse_prefix)(input))));
    cost_of("`recover`", &|| Some(has_limit(&(calls.recover)(input).1)));
    let recovery = cost_of("`recover_tree`", &|| Some(has_limit(&(calls.recover_tree)(input).1)));
    // A completion does not tell whether its recovery met a limit.
    cost_of("`complete`", &|| {
        input.carets.iter().for_each(|&at| drop((calls.complete)(input, at)));
        recovery
    });
    cost_of("`start`", &|| (calls.push)(input).map(is_limited));
    cost_of("a whole stream", &|| drain_stream(calls, input, usize::MAX));
    cost_of("a stream of single bytes", &|| drain_stream(calls, input, 1));
    cost_of("a whole stream that skips", &|| skip_through(calls, input, usize::MAX));
    cost_of("a stream of small pieces that skips", &|| skip_through(calls, input, 5));
    costs
}
