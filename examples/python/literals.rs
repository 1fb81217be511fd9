//! The values of numbers and strings.

use super::ast::{Constant, Expr, ExprKind};
use super::builder::{Builder, Checked};
use bumpalo::collections::Vec;
use rrp::{Span, Spanned};
use std::borrow::Cow;

fn digits(text: &str) -> Cow<'_, str> {
    if text.contains('_') { text.replace('_', "").into() } else { text.into() }
}

pub fn integer(text: &str) -> Constant<'_> {
    let (radix, start) = match text.as_bytes().get(1).map(u8::to_ascii_lowercase) {
        Some(b'x') => (16, 2),
        Some(b'o') => (8, 2),
        Some(b'b') => (2, 2),
        _ => (10, 0),
    };
    u64::from_str_radix(&digits(&text[start..]), radix)
        .map_or(Constant::BigInt(text), Constant::Int)
}

pub fn float(text: &str) -> f64 {
    digits(text.trim_end_matches(['j', 'J']))
        .parse()
        .expect("the token's regex takes only what parses")
}

#[derive(Clone, Copy)]
struct Flavour {
    is_raw: bool,
    is_bytes: bool,
    /// Its braces are doubled.
    has_braces: bool,
}

/// What stands between the quotes of an f-string, or in a field's format.
#[derive(Clone, Copy)]
pub enum Piece<'a> {
    Text(Span),
    /// With the text that `{x=}` puts before the value.
    Field(Option<Span>, Expr<'a>),
}

/// The character of an escape, without its backslash, and its length. A name, as in `\N{…}`, is left as it is.
fn escape(rest: &[u8], is_bytes: bool) -> Checked<Option<(u32, usize)>> {
    let hex = |count: usize| {
        let digits = rest.get(1..=count).ok_or("this escape is cut short")?;
        let code = digits
            .iter()
            .try_fold(0, |code: u32, &digit| Some(code << 4 | char::from(digit).to_digit(16)?));
        code.filter(|&code| code <= 0x10_ffff)
            .map(|code| Some((code, count + 1)))
            .ok_or("this escape is no character")
    };
    match rest.first() {
        Some(b'x') => hex(2),
        Some(b'u') if !is_bytes => hex(4),
        Some(b'U') if !is_bytes => hex(8),
        Some(b'N') if !(is_bytes || rest[1..].starts_with(b"{") && rest.contains(&b'}')) => {
            Err("`\\N` needs a name in braces")
        }
        Some(b'0'..=b'7') => {
            let digits = rest.iter().take(3).take_while(|digit| matches!(digit, b'0'..=b'7'));
            Ok(Some(digits.fold((0, 0), |(code, length), digit| {
                (code * 8 + u32::from(digit - b'0'), length + 1)
            })))
        }
        letter => Ok(b"\\'\"abfnrtv"
            .iter()
            .position(|own| Some(own) == letter)
            .map(|at| (b"\\'\"\x07\x08\x0c\n\r\t\x0b"[at].into(), 1))),
    }
}

