//! Compares what the calls gave with what the manual promises.

mod completion;
pub mod growth;
mod mistakes;
mod pieces;
mod short_cuts;
mod skips;

use crate::cases::Case;
use crate::lexer::{Reader, Reading, Refusal};
use crate::model::{Expr, Fixity, Grammar};
use crate::probe::{Fault, Node, Observed, Outcome, Role};
use crate::values::{Call, Evaluator, Stop};
use crate::vocabulary::TokenId;
use crate::{tree, views};
use std::fmt::Debug;

type Verdict = Result<(), String>;

/// The kinds of checks that are counted.
pub const CHECKS: &[&str] = &[
    VALUES,
    FAILED_ACTIONS,
    SYNTAX_ERRORS,
    RECOVERED_VALUES,
    DEPTH_ERRORS,
    DROPPED_SENTENCES,
    VIEWS,
    completion::COMPLETIONS,
    completion::ENDINGS,
    completion::CUT_LITERALS,
    completion::PAST_EMPTY_TOKENS,
    BLOCKS,
    LEFT_OUT,
    SOFT_NAMES,
    mistakes::MISTAKES,
    mistakes::NOT_OFFERED,
    mistakes::NOT_SUPPLIED,
    short_cuts::WITHOUT_SHORT_CUTS,
    growth::STEPS,
    growth::HEAP,
    pieces::PREFIXES,
    pieces::RANKED_PREFIXES,
    pieces::STREAMS,
    pieces::LATER_MATCHES,
    pieces::CARRIED_OVER,
    pieces::ENDED_STREAMS,
    skips::MATCHES,
    skips::ERRORS,
];

const LEFT_OUT: &str = "texts that end without a token of layout";
const DROPPED_SENTENCES: &str = "sentences that a priority drops";
const VALUES: &str = "values";
const FAILED_ACTIONS: &str = "failed actions";
const SYNTAX_ERRORS: &str = "syntax errors";
const RECOVERED_VALUES: &str = "recovered values";
const DEPTH_ERRORS: &str = "errors of depth";

const VIEWS: &str = "views with parts";
const BLOCKS: &str = "indented blocks";
const SOFT_NAMES: &str = "soft keywords as names";

fn same<T: PartialEq + Debug>(what: &str, found: T, expected: T) -> Verdict {
    if found == expected {
        Ok(())
    } else {
        Err(format!("{what}:\n   found {found:?}\nexpected {expected:?}"))
    }
}

fn ensure(holds: bool, what: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(what()) }
}

/// The outcome of a call as an `Evaluator` would give it.
fn as_evaluated(outcome: &Outcome) -> Result<String, Stop> {
    outcome.clone().map_err(|fault| Stop::Failed(fault.start..fault.end, fault.message))
}

/// What all calls must agree on.
fn place(fault: &Fault) -> (&str, usize, usize, &[String]) {
    (&fault.kind, fault.start, fault.end, &fault.expected)
}

pub struct Judge<'a> {
    /// It has been expanded.
    pub grammar: &'a Grammar,
    pub viewed: Option<&'a Grammar>,
    pub tokens: &'a [TokenId],
    pub reader: &'a Reader,
    pub case: &'a Case,
    pub seen: &'a Observed,
    /// Counts one more of a kind of check.
    pub count: &'a mut dyn FnMut(&'static str),
}

