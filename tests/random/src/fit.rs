//! How the children of a node fit the right side of its rule.

use crate::model::{Alternative, Expr};
use std::ops::Range;

/// How some children fit an expression.
#[derive(Clone)]
pub struct Fit<'g> {
    pub children: Range<usize>,
    pub alternative: Option<&'g Alternative>,
    /// Of a repeat: items and separators, by turns.
    pub parts: Vec<Fit<'g>>,
}

pub struct Child {
    pub name: String,
    pub value: String,
    /// From its first token to its last. None if it has none but those that recovery supplied.
    pub extent: Option<Range<usize>>,
}

pub struct Handle {
    pub children: Vec<Child>,
    /// The end of the token before it.
    pub before: usize,
}

impl Handle {
    pub fn extent(&self, children: Range<usize>) -> Option<Range<usize>> {
        let extents =
            || self.children[children.clone()].iter().filter_map(|child| child.extent.clone());
        Some(extents().next()?.start..extents().next_back()?.end)
    }

    pub fn span(&self, children: Range<usize>) -> Range<usize> {
        let before = self.extent(0..children.start).map_or(self.before, |extent| extent.end);
        self.extent(children).unwrap_or(before..before)
    }

    /// One way for each place at which `expr` can end. The grammar leaves no two with other values.
    fn fits<'g>(&self, expr: &'g Expr, from: usize) -> Vec<Fit<'g>> {
        let nothing = Fit { children: from..from, alternative: None, parts: Vec::new() };
        let symbol = |name: &str| {
            let is_next = self.children.get(from).is_some_and(|child| child.name == name);
            Vec::from_iter(is_next.then(|| Fit { children: from..from + 1, ..nothing.clone() }))
        };
        let mut fits = match expr {
            Expr::Token(token) => symbol(&token.shown()),
            Expr::Rule(rule) => symbol(&format!("R{rule}")),
            Expr::Error | Expr::Parameter(_) | Expr::Template(..) => symbol("error"),
            Expr::Group(all) | Expr::Inlined(all, _) => self.choices(all, from),
            Expr::Spanned(inner) => self.then(&[nothing], inner),
            Expr::Optional(inner) => [vec![nothing.clone()], self.then(&[nothing], inner)].concat(),
            Expr::Repeat { item, separator, at_least_one } => {
                let mut all = Vec::from_iter((!at_least_one).then(|| nothing.clone()));
                let (mut latest, mut ends) = (self.then(&[nothing], item), Vec::new());
                while !latest.is_empty() {
                    ends.extend(latest.iter().map(|fit| fit.children.end));
                    all.extend(latest.iter().cloned());
                    if let Some(separator) = separator {
                        latest = self.then(&latest, &separator.expr);
                    }
                    latest = self.then(&latest, item);
                    latest.retain(|fit| !ends.contains(&fit.children.end));
                }
                all
            }
        };
        fits.sort_by_key(|fit| fit.children.end);
        fits.dedup_by_key(|fit| fit.children.end);
        fits
    }

    fn then<'g>(&self, before: &[Fit<'g>], expr: &'g Expr) -> Vec<Fit<'g>> {
        let mut fits: Vec<Fit<'g>> = Vec::new();
        for fit in before {
            for part in self.fits(expr, fit.children.end) {
                if fits.iter().all(|known| known.children.end != part.children.end) {
                    let children = fit.children.start..part.children.end;
                    fits.push(Fit {
                        children,
                        alternative: fit.alternative,
                        parts: [&fit.parts[..], &[part]].concat(),
                    });
                }
            }
        }
        fits
    }

    pub fn choices<'g>(&self, alternatives: &'g [Alternative], from: usize) -> Vec<Fit<'g>> {
        let fits = |alternative: &'g Alternative| {
            let start =
                Fit { children: from..from, alternative: Some(alternative), parts: Vec::new() };
            alternative.items.iter().fold(vec![start], |fits, item| self.then(&fits, &item.expr))
        };
        alternatives.iter().flat_map(fits).collect()
    }
}
