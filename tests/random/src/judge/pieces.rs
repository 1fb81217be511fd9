//! Judges `parse_prefix` and `stream`. Earley's parser says where a match ends, and `parse` what it is
//! worth. Where a priority may drop sentences, `parse` says both.

use super::{Judge, Verdict, as_evaluated, ensure, same};
use crate::lexer::{Division, Rest};
use crate::model::{Fixity, Rule};
use crate::probe::{Covered, Fault, Prefix};
use crate::values::Evaluator;
use crate::vocabulary::TokenId;

pub const PREFIXES: &str = "prefixes that back up";
pub const STREAMS: &str = "streams of several matches";
pub const LATER_MATCHES: &str = "later matches of a stream";
pub const ENDED_STREAMS: &str = "streams that end after a match";
pub const CARRIED_OVER: &str = "streams whose lexer has a state between matches";
pub const RANKED_PREFIXES: &str = "prefixes that meet a priority";

/// Its action may have failed.
fn is_match(item: &Result<String, Fault>) -> bool {
    item.as_ref().err().is_none_or(Fault::is_of_reduction)
}

impl Judge<'_> {
    pub(super) fn pieces(&mut self) -> Verdict {
        if self.reads_as_judge() {
            self.prefix()?;
            self.first_match()?;
            self.all_matches()?;
            self.division()?;
        }
        self.cuts_agree()
    }

    /// A finished stream is done exactly if `next` has nothing more to give.
    pub(super) fn streams_end(&mut self) -> Verdict {
        for way in self.seen.streamed.iter().flatten() {
            same("calls of `next` that `is_done` foretold wrongly", way.wrong_forecasts, 0)?;
            if way.items.last().is_some_and(Result::is_ok) {
                (self.count)(ENDED_STREAMS);
            }
        }
        Ok(())
    }

    /// Whether a text that is cut after a token has the same tokens up to there, and no more.
    fn can_be_cut(&self) -> bool {
        let looks_ahead = |token: &TokenId| token.is_scanned() || matches!(token.name, "EOF" | "«");
        self.grammar.layout.is_none()
            && !self.tokens.iter().any(looks_ahead)
            && !self.lexes_by_reading()
            && self.case.input.max_depth.is_none()
    }

    fn prefix(&mut self) -> Verdict {
        let Prefix { found, parsed } = &self.seen.prefix;
        if found.as_ref().is_err_and(Fault::is_limit) || self.case.input.max_depth.is_some() {
            return Ok(());
        }
        let value = found.clone().map(|found| found.0);
        if self.seen.tree.is_ok() {
            same("`parse_prefix` of a sentence", &value, &self.seen.parse)?;
        }
        if !self.can_be_cut() {
            return Ok(());
        }
        if self.is_exact() {
            let end = parsed.as_ref().map(|(_, _, end)| end);
            same(
                "the longest prefix that `parse` accepts",
                end,
                self.case.reading.sentence_ends.last(),
            )?;
        }
        let Some((expected, log, end)) = parsed else {
            return same(
                "`parse_prefix` with no match",
                found.as_ref().err().map(|fault| self.comparable(fault)),
                self.seen.tree.as_ref().err().map(|fault| self.comparable(fault)),
            );
        };
        if self.case.reading.refusal.is_some() {
            (self.count)(if self.case.reading.meets_priority { RANKED_PREFIXES } else { PREFIXES });
        }
        same(
            "`parse_prefix`",
            found.clone(),
            expected.clone().map(|value| (value, *end, log.clone())),
        )
    }

    /// It holds for any bytes.
    fn cuts_agree(&mut self) -> Verdict {
        for ways in &self.seen.streamed {
            same("the stream that is cut at every byte", ways[1].given(), ways[0].given())?;
            same("the stream that is cut at random", ways[2].given(), ways[0].given())?;
            let going_on = ways[0].items.iter().take_while(|item| is_match(item)).count();
            ensure(going_on + 1 >= ways[0].items.len(), || {
                "the stream goes on after an error".to_owned()
            })?;
            if going_on > 1 {
                (self.count)(STREAMS);
            }
        }
        Ok(())
    }

    /// Each match has the value that the tree of its text has, and the error is that of `parse`.
    fn all_matches(&mut self) -> Verdict {
        let Some(ways) = self.seen.streamed.first().filter(|_| self.can_be_cut()) else {
            return Ok(());
        };
        let (text, mut items) = (&self.case.input.text, ways[0].items.iter());
        let mut evaluator = Evaluator::new(self.grammar, text, false);
        for Covered { start, tree } in &self.seen.covered {
            let item = items.next();
            let looks_behind = ["\u{feff}", "#!", "a!", "==", "$"]
                .iter()
                .any(|opening| text[*start..].starts_with(opening));
            let has_limit = item.is_some_and(|item| item.as_ref().is_err_and(Fault::is_limit))
                || tree.as_ref().is_err_and(Fault::is_limit);
            if *start > 0 && looks_behind || has_limit {
                return Ok(());
            }
            match (tree, item) {
                (Ok(tree), _) if tree.start == tree.end => {
                    return same("the stream after its last match", item, None);
                }
                (Ok(tree), _) => {
                    let expected = evaluator.value_after(*start, &tree.shifted(*start));
                    same(
                        &format!("a stream's match: from {start}"),
                        item.map(as_evaluated),
                        Some(expected),
                    )?;
                }
                // `parse` wants a sentence where a stream is content with skipped text.
                (Err(fault), None)
                    if fault.kind == "UnexpectedEnd"
                        && self.reader.is_all_skipped(&text[*start..]) => {}
                (Err(fault), _) => {
                    let found = item.map(|item| {
                        item.as_ref().map_err(|found| (&found.kind, found.start, found.end))
                    });
                    let expected = Err((&fault.kind, start + fault.start, start + fault.end));
                    same(&format!("a stream's error: from {start}"), found, Some(expected))?;
                }
            }
            if *start > 0 && tree.is_ok() {
                (self.count)(LATER_MATCHES);
            }
        }
        same("the stream after its last match", items.next(), None)
    }

    /// Whether Earley's parser finds the same matches as a stream.
    pub(super) fn can_be_divided(&self) -> bool {
        let (grammar, input) = (self.grammar, &self.case.input);
        let drops_sentences = grammar.rules.iter().any(Rule::has_priority)
            || grammar.levels.iter().any(|level| level.fixity == Fixity::Nonassoc);
        let is_misread = grammar.reads_bytes && !input.text.is_ascii();
        !(drops_sentences || is_misread || grammar.has_marks || input.max_depth.is_some())
    }

    /// Where a text cannot be cut, Earley's parser still counts the matches and places the error.
    fn division(&mut self) -> Verdict {
        let Some(items) = self.seen.streamed.first().map(|ways| &ways[0].items) else {
            return Ok(());
        };
        if self.can_be_cut() || !self.can_be_divided() {
            return Ok(());
        }
        let error = items
            .last()
            .and_then(|item| item.as_ref().err())
            .filter(|fault| !fault.is_of_reduction());
        let found = (items.len() - usize::from(error.is_some()), error.map(|fault| fault.start));
        let Division { ends, rest, .. } = self.reader.divide(&self.case.input.text, 0);
        let matches = ends.len();
        if matches > 1 {
            (self.count)(CARRIED_OVER);
        }
        let expected = match rest {
            Rest::Nothing => (matches, None),
            Rest::ErrorAt(offset) => (matches, Some(offset)),
            Rest::Unknown => (matches.max(found.0), found.1),
        };
        same("a stream's count of matches, and its error", found, expected)
    }

    fn first_match(&self) -> Verdict {
        let Some(items) = self.seen.streamed.first().map(|ways| &ways[0].items) else {
            return Ok(());
        };
        if self.case.input.max_depth.is_some()
            || items.iter().any(|item| item.as_ref().is_err_and(Fault::is_limit))
        {
            return Ok(());
        }
        let refused_at =
            self.case.reading.refusal.as_ref().map_or(usize::MAX, |refusal| refusal.offset);
        let tokens = self
            .case
            .reading
            .lexemes
            .iter()
            .filter(|one| one.token.is_some_and(|token| !token.is_skip()));
        let has_text = tokens.clone().any(|one| !one.span.is_empty());
        let last =
            tokens.take_while(|one| one.span.start < refused_at).last().map(|one| one.span.end);
        match (&self.seen.tree, self.seen.prefix.parsed.as_ref()) {
            _ if last.is_none() || !has_text => Ok(()),
            // The token that the sentence has no use for may be a match of its own.
            (Ok(_), _) if self.case.reading.leaves_out_layout && items.iter().all(is_match) => {
                same("the first match of a sentence", items.first(), Some(&self.seen.parse))
            }
            (Ok(_), _) => {
                same("the stream of a sentence", &items[..], std::slice::from_ref(&self.seen.parse))
            }
            _ if !self.can_be_cut() || !self.is_exact() => Ok(()),
            (_, Some((value, _, end))) if Some(*end) == last => {
                same("the stream's first match", items.first(), Some(value))
            }
            (Err(fault), _) => {
                let found =
                    items.iter().map(|item| item.as_ref().err().map(|own| self.comparable(own)));
                same("the stream's error", found.collect(), vec![Some(self.comparable(fault))])
            }
        }
    }
}
