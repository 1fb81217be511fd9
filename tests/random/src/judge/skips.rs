//! Judges streams that skip. From the end of each skip, the judge's lexer and Earley's parser begin anew.

use super::{Judge, Verdict, ensure, same};
use crate::lexer::{Division, Rest};
use crate::probe::{Fault, Skip, Turn, text_to_skip_in};

pub const MATCHES: &str = "matches after a skip";
pub const ERRORS: &str = "errors after a skip";

/// Where the skips after the turn end. None if there are none.
fn after_skips(text: &str, turn: &Turn) -> Option<usize> {
    let after = |at: usize, skip: &Skip| match *skip {
        Skip::Count(count) => text.len().min(at + count),
        Skip::Past(byte) => {
            (at + 1..=text.len()).find(|end| text.as_bytes()[end - 1] == byte).unwrap_or(text.len())
        }
    };
    (!turn.skips().is_empty()).then(|| turn.skips().iter().fold(turn.rest, after))
}

impl Judge<'_> {
    pub(super) fn skips(&mut self) -> Verdict {
        for ways in &self.seen.skipping {
            same("the stream that skips, cut at every byte", &ways[1], &ways[0])?;
            same("the stream that skips, cut at random", &ways[2], &ways[0])?;
        }
        let Some(ways) = self.seen.skipping.first().filter(|_| self.can_be_divided()) else {
            return Ok(());
        };
        let (text, mut turns) = (text_to_skip_in(&self.case.input), &ways[0][..]);
        let mut from = 0;
        loop {
            let skipped = turns.iter().position(|turn| !turn.skips().is_empty());
            let stretch = turns.split_off(..skipped.map_or(turns.len(), |at| at + 1)).unwrap();
            self.stretch(&text, from, stretch)
                .map_err(|problem| format!("{problem}\nfrom {from} of {text:?}"))?;
            match stretch.last().and_then(|turn| after_skips(&text, turn)) {
                Some(end) => from = end,
                None => return Ok(()),
            }
        }
    }

    /// Judges the turns from one skip up to the next.
    fn stretch(&mut self, text: &str, from: usize, turns: &[Turn]) -> Verdict {
        let last = turns.last();
        let error =
            last.filter(|last| last.ends_stream()).and_then(|last| last.item.as_ref().err());
        if from == text.len() && from > 0 {
            return same("the turns after a skip to the end", turns, &[]);
        } else if !text.is_char_boundary(from) {
            let found = (turns.len(), error.map(|error| (error.start, &*error.message)));
            let expected = (1, Some((from, "the input is not valid UTF-8")));
            return same("a skip that ends within a character", found, expected);
        } else if error.is_some_and(Fault::is_limit) {
            return Ok(());
        }
        let faults = turns.iter().filter_map(|turn| turn.item.as_ref().err());
        faults.into_iter().try_for_each(|fault| self.located_in(text, fault))?;
        let Division { ends, rest, first_token } = self.reader.divide(text, from);
        let matches = &turns[..turns.len() - usize::from(error.is_some())];
        let found = Vec::from_iter(matches.iter().map(|turn| turn.rest));
        let is_cut_short = error.is_none() && last.is_some_and(|last| !last.skips().is_empty());
        if from > 0 && !found.is_empty() {
            (self.count)(MATCHES);
        }
        let is_unknown = matches!(rest, Rest::Unknown);
        if is_cut_short || is_unknown {
            let agree =
                is_cut_short && ends.starts_with(&found) || is_unknown && found.starts_with(&ends);
            return ensure(agree, || format!("the matches between skips:\n{found:?}\n{ends:?}"));
        }
        same("the ends of the matches between skips", &found, &ends)?;
        let found = error.zip(last).map(|(error, last)| (error.start, last.rest));
        let expected = match rest {
            Rest::ErrorAt(offset) => {
                let blamed = error.map_or(offset, |error| error.at);
                Some((offset, first_token.min(blamed).max(*ends.last().unwrap_or(&from))))
            }
            _ => None,
        };
        if from > 0 && expected.is_some() {
            (self.count)(ERRORS);
        }
        same("the error of a stream that skips, and where its rest begins", found, expected)
    }
}
