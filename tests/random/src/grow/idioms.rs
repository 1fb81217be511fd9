//! Shapes that people write, or that set off a short cut, and that chance alone would seldom make.

use super::Maker;
use crate::model::{Alternative, Expr, Fixity, Item, Level, Ranking, Rule};
use crate::vocabulary::{TokenId, Use};

fn named(name: &str) -> Expr {
    Expr::Token(TokenId::named(name))
}

fn any_of(exprs: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::Group(exprs.into_iter().map(|expr| Alternative::of([expr])).collect())
}

fn list(item: Expr, separator: Option<Expr>, at_least_one: bool) -> Expr {
    let separator = separator.map(|separator| Box::new(Item::plain(separator)));
    Expr::Repeat { item: Box::new(item), separator, at_least_one }
}

impl Maker {
    pub(super) fn idiom(&mut self, depth: u32) -> Expr {
        match self.rng.u8(..12) {
            0..3 if self.has_room() => self.chain(depth),
            3 if self.has_room() && self.one_in(3) => self.dangling(),
            4 => self.island(depth),
            6..10 if self.has_room() && self.grammar.has_marks => self.twins(depth),
            10 if self.has_room() && self.grammar.has_priorities => self.grouped_rivals(depth),
            5 => {
                let (item, end) = (self.symbol(depth), self.token());
                let mut items = [item, Expr::Error].map(|one| Alternative::of([one, end.clone()]));
                let ty = self.ty(0);
                items.iter_mut().for_each(|one| self.fit(one, Some(ty.clone())));
                Expr::Group(vec![Alternative::of([list(Expr::Group(items.into()), None, false)])])
            }
            11 => self.trailing_separator(depth),
            _ => self.tokens(),
        }
    }

    /// As `((X $ "," ","?)?)`, whose list an iterator can reach through the groups.
    fn trailing_separator(&mut self, depth: u32) -> Expr {
        let (item, separator) = (self.symbol(depth), self.token());
        let last = Expr::Optional(Box::new(separator.clone()));
        let items = Alternative::of([list(item, Some(separator), true), last]);
        let optional = Expr::Optional(Box::new(Expr::Group(vec![items])));
        Expr::Group(vec![Alternative::of([optional])])
    }

    pub(super) fn tokens(&mut self) -> Expr {
        let count = self.rng.usize(2..4);
        any_of(self.rng.choose_multiple(self.tokens.clone(), count).into_iter().map(Expr::Token))
    }

    /// As `Sum = Product $ "+"; Product = Atom $ "*";`, mostly of one type.
    fn chain(&mut self, depth: u32) -> Expr {
        let (mut ty, mut alternative) = (self.ty(0), self.sequence(depth));
        let mut links = self.rng.usize(1..4);
        loop {
            self.fit(&mut alternative, Some(ty.clone()));
            let rule =
                Rule { ty: Some(ty.clone()), alternatives: vec![alternative], ..Rule::default() };
            let inner = self.add_rule(rule);
            if links == 0 {
                return inner;
            }
            links -= 1;
            let token = self.token();
            alternative = match self.rng.u8(..5) {
                0 => Alternative::of([inner, Expr::Optional(Box::new(token))]),
                1 => {
                    let more = Expr::Group(vec![Alternative::of([token, inner.clone()])]);
                    Alternative::of([inner, list(more, None, false)])
                }
                _ => Alternative::of([list(inner, Some(token), true)]),
            };
            if self.one_in(4) {
                ty = self.ty(0);
            }
        }
    }

    /// Two rules for one text, which only a later token tells apart.
    fn twins(&mut self, depth: u32) -> Expr {
        let (body, between, ty) = (self.sequence(depth), self.sequence(depth), self.ty(0));
        let mut twin = |is_marked: bool| {
            let (mut own, own_type) = (Alternative { is_marked, ..body.clone() }, Some(self.ty(0)));
            self.fit(&mut own, own_type.clone());
            let rule =
                self.add_rule(Rule { ty: own_type, alternatives: vec![own], ..Rule::default() });
            let between = between.items.iter().map(|item| item.expr.clone());
            let mut all = Alternative::of([rule].into_iter().chain(between).chain([self.token()]));
            self.fit(&mut all, Some(ty.clone()));
            all
        };
        Expr::Group(vec![twin(true), twin(false)])
    }

    pub(super) fn priority(&mut self) -> Ranking {
        Ranking::Priority([-2, 1, 2][self.rng.usize(..3)])
    }

