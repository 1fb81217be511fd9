//! Recursive descent, with precedence climbing for expressions.

use super::ast::{Block, Expr, Op, Stmt, binary, effect};
use super::by_hand_lexer::{Lexer, Token};

pub fn parse(text: &str) -> Option<Block<'_>> {
    let mut lexer = Lexer::new(text);
    Parser { token: lexer.next_token(), lexer }.statements_until(Token::End)
}

fn level(op: Op) -> u8 {
    match op {
        Op::Or => 1,
        Op::And => 2,
        Op::Equal | Op::NotEqual => 3,
        Op::Less | Op::LessOrEqual | Op::Greater | Op::GreaterOrEqual => 4,
        Op::BitOr => 5,
        Op::BitXor => 6,
        Op::BitAnd => 7,
        Op::ShiftLeft | Op::ShiftRight => 8,
        Op::Add | Op::Subtract => 9,
        Op::Multiply | Op::Divide | Op::Remainder => 10,
    }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    token: Token,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, token: Token) -> bool {
        let found = self.token == token;
        if found {
            self.token = self.lexer.next_token();
        }
        found
    }

    fn expect(&mut self, mark: u8) -> Option<()> {
        self.eat(Token::Mark(mark)).then_some(())
    }

    fn name(&mut self) -> Option<&'a str> {
        let name = (self.token == Token::Name).then(|| self.lexer.slice())?;
        self.token = self.lexer.next_token();
        Some(name)
    }

    /// What follows an opening parenthesis.
    fn list<T>(&mut self, element: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut elements = Vec::new();
        if self.eat(Token::Mark(b')')) {
            return Some(elements);
        }
        loop {
            elements.push(element(self)?);
            if !self.eat(Token::Mark(b',')) {
                return self.expect(b')').map(|()| elements);
            }
        }
    }

    fn statements_until(&mut self, end: Token) -> Option<Block<'a>> {
        let mut statements = Vec::new();
        while !self.eat(end) {
            statements.push(self.statement()?);
        }
        Some(statements)
    }

    fn block(&mut self) -> Option<Block<'a>> {
        self.expect(b'{')?;
        self.statements_until(Token::Mark(b'}'))
    }

    fn statement(&mut self) -> Option<Stmt<'a>> {
        if self.eat(Token::If) {
            let (condition, then) = (self.expression()?, self.block()?);
            let otherwise = if self.eat(Token::Else) { Some(self.block()?) } else { None };
            Some(Stmt::If(condition, then, otherwise))
        } else if self.eat(Token::While) {
            Some(Stmt::While(self.expression()?, self.block()?))
        } else if self.eat(Token::Fn) {
            let name = self.name()?;
            self.expect(b'(')?;
            Some(Stmt::Function(name, self.list(Self::name)?, self.block()?))
        } else {
            let statement = self.simple_statement()?;
            self.expect(b';').map(|()| statement)
        }
    }

    fn simple_statement(&mut self) -> Option<Stmt<'a>> {
        if self.eat(Token::Let) {
            let name = self.name()?;
            self.expect(b'=')?;
            Some(Stmt::Let(name, self.expression()?))
        } else if self.eat(Token::Return) {
            let has_value = self.token != Token::Mark(b';');
            Some(Stmt::Return(if has_value { Some(self.expression()?) } else { None }))
        } else {
            let target = self.expression()?;
            let value = if self.eat(Token::Mark(b'=')) { Some(self.expression()?) } else { None };
            Some(effect(target, value))
        }
    }

    fn expression(&mut self) -> Option<Expr<'a>> {
        self.operators_above(0)
    }

    fn operators_above(&mut self, floor: u8) -> Option<Expr<'a>> {
        let mut left = self.unary()?;
        while let Token::Operator(op) = self.token
            && level(op) > floor
        {
            self.token = self.lexer.next_token();
            left = binary(left, op, self.operators_above(level(op))?);
        }
        Some(left)
    }

    fn unary(&mut self) -> Option<Expr<'a>> {
        if self.eat(Token::Operator(Op::Subtract)) {
            return Some(Expr::Negate(Box::new(self.unary()?)));
        }
        if self.eat(Token::Mark(b'!')) {
            return Some(Expr::Not(Box::new(self.unary()?)));
        }
        let mut operand = self.atom()?;
        loop {
            if self.eat(Token::Mark(b'(')) {
                operand = Expr::Call(Box::new(operand), self.list(Self::expression)?);
            } else if self.eat(Token::Mark(b'[')) {
                operand = Expr::Index(Box::new((operand, self.expression()?)));
                self.expect(b']')?;
            } else {
                return Some(operand);
            }
        }
    }

    fn atom(&mut self) -> Option<Expr<'a>> {
        let atom = match self.token {
            Token::Name => Expr::Name(self.lexer.slice()),
            Token::Number => Expr::Number(self.lexer.slice().parse().ok()?),
            Token::String => Expr::String(self.lexer.slice()),
            Token::True => Expr::Bool(true),
            Token::False => Expr::Bool(false),
            _ => {
                self.expect(b'(')?;
                let inner = self.expression()?;
                return self.expect(b')').map(|()| inner);
            }
        };
        self.token = self.lexer.next_token();
        Some(atom)
    }
}
