//! Writes the rules: their items, what those are bound to, and their actions.

use super::code::{self, mentions};
use super::context::Context;
use super::instances::Rules;
use super::model::{Action, Item, Pick, Refusal, Rule, Side, Symbol, Terminal, selected};
use super::names::Names;
use super::page::{Page, cfg_attributes};
use super::places::{Formula, Site};
use super::tokens::Tokens;
use super::types::{self, Types, UNIT};
use rrp::Span;
use std::collections::{BTreeMap, BTreeSet};

const RECOVERY: &str = "`error` is not `!`: only `recover` uses it, small repairs come first, and its value is the broken input";
const INEXACT_PLACE: &str = "beside something that is empty, LALRPOP may give this place at the other end of the gap between two tokens";
const LATE_EFFECTS: &str = "this rule's actions change a parameter, and now run left to right when the rule around them ends";
const NO_ALTERNATIVE: &str = "no alternative is left of this rule: remove it, and what uses it";

pub struct Writer<'a> {
    pub rules: &'a Rules,
    pub tokens: &'a Tokens,
    pub types: &'a Types<'a>,
    pub context: &'a Context,
    pub formulas: &'a BTreeMap<Site, Formula>,
    pub templates: &'a BTreeSet<String>,
    pub names: Names,
    /// The terminals whose value is taken.
    pub valued: BTreeSet<Terminal>,
    /// The rules that give the two sides of a gap, once they are needed.
    pub place_rules: [Option<String>; 2],
    /// Those of the template that is being written.
    pub parameters: Vec<String>,
    /// What the alternative that is being written has to be marked with.
    pub marks: BTreeSet<&'static str>,
}

/// Items, and what makes their value.
struct Sequence<'a> {
    /// The name of its rule or group, and the offset of its alternative.
    owner: (&'a str, usize),
    items: &'a [Item],
    action: Option<&'a Action>,
    /// None if the value has no use.
    ty: Option<&'a str>,
}

/// A name that the code does not have.
fn unused_name(wanted: &str, code: &str) -> String {
    let mut name = wanted.to_owned();
    while mentions(code, &name) {
        name.push('_');
    }
    name
}

/// The code with these names for `<>`. Where it stands once for each name, they are dealt out, unless the author gave them.
fn with_names(code: &str, names: &[String], are_given: bool) -> String {
    match !are_given && code.matches("<>").count() == names.len() {
        true => names.iter().fold(code.to_owned(), |code, name| code.replacen("<>", name, 1)),
        false => code.replace("<>", &names.join(", ")),
    }
}

