//! peg with its `precedence!`. Each token takes the space after it, so none is scanned twice.

use super::ast::{Block, Expr, Op, Stmt, binary, effect};

peg::parser! {
    grammar language() for str {
        pub rule program() -> Block<'input> = _ statements:statement()* { statements }

        rule block() -> Block<'input> = "{" _ statements:statement()* "}" _ { statements }

        rule statement() -> Stmt<'input>
            = "let" end() name:name() "=" _ value:expr() ";" _ { Stmt::Let(name, value) }
            / "if" end() condition:expr() then:block() otherwise:("else" end() b:block() { b })?
                { Stmt::If(condition, then, otherwise) }
            / "while" end() condition:expr() body:block() { Stmt::While(condition, body) }
            / "fn" end() name:name() "(" _ parameters:name() ** ("," _) ")" _ body:block()
                { Stmt::Function(name, parameters, body) }
            / "return" end() value:expr()? ";" _ { Stmt::Return(value) }
            / target:expr() value:("=" _ value:expr() { value })? ";" _ { effect(target, value) }

        rule expr() -> Expr<'input> = precedence! {
            left:(@) "||" _ right:@ { binary(left, Op::Or, right) }
            --
            left:(@) "&&" _ right:@ { binary(left, Op::And, right) }
            --
            left:(@) "==" _ right:@ { binary(left, Op::Equal, right) }
            left:(@) "!=" _ right:@ { binary(left, Op::NotEqual, right) }
            --
            left:(@) "<" _ right:@ { binary(left, Op::Less, right) }
            left:(@) "<=" _ right:@ { binary(left, Op::LessOrEqual, right) }
            left:(@) ">" _ right:@ { binary(left, Op::Greater, right) }
            left:(@) ">=" _ right:@ { binary(left, Op::GreaterOrEqual, right) }
            --
            left:(@) "|" _ right:@ { binary(left, Op::BitOr, right) }
            --
            left:(@) "^" _ right:@ { binary(left, Op::BitXor, right) }
            --
            left:(@) "&" _ right:@ { binary(left, Op::BitAnd, right) }
            --
            left:(@) "<<" _ right:@ { binary(left, Op::ShiftLeft, right) }
            left:(@) ">>" _ right:@ { binary(left, Op::ShiftRight, right) }
            --
            left:(@) "+" _ right:@ { binary(left, Op::Add, right) }
            left:(@) "-" _ right:@ { binary(left, Op::Subtract, right) }
            --
            left:(@) "*" _ right:@ { binary(left, Op::Multiply, right) }
            left:(@) "/" _ right:@ { binary(left, Op::Divide, right) }
            left:(@) "%" _ right:@ { binary(left, Op::Remainder, right) }
            --
            "-" _ operand:(@) { Expr::Negate(Box::new(operand)) }
            "!" _ operand:(@) { Expr::Not(Box::new(operand)) }
            --
            callee:(@) "(" _ arguments:expr() ** ("," _) ")" _
                { Expr::Call(Box::new(callee), arguments) }
            array:(@) "[" _ index:expr() "]" _ { Expr::Index(Box::new((array, index))) }
            --
            name:name() { Expr::Name(name) }
            number:number() { Expr::Number(number) }
            "(" _ inner:expr() ")" _ { inner }
            text:$("\"" ([^ '"' | '\\' | '\n'] / "\\" [^ '\n'])* "\"") _ { Expr::String(text) }
            "true" end() { Expr::Bool(true) }
            "false" end() { Expr::Bool(false) }
        }

        rule number() -> u64 = digits:$(['0'..='9']+) _ {? digits.parse().or(Err("a number")) }

        rule name() -> &'input str = word:$(['a'..='z' | 'A'..='Z' | '_'] letter()*) _ {?
            match word {
                "let" | "if" | "else" | "while" | "fn" | "return" | "true" | "false" => Err("a name"),
                _ => Ok(word),
            }
        }

        rule letter() = ['a'..='z' | 'A'..='Z' | '0'..='9' | '_']

        // The end of a keyword.
        rule end() = !letter() _

        rule _ = quiet! { ([' ' | '\t' | '\r' | '\n'] / "//" [^ '\n']*)* }
    }
}

pub fn parse(text: &str) -> Option<Block<'_>> {
    language::program(text).ok()
}
