//! The grammar with its names resolved and its templates expanded.
//!
//! A name that cannot be resolved becomes a token of its own that no text matches. Later passes
//! then find the other mistakes, and none that follows from this one.

mod checks;
mod expand;
mod layout;
mod modes;
mod names;
mod resolve;
mod tokens;
mod usage;

pub(crate) use resolve::resolve;

use crate::collections::{Listed, PushAll, index};
use crate::diagnostic::Place;
use crate::syntax::{
    AlternativeId, Associativity, Attributes, Binding, Branch, External, Function, Header, Text,
};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use rrp_tables::{ModeChange, Symbol};
use std::rc::Rc;

index! {
    /// A precedence level; a higher one binds tighter.
    LevelId
}

index! {
    /// A distinct Rust type of rules or tokens.
    TypeId
}

#[derive(Default)]
pub struct Grammar {
    pub header: Header,
    /// Indexed by symbol.
    pub tokens: Vec<Token>,
    /// Indexed by symbol, less the number of tokens.
    pub rules: Vec<Rule>,
    pub patterns: Vec<Pattern>,
    /// The tokens of the user's own lexer, in the order in which they are tried.
    pub own_tokens: Vec<OwnToken>,
    /// The main mode is the first.
    pub modes: Vec<Mode>,
    pub layout: Option<Layout>,
    /// The token `EOF`, if a rule has it.
    pub eof: Option<Symbol>,
    /// Some skip is `#[at_start]`. Those have a mode of their own, after all others.
    pub has_opening: bool,
    pub levels: Vec<Level>,
    pub types: Vec<TokenStream>,
    /// The types of templates, with `_` for each parameter. No stack can have such a type.
    pub open_types: Vec<TokenStream>,
    /// Some declaration could not be read, or a level is at fault: conflicts may be false.
    pub damaged: bool,
}

#[derive(Clone, Default)]
pub struct Mode {
    /// Itself, and then the modes whose tokens it has too, the nearest first.
    pub line: Vec<usize>,
    pub must_close: bool,
}

#[derive(Default)]
pub struct Layout {
    pub newline: Option<Symbol>,
    pub indent: Option<[Symbol; 2]>,
    /// None if a line may end after any token.
    pub after: Option<Vec<Symbol>>,
    pub brackets: Vec<[Symbol; 2]>,
    pub except: Vec<Symbol>,
}

#[derive(Clone)]
pub enum TokenKind {
    Reserved,
    Literal(Text),
    Named(Ident),
    /// Stands for something that is at fault.
    Unknown,
}

pub struct Token {
    pub name: String,
    pub kind: TokenKind,
    pub label: Option<String>,
    pub level: Option<LevelId>,
    /// Where it is first written with the suffix `i`.
    pub ascii_folded_at: Option<Place>,
    /// The name of a literal's kind.
    pub alias: Option<Ident>,
    /// For a soft keyword, the token that it may also stand for.
    pub soft_as: Option<Symbol>,
    /// The soft keywords that may stand for it, in order.
    pub softs: Vec<Symbol>,
    pub is_word: bool,
    /// It never has any text: it is `EOF`, or a name that layout declares.
    pub is_supplied: bool,
    /// It is one of the `own_tokens`.
    pub is_own: bool,
    pub ty: Option<TypeId>,
    pub skip: bool,
    pub allow_unused: bool,
    /// A part declares it, so no rule needs to name it.
    pub is_optional: bool,
    pub place: Place,
}

pub struct OwnToken {
    pub symbol: Symbol,
    pub external: External,
    pub lints: TokenStream,
}

pub enum Matcher {
    Literal(Text),
    Regex { source: String, branches: Option<Vec<Branch>>, priority: i64 },
    Scanner,
}

/// A way for the lexer to find a token, in one mode and those that inherit from it.
pub struct Pattern {
    pub symbol: Symbol,
    pub matcher: Matcher,
    pub skip: bool,
    pub mode: usize,
    pub change: ModeChange,
    pub with: Option<Function>,
    pub place: Place,
}

pub struct Level {
    pub associativity: Associativity,
    pub allow_unused: bool,
    pub place: Place,
}

pub struct Rule {
    pub name: String,
    pub ident: Ident,
    pub attributes: Attributes,
    pub visibility: Option<TokenStream>,
    /// A `pub` rule leads here.
    pub reachable: bool,
    pub ty: Option<TypeId>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone)]
pub struct Alternative {
    pub id: AlternativeId,
    pub name: Option<Ident>,
    pub items: Vec<Item>,
    pub action: Option<Group>,
    /// Those for the action, but for the ones of the rule that is reduced.
    pub lints: TokenStream,
    pub prec: Option<LevelId>,
    pub prefer_shift: bool,
    /// It has `#[lookahead]`, or the rule that it is written in has.
    pub is_marked: bool,
    pub priority: i64,
    /// Its message, if it is a known mistake.
    pub mistake: Option<String>,
    pub place: Place,
}

#[derive(Clone)]
pub struct Item {
    pub binding: Option<Binding>,
    pub expr: Expr,
}

#[derive(Clone)]
pub struct Expr {
    pub form: Form,
    /// Whether it is part of the value of an alternative that has no action.
    pub counts: bool,
    pub place: Place,
    /// For a symbol: which part of its rule's view it is. Zero is none.
    pub slot: u16,
    pub written: Option<Rc<Written>>,
    size: usize,
    depth: usize,
}

/// What the grammar's text has in the place of an expansion, so that a message can quote it.
pub enum Written {
    /// The name of a template's parameter.
    Parameter(String),
    /// A use of a template or an `#[inline]` rule, as `List<Item>`, and the head of that, as `List<X>`.
    Use { text: String, head: String },
}

