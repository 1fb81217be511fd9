//! A document as JSON in which each scalar is `{"type": …, "value": …}`.

use crate::document::{Document, Value};
use crate::quoted::Quoted;

/// What is left to print, last first.
enum Part<'a, 'input> {
    Text(String),
    Value(&'a Value<'input>),
}

fn scalar(kind: &str, value: impl ToString) -> String {
    format!(r#"{{"type":"{kind}","value":{}}}"#, Quoted(&value.to_string()))
}

fn date_time(kind: &str, text: &str) -> String {
    scalar(kind, text.replace(' ', "T").to_uppercase())
}

pub fn json(document: &Document<'_>) -> String {
    let root = Value::Table(Document::ROOT);
    let (mut output, mut parts) = (String::new(), vec![Part::Value(&root)]);
    let comma = |index: usize| if index == 0 { "" } else { "," };
    while let Some(part) = parts.pop() {
        output += &match part {
            Part::Text(text) => text,
            Part::Value(Value::String(text)) => scalar("string", text),
            Part::Value(Value::Integer(value)) => scalar("integer", value),
            Part::Value(Value::Float(value)) => {
                scalar("float", format!("{value:?}").to_lowercase())
            }
            Part::Value(Value::Boolean(value)) => scalar("bool", value),
            Part::Value(Value::OffsetDateTime(text)) => date_time("datetime", text),
            Part::Value(Value::LocalDateTime(text)) => date_time("datetime-local", text),
            Part::Value(Value::Date(text)) => scalar("date-local", text),
            Part::Value(Value::Time(text)) => scalar("time-local", text),
            Part::Value(Value::Array(items) | Value::Tables(items)) => {
                parts.push(Part::Text("]".into()));
                for (index, item) in items.iter().enumerate().rev() {
                    parts.extend([Part::Value(item), Part::Text(comma(index).into())]);
                }
                "[".into()
            }
            Part::Value(Value::Table(id)) => {
                parts.push(Part::Text("}".into()));
                for (index, (key, value)) in document.table(*id).iter().enumerate().rev() {
                    parts.extend([
                        Part::Value(value),
                        Part::Text(format!("{}{}:", comma(index), Quoted(key))),
                    ]);
                }
                "{".into()
            }
        };
    }
    output
}
