//! The precedence levels that cure a conflict among operators.

use super::causes::{Cause, Reason, Site};
use super::edits::{Attribute, Cure, Edit, Member};
use super::explainer::Explainer;
use super::quote::{alternative_text, alternatives, innermost};
use crate::collections::{Listed, PushAll, SortedMap, distinct};
use crate::grammar::{Grammar, LevelId, TokenKind};
use crate::lr::ClashKind;
use crate::syntax::{Associativity, File, TokenName, plain};
use crate::values::{Node, Production};
use rrp_tables::Symbol;

/// An index in `CUSTOM`.
type Rank = usize;

/// How most languages rank these operators, weakest first. It only orders the advice.
const CUSTOM: [(&str, &str); 14] = [
    ("right", "= := += -= *= /= -> => ? :"),
    ("left", "|| or"),
    ("left", "&& and"),
    ("right", "not"),
    ("left", "== != <> ~= < > <= >="),
    ("left", "|"),
    ("left", "&"),
    ("left", "<< >>"),
    ("left", "+ -"),
    ("left", "* / % //"),
    ("right", "! ~"),
    ("right", "^ **"),
    ("left", ""),
    ("left", "( [ . ++ --"),
];
/// Where an unknown infix operator goes.
const INFIX: Rank = 4;
const PREFIX: Rank = 10;
/// Operands with no operator between them, and so the tokens that begin an operand.
const ADJACENT: Rank = 12;
const POSTFIX: Rank = 13;

fn custom_rank(grammar: &Grammar, token: Symbol) -> Option<Rank> {
    let TokenKind::Literal(text) = &grammar.tokens[token.index()].kind else { return None };
    CUSTOM.iter().position(|custom| {
        custom.1.split(' ').any(|operator| operator.eq_ignore_ascii_case(&text.text))
    })
}

/// The rank of a token that is in conflict, by what it does there.
fn rank_at(explainer: &Explainer<'_>, site: Site) -> Rank {
    let (core, rules) = (explainer.machine.core(site.state), explainer.source.rules);
    let links = core.links_on(site.token);
    let ends = |from| {
        rules
            .successor(core.item(from), site.token)
            .is_some_and(|to| rules.item(to).edges.is_empty())
    };
    let begins_operand = |operand: Symbol| {
        rules.facts.first.contains(rules.initial(operand).index(), site.token.index())
    };
    if links.iter().all(|link| core.in_closure(link.from)) {
        match explainer.reason(site) {
            Reason::Operators(operand) if !begins_operand(operand) => {
                custom_rank(explainer.source.grammar, site.token).unwrap_or(INFIX)
            }
            _ => ADJACENT,
        }
    } else if links.iter().all(|link| ends(link.from)) {
        POSTFIX
    } else {
        custom_rank(explainer.source.grammar, site.token).unwrap_or(INFIX)
    }
}

/// How an alternative comes by exactly one level.
enum Means {
    /// It has one, or will have once its tokens have theirs.
    Own,
    /// This token of it gets a level for the purpose.
    Token(Symbol, Rank),
    /// It takes the level of the operators in one of its rules.
    Borrowed(Symbol),
    /// The item with this index is any of these operators, whose levels differ.
    Split(usize, Vec<Symbol>),
    Named(&'static str, Rank),
}

#[derive(Clone, Copy, PartialEq)]
enum Approach {
    /// Use the levels that the grammar has, and the tokens' own, wherever they can serve.
    Frugal,
    /// Give each alternative a `#[prec]`.
    Thorough,
}

struct Advice<'a> {
    explainer: &'a Explainer<'a>,
    grammar: &'a Grammar,
    file: &'a File,
    tokens: SortedMap<Symbol, Rank>,
    names: SortedMap<String, Rank>,
    /// Those of single alternatives.
    cure: Cure,
}

