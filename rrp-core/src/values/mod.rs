//! How each alternative's value is made from its handle.
//!
//! # The contract with the tables and the macro
//!
//! A reduction pops exactly what the moves of its handle pushed. `tables/keep.rs` decides what a
//! move pushes, a [`Layout`] says what a production finds, and the macro pops by the layout alone.
//!
//! - Every move that a production's handle can take over a symbol has `KEEPS` if, and only if, the
//!   layout has that symbol's positions as `kept`.
//! - A soft keyword is kept wherever the production keeps the name that it may stand for.
//! - The positions of one [`Shape::Symbol`] are all kept or all not: the macro asks only the first.
//! - A wanted position that is not kept is a rule of no type, or the text of the whole handle.
//! - If the layout needs the `trail`, every such move has `RECORDS`.
//!
//! In `Arg = v:(ID | NUM) { … } | k:ID "=" NUM { … }`, the move over `ID` serves both productions,
//! and the second wants it kept. So the first finds `ID` too, and must then keep `NUM`.

mod ambiguity;
mod layout;
mod nfa;
mod plan;

pub(crate) use ambiguity::check_ambiguity;
pub(crate) use layout::lay_out;
pub use layout::{Decoding, Layout, StackId, StackUse};
pub(crate) use plan::plan;

use crate::collections::{Listed, PushAll, distinct, index};
use crate::diagnostic::Place;
use crate::grammar::{Grammar, GroupType, LevelId, Token, TokenKind, Written};
use crate::syntax::{AlternativeId, Binding};
use proc_macro2::{Group, TokenStream};
use rrp_tables::Symbol;
use std::rc::Rc;

index!(ProductionId);

/// The alternatives of a rule that end in the same way: one with a value, a level or an attribute, or
/// all that have none.
pub struct Production {
    pub rule: Symbol,
    pub root: Node,
    /// The symbols of the right side, left to right. An index here is a position.
    pub leaves: Vec<Leaf>,
    /// The levels written in it, each with a token that has it, unless `#[prec]` gave it.
    pub levels: Vec<(LevelId, Option<Symbol>)>,
    pub prefer_shift: bool,
    pub is_marked: bool,
    pub priority: i64,
    /// Its message, if it is a known mistake.
    pub mistake: Option<String>,
}

#[derive(Clone, Copy)]
pub struct Leaf {
    pub symbol: Symbol,
    pub wanted: bool,
    pub place: Place,
    /// Which part of its rule's view it is. Zero is none.
    pub slot: u16,
}

pub struct Node {
    pub shape: Shape,
    /// Where a sequence is written.
    pub id: AlternativeId,
    /// Its value is used.
    pub wanted: bool,
    /// Its value, or one inside it, is used, or it holds an action.
    pub active: bool,
    /// The number of symbols that it matches, if that is always the same.
    pub length: Option<usize>,
    pub nullable: bool,
    pub positions: std::ops::Range<usize>,
    pub written: Option<Rc<Written>>,
    pub place: Place,
}

pub struct Slot {
    pub node: Node,
    pub binding: Option<Binding>,
}

pub enum Shape {
    /// Any one of its positions; they all give their value in the same way.
    Symbol,
    Sequence(Vec<Slot>, Make),
    Choice(Vec<Node>, GroupType),
    Optional(Box<Node>),
    Repeat {
        item: Box<Node>,
        separator: Option<Box<Slot>>,
        at_least_one: bool,
    },
    Spanned(Box<Node>),
}

/// The value of a sequence.
pub enum Make {
    /// Those of its wanted items: none, one or a tuple.
    Items,
    Text,
    Action(Action),
}

pub struct Action {
    pub block: Group,
    pub alternative: AlternativeId,
    pub lints: TokenStream,
    pub ty: GroupType,
    /// It may leave early: it has a `?`, a `return` or a macro that could hide one.
    pub may_fail: bool,
    /// It has a `break` or a `continue`, which must not reach a loop of ours.
    pub jumps: bool,
    pub uses_span: bool,
    /// It has `span!(next)`, and so `uses_span` too.
    pub uses_next: bool,
    /// Tells it from other actions of the grammar.
    id: u32,
}

