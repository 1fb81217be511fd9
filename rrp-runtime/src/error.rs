use crate::driver::Failure;
use crate::span::Span;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};

/// The error type of actions, unless the grammar says `type Error = …;`.
pub type BoxError = Box<dyn core::error::Error + Send + Sync>;

/// A message quotes no more characters of the input than this.
const MAX_QUOTED: usize = 40;

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot come here.
    UnexpectedToken,
    /// The input ends too early.
    UnexpectedEnd,
    /// Text that is no token of the grammar.
    InvalidToken,
    /// More rules are open than `max_depth` allows.
    TooDeep,
    /// An action failed.
    Action,
}

/// A line and a column, both from 1; zero while the text is not known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Location {
    pub line: usize,
    pub column: usize,
}

impl Location {
    pub fn of(text: &str, offset: usize) -> Location {
        let before = &text.as_bytes()[..offset.min(text.len())];
        let mut location = Location { line: 1, column: 1 };
        location.pass(before.strip_prefix("\u{feff}".as_bytes()).unwrap_or(before));
        location
    }

    pub fn pass(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            if byte == b'\n' {
                *self = Location { line: self.line + 1, column: 1 };
            } else if byte & 0xc0 != 0x80 {
                self.column += 1;
            }
        }
    }
}

/// All of an error but an action's own failure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Details {
    pub kind: ErrorKind,
    pub span: Span,
    pub location: Location,
    pub expected: Vec<&'static str>,
    /// `expected`, shortened by labels.
    pub summary: Vec<&'static str>,
    pub found: String,
    pub refusal: Option<&'static str>,
    pub limit: usize,
    pub incomplete: bool,
}

/// `text` in quotes with its control characters escaped, and cut if it is long.
pub(crate) fn quote(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTED) {
        Some((cut, _)) => alloc::format!("{:?}…", &text[..cut]),
        None => alloc::format!("{text:?}"),
    }
}

impl Details {
    pub fn new(kind: ErrorKind, span: Span) -> Details {
        Details {
            kind,
            span,
            location: Location::default(),
            expected: Vec::new(),
            summary: Vec::new(),
            found: String::new(),
            refusal: None,
            limit: 0,
            incomplete: false,
        }
    }

    pub fn too_deep(span: Span, limit: usize) -> Details {
        Details { limit, ..Details::new(ErrorKind::TooDeep, span) }
    }

    pub fn quoting(mut self, text: &str) -> Details {
        self.found = quote(text.get(self.span.range()).unwrap_or(""));
        self
    }

    fn write_message(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(reason) = self.refusal {
            return f.write_str(reason);
        }
        if self.kind == ErrorKind::TooDeep {
            return write!(f, "nested too deeply: the limit on depth is {}", self.limit);
        }
        let found =
            if self.kind == ErrorKind::UnexpectedEnd { "end of input" } else { &self.found };
        let Some(last) = self.summary.len().checked_sub(1) else {
            return write!(f, "unexpected {found}");
        };
        for (index, word) in self.summary.iter().enumerate() {
            let before = match index {
                0 => "expected ",
                _ if index == last => " or ",
                _ => ", ",
            };
            write!(f, "{before}{word}")?;
        }
        write!(f, ", found {found}")
    }
}

/// Why a parse failed. It borrows nothing from the input.
///
/// `E` is the error type of the grammar's actions. It displays as
/// `1:4: expected "," or "]", found end of input`.
#[derive(Clone, PartialEq, Eq)]
pub struct Error<E = BoxError> {
    pub(crate) details: Box<Details>,
    action: Option<E>,
}

impl<E> From<Details> for Error<E> {
    fn from(details: Details) -> Error<E> {
        Error { details: Box::new(details), action: None }
    }
}

impl<E> Error<E> {
    pub(crate) fn from_action(failure: Failure<E>) -> Error<E> {
        let details = Box::new(Details::new(ErrorKind::Action, failure.span));
        Error { details, action: Some(failure.error) }
    }

    pub(crate) fn located_in(mut self, text: &str) -> Error<E> {
        self.details.location = Location::of(text, self.details.span.start);
        self
    }

    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.details.kind
    }

    /// The text at fault: a token, or the alternative whose action failed.
    #[must_use]
    pub fn span(&self) -> Span {
        self.details.span
    }

    /// The line on which the span starts, from 1. Lines end at `\n`.
    #[must_use]
    pub fn line(&self) -> usize {
        self.details.location.line
    }

    /// The column at which the span starts, from 1, in characters.
    #[must_use]
    pub fn column(&self) -> usize {
        self.details.location.column
    }

    /// Every token that could have come here, and no other.
    ///
    /// Literals come first, in quotes; then other tokens, by label or name; then `end of input`.
    /// It is empty unless this is a syntax error.
    #[must_use]
    pub fn expected(&self) -> &[&'static str] {
        &self.details.expected
    }

    /// Whether more text at the end could mend the error, as when a prompt should ask for more.
    #[must_use]
    pub fn is_incomplete(&self) -> bool {
        self.details.incomplete
    }

    /// What the action returned, if one failed.
    #[must_use]
    pub fn action_error(&self) -> Option<&E> {
        self.action.as_ref()
    }

    /// What the action returned, if one failed.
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
            None => self.0.details.write_message(f),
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
        write!(f, "{}:{}: {}", self.line(), self.column(), self.message())
    }
}

/// One line, since this is what `unwrap` and a failing `main` show.
impl<E: Debug> Debug for Error<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "Error({}:{}: ", self.line(), self.column())?;
        match &self.action {
            Some(error) => error.fmt(f)?,
            None => self.details.write_message(f)?,
        }
        f.write_str(")")
    }
}

impl<E: Debug + Display> core::error::Error for Error<E> {}
