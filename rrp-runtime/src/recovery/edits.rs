//! The edits that a repair is made of.

use super::piece::Product;
use crate::input::{Realignment, nearest};
use alloc::vec::Vec;
use rrp_tables::{Symbol, Tables, Wording};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edit {
    Insert(Symbol),
    Delete,
    /// Takes the next token as it is.
    Shift,
    /// Takes the text from the next token's start up to `end` as one token. `INVALID` leaves it out.
    ReadAs {
        symbol: Symbol,
        is_skipped: bool,
        end: usize,
    },
    /// It follows the deletion of layout's error.
    Realign(Realignment),
}

/// Whether an action would want a text of the token that a repair cannot make up.
pub(super) fn needs_text(tables: &Tables, token: Symbol) -> bool {
    !tables.wording.is(token, Wording::LITERAL) && !tables.stages.is_of_layout(token)
}

/// The tokens that can be supplied. Of several that mend alike, the first is taken.
pub(super) fn insertions(tables: &Tables, product: Product) -> Vec<Symbol> {
    let (order, stages) = (tables.wording.order, &tables.stages);
    let mut all = Vec::new();
    for symbol in (0..order.len()).map(|index| Symbol(order.get(index))) {
        if !(stages.is_end(symbol) || product == Product::Values && needs_text(tables, symbol)) {
            all.push(symbol);
        }
    }
    if product == Product::Tree {
        put_likeliest_operand_first(tables, &mut all);
    }
    all
}

/// That is the token which the rules name most often, and of several such the one with the shortest text.
fn put_likeliest_operand_first(tables: &Tables, all: &mut [Symbol]) {
    let (lexer, is_commonest) =
        (&tables.lexer, |token| tables.wording.is(token, Wording::COMMONEST));
    let shortest = lexer.is_built_in.then(|| {
        nearest(lexer, lexer.start(0, lexer.contexts, &[]), &mut |found| is_commonest(found.symbol))
    });
    let is_likeliest = |&token: &Symbol| match shortest.flatten() {
        Some(shortest) => token == shortest.symbol,
        None => is_commonest(token),
    };
    if let Some(at) = all.iter().position(is_likeliest) {
        all[..=at].rotate_right(1);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Remedy {
    /// One is supplied, left out, replaced, or swapped with the next.
    OneToken,
    /// A word is taken for the keyword that it nearly spells.
    Spelling,
    /// A string or the like is taken to end where it does not.
    BrokenToken,
    /// Tokens are supplied between two lines: the rest of one, closers, or a lost opening line.
    Phrase,
    /// Closers are left out whose opening line is lost.
    Orphan,
    /// The fewest insertions and deletions that work.
    Several,
    /// Text that is not in the language is left out.
    StrayText,
}
