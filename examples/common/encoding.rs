//! From the bytes of a file to its text. The parser itself passes over a byte-order mark.

use super::Fault;
use std::borrow::Cow;

/// What a language's specification says about encodings. None of ours takes UTF-16.
#[derive(Clone, Copy)]
pub struct Encoding {
    /// Any encoding that extends ASCII will do, so what is not UTF-8 is read as Latin-1.
    pub any_code_page: bool,
}

/// Known by a byte-order mark, or by the zeros around the first characters.
fn wide_encoding(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..]
        | [0, 0, 0xfe, 0xff, ..]
        | [1..=0x7f, 0, 0, 0, ..]
        | [0, 0, 0, 1..=0x7f, ..] => Some("UTF-32"),
        [0xff, 0xfe, ..]
        | [0xfe, 0xff, ..]
        | [1..=0x7f, 0, 1..=0x7f, 0, ..]
        | [0, 1..=0x7f, 0, 1..=0x7f, ..] => Some("UTF-16"),
        _ => None,
    }
}

impl Encoding {
    #[allow(dead_code, reason = "not every example is strict")]
    pub const UTF_8: Encoding = Encoding { any_code_page: false };

    pub fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>, Fault> {
        if let Some(name) = wide_encoding(bytes) {
            return Err(Fault::at("", 0, format_args!("this file is in {name}; save it as UTF-8")));
        }
        match str::from_utf8(bytes) {
            Ok(text) => Ok(text.into()),
            Err(_) if self.any_code_page => {
                let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
                Ok(bytes.iter().copied().map(char::from).collect())
            }
            Err(error) => {
                let valid = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
                let message = "the text is not valid UTF-8; if it is in Latin-1, Windows-1252 \
                               or another code page, save it as UTF-8";
                Err(Fault::at(&valid, valid.len(), message))
            }
        }
    }
}
