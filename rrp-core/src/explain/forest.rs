//! The trees of examples. Equal trees are one node, so comparing them is comparing numbers.

use crate::collections::{Interner, Listed, PushAll, distinct, index};
use crate::sentences::Sentences;
use rrp_tables::Symbol;

index!(TreeId);

/// The most characters of a tree that a message shows. With rustc's indentation, a line stays under 100.
const WIDTH: usize = 84;
/// The words that stay on each side of where two trees differ.
const CONTEXT: usize = 2;

/// A node is its symbol, whether it is opened, and its children. One that is not opened is a
/// token, or a rule that stands for its shortest match.
#[derive(Default)]
pub(super) struct Forest(Interner);

/// A node of a rule, with its range in its tree's frontier. Past the place asked for, `end` counts less.
pub(super) struct Open {
    /// Its rule, and then those of its children.
    pub symbols: Vec<Symbol>,
    pub start: usize,
    pub end: usize,
}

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

    /// The nodes that end, begin or go on at this place in the frontier, in the order in which they end.
    pub fn open_at(&self, tree: TreeId, place: usize) -> Vec<Open> {
        let (mut pending, mut at, mut open) = (vec![(tree, None)], 0, Vec::new());
        while let Some((node, start)) = pending.pop() {
            let children = self.children(node);
            match start {
                _ if self.0.get(node.index())[1] == 0 => at += 1,
                None if at <= place => {
                    pending.push((node, Some(at)));
                    pending.push_all(children.into_iter().rev().map(|child| (child, None)));
                }
                None => at += 1,
                Some(start) if place <= at => {
                    let symbols = [node].into_iter().chain(children).map(|own| self.symbol(own));
                    open.push(Open { symbols: symbols.listed(), start, end: at });
                }
                Some(_) => {}
            }
        }
        open
    }

    /// Whether the trees differ only in nodes that match nothing.
    pub fn differ_in_nothing(&self, trees: [TreeId; 2]) -> bool {
        let filled = |tree: TreeId| {
            let nodes = self.preorder(tree).into_iter();
            let widths = nodes.map(|node| (self.symbol(node), self.frontier(node).len()));
            widths.filter(|node| node.1 > 0).listed()
        };
        filled(trees[0]) == filled(trees[1])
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
        let rules = nodes
            .each_ref()
            .map(|all| distinct(all.iter().map(|&node| self.symbol(node)).listed()));
        let pair = |flat: [&[TreeId]; 2], passed: [&[Symbol]; 2]| {
            [0, 1].map(|side| self.show(sentences, trees[side], flat[1 - side], passed[1 - side]))
        };
        let mut flat = [&nodes[0][..], &nodes[1][..]];
        let mut shown = pair(flat, [&[]; 2]);
        if shown[0] == shown[1] {
            flat = [&[]; 2];
            shown = pair(flat, [&[]; 2]);
        }
        if !fits(&shown) {
            shown = Some(pair(flat, [&rules[0], &rules[1]]))
                .filter(|own| own[0] != own[1])
                .unwrap_or(shown);
        }
        if fits(&shown) { shown } else { cut(&shown) }
    }

    /// A node in `flat` shows only its tokens. One whose rule is in `passed` is left out, if it only holds
    /// another rule.
    fn show(
        &self,
        sentences: &Sentences<'_>,
        tree: TreeId,
        flat: &[TreeId],
        passed: &[Symbol],
    ) -> String {
        let grammar = sentences.source.grammar;
        let (mut shown, mut pending) = (String::new(), vec![Some(tree)]);
        while let Some(next) = pending.pop() {
            let Some(node) = next else {
                shown.push(')');
                continue;
            };
            let (symbol, children) = (self.symbol(node), self.children(node));
            let is_flat = flat.binary_search(&node).is_ok() && node != tree;
            if let [only] = children[..]
                && node != tree
                && !is_flat
                && !grammar.is_token(self.symbol(only))
                && passed.binary_search(&symbol).is_ok()
            {
                pending.push(Some(only));
                continue;
            }
            shown += if shown.is_empty() { "" } else { " " };
            if children.is_empty() || is_flat {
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

fn fits(pair: &[String; 2]) -> bool {
    pair.iter().all(|line| line.chars().count() <= WIDTH)
}

/// The two lines without the words that they begin and end with alike, and then without their middles.
fn cut(pair: &[String; 2]) -> [String; 2] {
    let [ours, theirs] = pair.each_ref().map(|line| line.split(' ').listed());
    let before = ours.iter().zip(&theirs).take_while(|pair| pair.0 == pair.1).count();
    let ends = ours[before..].iter().rev().zip(theirs[before..].iter().rev());
    let after = ends.take_while(|pair| pair.0 == pair.1).count();
    let [before, after] = [before, after].map(|count| count.saturating_sub(CONTEXT));
    [ours, theirs].map(|words| {
        let (head, tail) = (if before > 0 { "… " } else { "" }, if after > 0 { " …" } else { "" });
        let mut line = format!("{head}{}{tail}", words[before..words.len() - after].join(" "))
            .chars()
            .listed();
        if line.len() > WIDTH {
            let (start, end) = (WIDTH * 2 / 3, line.len() + 3 - WIDTH / 3);
            let start = (0..=start).rfind(|&at| line[at] == ' ').unwrap_or(start);
            let end = (end..line.len()).find(|&at| line[at - 1] == ' ').unwrap_or(end);
            line.splice(start..end, " … ".chars());
        }
        line.into_iter().collect()
    })
}
