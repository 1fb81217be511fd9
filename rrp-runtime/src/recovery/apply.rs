//! Makes the edits that were chosen, and writes down what they did.

use super::edits::Edit;
use super::history::Moment;
use super::opener;
use super::parse::Parse;
use super::remedies::Gap;
use super::trial::{Point, Purpose};
use super::values::{Cover, Start};
use crate::driver::{Fed, Token};
use crate::error::Repair;
use crate::expected::Expected;
use crate::input::{Flaw, Lexeme};
use crate::span::Span;
use crate::tree::Role;
use alloc::vec::Vec;
use rrp_tables::Symbol;

/// How things stood before the first edit.
pub(super) struct Site {
    /// The last token that has text.
    pub last: Option<Token>,
    pub next: Token,
    /// The span of the next token past a line's end and an indent.
    pub next_with_text: Span,
    /// The next token could have been taken.
    pub could_go_on: bool,
    pub expected: Expected,
    /// The next token is free text in a mode that must be closed, which was opened at this place.
    pub open_text: Option<(Flaw, Span)>,
}

/// What the edits of one error have done.
#[derive(Default)]
pub(super) struct Deeds {
    pub repairs: Vec<Repair>,
    pub supplied: Vec<Token>,
    /// What the first supplied token closes.
    pub opener: Option<Token>,
    /// The first supplied token would stand on a line of its own.
    pub begins_line: bool,
    /// From the first token that was left out to the last, with the first one's symbol.
    pub left_out: Option<Token>,
    /// A token that was taken to end where it does not.
    pub ended: Option<Lexeme>,
}

impl Deeds {
    /// They only close a bracket that an earlier repair made up, and so mend no slip of the author's.
    pub fn close_supplied_bracket(&self) -> bool {
        self.left_out.is_none()
            && self.supplied.len() == 1
            && self.opener.is_some_and(|opener| opener.span.is_empty())
    }
}

