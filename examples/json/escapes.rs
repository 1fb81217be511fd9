//! From a JSON string to its text, and back.

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter, Write};

/// The text of a `STRING` token. Its regex has checked the form of each escape.
pub fn decode(quoted: &str) -> Result<Cow<'_, str>, String> {
    let mut rest = &quoted[1..quoted.len() - 1];
    if !rest.contains('\\') {
        return Ok(Cow::Borrowed(rest));
    }
    let mut text = String::with_capacity(rest.len());
    while let Some(backslash) = rest.find('\\') {
        text.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        if rest.starts_with(r"\u") {
            // A character may take two escapes, so a whole run of them is decoded together.
            for decoded in char::decode_utf16(std::iter::from_fn(|| take_code_unit(&mut rest))) {
                text.push(decoded.map_err(|error| {
                    format!(r"\u{:04x} is half a surrogate pair", error.unpaired_surrogate())
                })?);
            }
        } else {
            text.push(short_escape(rest.as_bytes()[1]));
            rest = &rest[2..];
        }
    }
    Ok(Cow::Owned(text + rest))
}

/// Takes a `\uXXXX` from the front of `rest`, if one is there.
fn take_code_unit(rest: &mut &str) -> Option<u16> {
    let (digits, after) = rest.strip_prefix(r"\u")?.split_at(4);
    *rest = after;
    u16::from_str_radix(digits, 16).ok()
}

fn short_escape(letter: u8) -> char {
    match letter {
        b'b' => '\u{8}',
        b'f' => '\u{c}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        quote_or_slash => char::from(quote_or_slash),
    }
}

/// Displays a text as a JSON string.
pub struct Quoted<'a>(pub &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for character in self.0.chars() {
            match character {
                '"' | '\\' => write!(f, r"\{character}")?,
                '\n' => f.write_str(r"\n")?,
                '\r' => f.write_str(r"\r")?,
                '\t' => f.write_str(r"\t")?,
                '\0'..='\x1f' => write!(f, r"\u{:04x}", u32::from(character))?,
                _ => f.write_char(character)?,
            }
        }
        f.write_char('"')
    }
}