impl Writer<'_> {
    fn place_rule(&mut self, side: Side) -> String {
        let (index, name) = if side == Side::Start { (0, "NextStart") } else { (1, "LastEnd") };
        self.place_rules[index].get_or_insert_with(|| self.names.fresh(name)).clone()
    }

    /// Whether it is part of the value of an alternative without an action. None if that depends on more.
    fn counts(&self, symbol: &Symbol) -> Option<bool> {
        match symbol {
            Symbol::Terminal(terminal) => Some(self.tokens.counts(terminal)),
            Symbol::Name(name) if self.parameters.contains(name) => None,
            Symbol::Macro(name, _) if self.templates.contains(name) => Some(true),
            Symbol::Name(_) | Symbol::Macro(..) => Some(self.types.of_symbol(symbol)? != UNIT),
            Symbol::Repeat(inner, _) => self.counts(inner),
            Symbol::Group(items) if matches!(&items[..], [only] if !matches!(only.symbol, Symbol::Place(_))) => {
                self.counts(&items[0].symbol)
            }
            Symbol::Group(_) | Symbol::Place(_) | Symbol::Error => Some(true),
        }
    }

    fn symbol(&mut self, symbol: &Symbol, is_wanted: bool) -> String {
        match symbol {
            Symbol::Terminal(terminal) => {
                self.valued.extend(is_wanted.then(|| terminal.clone()));
                self.tokens.spelling(terminal)
            }
            Symbol::Name(name) if self.parameters.contains(name) => name.clone(),
            Symbol::Macro(name, arguments) if self.templates.contains(name) => {
                let wanted = self.wanted_arguments(name);
                let all = arguments
                    .iter()
                    .zip(wanted)
                    .map(|(one, is_wanted)| self.symbol(one, is_wanted));
                let arguments = Vec::from_iter(all).join(", ");
                format!("{}<{arguments}>", self.names.of_rule(name))
            }
            Symbol::Name(_) | Symbol::Macro(..) => self.names.of_rule(&symbol.to_string()),
            Symbol::Repeat(inner, operator) => {
                format!("{}{operator}", self.symbol(inner, is_wanted))
            }
            Symbol::Group(items) if matches!(&items[..], [only] if !matches!(only.symbol, Symbol::Place(_))) => {
                self.symbol(&items[0].symbol, is_wanted)
            }
            Symbol::Group(items) => {
                let (owner, ty) = (symbol.to_string(), is_wanted.then_some("_"));
                format!(
                    "({})",
                    self.sequence(&Sequence { owner: (&owner, 0), items, action: None, ty })
                )
            }
            Symbol::Place(side) => self.place_rule(*side),
            Symbol::Error => {
                self.marks.insert(RECOVERY);
                "error".to_owned()
            }
        }
    }

    /// For each parameter of a template, whether its value may be taken. A separator's is not, as a rule.
    fn wanted_arguments(&self, template: &str) -> Vec<bool> {
        fn takes(symbol: &Symbol, parameter: &Symbol, is_wanted: bool) -> bool {
            match symbol {
                Symbol::Group(items) => takes_any(items, parameter, is_wanted),
                Symbol::Repeat(inner, _) => takes(inner, parameter, is_wanted),
                Symbol::Macro(..) => symbol.has(&|one| one == parameter),
                _ => is_wanted && symbol == parameter,
            }
        }
        fn takes_any(items: &[Item], parameter: &Symbol, is_wanted: bool) -> bool {
            let picked = selected(items);
            (0..items.len())
                .any(|at| takes(&items[at].symbol, parameter, is_wanted && picked.contains(&at)))
        }
        let definition = self.rules.written.iter().filter(|rule| rule.name == template).take(1);
        let parameters =
            definition.flat_map(|rule| rule.parameters.iter().map(move |name| (rule, name)));
        let is_wanted = |(rule, name): (&Rule, &String)| {
            rule.alternatives
                .iter()
                .any(|one| takes_any(&one.items, &Symbol::Name(name.clone()), true))
        };
        parameters.map(is_wanted).collect()
    }

    /// Whether the items have the sequence's value with no action.
    fn needs_no_action(
        &self,
        Sequence { items, action, .. }: &Sequence<'_>,
        picked: &[usize],
    ) -> bool {
        let is_text =
            |symbol: &Symbol| matches!(symbol, Symbol::Terminal(_)) && !self.tokens.are_own();
        let fits = |(index, item): (usize, &Item)| {
            let is_place = matches!(item.symbol, Symbol::Place(_));
            self.counts(&item.symbol) == Some(picked.contains(&index)) && !is_place
        };
        let is_passed_on =
            action.is_none_or(|own| own.code == "<>" && !own.may_fail && picked.len() == 1);
        let is_unnamed = items.iter().all(|item| !matches!(item.pick, Pick::Named(_)));
        is_passed_on
            && is_unnamed
            && !items.is_empty()
            && (items.iter().enumerate().all(fits)
                || matches!(items, [only] if is_text(&only.symbol)))
    }

    /// The code of the action, and the pattern of each item that it takes.
    fn bind(&self, sequence: &Sequence<'_>) -> (Option<String>, Vec<Option<String>>) {
        let Sequence { items, action, ty, .. } = *sequence;
        let (picked, mut patterns) = (selected(items), vec![None; items.len()]);
        let written = match (action, ty) {
            (Some(action), _) => &*action.code,
            (None, Some(_)) => {
                if picked.len() == 1 {
                    "<>"
                } else {
                    "(<>)"
                }
            }
            (None, None) => return (None, patterns),
        };
        let (mut names, mut are_given) = (Vec::new(), false);
        for (number, &index) in (1..).zip(&picked) {
            let fresh = unused_name(
                &if picked.len() == 1 { "value".into() } else { format!("value{number}") },
                written,
            );
            let (pattern, value) = match &items[index].pick {
                Pick::Named(pattern) => (pattern.text.clone(), pattern.value.clone()),
                _ => (fresh.clone(), fresh),
            };
            are_given |= matches!(items[index].pick, Pick::Named(_));
            patterns[index] = Some(pattern);
            names.push(value);
        }
        let code = with_names(written, &names, are_given);
        for (&index, name) in picked.iter().zip(&names) {
            patterns[index].take_if(|_| !name.starts_with('(') && !mentions(&code, name));
        }
        (Some(code), patterns)
    }

    /// Writes a place whose value is taken, and any other that it has to be compared with. Gives a statement for that.
    fn place(
        &mut self,
        site: Site,
        (side, pattern): (Side, &str),
        code: &str,
        parts: &mut [Vec<String>],
    ) -> String {
        let fallback = Formula { side, unless_empty_to: None, is_exact: false };
        let Formula { side, unless_empty_to, is_exact } =
            *self.formulas.get(&site).unwrap_or(&fallback);
        self.marks.extend((!is_exact).then_some(INEXACT_PLACE));
        let (name, rule) = (pattern.trim_start_matches("mut "), self.place_rule(side));
        parts[site.2]
            .push(format!("{}:{rule}", if unless_empty_to.is_some() { name } else { pattern }));
        let Some(boundary) = unless_empty_to else { return String::new() };
        let (other, extreme) =
            if side == Side::End { (Side::Start, "max") } else { (Side::End, "min") };
        let bound = unused_name(&format!("{}_if_empty", name.trim_start_matches("r#")), code);
        parts[boundary].insert(0, format!("{bound}:{}", self.place_rule(other)));
        format!("let {pattern} = {name}.{extreme}({bound}); ")
    }

    fn sequence(&mut self, sequence: &Sequence<'_>) -> String {
        let Sequence { owner, items, action, ty } = *sequence;
        let picked = selected(items);
        if ty.is_some() && self.needs_no_action(sequence, &picked) {
            let all = items
                .iter()
                .enumerate()
                .map(|(index, item)| self.symbol(&item.symbol, picked.contains(&index)));
            return Vec::from_iter(all).join(" ");
        }
        let (code, patterns) = self.bind(sequence);
        let text = code.as_deref().unwrap_or_default();
        let (mut parts, mut statements) =
            (vec![Vec::new(); items.len() + 1], self.context.statements(text));
        for (index, (Item { symbol, .. }, pattern)) in items.iter().zip(patterns).enumerate() {
            match (symbol, pattern) {
                (Symbol::Place(_), None) => {}
                (&Symbol::Place(side), Some(pattern)) => {
                    statements += &self.place(
                        (owner.0.to_owned(), owner.1, index),
                        (side, &pattern),
                        text,
                        &mut parts,
                    )
                }
                (_, None) => parts[index].push(self.symbol(symbol, false)),
                (_, Some(mut pattern)) => {
                    if pattern.starts_with('(') {
                        let name = unused_name(&format!("tuple{index}"), text);
                        statements += &format!(
                            "let {} = {name}; ",
                            std::mem::replace(&mut pattern, name.clone())
                        );
                    }
                    parts[index].push(format!("{pattern}:{}", self.symbol(symbol, true)));
                }
            }
        }
        let block = code.map(|code| match action {
            Some(Action { may_fail: true, .. }) => {
                code::block(&statements, &code::unwrapped(&code::without_wrappers(&code)))
            }
            // There both would leave the action with its value, and here with an error.
            _ if mentions(&code, "return") || mentions(&code, "?") => code::block(
                &statements,
                &format!("(|| -> {} {})()", ty.unwrap_or(UNIT), code::block("", &code)),
            ),
            _ => code::block(&statements, &code),
        });
        let all = Vec::from_iter(parts.into_iter().flatten().chain(block));
        if all.is_empty() { "()".to_owned() } else { all.join(" ") }
    }

    /// `model` is the rule itself; or for a template, one of its instances.
    pub fn rule(
        &mut self,
        rule: &Rule,
        model: &Rule,
        is_used: bool,
        page: &mut Page,
    ) -> Result<(), Refusal> {
        let Some(concrete) = self.types.of_rule(model) else {
            return Err(Refusal(
                rule.span,
                format!("the type of `{}` cannot be inferred", model.name),
            ));
        };
        self.parameters = rule.parameters.clone();
        let is_template = !self.parameters.is_empty();
        let declared = if is_template {
            rule.ty.as_ref().map(|ty| types::plain(ty, "&"))
        } else {
            Some(concrete.clone())
        };
        let declared = declared.filter(|ty| is_template || ty != UNIT);
        let attributes =
            [(!is_used, "#[allow(unused)]\n"), (rule.is_inline() && !is_template, "#[inline]\n")];
        let mut head = cfg_attributes(&rule.attributes)
            + &String::from_iter(attributes.iter().filter(|one| one.0).map(|one| one.1));
        head += &format!(
            "{} {}",
            if is_template { "" } else { &rule.visibility },
            self.names.of_rule(&rule.name)
        );
        head.extend(is_template.then(|| format!("<{}>", self.parameters.join(", "))));
        head.extend(declared.as_ref().map(|ty| format!(": {ty}")));
        if rule.is_inline() && rule.actions().any(|action| self.context.may_change_in(&action.code))
        {
            page.mark(rule.span, LATE_EFFECTS);
        }
        page.line(rule.span, &(head + " ="));
        if rule.alternatives.is_empty() {
            page.mark(rule.span, NO_ALTERNATIVE);
            page.line(Span::default(), "error { unreachable!() };");
        }
        // Only in the head of a template does a parameter stand for its type.
        let ty = if is_template { Some("_") } else { declared.as_deref() };
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            let unit = Action { code: UNIT.to_owned(), may_fail: false };
            let action = alternative
                .action
                .as_ref()
                .or((is_template && concrete == UNIT && declared.is_some()).then_some(&unit));
            let owner = (&*model.name, alternative.span.start);
            let text = self.sequence(&Sequence { owner, items: &alternative.items, action, ty });
            std::mem::take(&mut self.marks)
                .into_iter()
                .for_each(|mark| page.mark(alternative.span, mark));
            let (bar, end) = (
                if index > 0 { "| " } else { "" },
                if index + 1 == rule.alternatives.len() { ";" } else { "" },
            );
            page.line(
                alternative.span,
                &format!("{bar}{}{text}{end}", cfg_attributes(&alternative.attributes)),
            );
        }
        page.text.push('\n');
        Ok(())
    }
}
