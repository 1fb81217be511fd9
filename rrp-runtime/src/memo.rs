//! Where long journeys have ended, so that none is made twice.
//!
//! The lexer travels along a text, and a trial parse down a stack. Both are deterministic: two journeys
//! that pass one *checkpoint* in one state end in the same way. So a journey notes the checkpoints that
//! it passes, and files its outcome under each when it ends. A later one that finds its state at a
//! checkpoint takes the outcome from there. That makes the time of all journeys together linear (after
//! Reps, "Maximal-munch tokenization in linear time", 1998).

use crate::checks::count_steps;
use alloc::vec::Vec;

pub(crate) struct Memo<State, Outcome> {
    /// For each checkpoint, the journeys that have passed it.
    known: Vec<Vec<(State, Outcome)>>,
    /// The checkpoints of the journey that is under way.
    passed: Vec<(usize, State)>,
}

impl<State, Outcome> Default for Memo<State, Outcome> {
    fn default() -> Self {
        Memo { known: Vec::new(), passed: Vec::new() }
    }
}

impl<State: Copy + PartialEq, Outcome: Copy> Memo<State, Outcome> {
    #[inline]
    pub fn find(&self, checkpoint: usize, state: State) -> Option<Outcome> {
        let journeys = self.known.get(checkpoint)?;
        journeys.iter().find(|journey| journey.0 == state).map(|journey| journey.1)
    }

    /// Gives the outcome if it is known. If not, the journey under way has now passed the checkpoint.
    #[inline]
    pub fn pass(&mut self, checkpoint: usize, state: State) -> Option<Outcome> {
        let outcome = self.find(checkpoint, state);
        if outcome.is_none() {
            self.passed.push((checkpoint, state));
        }
        outcome
    }

    /// Ends the journey that is under way.
    #[inline]
    pub fn finish(&mut self, outcome: Outcome) {
        while let Some((checkpoint, state)) = self.passed.pop() {
            count_steps(1);
            if self.known.len() <= checkpoint {
                self.known.resize_with(checkpoint + 1, Vec::new);
            }
            self.known[checkpoint].reserve_exact(1);
            self.known[checkpoint].push((state, outcome));
        }
    }

    /// Forgets the checkpoints above this one, since what lay there has changed.
    #[inline]
    pub fn forget_above(&mut self, checkpoint: usize) {
        debug_assert!(self.passed.is_empty(), "a journey has not been finished");
        if checkpoint + 1 < self.known.len() {
            self.known.truncate(checkpoint + 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Memo;

    #[test]
    fn an_outcome_is_known_at_each_checkpoint_of_its_journey_in_that_state() {
        let mut memo = Memo::default();
        assert_eq!([memo.pass(1, 'a'), memo.pass(4, 'b')], [None, None]);
        memo.finish("first");
        assert_eq!([memo.pass(1, 'b'), memo.pass(4, 'b')], [None, Some("first")]);
        memo.finish("second");
        let found =
            [(1, 'a'), (1, 'b'), (2, 'a'), (4, 'b')].map(|(at, state)| memo.find(at, state));
        assert_eq!(found, [Some("first"), Some("second"), None, Some("first")]);
        memo.forget_above(1);
        assert_eq!([memo.find(1, 'a'), memo.find(4, 'b')], [Some("first"), None]);
    }
}
