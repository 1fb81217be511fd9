//! The grammar of TOML 1.0.0. The lexer is contextual: `1979-05-27`, `true` and `3.14` are keys
//! before a `=` and values after it, and `[[` is one token only at the start of a line.

use super::document::{Document, Key, Value};
use super::scalars;
use std::borrow::Cow;

rrp::rrp_grammar! {
    #[contextual]
    pub mod toml;
    context document: Document<'input>;

    skip r"[ \t]+";
    skip COMMENT = r"#[^\x00-\x08\n-\x1f\x7f]*";

    #[label = "a new line"]
    token NEWLINE = r"\r?\n";
    token BARE_KEY = r"[A-Za-z0-9_-]+";

    // The actions check the escapes.
    token BASIC = r#""([^"\\\x00-\x08\n-\x1f\x7f]|\\[!-~])*""#;
    token LITERAL = r"'[^'\x00-\x08\n-\x1f\x7f]*'";
    token MULTILINE_BASIC = r#""""("{0,2}([^"\\\x00-\x08\n-\x1f\x7f]|\\[\t -~]|\\?\r?\n))*"{3,5}"#;
    token MULTILINE_LITERAL = r"'''('{0,2}([^'\x00-\x08\n-\x1f\x7f]|\r?\n))*'{3,5}";

    token DECIMAL = r"[+-]?(0|[1-9](_?[0-9])*)";
    token HEXADECIMAL = r"0x[0-9A-Fa-f](_?[0-9A-Fa-f])*";
    token OCTAL = r"0o[0-7](_?[0-7])*";
    token BINARY = r"0b[01](_?[01])*";
    token FLOAT = r"(?x) [+-]? ( inf | nan | (0|[1-9](_?[0-9])*)
        ( \.[0-9](_?[0-9])* | (\.[0-9](_?[0-9])*)? [eE][+-]?[0-9](_?[0-9])* ) )";

    token DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}";
    token TIME = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?";
    token DATE_TIME = r"(?x) [0-9]{4}-[0-9]{2}-[0-9]{2} [Tt\ ] [0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?
        ( [Zz] | [+-][0-9]{2}:[0-9]{2} )?";

    pub File = Line? $ NEWLINE;

    Line =
        key:Key "=" value:Value { document.assign(key, value)? }
        | "[" key:Key "]" { document.open_table(key)? }
        | "[[" key:Key "]]" { document.append_table(key)? };

    #[label = "a key"]
    Key: Key<'input> = path:(Name ".")* last:Name { Key { path, last } };

    #[label = "a key"]
    Name: Cow<'input, str> = text:BARE_KEY { text.into() } | String;

    String: Cow<'input, str> =
        text:BASIC { scalars::unescape(scalars::inside(text, 1))? }
        | text:LITERAL { scalars::inside(text, 1) };

    #[label = "a value"]
    Value: Value<'input> =
        text:String { Value::String(text) }
        | text:MULTILINE_BASIC { Value::String(scalars::unescape(scalars::inside(text, 3))?) }
        | text:MULTILINE_LITERAL { Value::String(scalars::inside(text, 3)) }
        | "true" { Value::Boolean(true) }
        | "false" { Value::Boolean(false) }
        | text:DECIMAL { scalars::integer(text, 10)? }
        | text:HEXADECIMAL { scalars::integer(&text[2..], 16)? }
        | text:OCTAL { scalars::integer(&text[2..], 8)? }
        | text:BINARY { scalars::integer(&text[2..], 2)? }
        | text:FLOAT { Value::Float(scalars::digits(text).parse()?) }
        | text:DATE { Value::Date(scalars::date(text)?) }
        | text:TIME { Value::Time(scalars::time(text)?) }
        | text:DATE_TIME { scalars::date_time(text)? }
        | "[" Gap items:((Value Gap) $ ("," Gap) Trailing?)? "]" {
            Value::Array(items.unwrap_or_default())
        }
        | "{" ..entries:(Key "=" Value) $* "," "}" { document.inline_table(entries)? };

    #[inline]
    Gap = NEWLINE*;
    #[inline]
    Trailing = "," Gap;
}
