//! Stacks of lexer modes, shared in a trie so that a stack is one comparable number.

use crate::tables::ModeChange;
use alloc::vec::Vec;

/// Zero is the stack that holds the main mode alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ModeStack(pub usize);

#[derive(Clone, Copy, Default)]
struct Frame {
    mode: u32,
    below: ModeStack,
    /// The stacks that are one taller than this, as a list; zero ends it.
    first_above: ModeStack,
    sibling: ModeStack,
}

#[derive(Default)]
pub(crate) struct Modes {
    frames: Vec<Frame>,
}

impl Modes {
    #[inline(always)]
    pub fn current(&self, stack: ModeStack) -> u32 {
        self.frames.get(stack.0).map_or(0, |frame| frame.mode)
    }

    /// Popping the main mode leaves it in place: a stray closer is the parser's to report.
    pub fn after(&mut self, stack: ModeStack, change: ModeChange) -> ModeStack {
        let mode = match change {
            ModeChange::None => return stack,
            ModeChange::Pop => return self.frames.get(stack.0).map_or(stack, |frame| frame.below),
            ModeChange::Push(mode) => mode,
        };
        if self.frames.is_empty() {
            self.frames.push(Frame::default());
        }
        let sibling = self.frames[stack.0].first_above;
        let mut above = sibling;
        while above.0 != 0 {
            if self.frames[above.0].mode == mode {
                return above;
            }
            above = self.frames[above.0].sibling;
        }
        let pushed = ModeStack(self.frames.len());
        self.frames.push(Frame { mode, below: stack, first_above: ModeStack(0), sibling });
        self.frames[stack.0].first_above = pushed;
        pushed
    }
}
