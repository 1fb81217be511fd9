//! The edits that a repair is made of.

use alloc::vec::Vec;
use rrp_tables::{ModeChange, Stages, Symbol, Tables};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edit {
    Insert(Insertion),
    Delete,
    /// Takes the next token as it is.
    Shift,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Insertion {
    pub symbol: Symbol,
    pub change: ModeChange,
    pub look: Look,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Look {
    Punctuation,
    Keyword,
    /// It is no literal, so it has no text to supply.
    Named,
}

impl Look {
    #[inline]
    pub fn of(tables: &Tables, token: Symbol) -> Look {
        match tables.names[token.index()].strip_prefix('"') {
            Some(text) if text.starts_with(char::is_alphanumeric) => Look::Keyword,
            Some(_) => Look::Punctuation,
            None => Look::Named,
        }
    }
}

impl Edit {
    /// Of repairs that get equally far, the one with the least oddness is taken.
    #[inline]
    pub fn oddness(self) -> usize {
        match self {
            Edit::Shift => 0,
            Edit::Insert(Insertion { look: Look::Punctuation, .. }) => 4,
            Edit::Delete => 5,
            Edit::Insert(Insertion { look: Look::Named, .. }) => 6,
            Edit::Insert(Insertion { look: Look::Keyword, .. }) => 7,
        }
    }
}

/// A token that is in several modes comes once for each change of mode that it can make.
#[inline]
pub(super) fn insertions(tables: &Tables, literals_only: bool) -> Vec<Insertion> {
    let (order, lexer, mut all) = (tables.wording.order, tables.lexer, Vec::new());
    for symbol in (0..order.len()).map(|index| Symbol(order.get(index))) {
        let plain = Insertion { symbol, change: ModeChange::None, look: Look::of(tables, symbol) };
        let Stages { newline, indent, dedent, eof, .. } = tables.stages;
        let needs_text = plain.look == Look::Named && ![newline, indent, dedent].contains(&symbol);
        if symbol == Symbol::END || symbol == eof || literals_only && needs_text {
            continue;
        }
        let known = all.len();
        for pattern in lexer.all_patterns().filter(|_| lexer.modes > 1) {
            let insertion = Insertion { change: pattern.change, ..plain };
            if pattern.symbol == symbol && !all[known..].contains(&insertion) {
                all.push(insertion);
            }
        }
        if all.len() == known {
            all.push(plain);
        }
    }
    all
}
