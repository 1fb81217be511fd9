//! The precedence levels that cure a conflict among operators.

use super::causes::{Cause, Reason, Site};
use super::custom::{self, ADJACENT, INFIX, POSTFIX, PREFIX, Rank};
use super::edits::{Attribute, Cure, Edit, Member, Seat};
use super::explainer::Explainer;
use super::quote::{alternative_text, alternatives, innermost};
use crate::collections::{Listed, PushAll, SortedMap, distinct};
use crate::grammar::{Grammar, LevelId};
use crate::lr::{ClashKind, Slot};
use crate::syntax::{Associativity, File, TokenName, plain};
use crate::values::{Node, Production, Shape};
use rrp_tables::Symbol;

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
                custom::rank(explainer.source.grammar, site.token).unwrap_or(INFIX)
            }
            _ => ADJACENT,
        }
    } else if links.iter().all(|link| ends(link.from)) {
        POSTFIX
    } else {
        custom::rank(explainer.source.grammar, site.token).unwrap_or(INFIX)
    }
}

/// The alternative, or if it is only the use of a template with one alternative, that one.
fn body(alternative: &Node) -> &Node {
    match alternative.children()[..] {
        [Node { shape: Shape::Choice(inner, _), .. }] if inner.len() == 1 => body(&inner[0]),
        _ => alternative,
    }
}

/// The declared levels of the alternatives that would go on with the site's token.
fn levels_ahead(explainer: &Explainer<'_>, site: Site) -> Vec<LevelId> {
    let (core, source, mut levels) =
        (explainer.machine.core(site.state), explainer.source, Vec::new());
    let leads = |symbol: Symbol| match source.grammar.is_token(symbol) {
        true => symbol == site.token,
        false => source
            .rules
            .facts
            .first
            .contains(source.rules.initial(symbol).index(), site.token.index()),
    };
    for slot in (0..core.kernel).map(Slot::new) {
        for edge in source.rules.item(core.item(slot)).edges.iter().filter(|edge| leads(edge.0)) {
            let outcomes = source.rules.item(edge.1).outcomes.iter();
            let own = outcomes.flat_map(|own| &source.productions[own.index()].levels);
            // An alternative with `#[prec]` has its level for its end, and says nothing of its tokens.
            levels.push_all(own.filter(|level| level.1.is_some()).map(|level| level.0));
        }
    }
    distinct(levels)
}

