//! A grammar as the generator knows it. Rule 0 is the one that is called.

use crate::probe::Growth;
use crate::vocabulary::{TokenId, Use};

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Unit,
    /// `&str`, or a `Span` with `type Token`.
    Text,
    /// Counts its drops, and has no `Clone`.
    Shown,
    Number,
    Option(Box<Type>),
    List(Box<Type>),
    Spanned(Box<Type>),
    Tuple(Vec<Type>),
}

#[derive(Clone, Debug)]
pub enum Expr {
    Token(TokenId),
    Error,
    Rule(usize),
    Parameter(usize),
    Template(usize, Vec<Expr>),
    Group(Vec<Alternative>),
    /// Only expansion makes it: the body of an `#[inline]` rule, with that rule's type.
    Inlined(Vec<Alternative>, Option<Type>),
    Optional(Box<Expr>),
    Repeat {
        item: Box<Expr>,
        separator: Option<Box<Item>>,
        at_least_one: bool,
    },
    Spanned(Box<Expr>),
}

#[derive(Clone, Debug)]
pub struct Item {
    pub expr: Expr,
    pub is_bound: bool,
    /// It is bound with `..`.
    pub is_iterator: bool,
    /// The number in the name that binds it for a view.
    pub part: Option<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    Plain,
    /// It fails on some values, with `?` or with `return`.
    Tries,
    Returns,
    /// It calls a macro, which could hide either.
    Hides,
    /// Its value is its first binding's, moved.
    Forwards,
}

/// It shows its number and its bindings, and makes a value of its type from that.
#[derive(Clone, Debug)]
pub struct Action {
    pub number: u32,
    pub ty: Type,
    pub style: Style,
    pub shows_span: bool,
    /// It shows `span!(next)`.
    pub shows_next: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fixity {
    Left,
    Right,
    Nonassoc,
    Prefix,
    Postfix,
}

/// Its operators stand in one alternative, and nowhere else.
#[derive(Clone, Debug)]
pub struct Level {
    pub fixity: Fixity,
    pub operators: Vec<TokenId>,
    /// Higher binds tighter.
    pub rank: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Ranking {
    #[default]
    None,
    /// An index into the levels.
    Level(usize),
    /// `"when" D ("else" D)?`, with `#[prefer_shift]`.
    Dangling,
    /// A copy of the one before it, with a lower priority.
    Outranked,
    /// It has this `#[priority]` among the alternatives of other rules, which may drop sentences.
    Priority(i8),
}

#[derive(Clone, Debug, Default)]
pub struct Alternative {
    pub items: Vec<Item>,
    pub action: Option<Action>,
    pub ranking: Ranking,
    /// It has `#[lookahead]`.
    pub is_marked: bool,
    /// The number in its `#[error]`.
    pub mistake: Option<u8>,
    /// The number in its `#[name]`.
    pub variant: Option<u8>,
}

#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub ty: Option<Type>,
    pub is_inline: bool,
    pub is_public: bool,
    pub has_label: bool,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug)]
pub struct Template {
    pub parameters: usize,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug)]
pub struct Layout {
    pub newline: TokenId,
    pub after: Option<Vec<TokenId>>,
    pub has_indent: bool,
    /// `"("` and `")"`.
    pub has_brackets: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub has_marks: bool,
    /// It may have alternatives with `Ranking::Priority`.
    pub has_priorities: bool,
    /// It may have alternatives with `#[error]`.
    pub has_mistakes: bool,
    pub has_views: bool,
    /// Another `pub` rule makes its tables large.
    pub has_ballast: bool,
    /// The `pub` rule that is written first.
    pub leading_rule: usize,
    /// `ID` is a `#[word]`.
    pub has_words: bool,
    /// These may stand for `ID`.
    pub softs: Vec<TokenId>,
    pub layout: Option<Layout>,
    /// That of its scanner, if it has one.
    pub growth: Growth,
    /// The mode `text` must be closed.
    pub must_close: bool,
    pub is_contextual: bool,
    pub has_own_lexer: bool,
    pub reads_bytes: bool,
    pub has_context: bool,
    pub has_error_type: bool,
    pub skips: Vec<TokenId>,
    pub levels: Vec<Level>,
    pub rules: Vec<Rule>,
    pub templates: Vec<Template>,
}

impl Item {
    pub fn plain(expr: Expr) -> Item {
        Item { expr, is_bound: false, is_iterator: false, part: None }
    }
}

impl Rule {
    pub fn has_priority(&self) -> bool {
        self.alternatives.iter().any(|one| matches!(one.ranking, Ranking::Priority(_)))
    }
}

impl Alternative {
    pub fn of(exprs: impl IntoIterator<Item = Expr>) -> Alternative {
        Alternative { items: exprs.into_iter().map(Item::plain).collect(), ..Default::default() }
    }

    /// Of the alternatives that fit one handle, the one with the least wins.
    pub fn rank(&self) -> i8 {
        match self.ranking {
            Ranking::Priority(priority) => -priority,
            Ranking::Outranked => 1,
            _ => 0,
        }
    }

    pub fn message(&self) -> Option<String> {
        self.mistake.map(|number| format!("mistake {number}"))
    }

    /// What its action sees, in order: each item, and then the separators in it. A separator's
    /// value is a list.
    pub fn bindings(&self) -> Vec<(&Item, bool)> {
        let mut bound = Vec::new();
        for item in &self.items {
            bound.extend(item.is_bound.then_some((item, false)));
            item.expr.add_separators(&mut bound);
        }
        bound
    }
}

