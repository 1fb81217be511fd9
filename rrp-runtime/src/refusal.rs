use core::fmt::{self, Display, Formatter};

/// Why a `with` function takes no token. A plain `&'static str` converts to one.
///
/// ```
/// use rrp::Refusal;
///
/// fn rest_of_tag(_opening: &str, rest: &str) -> Result<usize, Refusal> {
///     rest.find('>').map(|at| at + 1).ok_or(Refusal::incomplete("this tag is not closed"))
/// }
///
/// rrp::rrp_grammar! { mod g; token TAG = "<" with rest_of_tag; pub Tags = TAG*; }
///
/// assert!(g::Tags.parse("<a><b").unwrap_err().is_incomplete());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub(crate) message: &'static str,
    pub(crate) is_incomplete: bool,
}

impl Refusal {
    /// The text is wrong, whatever follows it.
    #[must_use]
    pub const fn new(message: &'static str) -> Refusal {
        Refusal { message, is_incomplete: false }
    }

    /// The text ends too early, so the error [`is_incomplete`](crate::Error::is_incomplete).
    #[must_use]
    pub const fn incomplete(message: &'static str) -> Refusal {
        Refusal { message, is_incomplete: true }
    }
}

impl From<&'static str> for Refusal {
    #[inline]
    fn from(message: &'static str) -> Refusal {
        Refusal::new(message)
    }
}

impl Display for Refusal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(self.message)
    }
}

impl core::error::Error for Refusal {}
