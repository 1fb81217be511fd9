mod details;
mod kind;
mod location;
#[cfg(any(feature = "annotate-snippets", feature = "miette"))]
mod marks;
#[cfg(feature = "miette")]
mod report;
mod sentence;
#[cfg(feature = "annotate-snippets")]
mod snippet;

pub(crate) use details::Details;
pub use details::Repair;
pub use kind::ErrorKind;
pub(crate) use location::{Location, Locator};
pub(crate) use sentence::{MAX_QUOTED, Sentence, Shown};

use crate::span::Span;
use crate::text::Text;
use alloc::boxed::Box;
use core::fmt::{self, Debug, Display, Formatter};

/// The error type of actions, unless the grammar says `type Error = …;`.
///
/// ```
/// rrp::rrp_grammar! { mod g; skip " "; token N = "[0-9]+"; pub Byte: u8 = n:N { n.parse()? }; }
///
/// let error: rrp::BoxError = g::Byte.parse("256").unwrap_err().into_action_error().unwrap();
/// assert!(error.is::<std::num::ParseIntError>());
/// ```
pub type BoxError = Box<dyn core::error::Error + Send + Sync>;

/// Why a parse failed. It borrows nothing from the input.
///
/// `E` is the error type of the grammar's actions. It displays as
/// `1:4: expected "," or "]", found end of input`.
///
/// ```
/// rrp::rrp_grammar! { mod g; skip " "; token N = "[0-9]+"; pub List = "[" N $ "," "]"; }
///
/// let error = g::List.parse("[ 1").unwrap_err();
/// assert_eq!((error.line(), error.column(), error.span().range()), (1, 4, 3..3));
/// assert_eq!(error.expected(), [r#"",""#, r#""]""#]);
/// assert_eq!(error.message().to_string(), r#"expected "," or "]", found end of input"#);
/// assert!(error.is_incomplete() && error.action_error().is_none());
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error<E = BoxError> {
    pub(crate) details: Box<Details>,
    pub(crate) action: Option<E>,
}

impl<E> Error<E> {
    pub(crate) fn new(details: Details, action: Option<E>) -> Error<E> {
        Error { details: Box::new(details), action }
    }

    /// An error of your own, which sorts by its [`span`](Self::span) and shows as the parser's do. Its line
    /// and column come from [`located_in`](Self::located_in).
    ///
    /// ```
    /// let error: rrp::Error = rrp::Error::custom(4..5, "there is no `b`").located_in("a\n= b");
    /// assert_eq!(error.to_string(), "2:3: there is no `b`");
    /// ```
    #[must_use]
    pub fn custom(span: impl Into<Span>, message: impl Display) -> Error<E> {
        let sentence = Sentence::new(&alloc::format!("{message}"));
        Error::new(Details::new(ErrorKind::Custom, span.into(), sentence), None)
    }

    /// The same error, of a call that ran no action.
    pub(crate) fn retyped<F>(self) -> Error<F> {
        Error { details: self.details, action: None }
    }

    /// The error with its line, its column and its quotes taken from `text`.
    ///
    /// Only [`custom`](Self::custom) errors need this, and those in the tokens of your own lexer, whose parser sees no text.
    #[must_use]
    pub fn located_in(self, text: &str) -> Error<E> {
        self.located(text)
    }

    /// As [`located_in`](Self::located_in), for a grammar with `type Input = [u8];`.
    #[must_use]
    pub fn located_in_bytes(self, bytes: &[u8]) -> Error<E> {
        self.located(bytes)
    }

    pub(crate) fn located<T: Text + ?Sized>(mut self, text: &T) -> Error<E> {
        self.details.locate(text, &mut |offset| Location::start_of(text).moved_to(text, offset));
        self
    }

    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.details.kind
    }

    /// The place to edit: a token, the place of one that is missing, or the alternative whose action failed.
    #[must_use]
    pub fn span(&self) -> Span {
        self.details.span
    }

    /// The token at which the parser could not go on. The mistake may lie well before it.
    #[must_use]
    pub fn noticed_at(&self) -> Span {
        self.details.noticed
    }

    /// The line on which the span starts, from 1. Lines end at LF, CR LF or a lone CR.
    ///
    /// With your own lexer it is 0 until [`located_in`](Self::located_in) is called.
    #[must_use]
    pub fn line(&self) -> usize {
        self.details.location.line
    }

    /// The column at which the span starts, from 1, in characters; or with `type Input = [u8];`, in bytes.
    #[must_use]
    pub fn column(&self) -> usize {
        self.details.location.column
    }

    /// Every token that could have come where the error was [noticed](Self::noticed_at), and no other.
    ///
    /// Literals come first, in quotes; then other tokens, by label or name; then `end of input`.
    /// It is empty unless this is a syntax error.
    #[must_use]
    pub fn expected(&self) -> &[&'static str] {
        &self.details.expected
    }

    /// The token that could not come where the error was [noticed](Self::noticed_at), named as in
    /// [`expected`](Self::expected). None unless the error is an [`UnexpectedToken`](ErrorKind::UnexpectedToken).
    #[must_use]
    pub fn found(&self) -> Option<&'static str> {
        self.details.found
    }

    /// What recovery did about the error, in the order of the text. It is empty without recovery.
    #[must_use]
    pub fn repairs(&self) -> &[Repair] {
        &self.details.repairs
    }

    /// The opening bracket or keyword, if the error is that it was not closed.
    #[must_use]
    pub fn opened_at(&self) -> Option<Span> {
        self.details.opener
    }

    /// Whether more text at the end could mend the error, as when a prompt should ask for more.
    #[must_use]
    pub fn is_incomplete(&self) -> bool {
        self.details.incomplete
    }

    /// What the action or your own lexer returned, if one failed.
    #[must_use]
    pub fn action_error(&self) -> Option<&E> {
        self.action.as_ref()
    }

    /// What the action or your own lexer returned, if one failed.
    #[must_use]
    pub fn into_action_error(self) -> Option<E> {
        self.action
    }
}

struct Message<'a, E>(&'a Error<E>);

impl<E: Display> Display for Message<'_, E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.0.action {
            Some(error) => write!(f, "{error}"),
            None => Display::fmt(&self.0.details.sentence, f),
        }
    }
}

impl<E: Display> Error<E> {
    /// The error in words, without its line and column.
    #[must_use]
    pub fn message(&self) -> impl Display {
        Message(self)
    }
}

impl<E: Display> Display for Error<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.details.location, self.message())
    }
}

/// One line, since this is what `unwrap` and a failing `main` show. Its reader wrote the grammar.
impl<E: Debug> Debug for Error<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "Error({}: ", self.details.location)?;
        match &self.action {
            Some(error) => error.fmt(f)?,
            None => Display::fmt(&self.details.sentence, f)?,
        }
        if self.details.lacks_skip {
            f.write_str(r#"; to allow white space, add `skip r"\s+";` to the grammar"#)?;
        }
        f.write_str(")")
    }
}

impl<E: Debug + Display> core::error::Error for Error<E> {}
