//! pest, with silent and atomic rules to keep its tree small, and a pass from that tree to values.

use super::Json;
use pest::Parser;
use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "json/grammar.pest"]
struct JsonParser;

pub fn parse(text: &str) -> Option<Json<'_>> {
    JsonParser::parse(Rule::document, text).ok()?.next().map(value)
}

fn value(pair: Pair<'_, Rule>) -> Json<'_> {
    match pair.as_rule() {
        Rule::null => Json::Null,
        Rule::yes => Json::Bool(true),
        Rule::no => Json::Bool(false),
        Rule::number => Json::Num(pair.as_str().parse().expect("the grammar checked the number")),
        Rule::string => Json::Str(unquote(pair.as_str())),
        Rule::array => Json::Arr(pair.into_inner().map(value).collect()),
        Rule::object => {
            let mut parts = pair.into_inner();
            let member = || Some((unquote(parts.next()?.as_str()), value(parts.next()?)));
            Json::Obj(std::iter::from_fn(member).collect())
        }
        other => unreachable!("{other:?} is no value"),
    }
}

fn unquote(text: &str) -> &str {
    &text[1..text.len() - 1]
}
