//! What a core does on each token under some lookaheads, once precedence has had its say.

use super::{Core, Link, Slot, Source};
use crate::collections::BitSet;
use crate::syntax::Associativity;
use rrp_runtime::__private::Symbol;
use std::cmp::Ordering;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ClashKind {
    ShiftReduce(Slot),
    ReduceReduce(Slot, Slot),
    /// Two items become one on this symbol, so a walk back could not choose.
    Converge(Symbol, Link, Link),
}

/// A conflict, and the tokens on which it arises.
#[derive(Clone)]
pub struct Clash {
    pub kind: ClashKind,
    pub tokens: BitSet,
}

#[derive(Clone)]
pub struct Choices {
    /// For each of the core's complete items, the tokens on which it is reduced.
    pub reductions: Vec<(Slot, BitSet)>,
    /// The tokens whose shift precedence has removed.
    pub cut: BitSet,
    /// Those of `cut` that `nonassoc` makes errors.
    pub refused: BitSet,
    /// The lookaheads of the items that converge with another.
    pub guards: Vec<(Slot, BitSet)>,
    pub clashes: Vec<Clash>,
    /// The tokens on which more than one action was possible before precedence.
    pub doubts: Vec<usize>,
    /// The lookaheads that would change an outcome by their absence.
    pub(super) decisive: Vec<(Slot, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Shift,
    Reduce,
    Refuse,
    Open,
}

/// A soft keyword has its own level where it is shifted as a keyword, and its name's as a name.
fn verdict(source: Source<'_>, core: &Core, slot: Slot, token: usize) -> Verdict {
    let (keyword, own) = (Symbol(token as u32), verdict_as(source, core, slot, token));
    let Some(name) =
        source.grammar.soft_as(keyword).filter(|name| core.shifts.contains(name.index()))
    else {
        return own;
    };
    match verdict_as(source, core, slot, name.index()) {
        as_name if as_name == own || core.shifts_only_as_name(source, keyword) => as_name,
        _ => Verdict::Open,
    }
}

fn verdict_as(source: Source<'_>, core: &Core, slot: Slot, token: usize) -> Verdict {
    let Some(production) = source.rules.item(core.item(slot)).production else {
        return Verdict::Open;
    };
    let production = &source.productions[production.index()];
    match (&production.levels[..], source.grammar.tokens[token].level) {
        (&[(own, _)], Some(level)) => {
            match (own.cmp(&level), source.grammar.levels[level.index()].associativity) {
                (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Verdict::Shift,
                (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Verdict::Reduce,
                (Ordering::Equal, Associativity::None) => Verdict::Refuse,
            }
        }
        _ if production.prefer_shift => Verdict::Shift,
        _ => Verdict::Open,
    }
}

impl Choices {
    pub(super) fn new(
        source: Source<'_>,
        core: &Core,
        lookahead: &dyn Fn(Slot) -> BitSet,
    ) -> Choices {
        let none = BitSet::new(source.grammar.tokens.len());
        let reductions: Vec<(Slot, BitSet)> =
            core.complete.iter().map(|&slot| (slot, lookahead(slot))).collect();
        let (mut taken, mut doubts) = (core.shifts.clone(), none.clone());
        for (_, tokens) in &reductions {
            doubts.add(&tokens.common(&taken));
            taken.add(tokens);
        }
        let (guards, clashes, decisive) = (Vec::new(), Vec::new(), Vec::new());
        let mut choices = Choices {
            reductions,
            cut: none.clone(),
            refused: none,
            guards,
            clashes,
            doubts: doubts.members(),
            decisive,
        };
        for token in doubts.members() {
            choices.settle(source, core, token);
        }
        for step in core.converging.iter().map(|&index| &core.moves[index]) {
            for (one, other) in core.convergences(step) {
                let (ours, theirs) = (lookahead(one.from), lookahead(other.from));
                let tokens = ours.common(&theirs);
                choices.decisive.extend(
                    tokens
                        .members()
                        .into_iter()
                        .flat_map(|token| [(one.from, token), (other.from, token)]),
                );
                for guard in [(one.from, ours), (other.from, theirs)] {
                    if choices.guard(guard.0).is_none() {
                        choices.guards.push(guard);
                    }
                }
                if !tokens.is_empty() && !choices.cut.contains(step.symbol.index()) {
                    choices
                        .clashes
                        .push(Clash { kind: ClashKind::Converge(step.symbol, one, other), tokens });
                }
            }
        }
        choices
    }

    pub fn guard(&self, slot: Slot) -> Option<&BitSet> {
        self.guards.iter().find(|guard| guard.0 == slot).map(|guard| &guard.1)
    }

    fn clash(&mut self, source: Source<'_>, kind: ClashKind, token: usize) {
        let index = self.clashes.iter().position(|clash| clash.kind == kind).unwrap_or_else(|| {
            self.clashes.push(Clash { kind, tokens: BitSet::new(source.grammar.tokens.len()) });
            self.clashes.len() - 1
        });
        self.clashes[index].tokens.insert(token);
    }

    fn settle(&mut self, source: Source<'_>, core: &Core, token: usize) {
        let shifts = core.shifts.contains(token);
        let rivals = self.reductions.iter().filter(|reduction| reduction.1.contains(token));
        let judge =
            |slot: Slot| if shifts { verdict(source, core, slot, token) } else { Verdict::Reduce };
        let rivals: Vec<(Slot, Verdict)> =
            rivals.map(|reduction| (reduction.0, judge(reduction.0))).collect();
        let shift_wins = rivals.iter().all(|rival| rival.1 == Verdict::Shift);
        if !shift_wins {
            self.decisive.extend(rivals.iter().map(|rival| (rival.0, token)));
        }
        match rivals[..] {
            _ if shift_wins => {}
            [(_, Verdict::Reduce)] => return self.cut.insert(token),
            [(_, Verdict::Refuse)] => {
                self.cut.insert(token);
                self.refused.insert(token);
            }
            _ => {
                for (index, &(slot, verdict)) in rivals.iter().enumerate() {
                    if verdict == Verdict::Open {
                        self.clash(source, ClashKind::ShiftReduce(slot), token);
                    }
                    if index > 0 {
                        self.clash(source, ClashKind::ReduceReduce(rivals[0].0, slot), token);
                    }
                }
                return;
            }
        }
        self.reductions.iter_mut().for_each(|reduction| reduction.1.remove(token));
    }

    pub(super) fn viable(&self, core: &Core) -> BitSet {
        let mut tokens = core.shifts.clone();
        tokens.subtract(&self.cut);
        for (_, more) in &self.reductions {
            tokens.add(more);
        }
        tokens
    }

    /// Whether one state can act for both: they differ only where one of them has no action.
    pub(super) fn agrees_with(&self, other: &Choices, core: &Core) -> bool {
        let crosses = |ours: &Choices, theirs: &Choices, link: Link, twin: Link| {
            ours.guard(link.from)
                .zip(theirs.guard(twin.from))
                .is_some_and(|(ours, theirs)| ours.meets(theirs))
        };
        let mut converging = core
            .converging
            .iter()
            .map(|&index| &core.moves[index])
            .filter(|step| !self.cut.contains(step.symbol.index()));
        self.cut == other.cut
            && self.refused == other.refused
            && self.reductions.iter().all(|ours| {
                other.reductions.iter().all(|theirs| ours.0 == theirs.0 || !ours.1.meets(&theirs.1))
            })
            && converging.all(|step| {
                core.convergences(step).iter().all(|&(one, twin)| {
                    !crosses(self, other, one, twin) && !crosses(other, self, one, twin)
                })
            })
    }

    pub(super) fn absorb(&mut self, other: &Choices) {
        let ours = self.reductions.iter_mut().chain(&mut self.guards);
        for (ours, theirs) in ours.zip(other.reductions.iter().chain(&other.guards)) {
            ours.1.add(&theirs.1);
        }
    }
}
