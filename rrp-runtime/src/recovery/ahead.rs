//! The tokens ahead of a trial. Many trials read the same ones, so reads are remembered.

use super::reads::{Ahead, Read, Sight};
use super::trial::{Point, Trials};
use crate::input::{Cursor, Lexeme, Outlook};
use rrp_tables::Symbol;

const CACHED_TOKENS: usize = 256;
/// A read of more bytes than this is never forgotten, since every trial would pay for it again.
const LONG_READ: usize = 256;

impl Trials<'_> {
    fn sight(&self, point: &Point) -> Sight {
        (self.tables.context(point.machine.row), self.tables.asks_scanner(point.machine.row))
    }

    fn lexeme_in(&mut self, cursor: &mut Cursor, point: &Point, sight: Sight) -> Lexeme {
        let Trials { tables, input, arena, notes, reads, .. } = self;
        let can_come = &mut |symbol| {
            let fits = arena.at(point.tops).fits(tables, point.machine, symbol, notes);
            reads.answers.push((symbol, fits));
            fits
        };
        input.lexeme(
            cursor,
            &mut Outlook { context: sight.0, asks_scanner: sight.1, probe: Some(can_come) },
        )
    }

    /// What the parse at `point` reads at the cursor.
    pub fn lexeme(&mut self, cursor: &mut Cursor, point: &Point) -> Lexeme {
        self.reads.answers.clear();
        self.lexeme_in(cursor, point, self.sight(point))
    }

    /// A run of invalid text is one token.
    fn read(&mut self, mut cursor: Cursor, point: &Point, sight: Sight) -> Ahead {
        let refusals = self.input.refusals();
        let mut ahead = loop {
            let before = cursor;
            let Lexeme { token, is_skipped } = self.lexeme_in(&mut cursor, point, sight);
            if !is_skipped {
                break Ahead {
                    token,
                    indent: self.page.indent_of(token.span),
                    before,
                    after: cursor,
                };
            }
        };
        self.reads.refusals += self.input.refusals() - refusals;
        let refusals = self.input.refusals();
        while ahead.token.symbol == Symbol::INVALID
            && !ahead.token.span.is_empty()
            && (sight.0 == self.tables.lexer.contexts || self.tables.lexer.contexts < 2)
        {
            let next = self.lexeme_in(&mut cursor, point, sight);
            if next.token.symbol != Symbol::INVALID
                || self.input.refusals() > refusals
                || next.token.span.is_empty()
                || next.token.span.start != ahead.token.span.end
            {
                break;
            }
            (ahead.token.span.end, ahead.after) = (next.token.span.end, cursor);
        }
        ahead
    }

    fn ahead_in(&mut self, cursor: Cursor, point: &Point, sight: Sight) -> Ahead {
        if self.reads.short.is_empty() {
            self.reads.short.resize(CACHED_TOKENS, None);
        }
        let slot = cursor.offset.wrapping_add(sight.0 * 37) % CACHED_TOKENS;
        let (from, Trials { tables, arena, notes, reads, .. }) = ((cursor, sight), &mut *self);
        let mut holds = |read: &&Read| {
            let mut fits = |symbol| arena.at(point.tops).fits(tables, point.machine, symbol, notes);
            read.from == from && read.answers.iter().all(|&(symbol, answer)| fits(symbol) == answer)
        };
        let cached = reads.short[slot].as_ref().filter(&mut holds);
        if let Some(read) = cached.or_else(|| reads.long.get(&from)?.iter().find(holds)) {
            return read.ahead;
        }
        self.reads.answers.clear();
        let refusals = self.reads.refusals;
        let ahead = self.read(cursor, point, sight);
        let read = Read { from, answers: core::mem::take(&mut self.reads.answers), ahead };
        if ahead.after.offset - cursor.offset > LONG_READ || self.reads.refusals > refusals {
            self.reads.long.entry(from).or_default().push(read);
        } else {
            self.reads.short[slot] = Some(read);
        }
        ahead
    }

    /// The next token, as the parse at `point` would read it from the cursor.
    pub fn ahead(&mut self, cursor: Cursor, point: &Point) -> Ahead {
        self.ahead_in(cursor, point, self.sight(point))
    }

    /// The same, past a line's end and an indent.
    pub fn next_with_text(&mut self, point: &Point) -> Ahead {
        let mut next = self.ahead(point.cursor, point);
        for _ in 0..2 {
            if self.page.is_line_end(next.token.span) && next.token.symbol != Symbol::END {
                next = self.ahead(next.after, point);
            }
        }
        next
    }

    /// The token to leave out next: what the parser would read, or else any token at all.
    pub fn junk(&mut self, cursor: Cursor, point: &Point) -> Ahead {
        let ahead = self.ahead(cursor, point);
        match self.tables.lexer.contexts {
            all @ 2.. if ahead.token.symbol == Symbol::INVALID && !ahead.token.span.is_empty() => {
                self.ahead_in(ahead.before, point, (all, false))
            }
            _ => ahead,
        }
    }

    /// Whether the next token can be left out. Without one that changes the mode, all after it
    /// would be read as something else.
    pub fn keeps_mode(&mut self, point: &Point) -> bool {
        self.junk(point.cursor, point).after.modes == point.cursor.modes
    }

    /// Whether no more of its line follows, skipped text aside.
    pub fn is_between_lines(&mut self, point: &Point) -> bool {
        let Ahead { token, indent, .. } = self.ahead(point.cursor, point);
        let first = self.page.text.get(token.span.start);
        indent.is_some()
            || token.span.is_empty()
            || first.is_some_and(|&byte| super::page::is_line_break(byte))
    }
}
