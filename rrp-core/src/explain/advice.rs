//! The edit that fits a cause.

use super::causes::{Cause, Reason};
use super::message::Case;
use super::quote::Quote;
use super::{Explainer, levels};
use crate::collections::{Graph, distinct};
use crate::diagnostic::list;
use crate::lr::ClashKind;
use crate::values::{Make, Node, ProductionId, Shape};
use rrp_runtime::__private::Symbol;

/// `quotes` are those of the message.
pub(super) fn advise(
    explainer: &Explainer<'_>,
    cause: &Cause,
    case: &Case,
    quotes: &[Quote],
) -> String {
    let alternative = quotes.first().map_or("", |quote| &quote.text);
    let grammar = explainer.source.grammar;
    let is_ambiguous = case.example.as_ref().is_some_and(|example| example.is_ambiguous);
    let next = grammar.mention(case.site.token);
    match cause.reason {
        Reason::Operators(_) => levels::advise(explainer, cause),
        Reason::MixedLevels(production) => {
            let levels = &explainer.source.productions[production.index()].levels;
            let holders: Vec<String> = levels
                .iter()
                .map(|level| {
                    level.1.map_or("a `#[prec]`".to_owned(), |token| grammar.mention(token))
                })
                .collect();
            format!(
                "help: this alternative has no one level, since {} have different ones; \
                 split it into one for each level, or choose with `#[prec(…)]` before it",
                list(&holders, "and")
            )
        }
        Reason::EndOrGoOn(..) if is_ambiguous => {
            let mut help = format!(
                "help: to take the second reading, which gives the {next} to the inner part, put `#[prefer_shift]` before this alternative:\n    \
                 #[prefer_shift] {alternative}\nhelp: or keep the two apart with a separator or a closing token"
            );
            if let Some(operators) = operator_rule(explainer, case) {
                help += &format!(
                    "\nhelp: if {operators} holds operators, write them in the alternative itself, one level each, and declare the levels"
                );
            }
            help
        }
        Reason::TwoEnds(one, other) if is_ambiguous => {
            let is_empty = |production: ProductionId| {
                explainer.source.productions[production.index()].root.nullable
            };
            match is_empty(one) || is_empty(other) {
                true => "help: a rule that can be empty is optional or repeated here as well; keep one of the two ways to match nothing".to_owned(),
                false if quotes.windows(2).any(|two| two[0].handle != two[1].handle) => {
                    "help: the shorter can be read inside the longer; in the longer, use a narrower rule for the part that could hold it, or a token of its own".to_owned()
                }
                false => "help: both match the same text; remove it from one, or keep one rule and tell the two apart in an action".to_owned(),
            }
        }
        Reason::EndOrGoOn(..) | Reason::TwoEnds(..) => more_lookahead(explainer, case),
        Reason::LeftEnd(rule) if quotes.iter().all(|quote| !quote.handle.is_empty()) => {
            let ClashKind::Converge(symbol, ..) = case.site.kind else { return String::new() };
            format!(
                "help: the {} fits an outer and an inner {}; before it in the outer, use a narrower rule that cannot hold it, or give one of the two a token of its own",
                grammar.mention(symbol),
                grammar.mention(rule)
            )
        }
        Reason::LeftEnd(rule) => {
            format!(
                "help: put a separator between the repetition and the inner {}, or begin that with a token of its own",
                grammar.mention(rule)
            )
        }
    }
}

/// The rule that the token would begin, as `Op` in `E = E Op E`.
fn operator_rule(explainer: &Explainer<'_>, case: &Case) -> Option<String> {
    let (rules, state) = (explainer.source.rules, case.site.state);
    let (core, (step, _)) =
        (explainer.machine.core(state), explainer.machine.find_move(state, case.site.token)?);
    let ClashKind::ShiftReduce(slot) = case.site.kind else { return None };
    let (rule, begun) =
        (explainer.rule_at(state, slot), explainer.rule_at(state, core.links(step)[0].from));
    let after_operator = rules.successor(rules.successor(rules.initial(rule), rule)?, begun);
    after_operator.filter(|_| begun != rule).map(|_| explainer.source.grammar.mention(begun))
}

fn has_action(node: &Node) -> bool {
    matches!(node.shape, Shape::Sequence(_, Make::Action(_)))
        || node.children().into_iter().any(has_action)
}

/// Rules that are expanded in place need not end before the token, so the choice can wait.
fn more_lookahead(explainer: &Explainer<'_>, case: &Case) -> String {
    let (grammar, productions) = (explainer.source.grammar, explainer.source.productions);
    let mut ended = Vec::new();
    case.fork.sides.iter().flatten().for_each(|taken| ended.extend_from_slice(&taken.ended));
    let ended = distinct(ended);
    let mut uses = Graph::new(grammar.symbols());
    for production in productions.iter().filter(|production| ended.contains(&production.rule)) {
        production
            .leaves
            .iter()
            .for_each(|leaf| uses.add(production.rule.index(), leaf.symbol.index()));
    }
    let lead = match case.example {
        Some(_) => "help: the choice needs more lookahead than one token",
        None => "help: the choice may need more lookahead than one token",
    };
    if ended.is_empty() || !uses.cycles().is_empty() || case.site.token == Symbol::END {
        return format!(
            "{lead}; let both readings share one rule up to where they differ, or tell them apart earlier with a token"
        );
    }
    let names: Vec<String> = ended.iter().map(|&rule| grammar.mention(rule)).collect();
    let mut help =
        format!("{lead}; put `#[inline]` before {}, so that it can wait", list(&names, "and"));
    if productions
        .iter()
        .any(|production| ended.contains(&production.rule) && has_action(&production.root))
    {
        help += "\nnote: that moves an action: it then runs when the rule around it ends";
    }
    help
}
