//! The value that the manual promises for a tree, as `{:?}` prints it.

use crate::fit::{Child, Fit, Handle};
use crate::model::{Action, Alternative, Expr, Grammar, Item, Style, Type};
use crate::probe::{Node, Role, check, hash};
use std::ops::Range;

#[derive(Debug, PartialEq)]
pub enum Stop {
    /// An action failed or a known mistake ended, with this message.
    Failed(Range<usize>, String),
    /// The children of this rule do not fit its right side.
    NoFit(String),
    /// A soft keyword among them is a name, though it fits as a keyword.
    KeywordFits(String),
}

/// What the call does at a known mistake, and at an action that fails.
#[derive(Clone, Copy, PartialEq)]
pub enum Call {
    Parse,
    Recover,
    RecoverTree,
}

pub struct Evaluator<'a> {
    grammar: &'a Grammar,
    text: &'a str,
    /// Whether an error node stands for an `error` item, or was left out.
    has_error_items: bool,
    /// The numbers of the actions, as they ran.
    pub log: Vec<usize>,
    call: Call,
    /// The known mistakes that were passed, as they ended.
    pub mistakes: Vec<(Range<usize>, String)>,
    end: usize,
    /// Where each token of the match starts, the last first, but for those that have been passed.
    ahead: Vec<usize>,
    /// For the rule whose actions run: where the next token starts, after each number of its children.
    next_starts: Vec<usize>,
}

/// The values of bound separators, each with its item.
type Separators<'g> = Vec<(&'g Item, String)>;

fn show_span(span: &Range<usize>) -> String {
    format!("Span {{ start: {}, end: {} }}", span.start, span.end)
}

/// A list that is shown within so many options, as an iterator has it.
fn without_options(shown: &str, options: usize) -> &str {
    match shown.strip_prefix("Some(") {
        _ if options == 0 => shown,
        Some(inner) => without_options(&inner[..inner.len() - 1], options - 1),
        None => "[]",
    }
}

