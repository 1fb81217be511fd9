//! The LR(0) machine over the rules' DFA states.

use super::claims::Marks;
use super::source::{Source, TooLarge};
use crate::collections::{BitSet, Interner, Listed, Order, PushAll, index};
use crate::limits;
use rrp_tables::{ItemId, Symbol};
use std::ops::Range;

index!(CoreId);

index! {
    /// An index into a core's items.
    Slot
}

/// An item that moves, and the kernel item of the target that it becomes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Link {
    pub from: Slot,
    pub to: Slot,
}

pub struct Move {
    pub symbol: Symbol,
    pub target: CoreId,
    /// A closure item moves.
    pub pushes: bool,
    links: Range<usize>,
}

pub struct Core {
    /// The sorted kernel, and then the closure. One item can be in both.
    pub items: Vec<ItemId>,
    pub kernel: usize,
    /// Sorted by symbol, so tokens come first.
    pub moves: Vec<Move>,
    /// The tokens among the moves.
    pub shifts: BitSet,
    /// The slots of complete items.
    pub complete: Vec<Slot>,
    /// The moves, by index, on which two items become one.
    pub converging: Vec<usize>,
    links: Vec<Link>,
    first_node: usize,
}

pub struct Cores {
    /// The entries' start states come first.
    pub all: Vec<Core>,
    /// The number of items in all cores together.
    pub nodes: usize,
    /// None unless the grammar has `#[lookahead]`.
    pub marks: Option<Marks>,
}

impl Core {
    #[inline(always)]
    pub fn item(&self, slot: Slot) -> ItemId {
        self.items[slot.index()]
    }

    /// The item's number among those of all cores.
    #[inline(always)]
    pub fn node(&self, slot: Slot) -> usize {
        self.first_node + slot.index()
    }

    #[inline(always)]
    pub fn in_closure(&self, slot: Slot) -> bool {
        slot.index() >= self.kernel
    }

    /// Sorted by `to`, and then by `from`.
    #[inline(always)]
    pub fn links(&self, step: &Move) -> &[Link] {
        &self.links[step.links.start..step.links.end]
    }

    pub fn find_move(&self, symbol: Symbol) -> Option<usize> {
        self.moves.binary_search_by_key(&symbol, |step| step.symbol).ok()
    }

    pub fn links_on(&self, symbol: Symbol) -> &[Link] {
        self.find_move(symbol).map_or(&[], |index| self.links(&self.moves[index]))
    }

    /// Whether the token is a soft keyword that no item here reads as a keyword.
    pub fn shifts_only_as_name(&self, source: Source<'_>, token: Symbol) -> bool {
        let as_name = |link: &Link| {
            source.rules.item(self.item(link.from)).reads_as_name(source.grammar, token)
        };
        source.grammar.soft_as(token).is_some() && self.links_on(token).iter().all(as_name)
    }

    /// The moves on rules, each with the closure item of its rule.
    pub fn gotos(&self) -> impl Iterator<Item = (&Move, Slot)> {
        let rules = self.items.len() - self.kernel;
        self.moves[self.moves.len() - rules..].iter().zip((self.kernel as u32..).map(Slot))
    }

    /// Whether the rule can begin here.
    pub fn predicts(&self, source: Source<'_>, rule: Symbol) -> bool {
        rule != Symbol::END
            && self.items[self.kernel..].binary_search(&source.rules.initial(rule)).is_ok()
    }

    /// The kernel item that makes the move a `#`: the move pushes, and its rule could begin here.
    pub fn hash_link(&self, source: Source<'_>, step: &Move) -> Option<Link> {
        let is_hash = |link: &&Link| {
            !self.in_closure(link.from)
                && self.predicts(source, source.rules.item(self.item(link.from)).rule)
        };
        if step.pushes { self.links(step).iter().find(is_hash).copied() } else { None }
    }

    /// The pairs of items that become one item on the move.
    pub fn convergences(&self, step: &Move) -> Vec<(Link, Link)> {
        let mut pairs = Vec::new();
        for same in self.links(step).chunk_by(|one, other| one.to == other.to) {
            for (index, &one) in same.iter().enumerate() {
                pairs.push_all(same[index + 1..].iter().map(|&other| (one, other)));
            }
        }
        pairs
    }

    pub(super) fn needs_no_lookahead(&self, source: Source<'_>) -> bool {
        match self.complete[..] {
            [] => true,
            [slot] => self.shifts.is_empty() || source.rules.item(self.item(slot)).accepts(),
            _ => false,
        }
    }
}