impl Advice<'_> {
    /// The tokens, if the item is just one of them: as a group, or as a rule.
    fn operators(&self, production: &Production, item: &Node) -> Option<Vec<Symbol>> {
        let mut symbols: Vec<Symbol> =
            production.leaves[item.positions.clone()].iter().map(|leaf| leaf.symbol).listed();
        if let [rule] = symbols[..] {
            let own = || self.explainer.source.productions.iter().filter(|own| own.rule == rule);
            own().all(|own| own.root.length == Some(1)).then_some(())?;
            symbols = own().flat_map(|own| &own.leaves).map(|leaf| leaf.symbol).listed();
        }
        let are_tokens =
            !symbols.is_empty() && symbols.iter().all(|&symbol| self.grammar.is_token(symbol));
        (are_tokens && item.length == Some(1)).then_some(symbols)
    }

    /// A level that is declared, or else the rank of the one that is advised.
    fn level(&self, token: Symbol) -> Option<Result<LevelId, Rank>> {
        self.grammar.tokens[token.index()]
            .level
            .map(Ok)
            .or(self.tokens.get(&token).map(|&rank| Err(rank)))
    }

    fn means(
        &self,
        production: &Production,
        alternative: &Node,
        operand: Symbol,
        approach: Approach,
    ) -> Means {
        let symbols: Vec<Symbol> = production.leaves[alternative.positions.clone()]
            .iter()
            .map(|leaf| leaf.symbol)
            .listed();
        let tokens: Vec<Symbol> =
            symbols.iter().copied().filter(|&symbol| self.grammar.is_token(symbol)).listed();
        let levels = distinct(tokens.iter().filter_map(|&token| self.level(token)).listed());
        let is_prefix = symbols.first() != Some(&operand);
        let named = match (is_prefix, &tokens[..]) {
            // As in `"fn" NAME E`, which takes all that follows.
            (true, [_, _, ..]) if levels == [Err(ADJACENT)] => Means::Named("LOOSE", 0),
            (true, _) => Means::Named("PREFIX", PREFIX),
            (_, []) if symbols.len() == 2 => Means::Named("ADJACENT", ADJACENT),
            _ => Means::Named("OPERATOR", INFIX),
        };
        let has_prec = production.levels.iter().any(|level| level.1.is_none());
        if has_prec || approach == Approach::Frugal && symbols.last() != Some(&operand) {
            return Means::Own;
        } else if approach == Approach::Thorough {
            return if levels.len() == 1 && !is_prefix { Means::Own } else { named };
        }
        let mut items = alternative.children().into_iter().enumerate();
        let operators =
            items.find_map(|(index, item)| Some((index, self.operators(production, item)?)));
        match (&levels[..], &tokens[..], operators) {
            ([] | [_, _, ..], _, Some((index, all)))
                if all.iter().all(|&one| self.level(one).is_some()) =>
            {
                let is_one_level = all.iter().all(|&one| self.level(one) == self.level(all[0]));
                if is_one_level { Means::Borrowed(all[0]) } else { Means::Split(index, all) }
            }
            ([Ok(_)], ..) => Means::Own,
            ([only], ..)
                if !is_prefix
                    || *only != Err(ADJACENT) && symbols[1..].iter().any(|&one| one != operand) =>
            {
                Means::Own
            }
            ([], [token, others @ ..], _) if self.spare_level(&symbols).is_none() => {
                let unknown = if others.is_empty() { PREFIX } else { 0 };
                Means::Token(*token, custom_rank(self.grammar, *token).unwrap_or(unknown))
            }
            _ => named,
        }
    }

    /// A name in a level that nothing uses. Of several, it is the one that is like a symbol or its first token.
    fn spare_level(&self, symbols: &[Symbol]) -> Option<String> {
        let (grammar, productions) = (self.grammar, self.explainer.source.productions);
        let is_used = |level: usize| {
            productions.iter().flat_map(|one| &one.levels).any(|own| own.0.index() == level)
        };
        let levels = self.file.levels.iter().enumerate().filter(|level| !is_used(level.0));
        let mut names = Vec::new();
        for member in levels.flat_map(|level| &level.1.tokens) {
            if let TokenName::Named(name) = member {
                names.push_all(
                    Some(plain(name))
                        .filter(|name| grammar.tokens.iter().all(|token| token.name != *name)),
                );
            }
        }
        let words = self.explainer.sentences.text(symbols)
            + &symbols.iter().map(|&one| grammar.name(one)).collect::<String>();
        let like = names.iter().find(|name| words.to_uppercase().contains(&name.to_uppercase()));
        like.or(names.first()).cloned()
    }

    fn new_name(&mut self, name: &str, rank: Rank) -> String {
        let is_written =
            |member: &TokenName, name: &str| matches!(member, TokenName::Named(own) if own == name);
        let is_taken = |name: &String| {
            (0..self.grammar.symbols() as u32)
                .any(|symbol| self.grammar.name(Symbol(symbol)) == name)
                || self
                    .file
                    .levels
                    .iter()
                    .flat_map(|level| &level.tokens)
                    .any(|member| is_written(member, name))
        };
        let mut name = name.to_owned();
        while is_taken(&name) {
            name.push('_');
        }
        self.names.entry(name.clone(), rank);
        name
    }

    /// Sees to it that an alternative which ends in `operand` gets exactly one level.
    fn give_level(
        &mut self,
        production: &Production,
        alternative: &Node,
        operand: Symbol,
        approach: Approach,
    ) {
        let (grammar, id) = (self.grammar, alternative.id);
        let symbols: Vec<Symbol> = production.leaves[alternative.positions.clone()]
            .iter()
            .map(|leaf| leaf.symbol)
            .listed();
        if self
            .cure
            .edits
            .iter()
            .any(|edit| matches!(edit, Edit::Add(_, own) | Edit::Split(own, ..) if *own == id))
        {
            return;
        }
        let member = match self.means(production, alternative, operand, approach) {
            Means::Own => return,
            Means::Token(token, rank) => return *self.tokens.entry(token, rank) = rank,
            Means::Borrowed(token) => Member::Token(token),
            Means::Named(name, rank) => Member::Name(
                self.spare_level(&symbols).unwrap_or_else(|| self.new_name(name, rank)),
            ),
            Means::Split(index, tokens) => {
                let mut items: Vec<String> = alternative
                    .children()
                    .iter()
                    .map(|item| alternative_text(grammar, production, item))
                    .listed();
                let (whole, mut copies) = (items.join(" "), Vec::new());
                for &token in &tokens {
                    items[index] = grammar.spelling(token);
                    copies.push(items.join(" "));
                }
                let lead = "help: to keep the level of each operator, write these in place of";
                self.cure.text += &format!("\n{lead} `{whole}`:\n    {}", copies.join(" | "));
                return self.cure.edits.push(Edit::Split(id, index, tokens));
            }
        };
        let (name, text) =
            (member.spelling(grammar), alternative_text(grammar, production, alternative));
        self.cure.text += &format!(
            "\nhelp: give this alternative the level of `{name}`:\n    #[prec({name})] {text}"
        );
        if let Some(token) = production.levels.iter().find_map(|level| level.1) {
            self.cure.text +=
                &format!("\nnote: there, that overrides the level of {}", grammar.mention(token));
        }
        self.cure.edits.push(Edit::Add(Attribute::Prec(member), id));
    }

    /// Where a level of this rank goes among those that are declared.
    fn place(&self, members: &str, rank: Rank) -> String {
        let grammar = self.grammar;
        let mut known = SortedMap::default();
        for (token, level) in (0..).map(Symbol).zip(grammar.tokens.iter().map(|token| token.level))
        {
            if let Some((level, rank)) = level.zip(custom_rank(grammar, token)) {
                known.entry(level, (rank, token));
            }
        }
        let (relation, token) = match known.entries.iter().find(|(_, known)| known.0 >= rank) {
            Some(&(_, (same, token))) if same == rank => ("on", token),
            Some(&(_, (_, token))) => ("before", token),
            None => match known.entries.last() {
                Some(&(_, (_, token))) => ("after", token),
                None => return String::new(),
            },
        };
        format!(
            "\nnote: most languages put{members} {relation} the level of {}",
            grammar.spelling(token)
        )
    }

    fn finish(self) -> Cure {
        let mut lines: SortedMap<Rank, Vec<Member>> = SortedMap::default();
        self.tokens
            .entries
            .iter()
            .for_each(|&(token, rank)| lines.entry(rank, Vec::new()).push(Member::Token(token)));
        self.names.entries.iter().for_each(|(name, rank)| {
            lines.entry(*rank, Vec::new()).push(Member::Name(name.clone()))
        });
        let (mut cure, mut notes) = (Cure::default(), String::new());
        cure.text += match (lines.entries.is_empty(), self.grammar.levels.is_empty()) {
            (true, _) => "",
            (_, true) => "help: declare precedence levels, weakest first:",
            (_, false) => "help: add these to the precedence levels, which go weakest first:",
        };
        for (rank, members) in lines.entries {
            let words: String = members
                .iter()
                .map(|member| format!(" {}", member.spelling(self.grammar)))
                .collect();
            cure.text += &format!("\n    {}{words};", CUSTOM[rank].0);
            notes += &self.place(&words, rank);
            cure.edits.push(Edit::Level(
                if CUSTOM[rank].0 == "left" { Associativity::Left } else { Associativity::Right },
                members,
            ));
        }
        cure.edits.push_all(self.cure.edits);
        Cure { text: (cure.text + &notes + &self.cure.text).trim_start().to_owned(), ..cure }
    }
}

