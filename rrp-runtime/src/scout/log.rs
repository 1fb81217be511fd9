//! The ways that readings have taken at their forks, and which of two wins a tie.

use crate::span::Span;
use alloc::vec::Vec;
use rrp_tables::{Cell, Forks};

/// The last of a reading's choices. Zero is none.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct ChoiceId(usize);

#[derive(Clone, Copy)]
struct Choice {
    before: ChoiceId,
    /// How many choices came before it.
    depth: usize,
    way: usize,
    /// Where the token at the fork starts.
    start: usize,
}

/// Another reading met this one, and no priority told them apart.
#[derive(Clone, Copy)]
pub(super) struct Tie {
    /// That of the choice at which they parted.
    depth: usize,
    pub span: Span,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Past {
    last: ChoiceId,
    pub tie: Option<Tie>,
}

/// Readings share the choices that they made before they parted.
#[derive(Default)]
pub(super) struct Choices(Vec<Choice>);

impl Choices {
    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    fn get(&self, id: ChoiceId) -> Option<Choice> {
        self.0.get(id.0.wrapping_sub(1)).copied()
    }

    #[inline]
    pub fn add(&mut self, past: Past, way: usize, start: usize) -> Past {
        let depth = self.get(past.last).map_or(0, |before| before.depth + 1);
        self.0.push(Choice { before: past.last, depth, way, start });
        Past { last: ChoiceId(self.0.len()), ..past }
    }

    /// The last first.
    #[inline]
    pub fn ways(&self, forks: &Forks, past: Past) -> Vec<Cell> {
        let all = core::iter::successors(self.get(past.last), |choice| self.get(choice.before));
        all.map(|choice| forks.way(choice.way)).collect()
    }

    /// The choices that two readings made at the fork where they parted.
    #[inline]
    fn parting(&self, pasts: [Past; 2]) -> Option<[Choice; 2]> {
        let mut both = [self.get(pasts[0].last)?, self.get(pasts[1].last)?];
        while both[0].before != both[1].before {
            let later = usize::from(both[1].depth > both[0].depth);
            both[later] = self.get(both[later].before)?;
        }
        Some(both)
    }

    /// Of two readings that have met at `end`: whether the second goes on, and with what past.
    #[inline]
    pub fn settle(&self, forks: &Forks, pasts: [Past; 2], end: usize) -> (bool, Past) {
        let Some(parting) = self.parting(pasts) else { return (false, pasts[0]) };
        let (ranks, depth) = (parting.map(|choice| forks.ranks.get(choice.way)), parting[0].depth);
        let second_wins = ranks[1] > ranks[0];
        let (winner, loser) = (pasts[usize::from(second_wins)], pasts[usize::from(!second_wins)]);
        let own = (ranks[0] == ranks[1])
            .then_some(Tie { depth, span: Span::between(parting[0].start, end) });
        // A reading that tied with the loser at an earlier fork ties with the winner as well.
        let ties = [winner.tie, own, loser.tie.filter(|tie| tie.depth <= depth)];
        (
            second_wins,
            Past { tie: ties.into_iter().flatten().min_by_key(|tie| tie.depth), ..winner },
        )
    }
}
