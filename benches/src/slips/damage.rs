//! Breaks a valid file as people do.

use super::Lines;
use super::languages::Part;
use crate::random::Random;
use rrp::Span;
use std::ops::{Range, RangeInclusive};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    CutLine,
    LostCloser,
    LostOpeningLine,
    OpenString,
    Misspelling,
}

#[derive(Clone)]
pub struct Slip {
    pub range: Range<usize>,
    pub replacement: String,
    pub line: usize,
    /// The lines of the tokens that have lost their partners.
    pub partners: Vec<usize>,
    /// The lines whose statements need not survive: its own, and those of a block that lost its opening.
    pub lines: RangeInclusive<usize>,
}

#[derive(Clone, Copy)]
struct Token<'text> {
    name: &'static str,
    span: Span,
    parent: Span,
    text: &'text str,
}

/// A valid file.
pub struct Original<'tree> {
    text: &'tree str,
    lines: &'tree Lines,
    /// Those that have text.
    tokens: Vec<Token<'tree>>,
    /// The opener, any keyword such as `else`, and the closer. In Python, a block's first token, its
    /// clauses, and the token after it.
    groups: Vec<Vec<Range<usize>>>,
}

fn is_word(token: &Token<'_>) -> bool {
    token.name.starts_with('"') && token.text.bytes().all(|byte| byte.is_ascii_alphabetic())
}

fn is_closer(token: &Token<'_>) -> bool {
    token.name.starts_with('"') && [")", "]", "]]", "}", "end"].contains(&token.text)
}

impl<'tree> Original<'tree> {
    pub fn new(text: &'tree str, lines: &'tree Lines, parts: &[Part]) -> Self {
        let token = |&Part { name, span, parent, .. }: &Part| Token {
            name,
            span,
            parent,
            text: &text[span.range()],
        };
        let tokens = parts.iter().filter(|part| part.is_token).map(token);
        let tokens: Vec<_> = tokens.filter(|token| !token.text.trim().is_empty()).collect();
        let (mut groups, mut open) = (Vec::new(), Vec::<Vec<Range<usize>>>::new());
        let has_ends = tokens.iter().any(|token| token.name == r#""end""#);
        for token in tokens.iter().filter(|token| token.name.starts_with('"')) {
            let own = token.span.range();
            let begins_rule = token.parent.start == own.start;
            match token.text {
                "(" | "[" | "[[" | "{" => open.push(vec![own]),
                "function" | "if" | "for" | "while" | "repeat" if has_ends => open.push(vec![own]),
                "do" if begins_rule => open.push(vec![own]),
                "else" | "elseif" if has_ends => {
                    open.last_mut().into_iter().for_each(|group| group.push(own.clone()))
                }
                ")" | "]" | "]]" | "}" | "end" | "until" => {
                    groups.extend(open.pop().map(|group| [group, vec![own]].concat()))
                }
                _ => {}
            }
        }
        for block in parts.iter().filter(|part| part.name == "CompoundStatement") {
            let span = block.span;
            let margin = span.start - lines.start(lines.of(span.start));
            let inside = &tokens[tokens.partition_point(|token| token.span.start < span.start)..];
            let is_level = |token: &&Token<'_>| {
                token.span.start - lines.start(lines.of(token.span.start)) == margin
            };
            let length = inside.partition_point(|token| token.span.start < span.end);
            let clauses = inside[..length].iter().filter(is_level).filter(|token| is_word(token));
            let mut group: Vec<_> = clauses.map(|token| token.span.range()).collect();
            group.push(
                inside
                    .get(length)
                    .map_or(span.end..span.end, |next| next.span.start..next.span.start),
            );
            groups.push(group);
        }
        Original { text, lines, tokens, groups }
    }