/// Ways to give a level to all the tokens and alternatives of the cause that have none, the best first.
pub(super) fn cures(explainer: &Explainer<'_>, file: &File, cause: &Cause) -> [Cure; 2] {
    let (grammar, productions) = (explainer.source.grammar, explainer.source.productions);
    [Approach::Frugal, Approach::Thorough].map(|approach| {
        let (tokens, names, cure) = Default::default();
        let (mut advice, mut ending) =
            (Advice { explainer, grammar, file, tokens, names, cure }, Vec::new());
        for &site in &cause.sites {
            if grammar.tokens[site.token.index()].level.is_none()
                && site.token.index() >= Symbol::RESERVED
            {
                advice.tokens.entry(site.token, rank_at(explainer, site));
            }
            if let (ClashKind::ShiftReduce(slot), Some((_, operand))) =
                (site.kind, explainer.prefixes.back_from(site.state).next())
            {
                ending.push((explainer.production_at(site.state, slot), operand));
            }
        }
        for (production, operand) in distinct(ending) {
            let production = &productions[production.index()];
            let can_end = |own: &&Node| {
                production.leaves[own.positions.clone()].iter().any(|leaf| leaf.symbol == operand)
            };
            for alternative in alternatives(production).into_iter().filter(can_end) {
                advice.give_level(production, innermost(alternative), operand, approach);
            }
        }
        advice.finish()
    })
}
