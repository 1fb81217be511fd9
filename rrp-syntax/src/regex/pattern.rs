//! What regex-syntax makes of a text, or says against it.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::Hir;
use rrp_core::limits;

/// The error is a whole message, or none if a fragment is at fault and has been reported.
pub(super) type Read<T> = Result<T, Option<String>>;

/// What the lexer takes in one step. A byte is the character with that code point.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unit {
    Character,
    Byte,
}

pub(super) fn parse(source: &str, unit: Unit) -> Read<Hir> {
    let is_text = unit == Unit::Character;
    let mut parser = ParserBuilder::new()
        .utf8(is_text)
        .unicode(is_text)
        .nest_limit(limits::NESTING as u32)
        .build();
    parser.parse(source).map_err(|error| Some(describe(source, &error)))
}

pub(super) fn describe(source: &str, error: &regex_syntax::Error) -> String {
    let (reason, span) = match error {
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span()),
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), error.span()),
        other => return format!("this regex is not valid: {other}"),
    };
    let line = source.split('\n').nth(span.start.line - 1).unwrap_or_default();
    let width =
        if span.is_one_line() { span.end.column.saturating_sub(span.start.column) } else { 1 };
    let carets = " ".repeat(span.start.column - 1) + &"^".repeat(width.max(1));
    let mut message = format!("this regex is not valid: {reason}\n    {line}\n    {carets}");
    if source.len() <= 3 && source.bytes().all(|byte| byte.is_ascii_punctuation()) {
        message +=
            &format!("\nhelp: fixed text needs no token; write `{source:?}` in the rule itself");
    }
    message
}
