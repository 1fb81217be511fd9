//! A quick way to tell that two trials will go on alike, so that only one of them needs to.

use super::trial::Point;
use alloc::vec::Vec;

/// A hash of a point. It is equal for points that will, as far as can be seen cheaply, go on alike.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Fingerprint(u64);

impl Fingerprint {
    pub fn of(point: &Point) -> Fingerprint {
        Fingerprint::of_top(point).with(point.tops.hash as usize)
    }

    /// One that tells nothing of the open rules but their number.
    pub fn of_top(point: &Point) -> Fingerprint {
        let top = Fingerprint(1).with(point.machine.row.0 as usize).with(point.tops.depth);
        point.cursor.essence().into_iter().fold(top, Fingerprint::with)
    }

    pub fn with(self, part: usize) -> Fingerprint {
        Fingerprint((self.0.rotate_left(23) ^ part as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }
}

/// A set of fingerprints of a fixed size. It may forget one, which costs only time.
pub(super) struct Visited(Vec<Fingerprint>);

impl Visited {
    pub fn new(slots: usize) -> Visited {
        Visited(alloc::vec![Fingerprint::default(); slots])
    }

    pub fn is_new(&mut self, fingerprint: Fingerprint) -> bool {
        let slot = (fingerprint.0 >> 32) as usize % self.0.len();
        core::mem::replace(&mut self.0[slot], fingerprint) != fingerprint
    }
}
