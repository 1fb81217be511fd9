//! A handle as the code that builds values sees it.

use super::Step;
use crate::span::Span;
use crate::tables::{Lists, Numbers, Symbol};
use alloc::boxed::Box;
use alloc::vec;

/// An action's error, and the span of its alternative.
pub struct Failure<E> {
    pub(crate) error: E,
    pub(crate) span: Span,
}

pub type Outcome<E, T = ()> = Result<T, Box<Failure<E>>>;

impl<E> Failure<E> {
    #[cold]
    #[inline(never)]
    pub fn new(error: E, span: Span) -> Box<Failure<E>> {
        Box::new(Failure { error, span })
    }
}

/// The symbols that are being reduced to a rule.
///
/// Unless `LONE` is zero, it is the handle's only symbol, which settles all decoding at compile time.
pub struct Handle<'a, const LONE: u32 = 0> {
    pub production: u16,
    pub(crate) rule: Symbol,
    /// Whether the rule's value has a use here.
    pub keep: bool,
    pub(crate) symbols: usize,
    /// The bytes between the token before it and `start`.
    pub(crate) gap: u32,
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// One for each symbol if the production asks for the trail; otherwise of no meaning.
    pub(crate) steps: &'a mut [Step],
}

/// The positions of a right side that is not deterministic from left to right.
pub struct Positions {
    pub symbols: Numbers,
    /// What may follow each position, and then what may come first. The end is `symbols.len()`.
    pub follow: Lists,
}

impl<const LONE: u32> Handle<'_, LONE> {
    #[inline(always)]
    pub fn symbols(&self) -> usize {
        if LONE != 0 { 1 } else { self.symbols }
    }

    #[inline(always)]
    pub fn span(&self) -> Span {
        Span::between(self.start, self.end)
    }

    /// The span of the symbols `from..to`.
    #[inline]
    pub fn span_of(&self, from: usize, to: usize) -> Span {
        if to == 0 {
            let before = self.end.min(self.start - self.gap as usize);
            return Span { start: before, end: before };
        }
        if LONE != 0 {
            return Span::between(if from == 0 { self.start } else { self.end }, self.end);
        }
        let start = self.steps.get(from).map_or(self.end, |step| step.start);
        Span::between(start, self.steps[to - 1].end)
    }

    /// The symbol at `index`, or its position after [`resolve`](Self::resolve).
    #[inline(always)]
    pub fn at(&self, index: usize) -> u32 {
        if LONE != 0 {
            return if index == 0 { LONE } else { u32::MAX };
        }
        self.steps.get(index).map_or(u32::MAX, |step| step.symbol.0)
    }

    #[inline(always)]
    pub fn count(&self, counts: impl Fn(u32) -> bool) -> usize {
        if LONE != 0 {
            return usize::from(counts(LONE));
        }
        self.steps.iter().filter(|step| counts(step.symbol.0)).count()
    }

    /// Replaces each symbol by its position in the right side. A backward pass finds the positions
    /// from which the rest of the handle can be read, and a forward pass picks among those.
    pub fn resolve(&mut self, positions: &Positions) {
        let end = positions.symbols.len();
        let words = end / 64 + 1;
        let mut viable = vec![0_u64; (self.steps.len() + 1) * words];
        let bit =
            |index: usize, position: usize| (index * words + position / 64, 1 << (position % 64));
        let next = |viable: &[u64], from: usize, index: usize| {
            positions.follow.iter(from).find(|&to| {
                let (word, mask) = bit(index, to as usize);
                viable[word] & mask != 0
            })
        };
        let (word, mask) = bit(self.steps.len(), end);
        viable[word] |= mask;
        for (index, step) in self.steps.iter().enumerate().rev() {
            for position in 0..end {
                if positions.symbols.get(position) == step.symbol.0
                    && next(&viable, position, index + 1).is_some()
                {
                    let (word, mask) = bit(index, position);
                    viable[word] |= mask;
                }
            }
        }
        let mut position = end as u32;
        for (index, step) in self.steps.iter_mut().enumerate() {
            position =
                next(&viable, position as usize, index).expect("a handle fits its right side");
            step.symbol = Symbol(position);
        }
    }
}
