//! Lines and columns.

use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

/// A line and a column, both from 1, and both zero while the text is not known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Location {
    pub offset: usize,
    pub line: usize,
    pub column: usize,
}

impl Location {
    #[inline]
    pub fn unknown(offset: usize) -> Location {
        Location { offset, line: 0, column: 0 }
    }

    /// A byte-order mark takes no column.
    #[inline]
    pub fn start_of(text: &str) -> Location {
        Location { offset: if text.starts_with('\u{feff}') { 3 } else { 0 }, line: 1, column: 1 }
    }

    pub fn moved_to(mut self, text: &str, offset: usize) -> Location {
        let bytes = text.as_bytes();
        for at in self.offset..offset.min(bytes.len()) {
            let byte = bytes[at];
            if byte == b'\n' || byte == b'\r' && bytes.get(at + 1) != Some(&b'\n') {
                (self.line, self.column) = (self.line + 1, 1);
            } else if byte & 0xc0 != 0x80 {
                self.column += 1;
            }
        }
        Location { offset: offset.max(self.offset), ..self }
    }
}

impl Display for Location {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.line {
            0 => write!(f, "byte {}", self.offset),
            line => write!(f, "{line}:{}", self.column),
        }
    }
}

/// Finds many places of one text, each in constant time.
pub(crate) struct Locator<'a> {
    text: &'a str,
    /// One for every `STRIDE` bytes, as far as they have been needed.
    known: Vec<Location>,
}

impl<'a> Locator<'a> {
    const STRIDE: usize = 256;

    #[inline]
    pub fn new(text: &'a str) -> Locator<'a> {
        Locator { text, known: alloc::vec![Location::start_of(text)] }
    }

    #[inline]
    pub fn locate(&mut self, offset: usize) -> Location {
        let index = offset.min(self.text.len()) / Self::STRIDE;
        for next in self.known.len()..=index {
            self.known.push(self.known[next - 1].moved_to(self.text, next * Self::STRIDE));
        }
        self.known[index].moved_to(self.text, offset)
    }
}
