//! A match whose actions have yet to run.

use super::tape::Tape;
use crate::driver::{Builder, Climb, Consumer, Halt, Handle, Outcome, Parser, Stop, Token};
use crate::entry::Entry;
use crate::input::{Cursor, Lexeme};
use crate::scout::{Replay, Script};
use crate::span::Span;
use rrp_tables::{Cell, Symbol, Tables};

#[derive(Default)]
pub(crate) struct Match {
    /// Where its last token ends, and the cursor right after that.
    pub end: usize,
    pub after: Cursor,
    /// How many tokens the short cut has taken.
    pub(super) count: usize,
    /// A whole match has either a script, which ends with `END`, or a tape.
    pub(super) script: Script,
    pub(super) tape: Tape,
}

/// Gives the tokens whose values are needed to `keep`, each with its index.
struct Counter<'a, B, Keep> {
    builder: &'a mut B,
    keep: Keep,
    count: usize,
}

impl<B: Builder, Keep> Builder for Counter<'_, B, Keep> {
    type Error = B::Error;
    const CLIMBS: bool = B::CLIMBS;

    #[inline(always)]
    fn reduce(&mut self, handle: Handle<'_>) -> Outcome<B::Error> {
        self.builder.reduce(handle)
    }

    #[inline(always)]
    fn climb(&mut self, climb: Climb<'_>) -> Outcome<B::Error> {
        self.builder.climb(climb)
    }
}

impl<B: Builder, Keep: FnMut(&mut B, usize, Span)> Consumer for Counter<'_, B, Keep> {
    #[inline(always)]
    fn shift(&mut self, token: Token, cell: Cell) {
        if cell.has(Cell::KEEPS) {
            (self.keep)(self.builder, self.count, token.span);
        }
        self.count += 1;
    }
}

impl Match {
    #[inline]
    pub(super) fn restart(&mut self, start: Cursor, end_before: usize) {
        self.script.lexemes.clear();
        self.script.ways.clear();
        self.tape.clear();
        (self.count, self.end, self.after) = (0, end_before, start);
    }

    /// Runs the actions, with `base` added to each offset. The token before the match ended at `end_before`.
    /// `keep` is given the index and the span of each token whose value is needed.
    #[inline(always)]
    pub fn replay<B: Builder>(
        &self,
        tables: &Tables,
        entry: &Entry,
        (end_before, base): (usize, usize),
        builder: &mut B,
        keep: impl FnMut(&mut B, usize, Span),
    ) -> Result<(), (Stop<B::Error>, Token)> {
        if Tape::suits(tables) && self.script.lexemes.is_empty() {
            let played = self.tape.play(base, builder, keep);
            return played.map_err(|failure| (Stop::Failed(failure), Token::empty(Symbol::END, 0)));
        }
        let moved = |&Lexeme { token: Token { symbol, span }, .. }: &Lexeme| {
            let span =
                Span { start: span.start.wrapping_add(base), end: span.end.wrapping_add(base) };
            Lexeme::of(Token { symbol, span })
        };
        let replay = &mut Replay {
            lexemes: self.script.lexemes.iter().map(moved),
            ways: self.script.ways.iter().copied(),
        };
        let mut parser = Parser::new(tables, entry.row, entry.max_depth);
        parser.machine.end = end_before.wrapping_add(base);
        match parser.run(tables, replay, &mut Counter { builder, keep, count: 0 }) {
            Halt::Stopped(Stop::Accepted, _) => Ok(()),
            Halt::Stopped(stop, token) => Err((stop, token)),
            Halt::Paused => unreachable!("the script of a match ends with `END`"),
        }
    }
}
