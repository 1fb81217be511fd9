//! Random expressions, alternatives, actions and types.

use super::{MAX_RULES, Maker};
use crate::model::{Action, Alternative, Expr, Item, Rule, Style, Template, Type};

impl Maker {
    pub(super) fn ty(&mut self, depth: u32) -> Type {
        match self.rng.u8(..if depth == 0 { 9 } else { 13 }) {
            0..5 => Type::Shown,
            5..7 => Type::Text,
            7..9 => Type::Number,
            9 => Type::Option(Box::new(self.ty(depth - 1))),
            10 => Type::List(Box::new(self.ty(depth - 1))),
            11 => Type::Tuple(vec![self.ty(depth - 1), self.ty(depth - 1)]),
            _ => Type::Unit,
        }
    }

    pub(super) fn token(&mut self) -> Expr {
        Expr::Token(self.tokens[self.rng.usize(..self.tokens.len())])
    }

    pub(super) fn has_room(&self) -> bool {
        self.grammar.rules.len() < MAX_RULES && self.parameters == 0
    }

    pub(super) fn add_rule(&mut self, rule: Rule) -> Expr {
        self.grammar.rules.push(rule);
        Expr::Rule(self.grammar.rules.len() - 1)
    }

    fn new_rule(&mut self, depth: u32) -> Expr {
        let is_inline = self.one_in(3);
        let count = self.rng.usize(1..=if is_inline { 2 } else { 1 });
        let mut alternatives: Vec<Alternative> = (0..count).map(|_| self.sequence(depth)).collect();
        let ty = match self.rng.u8(..6) {
            0 => None,
            1..4 => self.implicit_type(&alternatives[0]),
            _ => Some(self.ty(1)),
        };
        alternatives.iter_mut().for_each(|one| self.fit(one, ty.clone()));
        let (is_public, has_label) = (self.one_in(8), !is_inline && self.one_in(6));
        self.add_rule(Rule { ty, is_inline, is_public, has_label, alternatives })
    }

    pub(super) fn symbol(&mut self, depth: u32) -> Expr {
        match self.rng.u8(..24) {
            0..10 if self.parameters > 0 => Expr::Parameter(self.rng.usize(..self.parameters)),
            0..4 if self.has_room() && depth > 0 => self.new_rule(depth - 1),
            4..9 => Expr::Rule(self.rng.usize(..self.grammar.rules.len())),
            10 if self.one_in(2) => Expr::Error,
            _ => self.token(),
        }
    }

    fn template(&mut self, depth: u32) -> Expr {
        if self.parameters == 0 && (self.grammar.templates.is_empty() || self.one_in(3)) {
            self.parameters = self.rng.usize(1..3);
            let alternatives = self.alternatives(1);
            let parameters = std::mem::take(&mut self.parameters);
            self.grammar.templates.push(Template { parameters, alternatives });
        }
        let Some(template) = self.rng.choice(0..self.grammar.templates.len()) else {
            return self.token();
        };
        let count = self.grammar.templates[template].parameters;
        let arguments = (0..count).map(|_| self.repeated(depth)).collect();
        Expr::Template(template, arguments)
    }

    /// What needs no parentheses before an operator.
    pub(super) fn primary(&mut self, depth: u32) -> Expr {
        match if depth == 0 { 0 } else { self.rng.u8(..16) } {
            0..9 if self.one_in(5) => self.tokens(),
            0..9 => self.symbol(depth),
            9..12 => Expr::Group(self.alternatives(depth - 1)),
            12 => self.template(depth - 1),
            _ => self.idiom(depth - 1),
        }
    }

    /// What brings a rule or a template with it.
    pub(super) fn rich(&mut self, depth: u32) -> Expr {
        match self.rng.u8(..4) {
            0 | 1 if self.has_room() => self.new_rule(depth - 1),
            2 => self.template(depth - 1),
            _ => self.idiom(depth - 1),
        }
    }

    fn repeated(&mut self, depth: u32) -> Expr {
        let at_least_one = self.rng.bool();
        match if depth == 0 { 0 } else { self.rng.u8(..12) } {
            0..7 => self.primary(depth),
            7..9 => Expr::Optional(Box::new(self.repeated(depth - 1))),
            _ => {
                let item = Box::new(self.repeated(depth - 1));
                let separator = self.rng.bool().then(|| {
                    let separator = self.primary(depth - 1);
                    Box::new(Item::plain(self.maybe_spanned(separator)))
                });
                Expr::Repeat { item, separator, at_least_one }
            }
        }
    }

    fn maybe_spanned(&mut self, expr: Expr) -> Expr {
        if self.one_in(10) { Expr::Spanned(Box::new(expr)) } else { expr }
    }

    pub(super) fn sequence(&mut self, depth: u32) -> Alternative {
        let length = [0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4][self.rng.usize(..11)];
        let item = |_| {
            let expr = self.repeated(depth);
            self.maybe_spanned(expr)
        };
        Alternative::of((0..length).map(item).collect::<Vec<Expr>>())
    }

    /// Those of a group. Most have one type, so that the group's value can be used.
    fn alternatives(&mut self, depth: u32) -> Vec<Alternative> {
        let mut all: Vec<Alternative> =
            (0..self.rng.usize(1..3)).map(|_| self.sequence(depth)).collect();
        let ty = match self.rng.u8(..6) {
            0 => return all,
            1 | 2 => None,
            _ => self.implicit_type(&all[0]),
        };
        if ty.is_some() || self.parameters == 0 || self.rng.bool() {
            let ty = ty.unwrap_or_else(|| self.ty(1));
            all.iter_mut().for_each(|one| self.fit(one, Some(ty.clone())));
        }
        all
    }

    fn expanded(&self, alternative: &Alternative) -> Alternative {
        let Expr::Group(mut all) =
            self.grammar.expand(&Expr::Group(vec![alternative.clone()]), &[])
        else {
            unreachable!("a group stays one")
        };
        all.remove(0)
    }

    fn implicit_type(&self, alternative: &Alternative) -> Option<Type> {
        self.grammar.value_type(&self.expanded(alternative))
    }

    fn bind_separators(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Optional(inner) | Expr::Spanned(inner) => self.bind_separators(inner),
            Expr::Repeat { item, separator, .. } => {
                self.bind_separators(item);
                separator.iter_mut().for_each(|one| {
                    (one.is_bound, one.is_iterator) = (self.one_in(3), self.rng.bool())
                });
            }
            _ => {}
        }
    }

    /// Gives it an action, unless it can do without one and still have this type.
    pub(super) fn fit(&mut self, alternative: &mut Alternative, ty: Option<Type>) {
        if (ty.is_none() || ty == self.implicit_type(alternative)) && !self.one_in(4) {
            return;
        }
        for item in &mut alternative.items {
            item.is_bound = !self.one_in(4);
            let is_list = self.grammar.listed(&self.grammar.expand(&item.expr, &[])).is_some();
            item.is_iterator = is_list && self.rng.bool();
            self.bind_separators(&mut item.expr);
        }
        let (ty, bound) =
            (ty.unwrap_or(Type::Unit), self.grammar.binding_types(&self.expanded(alternative)));
        let style = match self.rng.u8(..16) {
            0..8 if bound.is_some_and(|types| types.first() == Some(&ty)) => Style::Forwards,
            8 => Style::Tries,
            9 => Style::Returns,
            10 => Style::Hides,
            _ => Style::Plain,
        };
        self.actions += 1;
        let (shows_span, shows_next) = (self.one_in(4), self.one_in(8));
        alternative.action =
            Some(Action { number: self.actions, ty, style, shows_span, shows_next });
    }
}