impl Parse<'_> {
    pub fn site(&mut self) -> Site {
        let last = self.last(|piece| piece.is_parsed() && !piece.token.span.is_empty());
        let (point @ Point { cursor, .. }, trials) = (self.point, &mut self.trials);
        Site {
            last,
            next: trials.junk(cursor, &point).token,
            next_with_text: trials.next_with_text(&point).token.span,
            could_go_on: trials.after(point, &[Edit::Shift]).is_some(),
            expected: Expected::after(&trials.tables, &[point.head()], &mut trials.arena.branch()),
            open_text: trials.input.open_text(cursor, trials.tables.context(point.machine.row)),
        }
    }

    /// Puts one piece with this symbol in the place of all that is in the gap.
    pub fn leave_out(&mut self, gap: &Gap, symbol: Symbol, deeds: &mut Deeds) {
        let end = gap.end.unwrap_or(self.end());
        // To read the first token again would take the scanner's state of that time, which may be long gone.
        let in_gap = self.pieces.split_off(gap.from.pieces);
        self.rewind(gap.from);
        let before = self.now();
        let first = match in_gap.first() {
            _ if end <= self.end() => end,
            None => self.read().0.span.start,
            Some(_) => {
                let blank = in_gap
                    .iter()
                    .take_while(|piece| matches!(piece.role, Role::Skipped | Role::Missing));
                self.pieces.extend(blank.clone().filter(|piece| piece.role == Role::Skipped));
                let first = in_gap.get(blank.count());
                first.map_or_else(|| self.end_of(|_| true), |first| first.token.span.start)
            }
        };
        // If that token has no text, skipped text that lies further on has been passed already.
        let start = first.max(self.end_of(|piece| !piece.token.span.is_empty()));
        let token = Token { symbol, span: Span::between(start, end) };
        if !token.span.is_empty() {
            deeds.repairs.push(Repair::new(token.span, false, "tokens"));
            deeds.left_out = Some(token);
        }
        if symbol == Symbol::ERROR {
            self.take(&before, token, Role::Error, &gap.to);
        } else if !token.span.is_empty() {
            self.push(token, Role::Error);
        }
        self.point.cursor = gap.to.after_gap(end);
        self.edit(&gap.ending, deeds);
    }

    /// Makes the edits again from the moment before them, with the cover. The error keeps the words of the first time.
    pub fn cover(&mut self, origin: Moment, edits: &[Edit], cover: &Cover) {
        let deeds = &mut Deeds::default();
        self.rewind(origin);
        let from = match cover.start {
            Start::Before(from) => from,
            Start::Within(kept) => {
                self.edit(&edits[..kept], deeds);
                self.now()
            }
        };
        let gap = Gap { from, to: cover.to, end: Some(cover.end), ending: cover.ending.clone() };
        self.leave_out(&gap, Symbol::ERROR, deeds);
    }

    pub fn edit(&mut self, edits: &[Edit], deeds: &mut Deeds) {
        for (index, &edit) in edits.iter().enumerate() {
            self.forget_lookahead();
            let goes_on = index > 0
                && !matches!(edits[index - 1], Edit::Shift | Edit::Insert(_))
                && deeds.left_out.is_some();
            match edit {
                Edit::Shift => drop(self.shift()),
                Edit::Insert(symbol) => self.supply(symbol, deeds),
                Edit::Realign(_) => drop(self.trials.apply(&mut self.point, edit)),
                Edit::Delete => {
                    self.read();
                    let junk = self.trials.junk(self.point.cursor, &self.point).token;
                    self.drop_text(junk, goes_on, deeds);
                    self.trials.apply(&mut self.point, edit);
                }
                Edit::ReadAs { symbol, is_skipped, end } => {
                    let before = self.now();
                    let token =
                        Token { symbol, span: Span::between(self.read().0.span.start, end) };
                    let after = self
                        .trials
                        .input
                        .read_as(self.point.cursor, Lexeme::new(symbol, token.span, is_skipped));
                    if symbol == Symbol::INVALID {
                        self.drop_text(token, goes_on, deeds);
                    } else if is_skipped {
                        self.push(token, Role::Skipped);
                    } else if self.take(&before, token, Role::Broken, &after) == Fed::Rejected {
                        return;
                    }
                    deeds.ended = (symbol != Symbol::INVALID)
                        .then_some(Lexeme::new(symbol, token.span, is_skipped));
                    self.point.cursor = after;
                }
            }
        }
    }

    /// Text that `goes_on` from what was left out last is one repair with that.
    fn drop_text(&mut self, junk: Token, goes_on: bool, deeds: &mut Deeds) {
        let words = if junk.symbol == Symbol::INVALID {
            "text"
        } else {
            self.trials.tables.describe(junk.symbol)
        };
        match deeds.repairs.last_mut().filter(|last| goes_on && !last.is_insertion) {
            Some(_) if junk.span.is_empty() => {}
            Some(run) if run.span.is_empty() => *run = Repair::new(junk.span, false, words),
            Some(run) => {
                *run = Repair::new(Span { end: junk.span.end, ..run.span }, false, "tokens")
            }
            None if junk.span.is_empty() && junk.symbol == Symbol::INVALID => {}
            None => deeds.repairs.push(Repair::new(junk.span, false, words)),
        }
        let all = deeds.left_out.get_or_insert(junk);
        if !junk.span.is_empty() {
            *all = if all.span.is_empty() { junk } else { *all };
            all.span.end = junk.span.end;
            self.push(Token { symbol: Symbol::INVALID, ..junk }, Role::Error);
        }
    }

    fn supply(&mut self, symbol: Symbol, deeds: &mut Deeds) {
        let (token, before, mut after) =
            (Token::empty(symbol, self.end()), self.now(), self.point.cursor);
        self.trials.input.supply(&mut after, symbol);
        // The real parse frees the stacks from before the token, so a trial finds what it closes.
        let mut tried = before.point;
        if deeds.supplied.is_empty()
            && self.trials.take(&mut tried, token, &after, Purpose::Trial) != Fed::Rejected
        {
            let last =
                self.last(|piece| piece.is_parsed()).filter(|last| last.symbol != Symbol::ERROR);
            deeds.opener = opener::of(&self.trials, &self.pieces, symbol, [&before.point, &tried]);
            deeds.begins_line = last.is_some_and(|last| self.trials.page.is_line_end(last.span))
                || self.trials.begins_lines(symbol);
        }
        let placed = self.trials.place(&before.point, symbol);
        if self.take(&before, placed, Role::Missing, &after) != Fed::Rejected {
            self.point.carried = None;
            deeds.repairs.push(Repair::new(token.span, true, self.trials.tables.describe(symbol)));
            deeds.supplied.push(token);
        }
    }
}