struct Builder<'a> {
    source: Source<'a>,
    kernels: Interner,
    /// For each rule, one more than the last core whose closure has it.
    predicted_in: Vec<usize>,
}

impl Cores {
    pub(super) fn new(source: Source<'_>) -> Result<Cores, TooLarge> {
        let mut builder = Builder {
            source,
            kernels: Interner::default(),
            predicted_in: vec![0; source.grammar.rules.len()],
        };
        for entry in &source.rules.entries {
            builder.kernels.intern(&[entry.0]);
        }
        let mut cores = Cores { all: Vec::new(), nodes: 0, marks: None };
        let mut links = 0;
        while cores.all.len() < builder.kernels.len() {
            let core = builder.core(cores.all.len(), cores.nodes);
            cores.nodes += core.items.len();
            links += core.links.len();
            if builder.kernels.len() > limits::PARSER_STATES || links > limits::PARSER_ITEMS {
                return Err(core.blame(source));
            }
            cores.all.push(core);
        }
        Ok(cores)
    }
}

impl Core {
    pub(super) fn blame(&self, source: Source<'_>) -> TooLarge {
        let mut rules = self.items.iter().map(|&item| source.rules.item(item).rule);
        TooLarge(rules.find(|&rule| rule != Symbol::END).unwrap_or(source.grammar.rule_symbol(0)))
    }
}

impl Builder<'_> {
    fn close(&mut self, index: usize) -> (Vec<ItemId>, usize) {
        let (rules, tokens) = (self.source.rules, self.source.grammar.tokens.len());
        let mut items: Vec<ItemId> =
            self.kernels.get(index).iter().map(|&item| ItemId(item)).listed();
        let (kernel, mut done) = (items.len(), 0);
        let predicted_in: &mut [usize] = &mut self.predicted_in;
        while done < items.len() {
            let edges: &[(Symbol, ItemId)] = &rules.item(items[done]).edges;
            let mut at = edges.len();
            while at > 0 && edges[at - 1].0.index() >= tokens {
                at -= 1;
                let rule = edges[at].0.index() - tokens;
                if predicted_in[rule] != index + 1 {
                    predicted_in[rule] = index + 1;
                    items.push(ItemId(rule as u32));
                }
            }
            done += 1;
        }
        items[kernel..].order();
        (items, kernel)
    }

    fn core(&mut self, index: usize, first_node: usize) -> Core {
        let (rules, tokens) = (self.source.rules, self.source.grammar.tokens.len());
        let (items, kernel) = self.close(index);
        // Symbol, successor and slot, packed so that sorting compares plain numbers.
        let mut edges: Vec<u64> = Vec::new();
        let mut complete = Vec::new();
        for (slot, &id) in items.iter().enumerate() {
            let item = rules.item(id);
            if item.is_complete() {
                complete.push(Slot::new(slot));
            }
            for &(symbol, target) in &item.edges {
                edges.push((symbol.0 as u64) << 48 | (target.0 as u64) << 24 | slot as u64);
            }
        }
        edges.order();
        let (moves, converging, links) = (Vec::new(), Vec::new(), Vec::with_capacity(edges.len()));
        let mut core = Core {
            items,
            kernel,
            moves,
            shifts: BitSet::new(tokens),
            complete,
            converging,
            links,
            first_node,
        };
        let (edges, mut at, mut successors): (&[u64], usize, Vec<u32>) = (&edges, 0, Vec::new());
        while at < edges.len() {
            let (symbol, start, mut pushes) = (edges[at] >> 48, at, false);
            successors.clear();
            while at < edges.len() && edges[at] >> 48 == symbol {
                if at == start || edges[at] >> 24 != edges[at - 1] >> 24 {
                    successors.push((edges[at] >> 24) as u32 & 0xff_ffff);
                }
                let from = Slot(edges[at] as u32 & 0xff_ffff);
                pushes |= from.index() >= kernel;
                core.links.push(Link { from, to: Slot::new(successors.len() - 1) });
                at += 1;
            }
            if successors.len() < at - start {
                core.converging.push(core.moves.len());
            }
            if (symbol as usize) < tokens {
                core.shifts.insert(symbol as usize);
            }
            let target = CoreId::new(self.kernels.intern(&successors).0);
            core.moves.push(Move {
                symbol: Symbol(symbol as u32),
                target,
                pushes,
                links: start..at,
            });
        }
        core
    }
}
