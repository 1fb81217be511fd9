use super::Json;

rrp::rrp_grammar! {
    pub mod json;

    skip r"[ \t\r\n]+";
    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

    pub Value: Json<'input> =
        "null" { Json::Null }
        | "true" { Json::Bool(true) }
        | "false" { Json::Bool(false) }
        | text:NUMBER { Json::Num(text.parse()?) }
        | text:STRING { Json::Str(unquote(text)) }
        | "[" items:Value $* "," "]" { Json::Arr(items) }
        | "{" members:Member $* "," "}" { Json::Obj(members) };

    Member: (&'input str, Json<'input>) = key:STRING ":" value:Value { (unquote(key), value) };
}

fn unquote(text: &str) -> &str {
    &text[1..text.len() - 1]
}

pub fn parse(text: &str) -> Option<Json<'_>> {
    json::Value.parse(text).ok()
}
