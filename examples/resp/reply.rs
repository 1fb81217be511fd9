//! A reply, and how it is printed.

use std::fmt::{self, Display, Formatter};

pub type Pairs<'a> = Vec<(Reply<'a>, Reply<'a>)>;

pub enum Reply<'a> {
    Null,
    Boolean(bool),
    Integer(i64),
    /// Its digits.
    Big(&'a [u8]),
    Double(f64),
    Status(&'a [u8]),
    Error(&'a [u8]),
    String(&'a [u8]),
    /// It begins with its format, as in `txt:`.
    Verbatim(&'a [u8]),
    Array(Vec<Reply<'a>>),
    Set(Vec<Reply<'a>>),
    Push(Vec<Reply<'a>>),
    Map(Pairs<'a>),
    Attributed(Pairs<'a>, Box<Reply<'a>>),
}

fn list(f: &mut Formatter<'_>, name: &str, items: &[Reply<'_>]) -> fmt::Result {
    write!(f, "{name}[")?;
    for (index, item) in items.iter().enumerate() {
        write!(f, "{}{item}", if index > 0 { ", " } else { "" })?;
    }
    f.write_str("]")
}

fn map(f: &mut Formatter<'_>, pairs: &Pairs<'_>) -> fmt::Result {
    f.write_str("{")?;
    for (index, (key, value)) in pairs.iter().enumerate() {
        write!(f, "{}{key}: {value}", if index > 0 { ", " } else { "" })?;
    }
    f.write_str("}")
}

impl Display for Reply<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Reply::Null => f.write_str("null"),
            Reply::Boolean(value) => write!(f, "{value}"),
            Reply::Integer(value) => write!(f, "{value}"),
            Reply::Big(digits) => write!(f, "big {}", digits.escape_ascii()),
            Reply::Double(value) => write!(f, "{value:?}"),
            Reply::Status(text) => write!(f, "status \"{}\"", text.escape_ascii()),
            Reply::Error(text) => write!(f, "error \"{}\"", text.escape_ascii()),
            Reply::String(text) => write!(f, "\"{}\"", text.escape_ascii()),
            Reply::Verbatim(text) => write!(f, "verbatim \"{}\"", text.escape_ascii()),
            Reply::Array(items) => list(f, "", items),
            Reply::Set(items) => list(f, "set ", items),
            Reply::Push(items) => list(f, "push ", items),
            Reply::Map(pairs) => map(f, pairs),
            Reply::Attributed(pairs, about) => map(f, pairs).and_then(|()| write!(f, " {about}")),
        }
    }
}
