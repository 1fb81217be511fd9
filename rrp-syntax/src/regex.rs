//! From a regex's text to the core's own form.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, Hir, HirKind, Look};
use rrp_core::limits;
use rrp_core::syntax::Regex;

/// The error is a whole message.
pub(crate) fn read(source: &str) -> Result<Regex, String> {
    let mut parser = ParserBuilder::new().nest_limit(limits::NESTING as u32).build();
    from_hir(&parser.parse(source).map_err(|error| describe(source, &error))?)
}

fn from_hir(hir: &Hir) -> Result<Regex, String> {
    let all = |parts: &[Hir]| parts.iter().map(from_hir).collect::<Result<Vec<Regex>, String>>();
    Ok(match hir.kind() {
        HirKind::Empty => Regex::Sequence(Vec::new()),
        HirKind::Concat(parts) => Regex::Sequence(all(parts)?),
        HirKind::Alternation(parts) => Regex::Choice(all(parts)?),
        HirKind::Capture(capture) => from_hir(&capture.sub)?,
        // The parser refuses whatever could match invalid UTF-8, so literals are whole
        // characters and classes of bytes are ASCII.
        HirKind::Literal(literal) => Regex::literal(&String::from_utf8_lossy(&literal.0), false),
        HirKind::Class(Class::Bytes(class)) => Regex::Set(
            class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
        ),
        HirKind::Class(Class::Unicode(class)) => {
            Regex::Set(class.iter().map(|range| (range.start(), range.end())).collect())
        }
        HirKind::Repetition(repeat) => {
            let inner = Box::new(from_hir(&repeat.sub)?);
            Regex::Repeat { inner, min: repeat.min, max: repeat.max, greedy: repeat.greedy }
        }
        HirKind::Look(look) => {
            return Err(format!(
                "{} is not supported in a token\n\
                     help: leave it out, since a token starts where the last one ended and the longest match wins; \
                     to match the character itself, put `\\` before it",
                look_name(*look)
            ));
        }
    })
}

fn look_name(look: Look) -> &'static str {
    match look {
        Look::Start | Look::StartLF | Look::StartCRLF => "the anchor `^` or `\\A`",
        Look::End | Look::EndLF | Look::EndCRLF => "the anchor `$` or `\\z`",
        Look::WordAscii | Look::WordUnicode => "the word boundary `\\b`",
        Look::WordAsciiNegate | Look::WordUnicodeNegate => "the word boundary `\\B`",
        _ => "a word boundary such as `\\<`, `\\>` or `\\b{start}`",
    }
}

fn describe(source: &str, error: &regex_syntax::Error) -> String {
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
