use super::{Lists, Numbers};
use crate::collections::Order;
use crate::grammar::{Token, TokenKind};
use crate::lr::Source;
use rrp_runtime::__private::{self as runtime, Symbol};
use std::cmp::Reverse;

#[derive(Clone, Default)]
pub struct Wording {
    pub order: Numbers,
    pub labels: Vec<(Symbol, String)>,
    pub label_firsts: Lists,
}

impl Wording {
    pub(super) fn new(source: Source<'_>) -> Wording {
        let grammar = source.grammar;
        let tokens = || {
            grammar.tokens.iter().zip(0..).skip(Symbol::RESERVED).filter(|(token, _)| !token.skip)
        };
        let mut order: Vec<(&Token, u32)> = tokens().collect();
        order.order_by_key(|(token, _)| {
            (
                token.label.is_some() || !matches!(token.kind, TokenKind::Literal(_)),
                token.label.as_ref().unwrap_or(&token.name),
            )
        });
        let order: Vec<u32> =
            order.iter().map(|(_, symbol)| *symbol).chain([Symbol::END.0]).collect();
        let mut labelled: Vec<(Symbol, String, Vec<u32>)> = tokens()
            .filter_map(|(token, symbol)| Some((Symbol(symbol), token.label.clone()?, Vec::new())))
            .collect();
        for (index, rule) in grammar.rules.iter().enumerate() {
            let Some(label) = &rule.attributes.label else { continue };
            let first = source.rules.facts.first.row(index).members().into_iter();
            let first = first.filter(|&token| token >= Symbol::RESERVED).map(|token| token as u32);
            labelled.push((grammar.rule_symbol(index), label.clone(), first.collect()));
        }
        labelled.order_by_key(|(_, _, first)| Reverse(first.len()));
        let (labels, firsts): (Vec<(Symbol, String)>, Vec<Vec<u32>>) =
            labelled.into_iter().map(|(symbol, label, first)| ((symbol, label), first)).unzip();
        Wording { order: Numbers::new(&order), labels, label_firsts: Lists::new(&firsts) }
    }

    pub(super) fn view(&'static self) -> runtime::Wording {
        let labels: Vec<(Symbol, &str)> =
            self.labels.iter().map(|(symbol, label)| (*symbol, label.as_str())).collect();
        runtime::Wording {
            order: self.order.view(),
            labels: labels.leak(),
            label_firsts: self.label_firsts.view(),
        }
    }
}
