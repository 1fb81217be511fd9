//! What the grammar's actions call: they put nodes in the arena, and check the order of lists.

use super::ast::{
    Argument, Block, Constant, Expr, ExprKind, Operator, Parameter, Pattern, Stmt, StmtKind,
};
use bumpalo::Bump;
use rrp::{Span, Spanned};

pub type Checked<T> = Result<T, &'static str>;

pub struct Builder<'a> {
    pub arena: &'a Bump,
    pub text: &'a str,
    /// The lists that are out of order. They fail no action, since that would cost a broken text its tree.
    pub faults: Vec<(Span, &'static str)>,
}

impl<'a> Builder<'a> {
    pub fn new(arena: &'a Bump, text: &'a str) -> Self {
        Builder { arena, text, faults: Vec::new() }
    }

    pub fn checked<T>(
        &mut self,
        span: Span,
        all: &'a [T],
        check: impl Fn(&[T]) -> Checked<()>,
    ) -> &'a [T] {
        if let Err(message) = check(all) {
            self.faults.push((span, message));
        }
        all
    }

    pub fn node<K>(&self, span: Span, value: K) -> &'a Spanned<K> {
        self.arena.alloc(Spanned { value, span })
    }

    pub fn boxed<T>(&self, value: T) -> &'a T {
        self.arena.alloc(value)
    }

    pub fn list<T>(
        &self,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
    ) -> &'a [T] {
        self.arena.alloc_slice_fill_iter(items)
    }

    pub fn prepend<T: Copy>(&self, first: T, rest: Option<&[T]>) -> &'a [T] {
        let rest = rest.unwrap_or_default();
        self.arena.alloc_slice_fill_with(1 + rest.len(), |index| {
            if index == 0 { first } else { rest[index - 1] }
        })
    }

    pub fn block(
        &self,
        lines: impl IntoIterator<Item = Block<'a>, IntoIter: ExactSizeIterator>,
    ) -> Block<'a> {
        let lines = lines.into_iter();
        let mut all =
            bumpalo::collections::Vec::<Stmt<'a>>::with_capacity_in(lines.len(), self.arena);
        lines.for_each(|line| all.extend(line));
        all.into_bump_slice()
    }

    pub fn name(&self, span: Span, name: &'a str) -> Expr<'a> {
        self.node(span, ExprKind::Name { name })
    }

    pub fn constant(&self, span: Span, value: Constant<'a>) -> Expr<'a> {
        self.node(span, ExprKind::Constant { value })
    }

    pub fn binary(
        &self,
        span: Span,
        left: Expr<'a>,
        operator: Operator,
        right: Expr<'a>,
    ) -> Expr<'a> {
        self.node(span, ExprKind::BinOp { left, operator, right })
    }

    pub fn unary(&self, span: Span, operator: Operator, operand: Expr<'a>) -> Expr<'a> {
        self.node(span, ExprKind::UnaryOp { operator, operand })
    }

    pub fn starred(&self, span: Span, value: Expr<'a>) -> Expr<'a> {
        self.node(span, ExprKind::Starred { value })
    }

    /// The call that a `print` without parentheses stands for.
    pub fn print(
        &self,
        span: Span,
        keyword: Span,
        first: Expr<'a>,
        rest: impl Iterator<Item = Expr<'a>>,
    ) -> Stmt<'a> {
        let all = [first].into_iter().chain(rest).map(|value| Argument::Positional { value });
        let call = ExprKind::Call {
            function: self.name(keyword, "print"),
            arguments: self.list(Vec::from_iter(all)),
        };
        self.node(span, StmtKind::Expr { value: self.node(span, call) })
    }

    /// As in CPython, the place of a definition leaves out its decorators.
    pub fn decorated(&self, all: &'a [Expr<'a>], definition: Stmt<'a>) -> Stmt<'a> {
        let mut kind = definition.value;
        if let StmtKind::FunctionDef { decorators, .. }
        | StmtKind::AsyncFunctionDef { decorators, .. }
        | StmtKind::ClassDef { decorators, .. } = &mut kind
        {
            *decorators = all;
        }
        self.node(definition.span, kind)
    }

    /// A lone operand is itself.
    pub fn logical(
        &self,
        span: Span,
        operator: Operator,
        values: impl IntoIterator<Item = Expr<'a>, IntoIter: ExactSizeIterator>,
    ) -> Expr<'a> {
        let mut values = values.into_iter();
        match values.len() {
            1 => values.next().expect("there is one"),
            _ => self.node(span, ExprKind::BoolOp { operator, values: self.list(values) }),
        }
    }
}

pub fn arguments(all: &[Argument<'_>]) -> Checked<()> {
    let (mut has_keyword, mut has_keywords) = (false, false);
    for argument in all {
        match argument {
            Argument::Positional { .. } if has_keywords => {
                return Err("only keyword arguments can follow a `**`");
            }
            Argument::Positional { value }
                if has_keyword && !matches!(value.value, ExprKind::Starred { .. }) =>
            {
                return Err("a positional argument cannot follow a keyword argument");
            }
            Argument::Positional { .. } => {}
            Argument::Keyword { .. } => has_keyword = true,
            Argument::Keywords { .. } => has_keywords = true,
        }
    }
    Ok(())
}

pub fn parameters(all: &[Parameter<'_>]) -> Checked<()> {
    let (mut has_default, mut has_slash, mut has_star) = (false, false, false);
    for (index, parameter) in all.iter().enumerate() {
        match (parameter, all.get(index + 1)) {
            (Parameter::Named { default: None, .. }, _) if has_default && !has_star => {
                return Err("a parameter without a default cannot follow one that has one");
            }
            (Parameter::Named { default, .. }, _) => has_default |= default.is_some(),
            (Parameter::Slash, _) if index > 0 && !has_slash && !has_star => has_slash = true,
            (Parameter::Slash, _) => {
                return Err("a `/` stands once, after a parameter and before any `*`");
            }
            (Parameter::BareStar, Some(Parameter::Named { .. })) | (Parameter::Star { .. }, _)
                if !has_star =>
            {
                has_star = true
            }
            (Parameter::BareStar | Parameter::Star { .. }, _) => {
                return Err("a `*` stands once, and a bare one before a named parameter");
            }
            (Parameter::DoubleStar { .. }, None) => {}
            (Parameter::DoubleStar { .. }, _) => return Err("no parameter can follow a `**`"),
        }
    }
    Ok(())
}

pub fn class_patterns(all: &[(Option<&str>, Pattern<'_>)]) -> Checked<()> {
    all.is_sorted_by_key(|one| one.0.is_some())
        .then_some(())
        .ok_or("a positional pattern cannot follow a keyword pattern")
}

/// None for the wildcard.
pub fn capture(name: &str) -> Option<&str> {
    (name != "_").then_some(name)
}

pub fn no_wildcard(name: &str) -> Checked<&str> {
    capture(name).ok_or("`_` cannot stand here")
}
