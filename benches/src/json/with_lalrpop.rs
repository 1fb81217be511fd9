//! Both back ends of LALRPOP, over the tokens of logos.

use super::Json;
use super::tokens::Token;
use lalrpop_util::lalrpop_mod;
use logos::Logos;

lalrpop_mod!(json_tables);
lalrpop_mod!(json_ascent);

fn tokens(text: &str) -> impl Iterator<Item = Result<(usize, Token<'_>, usize), ()>> {
    Token::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}

pub fn parse_by_tables(text: &str) -> Option<Json<'_>> {
    json_tables::ValueParser::new().parse(tokens(text)).ok()
}

pub fn parse_by_ascent(text: &str) -> Option<Json<'_>> {
    json_ascent::ValueParser::new().parse(tokens(text)).ok()
}
