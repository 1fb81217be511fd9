//! The edit that fits a cause.

use super::Explainer;
use super::causes::{Cause, Reason};
use super::message::Case;
use super::quote::{alternative_text, alternatives};
use crate::collections::{Graph, Order, SortedMap, distinct};
use crate::diagnostic::list;
use crate::grammar::TokenKind;
use crate::lr::ClashKind;
use crate::values::{Make, Node, ProductionId, Shape};
use rrp_runtime::__private::Symbol;

/// How most languages rank these operators, weakest first. It only orders the advice.
const CUSTOM: [(&str, &str); 13] = [
    ("right", "= := += -= *= /= -> => ? :"),
    ("left", "|| or"),
    ("left", "&& and"),
    ("right", "not"),
    ("left", "== != <> ~= < > <= >="),
    ("left", "|"),
    ("left", "&"),
    ("left", "<< >>"),
    ("left", "+ -"),
    ("left", "* / % //"),
    ("right", "! ~"),
    ("right", "^ **"),
    ("left", "( [ . ++ --"),
];
/// Where an unknown infix operator goes, and where a prefix operator that needs a name.
const INFIX: usize = 4;
const PREFIX: usize = 10;

/// `alternative` is the first that the message quotes.
pub(super) fn advise(
    explainer: &Explainer<'_>,
    cause: &Cause,
    case: &Case,
    alternative: &str,
) -> String {
    let grammar = explainer.source.grammar;
    let is_ambiguous = case.example.as_ref().is_some_and(|example| example.is_ambiguous);
    let next = grammar.mention(case.site.token);
    match cause.reason {
        Reason::Operators(_) => levels(explainer, cause),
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
                false => "help: both match the same text; remove it from one, or keep one rule and tell the two apart in an action".to_owned(),
            }
        }
        Reason::EndOrGoOn(..) | Reason::TwoEnds(..) => more_lookahead(explainer, case),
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

/// Level declarations for all the tokens and alternatives of the cause that have none.
fn levels(explainer: &Explainer<'_>, cause: &Cause) -> String {
    let (grammar, productions) = (explainer.source.grammar, explainer.source.productions);
    let rank = |token: Symbol| {
        let TokenKind::Literal(text) = &grammar.tokens[token.index()].kind else { return None };
        CUSTOM.iter().position(|custom| {
            custom.1.split(' ').any(|operator| operator.eq_ignore_ascii_case(&text.text))
        })
    };
    let mut ranked = SortedMap::default();
    for site in cause.sites.iter().filter(|site| grammar.tokens[site.token.index()].level.is_none())
    {
        ranked.entry(site.token, rank(site.token).unwrap_or(INFIX));
    }
    let ending = cause.sites.iter().filter_map(|site| match site.kind {
        ClashKind::ShiftReduce(slot) => Some(explainer.production_at(site.state, slot)),
        _ => None,
    });
    let (mut edits, mut names) = (Vec::new(), Vec::new());
    for production in
        distinct::<ProductionId>(ending.collect()).into_iter().map(|id| &productions[id.index()])
    {
        let Reason::Operators(operand) = cause.reason else { break };
        for alternative in alternatives(production) {
            let leaves = &production.leaves[alternative.positions.clone()];
            let (Some(first), Some(last)) = (leaves.first(), leaves.last()) else { continue };
            let tokens: Vec<Symbol> = leaves
                .iter()
                .map(|leaf| leaf.symbol)
                .filter(|&symbol| grammar.is_token(symbol))
                .collect();
            let mut own: Vec<usize> =
                tokens.iter().filter_map(|token| ranked.get(token).copied()).collect();
            own.dedup();
            let text = alternative_text(grammar, production, alternative);
            let is_prefix = first.symbol != operand;
            match (own.len() + production.levels.len(), &tokens[..]) {
                _ if last.symbol != operand || own.is_empty() && !production.levels.is_empty() => {}
                (1, _) if !is_prefix || !leaves[1..].iter().all(|leaf| leaf.symbol == operand) => {}
                (0, &[token, ..]) => {
                    *ranked.entry(token, 0) =
                        rank(token).unwrap_or(if tokens.len() > 1 { 0 } else { PREFIX });
                }
                (2.., _) if !is_prefix && alternative.length == Some(3) => {
                    edits.push(format!("help: split `{text}` into one alternative for each level"));
                }
                _ => {
                    let name = if is_prefix { "PREFIX" } else { "OPERATOR" };
                    names.push((name, if is_prefix { PREFIX } else { INFIX }));
                    edits.push(format!("help: and give this alternative the level `{name}`:\n    #[prec({name})] {text}"));
                }
            }
        }
    }
    let mut lines: SortedMap<usize, Vec<String>> = SortedMap::default();
    names.order();
    names.dedup();
    let members = ranked.entries.into_iter().map(|(token, rank)| (grammar.spelling(token), rank));
    members
        .chain(names.into_iter().map(|(name, rank)| (name.to_owned(), rank)))
        .for_each(|(member, rank)| lines.entry(rank, Vec::new()).push(member));
    let lead = match grammar.levels.is_empty() {
        true => "help: declare precedence levels, weakest first:",
        false => "help: add these to the precedence levels, which go weakest first:",
    };
    let declarations = lines
        .entries
        .into_iter()
        .map(|(rank, members)| format!("    {} {};", CUSTOM[rank].0, members.join(" ")));
    [lead.to_owned()]
        .into_iter()
        .chain(declarations)
        .chain(edits)
        .collect::<Vec<String>>()
        .join("\n")
}
