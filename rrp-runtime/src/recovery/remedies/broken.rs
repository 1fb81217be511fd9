//! A string or a comment that is not closed, or has a wrong character.
//!
//! One that is not closed may have taken in code: the rest of its line, or all up to the opening quote
//! of the next one, and then the lexer finds nothing wrong. So each place where it could end is tried.

use super::Words;
use crate::driver::Fed;
use crate::input::Broken;
use crate::links::Link;
use crate::recovery::contest::{Contest, Draft, ENOUGH};
use crate::recovery::cost::{self, Cost};
use crate::recovery::edits::Edit;
use crate::recovery::edits::Remedy::BrokenToken;
use crate::recovery::trial::Point;
use crate::text::last_start;
use rrp_tables::{ModeChange, Symbol};

/// How far from the end of its first line, and on how many further lines, a token may be ended.
const MAX_BYTES: usize = 160;
const MAX_LINES: usize = 400;
/// On a later line, it may have taken in this many closing brackets and separators.
const MAX_CLOSERS: usize = 4;
/// Prose does not go on as code for this many tokens.
const CODE: usize = 60;
/// The item around a broken token has no more tokens than this on either side of it.
const MAX_AROUND: usize = 8;

impl Contest<'_, '_> {
    /// The drafts that end the token at the offset. In a mode, what ends that may be missing too.
    fn ended(
        &mut self,
        draft: &Draft,
        broken: Broken,
        end: usize,
        cost: Cost,
    ) -> impl Iterator<Item = Draft> + use<> {
        let edit = [Edit::ReadAs { symbol: broken.symbol, is_skipped: broken.is_skipped, end }];
        let plain =
            self.trials.after(draft.point, &edit).map(|point| draft.then(&edit, cost, point));
        let popped = plain
            .as_ref()
            .filter(|plain| plain.point.cursor.modes != Link::EMPTY)
            .and_then(|plain| {
                (0..self.trials.insertions.len()).find_map(|index| {
                    let insertion = Some(self.trials.insertions[index]).filter(|&closer| {
                        self.trials.tables.lexer.change(plain.point.cursor.mode, closer)
                            == ModeChange::Pop
                    })?;
                    Some(plain.then(
                        &[Edit::Insert(insertion)],
                        0,
                        self.trials.after_guess(&plain.point, insertion)?,
                    ))
                })
            });
        popped.or(plain).into_iter()
    }

    /// Whether the parse goes on up to where the token did, or up to the next that opens as it does, or for long.
    fn goes_on_as_code(&mut self, mut point: Point, broken: Broken) -> bool {
        let (text, end) = (self.trials.page.text, broken.end);
        for taken in 0..CODE {
            match self.trials.shift(&mut point) {
                Fed::Rejected => {
                    let next = self.trials.ahead(point.cursor, &point).token;
                    let is_alike = next.symbol == Symbol::INVALID
                        && text[next.span.start..].starts_with(&text[broken.start..broken.inside]);
                    return point.cursor.offset >= end || is_alike && taken >= ENOUGH;
                }
                _ if point.cursor.offset > end => break,
                Fed::Accepted => break,
                Fed::Shifted(_) => {}
            }
        }
        true
    }

