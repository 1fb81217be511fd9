//! The text of the new grammar.

use super::model::{Alternative, ERROR, Model, SymbolId};
use super::spelling::{Form, Spelling};
use std::collections::{BTreeMap, BTreeSet};

/// What yacc would settle silently about an alternative.
#[derive(Clone, Default, PartialEq)]
pub struct Settled {
    pub prefers_shift: bool,
    pub priority: Option<usize>,
}

/// Where the grammar departs from a plain copy. Rules and alternatives are known by their indices.
#[derive(Default)]
pub struct Plan {
    /// A right side for some of the rules.
    pub lists: BTreeMap<usize, String>,
    pub settled: BTreeMap<(usize, usize), Settled>,
    /// Among the levels that are written.
    pub idle_levels: Vec<usize>,
    /// The rules with an alternative that is never reduced.
    pub unreduced: BTreeSet<usize>,
}

impl Settled {
    fn around(&self, alternative: &str) -> String {
        let priority =
            self.priority.map_or(String::new(), |priority| format!("#[priority({priority})] "));
        let (shift, how) = match (self.prefers_shift, self.priority) {
            (true, None) => ("#[prefer_shift] ", "shifts"),
            (true, _) => ("#[prefer_shift] ", "shifts, or reduces the earlier"),
            _ => ("", "reduces the earlier"),
        };
        format!("{shift}{priority}{alternative} /* SETTLED: yacc {how} */")
    }
}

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

fn levels(
    model: &Model,
    spelling: &Spelling,
    plan: &Plan,
    mut used: BTreeSet<SymbolId>,
) -> Vec<String> {
    let written =
        model.rules.iter().enumerate().filter(|(index, _)| !plan.lists.contains_key(index));
    let alternatives = written.flat_map(|(_, rule)| &rule.alternatives);
    for alternative in alternatives.clone() {
        if let Some(Prec::Token(token)) = prec(model, alternative) {
            used.insert(token);
        }
    }
    let level = |(level, keyword): (usize, &&str)| {
        let members: Vec<SymbolId> =
            used.iter().copied().filter(|&id| model[id].level == Some(level)).collect();
        (!members.is_empty()).then(|| format!("{keyword} {};", spelling.sequence(&members)))
    };
    let lowest =
        { alternatives }.any(|one| matches!(prec(model, one), Some(Prec::Lowest))).then(|| {
            format!(
                "right {}; // yacc gives no level where the last token has none, and shifts",
                spelling.lowest
            )
        });
    let lines =
        lowest.into_iter().chain(model.levels.iter().enumerate().filter_map(level)).enumerate();
    let excuse = |(index, line)| {
        if plan.idle_levels.contains(&index) {
            format!("#[allow(unused)] {line} // settles nothing")
        } else {
            line
        }
    };
    lines.map(excuse).collect()
}

/// What stands between the macro's braces.
pub fn grammar(model: &Model, spelling: &Spelling, plan: &Plan) -> String {
    let used = model.used();
    let mut paragraphs = vec![
        vec![format!("pub mod {};", spelling.module)],
        tokens(model, spelling, &used),
        levels(model, spelling, plan, used),
    ];
    for (index, rule) in model.rules.iter().enumerate() {
        let head = format!(
            "{}{}{} =",
            if plan.unreduced.contains(&index) {
                "#[allow(unused)] // an alternative is never reduced\n    "
            } else {
                ""
            },
            if model.starts.contains(&rule.name) { "pub " } else { "" },
            spelling.of(rule.name)
        );
        let sides = rule.alternatives.iter().enumerate().map(|(number, one)| {
            let attribute = match prec(model, one) {
                Some(Prec::Token(token)) => format!("#[prec({})] ", spelling.of(token)),
                Some(Prec::Lowest) => format!("#[prec({})] ", spelling.lowest),
                None => String::new(),
            };
            let side = attribute + &spelling.sequence(&one.symbols);
            plan.settled.get(&(index, number)).map_or(side.clone(), |settled| settled.around(&side))
        });
        let sides: Vec<String> =
            plan.lists.get(&index).map_or_else(|| sides.collect(), |list| vec![list.clone()]);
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
