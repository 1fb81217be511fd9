//! The text of the new grammar.

use super::model::{Alternative, ERROR, Model, SymbolId};
use super::spelling::{Form, Spelling};
use std::collections::BTreeSet;

/// In yacc an alternative has the level of its last token, and here that of all that have one.
fn prec(model: &Model, alternative: &Alternative) -> Option<SymbolId> {
    let tokens = alternative.symbols.iter().copied().filter(|&symbol| !model[symbol].is_rule);
    let levels: BTreeSet<usize> = tokens.clone().filter_map(|token| model[token].level).collect();
    let last = { tokens }.next_back().filter(|_| levels.len() > 1);
    alternative.prec.or(last).filter(|&token| model[token].level.is_some())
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
    used.extend(
        model.rules.iter().flat_map(|rule| &rule.alternatives).filter_map(|one| prec(model, one)),
    );
    let level = |(level, keyword): (usize, &&str)| {
        let members: Vec<SymbolId> =
            used.iter().copied().filter(|&id| model[id].level == Some(level)).collect();
        (!members.is_empty()).then(|| format!("{keyword} {};", spelling.sequence(&members)))
    };
    model.levels.iter().enumerate().filter_map(level).collect()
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
            let attribute = prec(model, one)
                .map_or(String::new(), |token| format!("#[prec({})] ", spelling.of(token)));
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
