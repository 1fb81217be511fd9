//! Grows a grammar one alternative at a time, and keeps each step that compiles.

mod idioms;
mod parts;
mod views;

pub use views::with_views;

use crate::derive::Costs;
use crate::model::{Alternative, Grammar, Layout, Ranking, Rule};
use crate::print;
use crate::probe::Growth;
use crate::vocabulary::{TokenId, Use};
use fastrand::Rng;

const MAX_RULES: usize = 8;

#[derive(Clone)]
struct Maker {
    rng: Rng,
    grammar: Grammar,
    /// Few, so that alternatives share their moves.
    tokens: Vec<TokenId>,
    actions: u32,
    /// Those of the template that is being made.
    parameters: usize,
}

impl Maker {
    fn new(seed: u64) -> Maker {
        let mut rng = Rng::with_seed(seed);
        let has_own_lexer = rng.u8(..5) == 0;
        let is_contextual = !has_own_lexer && rng.u8(..4) == 0;
        let mut skips: Vec<TokenId> = TokenId::all(Use::Skip)
            .filter(|&skip| skip == TokenId::named("") || rng.bool())
            // A function rules out `stream`.
            .filter(|skip| skip.with.is_none() || seed % 7 < 3)
            .collect();
        skips.extend(TokenId::all(Use::OpeningSkip).filter(|_| !has_own_lexer && rng.u8(..4) == 0));
        let (literals, named): (Vec<TokenId>, Vec<TokenId>) = TokenId::all(Use::Anywhere)
            .chain(TokenId::all(Use::Contextual).filter(|_| is_contextual))
            .partition(|token| token.is_literal());
        let counts = (rng.usize(2..7), rng.usize(1..4));
        let mut tokens =
            [rng.choose_multiple(literals, counts.0), rng.choose_multiple(named, counts.1)]
                .concat();
        let mut add = |names: &[&str], is_wanted: bool| {
            let new = names
                .iter()
                .map(|name| TokenId::named(name))
                .filter(|one| is_wanted && !tokens.contains(one));
            tokens.extend(new.collect::<Vec<TokenId>>());
            is_wanted
        };
        let has_words = add(&["ID"], is_contextual && rng.bool());
        let has_softs = add(&["ID", "if", "type"], rng.u8(..4) == 0);
        let softs = ["if", "type", "a"]
            .map(TokenId::named)
            .into_iter()
            .filter(|_| has_softs && rng.u8(..4) > 0)
            .collect();
        add(&["BLOB", "AUTO"], !has_own_lexer && rng.u8(..4) == 0);
        let layout = (!has_own_lexer && rng.u8(..4) == 0).then(|| Layout {
            newline: TokenId::named(if rng.u8(..3) == 0 { ";" } else { "NEWLINE" }),
            after: rng.bool().then(|| rng.choose_multiple(tokens.clone(), tokens.len() * 3 / 4)),
            has_indent: rng.u8(..3) > 0,
            has_brackets: rng.bool(),
        });
        skips.extend(TokenId::all(Use::Join).filter(|_| layout.is_some()));
        tokens.extend((rng.u8(..6) == 0).then(|| TokenId::named("EOF")));
        if !has_own_lexer && layout.is_none() && rng.u8(..4) == 0 {
            skips.splice(..1, TokenId::all(Use::InlineBlanks));
            tokens.extend(["\n", "FENCE"].map(TokenId::named).into_iter().filter(|_| rng.bool()));
        }
        let (has_context, has_error_type) = (rng.u8(..3) == 0, rng.bool());
        let grammar = Grammar {
            has_marks: rng.u8(..4) == 0,
            has_priorities: rng.u8(..4) == 0,
            has_mistakes: Rng::with_seed(!seed).u8(..5) < 2,
            has_views: seed.is_multiple_of(8),
            has_words,
            softs,
            layout,
            growth: [Growth::None, Growth::InSaw, Growth::InSaw, Growth::InScan, Growth::InScan]
                [rng.usize(..5)],
            must_close: !has_own_lexer && rng.bool(),
            is_contextual,
            has_own_lexer,
            reads_bytes: !has_own_lexer && seed % 5 == 1,
            has_context,
            has_error_type,
            skips,
            ..Grammar::default()
        };
        Maker { rng, grammar, tokens, actions: 0, parameters: 0 }
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    fn step(&mut self) {
        if self.grammar.rules.is_empty() {
            let ty = (!self.one_in(12)).then(|| self.ty(1));
            self.grammar.rules.push(Rule { ty, is_public: true, ..Rule::default() });
            self.lines();
        }
        // An `#[inline]` rule is finished when it is made, so that it cannot come to hold itself.
        let is_open = |rule: &Rule| {
            !rule.is_inline && rule.alternatives.iter().all(|one| one.ranking != Ranking::Dangling)
        };
        let first = usize::from(self.grammar.layout.is_some());
        let open =
            (first..self.grammar.rules.len()).filter(|&rule| is_open(&self.grammar.rules[rule]));
        let rule = self.rng.choice(open.collect::<Vec<usize>>()).unwrap();
        // The first rivals go at the top, where they can end a sentence and many sentences have them.
        let wants_rivals =
            self.grammar.has_priorities && !self.grammar.rules.iter().any(Rule::has_priority);
        if wants_rivals && self.has_room() {
            for mut alternative in self.rivals(0) {
                self.fit(&mut alternative, self.grammar.rules[first].ty.clone());
                self.grammar.rules[first].alternatives.push(alternative);
            }
            return;
        }
        let depth = self.rng.u32(..4);
        let mut alternative = match self.rng.u8(..32) {
            0 => self.operator(rule),
            // Most large steps make a conflict; one that begins with a token of its own seldom does.
            1..12 => Some(Alternative::of([self.token(), self.rich(depth.max(1))])),
            12..16 if self.grammar.has_priorities && self.has_room() => {
                Some(Alternative::of([self.grouped_rivals(depth.min(1))]))
            }
            _ => None,
        }
        .unwrap_or_else(|| self.sequence(depth));
        if self.grammar.has_mistakes && self.rng.bool() {
            alternative = self.mistake(rule, alternative);
        }
        alternative.is_marked = self.grammar.has_marks && self.rng.bool();
        let mut all = vec![alternative.clone()];
        if alternative.ranking == Ranking::None && self.one_in(16) {
            all.push(Alternative { ranking: Ranking::Outranked, ..alternative });
        }
        if all.len() == 1
            && all[0].ranking == Ranking::None
            && self.grammar.has_priorities
            && self.one_in(8)
        {
            all[0].ranking = self.priority();
        }
        for mut alternative in all {
            self.fit(&mut alternative, self.grammar.rules[rule].ty.clone());
            self.grammar.rules[rule].alternatives.push(alternative);
        }
    }

    /// Most mistakes begin as a proper alternative of the rule does, so that they share states with it.
    fn mistake(&mut self, rule: usize, own: Alternative) -> Alternative {
        let others = &self.grammar.rules[rule].alternatives;
        let model = self
            .rng
            .choice(Vec::from_iter(others.iter().filter(|one| one.ranking == Ranking::None)));
        let mistake = Some(self.rng.u8(..));
        match model.filter(|_| own.ranking == Ranking::None && self.rng.u8(..4) > 0) {
            Some(model) => {
                let shared = &model.items[..self.rng.usize(..=model.items.len())];
                let items = shared.iter().chain(&own.items[..self.rng.usize(..=own.items.len())]);
                Alternative { mistake, ..Alternative::of(items.map(|item| item.expr.clone())) }
            }
            None => Alternative { mistake, ..own },
        }
    }

    /// Makes another rule `pub` and writes it first, so that the entry is not the grammar's first.
    fn lead_with_another_rule(&mut self) {
        let rules = &mut self.grammar.rules;
        let others = Vec::from_iter((1..rules.len()).filter(|&rule| !rules[rule].is_inline));
        if let Some(rule) = self.rng.choice(others) {
            (rules[rule].is_public, self.grammar.leading_rule) = (true, rule);
        }
    }

    fn is_sound(&self) -> bool {
        let expanded = self.grammar.expanded();
        expanded.is_well_typed()
            && Costs::new(&expanded.without_mistakes()).all_end()
            && compiles(&self.grammar)
    }
}

/// A macro that panics is for the real build to show.
fn compiles(grammar: &Grammar) -> bool {
    let text = print::grammar(grammar);
    // Explaining a conflict costs far more than finding it, and most steps have one.
    let has_conflict = || {
        let machine = rrp_syntax::analyse(text.parse().unwrap()).machine;
        machine.is_some_and(|machine| machine.has_conflicts())
    };
    let compile = || !has_conflict() && rrp_syntax::compile(text.parse().unwrap()).tables.is_some();
    std::panic::catch_unwind(compile).unwrap_or(true)
}

pub fn grammar(seed: u64) -> Grammar {
    let mut maker = Maker::new(seed);
    let (steps, mut kept) = (maker.rng.usize(3..16), 0);
    // Some short cuts are only for a grammar that needs no trail and has no chain, as few large ones do.
    let is_small = if maker.grammar.has_priorities { seed % 3 != 1 } else { seed % 16 == 12 };
    let steps = if is_small { 1 + steps % 2 } else { steps };
    for round in 0.. {
        // Its few tokens may allow no rivals at all.
        maker.grammar.has_priorities &= round < 40 || kept > 0;
        if kept == steps || round > 60 && kept > 0 {
            break;
        }
        let mut grown = Maker { rng: maker.rng.fork(), ..maker.clone() };
        grown.step();
        if grown.is_sound() {
            (maker, kept) = (grown, kept + 1);
        }
    }
    if maker.one_in(3) {
        let mut reordered = maker.clone();
        reordered.lead_with_another_rule();
        maker = if reordered.is_sound() { reordered } else { maker };
    }
    Grammar { has_ballast: seed % 32 == 5 && !maker.grammar.has_own_lexer, ..maker.grammar }
}
