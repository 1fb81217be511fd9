use super::numbers::Numbers;
use crate::collections::{BitSet, Interner, Listed, Order, PushAll};
use crate::grammar::{Token, TokenKind};
use crate::lr::{Machine, Source};
use crate::rules::Mistakes;
use crate::syntax::bytes_of;
use rrp_tables::{ItemId, Symbol, Wording};
use std::cmp::Reverse;

/// A rule without a label is named only in place of this many tokens.
const MANY_TOKENS: usize = 4;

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

/// For each symbol, how many edges of the rules have it.
fn mentions(source: Source<'_>) -> Vec<usize> {
    let mut mentions = vec![0; source.grammar.symbols()];
    for item in &source.rules.items {
        item.edges.iter().for_each(|edge| mentions[edge.0.index()] += 1);
    }
    mentions
}

fn roles(source: Source<'_>) -> Vec<u32> {
    let (grammar, rules) = (source.grammar, source.rules);
    // For each token: whether it ever ends a rule that needs it, after a rule; and whether it ever does not end one.
    let (mut ends, mut goes_on) =
        (BitSet::new(grammar.tokens.len()), BitSet::new(grammar.tokens.len()));
    for (index, item) in rules.items.iter().enumerate() {
        for &(symbol, target) in &item.edges {
            let target = rules.item(target);
            if grammar.is_token(symbol) && (index < grammar.rules.len() || !target.is_complete()) {
                goes_on.insert(symbol.index());
            }
            for &(next, _) in &target.edges {
                if grammar.is_token(next) && !grammar.is_token(symbol) && !target.is_complete() {
                    ends.insert(next.index());
                }
            }
        }
    }
    let mentions = mentions(source);
    let is_named = |token: &Token| matches!(token.kind, TokenKind::Named(_)) && !token.is_supplied;
    let named = grammar.tokens.iter().zip(&mentions).filter(|(token, _)| is_named(token));
    let most = named.map(|(_, &count)| count).max();
    let role = |(index, token): (usize, &Token)| {
        let text = token.name.trim_matches('"');
        let operator = if token.level.is_some() { Wording::OPERATOR } else { 0 };
        if !matches!(token.kind, TokenKind::Literal(_)) {
            let is_commonest = is_named(token) && Some(mentions[index]) == most;
            return operator | if is_commonest { Wording::COMMONEST } else { 0 };
        }
        Wording::LITERAL
            | match text {
                _ if text.starts_with(char::is_alphanumeric) && !text.contains(['(', '[', '{']) => {
                    let closes = ends.contains(index) && !goes_on.contains(index);
                    Wording::KEYWORD
                        | if closes && operator == 0 { Wording::CLOSES } else { operator }
                }
                "," | ";" | ":" => Wording::SEPARATES,
                _ if text.contains(['(', '[', '{']) => Wording::OPENS,
                _ if text.contains([')', ']', '}']) => Wording::CLOSES,
                _ if text == "=" || text.is_empty() || text.contains('\\') => operator,
                _ => Wording::OPERATOR,
            }
    };
    grammar.tokens.iter().enumerate().map(role).listed()
}

/// As [`first_tokens`], without those that only begin a known mistake.
/// It goes by the edges, which FIRST does not tell apart.
fn offered_first_tokens(source: Source<'_>, mistakes: &Mistakes, rule: usize) -> Vec<u32> {
    let (grammar, rules) = (source.grammar, source.rules);
    let (mut first, mut seen) = (BitSet::new(grammar.tokens.len()), BitSet::new(rules.items.len()));
    let mut pending = vec![ItemId(rule as u32)];
    while let Some(id) = pending.pop() {
        if seen.contains(id.index()) {
            continue;
        }
        seen.insert(id.index());
        let item = rules.item(id);
        for &(symbol, target) in
            item.edges.iter().filter(|edge| mistakes.added_by_edge(id, edge.0, edge.1) == 0)
        {
            if !grammar.is_token(symbol) {
                pending.push(rules.initial(symbol));
                pending.push_all((rules.facts.symbol_cost(symbol) == 0).then_some(target));
            } else if symbol.index() >= Symbol::RESERVED
                && source.offers_as_written(id, symbol, target)
            {
                first.insert(symbol.index());
            }
        }
    }
    first.members().into_iter().map(|token| token as u32).listed()
}

