//! What an error knows.

use super::kind::ErrorKind;
use super::location::Location;
use super::sentence::{Sentence, Shown};
use crate::span::Span;
use crate::text::Text;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

/// All of an error but an action's own failure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Details {
    pub kind: ErrorKind,
    /// The place to edit.
    pub span: Span,
    pub noticed: Span,
    pub location: Location,
    pub sentence: Sentence,
    pub expected: Vec<&'static str>,
    pub found: Option<&'static str>,
    pub incomplete: bool,
    /// White space was met by a grammar that has no skip, which its author may have forgotten.
    pub lacks_skip: bool,
    pub repairs: Vec<Repair>,
    /// The sentence tells of them, so a picture may too.
    pub names_repairs: bool,
    /// The bracket or keyword that was not closed.
    pub opener: Option<Span>,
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
#[derive(Clone, PartialEq, Eq)]
pub struct Repair {
    pub(crate) span: Span,
    pub(crate) is_insertion: bool,
    sentence: Sentence,
}

impl Repair {
    /// `words` say what it is about, as long as there is no text to quote.
    #[inline]
    pub(crate) fn new(span: Span, is_insertion: bool, words: &str) -> Repair {
        let sentence = Sentence::new(if is_insertion { "missing " } else { "unexpected " });
        Repair { span, is_insertion, sentence: sentence.quote(span, words) }
    }

    /// The text that was left out, or the empty span where a token was taken to stand.
    #[must_use]
    pub fn span(&self) -> Span {
        self.span
    }

    /// Whether a missing token was supplied. Otherwise, text was left out.
    #[must_use]
    pub fn is_insertion(&self) -> bool {
        self.is_insertion
    }
}

impl fmt::Debug for Repair {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Repair").field(&self.span).field(&format_args!("{self}")).finish()
    }
}

impl Display for Repair {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.sentence.fmt(f)
    }
}

impl Details {
    pub fn new(kind: ErrorKind, span: Span, sentence: Sentence) -> Details {
        Details {
            kind,
            span,
            noticed: span,
            location: Location::unknown(span.start),
            sentence,
            expected: Vec::new(),
            found: None,
            incomplete: false,
            lacks_skip: false,
            repairs: Vec::new(),
            names_repairs: false,
            opener: None,
        }
    }

    #[inline]
    pub fn move_to(&mut self, span: Span) {
        (self.span, self.location) = (span, Location::unknown(span.start));
    }

    #[inline]
    pub fn move_spans(&mut self, moved: &dyn Fn(Span) -> Span) {
        let parts = self.sentence.0.iter_mut().filter(|part| part.shown != Shown::Words);
        let spans = [&mut self.span, &mut self.noticed].into_iter().chain(&mut self.opener);
        spans.chain(parts.map(|part| &mut part.span)).for_each(|span| *span = moved(*span));
    }

    /// Fills in all that depends on the text.
    pub fn locate<T: Text + ?Sized>(
        &mut self,
        text: &T,
        locate: &mut dyn FnMut(usize) -> Location,
    ) {
        self.location = locate(self.span.start);
        self.sentence.locate(text, locate);
        self.repairs.iter_mut().for_each(|repair| repair.sentence.locate(text, locate));
    }
}
