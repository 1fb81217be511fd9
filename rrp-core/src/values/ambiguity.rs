//! Finds a handle whose value could be made in two ways: two paths through the NFAs that read
//! the same symbols and leave different notes.

use super::{Production, ProductionId};
use crate::automata::{Nfa, NfaId, NfaState};
use crate::collections::{Interner, Listed, Order, PushAll};
use crate::diagnostic::Diagnostics;
use crate::grammar::Grammar;
use crate::limits;
use rrp_tables::Symbol;
use std::rc::Rc;

/// The label of an edge that accepts.
const END: u32 = u32::MAX;

/// A way to the next symbol, and over it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    label: u32,
    notes: u32,
    next: NfaId,
}

struct Search {
    nfa: Nfa,
    /// A run of notes is its last note and the run before it; 0 is the empty run.
    runs: Interner,
    edges: Vec<Option<Rc<[Edge]>>>,
    steps: usize,
}

struct TooManySteps;

impl Search {
    /// Two runs of notes to each state are enough: any other run differs from one of them.
    fn edges(&mut self, from: NfaId) -> Rc<[Edge]> {
        if let Some(edges) = &self.edges[from.index()] {
            return Rc::clone(edges);
        }
        let (mut edges, mut met, mut firsts) = (Vec::new(), Interner::default(), Vec::new());
        let mut pending = vec![(from, 0)];
        while let Some((state, notes)) = pending.pop() {
            self.steps += 8;
            let (index, is_new) = met.intern(&[state.0]);
            if is_new {
                firsts.push((notes, false));
            } else if firsts[index].0 == notes || std::mem::replace(&mut firsts[index].1, true) {
                continue;
            }
            match &self.nfa.states[state.index()] {
                NfaState::Split(targets) => {
                    pending.push_all(targets.iter().map(|&target| (target, notes)))
                }
                NfaState::Note { note, next } => {
                    pending.push((*next, self.runs.intern(&[notes, *note]).0 as u32 + 1))
                }
                NfaState::Step { labels, next } => edges.push(Edge {
                    label: self.nfa.label_sets[*labels as usize][0],
                    notes,
                    next: *next,
                }),
                _ => edges.push(Edge { label: END, notes, next: state }),
            }
        }
        edges.order();
        Rc::clone(self.edges[from.index()].insert(edges.into()))
    }

    /// The shortest handle that paths from `one` and `other` read with different notes, or at all if they `differ` anyway.
    fn two_ways(
        &mut self,
        one: NfaId,
        other: NfaId,
        differ: bool,
    ) -> Result<Option<Vec<Symbol>>, TooManySteps> {
        let mut pairs = Interner::default();
        pairs.intern(&[one.0, other.0, differ.into()]);
        let mut ways: Vec<Option<(usize, Symbol)>> = vec![None];
        let mut index = 0;
        while index < pairs.len() {
            let &[one, other, differed] = pairs.get(index) else { break };
            let (ours, theirs) = (self.edges(NfaId(one)), self.edges(NfaId(other)));
            for edge in ours.iter() {
                let from = theirs.partition_point(|twin| twin.label < edge.label);
                for twin in theirs[from..].iter().take_while(|twin| twin.label == edge.label) {
                    self.steps += 8;
                    let differs = differed | u32::from(edge.notes != twin.notes);
                    if edge.label != END && pairs.intern(&[edge.next.0, twin.next.0, differs]).1 {
                        ways.push(Some((index, Symbol(edge.label))));
                    } else if edge.label == END && differs != 0 {
                        let backward: Vec<Symbol> =
                            std::iter::successors(ways[index], |way| ways[way.0])
                                .map(|way| way.1)
                                .listed();
                        return Ok(Some(backward.into_iter().rev().listed()));
                    }
                }
                if self.steps > limits::AUTOMATON_STEPS {
                    return Err(TooManySteps);
                }
            }
            index += 1;
        }
        Ok(None)
    }
}

/// Checks each production against itself, and each pair in `overlaps`, which share a handle.
pub(crate) fn check_ambiguity(
    grammar: &Grammar,
    productions: &[Production],
    overlaps: &[(ProductionId, ProductionId)],
    show: &dyn Fn(&[Symbol]) -> String,
    diagnostics: &mut Diagnostics,
) {
    let has_choice = |production: &Production| {
        let mut pending = vec![&production.root];
        std::iter::from_fn(|| pending.pop().inspect(|node| pending.push_all(node.children()))).any(
            |node| {
                node.length.is_none()
                    || matches!(node.shape, super::Shape::Symbol)
                        && node.positions.len() > 1
                        && production.has_slots()
                    || matches!(&node.shape, super::Shape::Choice(parts, _) if parts.len() > 1)
            },
        )
    };
    let alone = (0..productions.len())
        .filter(|&index| has_choice(&productions[index]))
        .map(|index| (index, index));
    let mut reported = vec![false; productions.len()];
    for (first, second) in alone.chain(overlaps.iter().map(|pair| (pair.0.index(), pair.1.index())))
    {
        let (one, other) = (&productions[first], &productions[second]);
        let has_values = one.root.active || other.root.active;
        let is_in_doubt = first != second && (one.mistake.is_some() || other.mistake.is_some());
        if !has_values && !is_in_doubt && !one.has_slots() && !other.has_slots() || reported[second]
        {
            continue;
        }
        let mut nfa = Nfa::default();
        let start = one.add_to(&mut nfa, grammar, 0, &|symbol| symbol.0);
        let other_start = if first == second {
            start
        } else {
            other.add_to(&mut nfa, grammar, 0, &|symbol| symbol.0)
        };
        let mut search = Search {
            edges: vec![None; nfa.states.len()],
            nfa,
            runs: Interner::default(),
            steps: 0,
        };
        let rule = grammar.name(one.rule);
        let message = match search.two_ways(start, other_start, is_in_doubt) {
            Ok(None) => continue,
            Ok(Some(handle)) if is_in_doubt => format!(
                "{} fits this alternative of `{rule}` and another, and `#[error]` must tell them apart\n\
                 help: make the two match different text, or give the mistake `#[priority(-1)]`",
                show(&handle)
            ),
            Ok(Some(handle)) if !has_values => format!(
                "the view of `{rule}` can name the parts of {} in two ways\n\
                 help: give them the same names, or make them match different text",
                show(&handle)
            ),
            Ok(Some(handle)) if first == second => format!(
                "{} can fill the values of this alternative of `{rule}` in two ways\n\
                 help: make its repeats, options and choices match different text, or put a token between them",
                show(&handle)
            ),
            Ok(Some(handle)) => format!(
                "{} fits this alternative of `{rule}` and another, so its value can be made in two ways\n\
                 help: make the two match different text, or join them and decide in the action",
                show(&handle)
            ),
            Err(TooManySteps) => format!(
                "this alternative of `{rule}` is too large to check\nhelp: move a part into a rule of its own"
            ),
        };
        reported[second] = true;
        diagnostics.error(other.root.place, message);
    }
}
