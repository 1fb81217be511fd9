//! A formatter that keeps every comment, and a blank line where there was one.

use super::grammar::tiny::kind;
use rrp::Node;

/// Deeper blocks are indented no further, so that the output stays linear in the input.
const MAX_DEPTH: usize = 40;

#[derive(Default)]
struct Page {
    text: String,
    depth: usize,
    /// The line breaks that must come before any more text.
    breaks: usize,
}

impl Page {
    fn write(&mut self, has_space: bool, text: &str) {
        let breaks = std::mem::take(&mut self.breaks);
        if breaks > 0 && !self.text.is_empty() {
            self.text += &("\n".repeat(breaks.min(2)) + &"    ".repeat(self.depth.min(MAX_DEPTH)));
        } else if has_space && !self.text.is_empty() {
            self.text.push(' ');
        }
        self.text += text;
    }

    /// A comment stays at the end of its line, or on a line of its own.
    fn skipped<'t>(&mut self, skipped: impl Iterator<Item = Node<'t, 't>>) {
        let mut breaks = 0;
        for node in skipped {
            if node.kind() == kind::COMMENT {
                self.breaks = std::mem::take(&mut breaks);
                self.write(true, node.text().trim_end());
                self.breaks = 1;
            } else {
                breaks = node.text().replace("\r\n", "\n").matches(['\n', '\r']).count();
            }
        }
        if self.breaks > 0 {
            self.breaks = breaks.max(1);
        }
    }
}

/// The tree has no errors.
pub fn format(root: Node<'_, '_>) -> String {
    let (mut page, mut last) = (Page::default(), None::<Node<'_, '_>>);
    for token in root.descendants().filter(|node| node.is_token()) {
        let (before, own) = (last.map_or("", Node::text), token.text());
        page.breaks = usize::from(
            matches!(before, ";" | "{" | "}")
                && !matches!((before, own), ("}", "else") | ("{", "}")),
        );
        page.skipped(token.skipped_before());
        page.depth -= usize::from(own == "}");
        let is_call = own == "(" && last.is_some_and(|last| last.kind() == kind::NAME);
        page.write(!(is_call || before == "(" || matches!(own, "," | ";" | ")")), own);
        page.depth += usize::from(own == "{");
        last = Some(token);
    }
    page.skipped(
        if last.is_some() {
            Vec::from_iter(root.skipped_after())
        } else {
            root.descendants().collect()
        }
        .into_iter(),
    );
    if page.text.is_empty() { page.text } else { page.text + "\n" }
}
