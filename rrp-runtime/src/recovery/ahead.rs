//! The tokens ahead of a trial. Many trials read the same ones, so reads are remembered.

use super::page::{Indent, is_line_break};
use super::trial::{Point, Trials};
use crate::driver::Token;
use crate::input::{Cursor, Lexeme, Outlook};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use rrp_tables::Symbol;

const CACHED_TOKENS: usize = 256;
/// A read of more bytes than this is never forgotten, since every trial would pay for it again.
const LONG_READ: usize = 256;

/// A token that lies ahead, past skipped text.
#[derive(Clone, Copy)]
pub(super) struct Ahead {
    pub token: Token,
    /// The indentation of its line, if it begins that.
    pub indent: Option<Indent>,
    /// The cursors right before it and right after it.
    pub before: Cursor,
    pub after: Cursor,
}

/// The part of an [`Outlook`] that comes from the parser's state alone.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Sight {
    context: usize,
    asks_scanner: bool,
}

/// A read, and all that it depended on.
#[derive(Clone)]
struct Read {
    from: (Cursor, Sight),
    /// The tokens that the input asked about, and whether each could come.
    answers: Vec<(Symbol, bool)>,
    ahead: Ahead,
}

#[derive(Default)]
pub(super) struct Reads {
    /// How often Rust code in the lexer has refused a token. Each time it may have read all the rest.
    pub refusals: usize,
    /// By a hash of where they begin; a later read takes the place of an earlier one.
    short: Vec<Option<Read>>,
    long: BTreeMap<(Cursor, Sight), Vec<Read>>,
    /// Those of the read that is under way.
    answers: Vec<(Symbol, bool)>,
}

impl Trials<'_> {
    fn sight(&self, point: &Point) -> Sight {
        let row = point.machine.row;
        Sight { context: self.tables.context(row), asks_scanner: self.tables.asks_scanner(row) }
    }

    fn lexeme_in(&mut self, cursor: &mut Cursor, point: &Point, sight: Sight) -> Lexeme {
        let Trials { tables, input, arena, reads, .. } = self;
        let can_come = &mut |symbol| {
            let fits = arena.branch().fits(tables, point.head(), symbol);
            reads.answers.push((symbol, fits));
            fits
        };
        let (row, Sight { context, asks_scanner }) = (point.machine.row, sight);
        input.lexeme(cursor, &mut Outlook { row, context, asks_scanner, probe: can_come })
    }

    /// What the parse at `point` reads at the cursor.
    pub fn lexeme(&mut self, cursor: &mut Cursor, point: &Point) -> Lexeme {
        self.reads.answers.clear();
        self.lexeme_in(cursor, point, self.sight(point))
    }

    /// Reads the next token. A run of invalid text counts as one.
    fn read(&mut self, mut cursor: Cursor, point: &Point, sight: Sight) -> Ahead {
        let refusals = self.input.refusals();
        let mut ahead = loop {
            let before = cursor;
            let lexeme @ Lexeme { token, .. } = self.lexeme_in(&mut cursor, point, sight);
            if !lexeme.is_skipped() {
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
        // What a contextual lexer has not looked for need not be invalid.
        let looks_for_all =
            sight.context == self.tables.lexer.contexts || self.tables.lexer.contexts < 2;
        while ahead.token.symbol == Symbol::INVALID && !ahead.token.span.is_empty() && looks_for_all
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
        let slot = cursor.offset.wrapping_add(sight.context * 37) % CACHED_TOKENS;
        let (from, Trials { tables, arena, reads, .. }) = ((cursor, sight), &mut *self);
        let mut holds = |read: &&Read| {
            let mut fits = |symbol| arena.branch().fits(tables, point.head(), symbol);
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

    /// The next token of the parse at `point`, past a line's end and an indent.
    pub fn next_with_text(&mut self, point: &Point) -> Ahead {
        let mut next = self.ahead(point.cursor, point);
        for _ in 0..2 {
            if self.page.is_line_end(next.token.span) && next.token.symbol != Symbol::END {
                next = self.ahead(next.after, point);
            }
        }
        next
    }

    /// The token that a deletion would leave out: what the parse at `point` reads from the cursor, or if
    /// a contextual lexer finds nothing there, any token at all.
    pub fn junk(&mut self, cursor: Cursor, point: &Point) -> Ahead {
        let ahead = self.ahead(cursor, point);
        match self.tables.lexer.contexts {
            all @ 2.. if ahead.token.symbol == Symbol::INVALID && !ahead.token.span.is_empty() => {
                self.ahead_in(ahead.before, point, Sight { context: all, asks_scanner: false })
            }
            _ => ahead,
        }
    }

    /// Whether the next token leaves the lexer's mode alone. If one that does not were left out, all
    /// after it would be read as something else.
    pub fn keeps_mode(&mut self, point: &Point) -> bool {
        self.junk(point.cursor, point).after.modes == point.cursor.modes
    }

    /// Whether the point's line has no more tokens that have text.
    pub fn is_between_lines(&mut self, point: &Point) -> bool {
        let Ahead { token, indent, .. } = self.ahead(point.cursor, point);
        let first = self.page.text.get(token.span.start);
        indent.is_some() || token.span.is_empty() || first.is_some_and(|&byte| is_line_break(byte))
    }
}
