//! The tree that every contender builds.

pub type Block<'a> = Vec<Stmt<'a>>;

#[derive(Debug, PartialEq)]
pub enum Stmt<'a> {
    Let(&'a str, Expr<'a>),
    Assign(Expr<'a>, Expr<'a>),
    Expr(Expr<'a>),
    If(Expr<'a>, Block<'a>, Option<Block<'a>>),
    While(Expr<'a>, Block<'a>),
    Function(&'a str, Vec<&'a str>, Block<'a>),
    Return(Option<Expr<'a>>),
}

#[derive(Debug, PartialEq)]
pub enum Expr<'a> {
    Number(u64),
    Bool(bool),
    /// With its quotes, and escapes not decoded.
    String(&'a str),
    Name(&'a str),
    Negate(Box<Expr<'a>>),
    Not(Box<Expr<'a>>),
    Binary(Op, Box<(Expr<'a>, Expr<'a>)>),
    Call(Box<Expr<'a>>, Vec<Expr<'a>>),
    Index(Box<(Expr<'a>, Expr<'a>)>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

pub fn binary<'a>(left: Expr<'a>, op: Op, right: Expr<'a>) -> Expr<'a> {
    Expr::Binary(op, Box::new((left, right)))
}

/// An expression statement, or an assignment to that expression.
pub fn effect<'a>(target: Expr<'a>, value: Option<Expr<'a>>) -> Stmt<'a> {
    match value {
        Some(value) => Stmt::Assign(target, value),
        None => Stmt::Expr(target),
    }
}
