use core::ops::Range;

/// A stretch of the input, as byte offsets. `start` is never above `end`.
///
/// An empty match has an empty span, placed at the end of the token before it.
///
/// ```
/// rrp::rrp_grammar! { mod g; skip " "; token N = "[0-9]+"; pub Pair: rrp::Span = N N { span!() }; }
///
/// let span = g::Pair.parse(" 1 23 ").unwrap();
/// assert_eq!((span.range(), span.len(), span.is_empty()), (1..5, 4, false));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset just past the last byte.
    pub end: usize,
}

impl Span {
    /// The span as a range, for slicing the input.
    #[inline]
    #[must_use]
    pub const fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The length in bytes.
    #[inline]
    #[must_use]
    pub const fn len(self) -> usize {
        self.end.saturating_sub(self.start)
    }

    /// Whether the span covers no text.
    #[inline]
    #[must_use]
    pub const fn is_empty(self) -> bool {
        self.end <= self.start
    }

    /// An empty match runs from the next token's start back to the last token's end.
    #[inline]
    pub(crate) fn between(start: usize, end: usize) -> Span {
        Span { start: start.min(end), end }
    }
}

impl From<Range<usize>> for Span {
    #[inline]
    fn from(range: Range<usize>) -> Span {
        Span::between(range.start, range.end)
    }
}

impl From<Span> for Range<usize> {
    #[inline]
    fn from(span: Span) -> Range<usize> {
        span.range()
    }
}

/// A value and the text that it was made from: the value of `@x` in a grammar.
///
/// ```
/// rrp::rrp_grammar! { mod g; skip " "; token N = "[0-9]+"; pub One: rrp::Spanned<&str> = @N; }
///
/// let one = g::One.parse(" 12").unwrap();
/// assert_eq!((one.value, one.span.start), ("12", 1));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Spanned<T> {
    /// The value of `x`.
    pub value: T,
    /// What `x` matched, without skipped text at either edge.
    pub span: Span,
}
