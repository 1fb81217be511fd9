//! From a pattern to a piece of an NFA.

use super::alphabet::CharSets;
use crate::automata::{Nfa, NfaId, NfaState};
use crate::collections::Listed;
use crate::limits;
use crate::syntax::{Case, Regex, bytes_of};

impl Regex {
    pub fn literal(text: &str, case: &Case) -> Regex {
        let set = |(index, character): (usize, char)| {
            Regex::Set(case.variants(index, character).into_iter().map(|one| (one, one)).listed())
        };
        Regex::Sequence(text.chars().enumerate().map(set).listed())
    }

    /// The same, where each byte is a character.
    pub(super) fn literal_in_bytes(text: &str, case: &Case) -> Regex {
        let spelt = |one: char| {
            let bytes = bytes_of(one.encode_utf8(&mut [0; 4])).into_iter().map(char::from);
            Regex::Sequence(bytes.map(|byte| Regex::Set(vec![(byte, byte)])).listed())
        };
        let choice = |(index, character): (usize, char)| {
            Regex::Choice(case.variants(index, character).into_iter().map(spelt).listed())
        };
        Regex::Sequence(text.chars().enumerate().map(choice).listed())
    }

    pub(super) fn numbered(&self, sets: &mut CharSets) -> Regex<u32> {
        let mut all = |parts: &[Regex]| parts.iter().map(|part| part.numbered(sets)).listed();
        match self {
            Regex::Sequence(parts) => Regex::Sequence(all(parts)),
            Regex::Choice(parts) => Regex::Choice(all(parts)),
            Regex::Set(ranges) => Regex::Set(sets.add(ranges)),
            &Regex::Repeat { ref inner, min, max, greedy } => {
                Regex::Repeat { inner: Box::new(inner.numbered(sets)), min, max, greedy }
            }
        }
    }
}

impl Regex<u32> {
    /// The message, if it cannot be a token.
    pub(super) fn check(&self, is_skip: bool) -> Result<(), String> {
        if self.can_be_empty() {
            let more = if is_skip {
                "; a skip is optional anyway"
            } else {
                ", and put a `?` after the token in the rule"
            };
            return Err(format!(
                "this regex can match empty text, and a token cannot be empty\nhelp: write `+` for `*`{more}"
            ));
        }
        if self.size() > limits::REGEX_NODES {
            return Err(format!(
                "this regex is too large: its repeats expand to more than {} parts",
                limits::REGEX_NODES
            ));
        }
        Ok(())
    }

    fn can_be_empty(&self) -> bool {
        match self {
            Regex::Set(_) => false,
            Regex::Sequence(parts) => parts.iter().all(Regex::can_be_empty),
            Regex::Choice(parts) => parts.iter().any(Regex::can_be_empty),
            Regex::Repeat { inner, min, .. } => *min == 0 || inner.can_be_empty(),
        }
    }

    fn size(&self) -> usize {
        match self {
            Regex::Set(_) => 1,
            Regex::Sequence(parts) | Regex::Choice(parts) => {
                parts.iter().map(Regex::size).fold(1, usize::saturating_add)
            }
            Regex::Repeat { inner, min, max, .. } => {
                inner.size().saturating_mul(max.unwrap_or(*min).max(1) as usize)
            }
        }
    }

    pub(super) fn is_lazy(&self) -> bool {
        match self {
            Regex::Set(_) => false,
            Regex::Sequence(parts) | Regex::Choice(parts) => parts.iter().any(Regex::is_lazy),
            Regex::Repeat { inner, greedy, .. } => !greedy || inner.is_lazy(),
        }
    }

    /// Adds states that match this and go on to `next`, and returns the first.
    pub(super) fn build(&self, nfa: &mut Nfa, next: NfaId) -> NfaId {
        match self {
            Regex::Set(labels) => nfa.add(NfaState::Step { labels: *labels, next }),
            Regex::Sequence(parts) => {
                parts.iter().rev().fold(next, |next, part| part.build(nfa, next))
            }
            Regex::Choice(parts) => {
                let starts = parts.iter().map(|part| part.build(nfa, next)).listed();
                nfa.split(starts)
            }
            Regex::Repeat { inner, min, max, greedy } => {
                let ordered =
                    |more: NfaId| if *greedy { vec![more, next] } else { vec![next, more] };
                let (mut start, mut required) = (next, *min);
                if let Some(max) = max {
                    for _ in *min..*max {
                        let more = inner.build(nfa, start);
                        start = nfa.split(ordered(more));
                    }
                } else {
                    // `x*` is `(x+)?`, which prefers as the `regex` crate does when `x` can be empty.
                    let again = nfa.split(Vec::new());
                    let body = inner.build(nfa, again);
                    nfa.patch(again, ordered(body));
                    start = if *min == 0 { nfa.split(ordered(body)) } else { body };
                    required = min.saturating_sub(1);
                }
                (0..required).fold(start, |next, _| inner.build(nfa, next))
            }
        }
    }
}
