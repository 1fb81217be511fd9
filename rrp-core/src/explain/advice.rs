//! What to say about each cause. An edit is called a cure only once a trial has shown it to be one.

use super::causes::{Conflict, ConflictKind, Reason};
use super::edits::{Attribute, Cure, Edit};
use super::explainer::Explainer;
use super::levels;
use super::losses::Loss;
use super::search::Case;
use super::trial::{Trials, Verdict};
use crate::collections::{Listed, PushAll, distinct};
use crate::diagnostic::list;
use crate::lr::{ClashKind, own_productions};
use crate::syntax::AlternativeId;
use rrp_tables::Symbol;

/// How often a cure is extended to the alternatives that its trial brings out.
const EXTENSIONS: usize = 4;

/// So many related conflicts have one cause.
const FLOOD: usize = 5;

const MAY_TIE: &str = "note: it could not be proved that the readings never tie; \
    an input on which they do gets the error `Ambiguous`";

struct Adviser<'a, 'b, 'c> {
    explainer: &'a Explainer<'a>,
    trials: &'b mut Trials<'a>,
    cases: &'b [Case<'c>],
    /// The cases that the advice is for. The first is the one that is shown.
    own: Vec<usize>,
    lines: Vec<String>,
}

impl<'c> Adviser<'_, '_, 'c> {
    fn case(&self) -> &Case<'c> {
        &self.cases[self.own[0]]
    }

    fn mentions(&self, rules: &[Symbol]) -> String {
        list(
            &rules
                .iter()
                .map(|&rule| self.explainer.source.grammar.mention(rule))
                .collect::<Vec<String>>(),
            "and",
        )
    }

    /// The error has the conflicts that the cure leaves.
    fn offer(&mut self, cure: Cure) -> Result<(), Vec<Conflict>> {
        match self.trials.run(&cure.edits, self.cases, &self.own) {
            Verdict::Leaves(conflicts) => return Err(conflicts),
            Verdict::Cures { loss, may_tie } => {
                self.lines.push(cure.text);
                self.lines.push_all(match loss {
                    Loss::None => None,
                    Loss::Found(input) => {
                        Some(format!("note: that drops sentences: {input} is then refused"))
                    }
                    Loss::Unknown => Some(
                        "note: that may refuse some sentences: the search for one gave up"
                            .to_owned(),
                    ),
                });
                self.lines.push_all(may_tie.then(|| MAY_TIE.to_owned()));
            }
            Verdict::Untried => {
                let risk = match cure.edits.iter().all(Edit::only_marks) {
                    true => ", whose readings may tie",
                    false => ", which may refuse some sentences",
                };
                let text =
                    cure.text.replace("\n    ", " ").replace("help: ", "").replace('\n', "; ");
                self.lines
                    .push(format!("note: the grammar is too large to try this{risk}: {text}"));
            }
        }
        Ok(())
    }

    /// Puts the attribute before one alternative, and before as many others as that shows to need it.
    fn offer_attribute(
        &mut self,
        purpose: &str,
        attribute: &Attribute,
        first: AlternativeId,
        kinds: &[ConflictKind],
    ) -> bool {
        let (explainer, mut marked) = (self.explainer, vec![first]);
        let written = attribute.spelling(explainer.source.grammar);
        for _ in 0..=EXTENSIONS {
            let hosts = marked.iter().map(|&id| format!("`{}`", explainer.written(id).0));
            let hosts = distinct(hosts.listed());
            let which = if marked.len() == 1 { "this alternative" } else { "these alternatives" };
            let lines: String = marked
                .iter()
                .map(|&id| format!("\n    {written} {}", explainer.written(id).1))
                .collect();
            let text = format!(
                "help: {purpose}, put `{written}` before {which} of {}:{lines}",
                list(&hosts, "and")
            );
            let edits = marked.iter().map(|&id| Edit::Add(attribute.clone(), id)).listed();
            let Err(left) = self.offer(Cure { edits, text }) else { return true };
            let count = marked.len();
            for conflict in left.iter().filter(|conflict| kinds.contains(&conflict.kind)) {
                marked.push_all(
                    conflict
                        .ends
                        .iter()
                        .map(|end| end.1)
                        .find(|id| *id != AlternativeId(0))
                        .filter(|id| !marked.contains(id)),
                );
            }
            if marked.len() == count {
                break;
            }
        }
        false
    }

    /// Rules that are expanded in place need not end before the token, so the choice can wait.
    fn offer_inline(&mut self) -> bool {
        let ways = self.own.iter().flat_map(|&case| self.cases[case].fork.sides.iter().flatten());
        let ended = distinct(ways.flat_map(|taken| taken.ended.iter().copied()).listed());
        let lead = "help: the choice needs more lookahead than one token";
        let mut text = format!(
            "{lead}; put `#[inline]` before {}, so that it can wait",
            self.mentions(&ended)
        );
        if self
            .explainer
            .source
            .productions
            .iter()
            .any(|one| ended.contains(&one.rule) && one.root.has_action())
        {
            text += "\nnote: that moves an action: it then runs when the rule around it ends";
        }
        // A longer list would be cut short in the message.
        (1..=8).contains(&ended.len())
            && self
                .offer(Cure { edits: ended.into_iter().map(Edit::Inline).listed(), text })
                .is_ok()
    }

    /// Marks few rules that between them are in all the cases, the narrowest first.
    fn offer_marked_rules(&mut self) -> bool {
        let (rules, mut marked) = (self.explainer.source.rules, Vec::new());
        let mut open: Vec<Vec<Symbol>> =
            self.own.iter().map(|&case| self.explainer.rules_at(self.cases[case].site)).listed();
        let merit = |open: &[Vec<Symbol>], rule: Symbol| {
            let width = rules.facts.follow.row(rules.initial(rule).index()).len();
            (open.iter().filter(|own| own.contains(&rule)).count(), std::cmp::Reverse(width))
        };
        while let Some(best) = open.iter().flatten().copied().max_by_key(|&rule| merit(&open, rule))
        {
            open.retain(|own| !own.contains(&best));
            marked.push(best);
        }
        let text = format!(
            "help: to let the parser read on until one reading is left, put `#[lookahead]` before {}",
            self.mentions(&marked)
        );
        marked.len() <= 8
            && self
                .offer(Cure { edits: marked.into_iter().map(Edit::MarkRule).listed(), text })
                .is_ok()
    }

    fn more_lookahead(&mut self) {
        let (explainer, site) = (self.explainer, self.case().site);
        let (ends, is_inlined) = (explainer.conflict_at(site).ends, self.offer_inline());
        // The alternative that goes on is the special case, as a rule.
        let going_on =
            own_productions(explainer.source, explainer.machine.core(site.state), None, site.token);
        let first = match (site.kind, &going_on[..]) {
            (ClashKind::ShiftReduce(_), [only]) if only.root.id != AlternativeId(0) => only.root.id,
            _ => ends[0].1,
        };
        let purpose = format!(
            "{}to let the parser read on until one reading is left",
            if is_inlined { "or, " } else { "" }
        );
        let kinds = [ConflictKind::ShiftReduce, ConflictKind::ReduceReduce];
        if !self.offer_attribute(&purpose, &Attribute::Lookahead, first, &kinds) && !is_inlined {
            self.lines.push("help: let both readings share one rule up to where they differ, or tell them apart earlier with a token".to_owned());
        }
    }

    fn prefer_shift(&mut self) {
        let (grammar, site) = (self.explainer.source.grammar, self.case().site);
        let (next, first) =
            (grammar.mention(site.token), self.explainer.conflict_at(site).ends[0].1);
        let purpose =
            format!("to take the second reading, which gives the {next} to the inner part");
        let is_cured = self.offer_attribute(
            &purpose,
            &Attribute::PreferShift,
            first,
            &[ConflictKind::ShiftReduce],
        );
        let ranked = self
            .case()
            .cause
            .sites
            .iter()
            .find(|site| grammar.tokens[site.token.index()].level.is_some());
        if let Some(site) = ranked.filter(|_| is_cured) {
            self.lines.push(format!(
                "note: that overrides the level of {}, which then always goes on",
                grammar.mention(site.token)
            ));
        }
        self.lines.push(format!(
            "help: {}keep the two apart with a separator or a closing token",
            if is_cured { "or " } else { "" }
        ));
    }

    fn two_ends(&mut self) {
        let (explainer, case) = (self.explainer, self.case());
        let ClashKind::ReduceReduce(one, other) = case.site.kind else { return };
        let slots = [one, other];
        let [one, other] = slots.map(|slot| {
            &explainer.source.productions[explainer.production_at(case.site.state, slot).index()]
        });
        let (core, trees) =
            (explainer.machine.core(case.site.state), case.example.as_ref().map(|own| own.trees));
        let hint = if trees.is_some_and(|trees| case.stacks.forest.differ_in_nothing(trees)) {
            "a rule that can be empty is optional or repeated here as well; keep one of the two ways to match nothing"
        } else if slots.iter().any(|&slot| core.in_closure(slot)) {
            "one of the two matches nothing here; let it match at least one token, or tell them apart earlier with a token"
        } else if case.has_equal_handles(explainer) {
            "both match the same text; remove it from one, or keep one rule and tell the two apart in an action"
        } else {
            "the shorter can be read inside the longer; in the longer, use a narrower rule for the part that could hold it, or a token of its own"
        };
        let (first, priority) =
            (explainer.first_end(case.site), one.priority.max(other.priority).saturating_add(1));
        self.lines.push(format!("help: {hint}"));
        self.offer_attribute(
            "or, to take the first reading",
            &Attribute::Priority(priority),
            first,
            &[],
        );
    }

    fn left_end(&mut self, rule: Symbol) {
        let (grammar, case) = (self.explainer.source.grammar, self.case());
        let (ClashKind::Converge(symbol, one, other), rule) =
            (case.site.kind, grammar.mention(rule))
        else {
            return;
        };
        let core = self.explainer.machine.core(case.site.state);
        self.lines.push(match core.in_closure(one.from) || core.in_closure(other.from) {
            true => format!("help: put a separator between the repetition and the inner {rule}, or begin that with a token of its own"),
            false => format!(
                "help: the {} fits an outer and an inner {rule}; before it in the outer, use a narrower rule that cannot hold it, \
                 or give one of the two a token of its own",
                grammar.mention(symbol)
            ),
        });
    }

    /// Where a soft keyword has just been read, the language as a rule wants it to be the keyword.
    fn soft_keyword(&mut self) {
        let (explainer, site) = (self.explainer, self.case().site);
        let (grammar, read) = (explainer.source.grammar, explainer.prefixes.to(site.state).1);
        let name = |token: Symbol| Some((token, grammar.tokens.get(token.index())?.soft_as?));
        let Some((keyword, name)) =
            read.last().copied().and_then(name).or_else(|| name(site.token))
        else {
            return;
        };
        self.lines.push(format!(
            "note: {} is soft, so it may also stand for {}",
            grammar.mention(keyword),
            grammar.mention(name)
        ));
        let rules = explainer.rules_at(site);
        let text = format!(
            "help: within one rule the keyword wins, so put `#[inline]` before {}",
            self.mentions(&rules)
        );
        if rules.iter().all(|&rule| grammar.rule(rule).visibility.is_none()) {
            _ = self.offer(Cure { edits: rules.into_iter().map(Edit::Inline).listed(), text });
        }
        if let ClashKind::ShiftReduce(_) = site.kind {
            let (first, kinds) =
                (explainer.conflict_at(site).ends[0].1, [ConflictKind::ShiftReduce]);
            self.offer_attribute(
                "to take the first reading wherever both fit",
                &Attribute::WinsTies(1),
                first,
                &kinds,
            );
        }
    }

    fn one_case(&mut self) {
        let (reason, is_ambiguous) = (self.case().cause.reason, self.case().is_ambiguous());
        if matches!(reason, Reason::Operators(_) | Reason::MixedLevels(_)) {
            match levels::cures(self.explainer, self.trials.file, &self.case().cause) {
                Err(help) => return self.lines.push(help),
                Ok(cures) => {
                    if cures.into_iter().any(|cure| self.offer(cure).is_ok()) {
                        return;
                    }
                }
            }
        }
        if is_ambiguous || matches!(reason, Reason::LeftEnd(_)) {
            self.soft_keyword();
        }
        match reason {
            Reason::LeftEnd(rule) => self.left_end(rule),
            _ if !is_ambiguous => self.more_lookahead(),
            Reason::TwoEnds(..) => self.two_ends(),
            _ => self.prefer_shift(),
        }
    }

    /// The cases after `first` that also need more lookahead, and are linked to it by their rules.
    fn kin(&self, first: usize) -> Vec<usize> {
        let waits = |&case: &usize| {
            let case = &self.cases[case];
            !case.is_ambiguous()
                && matches!(case.cause.reason, Reason::EndOrGoOn(..) | Reason::TwoEnds(..))
        };
        let rules = |case: usize| self.explainer.rules_at(self.cases[case].site);
        let (mut kin, mut done) = (vec![first], 0);
        while let Some(own) = kin.get(done).filter(|_| waits(&first)).map(|&case| rules(case)) {
            let others =
                (first + 1..self.cases.len()).filter(waits).filter(|case| !kin.contains(case));
            kin.push_all(Vec::from_iter(
                others.filter(|&case| rules(case).iter().any(|rule| own.contains(rule))),
            ));
            done += 1;
        }
        // A few of different kinds are more likely separate mistakes.
        let kind = |case: usize| std::mem::discriminant(&self.cases[case].site.kind);
        let is_flood = kin.len() >= FLOOD;
        kin.retain(|&case| is_flood || kind(case) == kind(first));
        kin
    }
}

