//! Words one cause.

use super::causes::{Cause, Reason, Site};
use super::explainer::Explainer;
use super::quote::{Focus, Quote};
use super::search::{Case, Example};
use super::stacks::{FrameId, Stacks, Taken};
use crate::collections::{Listed, Order, PushAll, distinct};
use crate::diagnostic::{Diagnostic, Diagnostics, Severity, list};
use crate::grammar::{Alternative, Form, Item};
use crate::lr::{ClashKind, Slot};
use rrp_tables::Symbol;
use std::cmp::Reverse;

/// Whether a lone literal breaks the alphabetical order of the lone literals around it.
fn is_out_of_order(explainer: &Explainer<'_>, quote: &Quote) -> bool {
    let grammar = explainer.source.grammar;
    let word = |alternative: &Alternative| match &alternative.items[..] {
        [Item { expr, .. }] => match expr.form {
            Form::Symbol(token) if grammar.is_token(token) => {
                Some(grammar.name(token).to_lowercase())
            }
            _ => None,
        },
        _ => None,
    };
    grammar.rules.iter().any(|rule| {
        let Some(at) = rule.alternatives.iter().position(|own| own.id == quote.spot.0) else {
            return false;
        };
        let around = rule.alternatives[at.saturating_sub(1)..].iter().take(2 + at.min(1));
        around.map(word).collect::<Option<Vec<String>>>().is_some_and(|words| !words.is_sorted())
    })
}

/// Whether the second side of the conflict differs from its peers, and the first does not.
fn second_is_odd(explainer: &Explainer<'_>, case: &Case<'_>, quotes: &[Quote]) -> bool {
    match (case.site.kind, case.cause.reason, quotes) {
        (ClashKind::ShiftReduce(slot), Reason::Operators(_), [_, _]) => {
            !explainer.source.productions[explainer.production_at(case.site.state, slot).index()]
                .levels
                .is_empty()
        }
        (ClashKind::ReduceReduce(..), _, [one, other]) => {
            is_out_of_order(explainer, other) && !is_out_of_order(explainer, one)
        }
        _ => false,
    }
}

/// The places to mark, the likeliest cause first: both readings, and the first three suspects.
fn marks<'q>(explainer: &Explainer<'_>, case: &'q Case<'_>, quotes: &'q [Quote]) -> Vec<&'q Quote> {
    let mut marks = quotes.iter().listed();
    if second_is_odd(explainer, case, quotes) {
        marks.reverse();
    }
    let suspects = case.suspects.iter().take(3).map(|one| &one.quote);
    marks.push_all(suspects.filter(|one| quotes.iter().all(|own| own.spot != one.spot)));
    marks.order_by_key(|quote| {
        Reverse(case.suspects.iter().find(|one| one.quote.spot == quote.spot).map(|one| one.score))
    });
    marks
}

pub(super) fn report(
    explainer: &Explainer<'_>,
    case: &Case<'_>,
    advice: &str,
    diagnostics: &mut Diagnostics,
) {
    let writer =
        Writer { explainer, stacks: &case.stacks, site: case.site, frame: case.fork.before.frame };
    let (mut lines, quotes) = writer.choice(&case.cause);
    lines.push_all(case.example.as_ref().map(|example| writer.example(example)));
    if !matches!(case.site.kind, ClashKind::Converge(..)) {
        lines.push_all(case.fork.sides[0].first().and_then(|taken| writer.why(taken)));
    }
    let (marks, mut related) = (marks(explainer, case, &quotes), Vec::new());
    let is_reading = |quote: &Quote| quotes.iter().any(|own| own.spot == quote.spot);
    if let Some(cause) = marks.first().filter(|first| !is_reading(first)) {
        lines.push(format!(
            "the likeliest cause is `{}` in {}, which leads to that choice",
            cause.brief,
            writer.mention(cause.rule)
        ));
    }
    lines.push(advice.to_owned());
    for quote in &marks {
        let role = if is_reading(quote) { "is one reading of" } else { "leads to" };
        let text = format!(
            "this {} {role} a conflict at {}",
            writer.mention(quote.rule),
            writer.mention(case.site.token)
        );
        related.push((quote.place, text.clone()));
        related.push_all(quote.elsewhere.map(|place| (place, text)));
    }
    let place = marks.first().map_or(explainer.source.grammar.place().into(), |first| first.place);
    let message = lines.join("\n");
    diagnostics.0.push(Diagnostic { severity: Severity::Error, message, place, related });
}

pub(super) struct Writer<'a> {
    pub explainer: &'a Explainer<'a>,
    pub stacks: &'a Stacks<'a>,
    pub site: Site,
    /// The stack at the conflict.
    pub frame: FrameId,
}

