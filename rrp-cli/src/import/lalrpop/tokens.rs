//! The tokens of the new grammar: those of an `extern` block, or else of the [`Lexer`].

use super::code::bare_characters;
use super::instances::Rules;
use super::lexer::{Lexer, uses};
use super::model::{Conversion, Grammar, Refusal, Symbol, Terminal};
use super::names::Names;
use super::page::{Page, cfg_attributes};
use super::types;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub struct Tokens {
    /// The type of the user's own tokens.
    own_type: Option<String>,
    /// The types in the pattern of each of those.
    carried: BTreeMap<Terminal, Vec<String>>,
    /// Those that carry nothing, and whose value is taken all the same.
    valued: BTreeSet<Terminal>,
    lexer: Lexer,
    spellings: BTreeMap<Terminal, String>,
}

/// What lies around each `<Type>` of a pattern, and those types.
fn split_pattern(pattern: &str) -> (Vec<&str>, Vec<String>) {
    let (mut texts, mut types, mut depth, mut start) = (Vec::new(), Vec::new(), 0, 0);
    for (at, character) in bare_characters(pattern) {
        let is_closer = character == '>' && depth > 0 && !pattern[..at].ends_with('-');
        depth += usize::from(character == '<');
        if depth == 1 && (character == '<' || is_closer) {
            let text = &pattern[std::mem::replace(&mut start, at + 1)..at];
            if is_closer { types.push(text.trim().to_owned()) } else { texts.push(text) }
        }
        depth -= usize::from(is_closer);
    }
    texts.push(&pattern[start..]);
    (texts, types)
}

impl Tokens {
    pub fn new(
        grammar: &Grammar,
        rules: &Rules,
        valued: BTreeSet<Terminal>,
        names: &mut Names,
    ) -> Result<Tokens, Refusal> {
        let own_type = grammar.token_type.as_ref().map(|ty| types::plain(ty, "&"));
        let (mut tokens, used) = (Tokens { own_type, valued, ..Tokens::default() }, uses(rules));
        for Conversion { terminal, pattern, .. } in &grammar.conversions {
            tokens.carried.insert(terminal.clone(), split_pattern(pattern).1);
            // A literal cannot have a value here.
            let has_value = tokens.has_value(terminal);
            tokens.spellings.entry(terminal.clone()).or_insert_with(|| match terminal {
                Terminal::Quoted(text) if !text.is_empty() && !has_value => format!("{text:?}"),
                _ => names.of_token(terminal, None),
            });
        }
        if !tokens.are_own() {
            tokens.lexer.add_entries(grammar, &used);
            tokens.spellings = tokens.lexer.spell(&used, names);
        }
        match used.into_iter().find(|own| !tokens.spellings.contains_key(&own.0)) {
            Some((terminal, span, _)) => Err(Refusal(
                span,
                format!(
                    "no block declares the terminal {} of this rule",
                    Symbol::Terminal(terminal)
                ),
            )),
            None => Ok(tokens),
        }
    }

    pub fn are_own(&self) -> bool {
        self.own_type.is_some()
    }

    pub fn spelling(&self, terminal: &Terminal) -> String {
        self.spellings
            .get(terminal)
            .cloned()
            .unwrap_or_else(|| Symbol::Terminal(terminal.clone()).to_string())
    }

    /// One of the user's tokens that carries nothing is its own value.
    pub fn type_of(&self, terminal: &Terminal) -> String {
        match (self.carried.get(terminal).filter(|all| !all.is_empty()), &self.own_type) {
            (Some(carried), _) => types::tuple(carried),
            (None, Some(own)) => own.clone(),
            (None, None) => "&'input str".to_owned(),
        }
    }

    fn has_value(&self, terminal: &Terminal) -> bool {
        self.valued.contains(terminal)
            || self.carried.get(terminal).is_some_and(|all| !all.is_empty())
    }

    /// Whether it is part of the value of an alternative without an action.
    pub fn counts(&self, terminal: &Terminal) -> bool {
        if self.are_own() {
            self.has_value(terminal)
        } else {
            !self.spelling(terminal).starts_with('"')
        }
    }

    /// `used` are the terminals that a parser can come to.
    pub fn write(&self, grammar: &Grammar, used: &BTreeSet<Terminal>, page: &mut Page) {
        let allowance =
            |terminal: &Terminal| if used.contains(terminal) { "" } else { "#[allow(unused)] " };
        for Conversion { span, attributes, terminal, pattern } in &grammar.conversions {
            let (texts, carried) = split_pattern(pattern);
            let name = |index: usize| {
                if carried.len() == 1 { "value".into() } else { format!("value{}", index + 1) }
            };
            let names = Vec::from_iter((0..carried.len()).map(name));
            let pieces = texts.iter().zip(names.iter().map(String::as_str).chain([""]));
            let pattern = String::from_iter(pieces.flat_map(|(text, name)| [*text, name]));
            let end = if pattern.contains("//") { "\n" } else { "" };
            let right_side = match (carried.is_empty(), self.has_value(terminal)) {
                (true, false) => format!(" = {pattern}{end}"),
                (true, true) => {
                    format!(": {} = token @ {pattern}{end} => token", self.type_of(terminal))
                }
                _ => format!(
                    ": {} = {pattern}{end} => {}",
                    self.type_of(terminal),
                    types::tuple(&names)
                ),
            };
            let (before, name) =
                (cfg_attributes(attributes) + allowance(terminal), self.spelling(terminal));
            let label = match terminal {
                Terminal::Quoted(text) if !name.starts_with('"') && !text.is_empty() => {
                    format!("#[label = {:?}] ", format!("{text:?}"))
                }
                _ => String::new(),
            };
            page.line(*span, &format!("{before}{label}token {name}{right_side};"));
        }
        self.lexer.write(&allowance, page);
    }
}
