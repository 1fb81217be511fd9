//! What an error knows, and how it says that.

use super::ErrorKind;
use super::location::Location;
use crate::span::Span;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

/// A message quotes no more characters of the input than this.
const MAX_QUOTED: usize = 40;
/// A message lists no more repairs than this.
pub(super) const MAX_REPAIRS: usize = 4;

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
    pub flaw: Option<Flaw>,
    pub limit: usize,
    pub incomplete: bool,
    /// White space was met by a grammar that has no skip, which its author may have forgotten.
    pub lacks_skip: bool,
    pub repairs: Vec<Repair>,
    /// The bracket that a repair had to close.
    pub opener: Option<Mention>,
}

/// What is wrong with a text by itself, whatever the parser expects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    Said(&'static str),
    /// The span is that of what opened a mode which must be closed.
    OpenMode,
}

/// A token or a stretch of text, by its name until the text is known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Mention {
    pub span: Span,
    pub location: Location,
    pub words: String,
}

/// One thing that recovery did to get past an error.
///
/// It displays as `missing ")"` or `unexpected ","`.
///
/// ```
/// rrp::rrp_grammar! { mod g; skip " "; token N = "[0-9]+"; pub List = "[" N $ "," "]"; }
///
/// let (_, errors) = g::List.recover("[ 1");
/// let repair = &errors[0].repairs()[0];
/// assert_eq!((repair.to_string(), repair.span().range()), (r#"missing "]""#.to_owned(), 3..3));
/// assert!(repair.is_insertion());
/// assert_eq!(errors[0].opened_at().unwrap().range(), 0..1);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    pub(crate) mention: Mention,
    pub(crate) is_insertion: bool,
    /// It is not where the error was found, so the message gives its place.
    pub(crate) is_elsewhere: bool,
}

impl Repair {
    /// The text that was left out, or the empty span where a token was taken to stand.
    #[must_use]
    pub fn span(&self) -> Span {
        self.mention.span
    }

    /// Whether a missing token was supplied. Otherwise, text was left out.
    #[must_use]
    pub fn is_insertion(&self) -> bool {
        self.is_insertion
    }
}

impl Display for Repair {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} {}",
            if self.is_insertion { "missing" } else { "unexpected" },
            self.mention.words
        )
    }
}

impl Mention {
    #[inline]
    pub fn new(span: Span, words: &str) -> Mention {
        Mention { span, location: Location::unknown(span.start), words: words.into() }
    }
}

/// Puts the span's text in place of `words`, if it has any: in quotes, with its control characters
/// escaped, and cut if it is long.
fn quote(text: &str, span: Span, words: &mut String) {
    let Some(text) = text.get(span.range()).filter(|text| !text.is_empty()) else { return };
    let cut = text.char_indices().nth(MAX_QUOTED).map_or(text.len(), |(cut, _)| cut);
    *words = alloc::format!("{:?}{}", &text[..cut], if cut < text.len() { "…" } else { "" });
}

impl Details {
    pub fn new(kind: ErrorKind, span: Span) -> Details {
        Details {
            kind,
            span,
            location: Location::unknown(span.start),
            expected: Vec::new(),
            summary: Vec::new(),
            found: String::new(),
            flaw: None,
            limit: 0,
            incomplete: false,
            lacks_skip: false,
            repairs: Vec::new(),
            opener: None,
        }
    }

    /// Fills in all that depends on the text.
    pub fn locate(&mut self, text: &str, locate: &mut dyn FnMut(usize) -> Location) {
        self.location = locate(self.span.start);
        quote(text, self.span, &mut self.found);
        for mention in
            self.repairs.iter_mut().map(|repair| &mut repair.mention).chain(&mut self.opener)
        {
            mention.location = locate(mention.span.start);
            quote(text, mention.span, &mut mention.words);
        }
    }

    fn write_repairs(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, repair) in self.repairs.iter().take(MAX_REPAIRS).enumerate() {
            write!(f, "{}{repair}", if index == 0 { "" } else { ", " })?;
            if repair.is_elsewhere {
                write!(f, " at {}", repair.mention.location)?;
            }
        }
        if self.repairs.len() > MAX_REPAIRS {
            write!(f, " and {} more", self.repairs.len() - MAX_REPAIRS)?;
        }
        Ok(())
    }

    fn write_expected(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some(last) = self.summary.len().checked_sub(1) else {
            return write!(f, "unexpected {}", self.found);
        };
        for (index, word) in self.summary.iter().enumerate() {
            let before = match index {
                0 => "expected ",
                _ if index == last => " or ",
                _ => ", ",
            };
            write!(f, "{before}{word}")?;
        }
        let is_told =
            |repair: &Repair| !repair.is_insertion && repair.span().start == self.span.start;
        if self.repairs.iter().any(is_told) { Ok(()) } else { write!(f, ", found {}", self.found) }
    }
}

impl Display for Details {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let limit = self.limit;
        if !self.repairs.is_empty() {
            self.write_repairs(f)?;
            // Where only an `error` item can come, there is no more to say.
            if self.summary.is_empty() && self.flaw.is_none() {
                return Ok(());
            }
            f.write_str("; ")?;
        }
        match (self.kind, self.flaw) {
            (_, Some(Flaw::Said(reason))) => f.write_str(reason)?,
            (_, Some(Flaw::OpenMode)) => write!(f, "this {} is not closed", self.found)?,
            (ErrorKind::TooDeep, _) => {
                write!(f, "nested too deeply: the limit on depth is {limit}")?
            }
            (ErrorKind::TooLong, _) => {
                write!(f, "the input is too long: the limit is {limit} bytes")?
            }
            (ErrorKind::TooManyErrors, _) => {
                write!(f, "too many errors: the limit is {limit}, and the rest was not read")?
            }
            (ErrorKind::TooManyReadings, _) => {
                write!(f, "too many ways to read the input up to here: the limit is {limit}")?
            }
            (ErrorKind::Ambiguous, _) => {
                f.write_str("the input can be read in two ways from here")?
            }
            (ErrorKind::Ended, _) => f.write_str("the parse has already ended")?,
            _ => self.write_expected(f)?,
        }
        match &self.opener {
            Some(opener) => {
                write!(f, "; the {} at {} is not closed", opener.words, opener.location)
            }
            None => Ok(()),
        }
    }
}
