//! Puts a repair into one sentence, at the place to edit.
//!
//! A repair is named only if it stood out. Otherwise the error says what `parse` would: what was
//! expected, and what was found. Within a line an error stays where it was noticed, unless a token's own
//! text is wrong.

use super::apply::{Deeds, Site};
use super::contest::Runner;
use super::cost;
use super::edits::{Edit, Remedy, needs_text};
use super::page::Page;
use crate::driver::Token;
use crate::error::{Details, MAX_QUOTED, Sentence};
use crate::expected;
use crate::input::{Lexeme, noun};
use crate::span::Span;
use rrp_tables::{Symbol, Tables, Wording};

/// No more missing tokens than this are named.
const MAX_NAMED: usize = 3;
/// A string's quote is among its first bytes.
const OPENING: usize = 4;

pub(super) struct Report<'a> {
    pub tables: &'a Tables,
    pub page: &'a Page<'a>,
    pub site: &'a Site,
    pub deeds: &'a Deeds,
    pub details: &'a mut Details,
}

impl Report<'_> {
    fn name(&self, token: Token) -> &'static str {
        if token.symbol == Symbol::INVALID { "text" } else { self.tables.describe(token.symbol) }
    }

    fn quoting(&self, words: &str, token: Token) -> Sentence {
        Sentence::new(words).quote(token.span, self.name(token))
    }

    fn is(&self, token: Token, roles: u32) -> bool {
        self.tables.wording.is(token.symbol, roles)
    }

    fn supplies_only_operand(&self) -> bool {
        matches!(&self.deeds.supplied[..], [only] if needs_text(self.tables, only.symbol))
    }

    fn is_on_another_line(&self, span: Span) -> bool {
        self.page.line(span.start) != self.page.line(self.details.span.start)
    }

    fn say(&mut self, span: Span, sentence: Sentence) {
        self.details.move_to(span);
        (self.details.sentence, self.details.opener) = (sentence, None);
    }

    /// Moves the error to an edit on another line. One that is further back on its own line is named.
    fn say_of(&mut self, edit: Span, sentence: Sentence) {
        self.details.names_repairs = true;
        let next = self.site.next.span;
        match self.is_on_another_line(edit) {
            true => self.say(edit, sentence),
            false if next.is_empty() || next.start >= self.details.noticed.start => {
                self.say(self.details.span, sentence)
            }
            false => self.say(self.details.span, sentence.at(edit)),
        }
    }

    /// Rewords the error for the winner. With `has_flaw`, it already says what is wrong with the text itself.
    /// With `is_at_orphan`, it is at a line that needs a block before it.
    pub fn word(&mut self, winner: &Runner, has_flaw: bool, is_at_orphan: bool) {
        let deeds = self.deeds;
        // A rule may begin with a supplied operand, and still have its opener in the text.
        let orphan = winner.now.orphan.filter(|_| !self.supplies_only_operand());
        let is_sure = winner.margin >= cost::CLEAR_LEAD;
        let only_deletes = winner.edits().iter().all(|&edit| edit == Edit::Delete);
        // Without indentation, nothing tells where a block began.
        let block = self.site.next_with_text;
        let is_blind = !self.page.is_indented
            && (orphan.is_some() || is_at_orphan)
            && block.start < self.details.noticed.start
            && self.is_on_another_line(block);
        match (winner.remedy, deeds.left_out, &deeds.supplied[..]) {
            (Remedy::BrokenToken, ..) => self.not_closed(has_flaw),
            _ if has_flaw => {}
            (Remedy::Spelling, Some(word), &[keyword]) if is_sure => {
                self.misspelt(word, keyword, winner.draft.cost < cost::PERHAPS_MISSPELT)
            }
            (Remedy::Orphan, ..) => self.closes_nothing(self.site.next),
            (Remedy::StrayText, Some(text), _) => self.unexpected(text),
            (Remedy::OneToken | Remedy::Phrase, ..) if is_blind => {
                let orphan = orphan.filter(|&closer| {
                    closer.span == self.details.noticed && self.is(closer, Wording::CLOSES)
                });
                orphan.into_iter().for_each(|closer| self.closes_nothing(closer));
            }
            (Remedy::OneToken | Remedy::Phrase, None, &[first, ..]) => {
                self.missing(first, is_sure, orphan)
            }
            (_, Some(junk), []) if only_deletes && (is_sure || junk.symbol == Symbol::INVALID) => {
                self.unexpected(junk)
            }
            // Another keyword would do for `else`, but what it lacks is its `if`.
            (Remedy::OneToken, Some(clause), &[other])
                if is_at_orphan
                    && clause.span == self.details.noticed
                    && !self.is(other, Wording::CLOSES)
                    && self.page.is_indented =>
            {
                self.unexpected(clause)
            }
            (Remedy::OneToken, Some(wrong), &[right])
                if is_sure && winner.edits().len() == 2 && !wrong.span.is_empty() =>
            {
                let sentence = Sentence::new("expected ").words(self.name(right)).words(", found ");
                self.say_of(wrong.span, sentence.quote(wrong.span, self.name(wrong)));
            }
            (_, Some(junk), _)
                if junk.span.start < self.details.span.start
                    && self.is_on_another_line(junk.span) =>
            {
                self.unexpected(junk)
            }
            _ => {}
        }
    }

    /// Rewords the error after all that was open at the end of the input has been closed.
    pub fn word_closing(&mut self) {
        if let Some(&first) =
            self.deeds.supplied.first().filter(|&&first| self.is(first, Wording::CLOSES))
        {
            self.name_missing(first);
        }
    }

    fn misspelt(&mut self, word: Token, keyword: Token, is_evident: bool) {
        let sentence = self.quoting("unexpected ", word);
        if is_evident && word.span.start != self.details.span.start {
            self.say(word.span, sentence);
        } else {
            self.say_of(word.span, sentence);
        }
        let sentence = core::mem::take(&mut self.details.sentence);
        self.details.sentence =
            sentence.words("; did you mean ").words(self.name(keyword)).words("?");
    }

    fn closes_nothing(&mut self, closer: Token) {
        self.say(closer.span, self.quoting("unexpected ", closer).words(": it closes nothing"));
    }

    fn not_closed(&mut self, has_flaw: bool) {
        let Some(ended @ Lexeme { token: Token { symbol, span }, .. }) = self.deeds.ended else {
            return;
        };
        // Text within a mode has no end of its own. It is the mode that is not closed.
        if let Some((flaw, opening)) = self.site.open_text {
            return self.say(opening, expected::of_flaw(flaw, opening));
        } else if has_flaw && (span.start..=span.end).contains(&self.details.span.start) {
            return;
        }
        let end = span.end.min(self.page.end_of(self.page.line(span.start)));
        let opening = &self.page.text[span.start..end.min(span.start + OPENING)];
        self.say(
            Span { end, ..span },
            expected::not_closed(noun(self.tables, symbol, ended.is_skipped(), opening)),
        );
    }

    fn unexpected(&mut self, junk: Token) {
        // A line that ends too early is being written, and what it has so far is not wrong.
        let is_cut_off = junk.span.end <= self.details.noticed.start
            && self.page.is_line_end(self.details.noticed);
        if !junk.span.is_empty() && !is_cut_off {
            self.say_of(junk.span, self.quoting("unexpected ", junk));
        } else if junk.span.is_empty() && Some(junk.symbol) == self.tables.stages.indent() {
            self.unopened_block();
        }
    }

    /// Where the block after the edit begins, with any comments before its first token.
    fn start_of_block(&self) -> Span {
        let (page, next) = (self.page, self.site.next_with_text);
        let (first_line, after_last) =
            (page.line(next.start), self.site.last.map_or(0, |last| page.line(last.span.end) + 1));
        let mut first = next;
        for line in (after_last..first_line).rev() {
            let ((indent, start), end) = (page.margin(line), page.end_of(line));
            if start < end && indent < page.margin(first_line).0 {
                break;
            } else if start < end {
                first = Span { start, end };
            }
        }
        if first.start == self.details.span.start { self.details.span } else { first }
    }

    fn unopened_block(&mut self) {
        self.say(
            self.start_of_block(),
            Sentence::new("this line is indented, but no block opens before it"),
        );
    }

    /// `orphan` is the first token further on that needs what was supplied.
    fn missing(&mut self, first: Token, is_sure: bool, orphan: Option<Token>) {
        let (Deeds { supplied, begins_line, .. }, Site { last, next, next_with_text, .. }) =
            (self.deeds, self.site);
        let is_closer = |token: &Token| self.is(*token, Wording::CLOSES);
        let (forced, chosen) = (&supplied[..supplied.len() - 1], supplied[supplied.len() - 1]);
        let is_named = forced.iter().all(is_closer)
            && (is_closer(&chosen) || is_sure && self.is(chosen, Wording::LITERAL));
        let (noticed, is_elsewhere) = (self.details.noticed, self.is_on_another_line(first.span));
        let is_indent = self.tables.stages.indent().is_some()
            && noticed.is_empty()
            && noticed.start == next_with_text.start
            && self.page.indent_of(*next_with_text).is_some();
        // If the line could end as it did, all that is sure is what the next one lacks.
        let is_whole = self.site.could_go_on && next.span != *next_with_text;
        // An operand that begins a statement is missing where that is, and opens no block.
        let follows_statement =
            last.is_some_and(|last| self.tables.literal(last.symbol) == Some(";"));
        if (*begins_line || follows_statement)
            && next.span == noticed
            && self.supplies_only_operand()
        {
            return;
        }
        match (orphan, last) {
            (Some(orphan), _)
                if *begins_line
                    && self.page.indent_of(*next_with_text).is_some()
                    && (last.is_some()
                        || self.page.line(orphan.span.start)
                            > self.page.line(next_with_text.start)) =>
            {
                let sentence = self.quoting(
                    "a line is missing before this one, to open the block for the ",
                    orphan,
                );
                self.say(self.start_of_block(), sentence.at(orphan.span));
            }
            _ if is_indent && *begins_line && Some(next.symbol) == self.tables.stages.indent() => {
                self.unopened_block()
            }
            _ if is_named => self.name_missing(first),
            (_, Some(last))
                if *begins_line
                    && self.page.indent_of(*next_with_text)
                        > Some(self.page.margin(self.page.line(last.span.start)).0) =>
            {
                self.unopened_block()
            }
            (Some(orphan), _) if is_elsewhere => {
                let sentence = self
                    .quoting("this line is not finished: nothing opens the block for the ", orphan);
                self.say(first.span, sentence.at(orphan.span));
            }
            (_, Some(last)) if is_elsewhere && !is_whole => {
                let list = self.site.expected.list(self.tables, last.span).text;
                let sentence = Sentence::new("expected ").words(&list);
                let is_plain = self.page.text.get(last.span.range()).is_some_and(|text| {
                    text.len() < MAX_QUOTED && !text.iter().any(|byte| b"\"\\\n".contains(byte))
                });
                self.say(
                    first.span,
                    if is_plain {
                        sentence.words(" after ").quote(last.span, "")
                    } else {
                        sentence.words(" at the end of this line")
                    },
                );
            }
            _ => {}
        }
    }

    fn name_missing(&mut self, first: Token) {
        let sentence = Sentence::new("missing ").words(self.name(first));
        self.say_of(first.span, sentence);
        if let Some(opener) = self.deeds.opener.filter(|opener| !opener.span.is_empty()) {
            expected::name_opener(self.tables, self.details, opener);
        }
        let (rest, mut sentence) =
            (&self.deeds.supplied[1..], core::mem::take(&mut self.details.sentence));
        if rest.len() >= MAX_NAMED {
            sentence = sentence.words(&alloc::format!(", and then {} more tokens", rest.len()));
        } else {
            for (index, &token) in rest.iter().enumerate() {
                sentence = sentence
                    .words(if index == 0 { ", and then " } else { " and " })
                    .words(self.name(token));
            }
        }
        self.details.sentence = sentence;
    }
}
