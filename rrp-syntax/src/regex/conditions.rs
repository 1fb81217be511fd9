//! Anchors, word boundaries and look-around, each as a condition on the two characters around it.

use super::extensions::LOOKS;
use super::pattern::{Read, Unit, parse};
use regex_syntax::hir::{self, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use regex_syntax::utf8::{Utf8Range, Utf8Sequences};
use rrp_core::syntax::{Case, Condition, Regex, Side};

#[derive(Clone, Copy)]
pub(super) enum Look<'a> {
    Known(hir::Look),
    /// How it opens, after its `(?`, and what it holds.
    Around(&'static str, &'a Hir),
}

pub(super) fn look(hir: &Hir) -> Option<Look<'_>> {
    match hir.kind() {
        HirKind::Look(look) => Some(Look::Known(*look)),
        HirKind::Capture(group) => {
            let name = group.name.as_deref()?;
            LOOKS
                .iter()
                .find(|look| name.starts_with(look.1))
                .map(|look| Look::Around(look.0, &group.sub))
        }
        _ => None,
    }
}

fn characters(hir: &Hir, unit: Unit) -> Read<Side> {
    let mut regex = body(hir, unit)?;
    loop {
        regex = match regex {
            Regex::Set(characters) => return Ok(Side { characters, has_edge: false }),
            Regex::Sequence(mut parts) if parts.len() == 1 => parts.remove(0),
            Regex::Choice(_) if unit == Unit::Byte && matches!(hir.kind(), HirKind::Class(_)) => {
                return Err(Some("a token sees one byte around it, and so no Unicode class or `\\b`\nhelp: let `(?u)` end before it".to_owned()));
            }
            _ => {
                let message = "look-around sees one character, so it holds one character or class\n\
                               help: to look further, give the token a `with` function, or use a scanner";
                return Err(Some(message.to_owned()));
            }
        }
    }
}

fn not(side: &Side) -> Side {
    let ranges = side.characters.iter().map(|&(first, last)| ClassUnicodeRange::new(first, last));
    let mut class = ClassUnicode::new(ranges);
    class.negate();
    Side {
        characters: class.iter().map(|range| (range.start(), range.end())).collect(),
        has_edge: !side.has_edge,
    }
}

impl Look<'_> {
    pub fn can_begin(self) -> bool {
        use hir::Look::*;
        matches!(self, Look::Around("<=" | "<!", _) | Look::Known(Start | StartLF | StartCRLF))
            || self.is_boundary()
    }

    pub fn can_end(self) -> bool {
        use hir::Look::*;
        matches!(self, Look::Around("=" | "!", _) | Look::Known(End | EndLF | EndCRLF))
            || self.is_boundary()
    }

    fn is_boundary(self) -> bool {
        use hir::Look::*;
        matches!(self, Look::Known(WordAscii | WordAsciiNegate | WordUnicode | WordUnicodeNegate))
    }

    pub fn condition(self, unit: Unit) -> Read<Condition> {
        use hir::Look::*;
        let side = |characters: &str, has_edge: bool| Side {
            characters: characters.chars().map(|one| (one, one)).collect(),
            has_edge,
        };
        let any = || not(&side("", false));
        Ok(match self {
            Look::Around("<=", inner) => vec![(characters(inner, unit)?, any())],
            Look::Around("<!", inner) => vec![(not(&characters(inner, unit)?), any())],
            Look::Around("=", inner) => vec![(any(), characters(inner, unit)?)],
            Look::Around(_, inner) => vec![(any(), not(&characters(inner, unit)?))],
            Look::Known(Start) => vec![(side("", true), any())],
            Look::Known(End) => vec![(any(), side("", true))],
            Look::Known(StartLF) => vec![(side("\n", true), any())],
            Look::Known(EndLF) => vec![(any(), side("\n", true))],
            Look::Known(StartCRLF) => {
                vec![(side("\n", true), any()), (side("\r", false), not(&side("\n", false)))]
            }
            Look::Known(EndCRLF) => {
                vec![(any(), side("\r", true)), (not(&side("\r", false)), side("\n", false))]
            }
            Look::Known(boundary) => {
                let is_ascii = matches!(boundary, WordAscii | WordAsciiNegate);
                let word = characters(
                    &parse(if is_ascii { r"(?-u)\w" } else { r"\w" }, Unit::Character)?,
                    unit,
                )?;
                let other = not(&word);
                match boundary {
                    WordAscii | WordUnicode => vec![(word.clone(), other.clone()), (other, word)],
                    _ => vec![(word.clone(), word), (other.clone(), other)],
                }
            }
        })
    }

    pub fn misplaced(self) -> String {
        let (name, edge, sign) = match (self, self.can_begin(), self.can_end()) {
            (_, false, false) => {
                return "a token cannot have a word boundary such as `\\<` or `\\b{start}`\n\
                        help: at its start write `(?<!\\w)`, and at its end `(?!\\w)`"
                    .to_owned();
            }
            (_, true, true) => ("a word boundary", "the start or the end", None),
            (Look::Around(..), true, _) => ("a look-behind", "the start", None),
            (Look::Around(..), _, true) => ("a look-ahead", "the end", None),
            (_, true, _) => ("the anchor `^` or `\\A`", "the start", Some('^')),
            (_, _, true) => ("the anchor `$` or `\\z`", "the end", Some('$')),
        };
        let escape = sign.map_or(String::new(), |sign| {
            format!("; to match the character itself, write `\\{sign}`")
        });
        format!(
            "{name} can stand only at {edge} of a regex, or of one of its top-level alternatives\n\
             help: write the case that needs it as a top-level alternative of its own{escape}"
        )
    }
}

pub(super) fn body(hir: &Hir, unit: Unit) -> Read<Regex> {
    if let Some(look) = look(hir) {
        return Err(Some(look.misplaced()));
    }
    let all =
        |parts: &[Hir]| parts.iter().map(|part| body(part, unit)).collect::<Read<Vec<Regex>>>();
    Ok(match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => Regex::Sequence(Vec::new()),
        HirKind::Concat(parts) => Regex::Sequence(all(parts)?),
        HirKind::Alternation(parts) => Regex::Choice(all(parts)?),
        HirKind::Capture(capture) => body(&capture.sub, unit)?,
        HirKind::Literal(literal) if unit == Unit::Byte => Regex::literal(
            &String::from_iter(literal.0.iter().copied().map(char::from)),
            &Case::Exact,
        ),
        HirKind::Class(Class::Unicode(class)) if unit == Unit::Byte && !class.is_ascii() => {
            let sequences =
                class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
            let set = |bytes: &Utf8Range| Regex::Set(vec![(bytes.start.into(), bytes.end.into())]);
            Regex::Choice(
                sequences
                    .map(|one| Regex::Sequence(one.as_slice().iter().map(set).collect()))
                    .collect(),
            )
        }
        // In text, the parser refuses whatever could match invalid UTF-8, so literals are whole
        // characters and classes of bytes are ASCII.
        HirKind::Literal(literal) => {
            Regex::literal(&String::from_utf8_lossy(&literal.0), &Case::Exact)
        }
        HirKind::Class(Class::Bytes(class)) => Regex::Set(
            class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
        ),
        HirKind::Class(Class::Unicode(class)) => {
            Regex::Set(class.iter().map(|range| (range.start(), range.end())).collect())
        }
        HirKind::Repetition(repeat) => {
            let inner = Box::new(body(&repeat.sub, unit)?);
            Regex::Repeat { inner, min: repeat.min, max: repeat.max, greedy: repeat.greedy }
        }
    })
}
