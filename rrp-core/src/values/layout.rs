//! Decides where a production finds its values, and how it learns the shape of its handle.

use super::{Node, Production, Shape};
use crate::collections::{Listed, distinct, index};
use crate::grammar::{Grammar, TypeId};
use rrp_tables::Symbol;

index! {
    /// A stack of values: that of tokens' text, and then one for each type.
    StackId
}

impl StackId {
    pub const TEXT: StackId = StackId(0);

    pub fn of_type(ty: TypeId) -> StackId {
        StackId(ty.0 + 1)
    }

    /// None for a rule of no type.
    pub fn of(grammar: &Grammar, symbol: Symbol) -> Option<StackId> {
        match grammar.tokens.get(symbol.index()) {
            Some(token) => Some(token.ty.map_or(StackId::TEXT, StackId::of_type)),
            None => grammar.rule(symbol).ty.map(StackId::of_type),
        }
    }
}

/// From the cheapest to the most general.
#[derive(Clone, PartialEq, Eq)]
pub enum Decoding {
    /// No value depends on the handle's shape.
    Fixed,
    /// One option or repeat varies, so the handle's length tells all.
    Length { rest: usize, item: usize, separator: usize },
    /// The next symbol on the trail decides each choice.
    Symbols,
    /// The next two do, as in `X $ "," ","?`. For each position, the symbols that may follow it.
    Pairs(Vec<Vec<Option<Symbol>>>),
    /// A backward pass first turns the trail into positions.
    Positions,
}

/// The values that a handle has on one stack.
#[derive(Default)]
pub struct StackUse {
    pub stack: StackId,
    pub positions: Vec<usize>,
    /// Under `Decoding::Length`: how many of the positions' values lie outside the part that
    /// varies, in each of its items, and in each separator.
    pub counts: [usize; 3],
}

pub struct Layout {
    pub decoding: Decoding,
    /// It needs a step on the trail for each symbol, to decode it or for inner spans.
    pub trail: bool,
    /// It needs the token after its handle, and so is not reduced before that is read.
    pub awaits_token: bool,
    /// For each position, where its value is, if it was kept. A move can serve several rules, so
    /// this may be a value that only another wanted.
    pub kept: Vec<Option<StackId>>,
    pub stacks: Vec<StackUse>,
}

impl Layout {
    /// Nothing in it is wanted, run or kept.
    pub fn is_inert(&self, node: &Node) -> bool {
        !node.active && self.kept[node.positions.clone()].iter().all(Option::is_none)
    }

    /// It can be decoded without a decision.
    fn is_settled(&self, node: &Node) -> bool {
        match &node.shape {
            _ if self.is_inert(node) => node.length.is_some() || !self.trail,
            Shape::Optional(_) | Shape::Repeat { .. } => false,
            Shape::Choice(alternatives, _) if alternatives.len() > 1 => false,
            _ => node.children().iter().all(|child| self.is_settled(child)),
        }
    }

    fn is_rigid(&self, node: &Node) -> bool {
        node.length.is_some() && self.is_settled(node)
    }

    /// Adds the values of a settled node to column `part` of the counts.
    fn count(&mut self, node: &Node, part: usize) {
        if !matches!(node.shape, Shape::Symbol) {
            return node.children().iter().for_each(|child| self.count(child, part));
        }
        let stack = self.kept[node.positions.start];
        self.stacks
            .iter_mut()
            .filter(|used| Some(used.stack) == stack)
            .for_each(|used| used.counts[part] += 1);
    }

    /// Succeeds if all of `node` is rigid but one option or repeat of something rigid.
    fn by_length(&mut self, node: &Node) -> Option<Decoding> {
        let children = node.children();
        let mut lengths = [0; 3];
        match &node.shape {
            Shape::Optional(_) | Shape::Repeat { .. } => {
                for (index, child) in children.iter().enumerate() {
                    lengths[index + 1] = child.length.filter(|_| self.is_settled(child))?;
                    self.count(child, index + 1);
                }
            }
            Shape::Choice(..) if children.len() > 1 => return None,
            _ => {
                let (rigid, loose): (Vec<&Node>, Vec<&Node>) =
                    children.iter().partition(|child| self.is_rigid(child));
                let [loose] = loose[..] else { return None };
                let Decoding::Length { rest, item, separator } = self.by_length(loose)? else {
                    return None;
                };
                lengths = [
                    rest + rigid.iter().filter_map(|child| child.length).sum::<usize>(),
                    item,
                    separator,
                ];
                rigid.iter().for_each(|child| self.count(child, 0));
            }
        }
        let [rest, item, separator] = lengths;
        (item > 0).then_some(Decoding::Length { rest, item, separator })
    }
}

fn needs_span(node: &Node) -> bool {
    match &node.shape {
        Shape::Spanned(_) if node.wanted => true,
        Shape::Sequence(_, make) if make.needs_span() => true,
        _ => node.children().into_iter().any(needs_span),
    }
}

/// More pairs than this would be more code than they are worth.
const MAX_PAIRS: usize = 256;

fn by_trail(production: &Production, follow: &[Vec<u32>]) -> Decoding {
    let symbol = |&at: &u32| production.leaves.get(at as usize).map(|leaf| leaf.symbol);
    fn are_distinct<T: Ord + Copy>(all: Vec<T>) -> bool {
        all.len() == distinct(all).len()
    }
    if follow.iter().all(|next| are_distinct(next.iter().map(symbol).listed())) {
        return Decoding::Symbols;
    } else if follow.iter().map(Vec::len).sum::<usize>() > MAX_PAIRS {
        return Decoding::Positions;
    }
    let after = follow[..production.leaves.len()]
        .iter()
        .map(|next| distinct(next.iter().map(symbol).listed()))
        .listed();
    let pairs = |next: &[u32]| {
        let own = next.iter().filter_map(|at| Some((symbol(at)?, after.get(*at as usize)?)));
        own.flat_map(|(first, seconds)| seconds.iter().map(move |&second| (first, second))).listed()
    };
    if follow.iter().all(|next| are_distinct(pairs(next))) {
        Decoding::Pairs(after)
    } else {
        Decoding::Positions
    }
}

pub(crate) fn lay_out(
    grammar: &Grammar,
    production: &Production,
    is_kept: &dyn Fn(Symbol) -> bool,
) -> Layout {
    let stack_of = |symbol: Symbol| StackId::of(grammar, symbol).filter(|_| is_kept(symbol));
    let kept: Vec<Option<StackId>> =
        production.leaves.iter().map(|leaf| stack_of(leaf.symbol)).listed();
    let mut stacks: Vec<StackUse> = Vec::new();
    for (position, stack) in kept.iter().enumerate() {
        let Some(stack) = *stack else { continue };
        match stacks.iter_mut().find(|used| used.stack == stack) {
            Some(used) => used.positions.push(position),
            None => stacks.push(StackUse { stack, positions: vec![position], counts: [0; 3] }),
        }
    }
    let root = &production.root;
    let awaits_token = root.asks_for_next_token();
    let trail = awaits_token || root.children().into_iter().any(needs_span);
    let mut layout = Layout { decoding: Decoding::Fixed, trail, awaits_token, kept, stacks };
    if layout.is_settled(root) {
        return layout;
    }
    layout.decoding = layout.by_length(root).unwrap_or_else(|| {
        layout.trail = true;
        by_trail(production, &production.follow(grammar))
    });
    layout
}
