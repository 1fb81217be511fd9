//! rusty_lr over the tokens of logos, which it reads faster than characters.

use super::Json;
use super::tokens::Token;
use logos::Logos;

type StaticToken = Token<'static>;
type StaticJson = Json<'static>;
type Pair = (&'static str, StaticJson);

rusty_lr::lr1! {
    %tokentype StaticToken;
    %start Value;

    %token null Token::Null;
    %token yes Token::True;
    %token no Token::False;
    %token open_bracket Token::OpenBracket;
    %token close_bracket Token::CloseBracket;
    %token open_brace Token::OpenBrace;
    %token close_brace Token::CloseBrace;
    %token comma Token::Comma;
    %token colon Token::Colon;
    %token number Token::Number(_);
    %token string Token::String(_);

    Value(StaticJson)
        : null { Json::Null }
        | yes { Json::Bool(true) }
        | no { Json::Bool(false) }
        | number {
            let Token::Number(number) = number else { unreachable!() };
            Json::Num(number)
        }
        | string { Json::Str(text_of(string)) }
        | open_bracket items=$sep(Value, comma, *) close_bracket { Json::Arr(items) }
        | open_brace members=$sep(Member, comma, *) close_brace { Json::Obj(members) }
        ;

    Member(Pair) : string colon Value { (text_of(string), Value) };
}

fn text_of(token: StaticToken) -> &'static str {
    let Token::String(text) = token else { unreachable!() };
    text
}

pub fn parse(text: &'static str) -> Option<StaticJson> {
    let mut context = ValueContext::with_default_userdata();
    for token in Token::lexer(text) {
        context.feed(token.ok()?).ok()?;
    }
    context.accept().ok().map(|(value, _)| value)
}