impl<'a> Builder<'a> {
    /// None if the text is its own value.
    fn decode(&self, text: &'a str, flavour: Flavour) -> Checked<Option<&'a [u8]>> {
        let is_special = |byte: u8| {
            byte == b'\r'
                || byte == b'\\' && !flavour.is_raw
                || matches!(byte, b'{' | b'}') && flavour.has_braces
        };
        if flavour.is_bytes && !text.is_ascii() {
            return Err("bytes can hold only ASCII characters");
        } else if !text.bytes().fold(false, |any, byte| any | is_special(byte)) {
            return Ok(None);
        }
        let (mut value, mut rest) =
            (Vec::with_capacity_in(text.len(), self.arena), text.as_bytes());
        while let Some(at) = rest.iter().position(|&byte| is_special(byte)) {
            value.extend_from_slice_copy(&rest[..at]);
            let (plain, length) = match rest[at..] {
                [b'\r', b'\n', ..] => (Some(b'\n'), 2),
                [b'\r', ..] => (Some(b'\n'), 1),
                [b'\\', b'\r', b'\n', ..] => (None, 3),
                [b'\\', b'\r' | b'\n', ..] => (None, 2),
                [b'\\', ..] => match escape(&rest[at + 1..], flavour.is_bytes)? {
                    Some((code, length)) if flavour.is_bytes => (Some(code as u8), 1 + length),
                    Some((code, length)) => {
                        let character = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
                        value.extend_from_slice_copy(character.encode_utf8(&mut [0; 4]).as_bytes());
                        (None, 1 + length)
                    }
                    None => (Some(b'\\'), 1),
                },
                _ => (Some(rest[at]), 1 + usize::from(rest.get(at + 1) == Some(&rest[at]))),
            };
            value.extend(plain);
            rest = &rest[at + length..];
        }
        value.extend_from_slice_copy(rest);
        Ok(Some(value.into_bump_slice()))
    }

    fn text(&self, span: Span, text: &'a str, flavour: Flavour) -> Checked<Expr<'a>> {
        let value = match (self.decode(text, flavour)?, flavour.is_bytes) {
            (value, true) => Constant::Bytes(value.unwrap_or(text.as_bytes())),
            (value, false) => Constant::Str(value.map_or(text, |bytes| {
                str::from_utf8(bytes).expect("only whole characters were added")
            })),
        };
        Ok(self.constant(span, value))
    }

    /// A string or bytes with its prefix and its quotes.
    pub fn quoted(&self, span: Span, token: &'a str) -> Checked<Expr<'a>> {
        let start = token.bytes().take_while(u8::is_ascii_alphabetic).count();
        let has = |letter: u8| {
            token.as_bytes()[..start].iter().any(|own| own.eq_ignore_ascii_case(&letter))
        };
        let quotes = if matches!(token.as_bytes()[start..], [one, two, _, ..] if one == two) {
            3
        } else {
            1
        };
        self.text(
            span,
            &token[start + quotes..token.len() - quotes],
            Flavour { is_raw: has(b'r'), is_bytes: has(b'b'), has_braces: false },
        )
    }

    /// `opening` is that of the f-string, or empty in a format, whose text is taken as it is.
    pub fn joined(
        &self,
        span: Span,
        opening: &str,
        pieces: impl IntoIterator<Item = Piece<'a>>,
    ) -> Checked<Expr<'a>> {
        let verbatim = Flavour { is_raw: true, is_bytes: false, has_braces: false };
        let flavour = if opening.is_empty() {
            verbatim
        } else {
            Flavour { is_raw: opening.contains(['r', 'R']), has_braces: true, ..verbatim }
        };
        let (quote, mut values) =
            (opening.trim_start_matches(char::is_alphabetic), std::vec::Vec::new());
        for piece in pieces {
            let (Piece::Text(text) | Piece::Field(Some(text), _)) = piece else {
                values.extend(piece.field(quote, self.text)?);
                continue;
            };
            let own = if matches!(piece, Piece::Text(_)) { flavour } else { verbatim };
            values.push(self.text(text, &self.text[text.range()], own)?);
            values.extend(piece.field(quote, self.text)?);
        }
        Ok(self.node(span, ExprKind::JoinedStr { values: self.folded(&values) }))
    }

    /// Joins the constants that stand side by side, and leaves out empty ones.
    fn folded(&self, values: &[Expr<'a>]) -> &'a [Expr<'a>] {
        let runs = values
            .chunk_by(|one, next| constant_bytes(one).is_some() && constant_bytes(next).is_some());
        let joined =
            runs.map(|run| self.concatenated(run)).filter(|one| constant_bytes(one) != Some(&[]));
        Vec::from_iter_in(joined, self.arena).into_bump_slice()
    }

    fn concatenated(&self, run: &[Expr<'a>]) -> Expr<'a> {
        let [first, .., last] = run else { return run[0] };
        let mut all = Vec::with_capacity_in(
            run.iter().filter_map(|one| constant_bytes(one)).map(<[u8]>::len).sum(),
            self.arena,
        );
        run.iter()
            .filter_map(|one| constant_bytes(one))
            .for_each(|bytes| all.extend_from_slice_copy(bytes));
        let value = match first.value {
            ExprKind::Constant { value: Constant::Bytes(_) } => {
                Constant::Bytes(all.into_bump_slice())
            }
            _ => {
                Constant::Str(str::from_utf8(all.into_bump_slice()).expect("each part is a string"))
            }
        };
        self.constant(Span { start: first.span.start, end: last.span.end }, value)
    }

    /// Literals that stand side by side are one.
    pub fn strings(
        &self,
        span: Span,
        literals: impl IntoIterator<Item = Expr<'a>, IntoIter: ExactSizeIterator>,
    ) -> Expr<'a> {
        let mut literals = literals.into_iter();
        if literals.len() == 1 {
            return literals.next().expect("there is one");
        }
        let (mut values, mut is_joined) = (std::vec::Vec::new(), false);
        for literal in literals {
            match literal {
                Spanned { value: ExprKind::JoinedStr { values: inner }, .. } => {
                    values.extend_from_slice(inner)
                }
                plain => values.push(plain),
            }
            is_joined |= constant_bytes(literal).is_none();
        }
        if is_joined {
            self.node(span, ExprKind::JoinedStr { values: self.folded(&values) })
        } else {
            self.concatenated(&values)
        }
    }
}

fn constant_bytes<'a>(expr: Expr<'a>) -> Option<&'a [u8]> {
    match expr.value {
        ExprKind::Constant { value: Constant::Str(text) } => Some(text.as_bytes()),
        ExprKind::Constant { value: Constant::Bytes(bytes) } => Some(bytes),
        _ => None,
    }
}

impl<'a> Piece<'a> {
    /// All kinds of f-string share one mode for formats, which so cannot see that the string has ended.
    fn field(self, quote: &str, text: &str) -> Checked<Option<Expr<'a>>> {
        let Piece::Field(_, field) = self else { return Ok(None) };
        if let ExprKind::FormattedValue {
            format: Some(Spanned { value: ExprKind::JoinedStr { values }, .. }),
            ..
        } = field.value
        {
            let mut texts = values.iter().filter(|one| constant_bytes(one).is_some());
            if !quote.is_empty() && texts.any(|one| text[one.span.range()].contains(quote)) {
                return Err("this f-string ends within a field");
            }
        }
        Ok(Some(field))
    }
}

pub fn conversion(token: &str) -> Checked<char> {
    match token {
        "!s" | "!r" | "!a" => Ok(token.as_bytes()[1].into()),
        _ => Err("a conversion is `!s`, `!r` or `!a`"),
    }
}