impl Expr {
    fn add_separators<'a>(&'a self, bound: &mut Vec<(&'a Item, bool)>) {
        match self {
            Expr::Optional(inner) | Expr::Spanned(inner) => inner.add_separators(bound),
            Expr::Repeat { item, separator, .. } => {
                item.add_separators(bound);
                bound
                    .extend(separator.as_deref().filter(|one| one.is_bound).map(|one| (one, true)));
            }
            _ => {}
        }
    }

    /// It and all inside it.
    pub fn visit<'a>(&'a self, see: &mut dyn FnMut(&'a Expr)) {
        see(self);
        match self {
            Expr::Token(_) | Expr::Error | Expr::Rule(_) | Expr::Parameter(_) => {}
            Expr::Template(_, arguments) => arguments.iter().for_each(|one| one.visit(see)),
            Expr::Group(all) | Expr::Inlined(all, _) => visit_all(all, see),
            Expr::Optional(inner) | Expr::Spanned(inner) => inner.visit(see),
            Expr::Repeat { item, separator, .. } => {
                item.visit(see);
                separator.iter().for_each(|one| one.expr.visit(see));
            }
        }
    }
}

pub fn visit_all<'a>(alternatives: &'a [Alternative], see: &mut dyn FnMut(&'a Expr)) {
    alternatives.iter().flat_map(|one| &one.items).for_each(|item| item.expr.visit(see));
}

impl Grammar {
    pub fn visit<'a>(&'a self, see: &mut dyn FnMut(&'a Expr)) {
        self.rules.iter().for_each(|rule| visit_all(&rule.alternatives, see));
        self.templates.iter().for_each(|template| visit_all(&template.alternatives, see));
    }

    pub fn has(&self, is_wanted: impl Fn(&Expr) -> bool) -> bool {
        let mut found = false;
        self.visit(&mut |expr| found |= is_wanted(expr));
        found
    }

    /// Whether a priority may make a known mistake of a sentence that is proper to Earley's parser.
    pub fn lets_mistake_win(&self) -> bool {
        let mut all = self.rules.iter().flat_map(|rule| &rule.alternatives);
        all.any(|one| one.mistake.is_some() && matches!(one.ranking, Ranking::Priority(_)))
    }

    pub fn without_mistakes(&self) -> Grammar {
        let mut proper = self.clone();
        proper
            .rules
            .iter_mut()
            .for_each(|rule| rule.alternatives.retain(|one| one.mistake.is_none()));
        proper
    }

    pub fn skips_line_breaks(&self) -> bool {
        self.skips.iter().all(|skip| skip.usage != Use::InlineBlanks)
    }

    /// The skips, and the tokens that some rule or declaration names.
    pub fn tokens(&self) -> Vec<TokenId> {
        let mut tokens = self.skips.clone();
        self.visit(&mut |expr| {
            if let Expr::Token(token) = expr {
                tokens.push(*token);
            }
        });
        tokens.extend(&self.softs);
        tokens.extend((!self.softs.is_empty()).then(|| TokenId::named("ID")));
        if let Some(layout) = &self.layout {
            tokens.extend(layout.after.iter().flatten());
            tokens.extend(["(", ")"].map(TokenId::named).iter().filter(|_| layout.has_brackets));
        }
        tokens.sort();
        tokens.dedup();
        tokens
    }

    /// With templates and `#[inline]` rules put in place. Neither can contain itself: each names
    /// only those that were made before it.
    pub fn expanded(&self) -> Grammar {
        let expand = |rule: &Rule| Rule {
            alternatives: self.expand_all(&rule.alternatives, &[]),
            ..rule.clone()
        };
        Grammar { rules: self.rules.iter().map(expand).collect(), ..self.clone() }
    }

    fn expand_all(&self, alternatives: &[Alternative], arguments: &[Expr]) -> Vec<Alternative> {
        let expand = |alternative: &Alternative| Alternative {
            items: alternative.items.iter().map(|item| self.expand_item(item, arguments)).collect(),
            ..alternative.clone()
        };
        alternatives.iter().map(expand).collect()
    }

    fn expand_item(&self, item: &Item, arguments: &[Expr]) -> Item {
        Item { expr: self.expand(&item.expr, arguments), ..*item }
    }

    pub fn expand(&self, expr: &Expr, arguments: &[Expr]) -> Expr {
        let inner = |inner: &Expr| Box::new(self.expand(inner, arguments));
        match expr {
            Expr::Rule(rule) if self.rules[*rule].is_inline => {
                let Rule { alternatives, ty, .. } = &self.rules[*rule];
                Expr::Inlined(self.expand_all(alternatives, &[]), ty.clone())
            }
            Expr::Parameter(index) => arguments.get(*index).unwrap_or(expr).clone(),
            Expr::Template(template, given) => {
                let given: Vec<Expr> = given.iter().map(|one| *inner(one)).collect();
                Expr::Group(self.expand_all(&self.templates[*template].alternatives, &given))
            }
            Expr::Group(all) => Expr::Group(self.expand_all(all, arguments)),
            Expr::Optional(one) => Expr::Optional(inner(one)),
            Expr::Spanned(one) => Expr::Spanned(inner(one)),
            Expr::Repeat { item, separator, at_least_one } => Expr::Repeat {
                item: inner(item),
                separator: separator.as_ref().map(|one| Box::new(self.expand_item(one, arguments))),
                at_least_one: *at_least_one,
            },
            Expr::Token(_) | Expr::Error | Expr::Rule(_) | Expr::Inlined(..) => expr.clone(),
        }
    }
}
