//! How most languages rank their operators. It only orders the advice.

use super::edits::{Member, Seat};
use crate::collections::{Listed, distinct};
use crate::diagnostic::list;
use crate::grammar::{Grammar, LevelId, TokenKind};
use crate::syntax::Associativity::{self, Left, Right};
use rrp_tables::Symbol;

/// An index in `RANKS`.
pub(super) type Rank = usize;

/// Weakest first.
const RANKS: [(Associativity, &str); 14] = [
    (Right, "= := += -= *= /= -> => ? :"),
    (Left, "|| or"),
    (Left, "&& and"),
    (Right, "not"),
    (Left, "== != <> ~= < > <= >="),
    (Left, "|"),
    (Left, "&"),
    (Left, "<< >>"),
    (Left, "+ -"),
    (Left, "* / % //"),
    (Right, "! ~"),
    (Right, "^ **"),
    (Left, ""),
    (Left, "( [ . ++ --"),
];
/// Where an unknown infix operator goes.
pub(super) const INFIX: Rank = 4;
pub(super) const PREFIX: Rank = 10;
/// Operands with no operator between them, and so the tokens that begin an operand.
pub(super) const ADJACENT: Rank = 12;
pub(super) const POSTFIX: Rank = 13;

/// These mean different things in different languages, so their levels say nothing of where another goes.
const UNTELLING: [&str; 8] = ["//", "^", "!", "~", "->", "=>", ":", "++"];

fn text(grammar: &Grammar, token: Symbol) -> Option<&str> {
    match &grammar.tokens.get(token.index())?.kind {
        TokenKind::Literal(text) => Some(&text.text),
        _ => None,
    }
}

pub(super) fn rank(grammar: &Grammar, token: Symbol) -> Option<Rank> {
    let text = text(grammar, token)?;
    RANKS
        .iter()
        .position(|own| own.1.split(' ').any(|operator| operator.eq_ignore_ascii_case(text)))
}

pub(super) fn associativity(rank: Rank) -> Associativity {
    RANKS[rank].0
}

/// Whether the symbol is a literal with no letter.
pub(super) fn is_sign(grammar: &Grammar, symbol: Symbol) -> bool {
    text(grammar, symbol).is_some_and(|text| !text.contains(char::is_alphabetic))
}

pub(super) fn members(grammar: &Grammar, level: LevelId) -> Vec<Symbol> {
    let tokens = (0..).map(Symbol).zip(&grammar.tokens);
    tokens.filter(|own| own.1.level == Some(level)).map(|own| own.0).listed()
}

/// Where members of this rank go among the declared levels, and a note that says so. `words` spells them.
pub(super) fn seat(
    grammar: &Grammar,
    members: &[Member],
    words: &str,
    own: Rank,
) -> (Seat, String) {
    let is_telling =
        |token: &Symbol| text(grammar, *token).is_some_and(|text| !UNTELLING.contains(&text));
    let tokens = (0..grammar.tokens.len() as u32).map(Symbol).filter(is_telling);
    let placed =
        |token: Symbol| Some((grammar.tokens[token.index()].level?, rank(grammar, token)?, token));
    let known = distinct(tokens.filter_map(placed).listed());
    let is_unknown = |member: &Member| match member {
        Member::Token(token) => own == INFIX && rank(grammar, *token).is_none(),
        Member::Name(_) => own == INFIX,
    };
    // Beside `|` and `&`, a `^` is as likely to be their peer as a power.
    let is_caret =
        words.contains("\"^\"") && known.iter().any(|one| text(grammar, one.2) == Some("|"));
    let peers = known.iter().filter(|one| one.1 == own).listed();
    let weaker = known.iter().rfind(|one| one.1 < own);
    let tighter = known.iter().find(|one| one.1 > own);
    let last = Seat::Above(grammar.levels.len());
    let guess = match (&peers[..], weaker, tighter) {
        _ if grammar.levels.is_empty() => return (last, String::new()),
        _ if is_caret || members.iter().any(is_unknown) => None,
        ([first, ..], ..) => peers.iter().all(|one| one.0 == first.0).then(|| {
            let names = peers.iter().map(|one| grammar.spelling(one.2)).listed();
            (Seat::On(first.0), "on", list(&names, "and"))
        }),
        (_, Some(weaker), Some(tighter)) if weaker.0 >= tighter.0 => None,
        (_, _, Some(next)) => {
            Some((Seat::Above(next.0.index()), "before", grammar.spelling(next.2)))
        }
        (_, Some(last), _) => {
            Some((Seat::Above(last.0.index() + 1), "after", grammar.spelling(last.2)))
        }
        _ => None,
    };
    match guess {
        Some((seat, relation, names)) => {
            (seat, format!("\nnote: most languages put {words} {relation} the level of {names}"))
        }
        None => (
            last,
            format!(
                "\nnote: the levels that are declared do not tell where {words} belongs; choose its place"
            ),
        ),
    }
}