/// How an alternative comes by exactly one level.
enum Means {
    /// It has one, or will have once its tokens have theirs.
    Own,
    /// This token of it gets a level for the purpose.
    Token(Symbol, Rank),
    /// It takes the level of the operators in one of its rules, or that of its peers.
    Borrowed(Member),
    /// A template is given operators whose levels differ.
    None,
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
    /// The tokens that come before an operator with a declared level, and so share that.
    leading: SortedMap<Symbol, LevelId>,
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
            .or(self.leading.get(&token).copied())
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
        let body = body(alternative);
        let mut items = body.children().into_iter().enumerate();
        let operators =
            items.find_map(|(index, item)| Some((index, self.operators(production, item)?)));
        let peers = (is_prefix && levels.is_empty()).then(|| self.prefix_level(&symbols));
        if let Some(member) = peers.flatten() {
            return Means::Borrowed(member);
        }
        match (&levels[..], &tokens[..], operators) {
            ([] | [_, _, ..], _, Some((index, all)))
                if all.iter().all(|&one| self.level(one).is_some()) =>
            {
                match all.iter().all(|&one| self.level(one) == self.level(all[0])) {
                    true => Means::Borrowed(Member::Token(all[0])),
                    false if body.id == alternative.id => Means::Split(index, all),
                    false => Means::None,
                }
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
                Means::Token(*token, custom::rank(self.grammar, *token).unwrap_or(unknown))
            }
            _ => named,
        }
    }

    /// For a sign before an operand: a member of the level that all others like it have.
    fn prefix_level(&self, symbols: &[Symbol]) -> Option<Member> {
        let (grammar, productions) = (self.grammar, self.explainer.source.productions);
        let is_like = |own: &[Symbol]| {
            own.len() > 1 && own.last() == symbols.last() && custom::is_sign(grammar, own[0])
        };
        let peers = productions
            .iter()
            .filter(|own| is_like(&own.leaves.iter().map(|leaf| leaf.symbol).listed()));
        let levels = distinct(peers.flat_map(|own| &own.levels).map(|own| own.0).listed());
        let ([level], true) = (&levels[..], is_like(symbols)) else { return None };
        let name = self.file.levels[level.index()].tokens.iter().find_map(|member| match member {
            TokenName::Named(name) => Some(Member::Name(plain(name))),
            TokenName::Literal(..) => None,
        });
        name.or(custom::members(grammar, *level).first().copied().map(Member::Token))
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
    ) -> Result<(), String> {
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
            return Ok(());
        }
        let text = alternative_text(grammar, production, alternative);
        let member = match self.means(production, alternative, operand, approach) {
            Means::Own => return Ok(()),
            Means::Token(token, rank) => {
                *self.tokens.entry(token, rank) = rank;
                return Ok(());
            }
            Means::Borrowed(member) => member,
            Means::None => {
                return Err(format!(
                    "help: the operators in `{text}` have different levels; write one such alternative for each level"
                ));
            }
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
                self.cure.edits.push(Edit::Split(id, index, tokens));
                return Ok(());
            }
        };
        let name = member.spelling(grammar);
        self.cure.text += &format!(
            "\nhelp: give this alternative the level of `{name}`:\n    #[prec({name})] {text}"
        );
        if let Some(token) = production.levels.iter().find_map(|level| level.1) {
            self.cure.text +=
                &format!("\nnote: there, that overrides the level of {}", grammar.mention(token));
        }
        self.cure.edits.push(Edit::Add(Attribute::Prec(member), id));
        Ok(())
    }

    fn finish(self) -> Cure {
        let (grammar, mut ranks) =
            (self.grammar, SortedMap::<Result<LevelId, Rank>, Vec<Member>>::default());
        let leading = self.leading.entries.iter().map(|own| (Member::Token(own.0), Ok(own.1)));
        let tokens = self.tokens.entries.iter().map(|own| (Member::Token(own.0), Err(own.1)));
        let names = self.names.entries.iter().map(|own| (Member::Name(own.0.clone()), Err(own.1)));
        for (member, rank) in leading.chain(tokens).chain(names) {
            ranks.entry(rank, Vec::new()).push(member);
        }
        let (mut cure, mut notes, mut lines) = (Cure::default(), String::new(), Vec::new());
        cure.text += match (ranks.entries.is_empty(), grammar.levels.is_empty()) {
            (true, _) => "",
            (_, true) => "help: declare precedence levels, weakest first:",
            (_, false) => "help: add these to the precedence levels, which go weakest first:",
        };
        for (rank, members) in ranks.entries {
            let words = members.iter().map(|member| member.spelling(grammar)).listed().join(" ");
            let (seat, note) = match rank {
                Ok(level) => {
                    let peers = custom::members(grammar, level)
                        .first()
                        .map_or(String::new(), |&one| grammar.spelling(one));
                    (
                        Seat::On(level),
                        format!(
                            "\nnote: put {words} on the level of {peers}, since it begins such an operator"
                        ),
                    )
                }
                Err(rank) => custom::seat(grammar, &members, &words, rank),
            };
            let associativity = match seat {
                Seat::On(level) => grammar.levels[level.index()].associativity,
                Seat::Above(_) => custom::associativity(rank.err().unwrap_or(INFIX)),
            };
            let keyword = match associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::None => "nonassoc",
            };
            cure.text += &format!("\n    {keyword} {words};");
            notes += &note;
            lines.push((seat, associativity, members));
        }
        cure.edits.push(Edit::Levels(lines));
        cure.edits.push_all(self.cure.edits);
        Cure { text: (cure.text + &notes + &self.cure.text).trim_start().to_owned(), ..cure }
    }
}

/// Ways to give a level to all the tokens and alternatives of the cause that have none, the best first. The error
/// is the advice, if any level would undo those that are declared.
pub(super) fn cures(
    explainer: &Explainer<'_>,
    file: &File,
    cause: &Cause,
) -> Result<[Cure; 2], String> {
    let cure = |approach: Approach| cure(explainer, file, cause, approach);
    Ok([cure(Approach::Frugal)?, cure(Approach::Thorough)?])
}

fn cure(
    explainer: &Explainer<'_>,
    file: &File,
    cause: &Cause,
    approach: Approach,
) -> Result<Cure, String> {
    let (grammar, productions) = (explainer.source.grammar, explainer.source.productions);
    let (tokens, leading, names, cure) = Default::default();
    let (mut advice, mut ending) =
        (Advice { explainer, grammar, file, tokens, leading, names, cure }, Vec::new());
    for &site in &cause.sites {
        if grammar.tokens[site.token.index()].level.is_none()
            && site.token.index() >= Symbol::RESERVED
        {
            let rank = rank_at(explainer, site);
            match levels_ahead(explainer, site)[..] {
                [_, _, ..] if rank != POSTFIX => {
                    return Err(format!(
                        "help: {} comes before operators of different levels, so no level of its own can serve; \
                         write a rule for each level, as in `Sum = Sum \"+\" Product | Product;`",
                        grammar.mention(site.token)
                    ));
                }
                [level] if !custom::is_sign(grammar, site.token) => {
                    _ = advice.leading.entry(site.token, level)
                }
                _ => _ = advice.tokens.entry(site.token, rank),
            }
        }
        if let (ClashKind::ShiftReduce(slot), Some((_, operand))) =
            (site.kind, explainer.prefixes.back_from(site.state).next())
        {
            ending.push((explainer.production_at(site.state, slot), operand));
        }
    }
    advice.tokens.entries.retain(|own| advice.leading.get(&own.0).is_none());
    for (production, operand) in distinct(ending) {
        let production = &productions[production.index()];
        let can_end = |own: &&Node| {
            production.leaves[own.positions.clone()].iter().any(|leaf| leaf.symbol == operand)
        };
        for alternative in alternatives(production).into_iter().filter(can_end) {
            advice.give_level(production, innermost(alternative), operand, approach)?;
        }
    }
    Ok(advice.finish())
}
