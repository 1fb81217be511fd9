//! The type of each rule, declared or inferred as LALRPOP infers it.

use super::instances::Rules;
use super::model::{Grammar, Item, Pick, Rule, Symbol, Type, TypePiece, selected};
use super::tokens::Tokens;
use std::collections::BTreeMap;

pub const UNIT: &str = "()";
/// Each rule may double the length of an inferred type.
const MAX_LENGTH: usize = 10_000;

pub struct Types<'a> {
    tokens: &'a Tokens,
    pub location: String,
    /// That of each rule and instance whose type is known.
    known: BTreeMap<&'a str, String>,
}

/// A type that names no symbol. `borrow` is what stands for a `&` without a lifetime.
pub fn plain(ty: &Type, borrow: &str) -> String {
    let text = |piece: &TypePiece| match piece {
        TypePiece::Text(text) => text.clone(),
        TypePiece::Of(symbol) => symbol.to_string(),
        TypePiece::Borrow => borrow.to_owned(),
    };
    ty.iter().map(text).collect()
}

/// One value is no tuple.
pub fn tuple(parts: &[String]) -> String {
    if let [only] = parts { only.clone() } else { format!("({})", parts.join(", ")) }
}

impl<'a> Types<'a> {
    pub fn infer(grammar: &Grammar, rules: &'a Rules, tokens: &'a Tokens) -> Types<'a> {
        let location = grammar.associated("Location").map_or("usize".into(), |ty| plain(ty, "&"));
        let mut types = Types { tokens, location, known: BTreeMap::new() };
        let (mut pending, mut count) = (Vec::from_iter(rules.all()), usize::MAX);
        while std::mem::replace(&mut count, pending.len()) > pending.len() {
            pending.retain(|rule| {
                let ty = types.declared_or_inferred(rule).filter(|ty| ty.len() <= MAX_LENGTH);
                ty.map(|ty| types.known.insert(&rule.name, ty)).is_none()
            });
            pending.reverse();
        }
        types
    }

    fn declared_or_inferred(&self, rule: &Rule) -> Option<String> {
        let of_piece = |piece: &TypePiece| match piece {
            TypePiece::Of(symbol) => self.of_symbol(symbol),
            _ => Some(plain(&vec![piece.clone()], "&")),
        };
        match &rule.ty {
            Some(ty) => ty.iter().map(of_piece).collect(),
            None => {
                let mut plain = rule.alternatives.iter().filter(|one| one.action.is_none());
                plain.find_map(|alternative| self.of_items(&alternative.items))
            }
        }
    }

    pub fn of_rule(&self, rule: &Rule) -> Option<String> {
        // Two rules of one name, which `cfg` keeps apart, may differ.
        self.declared_or_inferred(rule).filter(|_| self.known.contains_key(&*rule.name))
    }

    fn of_items(&self, items: &[Item]) -> Option<String> {
        let of_item = |index: usize| {
            let Item { pick, symbol } = &items[index];
            self.of_symbol(symbol).filter(|_| !matches!(pick, Pick::Named(_)))
        };
        Some(tuple(&selected(items).into_iter().map(of_item).collect::<Option<Vec<_>>>()?))
    }

    pub fn of_symbol(&self, symbol: &Symbol) -> Option<String> {
        Some(match symbol {
            Symbol::Terminal(terminal) => self.tokens.type_of(terminal),
            Symbol::Name(_) | Symbol::Macro(..) => self.known.get(&*symbol.to_string())?.clone(),
            Symbol::Group(items) => self.of_items(items)?,
            Symbol::Repeat(inner, '?') => format!("Option<{}>", self.of_symbol(inner)?),
            Symbol::Repeat(inner, _) => format!("Vec<{}>", self.of_symbol(inner)?),
            Symbol::Place(_) => self.location.clone(),
            Symbol::Error if self.tokens.are_own() => "rrp::Span".to_owned(),
            Symbol::Error => "&'input str".to_owned(),
        })
    }
}