/// The rules that a message may name, each with its first tokens. Of those that begin alike, as an
/// expression and a term do, the one that the grammar mentions most comes first.
fn nameable(source: Source<'_>, roles: &[u32], has_long_lists: bool) -> Vec<(Symbol, Vec<u32>)> {
    let (grammar, rules) = (source.grammar, source.rules);
    let (mentions, mut all) = (mentions(source), Vec::new());
    let mistakes = Mistakes::new(rules, source.productions);
    for (index, rule) in grammar.rules.iter().enumerate() {
        let (symbol, has_label) = (grammar.rule_symbol(index), rule.attributes.label.is_some());
        if has_label
            || has_long_lists && rules.facts.symbol_cost(symbol) > 0 && !rule.name.contains('<')
        {
            let first = match &mistakes {
                Some(mistakes) => offered_first_tokens(source, mistakes, index),
                None => first_tokens(source, index),
            };
            // "An operator" says more than the name of a rule that lists them.
            let operators = first
                .iter()
                .filter(|&&token| roles[token as usize] & Wording::OPERATOR != 0)
                .count();
            if has_label || first.len() >= MANY_TOKENS && 2 * operators <= first.len() {
                all.push((symbol, first));
            }
        }
    }
    all.order_by_key(|(symbol, first)| {
        let has_label = grammar.rule(*symbol).attributes.label.is_some();
        (
            !has_label,
            Reverse(first.len()),
            Reverse(if has_label { 0 } else { mentions[symbol.index()] }),
        )
    });
    all
}

fn has_long_lists(source: Source<'_>, machine: &Machine) -> bool {
    let is_long = |state: &crate::lr::State| {
        let mut tokens = machine.cores.all[state.core.index()].shifts.members();
        state.choices.reductions.iter().for_each(|(_, own)| tokens.append(&mut own.members()));
        let tokens = crate::collections::distinct(tokens);
        let length = |&token: &usize| {
            let token = &source.grammar.tokens[token];
            token.label.as_ref().unwrap_or(&token.name).len() + ", ".len()
        };
        tokens.len() > Wording::SHORT_LIST.0
            || tokens.iter().map(length).sum::<usize>() > Wording::SHORT_LIST.1
    };
    machine.has_forks() || machine.states.iter().any(is_long)
}

/// What a literal that is no text is called in a grammar of bytes.
fn in_hex(token: &Token) -> Option<String> {
    let TokenKind::Literal(literal) = &token.kind else { return None };
    Wording::in_hex(&bytes_of(&literal.text))
}

/// The labels, and the rest.
pub(super) fn encode(
    source: Source<'_>,
    machine: &Machine,
) -> (Vec<(Symbol, String)>, Wording<Numbers>) {
    let grammar = source.grammar;
    let tokens =
        || grammar.tokens.iter().zip(0..).skip(Symbol::RESERVED).filter(|(token, _)| !token.skip);
    // Among literals that are all text, a line break is text too.
    let is_binary = grammar.header.reads_bytes
        && tokens().any(|(token, _)| {
            !matches!(&*token.name, r#""\n""# | r#""\r""#) && in_hex(token).is_some()
        });
    let label = |token: &Token| token.label.clone().or_else(|| is_binary.then(|| in_hex(token))?);
    let shown: Vec<Option<String>> = grammar.tokens.iter().map(label).listed();
    let mut order: Vec<(&Token, u32)> = tokens().listed();
    order.order_by_key(|&(token, symbol)| {
        (
            grammar.eof == Some(Symbol(symbol)),
            token.label.is_some() || !matches!(token.kind, TokenKind::Literal(_)),
            shown[symbol as usize].as_ref().unwrap_or(&token.name),
        )
    });
    let order = Numbers::of(order.iter().map(|(_, symbol)| *symbol).chain([Symbol::END.0]));

    let mut labels = tokens()
        .filter_map(|(_, symbol)| Some((Symbol(symbol), shown[symbol as usize].clone()?)))
        .listed();
    for (index, rule) in grammar.rules.iter().enumerate() {
        labels.push_all(
            rule.attributes.label.clone().map(|label| (grammar.rule_symbol(index), label)),
        );
    }
    let (roles, has_long_lists) = (roles(source), has_long_lists(source, machine));
    let (nameable, width) =
        (nameable(source, &roles, has_long_lists), grammar.tokens.len().div_ceil(8));
    let (mut sets, mut first_starts, mut firsts) = (Interner::default(), Vec::new(), Vec::new());
    for (_, first) in &nameable {
        let mut set = vec![0; width];
        first.iter().for_each(|token| set[*token as usize / 8] |= 1 << (token % 8));
        let start = sets.intern(&set).0 * width;
        if start == firsts.len() {
            firsts.append(&mut set);
        }
        first_starts.push(start as u32);
    }
    let wording = Wording {
        order,
        roles: Numbers::new(&roles),
        rules: Numbers::of(nameable.iter().map(|(rule, _)| rule.0)),
        first_starts: Numbers::new(&first_starts),
        firsts: Numbers::new(&firsts),
        has_long_lists,
    };
    (labels, wording)
}
