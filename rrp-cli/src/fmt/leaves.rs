//! A grammar as a flat list of the pieces that are never taken apart, each with what lies before it.

use proc_macro2::{Delimiter, Group, TokenTree};
use std::ops::Range;

/// Marks that are one leaf if nothing stands between them.
const OPERATORS: [&str; 5] = ["::", "->", "=>", "..", "|="];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A name, a lifetime or a literal.
    Word,
    Mark,
    /// With the index of its closer.
    Opener(usize),
    Closer,
    Attribute,
    /// An action, or other Rust in braces.
    Block,
}

pub struct Comment<'a> {
    pub text: &'a str,
    /// The line breaks before it.
    pub breaks: usize,
}

/// What lies between two leaves. A doc comment is a comment here.
pub struct Gap<'a> {
    pub comments: Vec<Comment<'a>>,
    /// The line breaks after its last comment.
    pub breaks: usize,
    pub is_empty: bool,
}

pub struct Leaf<'a> {
    pub gap: Gap<'a>,
    pub text: &'a str,
    pub kind: Kind,
}

/// That of the comment that the text begins with. Block comments nest.
fn comment_length(text: &str) -> usize {
    if text.starts_with("//") {
        return text.lines().next().unwrap_or_default().trim_end().len();
    }
    let (mut depth, mut at) = (0, 0);
    while at < text.len() {
        match text.as_bytes()[at..] {
            [b'/', b'*', ..] => (depth, at) = (depth + 1, at + 2),
            [b'*', b'/', ..] if depth == 1 => return at + 2,
            [b'*', b'/', ..] => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    text.len()
}

impl<'a> Gap<'a> {
    fn new(mut text: &'a str) -> Gap<'a> {
        let (mut comments, is_empty) = (Vec::new(), text.is_empty());
        loop {
            let (space, rest) = text.split_at(text.find('/').unwrap_or(text.len()));
            let breaks = space.matches('\n').count();
            if rest.is_empty() {
                return Gap { comments, breaks, is_empty };
            }
            let comment;
            (comment, text) = rest.split_at(comment_length(rest));
            comments.push(Comment { text: comment, breaks });
        }
    }

    /// Whether the leaves on its two sides cannot stand on one line.
    pub fn breaks_line(&self) -> bool {
        let is_tall = |comment: &Comment<'_>| {
            comment.breaks > 0 || comment.text.starts_with("//") || comment.text.contains('\n')
        };
        self.breaks > 1 || self.comments.iter().any(is_tall)
    }
}

struct Cutter<'a> {
    source: &'a str,
    leaves: Vec<Leaf<'a>>,
    /// Of the last leaf.
    last: Range<usize>,
}

impl Cutter<'_> {
    fn push(&mut self, range: Range<usize>, kind: Kind) {
        let gap = Gap::new(&self.source[self.last.end..range.start]);
        self.leaves.push(Leaf { gap, text: &self.source[range.clone()], kind });
        self.last = range;
    }

    /// Adds a token to the last leaf if the two are one, and else as a leaf of its own.
    fn add(&mut self, range: Range<usize>, kind: Kind) {
        let (last, joined) = (self.leaves.len() - 1, &self.source[self.last.start..range.end]);
        let kind = match self.leaves[last].text {
            "'" => Kind::Word,
            "#" if kind == Kind::Attribute => kind,
            _ if OPERATORS.contains(&joined) => Kind::Mark,
            _ => return self.push(range, kind),
        };
        (self.leaves[last].text, self.leaves[last].kind, self.last.end) = (joined, kind, range.end);
    }

    /// Whether braces hold declarations here, as they do after `mode text`.
    fn is_at_block(&self) -> bool {
        let mut own = self
            .leaves
            .iter()
            .rev()
            .take_while(|leaf| !matches!(leaf.text, ";" | "{" | "}" | "=" | "|="));
        let first = own.by_ref().filter(|leaf| leaf.kind != Kind::Attribute).last();
        let after =
            self.leaves.iter().rev().find(|leaf| matches!(leaf.text, ";" | "{" | "}" | "=" | "|="));
        after.is_some_and(|leaf| !leaf.text.contains('='))
            && first.is_some_and(|leaf| matches!(leaf.text, "mode" | "layout" | "scanner"))
    }
}

/// The first leaf is the call's opening brace, and the last its closing one.
pub fn of<'a>(source: &'a str, call: &Group) -> Vec<Leaf<'a>> {
    let start = call.span().byte_range().start;
    let mut cutter = Cutter { source, leaves: Vec::new(), last: start..start };
    let mut open = Vec::new();
    let mut next = Some(TokenTree::Group(call.clone()));
    loop {
        match next {
            Some(token) => {
                let range = token.span().byte_range();
                let is_doc =
                    ["//", "/*"].iter().any(|opening| source[range.clone()].starts_with(opening));
                let follows_hash = cutter.leaves.last().is_some_and(|last| last.text == "#");
                match &token {
                    _ if is_doc => {}
                    TokenTree::Group(_) if follows_hash => cutter.add(range, Kind::Attribute),
                    TokenTree::Group(group)
                        if group.delimiter() == Delimiter::Brace
                            && !open.is_empty()
                            && !(open.len() == 1 && cutter.is_at_block()) =>
                    {
                        cutter.push(range, Kind::Block)
                    }
                    TokenTree::Group(group) => {
                        open.push((group.stream().into_iter(), cutter.leaves.len(), range.end));
                        cutter.push(range.start..range.start + 1, Kind::Opener(0));
                    }
                    TokenTree::Punct(_) => cutter.add(range, Kind::Mark),
                    _ => cutter.add(range, Kind::Word),
                }
            }
            None => {
                let Some((_, opener, end)) = open.pop() else { return cutter.leaves };
                cutter.leaves[opener].kind = Kind::Opener(cutter.leaves.len());
                cutter.push(end - 1..end, Kind::Closer);
            }
        }
        next = open.last_mut().and_then(|innermost| innermost.0.next());
    }
}

/// The indices of the range that lie within no brackets. Each opener stands for all up to its closer.
pub fn outermost(leaves: &[Leaf<'_>], range: Range<usize>) -> impl Iterator<Item = usize> {
    let after = |&index: &usize| match leaves.get(index)?.kind {
        Kind::Opener(closer) => Some(closer + 1),
        _ => Some(index + 1),
    };
    std::iter::successors(Some(range.start), after).take_while(move |&index| index < range.end)
}
