//! From a JSON string to its text.

use std::borrow::Cow;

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
