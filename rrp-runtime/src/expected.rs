//! What can come next, and the error of meeting something else.

use crate::driver::{Branch, Notes};
use crate::error::{Details, ErrorKind};
use crate::input::{Finding, Input, Outlook};
use crate::race::Reading;
use alloc::vec::Vec;
use rrp_tables::{Cell, Row, Symbol, Tables};

/// Exactly the tokens that can come next.
pub(crate) struct Expected {
    pub tokens: Vec<Symbol>,
    /// The states that they pass through.
    visited: Vec<Row>,
}

impl Expected {
    /// Those of any of the readings.
    pub fn after(tables: &Tables, readings: &[Reading], branch: &mut Branch<'_>) -> Expected {
        let (mut tokens, mut visited, mut notes) = (Vec::new(), Vec::new(), Notes::default());
        for index in 0..tables.wording.order.len() {
            let token = Symbol(tables.wording.order.get(index));
            for reading in readings {
                branch.tops = reading.tops;
                if branch.fits(tables, reading.machine, token, &mut notes) && !notes.is_only_name {
                    tokens.extend((tokens.last() != Some(&token)).then_some(token));
                    visited.extend_from_slice(&notes.visited);
                }
            }
        }
        Expected { tokens, visited }
    }

    /// The tokens in words, with a labelled rule that may begin here in place of its first tokens.
    fn summary(&self, tables: &Tables) -> Vec<&'static str> {
        let (mut words, mut covered) = (Vec::new(), Vec::new());
        for (index, &(rule, label)) in tables.labels.iter().enumerate() {
            let first = || tables.wording.label_firsts.iter(index).map(Symbol);
            if rule.index() >= tables.tokens
                && self.visited.iter().any(|&row| tables.cell(row, rule).has(Cell::MOVES))
                && first().all(|token| self.tokens.contains(&token))
                && !first().all(|token| covered.contains(&token))
            {
                covered.extend(first());
                push_new(&mut words, label);
            }
        }
        for &token in self.tokens.iter().filter(|token| !covered.contains(token)) {
            push_new(&mut words, tables.describe(token));
        }
        words
    }

    pub fn names(&self, tables: &Tables) -> Vec<&'static str> {
        let mut names = Vec::new();
        for &token in &self.tokens {
            push_new(&mut names, tables.describe(token));
        }
        names
    }

    /// The error of meeting something else.
    pub fn but_found(&self, tables: &Tables, finding: &Finding) -> Details {
        let found = finding.token;
        let kind = match found.symbol {
            Symbol::END => ErrorKind::UnexpectedEnd,
            Symbol::INVALID => ErrorKind::InvalidToken,
            _ => ErrorKind::UnexpectedToken,
        };
        let mut details = Details::new(kind, found.span);
        details.found = match (finding.words, kind) {
            (Some(words), _) => words.into(),
            (_, ErrorKind::InvalidToken) => "an invalid token".into(),
            _ => tables.describe(found.symbol).into(),
        };
        details.expected = self.names(tables);
        details.summary = self.summary(tables);
        details.incomplete = kind == ErrorKind::UnexpectedEnd || finding.is_incomplete;
        (details.flaw, details.lacks_skip) = (finding.flaw, finding.lacks_skip);
        details
    }
}

/// The error of meeting the token that some readings stand right before.
#[inline]
pub(crate) fn error(
    tables: &Tables,
    readings: &[Reading],
    branch: &mut Branch<'_>,
    input: &mut (impl Input + ?Sized),
) -> Details {
    let (expected, mut notes) = (Expected::after(tables, readings, branch), Notes::default());
    let Reading { machine, tops, cursor, .. } = readings[0];
    branch.tops = tops;
    let can_come = &mut |symbol| branch.fits(tables, machine, symbol, &mut notes);
    let outlook = &mut Outlook::new(tables, machine.row, can_come);
    expected.but_found(tables, &input.examine(cursor, outlook, &expected.tokens))
}

fn push_new(words: &mut Vec<&'static str>, word: &'static str) {
    if !words.contains(&word) {
        words.push(word);
    }
}
