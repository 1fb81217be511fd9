//! From the bindings of some alternatives to the methods of one struct.

use crate::collections::Listed;
use crate::diagnostic::Diagnostics;
use crate::grammar::{Alternative, Expr, Form, Grammar, Item, TokenKind};
use crate::syntax::{can_name_item, plain};
use proc_macro2::Ident;
use rrp_tables::Symbol;

/// A tree has this many bits for a slot.
const MAX_SLOTS: u16 = (1 << 13) - 1;

/// The fewest and the most times that a part occurs. Two stands for any more.
type Times = (u8, u8);

/// For each part so far; those beyond it do not occur.
type Counts = Vec<Times>;

pub(super) struct Namer<'a> {
    grammar: &'a Grammar,
    diagnostics: &'a mut Diagnostics,
    /// The last slot that the rule has given out.
    last_slot: &'a mut u16,
    /// Every symbol needs a slot, which tells the variant.
    is_variant: bool,
    parts: Vec<Part>,
    /// Each with the indices of its parts.
    slots: Vec<(u16, Vec<usize>)>,
    /// The parts whose fault has been reported.
    faulty: Vec<usize>,
}

fn combined(mut one: Counts, mut other: Counts, combine: fn(Times, Times) -> Times) -> Counts {
    let length = one.len().max(other.len());
    one.resize(length, (0, 0));
    other.resize(length, (0, 0));
    one.iter().zip(other).map(|(&own, theirs)| combine(own, theirs)).listed()
}

fn in_a_row(one: Counts, other: Counts) -> Counts {
    combined(one, other, |one, other| ((one.0 + other.0).min(2), (one.1 + other.1).min(2)))
}

impl<'a> Namer<'a> {
    pub fn new(
        grammar: &'a Grammar,
        last_slot: &'a mut u16,
        is_variant: bool,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        Namer {
            grammar,
            diagnostics,
            last_slot,
            is_variant,
            parts: Vec::new(),
            slots: Vec::new(),
            faulty: Vec::new(),
        }
    }

    /// The parts, and all slots that were given out.
    pub fn name(mut self, alternatives: Vec<&mut Alternative>) -> (Vec<Part>, Vec<u16>) {
        let counts = self.choice(alternatives, &[]);
        for (part, times) in self.parts.iter_mut().zip(counts) {
            part.count = match times {
                (1, 1) => Count::One,
                (0, 0 | 1) => Count::Optional,
                _ => Count::Many,
            };
        }
        self.parts.retain(|part| {
            !["cast", "node"].contains(&plain(&part.name).as_str())
                && can_name_item(&plain(&part.name))
        });
        (self.parts, self.slots.iter().map(|slot| slot.0).listed())
    }

    fn fault(&mut self, part: usize, message: &str) {
        if !self.faulty.contains(&part) {
            self.faulty.push(part);
            let name = &self.parts[part].name;
            self.diagnostics.error(name.span(), format!("`{name}` {message}"));
        }
    }

    fn part(&mut self, name: &Ident) -> usize {
        let spelling = plain(name);
        let index = self
            .parts
            .iter()
            .position(|part| plain(&part.name) == spelling)
            .unwrap_or(self.parts.len());
        if index == self.parts.len() {
            self.parts.push(Part {
                name: name.clone(),
                symbol: Symbol::ERROR,
                count: Count::Optional,
                slots: Vec::new(),
            });
        }
        if ["cast", "node"].contains(&spelling.as_str()) || !can_name_item(&spelling) {
            self.fault(index, &format!("is taken, so it cannot name a part of a view\nhelp: write another name, such as `{spelling}_`"));
        }
        index
    }

    /// What an `error` alternative lacks is missing, and not optional.
    fn choice(&mut self, alternatives: Vec<&mut Alternative>, bound: &[usize]) -> Counts {
        let (mut sound, mut broken) = (None, Vec::new());
        for alternative in alternatives {
            let (is_broken, own) = (is_error(alternative), self.sequence(alternative, bound));
            match sound.take() {
                others if is_broken => {
                    (sound, broken) =
                        (others, combined(broken, own, |one, other| (0, one.1.max(other.1))))
                }
                Some(others) => {
                    sound = Some(combined(others, own, |one, other| {
                        (one.0.min(other.0), one.1.max(other.1))
                    }))
                }
                None => sound = Some(own),
            }
        }
        match sound {
            Some(sound) => combined(sound, broken, |one, other| (one.0, one.1.max(other.1))),
            None => broken.iter().map(|&(_, most)| (most.min(1), most)).listed(),
        }
    }

