//! The syntax tree. It lives in an arena, so dropping it takes no time and no stack, however long
//! a chain like `a + b + c + …` is.

#![allow(dead_code, reason = "the program reads only a part of the tree")]

use bumpalo::Bump;
use rrp::{Span, Spanned};

pub type Name<'a> = &'a [u8];
pub type Block<'a> = &'a [Spanned<Stat<'a>>];
pub type Exp<'a> = &'a Spanned<ExpKind<'a>>;

#[derive(Clone, Copy, Debug)]
pub enum Stat<'a> {
    Empty,
    Assign(&'a [Exp<'a>], &'a [Exp<'a>]),
    Call(Exp<'a>),
    Label(Name<'a>),
    Break,
    Goto(Name<'a>),
    Do(Block<'a>),
    While(Exp<'a>, Block<'a>),
    Repeat(Block<'a>, Exp<'a>),
    If(&'a [(Exp<'a>, Block<'a>)], Option<Block<'a>>),
    For { name: Name<'a>, from: Exp<'a>, to: Exp<'a>, step: Option<Exp<'a>>, body: Block<'a> },
    ForIn(&'a [Name<'a>], &'a [Exp<'a>], Block<'a>),
    Function { path: &'a [Name<'a>], method: Option<Name<'a>>, function: &'a Function<'a> },
    LocalFunction(Name<'a>, &'a Function<'a>),
    Local(&'a [(Name<'a>, Option<Attribute>)], &'a [Exp<'a>]),
    Return(&'a [Exp<'a>]),
}

#[derive(Clone, Copy, Debug)]
pub enum Attribute {
    Const,
    Close,
}

#[derive(Clone, Copy, Debug)]
pub enum ExpKind<'a> {
    Nil,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    String(&'a [u8]),
    Varargs,
    Function(&'a Function<'a>),
    Table(&'a [Field<'a>]),
    Name(Name<'a>),
    Index(Exp<'a>, Exp<'a>),
    Member(Exp<'a>, Name<'a>),
    Call {
        callee: Exp<'a>,
        method: Option<Name<'a>>,
        arguments: &'a [Exp<'a>],
    },
    /// Parentheses matter: they cut several results down to one.
    Parenthesised(Exp<'a>),
    Unary(UnaryOp, Exp<'a>),
    Binary(Exp<'a>, BinaryOp, Exp<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Function<'a> {
    pub parameters: &'a [Name<'a>],
    pub is_variadic: bool,
    pub body: Block<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum Field<'a> {
    Indexed(Exp<'a>, Exp<'a>),
    Named(Name<'a>, Exp<'a>),
    Positional(Exp<'a>),
}

#[derive(Clone, Copy, Debug)]
pub enum UnaryOp {
    Not,
    Length,
    Negate,
    Complement,
}

#[derive(Clone, Copy, Debug)]
pub enum BinaryOp {
    Or,
    And,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    NotEqual,
    Equal,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concatenate,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

/// The context of the grammar's actions.
pub struct Builder<'a>(pub &'a Bump);

impl<'a> Builder<'a> {
    pub fn exp(&self, span: Span, value: ExpKind<'a>) -> Exp<'a> {
        self.0.alloc(Spanned { value, span })
    }

    pub fn binary(&self, left: Exp<'a>, op: BinaryOp, right: Exp<'a>) -> Exp<'a> {
        self.exp((left.span.start..right.span.end).into(), ExpKind::Binary(left, op, right))
    }

    pub fn list<T>(
        &self,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
    ) -> &'a [T] {
        self.0.alloc_slice_fill_iter(items)
    }

    pub fn block(
        &self,
        mut stats: impl ExactSizeIterator<Item = Spanned<Stat<'a>>>,
        last: Option<Spanned<Stat<'a>>>,
    ) -> Block<'a> {
        let count = stats.len() + usize::from(last.is_some());
        self.0.alloc_slice_fill_with(count, |_| stats.next().or(last).expect("they were counted"))
    }

    pub fn function<'input: 'a>(
        &self,
        parameters: impl ExactSizeIterator<Item = Name<'input>>,
        is_variadic: bool,
        body: Block<'a>,
    ) -> &'a Function<'a> {
        self.0.alloc(Function { parameters: self.list(parameters), is_variadic, body })
    }
}
