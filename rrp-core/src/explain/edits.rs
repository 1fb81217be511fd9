//! What advice can change in a grammar as it is written.

use crate::collections::{Listed, Order, PushAll};
use crate::grammar::{Grammar, LevelId, TokenKind};
use crate::syntax::{
    Alternative, AlternativeId, Associativity, Case, Expr, File, Form, Item, Level, Text,
    TokenName, plain,
};
use crate::values::Production;
use proc_macro2::{Ident, Span};
use rrp_tables::Symbol;

/// A member of a level.
#[derive(Clone, PartialEq)]
pub(super) enum Member {
    Token(Symbol),
    Name(String),
}

#[derive(Clone, PartialEq)]
pub(super) enum Attribute {
    PreferShift,
    Lookahead,
    Priority(i64),
    /// `#[lookahead]` with a priority.
    WinsTies(i64),
    Prec(Member),
}

#[derive(Clone, PartialEq)]
pub(super) enum Edit {
    Add(Attribute, AlternativeId),
    /// One copy of the alternative for each of the tokens, in place of the item with this index.
    Split(AlternativeId, usize, Vec<Symbol>),
    /// A token of its own in place of the alternative's items, which is as good as to remove it.
    Blank(AlternativeId),
    MarkRule(Symbol),
    Inline(Symbol),
    /// Weakest first.
    Levels(Vec<(Seat, Associativity, Vec<Member>)>),
}

/// Where new members go among the levels that are declared.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Seat {
    On(LevelId),
    /// On a new level, above so many of those.
    Above(usize),
}

/// Edits, and the lines that tell the user to make them.
#[derive(Clone, Default)]
pub(super) struct Cure {
    pub edits: Vec<Edit>,
    pub text: String,
}

impl Member {
    pub fn spelling(&self, grammar: &Grammar) -> String {
        match self {
            Member::Token(token) => grammar.spelling(*token),
            Member::Name(name) => name.clone(),
        }
    }

    fn written(&self, grammar: &Grammar) -> TokenName {
        let named = |name: &str| TokenName::Named(Ident::new(name, Span::call_site()));
        match self {
            Member::Name(name) => named(name),
            Member::Token(token) => match &grammar.tokens[token.index()].kind {
                TokenKind::Literal(text) => {
                    TokenName::Literal(text.clone(), Span::call_site().into())
                }
                TokenKind::Named(name) => TokenName::Named(name.clone()),
                _ => named("error"),
            },
        }
    }
}

impl Attribute {
    pub fn spelling(&self, grammar: &Grammar) -> String {
        match self {
            Attribute::PreferShift => "#[prefer_shift]".to_owned(),
            Attribute::Lookahead => "#[lookahead]".to_owned(),
            Attribute::Priority(priority) => format!("#[priority({priority})]"),
            Attribute::WinsTies(priority) => format!("#[lookahead] #[priority({priority})]"),
            Attribute::Prec(member) => format!("#[prec({})]", member.spelling(grammar)),
        }
    }
}

impl Edit {
    /// It allows conflicts, and takes no action away.
    pub fn only_marks(&self) -> bool {
        matches!(self, Edit::MarkRule(_) | Edit::Add(Attribute::Lookahead, _))
    }

    /// Whether it may change how the production's conflicts are settled.
    pub fn touches(&self, production: &Production) -> bool {
        let has = |symbol: Symbol| production.leaves.iter().any(|leaf| leaf.symbol == symbol);
        match self {
            Edit::Add(_, id) | Edit::Split(id, ..) | Edit::Blank(id) => production.root.holds(*id),
            Edit::MarkRule(_) => false,
            Edit::Inline(rule) => has(*rule),
            Edit::Levels(lines) => lines
                .iter()
                .flat_map(|line| &line.2)
                .any(|own| matches!(own, Member::Token(token) if has(*token))),
        }
    }

    fn apply_to(&self, grammar: &Grammar, alternatives: &mut Vec<Alternative>) {
        for index in 0..alternatives.len() {
            let own = &mut alternatives[index];
            match self {
                Edit::Add(attribute, id) if *id == own.id => match attribute {
                    Attribute::PreferShift => own.attributes.prefer_shift = true,
                    Attribute::Lookahead => own.attributes.lookahead = true,
                    Attribute::Priority(priority) => own.attributes.priority = *priority,
                    Attribute::WinsTies(priority) => {
                        (own.attributes.lookahead, own.attributes.priority) = (true, *priority)
                    }
                    Attribute::Prec(member) => own.attributes.prec = Some(member.written(grammar)),
                },
                Edit::Blank(id) if *id == own.id => {
                    let form =
                        Form::Literal(Text { text: "\0blank".to_owned(), case: Case::Exact });
                    own.items = vec![Item { binding: None, expr: Expr { form, place: own.place } }];
                }
                Edit::Split(id, item, tokens) if *id == own.id => {
                    let whole = alternatives.remove(index);
                    return alternatives.push_all(tokens.iter().map(|&token| {
                        let mut copy = whole.clone();
                        copy.items[*item].expr.form = match Member::Token(token).written(grammar) {
                            TokenName::Literal(text, _) => Form::Literal(text),
                            TokenName::Named(name) => Form::Name(name, Vec::new()),
                        };
                        copy
                    }));
                }
                _ => {
                    own.items.iter_mut().for_each(|item| self.apply_within(grammar, &mut item.expr))
                }
            }
        }
    }

    fn apply_within(&self, grammar: &Grammar, expr: &mut Expr) {
        match &mut expr.form {
            Form::Literal(_) => {}
            Form::Name(_, arguments) => {
                arguments.iter_mut().for_each(|one| self.apply_within(grammar, one))
            }
            Form::Group(alternatives) => self.apply_to(grammar, alternatives),
            Form::Optional(inner) | Form::Spanned(inner) => self.apply_within(grammar, inner),
            Form::Repeat { item, separator, .. } => {
                self.apply_within(grammar, item);
                separator.iter_mut().for_each(|one| self.apply_within(grammar, &mut one.expr));
            }
        }
    }

    /// `grammar` is that of the file before any edit.
    pub fn apply(&self, grammar: &Grammar, file: &mut File) {
        if let Edit::Levels(lines) = self {
            let mut lines = lines.clone();
            // From the top down, so that each index still counts only declared levels.
            lines.order_by_key(|line| match line.0 {
                Seat::On(level) => 2 * level.index() + 1,
                Seat::Above(count) => 2 * count,
            });
            for (seat, associativity, members) in lines.into_iter().rev() {
                let (tokens, place) = (
                    members.iter().map(|one| one.written(grammar)).listed(),
                    Span::call_site().into(),
                );
                match seat {
                    Seat::On(level) => file.levels[level.index()].tokens.push_all(tokens),
                    Seat::Above(count) => file
                        .levels
                        .insert(count, Level { associativity, tokens, allow_unused: false, place }),
                }
            }
            return;
        }
        for rule in &mut file.rules {
            match self {
                Edit::MarkRule(own) => {
                    rule.attributes.lookahead |= grammar.name(*own) == plain(&rule.name)
                }
                Edit::Inline(own) => {
                    rule.attributes.inline |= grammar.name(*own) == plain(&rule.name)
                }
                _ => rule.alternatives.iter_mut().for_each(|all| self.apply_to(grammar, all)),
            }
        }
    }
}
