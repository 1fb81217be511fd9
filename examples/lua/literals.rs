//! Long brackets, escapes and numerals: section 3.1 of the manual.

use super::ast::ExpKind;
use bumpalo::Bump;

/// How many bytes at the start of `text` pass the test.
fn leading(text: &[u8], test: impl Fn(&u8) -> bool) -> usize {
    text.iter().position(|byte| !test(byte)).unwrap_or(text.len())
}

fn line_length(text: &[u8]) -> usize {
    leading(text, |byte| !matches!(byte, b'\n' | b'\r'))
}

/// The length of `rest` up to the end of the bracket that closes `opening`.
pub fn rest_of_long_bracket(opening: &[u8], rest: &[u8]) -> Result<usize, &'static str> {
    let (level, mut at) = (opening.len() - 2, 0);
    while at < rest.len() {
        at += leading(&rest[at..], |&byte| byte != b']') + 1;
        let after = rest.get(at..).unwrap_or_default();
        if leading(after, |&byte| byte == b'=') == level && after.get(level) == Some(&b']') {
            return Ok(at + level + 1);
        }
    }
    Err("this long bracket is never closed")
}

/// The length of a comment after its `--`.
pub fn rest_of_comment(_dashes: &[u8], rest: &[u8]) -> Result<usize, &'static str> {
    let level = rest.strip_prefix(b"[").map(|after| leading(after, |&byte| byte == b'='));
    match level.filter(|level| rest.get(level + 1) == Some(&b'[')) {
        Some(level) => {
            let (opening, body) = rest.split_at(level + 2);
            Ok(opening.len() + rest_of_long_bracket(opening, body)?)
        }
        None => Ok(line_length(rest)),
    }
}

/// What follows the line break at the start of `text`, if there is one.
fn after_line_break(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\n' | b'\r', rest @ ..] => {
            Some(rest)
        }
        _ => None,
    }
}

pub fn long_string<'a>(arena: &'a Bump, text: &'a [u8]) -> &'a [u8] {
    let bracket = 2 + leading(&text[1..], |&byte| byte == b'=');
    let body = &text[bracket..text.len() - bracket];
    let mut rest = after_line_break(body).unwrap_or(body);
    if !rest.contains(&b'\r') {
        return rest;
    }
    let mut lines = Vec::new();
    loop {
        let (line, after) = rest.split_at(line_length(rest));
        lines.push(line);
        let Some(next) = after_line_break(after) else { break };
        rest = next;
    }
    arena.alloc_slice_copy(&lines.join(&b'\n'))
}

pub fn short_string<'a>(arena: &'a Bump, text: &'a [u8]) -> Result<&'a [u8], &'static str> {
    let mut rest = &text[1..text.len() - 1];
    if !rest.contains(&b'\\') {
        return Ok(rest);
    }
    let mut bytes = Vec::with_capacity(rest.len());
    while let Some(at) = rest.iter().position(|&byte| byte == b'\\') {
        bytes.extend_from_slice(&rest[..at]);
        rest = escape(&rest[at + 1..], &mut bytes)
            .ok_or("this string has an invalid escape sequence")?;
    }
    bytes.extend_from_slice(rest);
    Ok(arena.alloc_slice_copy(&bytes))
}

fn number(digits: &[u8], radix: u32) -> Option<u32> {
    u32::from_str_radix(str::from_utf8(digits).ok()?, radix).ok().filter(|_| digits[0] != b'+')
}

/// Decodes the escape at the start of `text`, which follows a backslash, and gives the rest.
fn escape<'t>(text: &'t [u8], bytes: &mut Vec<u8>) -> Option<&'t [u8]> {
    let (byte, rest) = match text {
        [b'\r' | b'\n', ..] => (b'\n', after_line_break(text)?),
        [b'z', rest @ ..] => {
            return Some(&rest[leading(rest, |byte| b" \t\r\n\x0b\x0c".contains(byte))..]);
        }
        [b'x', high, low, rest @ ..] => (number(&[*high, *low], 16)? as u8, rest),
        [b'0'..=b'9', ..] => {
            let (digits, rest) = text.split_at(leading(text, u8::is_ascii_digit).min(3));
            (number(digits, 10)?.try_into().ok()?, rest)
        }
        [b'u', b'{', rest @ ..] => {
            let (digits, rest) = rest.split_at(leading(rest, u8::is_ascii_hexdigit));
            push_utf8(number(digits, 16).filter(|&code| code < 1 << 31)?, bytes);
            return rest.strip_prefix(b"}");
        }
        _ => {
            let index = br#"abfnrtv\"'"#.iter().position(|known| Some(known) == text.first())?;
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
pub fn numeral(text: &[u8]) -> Option<ExpKind<'static>> {
    let text = str::from_utf8(text).ok()?;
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
