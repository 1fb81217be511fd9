//! A match whose actions have yet to run.

use super::tape::Tape;
use crate::driver::{Builder, Halt, Parser, Stop, Taking, Token};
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
        mut keep: impl FnMut(&mut B, usize, Span),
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
        let mut index = 0;
        let take = |builder: &mut B, token: Token, cell: Cell| {
            if cell.has(Cell::KEEPS) {
                keep(builder, index, token.span);
            }
            index += 1;
        };
        match parser.run(tables, replay, &mut Taking(builder, take)) {
            Halt::Stopped(Stop::Accepted, _) => Ok(()),
            Halt::Stopped(stop, token) => Err((stop, token)),
            Halt::Paused => unreachable!("the script of a match ends with `END`"),
        }
    }
}
