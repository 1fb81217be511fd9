//! Resolves the names in right sides, and expands templates and `#[inline]` rules in place.

use super::names::{Meaning, Names};
use super::usage::Usage;
use super::{Alternative, Expr, Form, GroupType, Item, LevelId, TokenKind, Written};
use crate::collections::Listed;
use crate::diagnostic::Place;
use crate::syntax::{self, AlternativeId, TokenName, plain};
use crate::{limits, rule_text};
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use rrp_tables::Symbol;
use std::rc::Rc;

/// Rules are numbered from here until the number of tokens is known.
pub(super) const FIRST_RULE: u32 = 1 << 30;

struct TooLarge(String);

type Expanded<T> = Result<T, TooLarge>;
pub(super) type Arguments = [(String, Expr)];

pub(super) struct Expander<'n, 'a> {
    pub names: &'n mut Names<'a>,
    usage: Usage,
    /// For each of the file's rules, its number among those that are not only expanded in place.
    numbers: &'n [Option<u32>],
    /// The rule being resolved, and then those being expanded within it.
    open: Vec<usize>,
    /// A loop through each of these has been reported.
    recursive: Vec<usize>,
    /// Those of the alternatives and the expanded rules that are open.
    lints: TokenStream,
    depth: usize,
    rule_items: usize,
    grammar_items: usize,
}

/// The right side of each of the file's rules, and what they use.
pub(super) fn expand(
    names: &mut Names<'_>,
    numbers: &[Option<u32>],
) -> (Vec<Vec<Alternative>>, Usage) {
    let (usage, open, recursive) = (Usage::new(names.file), Vec::new(), Vec::new());
    let mut expander = Expander {
        names,
        usage,
        numbers,
        open,
        recursive,
        lints: TokenStream::new(),
        depth: 0,
        rule_items: 0,
        grammar_items: 0,
    };
    ((0..numbers.len()).map(|index| expander.body(index)).listed(), expander.usage)
}

fn leaf(symbol: Symbol, counts: bool, place: Place) -> Expr {
    Expr { form: Form::Symbol(symbol), counts, place, slot: 0, written: None, size: 1, depth: 1 }
}

fn takes_no_arguments(name: &Ident, given: &[syntax::Expr]) -> String {
    let help = "\nhelp: if this is LALRPOP's `<Item>`, which picks a value, leave out the angle brackets or write `name:Item`";
    format!("`{name}` takes no arguments{}", if given.len() == 1 { help } else { "" })
}

/// The type with `_` for each of a template's parameters. The name in `ast::X` or `'X` is none.
fn left_to_inference(ty: TokenStream, parameters: &[Ident], is_open: &mut bool) -> TokenStream {
    let (mut tokens, mut is_qualified) = (TokenStream::new(), false);
    for mut token in ty {
        match &token {
            TokenTree::Ident(name) if !is_qualified && parameters.contains(name) => {
                (token, *is_open) = (Ident::new("_", name.span()).into(), true);
            }
            TokenTree::Group(group) => {
                let inner = left_to_inference(group.stream(), parameters, is_open);
                token = Group::new(group.delimiter(), inner).into();
            }
            _ => {}
        }
        is_qualified = matches!(&token, TokenTree::Punct(punct) if ":'".contains(punct.as_char()));
        tokens.extend([token]);
    }
    tokens
}

impl Expander<'_, '_> {
    /// Each body is checked once, as itself, and in silence wherever it is expanded.
    pub(super) fn report(&mut self, place: impl Into<Place>, message: String) {
        if self.open.len() == 1 {
            self.names.diagnostics.error(place, message);
        }
    }

    fn unknown(&mut self, name: &Ident) -> Expr {
        let place = name.span().into();
        leaf(self.names.add_token(plain(name), TokenKind::Unknown, place), true, place)
    }

