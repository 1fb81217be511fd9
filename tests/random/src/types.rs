//! The types of values, by the manual's rules. Every expression here has been expanded.

use crate::model::{Alternative, Expr, Grammar, Style, Type};

impl Grammar {
    /// Whether it is part of the value of an alternative that has no action.
    pub fn counts(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Token(token) if self.has_own_lexer => token.has_value,
            Expr::Token(token) => !token.is_literal() && !token.is_supplied(),
            Expr::Rule(rule) => self.rules[*rule].ty.is_some(),
            Expr::Inlined(_, ty) => ty.is_some(),
            Expr::Optional(inner) | Expr::Repeat { item: inner, separator: None, .. } => {
                self.counts(inner)
            }
            _ => true,
        }
    }

    /// None if its alternatives disagree, which is fine as long as nothing uses its value.
    pub fn type_of(&self, expr: &Expr) -> Option<Type> {
        let inner = |inner: &Expr| self.type_of(inner).map(Box::new);
        Some(match expr {
            Expr::Token(token) if self.has_own_lexer && token.has_value => Type::Number,
            Expr::Token(_) | Expr::Error => Type::Text,
            Expr::Rule(rule) => self.rules[*rule].ty.clone().unwrap_or(Type::Unit),
            Expr::Inlined(_, ty) => ty.clone().unwrap_or(Type::Unit),
            Expr::Group(all) => {
                let first = self.value_type(&all[0]);
                all[1..].iter().all(|one| self.value_type(one) == first).then_some(first)??
            }
            Expr::Optional(one) => Type::Option(inner(one)?),
            Expr::Repeat { item, .. } => Type::List(inner(item)?),
            Expr::Spanned(one) => Type::Spanned(inner(one)?),
            Expr::Parameter(_) | Expr::Template(..) => return None,
        })
    }

    /// The repeat whose items a `..` before the expression would bind, and how many options lie around it.
    pub fn listed<'e>(&self, expr: &'e Expr) -> Option<(&'e Expr, usize)> {
        match expr {
            Expr::Repeat { .. } => Some((expr, 0)),
            Expr::Optional(inner) => self.listed(inner).map(|(list, options)| (list, options + 1)),
            Expr::Group(all) | Expr::Inlined(all, Some(_)) => {
                let [Alternative { items, action: None, .. }] = &all[..] else { return None };
                let counted = Vec::from_iter(items.iter().filter(|item| self.counts(&item.expr)));
                if let [only] = counted[..] { self.listed(&only.expr) } else { None }
            }
            _ => None,
        }
    }

    pub fn value_type(&self, alternative: &Alternative) -> Option<Type> {
        if let Some(action) = &alternative.action {
            return Some(action.ty.clone());
        }
        let counted = alternative.items.iter().filter(|item| self.counts(&item.expr));
        let mut types: Vec<Type> =
            counted.map(|item| self.type_of(&item.expr)).collect::<Option<_>>()?;
        match types.len() {
            0 => Some(Type::Text),
            1 => types.pop(),
            _ => Some(Type::Tuple(types)),
        }
    }

    pub fn binding_types(&self, alternative: &Alternative) -> Option<Vec<Type>> {
        let types = alternative.bindings().into_iter().map(|(item, is_separator)| {
            let list = self.listed(&item.expr).filter(|_| item.is_iterator && !is_separator);
            let ty = self.type_of(list.map_or(&item.expr, |list| list.0))?;
            Some(if is_separator { Type::List(Box::new(ty)) } else { ty })
        });
        types.collect()
    }

    fn action_fits(&self, alternative: &Alternative) -> bool {
        let Some(action) = &alternative.action else { return alternative.bindings().is_empty() };
        self.binding_types(alternative).is_some_and(|types| {
            action.style != Style::Forwards || types.first() == Some(&action.ty)
        })
    }

    /// Whether rustc will accept it.
    pub fn is_well_typed(&self) -> bool {
        let mut fits = true;
        for rule in &self.rules {
            fits &= rule.alternatives.iter().all(|one| match (&rule.ty, &one.action) {
                (None, None) => true,
                (ty, _) => self.value_type(one) == Some(ty.clone().unwrap_or(Type::Unit)),
            });
            fits &= rule.alternatives.iter().all(|one| self.action_fits(one));
            crate::model::visit_all(&rule.alternatives, &mut |expr| {
                if let Expr::Group(all) = expr {
                    fits &= all.iter().all(|one| self.action_fits(one));
                }
            });
        }
        fits
    }
}
