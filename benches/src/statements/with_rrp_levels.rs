//! One expression rule, with precedence levels.

use super::ast::{Block, Expr, Op, Stmt, binary, effect};

rrp::rrp_grammar! {
    mod language;

    skip r"[ \t\r\n]+";
    skip r"//[^\n]*";
    token NAME = r"[a-zA-Z_][a-zA-Z0-9_]*";
    token NUMBER = r"[0-9]+";
    token STRING = r#""([^"\\\n]|\\.)*""#;

    left "||";
    left "&&";
    left "==" "!=";
    left "<" "<=" ">" ">=";
    left "|";
    left "^";
    left "&";
    left "<<" ">>";
    left "+" "-";
    left "*" "/" "%";
    right PREFIX;
    left "(" "[";

    pub Program: Block<'input> = Stmt*;
    Block: Block<'input> = "{" Stmt* "}";

    Stmt: Stmt<'input> =
        "let" name:NAME "=" value:Expr ";" { Stmt::Let(name, value) }
        | "if" condition:Expr then:Block otherwise:("else" Block)?
            { Stmt::If(condition, then, otherwise) }
        | "while" condition:Expr body:Block { Stmt::While(condition, body) }
        | "fn" name:NAME "(" parameters:NAME $* "," ")" body:Block
            { Stmt::Function(name, parameters, body) }
        | "return" value:Expr? ";" { Stmt::Return(value) }
        | target:Expr value:("=" Expr)? ";" { effect(target, value) };

    Expr: Expr<'input> =
        name:NAME { Expr::Name(name) }
        | digits:NUMBER { Expr::Number(digits.parse()?) }
        | text:STRING { Expr::String(text) }
        | "true" { Expr::Bool(true) }
        | "false" { Expr::Bool(false) }
        | "(" Expr ")"
        | callee:Expr "(" arguments:Expr $* "," ")" { Expr::Call(Box::new(callee), arguments) }
        | array:Expr "[" index:Expr "]" { Expr::Index(Box::new((array, index))) }
        | #[prec(PREFIX)] "-" operand:Expr { Expr::Negate(Box::new(operand)) }
        | #[prec(PREFIX)] "!" operand:Expr { Expr::Not(Box::new(operand)) }
        | l:Expr "||" r:Expr { binary(l, Op::Or, r) }
        | l:Expr "&&" r:Expr { binary(l, Op::And, r) }
        | l:Expr "==" r:Expr { binary(l, Op::Equal, r) }
        | l:Expr "!=" r:Expr { binary(l, Op::NotEqual, r) }
        | l:Expr "<" r:Expr { binary(l, Op::Less, r) }
        | l:Expr "<=" r:Expr { binary(l, Op::LessOrEqual, r) }
        | l:Expr ">" r:Expr { binary(l, Op::Greater, r) }
        | l:Expr ">=" r:Expr { binary(l, Op::GreaterOrEqual, r) }
        | l:Expr "|" r:Expr { binary(l, Op::BitOr, r) }
        | l:Expr "^" r:Expr { binary(l, Op::BitXor, r) }
        | l:Expr "&" r:Expr { binary(l, Op::BitAnd, r) }
        | l:Expr "<<" r:Expr { binary(l, Op::ShiftLeft, r) }
        | l:Expr ">>" r:Expr { binary(l, Op::ShiftRight, r) }
        | l:Expr "+" r:Expr { binary(l, Op::Add, r) }
        | l:Expr "-" r:Expr { binary(l, Op::Subtract, r) }
        | l:Expr "*" r:Expr { binary(l, Op::Multiply, r) }
        | l:Expr "/" r:Expr { binary(l, Op::Divide, r) }
        | l:Expr "%" r:Expr { binary(l, Op::Remainder, r) };
}

pub fn parse(text: &str) -> Option<Block<'_>> {
    language::Program.parse(text).ok()
}