    fn body(&mut self, index: usize) -> Vec<Alternative> {
        let rule = &self.names.file.rules[index];
        (self.open, self.depth, self.rule_items) = (vec![index], 0, 0);
        self.lints = TokenStream::new();
        let stand_in = |name: &Ident| (plain(name), leaf(Symbol::ERROR, true, name.span().into()));
        let arguments: Vec<(String, Expr)> = rule.parameters.iter().map(stand_in).listed();
        match rule
            .alternatives
            .as_ref()
            .map(|alternatives| self.alternatives(alternatives, &arguments))
        {
            Some(Ok(alternatives)) => return alternatives,
            // What is too large makes all that expand it too large; one message is enough.
            Some(Err(TooLarge(reason)))
                if !std::mem::replace(&mut self.names.grammar.damaged, true) =>
            {
                self.names
                    .diagnostics
                    .error(rule.name.span(), format!("`{}` is too large: {reason}", rule.name));
            }
            _ => {}
        }
        let expr = self.unknown(&rule.name);
        let place = expr.place;
        vec![Alternative {
            id: AlternativeId::default(),
            name: None,
            is_marked: false,
            priority: 0,
            mistake: None,
            items: vec![Item { binding: None, expr }],
            action: None,
            lints: TokenStream::new(),
            prec: None,
            prefer_shift: false,
            place,
        }]
    }

    fn alternatives(
        &mut self,
        written: &[syntax::Alternative],
        arguments: &Arguments,
    ) -> Expanded<Vec<Alternative>> {
        let mut alternatives = Vec::with_capacity(written.len());
        for alternative in written {
            self.check_bindings(alternative);
            self.spend(1, 0)?;
            let mistake = self.mistake(alternative);
            let outer = self.add_lints(&alternative.attributes);
            let mut items = Vec::with_capacity(alternative.items.len());
            for item in &alternative.items {
                let item = self.item(item, arguments)?;
                self.check_iterator(&item);
                items.push(item);
            }
            let rule = &self.names.file.rules[self.open[self.open.len() - 1]];
            alternatives.push(Alternative {
                id: alternative.id,
                name: alternative.attributes.name.clone(),
                is_marked: alternative.attributes.lookahead || rule.attributes.lookahead,
                priority: alternative.attributes.priority,
                mistake,
                items,
                action: alternative.action.clone(),
                lints: std::mem::replace(&mut self.lints, outer),
                prec: alternative.attributes.prec.as_ref().and_then(|name| self.level(name)),
                prefer_shift: alternative.attributes.prefer_shift,
                place: alternative.place,
            });
        }
        Ok(alternatives)
    }

    /// The alternative's message. A mistake is known by its reduction, which only a plain rule has.
    fn mistake(&mut self, alternative: &syntax::Alternative) -> Option<String> {
        let (message, place) = alternative.attributes.mistake.clone()?;
        let rule = &self.names.file.rules[self.open[0]];
        let (host, help) = if self.depth > 0 {
            ("a group", "make the group a rule of its own")
        } else if !rule.parameters.is_empty() {
            ("a template", "move this alternative to a plain rule")
        } else if rule.attributes.inline {
            ("an `#[inline]` rule", "remove `#[inline]`, or move this alternative to a plain rule")
        } else {
            return Some(message);
        };
        self.report(place, format!("`#[error]` cannot stand in {host}\nhelp: {help}"));
        None
    }

    /// Returns the lints as they were.
    fn add_lints(&mut self, attributes: &syntax::Attributes) -> TokenStream {
        let outer = self.lints.clone();
        if !attributes.lints.repeatable.is_empty() {
            self.lints.extend(attributes.lints.repeatable.clone());
        }
        outer
    }

    fn level(&mut self, name: &TokenName) -> Option<LevelId> {
        for (index, level) in self.names.file.levels.iter().enumerate() {
            if let Some(member) =
                level.tokens.iter().position(|token| self.names.same_token(token, name))
            {
                self.usage.precs.push((index, member));
                return Some(LevelId::new(index));
            }
        }
        let spelling = match name {
            TokenName::Literal(text, _) => text.quoted(),
            TokenName::Named(name) => name.to_string(),
        };
        if !self.names.file.damaged {
            self.report(
                name.place(),
                format!(
                    "`{spelling}` has no level\nhelp: add it to one, as in `right {spelling};`"
                ),
            );
        }
        self.names.grammar.damaged = true;
        None
    }

    fn item(&mut self, item: &syntax::Item, arguments: &Arguments) -> Expanded<Item> {
        Ok(Item { binding: item.binding.clone(), expr: self.expr(&item.expr, arguments)? })
    }

