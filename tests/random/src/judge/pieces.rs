//! Judges `parse_prefix` and `stream`. Earley's parser says where a match ends, and `parse` what it is worth.

use super::{Judge, Verdict, ensure, same};
use crate::probe::{Fault, Prefix};
use crate::vocabulary::TokenId;

pub const PREFIXES: &str = "prefixes that back up";
pub const STREAMS: &str = "streams of several matches";

/// What is no verdict on the syntax.
fn is_limit(fault: &Fault) -> bool {
    fault.kind.starts_with("Too") || fault.kind == "Ambiguous"
}

impl Judge<'_> {
    /// Whether a text that is cut after a token has the same tokens up to there, and no more.
    fn can_be_cut(&self) -> bool {
        let looks_ahead = |token: &TokenId| token.is_scanned() || matches!(token.name, "EOF" | "«");
        self.grammar.layout.is_none()
            && !self.tokens.iter().any(looks_ahead)
            && self.is_exact()
            && !self.lexes_by_reading()
            && self.case.input.max_depth.is_none()
    }

    pub(super) fn prefix(&mut self) -> Verdict {
        let Prefix { found, parsed } = &self.seen.prefix;
        if found.as_ref().is_err_and(is_limit) || self.case.input.max_depth.is_some() {
            return Ok(());
        }
        let value = found.clone().map(|found| found.0);
        if self.seen.tree.is_ok() {
            same("`parse_prefix` of a sentence", &value, &self.seen.parse)?;
        }
        if !self.can_be_cut() {
            return Ok(());
        }
        let Some((expected, log, end)) = parsed else {
            return same(
                "`parse_prefix` with no match",
                found.as_ref().err(),
                self.seen.tree.as_ref().err(),
            );
        };
        if self.case.reading.refusal.is_some() {
            (self.count)(PREFIXES);
        }
        same(
            "`parse_prefix`",
            found.clone(),
            expected.clone().map(|value| (value, *end, log.clone())),
        )
    }

    /// It holds for any bytes.
    pub(super) fn cuts_agree(&mut self) -> Verdict {
        for ways in &self.seen.streamed {
            same("the stream that is cut at every byte", &ways[1], &ways[0])?;
            same("the stream that is cut at random", &ways[2], &ways[0])?;
            let is_going_on = |item: &&Result<String, Fault>| {
                item.as_ref().err().is_none_or(|fault| fault.kind == "Action")
            };
            let going_on = ways[0].items.iter().take_while(is_going_on).count();
            ensure(going_on + 1 >= ways[0].items.len(), || {
                "the stream goes on after an error".to_owned()
            })?;
            if going_on > 1 {
                (self.count)(STREAMS);
            }
        }
        Ok(())
    }

    pub(super) fn first_match(&self) -> Verdict {
        let Some(items) = self.seen.streamed.first().map(|ways| &ways[0].items) else {
            return Ok(());
        };
        if self.case.input.max_depth.is_some()
            || items.iter().any(|item| item.as_ref().is_err_and(is_limit))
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
            (Ok(_), _) => {
                same("the stream of a sentence", &items[..], std::slice::from_ref(&self.seen.parse))
            }
            _ if !self.can_be_cut() => Ok(()),
            (_, Some((value, _, end))) if Some(*end) == last => {
                same("the stream's first match", items.first(), Some(value))
            }
            (Err(fault), _) => same("the stream's error", &items[..], &[Err(fault.clone())]),
        }
    }
}
