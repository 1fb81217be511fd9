//! A LALRPOP grammar as it is written.

use rrp::Span;
use std::fmt::{self, Display, Formatter};

/// Something that cannot be imported, and its place in the file.
pub struct Refusal(pub Span, pub String);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Terminal {
    Quoted(String),
    Regex(String),
    Bare(String),
}

/// One of the two places in the gap between two tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Where the next token starts, which is what `@L` means as a rule.
    Start,
    /// Where the last token ends, as for `@R`.
    End,
}

#[derive(Clone, PartialEq)]
pub enum Symbol {
    Terminal(Terminal),
    /// A rule, or a parameter of a macro.
    Name(String),
    Macro(String, Vec<Symbol>),
    Group(Vec<Item>),
    Repeat(Box<Symbol>, char),
    Place(Side),
    Error,
}

/// What binds a value: `x`, `mut x` or a tuple of those.
#[derive(Clone, PartialEq)]
pub struct Pattern {
    pub text: String,
    /// The same without any `mut`, which makes it an expression.
    pub value: String,
}

#[derive(Clone, PartialEq)]
pub enum Pick {
    None,
    /// `<X>`
    Chosen,
    Named(Pattern),
}

#[derive(Clone, PartialEq)]
pub struct Item {
    pub pick: Pick,
    pub symbol: Symbol,
}

#[derive(Clone)]
pub enum TypePiece {
    Text(String),
    /// A name alone, which may be a macro's parameter; or a symbol between two `#`.
    Of(Symbol),
    /// A `&` without a lifetime.
    Borrow,
}

pub type Type = Vec<TypePiece>;

#[derive(Clone)]
pub struct Attribute {
    pub name: String,
    /// All that stands between the brackets.
    pub text: String,
    /// The string in `name = "…"`, or in `name(key = "…")`.
    pub value: Option<String>,
}

#[derive(Clone)]
pub struct Condition {
    pub parameter: String,
    pub operator: String,
    pub text: String,
}

#[derive(Clone)]
pub struct Action {
    pub code: String,
    pub may_fail: bool,
}

#[derive(Clone, Default)]
pub struct Alternative {
    pub span: Span,
    pub attributes: Vec<Attribute>,
    pub items: Vec<Item>,
    pub condition: Option<Condition>,
    pub action: Option<Action>,
}

#[derive(Clone)]
pub struct Rule {
    /// That of its head.
    pub span: Span,
    pub attributes: Vec<Attribute>,
    pub visibility: String,
    /// That of a macro's instance is the use that it stands for, as in `Comma<Expr>`.
    pub name: String,
    pub parameters: Vec<String>,
    pub ty: Option<Type>,
    pub alternatives: Vec<Alternative>,
}

/// A line of a `match` block.
pub struct Mapping {
    pub span: Span,
    /// None for `_`.
    pub from: Option<Terminal>,
    /// None if the text is skipped.
    pub to: Option<Terminal>,
}

/// A line of the `enum` in an `extern` block.
pub struct Conversion {
    pub span: Span,
    pub attributes: Vec<Attribute>,
    pub terminal: Terminal,
    pub pattern: String,
}

#[derive(Default)]
pub struct Grammar {
    /// That of the `grammar` line.
    pub span: Span,
    /// Each `#![…]` and each `use`.
    pub preamble: Vec<(Span, String)>,
    pub generics: Vec<String>,
    pub parameters: Vec<(String, Type)>,
    pub where_clause: String,
    /// The blocks of `match … else …`, the strongest first.
    pub rungs: Vec<Vec<Mapping>>,
    /// `Location` and `Error`.
    pub associated: Vec<(String, Type)>,
    pub token_type: Option<Type>,
    pub conversions: Vec<Conversion>,
    pub rules: Vec<Rule>,
}

impl Item {
    pub fn plain(symbol: Symbol) -> Item {
        Item { pick: Pick::None, symbol }
    }
}

/// The indices of the items that make the value of a sequence, or that `<>` stands for.
pub fn selected(items: &[Item]) -> Vec<usize> {
    let rank = |item: &Item| match item.pick {
        Pick::None => 0,
        Pick::Chosen => 1,
        Pick::Named(_) => 2,
    };
    let best = items.iter().map(rank).max();
    (0..items.len()).filter(|&index| Some(rank(&items[index])) == best).collect()
}

impl Symbol {
    pub fn children(&self) -> Vec<&Symbol> {
        match self {
            Symbol::Macro(_, arguments) => arguments.iter().collect(),
            Symbol::Group(items) => items.iter().map(|item| &item.symbol).collect(),
            Symbol::Repeat(inner, _) => vec![inner],
            _ => Vec::new(),
        }
    }

    /// Whether it, or any symbol in it, is so.
    pub fn has(&self, is_so: &dyn Fn(&Symbol) -> bool) -> bool {
        is_so(self) || self.children().into_iter().any(|child| child.has(is_so))
    }

    /// Calls `visit` for each name in it, in the order of the text.
    pub fn for_each_name(&mut self, visit: &mut dyn FnMut(&mut Symbol)) {
        match self {
            Symbol::Name(_) => visit(self),
            Symbol::Macro(_, all) => all.iter_mut().for_each(|one| one.for_each_name(visit)),
            Symbol::Group(all) => all.iter_mut().for_each(|one| one.symbol.for_each_name(visit)),
            Symbol::Repeat(inner, _) => inner.for_each_name(visit),
            _ => {}
        }
    }
}

impl Rule {
    pub fn is_inline(&self) -> bool {
        self.attributes.iter().any(|attribute| attribute.name == "inline")
    }

    /// Those that its alternatives have at their top level.
    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.alternatives.iter().flat_map(|one| &one.items).map(|item| &item.symbol)
    }

    pub fn actions(&self) -> impl Iterator<Item = &Action> {
        self.alternatives.iter().filter_map(|alternative| alternative.action.as_ref())
    }
}

impl Grammar {
    pub fn associated(&self, name: &str) -> Option<&Type> {
        self.associated.iter().find(|(own, _)| own == name).map(|(_, ty)| ty)
    }
}

/// This is the name that LALRPOP gives it, by which it sorts what it inlines.
impl Display for Symbol {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Symbol::Terminal(Terminal::Quoted(text)) => write!(f, "{text:?}"),
            Symbol::Terminal(Terminal::Regex(text)) => write!(f, "r#{text:?}#"),
            Symbol::Terminal(Terminal::Bare(name)) | Symbol::Name(name) => f.write_str(name),
            Symbol::Macro(name, arguments) => {
                let arguments = Vec::from_iter(arguments.iter().map(Symbol::to_string));
                write!(f, "{name}<{}>", arguments.join(", "))
            }
            Symbol::Group(items) => {
                let show = |Item { pick, symbol }: &Item| match pick {
                    Pick::None => symbol.to_string(),
                    _ => format!("<{symbol}>"),
                };
                write!(f, "({})", Vec::from_iter(items.iter().map(show)).join(" "))
            }
            Symbol::Repeat(inner, operator) => write!(f, "{inner}{operator}"),
            Symbol::Place(Side::Start) => f.write_str("@L"),
            Symbol::Place(Side::End) => f.write_str("@R"),
            Symbol::Error => f.write_str("!"),
        }
    }
}
