//! chumsky set up for speed: slices of the input, and the error type that holds nothing.

use super::Json;
use chumsky::prelude::*;

pub fn parse(text: &str) -> Option<Json<'_>> {
    document().parse(text).into_output()
}

fn document<'input>() -> impl Parser<'input, &'input str, Json<'input>> {
    let space = any().filter(|c| matches!(c, ' ' | '\t' | '\r' | '\n')).repeated();

    let digits = any().filter(char::is_ascii_digit).repeated().at_least(1);
    let number = just('-')
        .or_not()
        .then(just('0').ignored().or(digits))
        .then(just('.').then(digits).or_not())
        .then(one_of(['e', 'E']).then(one_of(['+', '-']).or_not()).then(digits).or_not())
        .to_slice()
        .from_str()
        .unwrapped();

    let plain = any().filter(|c| !matches!(c, '"' | '\\' | '\0'..='\x1f')).ignored();
    let code = just('u').ignore_then(any().filter(char::is_ascii_hexdigit).repeated().exactly(4));
    let escape = just('\\').ignore_then(one_of("\"\\/bfnrt").ignored().or(code));
    let string = plain.or(escape).repeated().to_slice().delimited_by(just('"'), just('"'));

    space.ignore_then(recursive(move |value| {
        let mark = |mark: char| just(mark).then(space);
        let items = value.clone().separated_by(mark(',')).collect();
        let member = string.then_ignore(space.then(mark(':'))).then(value);
        let members = member.separated_by(mark(',')).collect();
        choice((
            string.map(Json::Str),
            number.map(Json::Num),
            members.delimited_by(mark('{'), just('}')).map(Json::Obj),
            items.delimited_by(mark('['), just(']')).map(Json::Arr),
            just("null").map(|_| Json::Null),
            just("true").map(|_| Json::Bool(true)),
            just("false").map(|_| Json::Bool(false)),
        ))
        .then_ignore(space)
    }))
}
