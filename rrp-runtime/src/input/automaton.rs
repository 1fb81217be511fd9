//! The lexer as an interpreter of its tables.
//!
//! The lexer that the macro writes as code takes only the common cases, and never backs up. All else is
//! left to this one: falling back to a shorter token, large Unicode classes, errors.

use super::columns::Columns;
use crate::checks::count_steps;
use crate::memo::Memo;
use core::ops::Range;
use rrp_tables::{LexerState, LexerTables, Pattern, Symbol};

/// The memo has a checkpoint at the first character that ends at or after each multiple of this.
const STRIDE: usize = 32;
/// A run that is no longer than this is not worth remembering.
pub(super) const SHORT_RUN: usize = 2 * STRIDE;

/// A walk of the automaton along the text, in search of the longest match.
#[derive(Clone, Copy)]
pub(super) struct Run {
    /// The pattern and the end of the longest match so far. If there is none, it ends where the run began.
    pub matched: Option<u32>,
    pub end: usize,
    /// The last state that is not dead, and the offset at which the run has it.
    pub state: LexerState,
    pub reached: usize,
}

impl Run {
    #[inline]
    pub fn new(start: usize, state: LexerState) -> Run {
        Run { matched: None, end: start, state, reached: start }
    }

    /// Reads one more character, and gives its width. None if the text ends, or no pattern has that character.
    #[inline]
    pub fn read_character(&mut self, lexer: &LexerTables, text: &[u8]) -> Option<usize> {
        count_steps(1);
        let (class, width) = lexer.class_at(text, self.reached)?;
        self.state =
            Some(lexer.step(self.state, class)).filter(|&next| next != LexerState::DEAD)?;
        self.reached += width;
        let next = || lexer.class_at(text, self.reached).map_or(lexer.classes, |next| next.0);
        if let Some(pattern) = lexer.accepted(self.state, next) {
            (self.matched, self.end) = (Some(pattern), self.reached);
        }
        Some(width)
    }

    /// The checkpoint that the run has come to with its last character, which had this width.
    #[inline]
    fn checkpoint(&self, width: usize) -> Option<usize> {
        (self.reached % STRIDE < width).then_some(self.reached / STRIDE)
    }
}

/// A run, with the offset and the state in which it began.
#[derive(Clone, Copy)]
pub(super) struct WholeRun {
    pub start: usize,
    pub first: LexerState,
    pub run: Run,
}

#[derive(Default)]
pub(super) struct Automaton {
    /// The last run that went on past the token that it gave, and began within no other such run. What it
    /// was after may be what the author meant, as where `/*` is not closed and `/` is a token.
    pub overshoot: Option<WholeRun>,
    memo: Memo<LexerState, Run>,
    /// They are no work of the automaton's, but hold for as long as its memo does: until the text moves or changes.
    pub columns: Columns,
    /// Before this offset, a long run has failed or may be read again. The lexer as code has no memo, and
    /// would repeat that run, so it is not used there.
    pub wary_until: usize,
    /// Where the first token began that more text could have made a longer one.
    pub cut_short_at: Option<usize>,
    /// The last stretch that was found to hold no line break.
    unbroken: Range<usize>,
}

impl Automaton {
    pub fn longest(
        &mut self,
        lexer: &LexerTables,
        text: &[u8],
        start: usize,
        first: LexerState,
    ) -> Run {
        let mut run = Run::new(start, first);
        while let Some(width) = run.read_character(lexer, text) {
            let known = run.checkpoint(width).and_then(|checkpoint| match run.reached - start {
                0..=SHORT_RUN => self.memo.find(checkpoint, run.state),
                _ => self.memo.pass(checkpoint, run.state),
            });
            if let Some(known) = known {
                // The earlier run may have had its match before the checkpoint, where this one differed.
                let matches_later = known.end > run.reached;
                run = if matches_later {
                    known
                } else {
                    Run { matched: run.matched, end: run.end, ..known }
                };
                break;
            }
        }
        self.memo.finish(run);
        if start < run.end && run.end < run.reached {
            if run.reached == text.len() {
                self.cut_short_at = Some(self.cut_short_at.map_or(start, |known| known.min(start)));
            }
            if !self.overshoot.is_some_and(|known| known.start < start && start < known.run.reached)
            {
                self.overshoot = Some(WholeRun { start, first, run });
            }
        }
        if run.reached - run.end > SHORT_RUN {
            self.wary_until = self.wary_until.max(run.reached);
        }
        run
    }

    /// Whether it is known how this run ends, whose last character had this width.
    #[inline]
    pub fn remembers(&self, run: Run, width: usize) -> bool {
        run.checkpoint(width)
            .is_some_and(|checkpoint| self.memo.find(checkpoint, run.state).is_some())
    }

    /// The offset of the first line break from `start` on, or else `limit`.
    pub fn line_end(&mut self, text: &[u8], start: usize, limit: usize) -> usize {
        if !self.unbroken.contains(&start) {
            self.unbroken = start..start;
        }
        let rest = text.get(self.unbroken.end..limit).unwrap_or_default();
        let length = rest.iter().take_while(|byte| !matches!(byte, b'\n' | b'\r')).count();
        count_steps(length);
        self.unbroken.end += length;
        self.unbroken.end.min(limit)
    }
}

/// Whether a match of the pattern would be skipped, or would be one of the `wanted` tokens.
pub(super) fn is_wanted(pattern: Pattern, wanted: &[Symbol]) -> bool {
    pattern.skip || wanted.contains(&pattern.symbol)
}

/// Shows `is_sought` each pattern that further text could lead to from `state`, the nearest first, until
/// it says yes to one. A pattern may be shown more than once.
#[cold]
#[inline(never)]
pub(crate) fn nearest(
    lexer: &LexerTables,
    state: LexerState,
    is_sought: &mut dyn FnMut(Pattern) -> bool,
) -> Option<Pattern> {
    let (mut reached, mut done) = (alloc::vec![state], 0);
    let mut is_reached = alloc::vec![false; lexer.accepts.len()];
    while let Some(&state) = reached.get(done) {
        for class in 0..lexer.classes + 1 {
            let pattern = lexer.accepted(state, || class).map(|index| lexer.pattern(index));
            if pattern.is_some_and(&mut *is_sought) {
                return pattern;
            }
            let next =
                if class < lexer.classes { lexer.step(state, class) } else { LexerState::DEAD };
            if next != LexerState::DEAD
                && !core::mem::replace(&mut is_reached[next.0 as usize], true)
            {
                reached.push(next);
            }
        }
        done += 1;
    }
    None
}
