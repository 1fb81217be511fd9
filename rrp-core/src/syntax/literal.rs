//! The text of string and character literals.

use super::Text;

/// Reads a literal as Rust's lexer spells it. None if it is no string or character.
pub(super) fn text(source: &str) -> Option<(Text, &str)> {
    let (text, suffix) = if let Some(raw) = source.strip_prefix('r') {
        let hashes = raw.find('"')?;
        let close = raw.rfind('"')?;
        (raw.get(hashes + 1..close)?.replace("\r\n", "\n"), raw.get(close + 1 + hashes..)?)
    } else {
        let quote = source.chars().next().filter(|first| matches!(first, '"' | '\''))?;
        let close = source.rfind(quote)?;
        (unescape(&source.get(1..close)?.replace("\r\n", "\n"))?, &source[close + 1..])
    };
    Some((Text { text, ignore_case: suffix == "i" }, suffix))
}

fn unescape(mut rest: &str) -> Option<String> {
    let mut text = String::new();
    let code_point =
        |digits: &str| char::from_u32(u32::from_str_radix(&digits.replace('_', ""), 16).ok()?);
    while let Some((before, escape)) = rest.split_once('\\') {
        text.push_str(before);
        let (letter, after) = escape.split_at_checked(1)?;
        rest = after;
        match letter {
            "n" => text.push('\n'),
            "r" => text.push('\r'),
            "t" => text.push('\t'),
            "0" => text.push('\0'),
            "\\" | "'" | "\"" => text.push_str(letter),
            "\n" => rest = after.trim_start_matches([' ', '\t', '\n', '\r']),
            "x" | "u" => {
                let digits;
                (digits, rest) = match letter {
                    "x" => after.split_at_checked(2)?,
                    _ => after.strip_prefix('{')?.split_once('}')?,
                };
                text.push(code_point(digits)?);
            }
            _ => return None,
        }
    }
    Some(text + rest)
}