    /// Enters each likely end of a broken token, which the draft stands before. `cost` is that of ending it with its line, and with `steps`
    /// the rest of that line may be supplied.
    pub fn end_token(&mut self, draft: &Draft, broken: Broken, cost: Cost, steps: usize) {
        debug_assert!(broken.start <= broken.inside && broken.inside <= broken.end);
        // An opening may have line breaks of its own, as that of a fenced block does.
        let first_line = self.trials.page.line(broken.inside);
        let line_end = if broken.is_closed {
            broken.end
        } else {
            self.trials.page.end_of(first_line).clamp(broken.inside, broken.end)
        };
        for whole in self.ended(draft, broken, line_end, cost) {
            self.enter(BrokenToken, &whole, &[], 0, whole.point);
            let rest = &Draft { cost: cost + cost::REST_IS_LOST, ..whole };
            if steps > 0 && !self.finish_line(BrokenToken, rest) {
                self.supply_phrases(BrokenToken, rest, Words::Any, steps);
            }
        }
        if broken.is_closed {
            return;
        }
        for end in (broken.inside.max(line_end.saturating_sub(MAX_BYTES))..line_end).rev() {
            if self.trials.page.is_between_words(end) && !self.is_spent() {
                for short in self.ended(draft, broken, end, cost + cost::ENDED_WITHIN_LINE) {
                    self.enter(BrokenToken, &short, &[], 0, short.point);
                }
            }
        }
        let last_line = self.trials.page.line(broken.end);
        for line in (first_line + 1..=last_line)
            .take(MAX_LINES)
            .chain([last_line])
            .filter(|&line| line > first_line)
        {
            let end = self.trials.page.end_of(line).min(broken.end);
            // Only a comment is likely to run to the end of the text.
            let is_all = !broken.is_skipped
                && line > first_line + 2
                && self.trials.page.text.len() - end <= 2;
            let swallowed = if is_all { cost::REST_IS_LOST + cost::STUMBLE } else { 0 };
            let closers = self.trials.page.text[broken.inside..end]
                .iter()
                .rev()
                .take(MAX_CLOSERS)
                .take_while(|byte| b")]},;".contains(byte));
            for end in (end - closers.count()..=end).rev() {
                for long in
                    self.ended(draft, broken, end, cost + cost::ENDED_ON_LATER_LINE + swallowed)
                {
                    if self.is_spent()
                        || self.goes_on_as_code(long.point, broken)
                            && self.enter(BrokenToken, &long, &[], 0, long.point)
                    {
                        return;
                    }
                }
            }
        }
    }

    /// Tries to end the next token sooner than the lexer did, if it is one of free text, as a string is.
    pub fn end_token_early(&mut self, draft: &Draft) {
        let (ahead, context) = (
            self.trials.ahead(draft.point.cursor, &draft.point),
            self.trials.tables.context(draft.point.machine.row),
        );
        let (token, span) = (ahead.token, ahead.token.span);
        if token.symbol != Symbol::INVALID
            && span.len() > 1
            && let Some(inside) = self.trials.input.free_text(ahead.before, context, token)
        {
            let end = last_start(&self.trials.page.text[..span.end]);
            let broken = Broken {
                symbol: token.symbol,
                is_skipped: false,
                start: span.start,
                inside: inside.min(end),
                end,
                is_closed: false,
            };
            self.end_token(draft, broken, cost::ENDED_EARLY, 0);
        }
    }

    /// No action may see a broken token, so it is left out, with as little around it as will do.
    /// `drafts` lead up to the token, the latest first.
    pub fn leave_token_out(&mut self, drafts: &[Draft], broken: Broken) {
        let end = if broken.is_closed {
            broken.end
        } else {
            self.trials.page.end_of(self.trials.page.line(broken.inside)).max(broken.inside)
        };
        for (before, draft) in drafts.iter().enumerate().take(MAX_AROUND) {
            let mut edits = alloc::vec![Edit::Delete; before];
            edits.push(Edit::ReadAs { symbol: Symbol::INVALID, is_skipped: false, end });
            let Some(point) = self.trials.after(draft.point, &edits[..before]) else { continue };
            let next = self.trials.ahead(point.cursor, &point).token.span;
            if next.start != broken.start || next.is_empty() {
                continue;
            }
            for after in 0..MAX_AROUND {
                let cost =
                    cost::BEFORE_BROKEN * before as Cost + cost::AFTER_BROKEN * after as Cost;
                self.try_edits(BrokenToken, draft, &edits, cost);
                edits.push(Edit::Delete);
            }
        }
    }
}