impl Writer<'_> {
    fn mention(&self, symbol: Symbol) -> String {
        self.explainer.source.grammar.mention(symbol)
    }

    fn rule(&self, slot: Slot) -> String {
        self.mention(self.explainer.rule_at(self.site.state, slot))
    }

    fn tokens(&self, cause: &Cause) -> String {
        let mut tokens: Vec<Symbol> = cause.sites.iter().map(|site| site.token).listed();
        tokens.order_by_key(|&token| (token == Symbol::END, token));
        tokens.dedup();
        list(&tokens.into_iter().map(|token| self.mention(token)).collect::<Vec<String>>(), "or")
    }

    /// The tokens that have no level; or if all have one, the alternatives that have none.
    fn unranked(&self, cause: &Cause) -> String {
        let (explainer, mut sites) = (self.explainer, cause.sites.clone());
        sites.retain(|site| explainer.source.grammar.tokens[site.token.index()].level.is_none());
        if !sites.is_empty() {
            return self.tokens(&Cause { reason: cause.reason, sites });
        }
        let ends = distinct(cause.sites.iter().map(|&site| explainer.first_end(site)).listed());
        list(
            &ends
                .into_iter()
                .map(|id| format!("`{}`", explainer.written(id).1))
                .collect::<Vec<String>>(),
            "or",
        )
    }

    fn operands(&self, cause: &Cause) -> String {
        let operands = cause.sites.iter().filter_map(|&site| match self.explainer.reason(site) {
            Reason::Operators(operand) => Some(operand),
            _ => None,
        });
        let operands = distinct(operands.listed());
        list(&operands.into_iter().map(|rule| self.mention(rule)).collect::<Vec<String>>(), "and")
    }

    fn since(&self, quote: Option<&Quote>) -> String {
        match quote.map(|quote| self.explainer.sentences.text(&quote.handle)) {
            Some(text) if !text.is_empty() => format!(" after `{text}`"),
            _ => String::new(),
        }
    }

    /// The headline, and the two things that the parser could do.
    pub fn choice(&self, cause: &Cause) -> (Vec<String>, Vec<Quote>) {
        let Site { state, kind, token } = self.site;
        let core = self.explainer.machine.core(state);
        let quotes = self.explainer.quote_sides(self.stacks, self.frame, self.site);
        let (place, next) = (self.explainer.place(state), self.mention(token));
        let ends = |slot: Slot| if core.in_closure(slot) { "may be empty" } else { "may end" };
        let brief =
            |quote: &Option<Quote>| format!("`{}`", quote.as_ref().map_or("", |own| &own.brief));
        let (headline, leads) = match kind {
            ClashKind::ShiftReduce(slot) => {
                let (other, [ending, going]) =
                    (self.explainer.going_on(self.site).unwrap_or(slot), &quotes);
                let it =
                    if cause.sites.iter().all(|site| site.token == token) { "it" } else { &next };
                let second = match (core.in_closure(other), self.rule(other)) {
                    (true, rule) if rule != self.rule(slot) => format!("{rule} begins with {it}"),
                    (true, _) => format!("one begins with {it} as {}", brief(going)),
                    (_, rule) if rule != self.rule(slot) => format!("{rule} goes on with {it}"),
                    _ => format!("one goes on with {it} as {}", brief(going)),
                };
                let headline = match cause.reason {
                    Reason::Operators(_) => format!(
                        "shift/reduce conflict: cannot tell how tightly {} binds in {}: {} may end before {next}, or {}",
                        self.unranked(cause),
                        self.operands(cause),
                        brief(ending),
                        match core.in_closure(other) {
                            true => format!("{} begin", self.rule(other)),
                            false => format!("{} go on", brief(going)),
                        },
                    ),
                    _ => format!(
                        "shift/reduce conflict: cannot tell whether {} ends before {}, or {second}",
                        self.rule(slot),
                        self.tokens(cause)
                    ),
                };
                let goes_on = if core.in_closure(other) { "may begin" } else { "may go on" };
                let leads = [
                    format!("{place}, with {next} next, this {} {}:", self.rule(slot), ends(slot)),
                    format!("or this {} {goes_on} with the {next}:", self.rule(other)),
                ];
                (headline, leads)
            }
            ClashKind::ReduceReduce(one, other) => {
                let which = match self.rule(one) == self.rule(other) {
                    true => {
                        let [ours, theirs] = quotes.each_ref().map(brief);
                        format!("which {}, {ours} or {theirs},", self.rule(one))
                    }
                    false => format!("whether {} or {}", self.rule(one), self.rule(other)),
                };
                let handles =
                    quotes.each_ref().map(|quote| quote.as_ref().map(|own| &own.handle[..]));
                let with = match handles[0] {
                    Some(&[only])
                        if handles[0] == handles[1]
                            && self.explainer.source.grammar.is_token(only) =>
                    {
                        format!("with {}, ", self.mention(only))
                    }
                    _ => String::new(),
                };
                (
                    format!(
                        "reduce/reduce conflict: cannot tell {which} ends {with}before {}",
                        self.tokens(cause)
                    ),
                    [
                        format!(
                            "{place}, with {next} next, this {} {}:",
                            self.rule(one),
                            ends(one)
                        ),
                        format!("or this {} {}:", self.rule(other), ends(other)),
                    ],
                )
            }
            ClashKind::Converge(symbol, one, other) => {
                let side = |lead: String, slot: Slot, quote: &Option<Quote>| {
                    let role = match core.in_closure(slot) {
                        true => format!("begin an inner {}", self.rule(slot)),
                        false => format!(
                            "continue this {}{}",
                            self.rule(slot),
                            self.since(quote.as_ref())
                        ),
                    };
                    format!("{lead} may {role}:")
                };
                let second = match core.in_closure(one.from) || core.in_closure(other.from) {
                    true => "go on with one, or begin an inner one",
                    false => "go on with an outer one, or with an inner one",
                };
                let headline = format!(
                    "`#` conflict: cannot tell where {} begins: {} may {second}",
                    self.rule(one.from),
                    self.mention(symbol)
                );
                (
                    headline,
                    [
                        side(format!("{place}, {}", self.mention(symbol)), one.from, &quotes[0]),
                        side("or it".to_owned(), other.from, &quotes[1]),
                    ],
                )
            }
        };
        let mut lines = vec![headline, String::new()];
        for (lead, quote) in leads.into_iter().zip(&quotes) {
            lines.push(lead);
            lines.push_all(quote.as_ref().map(|quote| quote.lines.clone()));
        }
        (lines, quotes.into_iter().flatten().listed())
    }

    fn example(&self, example: &Example) -> String {
        let (forest, sentences) = (&self.stacks.forest, &self.explainer.sentences);
        let [one, other] = forest.show_pair(sentences, example.trees, example.is_ambiguous);
        let [first, second] = example.trees.map(|tree| forest.frontier(tree));
        if example.is_ambiguous {
            return format!(
                "{} can be read in two ways:\n    {one}\n    {other}",
                sentences.input(&first)
            );
        }
        let (first, second) = (sentences.input(&first), sentences.input(&second));
        format!("{first} needs the first:\n    {one}\nand {second} the second:\n    {other}")
    }

    /// Why the token can follow the rule that may end: where one of the rules that end with it is used.
    fn why(&self, taken: &Taken) -> Option<String> {
        let (rules, machine, token) =
            (self.explainer.source.rules, self.explainer.machine, self.site.token);
        let ended = self.mention(*taken.ended.first()?);
        if token == Symbol::END {
            return Some(format!(
                "the input can end after {ended}, since the whole can end with it"
            ));
        }
        taken.stacks.iter().zip(&taken.ended).find_map(|(&frame, &last)| {
            let core = machine.core(self.stacks.state(frame));
            let begins_with_token =
                |symbol: Symbol, target| match self.explainer.source.grammar.is_token(symbol) {
                    true => symbol == token,
                    false => {
                        rules.facts.first.contains(rules.initial(symbol).index(), token.index())
                            || rules.facts.symbol_cost(symbol) == 0
                                && rules.facts.first.contains(target, token.index())
                    }
                };
            let (slot, next) = (0..core.kernel).map(Slot::new).find_map(|slot| {
                let edges = &rules.item(core.item(slot)).edges;
                edges
                    .iter()
                    .find(|edge| begins_with_token(edge.0, edge.1.index()))
                    .map(|edge| (slot, edge.0))
            })?;
            let quote = self.explainer.quote(self.stacks, frame, slot, Focus::Before(next))?;
            let through = if last == taken.ended[0] {
                String::new()
            } else {
                format!("{} can end with it, and ", self.mention(last))
            };
            let what = if next == token {
                "it".to_owned()
            } else {
                format!("{}, which can lead to it,", self.mention(next))
            };
            let (token, last) = (self.mention(token), self.mention(last));
            Some(format!(
                "{token} can follow {ended} because {through}{what} comes after {last} here:\n{}",
                quote.lines
            ))
        })
    }
}
