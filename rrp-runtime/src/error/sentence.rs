//! A message whose quotes and places are filled in once the text is known.

use super::location::Location;
use crate::span::Span;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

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
    pub(super) fn locate(&mut self, text: &str, locate: &mut dyn FnMut(usize) -> Location) {
        for part in &mut self.0 {
            match (part.shown, text.get(part.span.range())) {
                (Shown::Place, _) => part.location = locate(part.span.start),
                (Shown::Words, _) | (_, None | Some("")) => {}
                (Shown::Escape, Some(own)) if own.bytes().all(|byte| byte.is_ascii_graphic()) => {
                    part.words = alloc::format!("\"{own}\"")
                }
                (_, Some(own)) => part.words = quoted(own, MAX_QUOTED),
            }
        }
    }
}

/// In quotes, with its control characters escaped, and cut if it is long. Many escapes cut it sooner.
fn quoted(text: &str, most: usize) -> String {
    let cut = text.char_indices().nth(most).map_or(text.len(), |(cut, _)| cut);
    let quote = alloc::format!("{:?}{}", &text[..cut], if cut < text.len() { "…" } else { "" });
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