/// The cases to report, each with its advice. Those that one cure serves are reported once.
pub(super) fn advise<'a>(
    explainer: &'a Explainer<'a>,
    trials: &mut Trials<'a>,
    cases: &[Case<'_>],
) -> Vec<(usize, String)> {
    let mut adviser = Adviser { explainer, trials, cases, own: Vec::new(), lines: Vec::new() };
    let (mut advised, mut served) = (Vec::new(), Vec::new());
    for first in 0..adviser.cases.len() {
        if served.contains(&first) {
            continue;
        }
        adviser.own = adviser.kin(first);
        if adviser.own.len() > 1 && (adviser.offer_inline() | adviser.offer_marked_rules()) {
            let rules = distinct(
                adviser
                    .own
                    .iter()
                    .flat_map(|&case| explainer.rules_at(adviser.cases[case].site))
                    .listed(),
            );
            let note = format!(
                "note: {} conflicts of this kind lie between {}",
                adviser.own.len(),
                adviser.mentions(&rules)
            );
            adviser.lines.insert(0, note);
            served.extend_from_slice(&adviser.own);
        } else {
            adviser.own.truncate(1);
            adviser.one_case();
        }
        advised.push((first, std::mem::take(&mut adviser.lines).join("\n")));
    }
    advised
}
