//! What sort of error one is.

/// What went wrong.
///
/// ```
/// rrp::rrp_grammar! { mod g; skip " "; token N = "[0-9]+"; pub Pair = N N; }
///
/// assert_eq!(g::Pair.parse("1").unwrap_err().kind(), rrp::ErrorKind::UnexpectedEnd);
/// assert_eq!(g::Pair.parse("1 ?").unwrap_err().kind(), rrp::ErrorKind::InvalidToken);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot come here.
    UnexpectedToken,
    /// The input ends too early.
    UnexpectedEnd,
    /// Text that is no token of the grammar, or an error of your own lexer.
    InvalidToken,
    /// More rules are open than `max_depth` allows.
    TooDeep,
    /// An action failed.
    Action,
    /// The text is longer than `max_length` allows.
    TooLong,
    /// Recovery gave up after `max_errors` errors.
    TooManyErrors,
    /// A [`Push`](crate::Push) parser was used after it had finished or failed.
    Ended,
    /// The input is valid, but under `#[lookahead]` it can be read in two ways.
    Ambiguous,
    /// Under `#[lookahead]`, more readings are open than `max_readings` allows.
    TooManyReadings,
    /// One of your own, from [`Error::custom`](crate::Error::custom).
    Custom,
    /// The input has a mistake that the grammar knows by `#[error = "…"]`.
    Mistake,
}
