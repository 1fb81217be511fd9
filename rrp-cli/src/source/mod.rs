//! Finds the grammars of a Rust file, and shows their diagnostics on its lines.

use crate::console::{self, Failure, Result, wrong_call};
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use proc_macro2::{Group, TokenStream, TokenTree};
use rrp_core::grammar::{Matcher, Pattern};
use rrp_core::syntax::plain;
use rrp_core::{Compiled, Diagnostic, Severity};
use rrp_runtime::__private::{Interpreter, Symbol};
use std::ops::Range;
use std::path::Path;

pub struct SourceFile {
    name: String,
    text: String,
    /// Each with the name of its module.
    grammars: Vec<(String, Group)>,
}

pub struct Loaded {
    pub name: String,
    pub compiled: Compiled,
    /// Each diagnostic as it is printed.
    pub messages: Vec<String>,
}

fn module_name(grammar: &Group) -> String {
    let mut tokens = grammar.stream().into_iter();
    tokens.find(|token| matches!(token, TokenTree::Ident(word) if word == "mod"));
    match tokens.next() {
        Some(TokenTree::Ident(name)) => plain(&name),
        _ => "(unnamed)".to_owned(),
    }
}

/// Those in the body of a `macro_rules!` are not whole yet, and are passed over.
fn find_grammars(file: TokenStream) -> Vec<(String, Group)> {
    let (mut found, mut pending) = (Vec::new(), vec![file]);
    while let Some(stream) = pending.pop() {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            let TokenTree::Group(group) = token else { continue };
            match &tokens[..index] {
                [.., TokenTree::Ident(name), TokenTree::Punct(_)] if name == "rrp_grammar" => {
                    found.push((module_name(group), group.clone()));
                }
                [.., TokenTree::Ident(name), TokenTree::Punct(_), TokenTree::Ident(_)]
                    if name == "macro_rules" => {}
                _ => pending.push(group.stream()),
            }
        }
    }
    found.sort_by_key(|(_, group)| group.span().byte_range().start);
    found
}

impl SourceFile {
    pub fn read(path: &Path) -> Result<SourceFile> {
        let mut text = console::normalised(&console::read(path)?);
        if text.starts_with("#!/") {
            text.replace_range(..2, "//");
        }
        let mut file = SourceFile { name: path.display().to_string(), text, grammars: Vec::new() };
        file.grammars = find_grammars(file.text.parse().map_err(|error: proc_macro2::LexError| {
            let message = "this is not made of Rust tokens: a bracket, a string or a comment may be left open";
            console::fault(file.render(Level::ERROR, message, error.span().byte_range()))
        })?);
        if file.grammars.is_empty() {
            return wrong_call(format!("{} has no call of `rrp_grammar!`", file.name));
        }
        Ok(file)
    }

    fn render(&self, level: Level<'_>, message: &str, range: Range<usize>) -> String {
        let mut lines = message.lines();
        let snippet = Snippet::source(&self.text)
            .path(&self.name)
            .annotation(AnnotationKind::Primary.span(range));
        let group = level.primary_title(lines.next().unwrap_or_default()).element(snippet);
        let rest = lines.map(|line| format!("\n{}", format!("    {line}").trim_end()));
        Renderer::plain().render(&[group]) + &rest.collect::<String>()
    }

    /// `lint` finds the warnings that the macro does not give.
    fn load(
        &self,
        (name, grammar): &(String, Group),
        lint: fn(&Compiled) -> Vec<Diagnostic>,
    ) -> Loaded {
        let compiled = rrp_syntax::compile(grammar.stream());
        let message = |diagnostic: &Diagnostic| {
            let level =
                if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
            let range =
                diagnostic.place.first.byte_range().start..diagnostic.place.last.byte_range().end;
            self.render(
                level,
                &diagnostic.message,
                if range.is_empty() { grammar.span_open().byte_range() } else { range },
            )
        };
        Loaded {
            name: name.clone(),
            messages: compiled.diagnostics.iter().chain(&lint(&compiled)).map(message).collect(),
            compiled,
        }
    }

    fn names(&self) -> String {
        self.grammars
            .iter()
            .map(|grammar| format!("`{}`", grammar.0))
            .collect::<Vec<String>>()
            .join(", ")
    }

    fn named(&self, module: Option<&str>) -> Result<Vec<&(String, Group)>> {
        let wanted =
            self.grammars.iter().filter(|grammar| module.is_none_or(|name| name == grammar.0));
        match wanted.collect::<Vec<_>>() {
            none if none.is_empty() => {
                wrong_call(format!("{} has no such grammar, only {}", self.name, self.names()))
            }
            some => Ok(some),
        }
    }

    pub fn all(&self, module: Option<&str>) -> Result<Vec<Loaded>> {
        Ok(self
            .named(module)?
            .into_iter()
            .map(|grammar| self.load(grammar, crate::lints::warnings))
            .collect())
    }

    pub fn only(&self, module: Option<&str>) -> Result<Loaded> {
        match self.named(module)?[..] {
            [only] => Ok(self.load(only, |_| Vec::new())),
            _ if module.is_some() => {
                wrong_call(format!("{} has several grammars of that name; rename one", self.name))
            }
            _ => wrong_call(format!(
                "{} has the grammars {}; choose one with `--module`",
                self.name,
                self.names()
            )),
        }
    }
}

impl Loaded {
    /// Prints the diagnostics, and fails if one is an error.
    pub fn diagnose(&self) -> Result {
        self.messages.iter().for_each(|message| console::warn(format_args!("{message}\n")));
        self.compiled.tables.as_ref().map(drop).ok_or(Failure::Faulty)
    }

    /// The `pub` rule of this name, or else the first.
    pub fn entry(&self, rule: Option<&str>) -> Result<Symbol> {
        let (grammar, entries) = (&self.compiled.grammar, self.compiled.grammar.entries());
        let names = || {
            entries.iter().map(|&entry| grammar.mention(entry)).collect::<Vec<String>>().join(", ")
        };
        match entries.iter().find(|&&entry| rule.is_none_or(|name| name == grammar.name(entry))) {
            _ if self.compiled.tables.is_none() => Err(Failure::Faulty),
            Some(&entry) => Ok(entry),
            None => wrong_call(format!("`{}` has no such `pub` rule, only {}", self.name, names())),
        }
    }

    /// What to say where a `with` function or a scanner stops a command, if the grammar has one.
    pub fn needs_rust(&self) -> Option<String> {
        let grammar = &self.compiled.grammar;
        let is_rust = |pattern: &&Pattern| {
            pattern.with.is_some() || matches!(pattern.matcher, Matcher::Scanner)
        };
        let tokens: Vec<String> = grammar
            .patterns
            .iter()
            .filter(is_rust)
            .map(|one| grammar.mention(one.symbol))
            .collect();
        (!tokens.is_empty())
            .then(|| format!("`{}` needs Rust code to lex {}", self.name, tokens.join(", ")))
    }

    pub fn interpreter(&self, entry: Symbol) -> Result<Interpreter> {
        self.compiled
            .start(self.compiled.grammar.name(entry))
            .map(Interpreter::new)
            .ok_or(Failure::Faulty)
    }
}
