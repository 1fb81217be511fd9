//! The expected tokens in words.
//!
//! Labels always stand for their rules. If the list is too long, other rules are named too, and the
//! operators become one entry. If it still is, it is cut.

use super::set::{Expected, push_new};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use rrp_tables::{Symbol, Tables, Wording};

const MAX_ENTRIES: usize = Wording::SHORT_LIST.0;
/// A list that has to be cut is cut well, since nobody reads much of it.
const KEPT_ENTRIES: usize = 6;
/// A rule without a label, and "an operator", stand for no fewer tokens than this.
const GROUP: usize = 3;

pub(crate) struct List {
    pub text: String,
    pub is_shortened: bool,
}

/// It does not hold the tables, so that the optimiser still knows them as constants.
struct Shortlist<'a> {
    expected: &'a Expected,
    groups: Vec<String>,
    /// The tokens that no group stands for.
    rest: Vec<Symbol>,
}

/// `TableName` and `table_name` become "a table name". A plural has no article.
#[cold]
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

#[cold]
fn joined(entries: &[&str]) -> String {
    let mut text = String::new();
    for (index, entry) in entries.iter().enumerate() {
        let before = match index {
            0 => "",
            _ if index + 1 == entries.len() => " or ",
            _ => ", ",
        };
        [before, entry].iter().for_each(|part| text += part);
    }
    text
}

impl Shortlist<'_> {
    /// Puts the rule at this index of the wording's in the place of its tokens, if it can begin here.
    #[cold]
    fn name_rule(&mut self, tables: &Tables, index: usize, fewest: usize) -> bool {
        let wording = &tables.wording;
        let (rule, begins) =
            (Symbol(wording.rules.get(index)), |token: &Symbol| wording.begins(index, *token));
        let fits = self.rest.iter().filter(|token| begins(token)).count() >= fewest
            && self.expected.can_begin(tables, rule)
            && (0..tables.tokens as u32)
                .map(Symbol)
                .all(|token| !begins(&token) || self.expected.tokens.contains(&token));
        if fits {
            self.rest.retain(|token| !begins(token));
        }
        fits
    }

    fn group_operators(&mut self, tables: &Tables) {
        let is_operator = |token: &Symbol| tables.wording.is(*token, Wording::OPERATOR);
        if self.rest.iter().filter(|token| is_operator(token)).count() >= GROUP {
            self.rest.retain(|token| !is_operator(token));
            self.groups.push("an operator".into());
        }
    }

    /// Leaves out the token that is least likely to be what is missing: any other before a named
    /// one, and that before one that ends something.
    fn cut_one(&mut self, tables: &Tables) {
        let wording = &tables.wording;
        let rank = |token: Symbol| match wording.is(token, Wording::LITERAL) {
            true => 2 * usize::from(wording.is(token, Wording::CLOSES | Wording::SEPARATES)),
            false => 1,
        };
        match (0..self.rest.len()).rev().min_by_key(|&at| rank(self.rest[at])) {
            Some(at) => drop(self.rest.remove(at)),
            None => drop(self.groups.pop()),
        }
    }

    #[cold]
    fn entries(&self, tables: &Tables) -> Vec<&str> {
        let mut entries = Vec::new();
        self.groups.iter().for_each(|group| push_new(&mut entries, group.as_str()));
        self.rest.iter().for_each(|&token| push_new(&mut entries, tables.describe(token)));
        entries
    }

    /// `next` is the first of the wording's rules that has no label.
    #[cold]
    fn shortened(mut self, tables: &Tables, next: usize, room: usize) -> String {
        let rules = &tables.wording.rules;
        for index in next..rules.len() {
            if self.name_rule(tables, index, GROUP) {
                self.groups.push(rule_in_words(tables.names[rules.get(index) as usize]));
            }
        }
        self.group_operators(tables);
        let (all, mut most) = (self.entries(tables).len(), MAX_ENTRIES);
        loop {
            // Hundreds of keywords are cut before any text is made of them.
            if self.rest.len() <= 4 * most {
                let mut entries = self.entries(tables);
                let (kept, more) = (entries.len(), (all - entries.len()).to_string() + " more");
                entries.extend((kept < all).then_some(more.as_str()));
                let text = joined(&entries);
                if kept <= 1 || text.len() <= room && entries.len() <= most {
                    return text;
                }
            }
            self.cut_one(tables);
            most = KEPT_ENTRIES;
        }
    }
}

impl List {
    #[inline]
    pub(super) fn new(tables: &Tables, expected: &Expected, room: usize) -> List {
        let mut shortlist =
            Shortlist { expected, groups: Vec::new(), rest: expected.tokens.clone() };
        let (rules, mut next) = (&tables.wording.rules, 0);
        while next < rules.len()
            && let Some(label) = tables.label(Symbol(rules.get(next)))
        {
            if shortlist.name_rule(tables, next, 1) {
                shortlist.groups.push(label.into());
            }
            next += 1;
        }
        let entries = shortlist.entries(tables);
        let (text, room) = (joined(&entries), room.max(Wording::SHORT_LIST.1));
        match tables.wording.has_long_lists && (text.len() > room || entries.len() > MAX_ENTRIES) {
            true => List { text: shortlist.shortened(tables, next, room), is_shortened: true },
            false => List { text, is_shortened: false },
        }
    }
}