    /// Whether it has a rule or a token whose text is not known beforehand.
    fn counts(&self, expr: &Expr) -> bool {
        match &expr.form {
            Form::Symbol(symbol) => self.grammar.tokens.get(symbol.index()).is_none_or(|token| {
                !token.is_supplied && !matches!(token.kind, TokenKind::Literal(_))
            }),
            Form::Repeat { item, .. } => self.counts(item),
            _ => expr.children().into_iter().any(|child| self.counts(child)),
        }
    }

    /// The bindings around the alternative, which are `bound`, go to its one item that counts.
    fn sequence(&mut self, alternative: &mut Alternative, bound: &[usize]) -> Counts {
        let items = &mut alternative.items;
        let mut counting = (0..items.len())
            .filter(|&at| !bound.is_empty() && self.counts(&items[at].expr))
            .listed();
        if counting.is_empty() {
            counting = (0..items.len()).listed();
        }
        for &part in bound.iter().filter(|_| counting.len() > 1) {
            self.fault(part, "binds several items at once, so a view has no one node to give for it\nhelp: bind each of them, or make them a rule of their own");
        }
        let mut counts = Vec::new();
        for (index, item) in items.iter_mut().enumerate() {
            counts =
                in_a_row(counts, self.item(item, if counting[0] == index { bound } else { &[] }));
        }
        counts
    }

    fn item(&mut self, item: &mut Item, bound: &[usize]) -> Counts {
        let mut bound = bound.to_vec();
        if let Some(binding) = item.binding.as_ref().filter(|binding| binding.name != "_") {
            let own = self.part(&binding.name);
            bound.retain(|&other| other != own);
            bound.insert(bound.partition_point(|&other| other < own), own);
        }
        self.expr(&mut item.expr, &bound)
    }

    fn expr(&mut self, expr: &mut Expr, bound: &[usize]) -> Counts {
        let times = |counts: Counts, is_needed: bool, factor: u8| {
            counts
                .iter()
                .map(|&(fewest, most)| (fewest * u8::from(is_needed), (most * factor).min(2)))
                .listed()
        };
        match &mut expr.form {
            Form::Symbol(symbol) => {
                let symbol = *symbol;
                expr.slot = self.slot(expr, bound);
                bound.iter().for_each(|&part| self.may_be(part, symbol));
                (0..self.parts.len())
                    .map(|part| if bound.contains(&part) { (1, 1) } else { (0, 0) })
                    .listed()
            }
            Form::Group(alternatives, _) => self.choice(alternatives.iter_mut().listed(), bound),
            Form::Spanned(inner) => self.expr(inner, bound),
            Form::Optional(inner) => times(self.expr(inner, bound), false, 1),
            Form::Repeat { item, separator, at_least_one } => {
                let items = times(self.expr(item, bound), *at_least_one, 2);
                let between = separator.as_mut().map(|separator| self.item(separator, &[]));
                in_a_row(items, times(between.unwrap_or_default(), false, 2))
            }
        }
    }

    fn slot(&mut self, symbol: &Expr, bound: &[usize]) -> u16 {
        if let Some(known) = self.slots.iter().find(|slot| slot.1 == bound) {
            return known.0;
        } else if bound.is_empty() && !self.is_variant {
            return 0;
        } else if *self.last_slot == MAX_SLOTS {
            self.diagnostics.error(
                symbol.place,
                format!(
                    "a view has at most {MAX_SLOTS} parts\nhelp: move some into a rule of their own"
                ),
            );
        }
        *self.last_slot = self.last_slot.saturating_add(1);
        self.slots.push((*self.last_slot, bound.to_vec()));
        bound.iter().for_each(|&part| self.parts[part].slots.push(*self.last_slot));
        *self.last_slot
    }

    fn may_be(&mut self, part: usize, symbol: Symbol) {
        let (grammar, known) = (self.grammar, self.parts[part].symbol);
        if known == Symbol::ERROR || grammar.is_unknown(known) {
            self.parts[part].symbol = symbol;
        } else if known != symbol
            && symbol != Symbol::ERROR
            && !grammar.is_unknown(symbol)
            && !(grammar.is_token(known) && grammar.is_token(symbol))
        {
            let (one, other) = (grammar.spelling(known), grammar.spelling(symbol));
            let help = format!(
                "give each a name of its own, or bind a rule such as `Either = {one} | {other};`"
            );
            self.fault(
                part,
                &format!(
                    "may be `{one}` or `{other}`, and a method of a view has one type\nhelp: {help}"
                ),
            );
        }
    }
}

pub struct Part {
    pub name: Ident,
    /// A rule, or the first of the tokens that it may be.
    pub symbol: Symbol,
    pub count: Count,
    pub slots: Vec<u16>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Count {
    One,
    Optional,
    Many,
}

pub(super) fn is_error(alternative: &Alternative) -> bool {
    alternative.items.iter().any(|item| matches!(item.expr.form, Form::Symbol(Symbol::ERROR)))
}
