//! The one real parse of the first pass. It writes down its pieces, and what later repairs will want to know.

use super::history::{History, Moment};
use super::piece::Piece;
use super::trial::{Point, Purpose, Trials};
use crate::driver::{Fed, Token};
use crate::input::Cursor;
use crate::scout::Standing;
use crate::span::Span;
use crate::tree::Role;
use alloc::vec::Vec;

pub(super) struct Parse<'a> {
    pub trials: Trials<'a>,
    pub point: Point,
    pub history: History,
    pub pieces: Vec<Piece>,
    /// How many pieces there were after the last token that has text, or the last repair, and the cursor there.
    pub sure: (usize, Cursor),
    /// Where the scout had too many readings, and where it first found a tie.
    pub crowded_at: Option<Span>,
    pub tied_at: Option<Span>,
}

impl<'a> Parse<'a> {
    pub fn new(trials: Trials<'a>, point: Point) -> Self {
        Parse {
            trials,
            point,
            history: History::default(),
            pieces: Vec::new(),
            sure: (0, point.cursor),
            crowded_at: None,
            tied_at: None,
        }
    }

    pub fn now(&self) -> Moment {
        Moment { point: self.point, pieces: self.pieces.len() }
    }

    pub fn rewind(&mut self, moment: Moment) {
        self.point = moment.point;
        self.pieces.truncate(moment.pieces);
        self.history.rewind(&moment);
        self.forget_lookahead();
    }

    /// The scout has read on as if there were no edits ahead.
    pub fn forget_lookahead(&mut self) {
        self.trials.script.clear();
        self.history.doomed.clear();
    }

    pub fn last(&self, counts: fn(&&Piece) -> bool) -> Option<Token> {
        self.pieces.iter().rev().find(counts).map(|piece| piece.token)
    }

    /// Where the last of some pieces ends.
    pub fn end_of(&self, counts: fn(&&Piece) -> bool) -> usize {
        self.last(counts).map_or(self.trials.input.start().offset, |last| last.span.end)
    }

    /// Where a token that has no text would lie.
    pub fn end(&self) -> usize {
        self.end_of(|piece| piece.role != Role::Skipped)
    }

    pub fn push(&mut self, token: Token, role: Role) {
        self.pieces.push(Piece {
            token,
            role,
            offset: self.point.cursor.offset,
            extent: token.span,
        });
    }

    /// Passes skipped text, and gives the token after it with the cursor after that.
    #[inline]
    pub fn read(&mut self) -> (Token, Cursor) {
        let mut cursor = self.point.cursor;
        loop {
            let lexeme = self.trials.lexeme(&mut cursor, &self.point);
            if !lexeme.is_skipped() {
                return (lexeme.token, cursor);
            }
            self.push(lexeme.token, Role::Skipped);
            self.point.cursor = cursor;
        }
    }

    /// Feeds a piece that began at `before`, or goes back there if it is rejected. One that is
    /// missing has the span that [`Trials::place`] gives.
    #[inline]
    pub fn take(&mut self, before: &Moment, token: Token, role: Role, after: &Cursor) -> Fed {
        let written =
            if role == Role::Missing { Token::empty(token.symbol, self.end()) } else { token };
        self.push(written, role);
        self.trials.standing = None;
        let mut fed = self.trials.take(&mut self.point, token, after, Purpose::Real);
        match self.trials.standing {
            Some(Standing::Refused) if self.history.doomed.is_empty() => {
                self.history.doomed = self.trials.scout.furthest_fallen(&self.trials.tables)
            }
            Some(Standing::Tied(span)) => self.tied_at = self.tied_at.or(Some(span)),
            Some(Standing::Crowded(span)) => (self.crowded_at, fed) = (Some(span), Fed::Rejected),
            _ => {}
        }
        match fed {
            Fed::Shifted(below) => self.observe(before, written, below),
            Fed::Accepted => {}
            Fed::Rejected => {
                self.point = before.point;
                self.pieces.truncate(before.pieces);
            }
        }
        fed
    }

    /// The token went onto `below` symbols.
    #[inline]
    fn observe(&mut self, before: &Moment, token: Token, below: usize) {
        let (indent, trials) = (self.trials.page.indent_of(token.span), &mut self.trials);
        trials.seen = None;
        if !token.span.is_empty() {
            trials.judge(&mut self.point, token, indent, below);
        }
        self.history.record(&mut trials.arena, before, indent.is_some(), below, &mut self.point);
        let Some(seen) = trials.seen else { return };
        if !seen.is_again {
            trials.habits.learn(&trials.page, token, seen.sighting);
        }
        if let (true, Some(owner)) = (seen.is_suspect, seen.sighting.owner) {
            self.history.suspect(owner);
        }
    }

    pub fn shift(&mut self) -> Fed {
        let before = self.now();
        let (token, after) = self.read();
        let fed = self.take(&before, token, Role::Token, &after);
        if fed != Fed::Rejected && !token.span.is_empty() {
            self.sure = (self.pieces.len(), after);
        }
        fed
    }

    /// A repair has been made, and no later one is to lie before it.
    pub fn begin_anew(&mut self) {
        self.sure = (self.pieces.len(), self.point.cursor);
        self.history.begin_anew(self.now());
        self.trials.input.begin_anew(self.point.cursor);
    }
}
