//! The value that the grammar builds. It displays as compact JSON.

use crate::quoted::Quoted;
use std::borrow::Cow;
use std::fmt::{self, Display, Formatter};

/// Strings borrow from the input unless they hold an escape.
pub enum Json<'input> {
    Null,
    Bool(bool),
    Number(Number),
    String(Cow<'input, str>),
    Array(Vec<Json<'input>>),
    Object(Vec<(Cow<'input, str>, Json<'input>)>),
}

/// Whole numbers are kept apart, since an `f64` would round those beyond 53 bits.
pub enum Number {
    Whole(i128),
    Float(f64),
}

impl Number {
    pub fn new(digits: &str) -> Result<Number, &'static str> {
        // Only a float keeps the sign of zero.
        if digits != "-0"
            && let Ok(whole) = digits.parse()
        {
            return Ok(Number::Whole(whole));
        }
        let float = digits.parse().ok().filter(|float: &f64| float.is_finite());
        float.map(Number::Float).ok_or("the number is too large")
    }
}

impl Display for Json<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let comma = |index| if index == 0 { "" } else { "," };
        match self {
            Json::Null => f.write_str("null"),
            Json::Bool(value) => write!(f, "{value}"),
            Json::Number(Number::Whole(value)) => write!(f, "{value}"),
            // Unlike `Display`, `Debug` writes 1e300 with an exponent.
            Json::Number(Number::Float(value)) => write!(f, "{value:?}"),
            Json::String(text) => write!(f, "{}", Quoted(text)),
            Json::Array(items) => {
                f.write_str("[")?;
                for (index, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", comma(index))?;
                }
                f.write_str("]")
            }
            Json::Object(members) => {
                f.write_str("{")?;
                for (index, (key, value)) in members.iter().enumerate() {
                    write!(f, "{}{}:{value}", comma(index), Quoted(key))?;
                }
                f.write_str("}")
            }
        }
    }
}
