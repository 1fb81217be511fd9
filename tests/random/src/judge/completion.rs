//! Judges `complete`: the word, what can come at its start, and whether the text could end there.

use super::{Judge, Verdict, ensure, mistakes, same};
use crate::lexer::Outlook;
use crate::probe::{Node, Offer};
use crate::vocabulary::{Form, TokenId};
use std::collections::BTreeSet;

pub const COMPLETIONS: &str = "completions";
pub const ENDINGS: &str = "completions where the text could end";
pub const CUT_LITERALS: &str = "completions of a literal that is cut short";
pub const PAST_EMPTY_TOKENS: &str = "completions past an empty token of the scanner";

impl Judge<'_> {
    pub(super) fn completions(&mut self) -> Verdict {
        let (case, seen) = (self.case, self.seen);
        if case.input.max_depth.is_some() || !self.reads_as_judge() || self.lexes_by_reading() {
            return Ok(());
        }
        match &seen.tree {
            Ok(tree) if case.derived.is_some() => {
                seen.offers.iter().try_for_each(|offer| self.offer(offer, tree))
            }
            Err(fault) if !fault.is_limit() => {
                let at_end = seen.offers.iter().find(|offer| offer.offset == case.input.text.len());
                let at_end = at_end.filter(|offer| !self.may_be_mended_before(offer));
                at_end.map_or(Ok(()), |offer| self.cut_literal(offer))
            }
            _ => Ok(()),
        }
    }

    /// It needs no judge's parser, so it holds for any grammar.
    pub(super) fn endings(&mut self) -> Verdict {
        for offer in self.seen.offers.iter().filter(|_| self.case.input.max_depth.is_none()) {
            let Some(is_accepted) = offer.is_cut_accepted else { continue };
            if self.has_no_error_before(offer) && !self.may_be_mended_before(offer) {
                same(&format!("`can_end`: at {}", offer.offset), offer.can_end, is_accepted)?;
            }
            if is_accepted {
                (self.count)(ENDINGS);
            }
        }
        Ok(())
    }

    pub(super) fn has_no_error_before(&self, offer: &Offer) -> bool {
        let error = self.seen.tree.as_ref().err();
        error.is_none_or(|fault| !fault.is_limit() && fault.start.min(fault.at) >= offer.start)
    }

    /// Whether a repair lies before the word, or the indentation could show a slip there, which completion would take as mended.
    fn may_be_mended_before(&self, offer: &Offer) -> bool {
        let text = &self.case.input.text;
        let is_indented =
            text.split(['\n', '\r']).skip(1).any(|line| line.starts_with([' ', '\t']));
        let mut repairs = self.seen.tree_errors.iter().flat_map(|fault| &fault.repairs);
        let is_repaired = repairs.any(|&(_, start, _)| start < offer.start);
        self.seen.tree.is_err()
            && (is_indented || is_repaired)
            && offer.is_cut_accepted != Some(true)
    }

    fn what_can_come(&mut self, offer: &Offer, outlook: &Outlook) -> Verdict {
        let (at, set) = (offer.offset, |names: &[String]| BTreeSet::from_iter(names.to_vec()));
        (self.count)(if outlook.passes_empty_token { PAST_EMPTY_TOKENS } else { COMPLETIONS });
        if outlook.is_mistaken || self.grammar.lets_mistake_win() {
            let is_part = set(&offer.tokens).is_subset(&outlook.tokens)
                && set(&offer.rules).is_subset(&outlook.rules);
            return ensure(is_part, || format!("more is offered than can come: {offer:?}"));
        } else if outlook.hides_mistake {
            (self.count)(mistakes::NOT_OFFERED);
            ensure(!(offer.is_cut_mistaken && offer.can_end), || {
                format!("the end of a known mistake is offered: at {at}")
            })?;
        }
        same(&format!("the tokens that can come: at {at}"), &set(&offer.tokens), &outlook.tokens)?;
        same(&format!("the rules that can begin: at {at}"), &set(&offer.rules), &outlook.rules)
    }

    /// The text ends in the beginning of a literal that can come, and is refused as tokens there.
    fn cut_literal(&mut self, offer: &Offer) -> Verdict {
        let (text, reading) = (&self.case.input.text, &self.case.reading);
        let refused_at = reading.refusal.as_ref().map_or(text.len(), |refusal| refusal.offset);
        if refused_at == text.len() || self.grammar.has_own_lexer || !self.is_exact() {
            return Ok(());
        }
        let tokens = reading.lexemes.iter().filter(|one| !one.token.is_some_and(TokenId::is_skip));
        let starts = tokens.filter(|one| !one.span.is_empty()).map(|one| one.span.start);
        for start in starts.filter(|&start| start <= refused_at) {
            let is_begun = |token: &&TokenId| {
                let rest = token.name.strip_prefix(&text[start..]);
                token.form == Form::Literal && rest.is_some_and(|rest| !rest.is_empty())
            };
            let mut begun = self.tokens.iter().filter(is_begun).peekable();
            let outlook = begun.peek().and_then(|_| self.reader.outlook(text, start));
            if let Some(outlook) = outlook
                && begun.any(|literal| outlook.tokens.contains(&literal.shown()))
            {
                (self.count)(CUT_LITERALS);
                same(
                    "the word of a literal that is cut",
                    offer.start..offer.end,
                    start..text.len(),
                )?;
                return self.what_can_come(offer, &outlook);
            }
        }
        Ok(())
    }

    fn offer(&mut self, offer: &Offer, tree: &Node) -> Verdict {
        let (text, at) = (&self.case.input.text, offer.offset);
        let Some(at) = text.is_char_boundary(at).then_some(at) else { return Ok(()) };
        let is_letter = |last: char| last.is_alphanumeric() || last == '_';
        let tokens =
            self.case.reading.lexemes.iter().filter(|one| !one.token.is_some_and(TokenId::is_skip));
        let word = tokens.map(|one| one.span.clone()).find(|span| {
            span.start < at && (at < span.end || at == span.end && text[..at].ends_with(is_letter))
        });
        let word = word.unwrap_or(at..at);
        same(&format!("the word: at {at}"), offer.start..offer.end, word.clone())?;
        let Some(outlook) = self.reader.outlook(text, word.start).filter(|_| self.is_exact())
        else {
            return Ok(());
        };
        self.what_can_come(offer, &outlook)?;
        // They are those of the tree, which lacks a `DEDENT` that only the caret's own indentation gives.
        let mut in_tree = self
            .case
            .reading
            .lexemes
            .iter()
            .filter_map(|one| one.token)
            .filter(|token| !token.is_skip());
        // Within a comment, nothing says what its indentation would close.
        let is_in_comment = outlook.tokens.is_empty() && self.grammar.layout.is_some();
        if is_in_comment || !outlook.taken.iter().all(|&token| in_tree.next() == Some(token)) {
            return Ok(());
        }
        same(
            &format!("the rules that are open: at {at}"),
            &offer.open,
            &tree.open_after(word.start, outlook.taken.len()),
        )
    }
}
