//! Derives a sentence, and with it its tree. The grammar has been expanded.

use crate::model::{Alternative, Expr, Fixity, Grammar, Ranking};
use crate::vocabulary::TokenId;
use fastrand::Rng;

const NEVER: usize = 1 << 20;

#[derive(Clone, Debug)]
pub enum Derived {
    Token(TokenId),
    Rule(usize, Ranking, Vec<Derived>),
}

/// For each rule, the least depth of a derivation without `error`.
pub struct Costs(Vec<usize>);

impl Costs {
    pub fn new(grammar: &Grammar) -> Costs {
        let mut costs = Costs(vec![NEVER; grammar.rules.len()]);
        for _ in 0..grammar.rules.len() {
            costs = Costs(
                grammar
                    .rules
                    .iter()
                    .map(|rule| NEVER.min(1 + costs.least(&rule.alternatives)))
                    .collect(),
            );
        }
        costs
    }

    pub fn all_end(&self) -> bool {
        !self.0.contains(&NEVER)
    }

    fn least(&self, alternatives: &[Alternative]) -> usize {
        alternatives.iter().map(|one| self.sequence(one)).min().unwrap_or(NEVER)
    }

    fn sequence(&self, alternative: &Alternative) -> usize {
        alternative.items.iter().map(|item| self.expr(&item.expr)).max().unwrap_or(0)
    }

    fn expr(&self, expr: &Expr) -> usize {
        match expr {
            Expr::Error => NEVER,
            Expr::Rule(rule) => self.0[*rule],
            Expr::Group(all) | Expr::Inlined(all, _) => self.least(all),
            Expr::Spanned(inner) | Expr::Repeat { item: inner, at_least_one: true, .. } => {
                self.expr(inner)
            }
            _ => 0,
        }
    }
}

pub struct Deriver<'a> {
    pub grammar: &'a Grammar,
    pub costs: &'a Costs,
    pub rng: &'a mut Rng,
    /// Free choices that are left; after them, each is the one that ends soonest.
    pub fuel: usize,
}

impl Derived {
    pub fn tokens(&self) -> Vec<TokenId> {
        match self {
            Derived::Token(token) => vec![*token],
            Derived::Rule(_, _, children) => children.iter().flat_map(Derived::tokens).collect(),
        }
    }

    /// The operators that are open to one side, from here down that edge.
    fn spine(&self, grammar: &Grammar, is_left: bool) -> Vec<usize> {
        let Derived::Rule(_, Ranking::Level(level), children) = self else { return Vec::new() };
        let (closed, edge) = match is_left {
            true => (Fixity::Prefix, &children[0]),
            false => (Fixity::Postfix, &children[children.len() - 1]),
        };
        if grammar.levels[*level].fixity == closed {
            return Vec::new();
        }
        [vec![*level], edge.spine(grammar, is_left)].concat()
    }

    fn ends_without_else(&self) -> bool {
        matches!(self, Derived::Rule(_, Ranking::Dangling, children) if children.len() == 2 || children[3].ends_without_else())
    }
}

impl Deriver<'_> {
    fn is_free(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        self.fuel > 0
    }

    fn choose<'g>(&mut self, alternatives: &'g [Alternative]) -> &'g Alternative {
        let most = if self.is_free() { NEVER - 1 } else { self.costs.least(alternatives) };
        let fitting = alternatives.iter().filter(|one| self.costs.sequence(one) <= most);
        self.rng.choice(fitting.collect::<Vec<&Alternative>>()).unwrap()
    }

    /// Whether precedence gives these children to an alternative that is ranked so.
    fn is_chosen(&self, ranking: Ranking, children: &[Derived]) -> bool {
        let levels = &self.grammar.levels;
        let level = match ranking {
            Ranking::None | Ranking::Outranked | Ranking::Priority(_) => return true,
            Ranking::Dangling => return children.len() == 2 || !children[1].ends_without_else(),
            Ranking::Level(level) => &levels[level],
        };
        let binds = |operand: &Derived, is_left: bool, ties: [Fixity; 2]| {
            operand.spine(self.grammar, is_left).into_iter().all(|inner| {
                levels[inner].rank > level.rank
                    || levels[inner].rank == level.rank && ties.contains(&level.fixity)
            })
        };
        binds(&children[0], false, [Fixity::Left, Fixity::Postfix])
            && binds(&children[children.len() - 1], true, [Fixity::Right, Fixity::Prefix])
    }

    pub fn rule(&mut self, rule: usize) -> Derived {
        loop {
            let (alternative, mut children) =
                (self.choose(&self.grammar.rules[rule].alternatives), Vec::new());
            alternative.items.iter().for_each(|item| self.expr(&item.expr, &mut children));
            if self.is_chosen(alternative.ranking, &children) {
                return Derived::Rule(rule, alternative.ranking, children);
            }
        }
    }

    fn wants(&mut self, expr: &Expr) -> bool {
        self.costs.expr(expr) < NEVER && self.rng.u8(..5) < 3 && self.is_free()
    }

    fn expr(&mut self, expr: &Expr, children: &mut Vec<Derived>) {
        match expr {
            Expr::Token(token) => children.push(Derived::Token(*token)),
            Expr::Rule(rule) => children.push(self.rule(*rule)),
            Expr::Group(all) | Expr::Inlined(all, _) => {
                self.choose(all).items.iter().for_each(|item| self.expr(&item.expr, children))
            }
            Expr::Optional(inner) if !self.wants(inner) => {}
            Expr::Optional(inner) | Expr::Spanned(inner) => self.expr(inner, children),
            Expr::Repeat { item, separator, at_least_one } => {
                let separator = separator.as_ref().map(|one| &one.expr);
                let mut goes_on = *at_least_one || self.wants(item);
                while goes_on {
                    self.expr(item, children);
                    goes_on = self.wants(separator.unwrap_or(item));
                    separator.iter().filter(|_| goes_on).for_each(|one| self.expr(one, children));
                }
            }
            Expr::Error | Expr::Parameter(_) | Expr::Template(..) => unreachable!("it has no text"),
        }
    }
}
