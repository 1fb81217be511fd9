//! Railroad diagrams.

use railroad::{
    Choice, Comment, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Stack, Terminal,
};
use rrp_core::grammar::{Alternative, Expr, Form, Grammar, Rule, TokenKind};

pub const STYLE: &str = include_str!("diagram.css");
/// A wider sequence is folded onto further lines.
const WIDEST: i64 = 760;

type Part = Box<dyn Node>;

fn sequence(grammar: &Grammar, alternative: &Alternative) -> Part {
    let mut lines = vec![Sequence::default()];
    let note = alternative
        .mistake
        .iter()
        .map(|message| Box::new(Comment::new(format!("error: {message}"))) as Part);
    for part in note.chain(alternative.items.iter().map(|item| part(grammar, &item.expr))) {
        match lines.last_mut() {
            Some(line) if line.width() + part.width() <= WIDEST || line.width() == 0 => {
                line.push(part);
            }
            _ => lines.push(Sequence::new(vec![part])),
        }
    }
    if lines.len() == 1 { Box::new(lines.remove(0)) } else { Box::new(Stack::new(lines)) }
}

fn choice(grammar: &Grammar, alternatives: &[Alternative]) -> Part {
    match alternatives {
        [only] => sequence(grammar, only),
        _ => Box::new(Choice::new(alternatives.iter().map(|one| sequence(grammar, one)).collect())),
    }
}

fn part(grammar: &Grammar, expr: &Expr) -> Part {
    match &expr.form {
        Form::Symbol(symbol) => {
            let name = grammar.name(*symbol).to_owned();
            match grammar.tokens.get(symbol.index()).map(|token| &token.kind) {
                None => {
                    Box::new(Link::new(NonTerminal::new(name.clone()), format!("#rule-{name}")))
                }
                Some(TokenKind::Named(_)) => {
                    Box::new(Link::new(Terminal::new(name.clone()), format!("#token-{name}")))
                }
                Some(_) => Box::new(Terminal::new(name)),
            }
        }
        Form::Group(alternatives, _) => choice(grammar, alternatives),
        Form::Optional(inner) => Box::new(Optional::new(part(grammar, inner))),
        Form::Spanned(inner) => part(grammar, inner),
        Form::Repeat { item, separator, at_least_one } => {
            let back: Part = separator
                .as_ref()
                .map_or(Box::new(Empty), |separator| part(grammar, &separator.expr));
            let repeat = Repeat::new(part(grammar, item), back);
            if *at_least_one { Box::new(repeat) } else { Box::new(Optional::new(repeat)) }
        }
    }
}

pub fn of(grammar: &Grammar, rule: &Rule) -> Diagram<Sequence<Part>> {
    let parts: Vec<Part> =
        vec![Box::new(SimpleStart), choice(grammar, &rule.alternatives), Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(parts));
    let width = diagram.width();
    diagram.attr("width".to_owned()).or_insert(width.to_string());
    diagram
}

/// With its own style, for a file.
pub fn by_itself(grammar: &Grammar, rule: &Rule) -> String {
    let mut diagram = of(grammar, rule);
    diagram.add_css(STYLE);
    diagram.to_string()
}