impl Production {
    /// Whether all that it wants is the text of the whole handle, which needs no stack. That of a
    /// literal is not, if recovery has supplied it.
    pub fn wants_whole_text(&self, grammar: &Grammar) -> bool {
        let is_text =
            |token: &Token| token.ty.is_none() && !matches!(token.kind, TokenKind::Literal(_));
        self.root.length == Some(1)
            && self.wanted().all(|symbol| grammar.tokens.get(symbol.index()).is_some_and(is_text))
    }

    pub fn has_slots(&self) -> bool {
        self.leaves.iter().any(|leaf| leaf.slot != 0)
    }

    /// Its tokens for which soft keywords may stand.
    pub fn soft_names(&self, grammar: &Grammar) -> Vec<Symbol> {
        let symbols = self.leaves.iter().map(|leaf| leaf.symbol);
        distinct(symbols.filter(|&symbol| !grammar.softs(symbol).is_empty()).listed())
    }

    pub fn wanted(&self) -> impl Iterator<Item = Symbol> {
        self.leaves.iter().filter(|leaf| leaf.wanted).map(|leaf| leaf.symbol)
    }
}

impl Slot {
    /// Its binding has `..`.
    pub fn is_iterator(&self) -> bool {
        self.binding.as_ref().is_some_and(|binding| binding.is_iterator)
    }
}

impl Make {
    pub fn needs_span(&self) -> bool {
        match self {
            Make::Items => false,
            Make::Text => true,
            Make::Action(action) => action.may_fail || action.uses_span,
        }
    }
}

impl Node {
    pub fn any_action(&self, is_so: &dyn Fn(&Action) -> bool) -> bool {
        matches!(&self.shape, Shape::Sequence(_, Make::Action(action)) if is_so(action))
            || self.active && self.children().into_iter().any(|child| child.any_action(is_so))
    }

    pub fn has_action(&self) -> bool {
        self.any_action(&|_| true)
    }

    pub fn may_fail(&self) -> bool {
        self.any_action(&|action| action.may_fail)
    }

    pub fn children(&self) -> Vec<&Node> {
        match &self.shape {
            Shape::Symbol => Vec::new(),
            Shape::Sequence(items, _) => items.iter().map(|slot| &slot.node).listed(),
            Shape::Choice(alternatives, _) => alternatives.iter().listed(),
            Shape::Optional(inner)
            | Shape::Spanned(inner)
            | Shape::Repeat { item: inner, separator: None, .. } => vec![inner],
            Shape::Repeat { item, separator: Some(separator), .. } => vec![item, &separator.node],
        }
    }

    /// The item of the list that is this node's value, through any groups and options.
    pub fn listed_item(&self) -> Option<&Node> {
        match &self.shape {
            Shape::Repeat { item, .. } => Some(item),
            _ => self.children().into_iter().find(|child| child.wanted)?.listed_item(),
        }
    }

    /// Whether an action that asks for `span!(next)` can end where this node does.
    pub fn asks_for_next_token(&self) -> bool {
        if matches!(&self.shape, Shape::Sequence(_, Make::Action(action)) if action.uses_next) {
            return true;
        }
        for child in self.children().into_iter().rev() {
            if child.asks_for_next_token() {
                return true;
            } else if !child.nullable && matches!(self.shape, Shape::Sequence(..)) {
                break;
            }
        }
        false
    }

    /// Whether the alternative is this node, or lies in it.
    pub fn holds(&self, id: AlternativeId) -> bool {
        self.id == id || self.children().into_iter().any(|child| child.holds(id))
    }

    /// Adds the positions that it can begin with.
    pub fn first(&self, found: &mut Vec<usize>) {
        if matches!(self.shape, Shape::Symbol) {
            return found.push_all(self.positions.clone());
        }
        for child in self.children() {
            child.first(found);
            if !child.nullable && !matches!(self.shape, Shape::Choice(..)) {
                break;
            }
        }
    }
}
