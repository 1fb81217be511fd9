//! Real input for a run of symbols.

use crate::collections::{Listed, PushAll};
use crate::lr::Source;
use rrp_tables::Symbol;

/// A rule whose shortest match is longer than this is shown by its name.
const LONGEST_EXPANSION: u32 = 200;

pub struct Sentences<'a> {
    pub source: Source<'a>,
    /// A text for each token.
    pub samples: &'a [String],
}

impl Sentences<'_> {
    /// The tokens of the symbols' shortest matches, with a rule in place of a long one.
    pub fn tokens(&self, symbols: &[Symbol]) -> Vec<Symbol> {
        let Source { grammar, rules, .. } = self.source;
        let (mut pending, mut tokens) = (Vec::from_iter(symbols.iter().rev().copied()), Vec::new());
        while let Some(symbol) = pending.pop() {
            match rules.facts.symbol_cost(symbol) {
                0 => {}
                cost if grammar.is_token(symbol) || cost > LONGEST_EXPANSION => tokens.push(symbol),
                _ => {
                    let first = rules.facts.cheapest[rules.initial(symbol).index()];
                    let edges: Vec<_> =
                        std::iter::successors(first, |edge| rules.facts.cheapest[edge.1.index()])
                            .listed();
                    pending.push_all(edges.iter().rev().map(|edge| edge.0));
                }
            }
        }
        tokens
    }

    /// Adds the texts of the symbol's shortest match.
    pub fn expand<'s>(&'s self, symbol: Symbol, words: &mut Vec<&'s str>) {
        let text = |symbol: Symbol| {
            self.samples
                .get(symbol.index())
                .map_or(self.source.grammar.name(symbol), String::as_str)
        };
        words.push_all(self.tokens(&[symbol]).into_iter().map(text));
    }

    pub fn text(&self, symbols: &[Symbol]) -> String {
        let mut words = Vec::new();
        symbols.iter().for_each(|&symbol| self.expand(symbol, &mut words));
        words.join(" ")
    }

    /// As the subject of a sentence.
    pub fn input(&self, symbols: &[Symbol]) -> String {
        match self.text(symbols) {
            text if text.is_empty() => "the empty input".to_owned(),
            text => format!("the input `{text}`"),
        }
    }

    /// Where the parser stands once it has read the symbols.
    pub fn after(&self, symbols: &[Symbol]) -> String {
        match self.text(symbols) {
            text if text.is_empty() => "at the start".to_owned(),
            text => format!("after `{text}`"),
        }
    }
}
