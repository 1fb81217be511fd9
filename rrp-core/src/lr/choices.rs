//! What a core does on each token under some lookaheads, once precedence has had its say.

use super::claims::Marks;
use super::source::Source;
use super::{Action, Core, Link, Slot};
use crate::collections::{BitSet, Listed, PushAll};
use crate::syntax::Associativity;
use rrp_tables::Symbol;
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
    /// The tokens on which `#[lookahead]` allows several actions.
    pub forks: BitSet,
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
        marks: Option<&Marks>,
        core: &Core,
        lookahead: &dyn Fn(Slot) -> BitSet,
    ) -> Choices {
        let none = BitSet::new(source.grammar.tokens.len());
        let reductions: Vec<(Slot, BitSet)> =
            core.complete.iter().map(|&slot| (slot, lookahead(slot))).listed();
        let (mut taken, mut doubts) = (core.shifts.clone(), none.clone());
        for (_, tokens) in &reductions {
            doubts.add(&tokens.common(&taken));
            taken.add(tokens);
        }
        let (guards, clashes, decisive) = (Vec::new(), Vec::new(), Vec::new());
        let mut choices = Choices {
            reductions,
            cut: none.clone(),
            forks: none.clone(),
            refused: none,
            guards,
            clashes,
            doubts: doubts.members(),
            decisive,
        };
        for token in doubts.members() {
            choices.settle(source, marks, core, token);
        }
        for step in core.converging.iter().map(|&index| &core.moves[index]) {
            for (one, other) in core.convergences(step) {
                let (ours, theirs) = (lookahead(one.from), lookahead(other.from));
                let tokens = ours.common(&theirs);
                choices.decisive.push_all(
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

    fn withdraw(
        &mut self,
        rivals: &mut Vec<(Slot, Verdict)>,
        token: usize,
        loses: impl Fn(&(Slot, Verdict)) -> bool,
    ) {
        for (slot, _) in rivals.extract_if(.., |rival| loses(rival)) {
            self.reductions
                .iter_mut()
                .filter(|own| own.0 == slot)
                .for_each(|own| own.1.remove(token));
        }
    }

    /// First levels and `#[prefer_shift]`, then priorities among the unmarked reductions, then marks.
    fn settle(&mut self, source: Source<'_>, marks: Option<&Marks>, core: &Core, token: usize) {
        let mut shifts = core.shifts.contains(token);
        let rivals = self.reductions.iter().filter(|reduction| reduction.1.contains(token));
        let judge =
            |slot: Slot| if shifts { verdict(source, core, slot, token) } else { Verdict::Reduce };
        let mut rivals: Vec<(Slot, Verdict)> =
            rivals.map(|reduction| (reduction.0, judge(reduction.0))).listed();
        let lookaheads: Vec<(Slot, usize)> = rivals.iter().map(|rival| (rival.0, token)).listed();
        if rivals.iter().all(|rival| rival.1 == Verdict::Shift) {
            return self.withdraw(&mut rivals, token, |_| true);
        }
        let is_marked = |action: Action| {
            marks.is_some_and(|marks| marks.allow(source, core, action, Symbol(token as u32)))
        };
        let priority = |slot: Slot| {
            source
                .rules
                .item(core.item(slot))
                .production
                .map_or(0, |own| source.productions[own.index()].priority)
        };
        // Without attributes, two reductions conflict whatever the levels say.
        let has_attributes = shifts && is_marked(None)
            || rivals.iter().any(|rival| is_marked(Some(rival.0)) || priority(rival.0) != 0);
        let mut is_decisive = false;
        if has_attributes || rivals.len() == 1 {
            if shifts
                && rivals.iter().any(|rival| matches!(rival.1, Verdict::Reduce | Verdict::Refuse))
            {
                self.cut.insert(token);
                (shifts, is_decisive) = (false, true);
            }
            self.withdraw(&mut rivals, token, |rival| {
                matches!(rival.1, Verdict::Shift | Verdict::Refuse)
            });
            if rivals.is_empty() {
                self.refused.insert(token);
            }
        }
        let unmarked = |rivals: &[(Slot, Verdict)]| -> Vec<(Slot, Verdict)> {
            rivals.iter().copied().filter(|rival| !is_marked(Some(rival.0))).listed()
        };
        let (highest, count) =
            (unmarked(&rivals).iter().map(|rival| priority(rival.0)).max(), rivals.len());
        self.withdraw(&mut rivals, token, |rival| {
            !is_marked(Some(rival.0)) && Some(priority(rival.0)) < highest
        });
        is_decisive |= rivals.len() < count;

        let (open, mut has_clash) = (unmarked(&rivals), false);
        for (index, &(slot, verdict)) in open.iter().enumerate() {
            let with_shift = (verdict == Verdict::Open && shifts && !is_marked(None))
                .then_some(ClashKind::ShiftReduce(slot));
            for kind in with_shift
                .into_iter()
                .chain((index > 0).then_some(ClashKind::ReduceReduce(open[0].0, slot)))
            {
                self.clash(source, kind, token);
                has_clash = true;
            }
        }
        if !has_clash && rivals.len() + usize::from(shifts) > 1 {
            self.forks.insert(token);
        }
        // A reading that no input leads to ends at once, so a fork is no reason to split a state.
        if is_decisive || has_clash {
            self.decisive.push_all(lookaheads);
        }
    }

    /// All that the state does on the token.
    pub fn actions(&self, core: &Core, token: Symbol) -> Vec<Action> {
        let shift = (core.shifts.contains(token.index()) && !self.cut.contains(token.index()))
            .then_some(None);
        let reductions =
            self.reductions.iter().filter(|reduction| reduction.1.contains(token.index()));
        shift.into_iter().chain(reductions.map(|reduction| Some(reduction.0))).listed()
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
        let forks = self.forks.common(&other.forks);
        let differ = |ours: &BitSet, theirs: &BitSet| {
            ours.meets(theirs) && {
                let mut shared = ours.common(theirs);
                shared.subtract(&forks);
                !shared.is_empty()
            }
        };
        self.cut == other.cut
            && self.refused == other.refused
            && self.reductions.iter().all(|ours| {
                other
                    .reductions
                    .iter()
                    .all(|theirs| ours.0 == theirs.0 || !differ(&ours.1, &theirs.1))
            })
            && converging.all(|step| {
                core.convergences(step).iter().all(|&(one, twin)| {
                    !crosses(self, other, one, twin) && !crosses(other, self, one, twin)
                })
            })
    }

    pub(super) fn absorb(&mut self, other: &Choices) {
        self.forks.add(&other.forks);
        let ours = self.reductions.iter_mut().chain(&mut self.guards);
        for (ours, theirs) in ours.zip(other.reductions.iter().chain(&other.guards)) {
            debug_assert!(ours.0 == theirs.0, "the choices of one core list the same items");
            ours.1.add(&theirs.1);
        }
    }
}
