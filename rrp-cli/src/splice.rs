//! A text with some of its bytes replaced.

use std::ops::Range;

/// An edit that lies within an earlier one is passed over. An insertion comes before what is replaced at its place.
pub fn edited(text: &str, mut edits: Vec<(Range<usize>, impl AsRef<str>)>) -> String {
    let (mut output, mut done) = (String::new(), 0);
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    for (range, replacement) in edits {
        if range.start >= done {
            output.extend([&text[done..range.start], replacement.as_ref()]);
            done = range.end;
        }
    }
    output + &text[done..]
}
