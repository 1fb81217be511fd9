//! A scanner of the user's own.

use crate::kind::Kind;
use core::cell::Cell;

/// Makes the tokens that no declaration covers, beside the built-in lexer.
///
/// A parse begins with the default value, or with the one given to the parser's `scanner`. Where it goes
/// back, it takes an earlier copy and repeats the calls since. So all that a scanner remembers belongs
/// in `self`, and it should have no other effects.
///
/// ```
/// use rrp::{Place, Scan, Scanner};
///
/// /// `3:abc`: a count, and then that many bytes.
/// #[derive(Clone, Default, PartialEq)]
/// struct Counted(usize);
///
/// impl Scanner for Counted {
///     const SCAN_IS_READ_ONLY: bool = true;
///
///     fn saw(&mut self, kind: rrp::Kind, text: &str) {
///         if kind == g::kind::COUNT {
///             self.0 = text.parse().unwrap_or(usize::MAX);
///         }
///     }
///
///     fn scan(&mut self, place: &mut Place<'_>) -> Scan {
///         match place.rest().len() < self.0 {
///             true => Scan::NeedsMore("the data is shorter than its count"),
///             false => Scan::Token(g::kind::DATA, self.0),
///         }
///     }
/// }
///
/// rrp::rrp_grammar! {
///     mod g;
///     token COUNT = "[0-9]+";
///     scanner Counted { token DATA; }
///     pub All: Vec<&str> = (COUNT ":" data:DATA { data })*;
/// }
///
/// fn main() {
///     assert_eq!(g::All.parse("2:1:3:abc").unwrap(), ["1:", "abc"]);
///     assert!(g::All.parse("3:ab").unwrap_err().is_incomplete());
/// }
/// ```
pub trait Scanner<Text: ?Sized = str>: Clone + Default + PartialEq {
    /// Whether [`scan`](Self::scan) always leaves `self` as it is, so that only [`saw`](Self::saw) changes it.
    ///
    /// If not, each call of `scan` is made on a copy, which for a large state takes long.
    const SCAN_IS_READ_ONLY: bool = false;

    /// Answers wherever one of its tokens can come: before skipped text, and again after each skip.
    ///
    /// A change to `self` lasts only if the answer is a token. It may also be called where none of its
    /// tokens can come; the answer then counts for nothing.
    fn scan(&mut self, place: &mut Place<'_, Text>) -> Scan;

    /// Sees each token that is read, its own included. Layout's and `EOF` have no text. Of the
    /// tokens that recovery makes up, it sees only those and literals.
    #[inline]
    fn saw(&mut self, kind: Kind, text: &Text) {
        let _ = (kind, text);
    }
}

/// The answer of a [`Scanner`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scan {
    /// One of its tokens, with this many bytes. An empty one lies at the end of the token before it,
    /// and counts as `Pass` where it cannot come. It may be longer than the text so far: a stream then
    /// waits for the rest, or refuses it at once if that would exceed `max_length`.
    Token(Kind, usize),
    /// None of its tokens is here, so the built-in lexer goes on.
    Pass,
    /// The text is wrong for this many bytes, whatever follows them.
    Error(&'static str, usize),
    /// The text ends too soon to tell. If no more comes, this is the message of an error that
    /// [`is_incomplete`](crate::Error::is_incomplete).
    NeedsMore(&'static str),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Question {
    CanCome(Kind),
    LexerFits,
    LayoutIsDue,
}

/// Where a [`Scanner`] is asked, and what it can learn there.
pub struct Place<'a, Text: ?Sized = str> {
    pub(super) rest: &'a Text,
    pub(super) skipped: &'a Text,
    pub(super) may_grow: bool,
    pub(super) seen: usize,
    /// The scanner has called `rest`.
    pub(super) has_looked: Cell<bool>,
    pub(super) column: &'a dyn Fn() -> usize,
    pub(super) answer: &'a mut dyn FnMut(Question) -> bool,
}

impl<'a, Text: ?Sized> Place<'a, Text> {
    /// The text from here on.
    #[must_use]
    pub fn rest(&self) -> &'a Text {
        self.has_looked.set(true);
        self.rest
    }

    /// Whether more may come after [`rest`](Self::rest), as in a stream that is not finished. If that could
    /// change the answer, the answer is [`Scan::NeedsMore`].
    #[must_use]
    pub fn may_grow(&self) -> bool {
        self.may_grow
    }

    /// How long [`rest`](Self::rest) was when the answer here was last [`Scan::NeedsMore`], or else 0. A search
    /// that goes on from there keeps a stream linear.
    #[must_use]
    pub fn seen(&self) -> usize {
        self.seen
    }

    /// The text that has been skipped since the last token that has any.
    #[must_use]
    pub fn skipped(&self) -> &'a Text {
        self.skipped
    }

    /// How many characters lie between the last LF or CR and here, so 0 at the start of a line. A tab is
    /// one, a byte-order mark is none, and in a grammar of bytes each byte is one. It takes constant time on average.
    #[must_use]
    pub fn column(&self) -> usize {
        (self.column)()
    }

    /// Whether the parser can take this token next. The answer is exact, for any token.
    pub fn can_come(&mut self, token: Kind) -> bool {
        (self.answer)(Question::CanCome(token))
    }

    /// Whether what the built-in lexer finds here is skipped, or is a token or an end that can come.
    pub fn lexer_fits(&mut self) -> bool {
        (self.answer)(Question::LexerFits)
    }

    /// Whether layout has a token to supply for the text that has been skipped. A token that has
    /// text would take its place.
    pub fn layout_is_due(&mut self) -> bool {
        (self.answer)(Question::LayoutIsDue)
    }
}

/// That of a grammar which has none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct NoScanner;

impl<Text: ?Sized> Scanner<Text> for NoScanner {
    #[inline]
    fn scan(&mut self, _place: &mut Place<'_, Text>) -> Scan {
        Scan::Pass
    }
}
