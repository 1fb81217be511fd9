//! The one real parse of the first pass. It writes down its pieces, and what later repairs will want to know.

use super::contest::Lead;
use super::history::{History, Moment};
use super::jump::CALM;
use super::piece::Piece;
use super::trial::{Point, Purpose, Trials};
use crate::driver::{Fed, Token};
use crate::input::Cursor;
use crate::outline::Landmark;
use crate::scout::Standing;
use crate::span::Span;
use crate::tree::Role;
use alloc::vec::Vec;
use rrp_tables::Symbol;

/// The parse learns the file's habits from this many tokens before it makes its first jump.
const LESSON: usize = 300;
/// It reads at least this many bytes before an error token by token.
const APPROACH: usize = 300;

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
    /// How many tokens it has to read before it may jump.
    lesson: usize,
    /// No jump is to end in this text, which leads up to an error that it has met before.
    approach: Span,
}

impl<'a> Parse<'a> {
    pub fn new(trials: Trials<'a>, point: Point) -> Self {
        Parse {
            lesson: if trials.outline.is_valid { 0 } else { LESSON },
            approach: Span::default(),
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
        self.pieces.push(Piece::new(token, role, self.point.cursor.offset));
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
        if let Some(seen) = trials.seen {
            if !seen.is_again {
                trials.habits.learn(&trials.page, token, seen.sighting);
            }
            if let (true, Some(owner)) = (seen.is_suspect, seen.sighting.owner) {
                self.history.suspect(before, owner, indent.filter(|_| seen.sighting.is_direct));
            }
        }
        self.history.record(&mut trials.arena, before, indent, below, &mut self.point);
    }

    pub fn shift(&mut self) -> Fed {
        let before = self.now();
        let (token, after) = self.read();
        let fed = self.take(&before, token, Role::Token, &after);
        if fed != Fed::Rejected && !token.span.is_empty() {
            (self.sure, self.lesson) = ((self.pieces.len(), after), self.lesson.saturating_sub(1));
        }
        fed
    }

    /// Jumps if it can, but only to a landmark whose last token before it ends before `limit`.
    pub fn jump(&mut self, limit: usize) {
        // What the scout has found out is about the very next tokens.
        if self.lesson > 0 || !self.trials.script.is_empty() || !self.history.doomed.is_empty() {
            return;
        }
        let (before, approach) = (self.now(), self.approach);
        let limit =
            if before.point.machine.end < approach.end { limit.min(approach.start) } else { limit };
        let (mut after, may_reach) = (self.point, |to: &Landmark| (to.last_end as usize) < limit);
        let Some(stretch) = self.trials.jump(&mut after, &may_reach) else { return };
        let span = Span { start: self.read().0.span.start, end: after.machine.end };
        let piece = Piece::new(Token { symbol: Symbol::INVALID, span }, Role::Token, 0);
        self.pieces.push(Piece { stretch: Some(stretch), ..piece });
        self.history.remember(&before);
        (self.point, self.sure) = (after, (self.pieces.len(), after.cursor));
    }

    /// Goes on to where a trial has come without any edit.
    pub fn follow(&mut self, Lead { end, empty_tokens }: Lead) {
        while self.point.machine.end < end {
            self.jump(end);
            if !matches!(self.shift(), Fed::Shifted(_)) {
                return;
            }
        }
        for _ in 0..empty_tokens {
            self.shift();
        }
    }

    /// Repairs begin among the last tokens before an error. If the parse has jumped over some of those, it goes back
    /// to read them, and gives true.
    pub fn go_back_for_approach(&mut self) -> bool {
        let Some(&oldest) = self.history.recent.front() else { return false };
        let Some(jump) = self.pieces[oldest.pieces..].iter().rfind(|piece| piece.stretch.is_some())
        else {
            return false;
        };
        let error = self.point.machine.end;
        let mut start = jump.token.span.end.min(error.saturating_sub(APPROACH));
        // Going back into the last approach only widens that, so this ends.
        if oldest.point.machine.end < self.approach.end {
            start = start.min(self.approach.start);
        }
        self.approach = Span { start, end: self.approach.end.max(error + 1) };
        self.rewind(oldest);
        true
    }

    /// A repair has been made, and no later one is to lie before it.
    pub fn begin_anew(&mut self) {
        self.sure = (self.pieces.len(), self.point.cursor);
        self.lesson = self.lesson.max(CALM);
        self.history.begin_anew(self.now());
        self.trials.input.begin_anew(self.point.cursor);
    }
}
