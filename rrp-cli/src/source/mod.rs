//! Finds the grammars of a Rust file and their parts, and shows each diagnostic on its line.

pub mod cfg;
mod file;
mod library;
mod packages;
mod text;

pub use cfg::Configuration;
pub use packages::rust_files;
pub use text::Text;

use crate::console::{self, Failure, Result, wrong_call};
use annotate_snippets::Level;
use library::{CallId, Library};
use proc_macro2::Span;
use rrp_core::grammar::{Matcher, Pattern};
use rrp_core::syntax::File;
use rrp_core::{Compiled, Diagnostic, Place, Severity};
use rrp_runtime::__private::{Interpreter, Symbol};
use std::ops::Range;
use std::path::Path;

pub struct SourceFile {
    name: String,
    library: Library,
    /// Each with the name of its module.
    grammars: Vec<(String, CallId)>,
}

pub struct Loaded {
    pub name: String,
    pub compiled: Compiled,
    /// Each diagnostic as it is printed.
    pub messages: Vec<String>,
}

impl SourceFile {
    pub fn read(path: &Path, configuration: Configuration) -> Result<SourceFile> {
        let (name, library) = (path.display().to_string(), Library::new(path, configuration)?);
        let file = &library.files[0];
        let whole = file.calls.iter().enumerate().filter(|(_, call)| call.outline.part.is_none());
        let grammars: Vec<(String, CallId)> =
            whole.map(|(index, call)| (call.name.clone(), CallId(0, index))).collect();
        match (grammars.first(), file.off.first(), file.calls.first()) {
            (Some(_), ..) => Ok(SourceFile { name, library, grammars }),
            (_, Some(off), _) => {
                wrong_call(format!("in {name}, `{off}` is turned off by its `cfg`; pass `--cfg`"))
            }
            (_, _, Some(_)) => wrong_call(format!(
                "{name} has only parts; name the file of a grammar that uses them"
            )),
            _ => wrong_call(format!("{name} has no call of `rrp_grammar!`")),
        }
    }

    /// The message, and a note on each other line that has a part in it.
    fn render_all(&self, grammar: CallId, diagnostic: &Diagnostic) -> String {
        let level =
            if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
        let line_of = |span: Span| {
            let file = self.library.files.iter().find(|file| file.has(span));
            (
                file.map_or(String::new(), |file| file.source.path.display().to_string()),
                span.start().line,
            )
        };
        let notes = diagnostic.pointers(&line_of).into_iter();
        notes.fold(self.render(grammar, level, diagnostic), |all, note| {
            all + "\n" + &self.render(grammar, Level::NOTE, &note)
        })
    }

    fn render(&self, grammar: CallId, level: Level<'_>, diagnostic: &Diagnostic) -> String {
        let (Place { first, last }, files) = (diagnostic.place, &self.library.files);
        let (file, range) = match files.iter().find(|file| file.has(first)) {
            Some(file) => (
                file,
                first.byte_range().start
                    ..if file.has(last) { last } else { first }.byte_range().end,
            ),
            None => (&files[0], 0..0),
        };
        match range.is_empty() {
            true => files[0].source.render(
                level,
                &diagnostic.message,
                files[0].calls[grammar.1].braces.span_open().byte_range(),
            ),
            false => file.source.render(level, &diagnostic.message, range),
        }
    }

    /// `lint` finds the warnings that the macro does not give.
    fn load(
        &mut self,
        (name, grammar): (String, CallId),
        lint: fn(&File, &Compiled) -> Vec<Diagnostic>,
    ) -> Result<Loaded> {
        let (file, compiled) =
            rrp_syntax::read_and_compile(&self.library.join(grammar, &mut Vec::new())?);
        let messages = compiled
            .diagnostics
            .iter()
            .chain(&lint(&file, &compiled))
            .map(|own| self.render_all(grammar, own))
            .collect();
        Ok(Loaded { name, messages, compiled })
    }

    fn names(&self) -> String {
        self.grammars
            .iter()
            .map(|grammar| format!("`{}`", grammar.0))
            .collect::<Vec<String>>()
            .join(", ")
    }

    fn named(&self, module: Option<&str>) -> Result<Vec<(String, CallId)>> {
        let wanted =
            self.grammars.iter().filter(|grammar| module.is_none_or(|name| name == grammar.0));
        match wanted.cloned().collect::<Vec<_>>() {
            none if none.is_empty() => {
                wrong_call(format!("{} has no such grammar, only {}", self.name, self.names()))
            }
            some => Ok(some),
        }
    }

    pub fn all(&mut self, module: Option<&str>) -> Result<Vec<Loaded>> {
        self.named(module)?
            .into_iter()
            .map(|grammar| self.load(grammar, crate::lints::warnings))
            .collect()
    }

    /// Each grammar with the bytes of its braces, for code that stands where the given file does. It prints all
    /// diagnostics, and fails if one is an error.
    pub fn all_settled(&mut self) -> Result<Vec<(Range<usize>, Compiled)>> {
        let (mut all, mut verdict) = (Vec::new(), Ok(()));
        for (name, grammar) in self.grammars.clone() {
            let segments = self.library.join(grammar, &mut Vec::new())?.into_iter();
            let segments = segments.map(|segment| self.library.seen_from_outside(segment));
            let compiled = rrp_syntax::compile_joined(&Vec::from_iter(segments));
            let messages = compiled.diagnostics.iter().map(|own| self.render_all(grammar, own));
            let loaded = Loaded { name, messages: messages.collect(), compiled };
            verdict = loaded.diagnose().and(verdict);
            let braces = self.library.files[0].calls[grammar.1].braces.span();
            all.push((braces.byte_range(), loaded.compiled));
        }
        verdict.map(|()| all)
    }

    pub fn text(&self) -> &Text {
        &self.library.files[0].source
    }

    /// Reports an error at a token of one of its grammars, or else at the first grammar.
    pub fn fault(&self, span: Span, message: &str) -> Failure {
        let (place, message) = (span.into(), message.to_owned());
        let error = Diagnostic { severity: Severity::Error, message, place, related: Vec::new() };
        console::fault(self.render(self.grammars[0].1, Level::ERROR, &error))
    }

    pub fn only(&mut self, module: Option<&str>) -> Result<Loaded> {
        match &self.named(module)?[..] {
            [only] => self.load(only.clone(), |_, _| Vec::new()),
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
