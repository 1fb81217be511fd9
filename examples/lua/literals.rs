//! Long brackets, escapes and numerals: section 3.1 of the manual.

use super::ast::ExpKind;
use bumpalo::Bump;

const SPACES: [char; 6] = [' ', '\t', '\r', '\n', '\x0b', '\x0c'];

/// The length of `rest` up to the end of the bracket that closes `opening`.
pub fn rest_of_long_bracket(opening: &str, rest: &str) -> Result<usize, &'static str> {
    let closing = opening.replace('[', "]");
    rest.find(&closing).map(|at| at + closing.len()).ok_or("this long bracket is never closed")
}

/// The length of a comment after its `--`.
pub fn rest_of_comment(_dashes: &str, rest: &str) -> Result<usize, &'static str> {
    match rest.strip_prefix('[').and_then(|rest| rest.trim_start_matches('=').strip_prefix('[')) {
        Some(body) => {
            let opening = &rest[..rest.len() - body.len()];
            Ok(opening.len() + rest_of_long_bracket(opening, body)?)
        }
        None => {
            Ok(rest.bytes().position(|byte| byte == b'\n' || byte == b'\r').unwrap_or(rest.len()))
        }
    }
}

/// What follows the line break at the start of `text`, if there is one.
fn after_line_break(text: &str) -> Option<&str> {
    ["\r\n", "\n\r", "\n", "\r"].iter().find_map(|line_break| text.strip_prefix(line_break))
}

pub fn long_string<'a>(arena: &'a Bump, text: &'a str) -> &'a [u8] {
    let bracket = 2 + text[1..].bytes().take_while(|&byte| byte == b'=').count();
    let body = &text[bracket..text.len() - bracket];
    let mut rest = after_line_break(body).unwrap_or(body);
    if !rest.contains('\r') {
        return rest.as_bytes();
    }
    let mut lines = Vec::new();
    while let Some(end) = rest.find(['\r', '\n']) {
        lines.push(&rest[..end]);
        rest = after_line_break(&rest[end..]).unwrap_or_default();
    }
    lines.push(rest);
    arena.alloc_slice_copy(lines.join("\n").as_bytes())
}

pub fn short_string<'a>(arena: &'a Bump, text: &'a str) -> Result<&'a [u8], &'static str> {
    let mut rest = &text[1..text.len() - 1];
    if !rest.contains('\\') {
        return Ok(rest.as_bytes());
    }
    let mut bytes = Vec::with_capacity(rest.len());
    while let Some((plain, after)) = rest.split_once('\\') {
        bytes.extend_from_slice(plain.as_bytes());
        rest = escape(after, &mut bytes).ok_or("this string has an invalid escape sequence")?;
    }
    bytes.extend_from_slice(rest.as_bytes());
    Ok(arena.alloc_slice_copy(&bytes))
}

fn hexadecimal(digits: &str) -> Option<u32> {
    u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

/// Decodes the escape at the start of `text`, which follows a backslash, and gives the rest.
fn escape<'t>(text: &'t str, bytes: &mut Vec<u8>) -> Option<&'t str> {
    let (byte, rest) = match text.bytes().next()? {
        b'\r' | b'\n' => (b'\n', after_line_break(text)?),
        b'z' => return Some(text[1..].trim_start_matches(SPACES)),
        b'x' => (hexadecimal(text.get(1..3)?)? as u8, &text[3..]),
        b'0'..=b'9' => {
            let (digits, rest) =
                text.split_at(text.bytes().take(3).take_while(u8::is_ascii_digit).count());
            (digits.parse().ok()?, rest)
        }
        b'u' => {
            let (digits, rest) = text.strip_prefix("u{")?.split_once('}')?;
            push_utf8(hexadecimal(digits).filter(|&code| code < 1 << 31)?, bytes);
            return Some(rest);
        }
        letter => {
            let index = br#"abfnrtv\"'"#.iter().position(|&known| known == letter)?;
            (b"\x07\x08\x0c\n\r\t\x0b\\\"'"[index], &text[1..])
        }
    };
    bytes.push(byte);
    Some(rest)
}

/// UTF-8 as it was first defined, for up to 31 bits.
fn push_utf8(code: u32, bytes: &mut Vec<u8>) {
    if code < 0x80 {
        return bytes.push(code as u8);
    }
    let tail = (code.ilog2() - 1) / 5;
    bytes.push(0xff << (7 - tail) | (code >> (6 * tail)) as u8);
    bytes.extend((0..tail).rev().map(|index| 0x80 | (code >> (6 * index)) as u8 & 0x3f));
}

/// None if it is malformed.
pub fn numeral(text: &str) -> Option<ExpKind<'static>> {
    let Some(text) = text.strip_prefix("0x").or(text.strip_prefix("0X")) else {
        // A decimal integer that is too large becomes a float.
        return text
            .parse()
            .map(ExpKind::Integer)
            .or_else(|_| text.parse().map(ExpKind::Float))
            .ok();
    };
    let (mantissa, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: Vec<u32> = whole
        .chars()
        .chain(fraction.chars())
        .map(|digit| digit.to_digit(16))
        .collect::<Option<_>>()?;
    if digits.is_empty() || !exponent.bytes().all(|byte| b"+-0123456789".contains(&byte)) {
        return None;
    }
    if whole == text {
        // A hexadecimal integer that is too large wraps around.
        return Some(ExpKind::Integer(
            digits.iter().fold(0, |value, &digit| value << 4 | i64::from(digit)),
        ));
    }
    let value = digits.iter().fold(0.0, |value, &digit| value * 16.0 + f64::from(digit));
    Some(ExpKind::Float(
        value * (exponent.parse::<f64>().ok()? - 4.0 * fraction.len() as f64).exp2(),
    ))
}
