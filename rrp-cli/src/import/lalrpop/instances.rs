//! Resolves names, and makes a rule for each use of a macro. All analysis is done on these rules, also where
//! a macro is then written as a template.

use super::model::{Alternative, Condition, Grammar, Refusal, Rule, Symbol, Terminal, TypePiece};
use super::precedence;
use std::collections::{BTreeMap, BTreeSet};

/// A macro that calls itself with ever larger arguments meets one of these.
const MAX_INSTANCES: usize = 10_000;
const MAX_NAME_LENGTH: usize = 500;

pub struct Instance {
    pub rule: Rule,
    /// The index of its macro among the written rules, and what that is given.
    pub origin: usize,
    pub arguments: Vec<Symbol>,
}

pub struct Rules {
    /// The plain rules and the macros, in the order of the file.
    pub written: Vec<Rule>,
    pub instances: Vec<Instance>,
    /// For each name of a plain rule or an instance, its index in the two lists end to end.
    index: BTreeMap<String, usize>,
}

fn holds(condition: &Condition, argument: Option<&Symbol>) -> Result<bool, String> {
    let Some(Symbol::Terminal(Terminal::Quoted(given))) = argument else {
        return Err(format!(
            "`{}` must be a parameter, and be given a string",
            condition.parameter
        ));
    };
    let matches = match &*condition.operator {
        "==" | "!=" => *given == condition.text,
        _ => regex::Regex::new(&condition.text).map_err(|error| error.to_string())?.is_match(given),
    };
    Ok(matches != condition.operator.starts_with('!'))
}

fn instantiate(definition: &Rule, arguments: &[Symbol], name: String) -> Result<Rule, Refusal> {
    let argument = |name: &str| {
        definition.parameters.iter().position(|own| own == name).map(|index| &arguments[index])
    };
    let substitute = |symbol: &mut Symbol| {
        symbol.for_each_name(&mut |name| {
            argument(&name.to_string()).into_iter().for_each(|given| *name = given.clone())
        })
    };
    let mut rule = Rule { name, parameters: Vec::new(), ..definition.clone() };
    for piece in rule.ty.iter_mut().flatten() {
        if let TypePiece::Of(symbol) = piece {
            substitute(symbol);
        }
    }
    for mut alternative in std::mem::take(&mut rule.alternatives) {
        let verdict = alternative.condition.take().map(|own| holds(&own, argument(&own.parameter)));
        if verdict.transpose().map_err(|message| Refusal(alternative.span, message))? != Some(false)
        {
            alternative.items.iter_mut().for_each(|item| substitute(&mut item.symbol));
            rule.alternatives.push(alternative);
        }
    }
    Ok(rule)
}

/// Makes each name a terminal that is declared as one. In a type, a name stays a symbol only if it is a parameter.
fn resolve(rule: &mut Rule, terminals: &BTreeSet<String>) {
    let parameters = &rule.parameters;
    for item in rule.alternatives.iter_mut().flat_map(|one| &mut one.items) {
        item.symbol.for_each_name(&mut |symbol| {
            let name = symbol.to_string();
            if terminals.contains(&name) && !parameters.contains(&name) {
                *symbol = Symbol::Terminal(Terminal::Bare(name));
            }
        });
    }
    for piece in rule.ty.iter_mut().flatten() {
        if let TypePiece::Of(Symbol::Name(name)) = piece
            && !parameters.contains(name)
        {
            *piece = TypePiece::Text(name.clone());
        }
    }
}

