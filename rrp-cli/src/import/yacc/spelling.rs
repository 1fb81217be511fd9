//! How each symbol is written in the new grammar.

use super::keywords;
use super::model::{ERROR, Model, Symbol, SymbolId};
use super::syntax::Name;
use crate::import::identifier;
use std::collections::HashSet;

/// Names that Rust, or a level's declaration, would misread.
const TAKEN: [&str; 9] =
    ["_", "self", "Self", "super", "crate", "left", "right", "nonassoc", "mut"];

pub enum Form {
    Literal(String),
    /// A literal in any case.
    Keyword(String),
    Name(String),
}

pub struct Spelling {
    pub module: String,
    pub forms: Vec<Form>,
    /// A name for a level below all others.
    pub lowest: String,
}

/// An alias may describe a token, as `"number"` or `"end of line"` do, and not be its text. Quotes
/// within it are for messages, and say that it is.
fn text(symbol: &Symbol) -> Option<&str> {
    let describes = |alias: &str| {
        alias.contains(char::is_alphabetic) && (symbol.is_typed || alias.contains([' ', '-']))
            || ["identifier", "number", "integer", "string"].contains(&alias)
                && !matches!(&symbol.name, Name::Word(word) if word.eq_ignore_ascii_case(alias))
    };
    let text = match &symbol.name {
        Name::Character(text) | Name::String(text) => text,
        Name::Word(_) => symbol.alias.as_ref()?,
    };
    let quotes = [('\'', '\''), ('"', '"'), ('`', '\''), ('`', '`')];
    let inner = quotes.iter().find_map(|&(open, close)| {
        text.strip_prefix(open)?.strip_suffix(close).filter(|inner| !inner.is_empty())
    });
    inner
        .or(Some(text)
            .filter(|_| !matches!(symbol.name, Name::Word(_)) || !describes(text))
            .map(String::as_str))
        .filter(|text| !text.is_empty())
}

impl Spelling {
    pub fn new(model: &Model, module: String, finds_keywords: bool) -> Spelling {
        // Of two tokens with one text, a character keeps it, since the other has a name; and a used one comes first.
        let (used, mut order) = (model.used(), Vec::from_iter(0..model.symbols.len()));
        order.sort_by_key(|&index| {
            (!used.contains(&SymbolId(index)), matches!(model.symbols[index].name, Name::Word(_)))
        });
        let (mut literals, mut texts) =
            (HashSet::<String>::new(), Vec::from_iter(order.iter().map(|_| None)));
        for &index in &order {
            let text = text(&model.symbols[index]).map(str::to_owned);
            texts[index] = text.filter(|text| literals.insert(text.clone())).map(Form::Literal);
        }
        for index in order.into_iter().filter(|_| finds_keywords) {
            let keyword = keywords::text(model, &model.symbols[index]);
            texts[index] = texts[index].take().or_else(|| {
                keyword.filter(|text| literals.insert(text.clone())).map(Form::Keyword)
            });
        }
        let is_literal = |name: &String| {
            literals.contains(name) || finds_keywords && literals.contains(&name.to_lowercase())
        };
        let mut taken: HashSet<String> = TAKEN.map(String::from).into();
        let form = |(symbol, text): (&Symbol, Option<Form>)| {
            let mut name = match (&symbol.name, text) {
                (_, Some(literal)) => return literal,
                (Name::Word(word), _) => identifier(word),
                _ => "TOKEN".to_owned(),
            };
            // A placeholder matches its own name, which must then be no literal.
            let is_token = !symbol.is_rule && symbol.name != model[ERROR].name;
            while is_token && is_literal(&name) || !taken.insert(name.clone()) {
                name.push('_');
            }
            Form::Name(name)
        };
        let forms = model.symbols.iter().zip(texts).map(form).collect();
        let mut lowest = "NO_LEVEL".to_owned();
        while taken.contains(&lowest) {
            lowest.push('_');
        }
        Spelling { module, forms, lowest }
    }

    pub fn of(&self, symbol: SymbolId) -> String {
        match &self.forms[symbol.0] {
            Form::Literal(text) => format!("{text:?}"),
            Form::Keyword(text) => format!("{text:?}i"),
            Form::Name(name) => name.clone(),
        }
    }

    pub fn sequence(&self, symbols: &[SymbolId]) -> String {
        if symbols.is_empty() {
            return "()".to_owned();
        }
        symbols.iter().map(|&symbol| self.of(symbol)).collect::<Vec<String>>().join(" ")
    }
}
