//! What an editor asks: views, completions and the ways from node to node.

use super::wire::{Wire, record};
use super::{Calls, Fault, Input, quietly};
use rrp::Node;

record! {
    Offer {
        offset: usize,
        start: usize,
        end: usize,
        can_end: bool,
        /// Whether `tree` accepts the text cut at the word's start. None if it meets a limit or a known mistake.
        is_cut_accepted: Option<bool>,
        is_cut_mistaken: bool,
        tokens: Vec<String>,
        rules: Vec<String>,
        open: Vec<String>,
    }
}

pub fn offer(calls: &Calls, input: &Input, offset: usize) -> Offer {
    let completion = (calls.complete)(input, offset);
    let names =
        |all: &[rrp::Candidate]| Vec::from_iter(all.iter().map(|one| one.name().to_owned()));
    for token in completion.tokens() {
        assert_eq!(
            token.text().map(|text| format!("{text:?}")),
            token.name().starts_with('"').then(|| token.name().to_owned())
        );
    }
    let rrp::Span { start, end } = completion.word();
    let cut =
        input.text.is_char_boundary(start).then(|| quietly(|| (calls.tree)(&input.up_to(start))));
    let is_cut_mistaken = matches!(&cut, Some(Err(fault)) if fault.is_mistake());
    let cut = cut.filter(|tree| !is_cut_mistaken && !tree.as_ref().is_err_and(Fault::is_limit));
    Offer {
        can_end: completion.can_end(),
        is_cut_accepted: cut.map(|tree| tree.is_ok()),
        is_cut_mistaken,
        offset,
        start,
        end,
        tokens: names(completion.tokens()),
        rules: names(completion.rules()),
        open: names(completion.open()),
    }
}

/// What `describe` gives for each rule of a tree.
pub fn describe_all(tree: &rrp::Tree<'_>, describe: fn(Node<'_, '_>) -> String) -> Vec<String> {
    let nodes = [tree.root()].into_iter().chain(tree.root().descendants());
    nodes.filter(|node| node.is_rule()).map(describe).collect()
}

/// A node, or a view of one.
pub trait Viewed<'t>: Copy {
    fn seen(self) -> Node<'t, 't>;
}

impl<'t> Viewed<'t> for Node<'t, 't> {
    fn seen(self) -> Node<'t, 't> {
        self
    }
}

/// What a method of a view gives. `One` is found before `Several`, which takes one more reference.
pub struct Given<T>(pub T);

pub trait One<'t> {
    fn nodes(&self) -> Vec<Node<'t, 't>>;
}

impl<'t, T: Viewed<'t>> One<'t> for Given<T> {
    fn nodes(&self) -> Vec<Node<'t, 't>> {
        vec![self.0.seen()]
    }
}

pub trait Several<'t> {
    fn nodes(&self) -> Vec<Node<'t, 't>>;
}

impl<'t, T: IntoIterator<Item: Viewed<'t>> + Clone> Several<'t> for &Given<T> {
    fn nodes(&self) -> Vec<Node<'t, 't>> {
        self.0.clone().into_iter().map(Viewed::seen).collect()
    }
}

/// The places of some nodes among the children of another. One that is not there must be missing.
pub fn places(name: &str, parent: Node<'_, '_>, nodes: &[Node<'_, '_>]) -> String {
    let place = |node: &Node<'_, '_>| {
        check_ways(*node);
        let place = parent.children().position(|child| child == *node);
        assert!(place.is_some() || node.is_missing() && node.text().is_empty());
        place.map_or(-1, |place| place as isize)
    };
    let places = Vec::from_iter(nodes.iter().map(place));
    if places.is_empty() { String::new() } else { format!(" {name}={places:?}") }
}

#[macro_export]
macro_rules! part {
    ($node:ident, $name:ident, $given:expr) => {
        places(stringify!($name), $node, &(&Given($given)).nodes())
    };
}

/// Each way from a node agrees with the lists of children and of leaves.
pub fn check_ways<T: rrp::Text + ?Sized>(node: Node<'_, '_, T>) {
    let children = Vec::from_iter(node.children());
    for (index, child) in children.iter().enumerate() {
        assert_eq!(child.next_sibling(), children.get(index + 1).copied());
        assert_eq!(child.previous_sibling(), children.get(index.wrapping_sub(1)).copied());
        assert!(child.ancestors().eq([node].into_iter().chain(node.ancestors())));
    }
    let (before, after) =
        (Vec::from_iter(node.skipped_before()), Vec::from_iter(node.skipped_after()));
    // Finding a token among the leaves takes a pass over the tree, so in a long text only the last ones are checked.
    let root = node.ancestors().last().unwrap_or(node);
    if node.is_token() && !node.span().is_empty() && node.span().end + 200 > root.span().end {
        let leaves = Vec::from_iter(
            root.descendants().filter(|leaf| !leaf.is_rule() && !leaf.span().is_empty()),
        );
        let place = leaves.iter().position(|leaf| *leaf == node).unwrap();
        let skipped = |leaf: &&Node<'_, '_, T>| leaf.is_skipped();
        assert!(before.iter().rev().eq(leaves[..place].iter().rev().take_while(skipped)));
        assert!(after.iter().eq(leaves[place + 1..].iter().take_while(skipped)));
    }
}
