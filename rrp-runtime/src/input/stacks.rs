//! Stacks that share their lower parts, so that a cursor holds one as a number.

use alloc::vec::Vec;

/// Parses that are tried side by side push the same things at about the same time. Looking back
/// this far gives their equal stacks one number.
const RECENT: usize = 32;

/// Zero is the empty stack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct StackId(pub u32);

pub(super) struct SharedStacks<T> {
    /// Each with the stack below it.
    frames: Vec<(T, StackId)>,
}

impl<T> Default for SharedStacks<T> {
    fn default() -> Self {
        SharedStacks { frames: Vec::new() }
    }
}

impl<T: Copy + PartialEq> SharedStacks<T> {
    /// The top, and the stack below it.
    #[inline]
    pub fn split(&self, stack: StackId) -> Option<(T, StackId)> {
        self.frames.get((stack.0 as usize).wrapping_sub(1)).copied()
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.frames.len()
    }

    /// One stack alone, with each entry mapped, from the bottom up.
    pub fn only(&self, stack: StackId, mut map: impl FnMut(T) -> T) -> (SharedStacks<T>, StackId) {
        let entries = Vec::from_iter(core::iter::successors(self.split(stack), |(_, below)| {
            self.split(*below)
        }));
        let frames =
            entries.iter().rev().zip(0..).map(|((own, _), below)| (map(*own), StackId(below)));
        (SharedStacks { frames: frames.collect() }, StackId(entries.len() as u32))
    }

    /// If no cursor `may_go_back`, all that was popped is freed.
    #[inline]
    pub fn push(&mut self, below: StackId, top: T, may_go_back: bool) -> StackId {
        let mut recent = self.frames.iter().rev().take(RECENT);
        if !may_go_back {
            self.frames.truncate(below.0 as usize);
        } else if let Some(age) = recent.position(|frame| *frame == (top, below)) {
            return StackId((self.frames.len() - age) as u32);
        }
        self.frames.push((top, below));
        StackId(self.frames.len() as u32)
    }
}