impl Judge<'_> {
    /// The problems. Each group of checks gives its first, so that none hides that of another.
    pub fn all(&mut self) -> Vec<String> {
        let whole_text = self.whole_text();
        // The judge's own reading of the text is of no use where the parser's is another.
        let completions = if whole_text.is_ok() { self.completions() } else { Ok(()) };
        let verdicts = [
            whole_text,
            completions,
            self.endings(),
            self.supplies_no_mistake(),
            self.pieces(),
            self.streams_end(),
            self.skips(),
            self.short_cuts(),
        ];
        verdicts.into_iter().filter_map(Result::err).collect()
    }

    /// The judge reads characters, and an error in bytes may lie within one.
    fn reads_as_judge(&self) -> bool {
        let is_plain =
            self.seen.tree.is_ok() && !self.tokens.iter().any(|token| token.name == "NOT_IN");
        !self.grammar.reads_bytes || self.case.input.text.is_ascii() || is_plain
    }

    fn whole_text(&mut self) -> Verdict {
        let Observed { parse, tree, pushed, leaked, recovered_tree, tree_errors, .. } = self.seen;
        same("values that were not dropped once", *leaked, 0)?;
        ensure(pushed.as_ref().is_none_or(|pushed| pushed == parse), || {
            format!("`start` gives {pushed:?}")
        })?;
        if !self.reads_as_judge() || self.has_limit_after_mistake() {
            return self.whole(recovered_tree);
        }
        match tree {
            _ if self.lexes_by_reading() => self.calls_agree()?,
            Err(fault) if fault.kind == "TooManyReadings" => self.calls_agree()?,
            Err(fault) if fault.kind == "Ambiguous" => {
                same("the verdict of `tree`", &None, &self.case.reading.refusal)?;
                ensure(self.case.reading.may_have_two_trees(self.grammar), || {
                    "it has one tree".to_owned()
                })?;
                self.calls_agree()?;
            }
            Ok(tree) => self.valid(tree)?,
            Err(fault) => self.invalid(fault)?,
        }
        tree_errors.iter().chain(&self.seen.errors).try_for_each(|fault| self.located(fault))?;
        self.whole(recovered_tree)
    }

    /// The judge's lexer knows only what all readings together expect, whatever their priority.
    fn lexes_by_reading(&self) -> bool {
        let is_staged = |token: &TokenId| token.is_scanned() || token.name == "EOF";
        let Reading { meets_priority, has_choice_at_end, ref refusal, .. } = self.case.reading;
        // A reading that cannot take layout's last token may win where those that took it fail.
        let may_leave_out = meets_priority || self.grammar.has_marks && refusal.is_some();
        let asks_parser = self.grammar.is_contextual || self.tokens.iter().any(is_staged);
        has_choice_at_end && may_leave_out
            || (self.grammar.has_marks || meets_priority) && asks_parser
    }

    fn calls_agree(&self) -> Verdict {
        let seen = self.seen;
        let found = as_evaluated(&seen.parse);
        match &seen.tree {
            Ok(tree) => {
                same("`recover_tree`", (&seen.recovered_tree, &seen.tree_errors[..]), (tree, &[]))?;
                let mut evaluator = Evaluator::new(self.grammar, &self.case.input.text, false);
                same("the value", &found, &evaluator.value(tree))
            }
            Err(_)
                if self.case.input.max_depth.is_some()
                    || seen.parse.as_ref().is_err_and(Fault::is_of_reduction) =>
            {
                Ok(())
            }
            Err(fault) => {
                same("the error of `parse`", seen.parse.as_ref().err(), Some(fault))?;
                same(
                    "the first error of `recover_tree`",
                    seen.tree_errors.first().map(|first| first.start),
                    Some(fault.start),
                )
            }
        }
    }

    fn whole(&self, tree: &Node) -> Verdict {
        let end =
            tree.leaves().iter().try_fold(0, |at, leaf| (leaf.start == at).then_some(leaf.end));
        let is_whole = end == Some(self.case.input.text.len());
        ensure(is_whole, || format!("the leaves do not spell the text: {}", tree.show()))?;
        ensure(tree.is_nested(true), || {
            format!("a child is not within its parent: {}", tree.show())
        })
    }

    fn located(&self, fault: &Fault) -> Verdict {
        self.located_in(&self.case.input.text, fault)
    }

    fn located_in(&self, text: &str, fault: &Fault) -> Verdict {
        ensure(text.get(fault.start..fault.end).is_some(), || format!("no such span: {fault:?}"))?;
        ensure(text.get(fault.at..fault.at_end).is_some(), || format!("no such place: {fault:?}"))?;
        ensure(fault.kind == "Action" || fault.message.chars().count() < 300, || {
            format!("a long message: {fault:?}")
        })?;
        let is_inside_break =
            text[..fault.at].ends_with('\r') && text[fault.at..].starts_with('\n');
        let before = &text[..fault.at - usize::from(is_inside_break)];
        let before = before.strip_prefix('\u{feff}').unwrap_or(before).replace("\r\n", "\n");
        let lines: Vec<&str> = before.split(['\n', '\r']).collect();
        let last = lines[lines.len() - 1];
        let column = if self.grammar.reads_bytes { last.len() } else { last.chars().count() }
            + 1
            + usize::from(is_inside_break);
        same("the line and the column", (fault.line, fault.column), (lines.len(), column))
    }

    /// Earley's parser knows nothing of `nonassoc` or of priorities.
    fn is_exact(&self) -> bool {
        !self.meets_nonassoc() && !self.case.reading.meets_priority
    }

    fn meets_nonassoc(&self) -> bool {
        let levels = self.grammar.levels.iter().filter(|level| level.fixity == Fixity::Nonassoc);
        let mut operators = levels.flat_map(|level| &level.operators);
        operators.any(|&operator| {
            self.case.reading.lexemes.iter().any(|one| one.token == Some(operator))
        })
    }

    fn valid(&mut self, tree: &Node) -> Verdict {
        let (Case { reading, derived, input }, seen) = (self.case, self.seen);
        same("the verdict of `tree`", &None, &reading.refusal)?;
        let derived = derived.clone().unwrap_or_else(|| tree.derivation(self.tokens));
        let expected = tree::expected(self.grammar, &derived, &reading.lexemes);
        let mut evaluator = Evaluator::new(self.grammar, &input.text, false);
        let found = as_evaluated(&seen.parse);
        same("the value", &found, &evaluator.value(&expected))?;
        same("the order of actions", &seen.log, &evaluator.log)?;
        same("the tree", tree.show(), expected.show())?;
        same("`recover_tree`", (&seen.recovered_tree, &seen.tree_errors[..]), (tree, &[]))?;
        (self.count)(if found.is_ok() { VALUES } else { FAILED_ACTIONS });
        if reading.leaves_out_layout {
            (self.count)(LEFT_OUT);
        }
        for leaf in tree.leaves() {
            match (&*leaf.name, &input.text[leaf.start..leaf.end]) {
                ("INDENT", _) => (self.count)(BLOCKS),
                ("ID", text) if self.grammar.softs.iter().any(|soft| soft.name == text) => {
                    (self.count)(SOFT_NAMES)
                }
                _ => {}
            }
        }

        self.views(tree)?;
        if self.grammar.has_mistakes {
            return self.mistakes(&expected);
        }

        let recovered = (seen.recovered.as_ref(), Vec::from_iter(&seen.errors));
        same(
            "`recover`",
            recovered,
            (seen.parse.as_ref().ok(), Vec::from_iter(seen.parse.as_ref().err())),
        )
    }

    fn views(&mut self, tree: &Node) -> Verdict {
        let Some((grammar, (own, errors, found))) = self.viewed.zip(self.seen.viewed.as_ref())
        else {
            return Ok(());
        };
        // Each known mistake counts toward `max_errors`.
        if errors.len() > 1 && errors.last().is_some_and(Fault::is_limit) {
            return Ok(());
        }
        same(
            "the tree with views",
            (own.show(), errors.iter().find(|fault| !fault.is_mistake())),
            (tree.show(), None),
        )?;
        let mut expected = Vec::new();
        views::expected(grammar, tree, &mut expected);
        expected.iter().filter(|one| one.contains('=')).for_each(|_| (self.count)(VIEWS));
        same(&format!("the views: of {}", tree.show()), found, &expected)
    }

    fn invalid(&mut self, fault: &Fault) -> Verdict {
        let seen = self.seen;
        self.located(fault)?;
        // On invalid input, which actions run is unspecified.
        let has_failed = Fault::is_of_reduction;
        // `Push::finish` must be able to undo an `EOF`, so it tries the end after that before it judges depth.
        let is_deep_at_eof = self.grammar.has_own_lexer
            && fault.kind == "TooDeep"
            && fault.start == fault.end
            && seen.parse.as_ref().is_err_and(|other| other.kind == "UnexpectedEnd");
        if !seen.parse.as_ref().is_err_and(has_failed) && !is_deep_at_eof {
            same("the error of `parse`", seen.parse.as_ref().err(), Some(fault))?;
        }
        // A repair may change the depth before the error.
        let is_limited = self.case.input.max_depth.is_some()
            && (self.case.reading.refusal.is_some() || !self.is_exact());
        if !is_limited && !self.meets_nonassoc() {
            same(
                "the first error of `recover_tree`",
                seen.tree_errors.first().map(place),
                Some(place(fault)),
            )?;
            if !seen.errors.iter().any(has_failed) {
                same(
                    "the first error of `recover`",
                    seen.errors.first().map(place),
                    Some(place(fault)),
                )?;
            }
        }
        if fault.kind == "TooDeep" {
            (self.count)(DEPTH_ERRORS);
            return ensure(self.case.input.max_depth.is_some(), || {
                "too deep, with no limit".to_owned()
            });
        }
        if self.is_exact() || self.case.derived.is_some() {
            let found =
                Refusal { offset: fault.start, expected: fault.expected.iter().cloned().collect() };
            let mut refusal = self.case.reading.refusal.clone();
            if let Some(all) = refusal
                .as_mut()
                .filter(|_| self.case.reading.is_mistaken && !found.expected.is_empty())
            {
                all.expected.retain(|name| found.expected.contains(name));
            }
            same("the error", Some(found), refusal)?;
            (self.count)(SYNTAX_ERRORS);
        } else if self.case.reading.meets_priority && self.case.reading.refusal.is_none() {
            (self.count)(DROPPED_SENTENCES);
        }
        self.recovered_value()
    }

    /// Where both recoveries made the same repair, the value is that of the tree.
    fn recovered_value(&mut self) -> Verdict {
        let Observed { recovered: Some(value), errors, recovered_tree, tree_errors, .. } =
            self.seen
        else {
            return Ok(());
        };
        let has_hole = recovered_tree.leaves().iter().any(|leaf| leaf.role == Role::Error);
        // An `error` item with a supplied ending is reported as a repair of two edits is.
        let may_differ = errors.len() > 1
            || errors.iter().any(|one| one.repairs.len() > 1)
                && self.grammar.has(|expr| matches!(expr, Expr::Error));
        // An `error` item may stand for what the tree supplies, takes as broken, or leaves out before the error.
        let may_be_covered = |fault: &Fault| {
            let is_early = |&(supplies, start, _): &(usize, usize, usize)| {
                supplies == 1 || start < fault.start
            };
            fault.repairs.is_empty() || fault.repairs.iter().any(is_early)
        };
        let is_covered = errors.iter().any(may_be_covered)
            && self.grammar.has(|expr| matches!(expr, Expr::Error));
        // The tree does not show which soft keyword was supplied for a name.
        let supplies_name = |leaf: &&Node| leaf.role == Role::Missing && leaf.name == "ID";
        let has_unknown_text = recovered_tree.leaves().iter().any(supplies_name);
        if errors != tree_errors || has_unknown_text || has_hole && may_differ || is_covered {
            return Ok(());
        }
        (self.count)(RECOVERED_VALUES);
        let expected = [false, true].map(|has_error_items| {
            Evaluator::new(self.grammar, &self.case.input.text, has_error_items)
                .of(Call::Recover)
                .value(recovered_tree)
        });
        ensure(expected.contains(&Ok(value.clone())), || {
            format!(
                "the recovered value of {}:\n   found {value:?}\nexpected one of {expected:?}",
                recovered_tree.show()
            )
        })
    }
}
