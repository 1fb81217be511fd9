//! LALRPOP's tables, with its precedence annotations, over the tokens of logos.

use super::ast::Block;
use logos::Logos;

lalrpop_util::lalrpop_mod!(statements_tables);

pub fn parse(text: &str) -> Option<Block<'_>> {
    let tokens =
        Token::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)));
    statements_tables::ProgramParser::new().parse(tokens).ok()
}

#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
pub enum Token<'input> {
    #[regex(r"[a-zA-Z_][a-zA-Z0-9_]*")]
    Name(&'input str),
    #[regex(r"[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(u64),
    #[regex(r#""([^"\\\n]|\\.)*""#)]
    String(&'input str),
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("let")]
    Let,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("while")]
    While,
    #[token("fn")]
    Fn,
    #[token("return")]
    Return,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("=")]
    Assign,
    #[token("!")]
    Not,
    #[token("||")]
    Or,
    #[token("&&")]
    And,
    #[token("==")]
    Equal,
    #[token("!=")]
    NotEqual,
    #[token("<")]
    Less,
    #[token("<=")]
    LessOrEqual,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterOrEqual,
    #[token("|")]
    BitOr,
    #[token("^")]
    BitXor,
    #[token("&")]
    BitAnd,
    #[token("<<")]
    ShiftLeft,
    #[token(">>")]
    ShiftRight,
    #[token("+")]
    Add,
    #[token("-")]
    Subtract,
    #[token("*")]
    Multiply,
    #[token("/")]
    Divide,
    #[token("%")]
    Remainder,
}