    /// None if the place that it picks does not lend itself.
    pub fn slip(&self, kind: Kind, random: &mut Random) -> Option<Slip> {
        let mut pick = |fits: &dyn Fn(&Token<'_>) -> bool| {
            let all: Vec<Token<'_>> = self.tokens.iter().copied().filter(fits).collect();
            (!all.is_empty()).then(|| random.pick(&all))
        };
        match kind {
            Kind::CutLine => {
                let line = self.lines.of(pick(&|_| true)?.span.start);
                let own: Vec<_> = self.on_line(line)?.iter().map(|token| token.span.end).collect();
                let kept = (own.len() > 1).then(|| random.pick(&own[..own.len() - 1]))?;
                Some(self.removal(kept..self.end_of(line)))
            }
            Kind::LostCloser => Some(self.removal(pick(&is_closer)?.span.range())),
            Kind::LostOpeningLine => {
                let line_of = |token: &Range<usize>| self.lines.of(token.start);
                let blocks: Vec<_> = self
                    .groups
                    .iter()
                    .filter(|group| line_of(&group[0]) < line_of(&group[group.len() - 1]))
                    .collect();
                let line = line_of(&(!blocks.is_empty()).then(|| random.pick(&blocks))?[0]);
                self.on_line(line)?;
                let slip = self.removal(self.lines.start(line)..self.lines.start(line + 1));
                (slip.partners.iter().all(|&partner| partner > line)).then_some(slip)
            }
            Kind::OpenString => {
                let ends_string = |token: &Token<'_>| {
                    token.text.ends_with(['"', '\''])
                        && (token.name == "END"
                            || token.span.len() > 2
                                && token.name != "TEXT"
                                && token.text.matches(['"', '\'']).count() > 1)
                };
                let token = pick(&ends_string)?;
                let is_triple = ["\"\"\"", "'''"].iter().any(|quotes| token.text.ends_with(quotes));
                let mut slip =
                    self.removal(token.span.end - if is_triple { 3 } else { 1 }..token.span.end);
                let opening = if token.name == "END" { token.parent } else { token.span };
                slip.partners.push(self.lines.of(opening.start));
                Some(slip)
            }
            Kind::Misspelling => {
                let token = pick(&|token| is_word(token) && token.span.len() > 1)?;
                let mut letters = token.text.as_bytes().to_vec();
                let at = random.below(letters.len() - 1);
                match random.below(4) {
                    0 => letters.swap(at, at + 1),
                    1 => drop(letters.remove(at + 1)),
                    2 => letters.insert(at, letters[at]),
                    _ => letters[at + 1] = b'a' + random.below(26) as u8,
                }
                let (replacement, line) =
                    (String::from_utf8(letters).ok()?, self.lines.of(token.span.start));
                Some(Slip {
                    range: token.span.range(),
                    replacement,
                    line,
                    partners: Vec::new(),
                    lines: line..=line,
                })
            }
        }
    }

    fn end_of(&self, line: usize) -> usize {
        self.text[..self.lines.start(line + 1)].trim_end_matches(['\r', '\n']).len()
    }

    /// None if a token runs into the line or out of it.
    fn on_line(&self, line: usize) -> Option<&[Token<'tree>]> {
        let (start, end) = (self.lines.start(line), self.end_of(line));
        let rest = &self.tokens[self.tokens.partition_point(|token| token.span.end <= start)..];
        let own = &rest[..rest.partition_point(|token| token.span.start < end)];
        (own.first()?.span.start >= start && own.last()?.span.end <= end).then_some(own)
    }

    fn removal(&self, range: Range<usize>) -> Slip {
        let is_lost = |token: &Range<usize>| {
            !token.is_empty() && range.start <= token.start && token.end <= range.end
        };
        let (line, mut partners) = (self.lines.of(range.start), Vec::new());
        let mut last = line;
        for group in self.groups.iter().filter(|group| group.iter().any(is_lost)) {
            let lines = group
                .iter()
                .filter(|token| !is_lost(token))
                .map(|token| self.lines.of(token.start));
            if is_lost(&group[0]) {
                last = lines.clone().fold(last, usize::max);
                partners.extend(lines);
            } else {
                partners.push(self.lines.of(group[0].start));
            }
        }
        Slip { range, replacement: String::new(), line, partners, lines: line..=last }
    }
}

/// The slips are in the order of the text.
pub fn damaged(text: &str, slips: &[Slip]) -> String {
    let mut text = text.to_owned();
    slips.iter().rev().for_each(|slip| text.replace_range(slip.range.clone(), &slip.replacement));
    text
}

/// Where an offset of the damaged text was before.
pub fn original_offset(slips: &[Slip], mut offset: usize) -> usize {
    for slip in slips {
        if offset > slip.range.start {
            offset = (offset + slip.range.len())
                .saturating_sub(slip.replacement.len())
                .max(slip.range.start);
        }
    }
    offset
}
