//! What an input is made of.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Formatter, Write};
use core::ops::Range;

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// `str`, or `[u8]` for a grammar with `type Input = [u8];`. No other type can implement it.
pub trait Text: Sealed + Debug + Eq + Send + Sync + 'static {}

impl Text for str {}

impl Text for [u8] {}

pub trait Sealed {
    const IS_BYTES: bool;
    /// It grows at its end.
    type Buffer: Default + core::ops::Deref<Target = Self>;

    fn octets(&self) -> &[u8];

    /// None unless the range fits.
    fn part(&self, range: Range<usize>) -> Option<&Self>;

    fn nothing() -> &'static Self;

    fn boxed(&self) -> Box<Self>;

    /// Adds as many of the bytes as are whole. Gives the rest, unless that is no beginning of a character.
    fn append<'a>(buffer: &mut Self::Buffer, bytes: &'a [u8]) -> Option<&'a [u8]>;

    fn truncate(buffer: &mut Self::Buffer, length: usize);

    /// Puts `front` in the place of the first bytes.
    fn replace_front(buffer: &mut Self::Buffer, bytes: usize, front: &Self);

    /// In quotes, with escapes.
    fn quote(&self, f: &mut Formatter<'_>) -> fmt::Result;

    #[inline(always)]
    fn size(&self) -> usize {
        self.octets().len()
    }

    /// Whether a token could end there.
    #[inline(always)]
    fn is_boundary(&self, offset: usize) -> bool {
        self.part(0..offset).is_some()
    }

    /// Empty unless the range fits.
    #[inline(always)]
    fn within(&self, range: Range<usize>) -> &Self
    where
        Self: 'static,
    {
        self.part(range).unwrap_or(Self::nothing())
    }

    /// Past a byte-order mark.
    #[inline(always)]
    fn first_offset(&self) -> usize {
        if !Self::IS_BYTES && matches!(self.octets(), [0xef, 0xbb, 0xbf, ..]) { 3 } else { 0 }
    }
}

impl Sealed for str {
    const IS_BYTES: bool = false;
    type Buffer = String;

    #[inline(always)]
    fn octets(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn part(&self, range: Range<usize>) -> Option<&str> {
        self.get(range)
    }

    #[inline(always)]
    fn nothing() -> &'static str {
        ""
    }

    #[inline]
    fn boxed(&self) -> Box<str> {
        self.into()
    }

    #[inline]
    fn append<'a>(buffer: &mut String, bytes: &'a [u8]) -> Option<&'a [u8]> {
        let (mut whole, mut rest) = (bytes, Some(&[][..]));
        loop {
            match str::from_utf8(whole) {
                Ok(text) => {
                    buffer.push_str(text);
                    return rest;
                }
                Err(error) => {
                    whole = &bytes[..error.valid_up_to()];
                    rest = error.error_len().is_none().then_some(&bytes[whole.len()..]);
                }
            }
        }
    }

    #[inline]
    fn truncate(buffer: &mut String, length: usize) {
        buffer.truncate(length);
    }

    #[inline]
    fn replace_front(buffer: &mut String, bytes: usize, front: &str) {
        buffer.replace_range(..bytes, front);
    }

    #[inline]
    fn quote(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Debug::fmt(self, f)
    }
}

impl Sealed for [u8] {
    const IS_BYTES: bool = true;
    type Buffer = Vec<u8>;

    #[inline(always)]
    fn octets(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn part(&self, range: Range<usize>) -> Option<&[u8]> {
        self.get(range)
    }

    #[inline(always)]
    fn nothing() -> &'static [u8] {
        &[]
    }

    #[inline]
    fn boxed(&self) -> Box<[u8]> {
        self.into()
    }

    #[inline]
    fn append<'a>(buffer: &mut Vec<u8>, bytes: &'a [u8]) -> Option<&'a [u8]> {
        buffer.extend_from_slice(bytes);
        Some(&[])
    }

    #[inline]
    fn truncate(buffer: &mut Vec<u8>, length: usize) {
        buffer.truncate(length);
    }

    #[inline]
    fn replace_front(buffer: &mut Vec<u8>, bytes: usize, front: &[u8]) {
        buffer.splice(..bytes, front.iter().copied());
    }

    /// What is UTF-8 shows as text.
    #[inline]
    fn quote(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for chunk in self.utf8_chunks() {
            let valid = alloc::format!("{:?}", chunk.valid());
            write!(f, "{}{}", &valid[1..valid.len() - 1], chunk.invalid().escape_ascii())?;
        }
        f.write_char('"')
    }
}

/// Displays as [`Sealed::quote`] does.
pub(crate) struct Quoted<'a, T: ?Sized>(pub &'a T);

impl<T: Text + ?Sized> fmt::Display for Quoted<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.quote(f)
    }
}

/// Whether the byte goes on with a character of UTF-8.
#[inline(always)]
pub(crate) fn is_trailing(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

/// Where the character starts that ends the text, if it is one of UTF-8; or else its last byte.
#[inline]
pub(crate) fn last_start(text: &[u8]) -> usize {
    let starts = text.len().saturating_sub(4)..text.len();
    starts
        .rev()
        .find(|&start| str::from_utf8(&text[start..]).is_ok())
        .unwrap_or(text.len().saturating_sub(1))
}

/// The text of a literal, from its name: that text as Rust's `{:?}` writes it. None for any other name,
/// and if the text has a byte that is no UTF-8.
#[inline]
pub(crate) fn unquoted(name: &str) -> Option<String> {
    let (mut rest, mut text) = (name.strip_prefix('"')?.rsplit_once('"')?.0, String::new());
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (character, length) = match escape.as_bytes()[0] {
            b'n' => (Some('\n'), 1),
            b'r' => (Some('\r'), 1),
            b't' => (Some('\t'), 1),
            b'0' => (Some('\0'), 1),
            b'x' => return None,
            b'u' => {
                let digits = escape[2..].split('}').next().unwrap_or_default();
                (u32::from_str_radix(digits, 16).ok().and_then(char::from_u32), digits.len() + 3)
            }
            other => (Some(other.into()), 1),
        };
        text += plain;
        text.extend(character);
        rest = &escape[length..];
    }
    Some(text + rest)
}
