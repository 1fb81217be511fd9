//! Reads a text by the manual's rules, with the `regex` crate and an Earley parser.

use crate::model::{Alternative, Expr, Grammar};
use crate::vocabulary::{Change, Form, Mode, TOKENS, TokenId, Use};
use regex::Regex;
use rrp_judges::automata::Automata;
use rrp_judges::earley::Chart;
use rrp_judges::grammar as plain;
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::LazyLock;

static REGEXES: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let source = |token: &crate::vocabulary::Token| match token.form {
        Form::Literal => regex::escape(token.name),
        Form::AnyCase => format!("(?i-u){}", token.name),
        Form::Regex(source) => source.to_owned(),
    };
    TOKENS.iter().map(|token| Regex::new(&format!("^(?:{})", source(token))).unwrap()).collect()
});

#[derive(Clone, Debug)]
pub struct Lexeme {
    /// None for text that is no token.
    pub token: Option<TokenId>,
    pub span: Range<usize>,
}

/// Where a text stops being the beginning of a sentence.
#[derive(Debug, PartialEq)]
pub struct Refusal {
    pub offset: usize,
    pub expected: BTreeSet<String>,
}

pub struct Reading {
    pub lexemes: Vec<Lexeme>,
    pub refusal: Option<Refusal>,
}

pub struct Reader {
    automata: Automata,
    tokens: Vec<TokenId>,
    is_contextual: bool,
    has_own_lexer: bool,
}

fn lower_all(alternatives: &[Alternative]) -> Vec<plain::Alternative> {
    let lower_one = |one: &Alternative| plain::Alternative {
        items: one.items.iter().map(|item| (lower(&item.expr), false)).collect(),
        action: None,
    };
    alternatives.iter().map(lower_one).collect()
}

fn lower(expr: &Expr) -> plain::Expr {
    match expr {
        Expr::Token(token) => plain::Expr::Symbol(plain::Symbol::Token(token.letter())),
        Expr::Rule(rule) => plain::Expr::Symbol(plain::Symbol::Rule(*rule)),
        Expr::Group(all) | Expr::Inlined(all, _) => plain::Expr::Group(lower_all(all)),
        Expr::Optional(inner) => plain::Expr::Optional(Box::new(lower(inner))),
        Expr::Spanned(inner) => lower(inner),
        Expr::Repeat { item, separator, at_least_one } => plain::Expr::Repeat {
            item: Box::new(lower(item)),
            separator: separator.as_ref().map(|one| Box::new(lower(&one.expr))),
            at_least_one: *at_least_one,
        },
        // No text is this token.
        Expr::Error | Expr::Parameter(_) | Expr::Template(..) => {
            plain::Expr::Symbol(plain::Symbol::Token('!'))
        }
    }
}

impl Reader {
    /// The grammar has been expanded.
    pub fn new(grammar: &Grammar, tokens: Vec<TokenId>) -> Reader {
        let rules = grammar.rules.iter().map(|rule| lower_all(&rule.alternatives)).collect();
        let Grammar { is_contextual, has_own_lexer, .. } = *grammar;
        Reader {
            automata: Automata::new(&plain::Grammar { rules }),
            tokens,
            is_contextual,
            has_own_lexer,
        }
    }

    fn longest(&self, rest: &str, is_sought: &dyn Fn(TokenId) -> bool) -> Option<(usize, TokenId)> {
        let rank = |token: TokenId| {
            [Form::AnyCase, Form::Literal].iter().position(|&form| form == token.form)
        };
        let sought = self.tokens.iter().copied().filter(|&token| is_sought(token));
        let matches = sought.filter_map(|token| Some((REGEXES[token.0].find(rest)?.end(), token)));
        let (length, token) = matches.max_by_key(|&(length, token)| (length, rank(token)))?;
        let more = token.with.map_or(Ok(0), |(_, with)| with(&rest[..length], &rest[length..]));
        Some((length + more.ok()?, token))
    }

    fn refusal(&self, chart: &Chart<'_>, offset: usize) -> Refusal {
        let can_come = |token: &&TokenId| chart.expected.contains(&Some(token.letter()));
        let mut expected: BTreeSet<String> =
            self.tokens.iter().filter(can_come).map(|token| token.shown()).collect();
        expected.extend(chart.expected.contains(&None).then(|| "end of input".to_owned()));
        Refusal { offset, expected }
    }

    /// After a refusal, only a lexer of the user's own reads on as it does here.
    pub fn read(&self, text: &str) -> Reading {
        let (mut chart, mut modes) = (Chart::new(&self.automata), vec![Mode::Main]);
        let mut reading = Reading { lexemes: Vec::new(), refusal: None };
        let first = if text.starts_with('\u{feff}') && !self.has_own_lexer { 3 } else { 0 };
        reading.lexemes.extend(
            (first > 0).then(|| Lexeme { token: Some(TokenId::named("")), span: 0..first }),
        );
        let (mut at, mut last_end) = (first, 0);
        while let Some(character) = text[at..].chars().next() {
            let is_sought = |token: TokenId| {
                token.mode == modes[modes.len() - 1]
                    && token.usage != Use::OpeningSkip
                    && (!self.is_contextual
                        || token.is_skip()
                        || chart.expected.contains(&Some(token.letter())))
            };
            let opening =
                self.longest(&text[at..], &|token| at == first && token.usage == Use::OpeningSkip);
            let found = opening.or_else(|| self.longest(&text[at..], &is_sought));
            let (token, end) = (
                found.map(|found| found.1),
                at + found.map_or(character.len_utf8(), |found| found.0),
            );
            if !token.is_some_and(TokenId::is_skip) {
                if reading.refusal.is_none()
                    && !token.is_some_and(|token| chart.take(token.letter()))
                {
                    reading.refusal = Some(self.refusal(&chart, at));
                }
                last_end = end;
            }
            match token.map(|token| token.change) {
                Some(Change::Push(mode)) => modes.push(mode),
                Some(Change::Pop) if modes.len() > 1 => drop(modes.pop()),
                _ => {}
            }
            reading.lexemes.push(Lexeme { token, span: at..end });
            at = end;
        }
        if reading.refusal.is_none() && !chart.expected.contains(&None) {
            reading.refusal =
                Some(self.refusal(&chart, if self.has_own_lexer { last_end } else { at }));
        }
        reading
    }
}
