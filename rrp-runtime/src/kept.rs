//! The text of a token, as it waits on its stack for an action.

use crate::span::Span;
use crate::text::Text;
use rrp_tables::Symbol;

/// A span of the input, or else a literal that recovery has supplied, which is not in the input.
///
/// A literal is stored as a span that fits no text. So the test that slicing makes anyway tells the two
/// apart, and a parse pays nothing for recovery.
#[derive(Clone, Copy)]
pub struct KeptText {
    start: usize,
    end_or_symbol: usize,
}

impl From<Span> for KeptText {
    #[inline(always)]
    fn from(Span { start, end }: Span) -> KeptText {
        KeptText { start, end_or_symbol: end }
    }
}

impl KeptText {
    pub(crate) fn literal(symbol: Symbol) -> KeptText {
        KeptText { start: usize::MAX, end_or_symbol: symbol.index() }
    }

    /// `text` begins at the offset `base` of the input. `literal` gives the text of a symbol.
    #[inline(always)]
    pub fn resolve<T: Text + ?Sized>(
        self,
        text: &T,
        base: usize,
        literal: fn(usize) -> &'static T,
    ) -> &T {
        match text.part(self.start.wrapping_sub(base)..self.end_or_symbol.wrapping_sub(base)) {
            Some(part) => part,
            None => literal(self.end_or_symbol),
        }
    }
}