    fn spend(&mut self, items: usize, depth: usize) -> Expanded<()> {
        self.rule_items += items;
        self.grammar_items += items;
        Err(TooLarge(if self.depth + depth > limits::NESTING {
            format!(
                "its groups, operators and templates are nested more than {} deep",
                limits::NESTING
            )
        } else if self.rule_items > limits::RULE_ITEMS {
            format!("it expands to more than {} items", limits::RULE_ITEMS)
        } else if self.grammar_items > limits::GRAMMAR_ITEMS {
            format!("with it the grammar expands to more than {} items", limits::GRAMMAR_ITEMS)
        } else {
            return Ok(());
        }))
    }

    fn expr(&mut self, written: &syntax::Expr, arguments: &Arguments) -> Expanded<Expr> {
        self.spend(1, 0)?;
        self.depth += 1;
        let expr = self.form(written, arguments);
        self.depth -= 1;
        let mut expr = expr?;
        let children = expr.children();
        let size = 1 + children.iter().map(|child| child.size).sum::<usize>();
        expr.depth = 1 + children.iter().map(|child| child.depth).max().unwrap_or(0);
        expr.size = size;
        Ok(expr)
    }

    fn form(&mut self, written: &syntax::Expr, arguments: &Arguments) -> Expanded<Expr> {
        let place = written.place;
        let (form, counts) = match &written.form {
            syntax::Form::Literal(text) => {
                (Form::Symbol(self.token(|names| names.literal(text, place))), false)
            }
            syntax::Form::Name(name, given) => return self.name(name, given, arguments, place),
            syntax::Form::Group(alternatives) => (
                Form::Group(self.alternatives(alternatives, arguments)?, GroupType::Inferred),
                true,
            ),
            syntax::Form::Optional(inner) => {
                let inner = self.expr(inner, arguments)?;
                let counts = inner.counts;
                (Form::Optional(Box::new(inner)), counts)
            }
            syntax::Form::Repeat { item, separator, at_least_one } => {
                let item = Box::new(self.expr(item, arguments)?);
                let separator = separator
                    .as_ref()
                    .map(|item| self.item(item, arguments))
                    .transpose()?
                    .map(Box::new);
                let counts = item.counts || separator.is_some();
                (Form::Repeat { item, separator, at_least_one: *at_least_one }, counts)
            }
            syntax::Form::Spanned(inner) if self.is_foreign_place(inner, arguments) => {
                self.usage.incomplete = true;
                self.report(place, syntax::LALRPOP_PLACES.to_owned());
                return Ok(self.unknown(&Ident::new("L", place.last)));
            }
            syntax::Form::Spanned(inner) => {
                (Form::Spanned(Box::new(self.expr(inner, arguments)?)), true)
            }
        };
        Ok(Expr { form, counts, place, slot: 0, written: None, size: 0, depth: 0 })
    }

    /// Whether it is an `L` or an `R` that means nothing in this grammar.
    fn is_foreign_place(&self, expr: &syntax::Expr, arguments: &Arguments) -> bool {
        let syntax::Form::Name(name, _) = &expr.form else { return false };
        let name = plain(name);
        matches!(&*name, "L" | "R")
            && self.names.meanings.get(&name).is_none()
            && !self.names.file.is_unread(&name)
            && arguments.iter().all(|own| own.0 != name)
    }

