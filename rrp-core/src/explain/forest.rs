//! The trees of examples. Equal trees are one node, so comparing them is comparing numbers.

use crate::collections::{Interner, Listed, PushAll, distinct, index};
use crate::sentences::Sentences;
use rrp_tables::Symbol;

index!(TreeId);

/// A node is its symbol, whether it is opened, and its children. One that is not opened is a
/// token, or a rule that stands for its shortest match.
#[derive(Default)]
pub(super) struct Forest(Interner);

impl Forest {
    pub fn whole(&mut self, symbol: Symbol) -> TreeId {
        TreeId::new(self.0.intern(&[symbol.0, 0]).0)
    }

    pub fn branch(&mut self, rule: Symbol, children: &[TreeId]) -> TreeId {
        let key: Vec<u32> =
            [rule.0, 1].into_iter().chain(children.iter().map(|child| child.0)).listed();
        TreeId::new(self.0.intern(&key).0)
    }

    fn symbol(&self, tree: TreeId) -> Symbol {
        Symbol(self.0.get(tree.index())[0])
    }

    fn children(&self, tree: TreeId) -> Vec<TreeId> {
        self.0.get(tree.index())[2..].iter().copied().map(TreeId).listed()
    }

    fn preorder(&self, tree: TreeId) -> Vec<TreeId> {
        let mut pending = vec![tree];
        std::iter::from_fn(|| {
            pending.pop().inspect(|&next| pending.extend(self.children(next).iter().rev()))
        })
        .listed()
    }

    /// The symbols of the nodes that are not opened.
    pub fn frontier(&self, tree: TreeId) -> Vec<Symbol> {
        self.preorder(tree)
            .into_iter()
            .filter(|node| self.0.get(node.index())[1] == 0)
            .map(|node| self.symbol(node))
            .listed()
    }

    /// Both trees, without what surrounds their differences and with what they share left flat.
    pub fn show_pair(
        &self,
        sentences: &Sentences<'_>,
        mut trees: [TreeId; 2],
        same_input: bool,
    ) -> [String; 2] {
        loop {
            let [ours, theirs] = trees.map(|tree| self.children(tree));
            let differing: Vec<[TreeId; 2]> = ours
                .iter()
                .zip(&theirs)
                .filter(|pair| pair.0 != pair.1)
                .map(|pair| [*pair.0, *pair.1])
                .listed();
            match differing[..] {
                [inner]
                    if ours.len() == theirs.len()
                        && (same_input || ours.len() == 1)
                        && self.symbol(inner[0]) == self.symbol(inner[1]) =>
                {
                    trees = inner
                }
                _ => break,
            }
        }
        let nodes = trees.map(|tree| distinct(self.preorder(tree)));
        let flat =
            [self.show(sentences, trees[0], &nodes[1]), self.show(sentences, trees[1], &nodes[0])];
        if flat[0] == flat[1] { trees.map(|tree| self.show(sentences, tree, &[])) } else { flat }
    }

    fn show(&self, sentences: &Sentences<'_>, tree: TreeId, flat: &[TreeId]) -> String {
        let grammar = sentences.source.grammar;
        let (mut shown, mut pending) = (String::new(), vec![Some(tree)]);
        while let Some(next) = pending.pop() {
            let Some(node) = next else {
                shown.push(')');
                continue;
            };
            let (symbol, children) = (self.symbol(node), self.children(node));
            shown += if shown.is_empty() { "" } else { " " };
            if children.is_empty() || flat.binary_search(&node).is_ok() && node != tree {
                let mut texts: Vec<&str> =
                    (!grammar.is_token(symbol)).then(|| grammar.name(symbol)).into_iter().listed();
                self.frontier(node).into_iter().for_each(|leaf| sentences.expand(leaf, &mut texts));
                // A bracket of the input must not look like one of the tree.
                let quote = |text: &&str| {
                    if text.contains(['(', ')']) {
                        format!("\"{text}\"")
                    } else {
                        (*text).to_owned()
                    }
                };
                let words = texts.iter().map(quote).collect::<Vec<String>>().join(" ");
                shown += &if grammar.is_token(symbol) { words } else { format!("({words})") };
            } else {
                shown += &format!("({}", grammar.name(symbol));
                pending.push(None);
                pending.push_all(children.into_iter().rev().map(Some));
            }
        }
        shown
    }
}