impl<'a> Evaluator<'a> {
    /// The grammar has been expanded.
    pub fn new(grammar: &'a Grammar, text: &'a str, has_error_items: bool) -> Evaluator<'a> {
        Evaluator {
            grammar,
            text,
            has_error_items,
            log: Vec::new(),
            call: Call::Parse,
            mistakes: Vec::new(),
            end: 0,
            ahead: Vec::new(),
            next_starts: Vec::new(),
        }
    }

    pub fn of(self, call: Call) -> Evaluator<'a> {
        Evaluator { call, ..self }
    }

    fn quoted(&self, text: &str) -> String {
        if self.grammar.reads_bytes {
            format!("{:?}", text.as_bytes())
        } else {
            format!("{text:?}")
        }
    }

    fn text_of(&self, span: Range<usize>) -> String {
        if self.grammar.has_own_lexer { show_span(&span) } else { self.quoted(&self.text[span]) }
    }

    /// As the probe's `Make` does.
    fn make(&self, ty: &Type, shown: &str) -> String {
        match ty {
            Type::Unit => "()".to_owned(),
            Type::Text if self.grammar.has_own_lexer => show_span(&(0..hash(shown) as usize)),
            Type::Text => self.quoted(&hash(shown).to_string()),
            Type::Shown => shown.to_owned(),
            Type::Number => hash(shown).to_string(),
            Type::Option(inner) => format!("Some({})", self.make(inner, shown)),
            Type::List(inner) => format!("[{}]", self.make(inner, shown)),
            Type::Spanned(inner) => {
                format!(
                    "Spanned {{ value: {}, span: {} }}",
                    self.make(inner, shown),
                    show_span(&(0..0))
                )
            }
            Type::Tuple(parts) => {
                let short = hash(shown).to_string();
                format!(
                    "({})",
                    Vec::from_iter(parts.iter().map(|part| self.make(part, &short))).join(", ")
                )
            }
        }
    }

    fn child(&mut self, node: &Node) -> Result<Child, Stop> {
        let span = node.start..node.end;
        let (value, extent) = match node.role {
            Role::Rule => return self.rule(node),
            Role::Missing if self.grammar.has_own_lexer => (show_span(&span), None),
            Role::Missing if node.name.starts_with('"') => {
                (self.quoted(&node.name.trim_matches('"').replace("\\n", "\n")), None)
            }
            Role::Missing => (self.text_of(span), None),
            _ => (self.text_of(span.clone()), Some(span)),
        };
        self.ahead.pop_if(|_| extent.is_some());
        self.end = extent.as_ref().map_or(self.end, |extent| extent.end);
        Ok(Child { name: node.name.clone(), value, extent })
    }

    fn is_parsed(&self, node: &Node) -> bool {
        node.role != Role::Skipped && (node.role != Role::Error || self.has_error_items)
    }

    fn next_start(&self) -> usize {
        self.ahead.last().copied().unwrap_or(self.end)
    }

    /// The rules inside it run their actions before its groups do.
    fn rule(&mut self, node: &Node) -> Result<Child, Stop> {
        let (rule, mut handle) =
            (&self.grammar.rules[node.rule()], Handle { children: Vec::new(), before: self.end });
        let mut next_starts = vec![self.next_start()];
        for child in &node.children {
            if self.is_parsed(child) {
                handle.children.push(self.child(child)?);
                next_starts.push(self.next_start());
            }
        }
        self.next_starts = next_starts;
        let all = 0..handle.children.len();
        let whole = |handle: &Handle| {
            let fits = handle.choices(&rule.alternatives, 0).into_iter();
            fits.filter(|fit| fit.children == all)
                .min_by_key(|fit| fit.alternative.map(|own| own.rank()))
        };
        for index in all.clone().filter(|_| !self.grammar.softs.is_empty()) {
            let keyword = format!("{:?}", &self.text[handle.span(index..index + 1)]);
            if handle.children[index].name == "ID"
                && self.grammar.softs.iter().any(|soft| soft.shown() == keyword)
            {
                handle.children[index].name = keyword;
                whole(&handle).map_or(Ok(()), |_| Err(Stop::KeywordFits(node.show())))?;
                handle.children[index].name = "ID".to_owned();
            }
        }
        let fit = whole(&handle).ok_or_else(|| Stop::NoFit(node.show()))?;
        match fit.alternative.and_then(Alternative::message) {
            Some(message) if self.call == Call::Parse => {
                return Err(Stop::Failed(handle.span(all), message));
            }
            Some(message) => self.mistakes.push((handle.span(all.clone()), message)),
            None => {}
        }
        let value = self.alternative(&handle, &fit)?;
        Ok(Child {
            name: node.name.clone(),
            value: if rule.ty.is_some() { value } else { "()".to_owned() },
            extent: handle.extent(all),
        })
    }

    pub fn value(&mut self, root: &Node) -> Result<String, Stop> {
        let mut pending = vec![root];
        self.ahead.clear();
        while let Some(node) = pending.pop() {
            pending.extend(&node.children);
            let is_token = self.is_parsed(node) && !matches!(node.role, Role::Rule | Role::Missing);
            self.ahead.extend(is_token.then_some(node.start));
        }
        self.rule(root).map(|root| root.value)
    }

    /// The value of a stream's match that follows the offset. The context carries over.
    pub fn value_after(&mut self, offset: usize, root: &Node) -> Result<String, Stop> {
        self.end = offset;
        self.value(root)
    }

    fn action(
        &mut self,
        action: &Action,
        mut shown: Vec<String>,
        (span, next): (Range<usize>, usize),
    ) -> Result<String, Stop> {
        self.log.push(action.number as usize);
        if action.style == Style::Forwards {
            return Ok(shown.remove(0));
        }
        shown.extend(action.shows_span.then(|| show_span(&span)));
        shown.extend(action.shows_next.then(|| show_span(&(next..next))));
        shown.extend(self.grammar.has_context.then(|| self.log.len().to_string()));
        let mut shown = format!("{}[{}]", action.number, shown.join(", "));
        if matches!(action.style, Style::Tries | Style::Returns) && self.call != Call::RecoverTree {
            shown = check(shown).map_err(|message| Stop::Failed(span, message))?;
        }
        Ok(self.make(&action.ty, &shown))
    }

    fn alternative(&mut self, handle: &Handle, fit: &Fit<'_>) -> Result<String, Stop> {
        let (alternative, mut separators, mut values) =
            (fit.alternative.unwrap(), Vec::new(), Vec::new());
        for (item, part) in alternative.items.iter().zip(&fit.parts) {
            values.push((item, self.expr(handle, &item.expr, part, &mut separators)?));
        }
        let span = handle.span(fit.children.clone());
        if let Some(action) = &alternative.action {
            let bound = alternative.bindings().into_iter().map(|(item, is_separator)| {
                let own =
                    values.iter().chain(&separators).filter(|value| std::ptr::eq(value.0, item));
                let own = Vec::from_iter(own.map(|value| value.1.as_str())).join(", ");
                match self.grammar.listed(&item.expr).filter(|_| item.is_iterator) {
                    _ if is_separator => format!("[{own}]"),
                    Some((_, options)) => without_options(&own, options).to_owned(),
                    None => own,
                }
            });
            let next = self.next_starts[fit.children.end];
            return self.action(action, bound.collect(), (span, next));
        }
        let is_one_token = matches!(alternative.items[..], [Item { expr: Expr::Token(_), .. }]);
        values.retain(|(item, _)| is_one_token || self.grammar.counts(&item.expr));
        Ok(match &values[..] {
            [] => self.text_of(span),
            [(_, only)] => only.clone(),
            _ => {
                format!("({})", Vec::from_iter(values.into_iter().map(|value| value.1)).join(", "))
            }
        })
    }

    fn expr<'g>(
        &mut self,
        handle: &Handle,
        expr: &'g Expr,
        fit: &Fit<'_>,
        separators: &mut Separators<'g>,
    ) -> Result<String, Stop> {
        Ok(match (expr, fit.parts.first()) {
            (Expr::Token(token), _) if self.grammar.has_own_lexer && token.has_value => {
                hash(&self.text[handle.span(fit.children.clone())]).to_string()
            }
            (Expr::Inlined(_, None), _) => {
                self.alternative(handle, fit).map(|_| "()".to_owned())?
            }
            (Expr::Group(_) | Expr::Inlined(..), _) => self.alternative(handle, fit)?,
            (Expr::Optional(_), None) => "None".to_owned(),
            (Expr::Optional(inner), Some(part)) => {
                format!("Some({})", self.expr(handle, inner, part, separators)?)
            }
            (Expr::Spanned(inner), Some(part)) => {
                let (value, span) = (
                    self.expr(handle, inner, part, separators)?,
                    handle.span(fit.children.clone()),
                );
                format!("Spanned {{ value: {value}, span: {} }}", show_span(&span))
            }
            (Expr::Repeat { item, separator, .. }, _) => {
                let mut items = Vec::new();
                for (index, part) in fit.parts.iter().enumerate() {
                    match separator.as_deref().filter(|_| index % 2 == 1) {
                        Some(between) => {
                            let value = self.expr(handle, &between.expr, part, &mut Vec::new())?;
                            separators.push((between, value));
                        }
                        None => items.push(self.expr(handle, item, part, separators)?),
                    }
                }
                format!("[{}]", items.join(", "))
            }
            _ => handle.children[fit.children.start].value.clone(),
        })
    }
}
