use alloc::vec::Vec;

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// As [`Error::column`](crate::Error::column) does.
    Characters,
    /// Those of UTF-8.
    Bytes,
    /// As the Language Server Protocol and JavaScript do.
    Utf16,
}

/// A line and a column, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// Lines end at LF, CR LF or a lone CR.
    pub line: usize,
    /// A byte-order mark takes none.
    pub column: usize,
}

/// Turns the offsets of a text into lines and columns and back, each in logarithmic time. It borrows nothing.
///
/// ```
/// use rrp::{Lines, Position, Unit};
///
/// let lines = Lines::new("a\r\n😀b");
/// assert_eq!(lines.position(7, Unit::Utf16), Position { line: 2, column: 3 });
/// assert_eq!(lines.offset(Position { line: 2, column: 2 }, Unit::Characters), 7);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lines {
    /// Where each starts, and where it ends before its line break.
    lines: Vec<[usize; 2]>,
    wide: Vec<Wide>,
}

/// A character that is not ASCII.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Wide {
    start: usize,
    /// Where it ends in the whole text, in each unit.
    ends: [usize; 3],
}

impl Lines {
    /// Reads the text once.
    #[must_use]
    #[inline]
    pub fn new(text: &str) -> Lines {
        let mut start = if text.starts_with('\u{feff}') { 3 } else { 0 };
        let (mut lines, mut wide, mut ends) = (Vec::new(), Vec::new(), [0; 3]);
        for (at, character) in text.char_indices() {
            ends = [ends[0] + 1, at + character.len_utf8(), ends[2] + character.len_utf16()];
            if !character.is_ascii() {
                wide.push(Wide { start: at, ends });
            } else if matches!(character, '\n' | '\r') && at >= start {
                lines.push([start, at]);
                start = at + if text[at..].starts_with("\r\n") { 2 } else { 1 };
            }
        }
        lines.push([start, text.len()]);
        Lines { lines, wide }
    }

    /// How many units come before the character that has this byte.
    fn count(&self, offset: usize, unit: Unit) -> usize {
        let index = self.wide.partition_point(|wide| wide.ends[Unit::Bytes as usize] <= offset);
        let start = self.wide.get(index).map_or(offset, |next| next.start.min(offset));
        let ends = index.checked_sub(1).map_or([0; 3], |last| self.wide[last].ends);
        ends[unit as usize] + (start - ends[Unit::Bytes as usize])
    }

    /// An offset within a character or a line break counts as its start, and one past the text as its end.
    #[must_use]
    pub fn position(&self, offset: usize, unit: Unit) -> Position {
        let line = self.lines.partition_point(|line| line[0] <= offset).max(1);
        let [start, end] = self.lines[line - 1];
        Position {
            line,
            column: 1 + self.count(offset.clamp(start, end), unit) - self.count(start, unit),
        }
    }

    /// A column within a character counts as its start, one past its line as that line's end, and a line
    /// past the text as the text's end.
    #[must_use]
    pub fn offset(&self, position: Position, unit: Unit) -> usize {
        let Some(&[start, end]) = self.lines.get(position.line.saturating_sub(1)) else {
            return self.lines[self.lines.len() - 1][1];
        };
        let count = self.count(start, unit) + position.column.saturating_sub(1).min(end - start);
        let index = self.wide.partition_point(|wide| wide.ends[unit as usize] <= count);
        let ends = index.checked_sub(1).map_or([0; 3], |last| self.wide[last].ends);
        let offset = ends[Unit::Bytes as usize] + (count - ends[unit as usize]);
        self.wide.get(index).map_or(offset, |next| next.start.min(offset)).min(end)
    }
}
