//! The lexer of the parser by hand.

use super::ast::Op;

#[derive(Clone, Copy, PartialEq)]
pub enum Token {
    Let,
    If,
    Else,
    While,
    Fn,
    Return,
    True,
    False,
    Name,
    Number,
    String,
    Operator(Op),
    /// Any other single byte.
    Mark(u8),
    End,
}

pub struct Lexer<'a> {
    text: &'a str,
    start: usize,
    end: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Lexer<'a> {
        Lexer { text, start: 0, end: 0 }
    }

    /// The text of the last token.
    pub fn slice(&self) -> &'a str {
        &self.text[self.start..self.end]
    }

    pub fn next_token(&mut self) -> Token {
        loop {
            self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'));
            self.start = self.end;
            let Some(first) = self.bump() else { return Token::End };
            return match first {
                b'a'..=b'z' | b'A'..=b'Z' | b'_' => self.word(),
                b'0'..=b'9' => {
                    self.skip_while(|byte| byte.is_ascii_digit());
                    Token::Number
                }
                b'"' => self.string(),
                b'/' if self.eat(b'/') => {
                    self.skip_while(|byte| byte != b'\n');
                    continue;
                }
                _ => self.operator(first).map_or(Token::Mark(first), Token::Operator),
            };
        }
    }

    fn word(&mut self) -> Token {
        self.skip_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        match &self.text.as_bytes()[self.start..self.end] {
            b"let" => Token::Let,
            b"if" => Token::If,
            b"else" => Token::Else,
            b"while" => Token::While,
            b"fn" => Token::Fn,
            b"return" => Token::Return,
            b"true" => Token::True,
            b"false" => Token::False,
            _ => Token::Name,
        }
    }

    fn string(&mut self) -> Token {
        loop {
            self.skip_while(|byte| !matches!(byte, b'"' | b'\\' | b'\n'));
            match self.bump() {
                Some(b'"') => return Token::String,
                Some(b'\\') if self.bump().is_some_and(|byte| byte != b'\n') => {}
                _ => return Token::Mark(b'"'),
            }
        }
    }

    fn operator(&mut self, first: u8) -> Option<Op> {
        Some(match first {
            b'|' if self.eat(b'|') => Op::Or,
            b'&' if self.eat(b'&') => Op::And,
            b'=' if self.eat(b'=') => Op::Equal,
            b'!' if self.eat(b'=') => Op::NotEqual,
            b'<' if self.eat(b'=') => Op::LessOrEqual,
            b'>' if self.eat(b'=') => Op::GreaterOrEqual,
            b'<' if self.eat(b'<') => Op::ShiftLeft,
            b'>' if self.eat(b'>') => Op::ShiftRight,
            b'<' => Op::Less,
            b'>' => Op::Greater,
            b'|' => Op::BitOr,
            b'^' => Op::BitXor,
            b'&' => Op::BitAnd,
            b'+' => Op::Add,
            b'-' => Op::Subtract,
            b'*' => Op::Multiply,
            b'/' => Op::Divide,
            b'%' => Op::Remainder,
            _ => return None,
        })
    }

    fn bump(&mut self) -> Option<u8> {
        let byte = *self.text.as_bytes().get(self.end)?;
        self.end += 1;
        Some(byte)
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.text.as_bytes().get(self.end) == Some(&byte);
        self.end += usize::from(found);
        found
    }

    fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        let bytes = self.text.as_bytes();
        let mut end = self.end;
        while end < bytes.len() && wanted(bytes[end]) {
            end += 1;
        }
        self.end = end;
    }
}
