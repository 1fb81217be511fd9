//! Writes leaves one after the other, with all the comments and blank lines between them.

use super::leaves::{Gap, Kind, Leaf};
use super::rustfmt::Style;
use unicode_width::UnicodeWidthStr;

/// What goes before a leaf, unless its gap needs a line break.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Before {
    Nothing,
    Space,
    Break,
}

pub struct Page {
    pub text: String,
    style: Style,
    /// The steps of indentation of the last line.
    pub level: usize,
    pub column: usize,
    /// The last leaf opens a bracket, after which no line is left blank.
    is_after_opener: bool,
}

impl Page {
    pub fn new(style: Style) -> Page {
        Page { text: String::new(), style, level: 0, column: 0, is_after_opener: false }
    }

    pub fn write(&mut self, text: &str) {
        self.text += text;
        self.column = match text.rsplit_once('\n') {
            Some((_, last)) => last.width(),
            None => self.column + text.width(),
        };
    }

    pub fn break_line(&mut self, level: usize, leaves_blank: bool) {
        let count = 1 + usize::from(leaves_blank && !self.is_after_opener);
        self.text += &(self.style.line_end.repeat(count) + &self.style.indent(level));
        (self.level, self.column) = (level, level * self.style.step);
    }

    /// A comment stays on the line that it trails, or on one of its own. Tells whether the last line has only comments.
    pub fn comments(&mut self, gap: &Gap<'_>, level: usize) -> bool {
        let mut is_alone = false;
        for comment in &gap.comments {
            match comment.breaks {
                0 => self.write(" "),
                breaks => self.break_line(level, breaks > 1),
            }
            self.write(comment.text);
            (is_alone, self.is_after_opener) = (is_alone || comment.breaks > 0, false);
        }
        is_alone
    }

    /// Goes past the leaf's gap, and writes `text` for it. If it begins a line, that has this `level`.
    pub fn put(&mut self, leaf: &Leaf<'_>, text: &str, before: Before, level: usize) {
        let (gap, closes) = (&leaf.gap, leaf.kind == Kind::Closer && before == Before::Break);
        let follows_comment = self.comments(gap, level + usize::from(closes)) && gap.breaks == 0;
        if !follows_comment && (before == Before::Break || gap.breaks_line()) {
            self.break_line(level, gap.breaks > 1 && !closes);
        } else if before != Before::Nothing || !gap.comments.is_empty() {
            self.write(" ");
        }
        self.write(text);
        self.is_after_opener = matches!(leaf.kind, Kind::Opener(_));
    }
}
