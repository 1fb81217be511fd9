//! The values of tokens whose form the lexer has checked.

use super::document::Value;
use std::borrow::Cow;

type Result<T> = std::result::Result<T, &'static str>;

/// A string without its quotes, and without a line break right after the opening ones. Its line
/// breaks are LF, however the file was saved.
pub fn inside(text: &str, quotes: usize) -> Cow<'_, str> {
    let body = &text[quotes..text.len() - quotes];
    let body = body.strip_prefix('\n').or(body.strip_prefix("\r\n")).unwrap_or(body);
    if quotes > 1 && body.contains('\r') { body.replace("\r\n", "\n").into() } else { body.into() }
}

pub fn unescape(raw: Cow<'_, str>) -> Result<Cow<'_, str>> {
    if !raw.contains('\\') {
        return Ok(raw);
    }
    let mut rest = &*raw;
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, after)) = rest.split_once('\\') {
        text += plain;
        rest = escape(after, &mut text).ok_or("this string has an invalid escape sequence")?;
    }
    Ok((text + rest).into())
}

/// Decodes the escape at the start of `after`, which follows a backslash, and gives the rest.
fn escape<'t>(after: &'t str, text: &mut String) -> Option<&'t str> {
    if after.trim_start_matches([' ', '\t']).starts_with(['\r', '\n']) {
        return Some(after.trim_start_matches([' ', '\t', '\r', '\n']));
    }
    let code_point = |length: usize| {
        let digits = after.get(1..=length).filter(|digits| !digits.starts_with('+'))?;
        Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, 1 + length))
    };
    let (character, length) = match after.chars().next()? {
        'b' => ('\x08', 1),
        't' => ('\t', 1),
        'n' => ('\n', 1),
        'f' => ('\x0c', 1),
        'r' => ('\r', 1),
        itself @ ('"' | '\\') => (itself, 1),
        'u' => code_point(4)?,
        'U' => code_point(8)?,
        _ => return None,
    };
    text.push(character);
    Some(&after[length..])
}

/// A number without its underscores.
pub fn digits(text: &str) -> Cow<'_, str> {
    if text.contains('_') { text.replace('_', "").into() } else { text.into() }
}

pub fn integer(text: &str, radix: u32) -> Result<Value<'static>> {
    i64::from_str_radix(&digits(text), radix)
        .map(Value::Integer)
        .map_err(|_| "this integer does not fit in 64 bits")
}

fn number(digits: &str) -> u32 {
    digits.bytes().fold(0, |value, digit| value * 10 + u32::from(digit - b'0'))
}

pub fn date(text: &str) -> Result<&str> {
    let (year, month, day) = (number(&text[..4]), number(&text[5..7]), number(&text[8..]));
    let days = match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    };
    if (1..=days).contains(&day) { Ok(text) } else { Err("there is no such date") }
}

fn is_hour_and_minute(text: &str) -> bool {
    number(&text[..2]) < 24 && number(&text[3..5]) < 60
}

/// The second may be a leap second.
pub fn time(text: &str) -> Result<&str> {
    if is_hour_and_minute(text) && number(&text[6..8]) <= 60 {
        Ok(text)
    } else {
        Err("there is no such time")
    }
}

pub fn date_time(text: &str) -> Result<Value<'_>> {
    let (day, rest) = (&text[..10], &text[11..]);
    let (clock, offset) = rest.split_at(rest.find(['Z', 'z', '+', '-']).unwrap_or(rest.len()));
    if offset.len() > 1 && !is_hour_and_minute(&offset[1..]) {
        return Err("there is no such time offset");
    }
    date(day).and(time(clock))?;
    Ok(if offset.is_empty() { Value::LocalDateTime(text) } else { Value::OffsetDateTime(text) })
}