    /// Two rules for one text, in two contexts. In the first the same can follow both, so a priority
    /// decides. In the second a token tells them apart, so the loser keeps that lookahead.
    pub(super) fn rivals(&mut self, depth: u32) -> Vec<Alternative> {
        let body =
            if self.rng.bool() { Alternative::of([self.token()]) } else { self.sequence(depth) };
        let mut rankings = [Ranking::None, self.priority()];
        self.rng.shuffle(&mut rankings);
        let rules = rankings.map(|ranking| {
            let (mut alternative, ty) = (Alternative { ranking, ..body.clone() }, Some(self.ty(0)));
            self.fit(&mut alternative, ty.clone());
            self.add_rule(Rule { ty, alternatives: vec![alternative], ..Rule::default() })
        });
        let (contested, decided) = (self.token(), self.token());
        let (shared_follower, is_followed) = (self.token(), self.rng.bool());
        let mut all = Vec::new();
        for rule in rules {
            all.push(Alternative::of([contested.clone(), rule.clone()]));
            if is_followed {
                // The token after the shared one comes too late, so the loser's sentence is dropped.
                let late = self.token();
                all.push(Alternative::of([
                    contested.clone(),
                    rule.clone(),
                    shared_follower.clone(),
                    late,
                ]));
            }
            all.push(Alternative::of([decided.clone(), rule, self.token()]));
        }
        all
    }

    pub(super) fn grouped_rivals(&mut self, depth: u32) -> Expr {
        let (mut all, ty) = (self.rivals(depth), self.ty(0));
        all.iter_mut().for_each(|one| self.fit(one, Some(ty.clone())));
        Expr::Group(all)
    }

    fn dangling(&mut self) -> Expr {
        if self.grammar.tokens().contains(&TokenId::named("when")) {
            return self.token();
        }
        let (own, ty) = (Expr::Rule(self.grammar.rules.len()), Some(self.ty(0)));
        self.add_rule(Rule { ty: ty.clone(), ..Rule::default() });
        let otherwise = Expr::Group(vec![Alternative::of([named("else"), own.clone()])]);
        let open =
            Alternative::of([named("when"), own.clone(), Expr::Optional(Box::new(otherwise))]);
        for mut alternative in
            [Alternative::of([self.token()]), Alternative { ranking: Ranking::Dangling, ..open }]
        {
            self.fit(&mut alternative, ty.clone());
            self.grammar.rules.last_mut().unwrap().alternatives.push(alternative);
        }
        own
    }

    /// With layout, the first rule is lines of a second one, each of which may have a block below it.
    pub(super) fn lines(&mut self) {
        let Some(layout) = self.grammar.layout.clone() else { return };
        let ty = Some(self.ty(0));
        let mut line =
            vec![self.add_rule(Rule { ty, ..Rule::default() }), Expr::Token(layout.newline)];
        let block =
            Expr::Group(vec![Alternative::of([named("INDENT"), Expr::Rule(0), named("DEDENT")])]);
        line.extend(layout.has_indent.then(|| Expr::Optional(Box::new(block))));
        let mut all = Alternative::of([list(Expr::Group(vec![Alternative::of(line)]), None, true)]);
        self.fit(&mut all, self.grammar.rules[0].ty.clone());
        self.grammar.rules[0].alternatives.push(all);
        if self.one_in(3) {
            // The text of this one ends where layout's tokens cannot come.
            let block = layout
                .has_indent
                .then(|| [Expr::Token(layout.newline), named("INDENT"), self.token()]);
            let rest = block.filter(|_| self.rng.bool()).into_iter().flatten();
            let mut open_ended =
                Alternative::of([named("last"), self.token()].into_iter().chain(rest));
            self.fit(&mut open_ended, self.grammar.rules[0].ty.clone());
            self.grammar.rules[0].alternatives.push(open_ended);
        }
    }

    /// Text in a mode of its own, with code inside it.
    fn island(&mut self, depth: u32) -> Expr {
        let inner = Expr::Optional(Box::new(named("INNER")));
        let code = Alternative::of([named("{"), inner, self.symbol(depth), named("}")]);
        let (mut parts, ty) = ([Alternative::of([named("RAW")]), code], self.ty(0));
        parts.iter_mut().for_each(|one| self.fit(one, Some(ty.clone())));
        let parts = list(Expr::Group(parts.into()), None, false);
        Expr::Group(vec![Alternative::of([named("«"), parts, named("»")])])
    }

    /// An alternative with a new level. None if the operators are used up.
    pub(super) fn operator(&mut self, rule: usize) -> Option<Alternative> {
        let used = self.grammar.tokens();
        let free = TokenId::all(Use::Operator).filter(|token| !used.contains(token));
        let count = self.rng.usize(1..3);
        let operators = self.rng.choose_multiple(free, count);
        let operator = match operators[..] {
            [] => return None,
            [only] => Expr::Token(only),
            _ => any_of(operators.iter().copied().map(Expr::Token)),
        };
        use Fixity::*;
        let (fixity, operand) =
            ([Left, Left, Right, Nonassoc, Prefix, Postfix][self.rng.usize(..6)], Expr::Rule(rule));
        let exprs = match fixity {
            Prefix => vec![operator, operand],
            Postfix => vec![operand, operator],
            _ => vec![operand.clone(), operator, operand],
        };
        self.grammar.levels.push(Level { fixity, operators, rank: self.rng.u32(..) });
        Some(Alternative {
            ranking: Ranking::Level(self.grammar.levels.len() - 1),
            ..Alternative::of(exprs)
        })
    }
}
