//! A grammar whose tokens are letters, and its text for the macro. Rule 0 is the entry.

pub const LETTERS: [char; 4] = ['a', 'b', 'c', 'd'];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Token(char),
    Rule(usize),
}

#[derive(Clone, Debug)]
pub enum Expr {
    Symbol(Symbol),
    Group(Vec<Alternative>),
    Optional(Box<Expr>),
    Repeat { item: Box<Expr>, separator: Option<Box<Expr>>, at_least_one: bool },
    Spanned(Box<Expr>),
}

#[derive(Clone, Debug)]
pub struct Alternative {
    /// Each with whether it is bound.
    pub items: Vec<(Expr, bool)>,
    /// The number that its action puts before the bound values.
    pub action: Option<u32>,
}

#[derive(Clone, Debug)]
pub struct Grammar {
    pub rules: Vec<Vec<Alternative>>,
}

impl Expr {
    /// Whether it is part of the value of an alternative without an action.
    pub fn counts(&self) -> bool {
        match self {
            Expr::Symbol(Symbol::Token(_)) => false,
            Expr::Optional(inner) | Expr::Repeat { item: inner, separator: None, .. } => {
                inner.counts()
            }
            _ => true,
        }
    }

    fn text(&self, typed: bool) -> String {
        match self {
            Expr::Symbol(Symbol::Token(letter)) => format!("\"{letter}\""),
            Expr::Symbol(Symbol::Rule(rule)) => format!("R{rule}"),
            Expr::Group(alternatives) => format!("({})", choice(alternatives, typed)),
            Expr::Optional(inner) => format!("{}?", inner.text(typed)),
            Expr::Repeat { item, separator: None, at_least_one } => {
                format!("{}{}", item.text(typed), if *at_least_one { "+" } else { "*" })
            }
            Expr::Repeat { item, separator: Some(separator), at_least_one } => {
                let operator = if *at_least_one { "$" } else { "$*" };
                format!("{} {operator} {}", item.text(typed), separator.text(typed))
            }
            Expr::Spanned(inner) => format!("(@{})", inner.text(typed)),
        }
    }
}

fn choice(alternatives: &[Alternative], typed: bool) -> String {
    let text = |alternative: &Alternative| {
        let action = alternative.action.filter(|_| typed);
        let (mut text, mut names) = (String::new(), String::new());
        for (index, (item, bound)) in alternative.items.iter().enumerate() {
            if *bound && action.is_some() {
                text += &format!("v{index}:");
                names += &format!("&v{index}, ");
            }
            text += &format!("{} ", item.text(typed));
        }
        text + &action.map_or(String::new(), |number| format!("{{ show({number}, &[{names}]) }}"))
    };
    alternatives.iter().map(text).collect::<Vec<String>>().join(" | ")
}

impl Grammar {
    /// If it is `typed`, it needs a type `Shown` and a function `show` that makes one.
    pub fn text(&self, typed: bool) -> String {
        self.text_with("", typed)
    }

    /// Every rule has `#[lookahead]`.
    pub fn marked_text(&self, typed: bool) -> String {
        self.text_with("#[lookahead] ", typed)
    }

    fn text_with(&self, attribute: &str, typed: bool) -> String {
        let ty = if typed { ": Shown" } else { "" };
        let rule = |(index, alternatives): (usize, &Vec<Alternative>)| {
            format!(
                "{attribute}{}R{index}{ty} = {};\n",
                if index == 0 { "pub " } else { "" },
                choice(alternatives, typed)
            )
        };
        let rules: String = self.rules.iter().enumerate().map(rule).collect();
        format!("#[allow(unused)] pub mod g; skip \" \";\n{rules}")
    }
}

/// The tokens with a space between each two.
pub fn spell(tokens: &[char]) -> String {
    tokens.iter().map(char::to_string).collect::<Vec<String>>().join(" ")
}
