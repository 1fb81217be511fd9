//! A chain of rules, one for each level, each a list of the next.

use super::ast::{Block, Expr, Op, Stmt, binary, effect};
use std::iter::repeat;

/// `%` is `$`, which cannot be written in a `macro_rules!`.
macro_rules! chain {
    ($name:ident, $fold:ident $(, $dots:tt)?) => {
        rrp::rrp_grammar! {
            mod $name;

            skip r"[ \t\r\n]+";
            skip r"//[^\n]*";
            token NAME = r"[a-zA-Z_][a-zA-Z0-9_]*";
            token NUMBER = r"[0-9]+";
            token STRING = r#""([^"\\\n]|\\.)*""#;

            pub Program: Block<'input> = Stmt*;
            Block: Block<'input> = "{" Stmt* "}";

            Stmt: Stmt<'input> =
                "let" name:NAME "=" value:Expr ";" { Stmt::Let(name, value) }
                | "if" condition:Expr then:Block otherwise:("else" Block)?
                    { Stmt::If(condition, then, otherwise) }
                | "while" condition:Expr body:Block { Stmt::While(condition, body) }
                | "fn" name:NAME "(" parameters:NAME %* "," ")" body:Block
                    { Stmt::Function(name, parameters, body) }
                | "return" value:Expr? ";" { Stmt::Return(value) }
                | target:Expr value:("=" Expr)? ";" { effect(target, value) };

            Expr: Expr<'input> = $($dots)? terms:And % "||" { $fold(terms, repeat(Op::Or)) };
            And: Expr<'input> = $($dots)? terms:Equality % "&&" { $fold(terms, repeat(Op::And)) };
            Equality: Expr<'input> = $($dots)? terms:Order % $($dots)? ops:EqualityOp { $fold(terms, ops) };
            Order: Expr<'input> = $($dots)? terms:BitOr % $($dots)? ops:OrderOp { $fold(terms, ops) };
            BitOr: Expr<'input> = $($dots)? terms:BitXor % "|" { $fold(terms, repeat(Op::BitOr)) };
            BitXor: Expr<'input> = $($dots)? terms:BitAnd % "^" { $fold(terms, repeat(Op::BitXor)) };
            BitAnd: Expr<'input> = $($dots)? terms:Shift % "&" { $fold(terms, repeat(Op::BitAnd)) };
            Shift: Expr<'input> = $($dots)? terms:Sum % $($dots)? ops:ShiftOp { $fold(terms, ops) };
            Sum: Expr<'input> = $($dots)? terms:Product % $($dots)? ops:SumOp { $fold(terms, ops) };
            Product: Expr<'input> = $($dots)? terms:Prefix % $($dots)? ops:ProductOp { $fold(terms, ops) };

            EqualityOp: Op = "==" { Op::Equal } | "!=" { Op::NotEqual };
            OrderOp: Op =
                "<" { Op::Less } | "<=" { Op::LessOrEqual }
                | ">" { Op::Greater } | ">=" { Op::GreaterOrEqual };
            ShiftOp: Op = "<<" { Op::ShiftLeft } | ">>" { Op::ShiftRight };
            SumOp: Op = "+" { Op::Add } | "-" { Op::Subtract };
            ProductOp: Op = "*" { Op::Multiply } | "/" { Op::Divide } | "%" { Op::Remainder };

            Prefix: Expr<'input> =
                Postfix
                | "-" operand:Prefix { Expr::Negate(Box::new(operand)) }
                | "!" operand:Prefix { Expr::Not(Box::new(operand)) };

            Postfix: Expr<'input> =
                name:NAME { Expr::Name(name) }
                | digits:NUMBER { Expr::Number(digits.parse()?) }
                | text:STRING { Expr::String(text) }
                | "true" { Expr::Bool(true) }
                | "false" { Expr::Bool(false) }
                | "(" Expr ")"
                | callee:Postfix "(" arguments:Expr %* "," ")" { Expr::Call(Box::new(callee), arguments) }
                | array:Postfix "[" index:Expr "]" { Expr::Index(Box::new((array, index))) };
        }
    };
}

chain!(iterated, plain_fold, ..);
chain!(tuned, fold);
chain!(plain, plain_fold);

/// With the case of one term in sight, the optimiser leaves that `Vec` out.
#[inline(always)]
fn fold(mut terms: Vec<Expr<'_>>, ops: impl IntoIterator<Item = Op>) -> Expr<'_> {
    if terms.len() == 1 { terms.pop().unwrap() } else { plain_fold(terms, ops) }
}

fn plain_fold<'a>(
    terms: impl IntoIterator<Item = Expr<'a>>,
    ops: impl IntoIterator<Item = Op>,
) -> Expr<'a> {
    let mut terms = terms.into_iter();
    let mut left = terms.next().expect("`$` matches at least once");
    for (right, op) in terms.zip(ops) {
        left = binary(left, op, right);
    }
    left
}

pub fn parse(text: &str) -> Option<Block<'_>> {
    iterated::Program.parse(text).ok()
}

pub fn parse_with_tuned_fold(text: &str) -> Option<Block<'_>> {
    tuned::Program.parse(text).ok()
}

pub fn parse_with_plain_fold(text: &str) -> Option<Block<'_>> {
    plain::Program.parse(text).ok()
}
