use super::{Numbers, lists};
use crate::collections::{BitSet, Listed, Order, PushAll};
use crate::grammar::{Token, TokenKind};
use crate::lr::Source;
use rrp_tables::{ItemId, Symbol, Wording};
use std::cmp::Reverse;

/// The tokens that a rule can begin with, without the soft keywords that are only names there.
fn first_tokens(source: Source<'_>, rule: usize) -> Vec<u32> {
    let (grammar, rules) = (source.grammar, source.rules);
    let (mut keywords, mut seen) =
        (BitSet::new(grammar.tokens.len()), BitSet::new(rules.items.len()));
    let mut pending = vec![ItemId(rule as u32)];
    while let Some(item) = pending.pop() {
        if seen.contains(item.index()) {
            continue;
        }
        seen.insert(item.index());
        rules.item(item).keywords.iter().for_each(|keyword| keywords.insert(keyword.index()));
        for &(symbol, target) in
            rules.item(item).edges.iter().filter(|edge| !grammar.is_token(edge.0))
        {
            pending.push(rules.initial(symbol));
            pending.push_all((rules.facts.symbol_cost(symbol) == 0).then_some(target));
        }
    }
    let is_named = |&token: &usize| {
        token >= Symbol::RESERVED
            && (grammar.tokens[token].soft_as.is_none() || keywords.contains(token))
    };
    rules
        .facts
        .first
        .row(rule)
        .members()
        .into_iter()
        .filter(is_named)
        .map(|token| token as u32)
        .listed()
}

/// The labels, and the rest.
pub(super) fn encode(source: Source<'_>) -> (Vec<(Symbol, String)>, Wording<Numbers>) {
    let grammar = source.grammar;
    let tokens =
        || grammar.tokens.iter().zip(0..).skip(Symbol::RESERVED).filter(|(token, _)| !token.skip);
    let mut order: Vec<(&Token, u32)> = tokens().listed();
    order.order_by_key(|&(token, symbol)| {
        (
            grammar.eof == Some(Symbol(symbol)),
            token.label.is_some() || !matches!(token.kind, TokenKind::Literal(_)),
            token.label.as_ref().unwrap_or(&token.name),
        )
    });
    let order = Numbers::of(order.iter().map(|(_, symbol)| *symbol).chain([Symbol::END.0]));

    let mut labelled: Vec<(Symbol, String, Vec<u32>)> = tokens()
        .filter_map(|(token, symbol)| Some((Symbol(symbol), token.label.clone()?, Vec::new())))
        .listed();
    for (index, rule) in grammar.rules.iter().enumerate() {
        let Some(label) = &rule.attributes.label else { continue };
        labelled.push((grammar.rule_symbol(index), label.clone(), first_tokens(source, index)));
    }
    labelled.order_by_key(|(_, _, first)| Reverse(first.len()));
    let (labels, firsts): (Vec<(Symbol, String)>, Vec<Vec<u32>>) =
        labelled.into_iter().map(|(symbol, label, first)| ((symbol, label), first)).unzip();
    (labels, Wording { order, label_firsts: lists(&firsts) })
}
