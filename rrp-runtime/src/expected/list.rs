//! The expected tokens in words.
//!
//! Labels always stand for their rules. While the list is too long, other rules are named too, then
//! the operators become one entry, and at last the list is cut.

use super::Expected;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;
use rrp_tables::{Cell, Symbol, Tables, Wording};

const MAX_ENTRIES: usize = 12;
/// A list that has to be cut is cut well, since nobody reads much of it.
const KEPT_ENTRIES: usize = 6;
/// A rule without a label, and "an operator", stand for no fewer tokens than this.
const GROUP: usize = 3;

pub(crate) struct List {
    pub text: String,
    pub is_shortened: bool,
}

struct Draft<'a> {
    tables: &'a Tables,
    expected: &'a Expected,
    groups: Vec<String>,
    /// The tokens that no group stands for.
    rest: Vec<Symbol>,
}

/// `TableName` and `table_name` become "a table name". A plural has no article.
fn rule_in_words(name: &str) -> String {
    let mut words = String::from(match name.as_bytes() {
        [.., before, b's'] if !b"siu".contains(before) => "",
        [first, ..] if b"AEIOUaeiou".contains(first) => "an ",
        _ => "a ",
    });
    let mut is_in_word = false;
    for character in name.chars() {
        if is_in_word && (character == '_' || character.is_ascii_uppercase()) {
            words.push(' ');
        }
        if character != '_' {
            words.push(character.to_ascii_lowercase());
        }
        is_in_word = character.is_ascii_lowercase();
    }
    words
}

impl Draft<'_> {
    /// Puts the rule at this index of the wording's in the place of its tokens, if it can begin here.
    fn name_rule(&mut self, index: usize) {
        let (tables, wording) = (self.tables, &self.tables.wording);
        let (rule, begins) =
            (Symbol(wording.rules.get(index)), |token: &Symbol| wording.begins(index, *token));
        let label = tables.label(rule);
        if self.rest.iter().filter(|token| begins(token)).count() >= label.map_or(GROUP, |_| 1)
            && self.expected.visited.iter().any(|&row| tables.cell(row, rule).has(Cell::MOVES))
            && (0..tables.tokens as u32)
                .map(Symbol)
                .all(|token| !begins(&token) || self.expected.tokens.contains(&token))
        {
            self.rest.retain(|token| !begins(token));
            self.groups.push(
                label.map_or_else(|| rule_in_words(tables.names[rule.index()]), String::from),
            );
        }
    }

    fn group_operators(&mut self) {
        let is_operator = |token: &Symbol| self.tables.wording.is(*token, Wording::OPERATOR);
        if self.rest.iter().filter(|token| is_operator(token)).count() >= GROUP {
            self.rest.retain(|token| !is_operator(token));
            self.groups.push("an operator".into());
        }
    }

    /// Leaves out the token that is least likely to be what is missing: any other before a named
    /// one, and that before one that ends something.
    fn cut_one(&mut self) {
        let wording = &self.tables.wording;
        let rank = |token: Symbol| match wording.is(token, Wording::LITERAL) {
            true => 2 * usize::from(wording.is(token, Wording::CLOSES | Wording::SEPARATES)),
            false => 1,
        };
        match (0..self.rest.len()).rev().min_by_key(|&at| rank(self.rest[at])) {
            Some(at) => drop(self.rest.remove(at)),
            None => drop(self.groups.pop()),
        }
    }

    fn text(&self, left_out: usize) -> (String, usize) {
        let (mut entries, mut more, mut text) = (Vec::new(), String::new(), String::new());
        self.groups.iter().for_each(|group| super::push_new(&mut entries, group.as_str()));
        self.rest
            .iter()
            .for_each(|&token| super::push_new(&mut entries, self.tables.describe(token)));
        if left_out > 0 {
            write!(more, "{left_out} more").ok();
            entries.push(&more);
        }
        for (index, entry) in entries.iter().enumerate() {
            text += if index == 0 {
                ""
            } else if index + 1 == entries.len() {
                " or "
            } else {
                ", "
            };
            text += entry;
        }
        (text, entries.len())
    }
}

impl List {
    pub(super) fn new(tables: &Tables, expected: &Expected, room: usize) -> List {
        let mut draft =
            Draft { tables, expected, groups: Vec::new(), rest: expected.tokens.clone() };
        let fits = |draft: &Draft<'_>, left_out: usize, most: usize| {
            draft.rest.len() <= 4 * most && {
                let (text, entries) = draft.text(left_out);
                text.len() <= room && entries <= most || entries <= 1 + usize::from(left_out > 0)
            }
        };
        let (rules, mut next) = (&tables.wording.rules, 0);
        while next < rules.len() && tables.label(Symbol(rules.get(next))).is_some() {
            draft.name_rule(next);
            next += 1;
        }
        let (is_shortened, mut left_out) = (!fits(&draft, 0, MAX_ENTRIES), 0);
        if is_shortened {
            (next..rules.len()).for_each(|index| draft.name_rule(index));
            draft.group_operators();
        }
        if !fits(&draft, 0, MAX_ENTRIES) {
            while left_out < 2 && draft.rest.len() + draft.groups.len() > 1
                || !fits(&draft, left_out, KEPT_ENTRIES)
            {
                draft.cut_one();
                left_out += 1;
            }
        }
        List { text: draft.text(left_out).0, is_shortened }
    }
}
