//! Recursive descent by hand over the tokens of logos.

use super::Json;
use super::tokens::Token;
use logos::Logos;

type Lexer<'input> = logos::Lexer<'input, Token<'input>>;

pub fn parse(text: &str) -> Option<Json<'_>> {
    let mut lexer = Token::lexer(text);
    let document = value(next(&mut lexer)?, &mut lexer)?;
    lexer.next().is_none().then_some(document)
}

fn next<'input>(lexer: &mut Lexer<'input>) -> Option<Token<'input>> {
    lexer.next()?.ok()
}

fn value<'input>(first: Token<'input>, lexer: &mut Lexer<'input>) -> Option<Json<'input>> {
    match first {
        Token::Null => Some(Json::Null),
        Token::True => Some(Json::Bool(true)),
        Token::False => Some(Json::Bool(false)),
        Token::Number(number) => Some(Json::Num(number)),
        Token::String(text) => Some(Json::Str(text)),
        Token::OpenBracket => array(lexer),
        Token::OpenBrace => object(lexer),
        _ => None,
    }
}

fn array<'input>(lexer: &mut Lexer<'input>) -> Option<Json<'input>> {
    let mut items = Vec::new();
    let mut first = next(lexer)?;
    if let Token::CloseBracket = first {
        return Some(Json::Arr(items));
    }
    loop {
        items.push(value(first, lexer)?);
        match next(lexer)? {
            Token::Comma => first = next(lexer)?,
            Token::CloseBracket => return Some(Json::Arr(items)),
            _ => return None,
        }
    }
}

fn object<'input>(lexer: &mut Lexer<'input>) -> Option<Json<'input>> {
    let mut members = Vec::new();
    let mut first = next(lexer)?;
    if let Token::CloseBrace = first {
        return Some(Json::Obj(members));
    }
    loop {
        let (Token::String(key), Token::Colon) = (first, next(lexer)?) else { return None };
        members.push((key, value(next(lexer)?, lexer)?));
        match next(lexer)? {
            Token::Comma => first = next(lexer)?,
            Token::CloseBrace => return Some(Json::Obj(members)),
            _ => return None,
        }
    }
}
