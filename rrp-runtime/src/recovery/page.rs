//! The text as its author sees it: lines, indentation and words.

use crate::span::Span;
use crate::text::{BYTE_ORDER_MARK, is_trailing, last_start};
use alloc::vec::Vec;

/// The indentation of a line, in columns.
pub(super) type Indent = u16;

const TAB: Indent = 8;
/// Wider margins and longer words count as none, so that looking at one takes constant time.
const MAX_MARGIN: usize = 256;
const MAX_WORD: usize = 32;

pub(super) struct Page<'a> {
    /// It need not be UTF-8.
    pub text: &'a [u8],
    /// Where each line starts.
    starts: Vec<usize>,
    /// Some line is indented. If none is, indentation is no evidence of anything.
    pub is_indented: bool,
}

pub(super) fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn width(blanks: &[u8]) -> Indent {
    blanks
        .iter()
        .fold(0, |column, &byte| if byte == b'\t' { column / TAB * TAB + TAB } else { column + 1 })
}

/// The offsets of the bytes that may be line breaks: those from 10 to 13, and the last few. It looks at eight bytes at once.
fn low_bytes(text: &[u8]) -> impl Iterator<Item = usize> {
    const ONES: u64 = u64::MAX / 255;
    let (words, tail) = text.as_chunks::<8>();
    let in_words = words.iter().enumerate().flat_map(|(index, &word)| {
        let (word, low) = (u64::from_le_bytes(word), u64::from_le_bytes(word) & (ONES * 127));
        let mut found =
            (low + ONES * (128 - 10)) & !(low + ONES * (128 - 14)) & !word & (ONES * 128);
        core::iter::from_fn(move || {
            let at = (found != 0).then(|| 8 * index + found.trailing_zeros() as usize / 8)?;
            found &= found - 1;
            Some(at)
        })
    });
    in_words.chain(text.len() - tail.len()..text.len())
}

impl<'a> Page<'a> {
    pub fn new(text: &'a [u8]) -> Page<'a> {
        let (bytes, first) = (text, if text.starts_with(BYTE_ORDER_MARK) { 3 } else { 0 });
        let (mut starts, mut is_indented) = (alloc::vec![first], false);
        low_bytes(bytes).for_each(|at| {
            if is_line_break(bytes[at]) && !bytes[at..].starts_with(b"\r\n") {
                starts.push(at + 1);
                is_indented |= bytes.get(at + 1).is_some_and(is_blank);
            }
        });
        Page { text, starts, is_indented }
    }

    pub fn line(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset).saturating_sub(1)
    }

    /// Where a line ends, before its line break.
    pub fn end_of(&self, line: usize) -> usize {
        let Some(&next) = self.starts.get(line + 1) else { return self.text.len() };
        next - if self.text[..next].ends_with(b"\r\n") { 2 } else { 1 }
    }

    /// The indentation of a line, and where its text starts.
    pub fn margin(&self, line: usize) -> (Indent, usize) {
        let (start, rest) = (self.starts[line], &self.text[self.starts[line]..]);
        let length = rest.iter().take(MAX_MARGIN).take_while(|byte| is_blank(byte)).count();
        (width(&rest[..length]), start + length)
    }

    /// Its line's indentation, if the token begins that line.
    #[inline]
    pub fn indent_of(&self, token: Span) -> Option<Indent> {
        let (before, rest) = self.text.split_at_checked(token.start)?;
        let margin = before.len()
            - before.iter().rev().take(MAX_MARGIN).take_while(|byte| is_blank(byte)).count();
        let is_first = margin <= self.starts[0] || is_line_break(before[margin - 1]);
        (is_first && !token.is_empty() && !is_line_break(*rest.first()?))
            .then(|| width(&before[margin..]))
    }

    /// Whether a token is only blanks and a line break, or has no text. False if the text is not known.
    pub fn is_line_end(&self, token: Span) -> bool {
        let text = self.text.get(token.range()).filter(|_| !self.text.is_empty());
        text.is_some_and(|text| {
            text.len() <= MAX_MARGIN && text.iter().all(u8::is_ascii_whitespace)
        })
    }

    /// The nearest line above this one that is indented no deeper, among the last `reach`.
    pub fn head_of(&self, line: usize, reach: usize) -> Option<usize> {
        let limit = self.margin(line).0;
        (line.saturating_sub(reach)..line).rev().find(|&above| {
            let (indent, start) = self.margin(above);
            indent <= limit && start < self.end_of(above)
        })
    }

    /// The word that begins at the offset, if one does.
    pub fn word(&self, start: usize) -> Option<&'a str> {
        let (before, rest) = self.text.split_at_checked(start)?;
        let rest = rest[..rest.len().min(4 * MAX_WORD)].utf8_chunks().next()?.valid();
        let length = rest
            .char_indices()
            .take(MAX_WORD)
            .find(|found| !is_letter(found.1))
            .map_or(rest.len(), |found| found.0);
        ((1..MAX_WORD).contains(&length) && !self.ends_in_letter(before.len()))
            .then(|| &rest[..length])
    }

    pub fn ends_in_letter(&self, offset: usize) -> bool {
        let last = self
            .text
            .get(..offset)
            .and_then(|before| str::from_utf8(&before[last_start(before)..]).ok());
        last.is_some_and(|last| last.ends_with(is_letter))
    }

    /// Whether a token could end at the offset without cutting a word.
    pub fn is_between_words(&self, offset: usize) -> bool {
        self.text.get(offset..).is_some_and(|after| {
            let next =
                after[..after.len().min(4)].utf8_chunks().next().map_or("", |chunk| chunk.valid());
            !(after.first().is_some_and(|&byte| is_trailing(byte))
                || self.ends_in_letter(offset) && next.starts_with(is_letter))
        })
    }
}
