//! Reads a text by the manual's rules, with the `regex` crate and an Earley parser.

mod layout;
mod pass;

use crate::model::{Alternative, Expr, Grammar};
use crate::vocabulary::{Form, Mode, TOKENS, TokenId};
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
        Form::AnyUnicodeCase => format!("(?i){}", token.name),
        Form::Staged => "[a&&b]".to_owned(),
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
#[derive(Clone, Debug, PartialEq)]
pub struct Refusal {
    pub offset: usize,
    pub expected: BTreeSet<String>,
}

#[derive(Clone)]
pub struct Reading {
    pub lexemes: Vec<Lexeme>,
    pub refusal: Option<Refusal>,
    /// A soft keyword came where it could be a keyword or a name.
    pub is_in_doubt: bool,
    /// A rule with a priority could end somewhere, so the parser may accept less than Earley's does.
    pub meets_priority: bool,
    /// The text ends where a token of layout cannot come, but the end can.
    pub leaves_out_layout: bool,
    /// The text ends where both can come, so the token was taken.
    pub has_choice_at_end: bool,
    /// At its refusal, only a known mistake could go on. The tokens there are all that could come, offered or not.
    pub is_mistaken: bool,
    /// Where each run of tokens ends that is a sentence.
    pub sentence_ends: Vec<usize>,
}

/// How a stream divides a text.
pub struct Division {
    /// Where each match ends.
    pub ends: Vec<usize>,
    pub rest: Rest,
    /// Where the skipped text after the last match ends.
    pub first_token: usize,
}

/// What follows the matches of a `Division`.
pub enum Rest {
    Nothing,
    ErrorAt(usize),
    /// It begins with tokens that have no text, where the manual does not say enough to judge.
    Unknown,
}

/// What can come at a place.
pub struct Outlook {
    pub tokens: BTreeSet<String>,
    pub rules: BTreeSet<String>,
    /// The tokens before it.
    pub taken: Vec<TokenId>,
    /// It includes what can come after an empty token of the scanner.
    pub passes_empty_token: bool,
    /// Only a known mistake can go on. The tokens and rules are then all that can come, offered or not.
    pub is_mistaken: bool,
    /// A known mistake could take a token that is not offered.
    pub hides_mistake: bool,
}

pub struct Reader {
    automata: Automata,
    /// Those of the grammar without its known mistakes, if it has any.
    proper: Option<Automata>,
    tokens: Vec<TokenId>,
    grammar: Grammar,
}

/// The letter of `error`. No text is this token.
const ERROR: char = '!';

fn can_go_on(chart: &Chart<'_>) -> bool {
    chart.expected.iter().any(|&next| next != Some(ERROR))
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
        Expr::Error | Expr::Parameter(_) | Expr::Template(..) => {
            plain::Expr::Symbol(plain::Symbol::Token(ERROR))
        }
    }
}

impl Reading {
    /// The brute-force parser is too slow for a long sentence, and knows no soft keywords.
    pub fn may_have_two_trees(&self, grammar: &Grammar) -> bool {
        let tokens: Vec<TokenId> = self
            .lexemes
            .iter()
            .filter_map(|one| one.token)
            .filter(|token| !token.is_skip())
            .collect();
        let rules = grammar.rules.iter().map(|rule| lower_all(&rule.alternatives)).collect();
        tokens.len() > 12
            || tokens.iter().any(|token| grammar.softs.contains(token))
            || rrp_judges::brute_force::trees(
                &plain::Grammar { rules },
                &Vec::from_iter(tokens.iter().map(|token| token.letter())),
            )
            .len()
                > 1
    }
}

impl Reader {
    /// The grammar has been expanded.
    pub fn new(grammar: &Grammar, tokens: Vec<TokenId>) -> Reader {
        let automata = |grammar: &Grammar| {
            let rules = grammar.rules.iter().map(|rule| lower_all(&rule.alternatives)).collect();
            Automata::new(&plain::Grammar { rules })
        };
        Reader {
            automata: automata(grammar),
            proper: grammar.has_mistakes.then(|| automata(&grammar.without_mistakes())),
            tokens,
            grammar: grammar.clone(),
        }
    }

    fn longest(
        &self,
        before: &str,
        rest: &str,
        is_sought: &dyn Fn(TokenId) -> bool,
    ) -> Option<(usize, TokenId)> {
        let rank =
            |token: TokenId| (token.mode == Mode::Code, token.name == "MARGIN", token.is_literal());
        let sought = self.tokens.iter().copied().filter(|&token| is_sought(token));
        let matches = sought.filter_map(|token| Some((REGEXES[token.0].find(rest)?.end(), token)));
        let matches = matches.filter(|(length, token)| (token.fits)(before, &rest[*length..]));
        let (length, token) = matches.max_by_key(|&(length, token)| (length, rank(token)))?;
        let more = token.with.map_or(Ok(0), |(_, with)| with(&rest[..length], &rest[length..]));
        Some((length + more.ok()?, token))
    }

    /// None where layout would refuse any token, or it is not clear what the scanner would give.
    pub fn outlook(&self, text: &str, offset: usize) -> Option<Outlook> {
        pass::outlook(self, text, offset)
    }

    /// What the lexer of a grammar with `type Token` gives. Unlike `read`, it parses nothing.
    pub fn lex(&self, text: &str) -> Vec<Lexeme> {
        let (mut lexemes, mut at) = (Vec::new(), 0);
        while let Some(next) = text[at..].chars().next() {
            let found = self.longest(&text[..at], &text[at..], &|token| token.mode == Mode::Main);
            let end = at + found.map_or(next.len_utf8(), |(length, _)| length);
            lexemes.push(Lexeme { token: found.map(|(_, token)| token), span: at..end });
            at = end;
        }
        lexemes
    }

    /// Whether the last token is one that only a known mistake could take, where another token could come.
    pub fn ends_in_needless_mistake(&self, tokens: &[TokenId]) -> bool {
        let Some((proper, (last, before))) = self.proper.as_ref().zip(tokens.split_last()) else {
            return false;
        };
        let mut chart = Chart::new(proper);
        before.iter().all(|token| chart.take(token.letter()))
            && can_go_on(&chart)
            && !chart.take(last.letter())
    }

    /// `from` is 0, or where a skip has ended.
    pub fn divide(&self, text: &str, from: usize) -> Division {
        pass::divide(self, text, from)
    }

    pub fn is_all_skipped(&self, text: &str) -> bool {
        self.read(text).lexemes.iter().all(|one| one.token.is_some_and(TokenId::is_skip))
    }

    pub fn read(&self, text: &str) -> Reading {
        pass::read(self, text)
    }
}
