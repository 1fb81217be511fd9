//! From the text of a pattern to a piece of an NFA.

use super::alphabet::CharSets;
use crate::automata::{Nfa, NfaId, NfaState};
use crate::limits;
use crate::syntax::Text;
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, Hir, HirKind, Look};

pub(super) enum Regex {
    /// An index into the sets of characters.
    Set(u32),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat {
        inner: Box<Regex>,
        min: u32,
        max: Option<u32>,
        greedy: bool,
    },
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

impl Regex {
    pub fn literal(text: &Text, sets: &mut CharSets) -> Regex {
        let set = |character: char| {
            let (upper, lower) = (character.to_ascii_uppercase(), character.to_ascii_lowercase());
            let cases =
                if text.ignore_case && upper != lower { &[upper, lower][..] } else { &[character] };
            Regex::Set(sets.add(cases.iter().map(|&case| (case, case))))
        };
        Regex::Sequence(text.text.chars().map(set).collect())
    }

    /// The error is a whole message.
    pub fn parse(source: &str, sets: &mut CharSets) -> Result<Regex, String> {
        let mut parser = ParserBuilder::new().nest_limit(limits::NESTING as u32).build();
        let hir = parser.parse(source).map_err(|error| describe(source, &error))?;
        let regex = Regex::from_hir(&hir, sets)?;
        if regex.can_be_empty() {
            return Err("this regex can match empty text, and a token cannot be empty\n\
                        help: write `+` for `*`, and put a `?` after the token in the rule"
                .to_owned());
        }
        if regex.size() > limits::REGEX_NODES {
            return Err(format!(
                "this regex is too large: its repeats expand to more than {} parts",
                limits::REGEX_NODES
            ));
        }
        Ok(regex)
    }

    fn from_hir(hir: &Hir, sets: &mut CharSets) -> Result<Regex, String> {
        let mut all = |parts: &[Hir]| {
            parts
                .iter()
                .map(|part| Regex::from_hir(part, sets))
                .collect::<Result<Vec<Regex>, String>>()
        };
        Ok(match hir.kind() {
            HirKind::Empty => Regex::Sequence(Vec::new()),
            HirKind::Concat(parts) => Regex::Sequence(all(parts)?),
            HirKind::Alternation(parts) => Regex::Choice(all(parts)?),
            HirKind::Capture(capture) => Regex::from_hir(&capture.sub, sets)?,
            // The parser refuses whatever could match invalid UTF-8, so literals are whole
            // characters and classes of bytes are ASCII.
            HirKind::Literal(literal) => Regex::literal(
                &Text {
                    text: String::from_utf8_lossy(&literal.0).into_owned(),
                    ignore_case: false,
                },
                sets,
            ),
            HirKind::Class(Class::Bytes(class)) => Regex::Set(
                sets.add(class.iter().map(|range| (range.start().into(), range.end().into()))),
            ),
            HirKind::Class(Class::Unicode(class)) => {
                Regex::Set(sets.add(class.iter().map(|range| (range.start(), range.end()))))
            }
            HirKind::Repetition(repeat) => {
                let inner = Box::new(Regex::from_hir(&repeat.sub, sets)?);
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

    fn can_be_empty(&self) -> bool {
        match self {
            Regex::Set(_) => false,
            Regex::Sequence(parts) => parts.iter().all(Regex::can_be_empty),
            Regex::Choice(parts) => parts.iter().any(Regex::can_be_empty),
            Regex::Repeat { inner, min, .. } => *min == 0 || inner.can_be_empty(),
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Regex::Set(_) => 1,
            Regex::Sequence(parts) | Regex::Choice(parts) => {
                parts.iter().map(Regex::size).fold(1, usize::saturating_add)
            }
            Regex::Repeat { inner, min, max, .. } => {
                inner.size().saturating_mul(max.unwrap_or(*min).max(1) as usize)
            }
        }
    }

    pub fn is_lazy(&self) -> bool {
        match self {
            Regex::Set(_) => false,
            Regex::Sequence(parts) | Regex::Choice(parts) => parts.iter().any(Regex::is_lazy),
            Regex::Repeat { inner, greedy, .. } => !greedy || inner.is_lazy(),
        }
    }

    /// Adds states that match this and go on to `next`, and returns the first.
    pub fn build(&self, nfa: &mut Nfa, next: NfaId) -> NfaId {
        match self {
            Regex::Set(labels) => nfa.add(NfaState::Step { labels: *labels, next }),
            Regex::Sequence(parts) => {
                parts.iter().rev().fold(next, |next, part| part.build(nfa, next))
            }
            Regex::Choice(parts) => {
                let starts = parts.iter().map(|part| part.build(nfa, next)).collect();
                nfa.split(starts)
            }
            Regex::Repeat { inner, min, max, greedy } => {
                let ordered =
                    |more: NfaId| if *greedy { vec![more, next] } else { vec![next, more] };
                let (mut start, mut required) = (next, *min);
                if let Some(max) = max {
                    for _ in *min..*max {
                        let more = inner.build(nfa, start);
                        start = nfa.split(ordered(more));
                    }
                } else {
                    // `x*` is `(x+)?`, which prefers as the `regex` crate does when `x` can be empty.
                    let again = nfa.split(Vec::new());
                    let body = inner.build(nfa, again);
                    nfa.patch(again, ordered(body));
                    start = if *min == 0 { nfa.split(ordered(body)) } else { body };
                    required = min.saturating_sub(1);
                }
                (0..required).fold(start, |next, _| inner.build(nfa, next))
            }
        }
    }
}