/// The type of a group.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GroupType {
    Inferred,
    /// It is an `#[inline]` rule or a template of this type.
    Declared(TypeId),
    /// It is a template whose type names a parameter. This is an index into the grammar's `open_types`.
    Open(u32),
    /// It is an `#[inline]` rule of no type.
    Unit,
}

#[derive(Clone)]
pub enum Form {
    Symbol(Symbol),
    Group(Vec<Alternative>, GroupType),
    Optional(Box<Expr>),
    Repeat { item: Box<Expr>, separator: Option<Box<Item>>, at_least_one: bool },
    Spanned(Box<Expr>),
}

impl Expr {
    /// `form` must be no larger than the one that it replaces.
    pub(crate) fn with_form(&self, form: Form) -> Expr {
        Expr { form, written: self.written.clone(), ..*self }
    }

    pub fn children(&self) -> Vec<&Expr> {
        match &self.form {
            Form::Symbol(_) => Vec::new(),
            Form::Group(alternatives, _) => alternatives
                .iter()
                .flat_map(|alternative| &alternative.items)
                .map(|item| &item.expr)
                .listed(),
            Form::Optional(inner)
            | Form::Spanned(inner)
            | Form::Repeat { item: inner, separator: None, .. } => vec![inner],
            Form::Repeat { item, separator: Some(separator), .. } => vec![item, &separator.expr],
        }
    }
}

impl Grammar {
    /// Where to report what concerns all of it.
    pub fn place(&self) -> Span {
        self.header.name.as_ref().map_or(Span::call_site(), Ident::span)
    }

    pub fn symbols(&self) -> usize {
        self.tokens.len() + self.rules.len()
    }

    #[inline(always)]
    pub fn is_token(&self, symbol: Symbol) -> bool {
        symbol.index() < self.tokens.len()
    }

    pub fn rule(&self, symbol: Symbol) -> &Rule {
        &self.rules[symbol.index() - self.tokens.len()]
    }

    pub fn rule_symbol(&self, index: usize) -> Symbol {
        Symbol((self.tokens.len() + index) as u32)
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        self.tokens.get(symbol.index()).map_or_else(|| &self.rule(symbol).name, |token| &token.name)
    }

    /// The symbol as the grammar writes it.
    pub fn spelling(&self, symbol: Symbol) -> String {
        match self.tokens.get(symbol.index()).map(|token| &token.kind) {
            Some(TokenKind::Literal(text)) => text.quoted(),
            Some(TokenKind::Named(name)) => name.to_string(),
            _ => self.name(symbol).to_owned(),
        }
    }

    /// The symbol as a message names it.
    pub fn mention(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::END => "the end of the input".to_owned(),
            _ => format!("`{}`", self.spelling(symbol)),
        }
    }

    /// The token that a soft keyword may stand for.
    #[inline]
    pub fn soft_as(&self, symbol: Symbol) -> Option<Symbol> {
        self.tokens.get(symbol.index())?.soft_as
    }

    pub fn softs(&self, symbol: Symbol) -> &[Symbol] {
        self.tokens.get(symbol.index()).map_or(&[], |token| &token.softs)
    }

    /// The patterns that the built-in lexer looks for in a mode, by index. A mode's own declaration
    /// of a token hides the ones that it would inherit.
    pub fn patterns_in(&self, mode: usize) -> Vec<usize> {
        let (mut found, mut is_hidden) = (Vec::new(), vec![false; self.tokens.len()]);
        for &mode in self.modes.get(mode).map_or(&[mode][..], |mode| &mode.line) {
            let nearer = found.len();
            found.push_all((0..self.patterns.len()).filter(|&index| {
                let Pattern { symbol, matcher, mode: own, .. } = &self.patterns[index];
                *own == mode && !matches!(matcher, Matcher::Scanner) && !is_hidden[symbol.index()]
            }));
            found[nearer..]
                .iter()
                .for_each(|&index| is_hidden[self.patterns[index].symbol.index()] = true);
            is_hidden[Symbol::SKIPPED.index()] = false;
        }
        found
    }

    /// Whether layout sees no line break in what the pattern skips.
    pub fn is_excepted(&self, pattern: &Pattern) -> bool {
        self.layout.as_ref().is_some_and(|layout| layout.except.contains(&pattern.symbol))
    }

    pub fn has_own_lexer(&self) -> bool {
        self.header.token_type.is_some()
    }

    /// The `pub` rules.
    pub fn entries(&self) -> Vec<Symbol> {
        (0..self.rules.len())
            .filter(|&index| self.rules[index].visibility.is_some())
            .map(|index| self.rule_symbol(index))
            .listed()
    }

    pub fn is_unknown(&self, symbol: Symbol) -> bool {
        self.tokens
            .get(symbol.index())
            .is_some_and(|token| matches!(token.kind, TokenKind::Unknown))
    }

    fn intern_type(&mut self, spellings: &mut Vec<String>, ty: &TokenStream) -> TypeId {
        let spelling = spelling(ty);
        TypeId::new(spellings.iter().position(|known| *known == spelling).unwrap_or_else(|| {
            spellings.push(spelling);
            self.types.push(ty.clone());
            self.types.len() - 1
        }))
    }
}

/// Equal only for equal types. Which crate a `$crate` is shows in its hygiene, with which the debug form
/// of a span begins.
fn spelling(ty: &TokenStream) -> String {
    let (mut spelling, mut pending) = (ty.to_string(), vec![ty.clone()]);
    while let Some(stream) = pending.pop().filter(|_| spelling.contains("$crate")) {
        for token in stream {
            match token {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(word) if word == "$crate" => {
                    spelling.extend(format!("{:?}", word.span()).split(" bytes(").next());
                }
                _ => {}
            }
        }
    }
    spelling
}
