//! The declarations of a grammar, and where a space goes within one.

use super::leaves::{Kind, Leaf, outermost};
use std::ops::Range;

pub struct Declaration {
    /// With its attributes and its `;`.
    pub range: Range<usize>,
    /// The first leaf after its attributes.
    pub head: usize,
    pub body: Body,
}

pub enum Body {
    None,
    /// A rule's right side, which begins at this index.
    Alternatives(usize),
    /// Declarations in braces, which open at this index.
    Block(usize),
}

pub fn declarations(leaves: &[Leaf<'_>], range: Range<usize>) -> Vec<Declaration> {
    let (mut all, mut start) = (Vec::new(), range.start);
    for index in outermost(leaves, range.clone()) {
        let (end, block) = match leaves[index].kind {
            Kind::Opener(closer) if leaves[index].text == "{" => {
                (closer + 1, Some(Body::Block(index)))
            }
            Kind::Opener(closer) => (closer + 1, None),
            _ => (index + 1, None),
        };
        if block.is_some() || leaves[index].text == ";" || end == range.end {
            let head = (start..end).find(|&at| leaves[at].kind != Kind::Attribute).unwrap_or(end);
            let body = block.or_else(|| right_side(leaves, head..end).map(Body::Alternatives));
            all.push(Declaration { range: start..end, head, body: body.unwrap_or(Body::None) });
            start = end;
        }
    }
    all
}

/// The first `=` that is not within a type.
fn equals(leaves: &[Leaf<'_>], range: Range<usize>) -> Option<usize> {
    let mut angles = 0;
    outermost(leaves, range).find(|&index| {
        angles += i32::from(leaves[index].text == "<") - i32::from(leaves[index].text == ">");
        angles == 0 && matches!(leaves[index].text, "=" | "|=")
    })
}

/// No word is reserved: one that is followed by a mark is a rule's name.
fn right_side(leaves: &[Leaf<'_>], range: Range<usize>) -> Option<usize> {
    let is_visibility =
        |&index: &usize| leaves[index].text == "pub" && leaves[index + 1].kind != Kind::Mark;
    let mut words = outermost(leaves, range.clone())
        .skip_while(|index| is_visibility(index) || leaves[*index].text == "(");
    (leaves[words.nth(1)?].kind == Kind::Mark).then(|| equals(leaves, range))?.map(|at| at + 1)
}

fn in_right_side(before: &str, leaf: &Leaf<'_>) -> bool {
    !matches!(before, "(" | ":" | "@" | ".." | "<")
        && !matches!(leaf.text, ")" | "?" | "*" | "+" | ":" | "<" | ">" | "," | ";")
}

/// In a type, and in a list of words.
fn in_head(before: &Leaf<'_>, leaf: &Leaf<'_>) -> bool {
    let is_prefix =
        matches!(before.text, "mut" | "dyn" | "const" | "as" | "use" | "scanner" | "where")
            || before.kind == Kind::Word && before.text.starts_with('\'');
    match (before.text, leaf.text) {
        (_, "," | ";" | ">" | ":") => false,
        ("," | ";" | ":" | "=" | "|=" | "+" | "->", _)
        | (_, "=" | "|=" | "+" | "->" | "{" | "}")
        | ("{", _) => true,
        (">", _) => leaf.kind == Kind::Word,
        (_, "<") => false,
        _ => match (before.kind, leaf.kind) {
            (Kind::Attribute, _) | (Kind::Word | Kind::Closer, Kind::Word) => true,
            (Kind::Mark, Kind::Mark) => !leaf.gap.is_empty && !matches!(leaf.text, "&" | "::"),
            (_, Kind::Block) => !leaf.gap.is_empty,
            (_, kind) => is_prefix && kind != Kind::Closer,
        },
    }
}

/// Notes for each leaf of the declaration whether a space goes before it.
pub fn space_out(leaves: &[Leaf<'_>], declaration: &Declaration, is_spaced: &mut [bool]) {
    let Declaration { range, head, body } = declaration;
    // What a token is defined by may be any Rust, which keeps the spaces that it has.
    let is_token = leaves.get(*head).is_some_and(|leaf| matches!(leaf.text, "token" | "skip"));
    let with = (head + 2..range.end).find(|&at| leaves[at].text == "with");
    let rust = equals(leaves, *head..range.end).into_iter().chain(with).min().filter(|_| is_token);
    for index in range.clone() {
        let (before, leaf) = (&leaves[index - 1], &leaves[index]);
        is_spaced[index] = match (body, rust) {
            _ if index == range.start => true,
            (&Body::Alternatives(start), _) if index >= start => in_right_side(before.text, leaf),
            (Body::Alternatives(_), _) | (_, None) => in_head(before, leaf),
            (_, Some(rust)) if index <= rust => in_head(before, leaf),
            (_, Some(rust)) => leaf.text != ";" && (index == rust + 1 || !leaf.gap.is_empty),
        };
    }
    if let &Body::Block(opener) = body {
        let inner = declarations(leaves, opener + 1..range.end - 1);
        inner.iter().for_each(|declaration| space_out(leaves, declaration, is_spaced));
    }
}
