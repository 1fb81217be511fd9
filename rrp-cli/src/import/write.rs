//! The text of the new grammar.

use super::model::{Alternative, ERROR, Model, SymbolId};
use super::spelling::{Form, Spelling};
use std::collections::BTreeSet;

/// What an alternative needs in a `#[prec]`, if anything.
enum Prec {
    Token(SymbolId),
    /// In yacc it has no level, so it gives way to every shift.
    Lowest,
}

/// In yacc an alternative has the level of its last token, and here that of all that have one.
fn prec(model: &Model, alternative: &Alternative) -> Option<Prec> {
    let tokens = alternative.symbols.iter().copied().filter(|&symbol| !model[symbol].is_rule);
    let levels: BTreeSet<usize> = tokens.clone().filter_map(|token| model[token].level).collect();
    let decisive = alternative.prec.or({ tokens }.next_back())?;
    match model[decisive].level {
        Some(_) if alternative.prec.is_some() || levels.len() > 1 => Some(Prec::Token(decisive)),
        None if !levels.is_empty() && is_open(model, alternative) => Some(Prec::Lowest),
        _ => None,
    }
}

/// Whether its end could meet a shift. One that ends in a token needs another that goes on there.
fn is_open(model: &Model, alternative: &Alternative) -> bool {
    let Some(last) = alternative.symbols.last() else { return false };
    let mut sides = model.rules.iter().flat_map(|rule| &rule.alternatives).map(|one| &one.symbols);
    model[*last].is_rule
        || sides.any(|side| side.split_last().is_some_and(|side| side.1.contains(last)))
}

fn needs_lowest(model: &Model) -> bool {
    let mut all = model.rules.iter().flat_map(|rule| &rule.alternatives);
    all.any(|one| matches!(prec(model, one), Some(Prec::Lowest)))
}

fn tokens(model: &Model, spelling: &Spelling, used: &BTreeSet<SymbolId>) -> Vec<String> {
    let is_token = |blank: &str| {
        used.iter().any(|id| matches!(&spelling.forms[id.0], Form::Literal(text) if text == blank))
    };
    let blanks = [(" ", " "), ("\t", r"\t"), ("\r", r"\r"), ("\n", r"\n")]
        .into_iter()
        .filter(|blank| !is_token(blank.0));
    let blanks: String = blanks.map(|blank| blank.1).collect();
    let mut lines = Vec::from_iter(
        (!blanks.is_empty())
            .then(|| format!("skip r\"[{blanks}]+\"; // PLACEHOLDER: what your lexer skips")),
    );
    for &id in used.iter().filter(|&&id| id != ERROR && !model[id].is_rule) {
        if let Form::Name(name) = &spelling.forms[id.0] {
            lines.extend(model[id].alias.as_ref().map(|alias| format!("#[label = {alias:?}]")));
            lines.push(format!("token {name} = \"{name}\"; // PLACEHOLDER: write its regex"));
        }
    }
    lines
}

fn levels(model: &Model, spelling: &Spelling, mut used: BTreeSet<SymbolId>) -> Vec<String> {
    for alternative in model.rules.iter().flat_map(|rule| &rule.alternatives) {
        if let Some(Prec::Token(token)) = prec(model, alternative) {
            used.insert(token);
        }
    }
    let level = |(level, keyword): (usize, &&str)| {
        let members: Vec<SymbolId> =
            used.iter().copied().filter(|&id| model[id].level == Some(level)).collect();
        (!members.is_empty()).then(|| format!("{keyword} {};", spelling.sequence(&members)))
    };
    let lowest = needs_lowest(model).then(|| {
        format!(
            "right {}; // yacc gives no level where the last token has none, and shifts",
            spelling.lowest
        )
    });
    lowest.into_iter().chain(model.levels.iter().enumerate().filter_map(level)).collect()
}

/// What stands between the macro's braces. `lists` has a right side for some of the rules.
pub fn grammar(model: &Model, spelling: &Spelling, lists: &[Option<String>]) -> String {
    let used = model.used();
    let mut paragraphs = vec![
        vec![format!("pub mod {};", spelling.module)],
        tokens(model, spelling, &used),
        levels(model, spelling, used),
    ];
    for (rule, list) in model.rules.iter().zip(lists) {
        let head = format!(
            "{}{} =",
            if model.starts.contains(&rule.name) { "pub " } else { "" },
            spelling.of(rule.name)
        );
        let sides = rule.alternatives.iter().map(|one| {
            let attribute = match prec(model, one) {
                Some(Prec::Token(token)) => format!("#[prec({})] ", spelling.of(token)),
                Some(Prec::Lowest) => format!("#[prec({})] ", spelling.lowest),
                None => String::new(),
            };
            attribute + &spelling.sequence(&one.symbols)
        });
        let sides: Vec<String> = list.clone().map_or_else(|| sides.collect(), |list| vec![list]);
        let line = format!("{head} {};", sides.join(" | "));
        paragraphs.push(vec![if line.len() <= 80 {
            line
        } else {
            format!("{head}\n        {};", sides.join("\n        | "))
        }]);
    }
    let paragraphs = paragraphs.iter().filter(|lines| !lines.is_empty());
    paragraphs
        .map(|lines| format!("    {}\n", lines.join("\n    ")))
        .collect::<Vec<String>>()
        .join("\n")
}
