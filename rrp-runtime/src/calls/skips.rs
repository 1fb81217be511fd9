//! What a stream has been told to drop, and has not come to yet.

use alloc::collections::VecDeque;

#[derive(Clone, Copy)]
pub(super) enum Skip {
    Count(usize),
    Past(u8),
}

/// In the order in which they were asked for. Each begins where the one before it ends.
#[derive(Default)]
pub(super) struct Skips(VecDeque<Skip>);

impl Skips {
    #[inline]
    pub fn add(&mut self, skip: Skip) {
        self.0.push_back(skip);
    }

    /// How many of these bytes, which come next, are to be dropped. It is all of them while a skip is left.
    #[inline]
    pub fn take_from(&mut self, bytes: &[u8]) -> usize {
        let mut taken = 0;
        while let Some(skip) = self.0.front_mut() {
            let left = &bytes[taken..];
            let length = match skip {
                Skip::Count(count) if *count <= left.len() => Some(*count),
                Skip::Count(count) => {
                    *count -= left.len();
                    None
                }
                Skip::Past(last) => left.iter().position(|byte| byte == last).map(|at| at + 1),
            };
            let Some(length) = length else { return bytes.len() };
            taken += length;
            self.0.pop_front();
        }
        taken
    }
}
