//! A handle as the code that builds values sees it.

use super::Step;
use crate::span::Span;
use alloc::boxed::Box;
use rrp_tables::{Shapes, Symbol, Tables};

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

/// An alternative with `#[error = "…"]` that has ended.
#[derive(Clone, Copy)]
pub struct Mistake {
    pub(crate) message: &'static str,
    pub(crate) span: Span,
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
    /// Where the next token starts, if the production has waited for that; otherwise of no meaning.
    pub(crate) next: usize,
    /// One for each symbol if the production asks for the trail; otherwise of no meaning.
    pub(crate) steps: &'a mut [Step],
}

impl<const LONE: u32> Handle<'_, LONE> {
    #[inline(always)]
    pub fn kept(self, keep: bool) -> Self {
        Handle { keep, ..self }
    }

    #[inline(always)]
    pub fn symbols(&self) -> usize {
        if LONE != 0 { 1 } else { self.symbols }
    }

    #[inline(always)]
    pub fn span(&self) -> Span {
        Span::between(self.start, self.end)
    }

    #[inline(always)]
    pub(crate) fn mistake(&self, tables: &Tables) -> Option<Mistake> {
        Some(Mistake { message: tables.mistake(self.production)?, span: self.span() })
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

    /// The empty span where the first token starts that comes after `index` symbols.
    #[inline]
    pub fn before(&self, index: usize) -> Span {
        let start = match LONE {
            0 => self.steps.get(index).map(|step| step.start),
            _ => (index == 0).then_some(self.start),
        };
        // An empty rule at the end of the handle starts with the next token, or with `END`.
        let start = start.filter(|&start| start <= self.end).unwrap_or(self.next);
        Span { start, end: start }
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

    /// Replaces each soft keyword that stands for a name by that name.
    #[inline]
    pub fn settle(&mut self, shapes: &Shapes) {
        if LONE == 0 {
            shapes.settle(self.production, self.steps, |step| &mut step.symbol);
        }
    }

    /// Replaces each symbol by its position in the right side.
    #[inline]
    pub fn resolve(&mut self, shapes: &Shapes) {
        shapes.locate(self.production, self.steps, |step| &mut step.symbol);
    }
}
