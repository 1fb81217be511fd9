//! Lines and columns.

use crate::text::{Text, is_trailing};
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
    pub fn start_of<T: Text + ?Sized>(text: &T) -> Location {
        Location { offset: text.first_offset(), line: 1, column: 1 }
    }

    /// In bytes, each is a column.
    pub fn moved_to<T: Text + ?Sized>(mut self, text: &T, offset: usize) -> Location {
        let bytes = text.octets();
        for at in self.offset..offset.min(bytes.len()) {
            let byte = bytes[at];
            if byte == b'\n' || byte == b'\r' && bytes.get(at + 1) != Some(&b'\n') {
                (self.line, self.column) = (self.line + 1, 1);
            } else if T::IS_BYTES || !is_trailing(byte) {
                self.column += 1;
            }
        }
        Location { offset: offset.max(self.offset), ..self }
    }

    /// The same, and quicker over many lines. The optimiser makes vector operations of the count.
    pub fn leapt_to<T: Text + ?Sized>(mut self, text: &T, offset: usize) -> Location {
        let bytes = text.octets().get(self.offset..offset).unwrap_or_default();
        if let Some(last) = bytes.iter().rposition(|&byte| byte == b'\n') {
            let ends = |(&byte, &next): (&u8, &u8)| {
                u8::from((byte == b'\n') | (byte == b'\r') & (next != b'\n'))
            };
            let blocks = bytes[..last].chunks(128).zip(bytes[1..].chunks(128));
            let lines: usize = blocks
                .map(|(block, next)| usize::from(block.iter().zip(next).map(ends).sum::<u8>()))
                .sum();
            self =
                Location { offset: self.offset + last + 1, line: self.line + lines + 1, column: 1 };
        }
        self.moved_to(text, offset)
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
pub(crate) struct Locator<'a, T: ?Sized> {
    text: &'a T,
    /// One for every `STRIDE` bytes, as far as they have been needed.
    known: Vec<Location>,
}

impl<'a, T: Text + ?Sized> Locator<'a, T> {
    const STRIDE: usize = 1024;

    #[inline]
    pub fn new(text: &'a T) -> Self {
        Locator { text, known: alloc::vec![Location::start_of(text)] }
    }

    #[inline]
    pub fn locate(&mut self, offset: usize) -> Location {
        let index = offset.min(self.text.size()) / Self::STRIDE;
        for next in self.known.len()..=index {
            self.known.push(self.known[next - 1].leapt_to(self.text, next * Self::STRIDE));
        }
        self.known[index].moved_to(self.text, offset)
    }
}