    fn token(&mut self, find: impl FnOnce(&mut Names<'_>) -> Symbol) -> Symbol {
        let symbol = find(self.names);
        self.usage.tokens.push(symbol);
        symbol
    }

    fn name(
        &mut self,
        name: &Ident,
        given: &[syntax::Expr],
        arguments: &Arguments,
        place: Place,
    ) -> Expanded<Expr> {
        let spelling = plain(name);
        let parameter = arguments.iter().find(|(parameter, _)| *parameter == spelling);
        let meaning = self.names.meanings.get(&spelling).copied();
        let mut actual = Vec::new();
        for argument in given {
            actual.push(self.expr(argument, arguments)?);
        }
        let problem = match (parameter, meaning) {
            (None, Some(Meaning::Rule(index))) => {
                return self.rule(index, name, given, actual, place);
            }
            (Some(_), _) | (_, Some(Meaning::Token(_))) if !given.is_empty() => {
                takes_no_arguments(name, given)
            }
            (Some((_, argument)), _) => {
                self.spend(argument.size, argument.depth)?;
                let written = Some(Rc::new(Written::Parameter(name.to_string())));
                return Ok(Expr { written, ..argument.clone() });
            }
            (_, Some(Meaning::Token(symbol))) if self.names.grammar.tokens[symbol.index()].skip => {
                format!(
                    "`{name}` is skipped, so no rule can see it\nhelp: declare it with `token`, or leave it out here"
                )
            }
            (_, Some(Meaning::Token(symbol))) => {
                let token = &self.names.grammar.tokens[symbol.index()];
                let counts = !token.is_own && !token.is_supplied || token.ty.is_some();
                return Ok(leaf(self.token(|_| symbol), counts, place));
            }
            (_, Some(Meaning::Alias(symbol))) => {
                let literal = self.names.grammar.spelling(symbol);
                format!("`{name}` is only the name of a kind\nhelp: in a rule, write `{literal}`")
            }
            _ if spelling == "EOF" && given.is_empty() => {
                return Ok(leaf(self.token(|names| names.eof(name)), false, place));
            }
            _ if spelling == "error" && given.is_empty() => {
                return Ok(leaf(Symbol::ERROR, true, place));
            }
            _ if self.open.len() > 1 || self.names.file.is_unread(&spelling) => {
                return Ok(self.unknown(name));
            }
            _ => self.not_found(&spelling, arguments),
        };
        self.usage.incomplete = true;
        self.report(place, problem);
        Ok(self.unknown(name))
    }

    fn declared(&mut self, ty: &TokenStream, parameters: &[Ident]) -> GroupType {
        let mut is_open = false;
        let open = left_to_inference(ty.clone(), parameters, &mut is_open);
        if !is_open {
            return GroupType::Declared(self.names.intern_type(ty));
        }
        self.names.grammar.open_types.push(open);
        GroupType::Open(self.names.grammar.open_types.len() as u32 - 1)
    }

    fn rule(
        &mut self,
        index: usize,
        name: &Ident,
        given: &[syntax::Expr],
        actual: Vec<Expr>,
        place: Place,
    ) -> Expanded<Expr> {
        let rule = &self.names.file.rules[index];
        self.usage.rules.add(self.open[0], index);
        let Some(body) = &rule.alternatives else { return Ok(self.unknown(name)) };
        let wanted = rule.parameters.len();
        if actual.len() != wanted {
            let parameters: Vec<String> = rule.parameters.iter().map(Ident::to_string).listed();
            self.report(
                place,
                match wanted {
                    0 => takes_no_arguments(name, given),
                    _ => format!(
                        "this template is `{name}<{}>`, and it is given {}",
                        parameters.join(", "),
                        match actual.len() {
                            1 => "1 argument".to_owned(),
                            count => format!("{count} arguments"),
                        }
                    ),
                },
            );
            return Ok(self.unknown(name));
        }
        if let Some(number) = self.numbers[index].filter(|_| !rule.attributes.inline) {
            return Ok(leaf(Symbol(FIRST_RULE + number), rule.ty.is_some(), place));
        }
        if let Some(from) = self.open.iter().position(|&open| open == index) {
            if !self.recursive.contains(&index) {
                self.recursive.extend(&self.open[from..]);
                let help = if wanted == 0 {
                    "remove `#[inline]`"
                } else {
                    "put the recursion in a plain rule"
                };
                let message = format!(
                    "`{name}` is expanded in place, so it cannot contain itself\nhelp: {help}"
                );
                self.names.diagnostics.error(place, message);
            }
            return Ok(self.unknown(name));
        }
        let arguments: Vec<(String, Expr)> = rule.parameters.iter().map(plain).zip(actual).listed();
        self.open.push(index);
        let outer = self.add_lints(&rule.attributes);
        let alternatives = self.alternatives(body, &arguments)?;
        self.lints = outer;
        self.open.pop();
        let ty = match &rule.ty {
            Some(ty) => self.declared(ty, &rule.parameters),
            None if wanted > 0 => GroupType::Inferred,
            None => GroupType::Unit,
        };
        let (text, head) = (rule_text::of_use(name, given), rule_text::of_head(rule));
        Ok(Expr {
            written: Some(Rc::new(Written::Use { text, head })),
            form: Form::Group(alternatives, ty),
            counts: ty != GroupType::Unit,
            place,
            slot: 0,
            size: 0,
            depth: 0,
        })
    }
}
