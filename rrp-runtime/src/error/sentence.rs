//! A message whose quotes and places are filled in once the text is known.

use super::location::Location;
use crate::span::Span;
use crate::text::{Quoted, Text};
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};
use rrp_tables::Wording;

/// A message quotes no more characters of the input than this.
pub(crate) const MAX_QUOTED: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shown {
    Words,
    /// The span's text, with `words` for it while there is none.
    Quote,
    /// The same, where a backslash is the point, and is not doubled.
    Escape,
    Place,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Part {
    pub shown: Shown,
    pub span: Span,
    location: Location,
    words: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sentence(pub Vec<Part>);

impl Sentence {
    #[inline]
    pub fn new(words: &str) -> Sentence {
        Sentence::default().words(words)
    }

    #[inline(never)]
    pub fn part(mut self, shown: Shown, span: Span, words: &str) -> Sentence {
        self.0.push(Part {
            shown,
            span,
            location: Location::unknown(span.start),
            words: words.into(),
        });
        self
    }

    #[inline]
    pub fn words(self, words: &str) -> Sentence {
        self.part(Shown::Words, Span::default(), words)
    }

    #[inline]
    pub fn quote(self, span: Span, words: &str) -> Sentence {
        self.part(Shown::Quote, span, words)
    }

    #[inline]
    pub fn at(self, span: Span) -> Sentence {
        self.part(Shown::Place, span, " at ")
    }

    #[cold]
    pub(super) fn locate<T: Text + ?Sized>(
        &mut self,
        text: &T,
        locate: &mut dyn FnMut(usize) -> Location,
    ) {
        for part in &mut self.0 {
            // Errors are compared, and a stream's offsets are at first those of its window.
            part.location = Location::default();
            match (part.shown, text.part(part.span.range()).filter(|quote| quote.size() > 0)) {
                (Shown::Place, _) => part.location = locate(part.span.start),
                (Shown::Words, _) | (_, None) => {}
                (Shown::Escape, Some(quote)) if quote.octets().iter().all(u8::is_ascii_graphic) => {
                    part.words =
                        alloc::format!("\"{}\"", str::from_utf8(quote.octets()).unwrap_or_default())
                }
                (_, Some(quote)) => part.words = quoted(quote, MAX_QUOTED),
            }
        }
    }
}

/// In quotes, with its control characters escaped, and cut if it is long. Many escapes cut it sooner.
fn quoted<T: Text + ?Sized>(text: &T, most: usize) -> String {
    let cut = (0..text.size()).filter(|&at| text.is_boundary(at)).nth(most).unwrap_or(text.size());
    let (shown, dots) = (text.within(0..cut), if cut < text.size() { "…" } else { "" });
    let quote = match T::IS_BYTES.then(|| Wording::in_hex(shown.octets())).flatten() {
        Some(hex) => hex + dots,
        None => alloc::format!("{}{dots}", Quoted(shown)),
    };
    if quote.len() > cut + MAX_QUOTED && most > MAX_QUOTED / 8 {
        quoted(text, MAX_QUOTED / 8)
    } else {
        quote
    }
}

impl Display for Sentence {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for part in &self.0 {
            f.write_str(&part.words)?;
            if part.shown == Shown::Place {
                write!(f, "{}", part.location)?;
            }
        }
        Ok(())
    }
}
