//! Each place where a grammar or a part writes a name, for an editor.

use crate::collections::{Listed, PushAll};
use crate::rule_text;
use crate::syntax::{Alternative, Definition, Expr, File, Form, TokenName, plain};
use proc_macro2::{Ident, TokenStream};

/// The names of one call of the macro, without those that its parts write.
#[derive(Default)]
pub struct Names {
    /// The name on the `part` line.
    pub part: Option<Ident>,
    pub uses: Vec<Used>,
    pub defined: Vec<Defined>,
    /// In an order that typing one of them does not change. They need not be defined.
    pub mentioned: Vec<Ident>,
}

/// The part that a `use` takes in.
#[derive(Clone)]
pub struct Used {
    pub path: TokenStream,
    pub is_of_this_crate: bool,
}

pub struct Defined {
    pub name: Ident,
    pub sort: Sort,
    pub docs: TokenStream,
    /// Its declaration, without any Rust.
    pub text: String,
}

pub enum Sort {
    /// A rule, or a token of the user's own lexer. Without a type, its value is `()`.
    Typed(Option<TokenStream>),
    /// A token whose value is its text.
    Text,
    Template,
    Skip,
    /// A name that only a level declares.
    Level,
}

impl Names {
    /// In the `whole` file, the parts have been joined.
    pub fn of(file: &File, whole: &File) -> Names {
        let mut names = Names::default();
        for token in &file.tokens {
            let Some(TokenName::Named(name)) = &token.name else { continue };
            let (sort, text) = match &token.definition {
                Definition::External(external) => {
                    (Sort::Typed(external.value.as_ref().map(|(ty, _)| ty.clone())), String::new())
                }
                Definition::Regex { source, .. } => (Sort::Text, source.clone()),
                _ => (Sort::Text, String::new()),
            };
            let sort = if token.skip { Sort::Skip } else { sort };
            names.define(Defined {
                name: name.clone(),
                sort,
                docs: token.attributes.docs.clone(),
                text,
            });
        }
        for rule in &file.rules {
            let sort = if rule.parameters.is_empty() {
                Sort::Typed(rule.ty.clone())
            } else {
                Sort::Template
            };
            let (docs, text) = (rule.attributes.docs.clone(), rule_text::of_rule(rule));
            names.define(Defined { name: rule.name.clone(), sort, docs, text });
        }
        for member in file.levels.iter().flat_map(|level| &level.tokens) {
            let is_token = |name: &Ident| {
                let mut declared = whole.tokens.iter().filter_map(|token| token.name.as_ref());
                declared.any(|own| matches!(own, TokenName::Named(own) if own == name))
            };
            match member {
                TokenName::Named(name) if !is_token(name) => {
                    let (docs, text) = Default::default();
                    names.define(Defined { name: name.clone(), sort: Sort::Level, docs, text });
                }
                _ => names.mention(member),
            }
        }
        names.mentioned.push_all(file.softs.iter().map(|soft| soft.name.clone()));
        if let Some(layout) = &file.layout {
            let named = layout.after.iter().flatten().chain(&layout.brackets).chain(&layout.except);
            named.for_each(|name| names.mention(name));
        }
        names.mentioned.push_all(file.additions.iter().map(|rule| rule.name.clone()));
        for rule in file.rules.iter().chain(&file.additions) {
            names.mention_all(rule.alternatives.as_deref().unwrap_or_default(), &rule.parameters);
        }
        names.mentioned.push_all(file.unread_names.iter().cloned());
        names
    }

    /// A token may be declared again, in another mode or for the scanner.
    fn define(&mut self, new: Defined) {
        match self.defined.iter().any(|known| known.name == new.name) {
            true => self.mentioned.push(new.name),
            false => self.defined.push(new),
        }
    }

    fn mention(&mut self, name: &TokenName) {
        if let TokenName::Named(name) = name {
            self.mentioned.push(name.clone());
        }
    }

    fn mention_all(&mut self, alternatives: &[Alternative], parameters: &[Ident]) {
        for alternative in alternatives {
            alternative.attributes.prec.iter().for_each(|name| self.mention(name));
            alternative.items.iter().for_each(|item| self.mention_in(&item.expr, parameters));
        }
    }

    fn mention_in(&mut self, expr: &Expr, parameters: &[Ident]) {
        let inner: Vec<&Expr> = match &expr.form {
            Form::Literal(_) => return,
            Form::Group(alternatives) => return self.mention_all(alternatives, parameters),
            Form::Name(name, arguments) => {
                let is_parameter = parameters.iter().any(|own| plain(own) == plain(name));
                self.mentioned.push_all((!is_parameter).then(|| name.clone()));
                arguments.iter().listed()
            }
            Form::Optional(inner) | Form::Spanned(inner) => vec![inner],
            Form::Repeat { item, separator, .. } => {
                [&**item].into_iter().chain(separator.as_ref().map(|own| &own.expr)).listed()
            }
        };
        inner.into_iter().for_each(|inner| self.mention_in(inner, parameters));
    }
}
