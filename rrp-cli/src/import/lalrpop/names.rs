//! The names of the new grammar's rules and tokens.

use super::model::Terminal;
use std::collections::{BTreeMap, BTreeSet};

/// Names that Rust or a grammar would misread.
const TAKEN: &str = "_ self Self super crate left right nonassoc mut error EOF";
const SIGNS: &str =
    ",Comma ;Semicolon :Colon .Dot +Plus -Minus *Star /Slash |Bar &And ?Maybe =Equals";

pub struct Names {
    taken: BTreeSet<String>,
    /// By what LALRPOP calls them.
    rules: BTreeMap<String, String>,
}

fn is_name(text: &str) -> bool {
    syn::parse_str::<syn::Ident>(text).is_ok()
}

/// The words of any text as one name, as `ListNameComma` for `List<Name, ",">`. `sort` comes first if no letter does.
fn joined(text: &str, sort: &str) -> String {
    let (mut name, mut starts_word, mut is_quoted) = (String::new(), true, false);
    for character in text.chars() {
        let is_letter = character.is_ascii_alphanumeric();
        let sign = SIGNS.split(' ').find_map(|sign| sign.strip_prefix(character));
        match sign.filter(|_| is_quoted && starts_word || "?*+".contains(character)) {
            Some(word) => name += word,
            None if starts_word => name.extend(is_letter.then(|| character.to_ascii_uppercase())),
            None => name.extend(is_letter.then_some(character)),
        }
        (starts_word, is_quoted) = (!is_letter, is_quoted != (character == '"'));
    }
    if name.starts_with(char::is_alphabetic) { name } else { format!("{sort}{name}") }
}

impl Names {
    /// Those of the file that are names already are kept, so they are claimed first.
    pub fn new<'a>(written: impl Iterator<Item = &'a str>) -> Names {
        let taken = TAKEN.split(' ').map(str::to_owned).collect();
        let mut names = Names { taken, rules: BTreeMap::new() };
        for name in written.filter(|name| is_name(name)) {
            names.of_rule(name);
        }
        names
    }

    pub fn fresh(&mut self, wanted: &str) -> String {
        let gap = if wanted.ends_with(|last: char| last.is_lowercase()) { "" } else { "_" };
        let numbered = (2..).map(|number| format!("{wanted}{gap}{number}"));
        let mut candidates = [wanted.to_owned()].into_iter().chain(numbered);
        candidates.find(|name| self.taken.insert(name.clone())).unwrap_or_default()
    }

    pub fn of_rule(&mut self, written: &str) -> String {
        if !self.rules.contains_key(written) {
            let name = self.fresh(&if is_name(written) {
                written.into()
            } else {
                joined(written, "Rule")
            });
            self.rules.insert(written.to_owned(), name);
        }
        self.rules[written].clone()
    }

    /// Each call gives a new one. A regex is called after the rule that it makes up.
    pub fn of_token(&mut self, terminal: &Terminal, owner: Option<&str>) -> String {
        let wanted = match (terminal, owner) {
            (Terminal::Bare(name), _) if is_name(name) => name.clone(),
            (Terminal::Bare(text) | Terminal::Quoted(text), _) => {
                joined(&format!("\"{text}"), "Token").to_uppercase()
            }
            (_, Some(rule)) => joined(rule, "Token").to_uppercase(),
            _ => "TOKEN".to_owned(),
        };
        self.fresh(&wanted)
    }
}