impl Rules {
    pub fn new(grammar: &Grammar) -> Result<Rules, Refusal> {
        let mapped = grammar.rungs.iter().flatten().filter_map(|mapping| mapping.to.as_ref());
        let terminals = mapped.chain(grammar.conversions.iter().map(|one| &one.terminal));
        let terminals = BTreeSet::from_iter(terminals.filter_map(|terminal| match terminal {
            Terminal::Bare(name) => Some(name.clone()),
            _ => None,
        }));
        let mut rules =
            Rules { written: Vec::new(), instances: Vec::new(), index: BTreeMap::new() };
        for mut rule in grammar.rules.iter().cloned() {
            resolve(&mut rule, &terminals);
            rules.written.extend(precedence::levels(rule)?);
        }
        let mut pending = Vec::new();
        for (index, rule) in rules.written.iter().enumerate().rev() {
            if rule.parameters.is_empty() {
                rules.index.insert(rule.name.clone(), index);
                pending.extend(rule.alternatives.iter().rev().cloned());
            }
        }
        while let Some(alternative) = pending.pop() {
            if alternative.condition.is_some() {
                return Err(Refusal(alternative.span, "only a macro can have an `if`".to_owned()));
            }
            for item in &alternative.items {
                rules.add_uses(&item.symbol, &alternative, &mut pending)?;
            }
        }
        Ok(rules)
    }

    /// The alternatives of new instances go to `pending`.
    fn add_uses(
        &mut self,
        symbol: &Symbol,
        user: &Alternative,
        pending: &mut Vec<Alternative>,
    ) -> Result<(), Refusal> {
        let refuse = |message: String| Err(Refusal(user.span, message));
        let (name, is_known) = (symbol.to_string(), self.get(symbol).is_some());
        let (head, arguments) = match symbol {
            Symbol::Name(_) if !is_known => return refuse(format!("`{name}` is not defined")),
            Symbol::Macro(head, arguments) if !is_known => (head, arguments),
            Symbol::Macro(..) => return Ok(()),
            _ => {
                return symbol
                    .children()
                    .iter()
                    .try_for_each(|one| self.add_uses(one, user, pending));
            }
        };
        let fits = |rule: &Rule| rule.name == *head && rule.parameters.len() == arguments.len();
        let Some(origin) = self.written.iter().position(fits).filter(|_| !arguments.is_empty())
        else {
            return refuse(format!("no macro `{head}` takes {} arguments", arguments.len()));
        };
        if self.instances.len() == MAX_INSTANCES || name.len() > MAX_NAME_LENGTH {
            return refuse(format!("the uses of `{head}` do not come to an end"));
        }
        let rule = instantiate(&self.written[origin], arguments, name.clone())?;
        pending.extend(rule.alternatives.iter().cloned());
        self.index.insert(name, self.written.len() + self.instances.len());
        self.instances.push(Instance { rule, origin, arguments: arguments.clone() });
        Ok(())
    }

    /// The rule or the instance that the symbol names.
    pub fn get(&self, symbol: &Symbol) -> Option<&Rule> {
        let is_named = matches!(symbol, Symbol::Name(_) | Symbol::Macro(..));
        let &index = is_named.then(|| self.index.get(&symbol.to_string()))??;
        self.written.get(index).or_else(|| Some(&self.instances[index - self.written.len()].rule))
    }

    /// The plain rules, and the instances.
    pub fn all(&self) -> impl Iterator<Item = &Rule> {
        let plain = self.written.iter().filter(|rule| rule.parameters.is_empty());
        plain.chain(self.instances.iter().map(|instance| &instance.rule))
    }

    pub fn instances_of(&self, origin: usize) -> impl Iterator<Item = &Instance> {
        self.instances.iter().filter(move |instance| instance.origin == origin)
    }

    /// Calls `see` for each symbol of the rule, but not for the arguments of macros.
    pub fn visit<'a>(rule: &'a Rule, see: &mut dyn FnMut(&'a Symbol)) {
        let mut pending = Vec::from_iter(rule.symbols());
        pending.reverse();
        while let Some(symbol) = pending.pop() {
            see(symbol);
            if !matches!(symbol, Symbol::Macro(..)) {
                pending.extend(symbol.children().into_iter().rev());
            }
        }
    }

    /// The names of the rules that a `pub` one leads to.
    pub fn reachable(&self) -> BTreeSet<&str> {
        let mut pending = Vec::from_iter(self.all().filter(|rule| !rule.visibility.is_empty()));
        let mut seen = BTreeSet::from_iter(pending.iter().map(|rule| &*rule.name));
        while let Some(rule) = pending.pop() {
            Rules::visit(rule, &mut |symbol| {
                pending.extend(self.get(symbol).filter(|next| seen.insert(&next.name)))
            });
        }
        seen
    }
}
