//! What long scans have found, so that no stretch of text is scanned twice in one state.
//!
//! Lexing falls back after a failed long match, and recovery reads a place again and again; either
//! would be quadratic (Reps, "Maximal-munch tokenization in linear time", 1998). A scan that
//! comes to a checkpoint in a state that an earlier one had there ends as that one did.

use alloc::vec::Vec;
use rrp_tables::LexerState;

/// A checkpoint is the first character at or after each multiple of this.
pub(super) const STRIDE: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct Run {
    /// The pattern and the end of the longest match. If there is none, it ends at the start.
    pub matched: Option<u32>,
    pub end: usize,
    /// The state and the place at which the scan stopped.
    pub last: LexerState,
    pub reached: usize,
}

struct Visit {
    state: LexerState,
    scan: usize,
    /// One more than the index of the visit before it at this checkpoint, or zero.
    earlier: usize,
}

#[derive(Default)]
pub(super) struct Memo {
    /// For each checkpoint, one more than the index of its last visit, or zero.
    latest: Vec<usize>,
    visits: Vec<Visit>,
    scans: Vec<Run>,
}

impl Memo {
    pub fn find(&self, offset: usize, state: LexerState) -> Option<Run> {
        let mut next = *self.latest.get(offset / STRIDE)?;
        loop {
            let visit = &self.visits[next.checked_sub(1)?];
            if visit.state == state {
                return Some(self.scans[visit.scan]);
            }
            next = visit.earlier;
        }
    }

    /// Notes a visit of the scan that is under way.
    pub fn visit(&mut self, offset: usize, state: LexerState) {
        let checkpoint = offset / STRIDE;
        self.latest.resize(self.latest.len().max(checkpoint + 1), 0);
        let earlier = core::mem::replace(&mut self.latest[checkpoint], self.visits.len() + 1);
        self.visits.push(Visit { state, scan: self.scans.len(), earlier });
    }

    #[inline]
    pub fn finish(&mut self, scan: Run) {
        if self.visits.last().is_some_and(|visit| visit.scan == self.scans.len()) {
            self.scans.push(scan);
        }
    }
}
