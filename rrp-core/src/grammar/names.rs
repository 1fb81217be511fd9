//! The names of a grammar, and what each stands for.

use super::{Grammar, Token, TokenKind, TypeId};
use crate::collections::{Listed, SortedMap};
use crate::diagnostic::{Diagnostics, Place};
use crate::syntax::{Case, File, Text, plain};
use proc_macro2::{Ident, Span, TokenStream};
use rrp_tables::Symbol;

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Token(Symbol),
    /// An index into the file's rules.
    Rule(usize),
    /// A name that only a level declares, for `#[prec]`.
    Level,
    /// The name of this literal's kind.
    Alias(Symbol),
}

/// The grammar while it is being resolved.
pub(super) struct Names<'a> {
    pub file: &'a File,
    pub grammar: Grammar,
    pub diagnostics: &'a mut Diagnostics,
    pub meanings: SortedMap<String, Meaning>,
    literals: SortedMap<Text, Symbol>,
    type_spellings: Vec<String>,
}

/// The number of single edits between two names, with case ignored.
fn distance(from: &str, to: &str) -> usize {
    let (from, to): (Vec<char>, Vec<char>) =
        (from.to_lowercase().chars().listed(), to.to_lowercase().chars().listed());
    let mut rows: Vec<Vec<usize>> = vec![(0..=to.len()).listed()];
    for i in 1..=from.len() {
        let mut row = vec![i];
        for j in 1..=to.len() {
            let replace = rows[i - 1][j - 1] + usize::from(from[i - 1] != to[j - 1]);
            let swapped = i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1];
            let swap = if swapped { rows[i - 2][j - 2] + 1 } else { replace };
            row.push(replace.min(swap).min(rows[i - 1][j] + 1).min(row[j - 1] + 1));
        }
        rows.push(row);
    }
    rows[from.len()][to.len()]
}

/// The candidate that `name` may be a misspelling of.
pub(super) fn nearest<'a>(
    name: &str,
    candidates: impl Iterator<Item = &'a String>,
) -> Option<&'a String> {
    let tolerance = name.len().div_ceil(3).min(name.len() - 1);
    let close = candidates
        .filter(|candidate| name.len() < 64 && candidate.len().abs_diff(name.len()) <= tolerance);
    let best = close.map(|candidate| (distance(name, candidate), candidate)).min()?;
    (best.0 <= tolerance).then_some(best.1)
}

impl<'a> Names<'a> {
    pub fn new(file: &'a File, diagnostics: &'a mut Diagnostics) -> Names<'a> {
        let header = file.header.clone();
        let grammar = Grammar { header, damaged: file.damaged, ..Grammar::default() };
        let (meanings, literals) = (SortedMap::default(), SortedMap::default());
        let mut names =
            Names { file, grammar, diagnostics, meanings, literals, type_spellings: Vec::new() };
        for name in ["end of input", "error", "invalid text", "skipped text"] {
            names.add_token(name.to_owned(), TokenKind::Reserved, Span::call_site().into());
        }
        names
    }

    pub fn add_token(&mut self, name: String, kind: TokenKind, place: Place) -> Symbol {
        let (label, level, ty) = (None, None, None);
        let token = Token {
            name,
            kind,
            label,
            level,
            ascii_folded_at: None,
            alias: None,
            soft_as: None,
            softs: Vec::new(),
            is_word: false,
            is_supplied: false,
            is_own: false,
            ty,
            skip: false,
            allow_unused: false,
            is_optional: false,
            place,
        };
        self.grammar.tokens.push(token);
        Symbol(self.grammar.tokens.len() as u32 - 1)
    }

    /// Equal for literals that match the same texts.
    fn key(text: &Text) -> Text {
        if text.case == Case::Exact {
            return text.clone();
        }
        let variants: Vec<Vec<char>> = text
            .text
            .chars()
            .enumerate()
            .map(|(index, one)| text.case.variants(index, one))
            .listed();
        let case = match variants.iter().map(Vec::len).max() {
            None | Some(1) => Case::Exact,
            _ if variants.iter().all(|all| all.len() == 1 || all.iter().all(char::is_ascii)) => {
                Case::Ascii
            }
            _ => text.case.clone(),
        };
        Text { text: variants.iter().map(|all| all[0]).collect(), case }
    }

    pub fn known_literal(&self, text: &Text) -> Option<Symbol> {
        self.literals.get(&Names::key(text)).copied()
    }

    pub fn literal(&mut self, text: &Text, place: Place) -> Symbol {
        let symbol = self.known_literal(text).unwrap_or_else(|| {
            let key = Names::key(text);
            let text = Text { text: text.text.clone(), case: key.case.clone() };
            let symbol = self.add_token(text.name(), TokenKind::Literal(text), place);
            *self.literals.entry(key, symbol)
        });
        if text.case == Case::Ascii {
            self.grammar.tokens[symbol.index()].ascii_folded_at.get_or_insert(place);
        }
        symbol
    }

    pub fn meaning(&self, name: &Ident) -> Option<Meaning> {
        self.meanings.get(&plain(name)).copied()
    }

    /// Returns false, after reporting it, if the name is taken.
    pub fn declare(&mut self, name: &Ident, meaning: Meaning) -> bool {
        let help = match (self.meaning(name), meaning) {
            (None, _) => {
                self.meanings.entry(plain(name), meaning);
                return true;
            }
            (Some(Meaning::Rule(_)), Meaning::Rule(_)) => "join the two with `|`, or rename one",
            _ => "rename one of the two",
        };
        self.diagnostics.error(name.span(), format!("`{name}` is defined twice\nhelp: {help}"));
        false
    }

    pub fn intern_type(&mut self, ty: &TokenStream) -> TypeId {
        self.grammar.intern_type(&mut self.type_spellings, ty)
    }
}
