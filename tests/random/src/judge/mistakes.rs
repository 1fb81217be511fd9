//! Judges known mistakes: each call reports those of the tree, and no repair supplies one.

use super::{Judge, Verdict, as_evaluated, ensure, same};
use crate::probe::{Fault, Node, Role};
use crate::values::{Call, Evaluator};
use std::ops::Range;

pub const MISTAKES: &str = "sentences with known mistakes";
pub const NOT_OFFERED: &str = "completions that leave a known mistake out";
pub const NOT_SUPPLIED: &str = "supplied tokens in grammars with known mistakes";

type Told = (Range<usize>, String);

fn told(fault: &Fault) -> Told {
    (fault.at..fault.at_end, fault.message.clone())
}

fn in_order(mut all: Vec<Told>) -> Vec<Told> {
    all.sort_by_key(|(span, message)| (span.start, span.end, message.clone()));
    all
}

impl Judge<'_> {
    /// After a known mistake, a syntax error is known only in recovery's words, which no other call has.
    pub(super) fn comparable(&self, fault: &Fault) -> Fault {
        let Fault { kind, start, end, expected, .. } = fault.clone();
        match self.seen.mistake {
            Some(_) => Fault { kind, start, end, expected, ..Fault::default() },
            None => fault.clone(),
        }
    }

    /// A repair may change the depth before its error, and known mistakes count among the errors.
    pub(super) fn has_limit_after_mistake(&self) -> bool {
        let is_limited = self.case.input.max_depth.is_some() && self.seen.tree.is_err();
        let has_too_many = self.seen.tree_errors.iter().any(|fault| fault.kind == "TooManyErrors");
        self.seen.mistake.is_some() && is_limited
            || has_too_many && !self.seen.tree_mistakes.is_empty()
    }

    /// The text has this tree, and no syntax error.
    pub(super) fn mistakes(&mut self, tree: &Node) -> Verdict {
        let (seen, evaluator) =
            (self.seen, |call| Evaluator::new(self.grammar, &self.case.input.text, false).of(call));
        let (mut of_tree, mut of_values) = (evaluator(Call::RecoverTree), evaluator(Call::Recover));
        let (_, value) = (of_tree.value(tree), of_values.value(tree));
        let first = seen.mistake.as_ref().map(told);
        same("the mistake of `tree`", first.as_ref(), of_tree.mistakes.first())?;
        for (what, found, expected) in [
            ("the mistakes of `recover_tree`", &seen.tree_mistakes, of_tree.mistakes),
            ("the mistakes of `recover`", &seen.mistakes, of_values.mistakes),
        ] {
            ensure(found.is_sorted_by_key(|fault| fault.at), || {
                format!("{what} are out of order")
            })?;
            same(what, in_order(found.iter().map(told).collect()), in_order(expected))?;
        }
        if first.is_some() {
            (self.count)(MISTAKES);
        }
        let outcomes =
            seen.recovered.iter().cloned().map(Ok).chain(seen.errors.iter().cloned().map(Err));
        same("`recover`", outcomes.map(|outcome| as_evaluated(&outcome)).collect(), vec![value])
    }

    /// A tree does not show how a soft keyword was read when the next token was supplied, nor which readings there were.
    pub(super) fn supplies_no_mistake(&mut self) -> Verdict {
        let grammar = self.grammar;
        if !grammar.has_mistakes
            || !grammar.softs.is_empty()
            || grammar.has_marks
            || !self.is_exact()
        {
            return Ok(());
        }
        let (tree, mut taken) = (&self.seen.recovered_tree, Vec::new());
        let leaves = tree.leaves().into_iter().filter(|leaf| leaf.role != Role::Skipped);
        // An error node may be an `error` item, or may have been left out.
        for leaf in leaves.take_while(|leaf| leaf.role != Role::Error) {
            let Some(&token) = self.tokens.iter().find(|token| token.shown() == leaf.name) else {
                break;
            };
            taken.push(token);
            if leaf.role == Role::Missing {
                (self.count)(NOT_SUPPLIED);
                ensure(!self.reader.ends_in_needless_mistake(&taken), || {
                    format!("a repair supplies a known mistake: {}", tree.show())
                })?;
            }
        }
        Ok(())
    }
}
