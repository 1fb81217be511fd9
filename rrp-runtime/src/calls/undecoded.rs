//! The bytes of a stream that are not text yet: the first ones of a character whose others have yet to
//! come, or all from a byte that is no UTF-8. A grammar of bytes never has any.

use crate::text::Text;
use alloc::vec::Vec;

/// It stands in the text for a byte that is no UTF-8 and was skipped, and so takes one offset and one column.
const SUBSTITUTE: u8 = 0x1a;

#[derive(Default)]
pub(super) struct Undecoded {
    buffer: Vec<u8>,
    /// So many bytes at the buffer's start have gone to the text.
    decoded: usize,
    /// No further input can make a character of the first byte.
    pub is_invalid: bool,
}

impl Undecoded {
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.buffer[self.decoded..]
    }

    /// Adds as much as it can to the text, and keeps the rest.
    pub fn push<T: Text + ?Sized>(&mut self, text: &mut T::Buffer, bytes: &[u8]) {
        if self.buffer.is_empty() {
            let before = text.size();
            self.is_invalid = T::append(text, bytes).is_none();
            self.buffer.extend_from_slice(&bytes[text.size() - before..]);
        } else {
            self.buffer.extend_from_slice(bytes);
            self.decode::<T>(text);
        }
    }

    /// The input has ended, so a character that is not whole never will be.
    #[inline]
    pub fn finish(&mut self) {
        self.is_invalid = !self.buffer.is_empty();
    }

    /// Goes on after the first byte, which is invalid.
    pub fn pass_invalid<T: Text + ?Sized>(&mut self, text: &mut T::Buffer) {
        self.buffer[self.decoded] = SUBSTITUTE;
        self.decode::<T>(text);
    }

    fn decode<T: Text + ?Sized>(&mut self, text: &mut T::Buffer) {
        let before = text.size();
        self.is_invalid = T::append(text, self.bytes()).is_none();
        self.decoded += text.size() - before;
        // What is dropped pays for moving the rest.
        if self.decoded >= self.bytes().len() {
            self.buffer.drain(..core::mem::take(&mut self.decoded));
        }
    }
}
