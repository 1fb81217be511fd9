//! The lines of an error, with carets.

use super::Error;
use super::location::Location;
use crate::span::Span;
use alloc::string::String;
use alloc::vec::Vec;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use core::ops::Range;

/// A line is cut this many characters before a mark's start, and twice as many after it.
const MARGIN: usize = 50;

/// A line or a part of one, made safe to print.
struct Excerpt {
    line: usize,
    range: Range<usize>,
    shown: String,
    /// For each character of `range`: its offset in the text, and in `shown`.
    offsets: Vec<(usize, usize)>,
    marks: Vec<usize>,
}

/// Control characters, and those that reorder or break a line, would change what a terminal shows.
fn is_safe(character: char) -> bool {
    character == '\t'
        || !(character.is_control()
            || matches!(character, '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}'))
}

impl Excerpt {
    fn around(text: &str, offset: usize) -> Excerpt {
        let first = Location::start_of(text);
        let offset = (offset.max(first.offset)..text.len())
            .find(|&at| text.is_char_boundary(at))
            .unwrap_or(text.len());
        // The LF of a CR LF is still on the line that they end.
        let offset = offset
            - usize::from(text[..offset].ends_with('\r') && text[offset..].starts_with('\n'));
        let before = text[first.offset..offset].rsplit(['\n', '\r']).next().unwrap_or_default();
        let after = text[offset..].split(['\n', '\r']).next().unwrap_or_default();
        let is_long = before.chars().nth(2 * MARGIN).is_some();
        let cut_before =
            before.char_indices().nth_back(MARGIN).filter(|_| is_long).map(|(at, _)| at);
        let cut_after = after.char_indices().nth(2 * MARGIN).map(|(at, _)| at);
        let range = offset - before.len() + cut_before.unwrap_or(0)
            ..offset + cut_after.unwrap_or(after.len());
        let (mut shown, mut offsets) = (String::from(cut_before.map_or("", |_| "…")), Vec::new());
        for (at, character) in text[range.clone()].char_indices() {
            offsets.push((range.start + at, shown.len()));
            if is_safe(character) {
                shown.push(character)
            } else {
                shown.extend(character.escape_default())
            }
        }
        offsets.push((range.end, shown.len()));
        shown.extend(cut_after.map(|_| '…'));
        // An empty source would show no line at all.
        shown.push('\n');
        Excerpt {
            line: first.moved_to(text, offset).line,
            range,
            shown,
            offsets,
            marks: Vec::new(),
        }
    }

    fn shown_range(&self, span: Span) -> Range<usize> {
        let [start, end] = [span.start, span.end].map(|offset| {
            let index = self.offsets.partition_point(|known| known.0 < offset);
            self.offsets[index.min(self.offsets.len() - 1)].1
        });
        start..end
    }
}

impl<E> Error<E> {
    /// The lines of `text` that the error is about, numbered and with carets, to print below it.
    ///
    /// Control characters are escaped, and a long line is cut. This needs the feature
    /// `annotate-snippets`.
    #[must_use]
    pub fn snippet(&self, text: &str) -> String {
        draw(text, &self.marks())
    }

    /// As [`snippet`](Self::snippet), for a grammar with `type Input = [u8];`. What is UTF-8 shows as text.
    #[must_use]
    pub fn snippet_of_bytes(&self, bytes: &[u8]) -> String {
        let (mut text, mut marks) = (String::new(), self.marks());
        let mut places = Vec::from_iter(
            marks
                .iter_mut()
                .flat_map(|(Span { start, end }, _)| [start, end])
                .map(|place| (*place, place)),
        );
        let mut done = 0;
        for chunk in bytes.utf8_chunks() {
            text += chunk.valid();
            done += chunk.valid().len();
            for byte in chunk.invalid() {
                text.extend(byte.escape_ascii().map(char::from));
                places
                    .iter_mut()
                    .filter(|place| place.0 > done)
                    .for_each(|place| *place.1 += r"\xff".len() - 1);
                done += 1;
            }
        }
        draw(&text, &marks)
    }
}

fn draw(text: &str, marks: &[(Span, String)]) -> String {
    let mut excerpts = Vec::<Excerpt>::new();
    for (index, (span, _)) in marks.iter().enumerate() {
        let holds = |known: &Excerpt| (known.range.start..=known.range.end).contains(&span.start);
        let at = excerpts.iter().position(holds).unwrap_or_else(|| {
            excerpts.push(Excerpt::around(text, span.start));
            excerpts.len() - 1
        });
        excerpts[at].marks.push(index);
    }
    excerpts.sort_by_key(|excerpt| excerpt.range.start);
    let snippets = excerpts.iter().map(|excerpt| {
        let annotations = excerpt.marks.iter().map(|&index| {
            let (span, label) = &marks[index];
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            kind.span(excerpt.shown_range(*span))
                .label(Some(label.as_str()).filter(|label| !label.is_empty()))
        });
        Snippet::source(excerpt.shown.as_str()).line_start(excerpt.line).annotations(annotations)
    });
    let group = Group::with_level(Level::ERROR).elements(snippets);
    let shown = Renderer::plain().term_width(usize::from(u16::MAX)).render(&[group]);
    // Such a line would name the file of the next excerpt.
    shown.lines().filter(|line| line.trim() != ":::").collect::<Vec<&str>>().join("\n")
}
