//! winnow as its notes on performance advise: `dispatch!`, and an error that holds nothing.

use super::Json;
use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, preceded, repeat, separated, separated_pair,
    terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::AsChar;
use winnow::token::{any, one_of, take_while};

type Result<T> = winnow::Result<T, EmptyError>;

pub fn parse(text: &str) -> Option<Json<'_>> {
    preceded(space, value).parse(text).ok()
}

fn value<'input>(input: &mut &'input str) -> Result<Json<'input>> {
    let bare_value = dispatch! { peek(any);
        '"' => string.map(Json::Str),
        '-' | '0'..='9' => number.map(Json::Num),
        '[' => delimited(('[', space), separated(0.., value, (',', space)), ']').map(Json::Arr),
        '{' => delimited(('{', space), separated(0.., member, (',', space)), '}').map(Json::Obj),
        'n' => "null".map(|_| Json::Null),
        't' => "true".map(|_| Json::Bool(true)),
        'f' => "false".map(|_| Json::Bool(false)),
        _ => fail,
    };
    terminated(bare_value, space).parse_next(input)
}

fn member<'input>(input: &mut &'input str) -> Result<(&'input str, Json<'input>)> {
    separated_pair(string, (space, ':', space), value).parse_next(input)
}

fn string<'input>(input: &mut &'input str) -> Result<&'input str> {
    let escapes = repeat::<_, _, (), _, _>(0.., ('\\', escape, plain));
    delimited('"', (plain, escapes).take(), '"').parse_next(input)
}

fn plain(input: &mut &str) -> Result<()> {
    take_while(0.., |c| !matches!(c, '"' | '\\' | '\0'..='\x1f')).void().parse_next(input)
}

fn escape(input: &mut &str) -> Result<()> {
    dispatch! { any;
        '"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' => empty,
        'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    }
    .parse_next(input)
}

fn number(input: &mut &str) -> Result<f64> {
    let whole = alt(('0'.void(), digits));
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digits);
    (opt('-'), whole, opt(('.', digits)), opt(exponent)).take().parse_to().parse_next(input)
}

fn digits(input: &mut &str) -> Result<()> {
    take_while(1.., '0'..='9').void().parse_next(input)
}

fn space(input: &mut &str) -> Result<()> {
    take_while(0.., (' ', '\t', '\r', '\n')).void().parse_next(input)
}
