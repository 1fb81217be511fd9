//! How each symbol is written in the new grammar.

use super::model::{ERROR, Model, Symbol, SymbolId};
use super::syntax::Name;
use std::collections::HashSet;

/// Names that Rust, or a level's declaration, would misread.
const TAKEN: [&str; 9] =
    ["_", "self", "Self", "super", "crate", "left", "right", "nonassoc", "mut"];
/// A module's name cannot be a keyword of Rust.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn for gen \
    if impl in let loop macro match mod move override priv pub ref return static struct trait true try type typeof \
    unsafe unsized use virtual where while yield";

pub enum Form {
    Literal(String),
    Name(String),
}

pub struct Spelling {
    pub module: String,
    pub forms: Vec<Form>,
    /// A name for a level below all others.
    pub lowest: String,
}

/// An alias may describe a token, as `"number"` or `"end of line"` do, and not be its text.
fn text(symbol: &Symbol) -> Option<&String> {
    let describes = |alias: &str| {
        alias.contains(char::is_alphabetic) && (symbol.is_typed || alias.contains([' ', '-']))
            || ["identifier", "number", "integer", "string"].contains(&alias)
                && !matches!(&symbol.name, Name::Word(word) if word.eq_ignore_ascii_case(alias))
    };
    match &symbol.name {
        Name::Character(text) | Name::String(text) => Some(text),
        Name::Word(_) => symbol.alias.as_ref().filter(|alias| !describes(alias)),
    }
    .filter(|text| !text.is_empty())
}

fn identifier(word: &str) -> String {
    let name: String =
        word.chars().map(|one| if one.is_ascii_alphanumeric() { one } else { '_' }).collect();
    if name.starts_with(|first: char| !first.is_ascii_digit()) { name } else { format!("_{name}") }
}

impl Spelling {
    pub fn new(model: &Model, file_stem: &str) -> Spelling {
        let mut literals: HashSet<&String> = HashSet::new();
        let texts: Vec<Option<&String>> = model
            .symbols
            .iter()
            .map(|symbol| text(symbol).filter(|text| literals.insert(text)))
            .collect();
        let mut taken: HashSet<String> = TAKEN.map(String::from).into();
        let form = |(symbol, text): (&Symbol, Option<&String>)| {
            let mut name = match (&symbol.name, text) {
                (_, Some(text)) => return Form::Literal(text.clone()),
                (Name::Word(word), _) => identifier(word),
                _ => "TOKEN".to_owned(),
            };
            // A placeholder matches its own name, which must then be no literal.
            let is_token = !symbol.is_rule && symbol.name != model[ERROR].name;
            while is_token && literals.contains(&name) || !taken.insert(name.clone()) {
                name.push('_');
            }
            Form::Name(name)
        };
        let mut module = identifier(file_stem).to_lowercase();
        if module.trim_matches('_').is_empty()
            || KEYWORDS.split(' ').chain(TAKEN).any(|word| word == module)
        {
            module += "_grammar";
        }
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
