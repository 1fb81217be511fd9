//! Where a declaration ends that lacks its `;`, as one does that is being typed.

use crate::cursor::{Cursor, Parsed, mistake};
use crate::rust;
use proc_macro2::{Delimiter, Ident};
use std::cmp::Ordering;

pub(crate) const LACKS_SEMICOLON: &str = "expected `;` after this";

/// The beginning of a declaration that has a `=`, by distances from the cursor.
struct Head {
    /// It is 0 unless a keyword or a visibility comes first.
    name: usize,
    equals: usize,
}

/// No word is reserved, so only its `=` tells a head from the items of a rule.
fn head(cursor: &Cursor) -> Option<Head> {
    let keyword = cursor.word(0)?.to_string();
    let is_restricted = keyword == "pub" && cursor.group(1, Delimiter::Parenthesis).is_some();
    let has_keyword = matches!(&*keyword, "pub" | "type" | "token" | "skip" | "fragment");
    let name = Some(1 + usize::from(is_restricted));
    let is_name = |at| cursor.word(at).is_some() || keyword == "token" && cursor.is_literal(at);
    let name = name.filter(|&at| has_keyword && is_name(at)).unwrap_or(0);
    let after_type = |at: usize| {
        let length = cursor.has_equals_before_semicolon().then(|| rust::type_length(cursor, at));
        Some(at + length??)
    };
    let equals = match cursor.punct(name + 1)? {
        ':' => after_type(name + 2)?,
        '<' => after_type(name)?,
        _ => name + 1,
    };
    let equals = equals + usize::from(cursor.is(equals, "|="));
    (cursor.is(equals, "=") && !cursor.is(equals, "=>")).then_some(Head { name, equals })
}

/// Whether a declaration starts here, though the one before has had no `;`.
pub(crate) fn at_declaration(cursor: &Cursor) -> bool {
    cursor.is_at_attribute() || head(cursor).is_some()
}

/// Whether a declaration without a `=` seems to start here. In a valid grammar these words could be names of rules.
fn at_keyword(cursor: &Cursor) -> bool {
    let is_block = |ahead| cursor.group(ahead, Delimiter::Brace).is_some();
    let (has_name, has_literal) = (cursor.word(1).is_some(), cursor.is_literal(1));
    match &*cursor.word(0).map(Ident::to_string).unwrap_or_default() {
        "left" | "right" | "nonassoc" => has_name || has_literal,
        "token" | "skip" | "soft" => has_literal,
        "mode" | "scanner" => has_name && (is_block(2) || cursor.is(2, ":")),
        "context" => has_name && cursor.is(2, ":"),
        "layout" => is_block(1),
        _ => false,
    }
}

/// Finds the next declaration after a faulty one.
#[derive(Clone, Copy)]
pub(crate) struct Resumption {
    /// The faulty one is a rule with a capital. Then `a: B = …` is likelier to be a binding, and after it the rule `B`.
    wants_capital: bool,
}

fn is_capital(name: &Ident) -> bool {
    name.to_string().starts_with(char::is_uppercase)
}

impl Resumption {
    pub fn after_rule(name: &Ident) -> Resumption {
        Resumption { wants_capital: is_capital(name) }
    }

    /// Moves from the start of a declaration past its head, in which no other begins.
    pub fn past_head(cursor: &mut Cursor) -> Resumption {
        cursor.pass_attributes();
        let head = head(cursor);
        let is_rule = |head: &&Head| head.name == 0 || cursor.is_word(0, "pub");
        let name = head.as_ref().filter(is_rule).and_then(|head| cursor.word(head.name));
        let wants_capital = name.is_some_and(is_capital);
        cursor.at += head.map_or(usize::from(cursor.word(0).is_some()), |head| head.equals + 1);
        Resumption { wants_capital }
    }

    pub fn is_at_head(self, cursor: &mut Cursor) -> bool {
        let start = cursor.at;
        cursor.pass_attributes();
        let is_likely = |head: Head| {
            head.name > 0 || !self.wants_capital || cursor.word(0).is_some_and(is_capital)
        };
        let is_at_head = head(cursor).is_some_and(is_likely);
        cursor.at = start;
        is_at_head
    }

    /// All since `start` has been read, and no `;` follows. Fails unless the next declaration begins right here.
    pub fn check_end(self, cursor: &mut Cursor, start: usize) -> Parsed<()> {
        let (place, end) = (cursor.behind(), std::mem::replace(&mut cursor.at, start));
        self.seek(cursor, &[';']);
        match cursor.at.cmp(&end) {
            Ordering::Equal => Ok(()),
            Ordering::Less => mistake(cursor.behind(), LACKS_SEMICOLON),
            Ordering::Greater => mistake(place, LACKS_SEMICOLON),
        }
    }

    /// Moves up to the next declaration, or to the first of these marks.
    pub fn seek(self, cursor: &mut Cursor, marks: &[char]) {
        while !cursor.is_done() && !cursor.punct(0).is_some_and(|mark| marks.contains(&mark)) {
            let start = cursor.at;
            cursor.pass_attributes();
            if at_keyword(cursor) || self.is_at_head(cursor) {
                cursor.at = start;
                return;
            }
            cursor.at = cursor.at.max(start + 1);
        }
    }
}
