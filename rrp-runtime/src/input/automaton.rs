//! The lexer as an interpreter of its tables.
//!
//! The lexer as code takes only the common cases, and never backs up. All else is left to this
//! one: falling back to a shorter token, large Unicode classes, errors.

use super::memo::{Memo, Run, STRIDE};
use core::ops::Range;
use rrp_tables::{LexerState, LexerTables, Pattern, Symbol};

/// A scan that is no longer than this is not worth remembering.
pub(super) const SHORT_SCAN: usize = 2 * STRIDE;

/// A scan that went on past the token that it gave, and found no longer one.
#[derive(Clone, Copy)]
pub(super) struct Overshoot {
    pub start: usize,
    pub state: LexerState,
    pub run: Run,
}

#[derive(Default)]
pub(super) struct Automaton {
    /// The last one that began within no other.
    pub overshoot: Option<Overshoot>,
    memo: Memo,
    /// How far a long match has reached that failed, or may be read again. The lexer as code would repeat it before there.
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
        state: LexerState,
    ) -> Run {
        let mut scan = Run { matched: None, end: start, last: state, reached: start };
        while let Some((class, width)) = lexer.class_at(text, scan.reached) {
            let state = lexer.step(scan.last, class);
            if state == LexerState::DEAD {
                break;
            }
            (scan.last, scan.reached) = (state, scan.reached + width);
            let next = || lexer.class_at(text, scan.reached).map_or(lexer.classes, |next| next.0);
            if let Some(pattern) = lexer.accepted(state, next) {
                (scan.matched, scan.end) = (Some(pattern), scan.reached);
            }
            if scan.reached % STRIDE >= width {
                continue;
            }
            if let Some(known) = self.memo.find(scan.reached, state) {
                let matches_later = known.end > scan.reached;
                scan = if matches_later {
                    known
                } else {
                    Run { matched: scan.matched, end: scan.end, ..known }
                };
                break;
            }
            if scan.reached - start > SHORT_SCAN {
                self.memo.visit(scan.reached, state);
            }
        }
        self.memo.finish(scan);
        if scan.reached == text.len() && start < scan.end && scan.end < scan.reached {
            self.cut_short_at = Some(self.cut_short_at.map_or(start, |known| known.min(start)));
        }
        let is_within = |known: Overshoot| known.start < start && start < known.run.reached;
        if start < scan.end && scan.end < scan.reached && !self.overshoot.is_some_and(is_within) {
            self.overshoot = Some(Overshoot { start, state, run: scan });
        }
        if scan.reached - scan.end > SHORT_SCAN {
            self.wary_until = self.wary_until.max(scan.reached);
        }
        scan
    }

    /// Whether an earlier scan was in this state after the character of this width that ends at `offset`.
    #[inline]
    pub fn remembers(&self, offset: usize, width: usize, state: LexerState) -> bool {
        offset % STRIDE < width && self.memo.find(offset, state).is_some()
    }

    /// Where the line of `start` ends, if that is before `limit`.
    pub fn line_end(&mut self, text: &[u8], start: usize, limit: usize) -> usize {
        if !self.unbroken.contains(&start) {
            self.unbroken = start..start;
        }
        let rest = text.get(self.unbroken.end..limit).unwrap_or_default();
        self.unbroken.end += rest.iter().take_while(|byte| !matches!(byte, b'\n' | b'\r')).count();
        self.unbroken.end.min(limit)
    }
}

pub(super) fn is_wanted(lexer: &LexerTables, pattern: Option<u32>, wanted: &[Symbol]) -> bool {
    pattern
        .map(|index| lexer.pattern(index))
        .is_some_and(|found| found.skip || wanted.contains(&found.symbol))
}

/// The pattern that the least further text leads to from `state`, of those that are skipped or `wanted`, or else of all.
#[cold]
#[inline(never)]
pub(super) fn nearest(
    lexer: &LexerTables,
    state: LexerState,
    wanted: Option<&[Symbol]>,
) -> Option<Pattern> {
    let (mut reached, mut done) = (alloc::vec![state], 0);
    let mut is_reached = alloc::vec![false; lexer.accepts.len()];
    while let Some(&state) = reached.get(done) {
        for class in 0..lexer.classes + 1 {
            if let Some(pattern) = lexer
                .accepted(state, || class)
                .filter(|&own| wanted.is_none_or(|wanted| is_wanted(lexer, Some(own), wanted)))
            {
                return Some(lexer.pattern(pattern));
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
