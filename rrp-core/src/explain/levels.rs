//! The precedence levels that cure a conflict among operators.

use super::Explainer;
use super::causes::{Cause, Reason, Site};
use super::quote::{alternative_text, alternatives};
use crate::collections::{SortedMap, distinct};
use crate::grammar::{Grammar, TokenKind};
use crate::lr::ClashKind;
use crate::values::{Node, Production, ProductionId};
use rrp_runtime::__private::Symbol;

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
    if links.iter().all(|link| core.in_closure(link.from)) {
        ADJACENT
    } else if links.iter().all(|link| ends(link.from)) {
        POSTFIX
    } else {
        custom_rank(explainer.source.grammar, site.token).unwrap_or(INFIX)
    }
}

struct Advice<'a> {
    grammar: &'a Grammar,
    tokens: SortedMap<Symbol, Rank>,
    names: SortedMap<&'static str, Rank>,
    edits: Vec<String>,
}

impl Advice<'_> {
    /// Sees to it that an alternative which ends in `operand` gets exactly one level.
    fn give_level(&mut self, production: &Production, alternative: &Node, operand: Symbol) {
        let grammar = self.grammar;
        let leaves = &production.leaves[alternative.positions.clone()];
        let (Some(first), Some(last)) = (leaves.first(), leaves.last()) else { return };
        let symbols = leaves.iter().map(|leaf| leaf.symbol);
        let tokens: Vec<Symbol> = symbols.filter(|&symbol| grammar.is_token(symbol)).collect();
        let mut own: Vec<Rank> =
            tokens.iter().filter_map(|token| self.tokens.get(token).copied()).collect();
        own.dedup();
        let text = alternative_text(grammar, production, alternative);
        let is_prefix = first.symbol != operand;
        let (name, rank) = match (own.len() + production.levels.len(), &tokens[..]) {
            _ if last.symbol != operand || own.is_empty() && !production.levels.is_empty() => {
                return;
            }
            (1, _) if !is_prefix => return,
            (1, _)
                if leaves[1..].iter().any(|leaf| leaf.symbol != operand) && own != [ADJACENT] =>
            {
                return;
            }
            (0, &[token, ..]) => {
                let unknown = if tokens.len() > 1 { 0 } else { PREFIX };
                return *self.tokens.entry(token, 0) =
                    custom_rank(grammar, token).unwrap_or(unknown);
            }
            (2.., _) if !is_prefix && alternative.length == Some(3) => {
                let edit = format!("help: split `{text}` into one alternative for each level");
                return self.edits.push(edit);
            }
            // As in `"fn" NAME E`, which takes all that follows.
            _ if is_prefix && tokens.len() > 1 && own == [ADJACENT] => ("LOOSE", 0),
            _ if is_prefix => ("PREFIX", PREFIX),
            (_, []) if leaves.len() == 2 => ("ADJACENT", ADJACENT),
            _ => ("OPERATOR", INFIX),
        };
        self.names.entry(name, rank);
        self.edits.push(format!(
            "help: and give this alternative the level `{name}`:\n    #[prec({name})] {text}"
        ));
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

    fn write(&self) -> String {
        let mut lines: SortedMap<Rank, String> = SortedMap::default();
        for &(token, rank) in &self.tokens.entries {
            *lines.entry(rank, String::new()) += &format!(" {}", self.grammar.spelling(token));
        }
        for &(name, rank) in &self.names.entries {
            *lines.entry(rank, String::new()) += &format!(" {name}");
        }
        let mut help = String::from(match self.grammar.levels.is_empty() {
            true => "help: declare precedence levels, weakest first:",
            false => "help: add these to the precedence levels, which go weakest first:",
        });
        for (rank, members) in &lines.entries {
            help += &format!("\n    {}{members};", CUSTOM[*rank].0);
        }
        lines.entries.iter().for_each(|(rank, members)| help += &self.place(members, *rank));
        self.edits.iter().for_each(|edit| help += &format!("\n{edit}"));
        help
    }
}

/// Level declarations for all the tokens and alternatives of the cause that have none.
pub(super) fn advise(explainer: &Explainer<'_>, cause: &Cause) -> String {
    let (grammar, productions) = (explainer.source.grammar, explainer.source.productions);
    let (tokens, names) = Default::default();
    let mut advice = Advice { grammar, tokens, names, edits: Vec::new() };
    let mut ending: Vec<(ProductionId, Symbol)> = Vec::new();
    for &site in &cause.sites {
        if grammar.tokens[site.token.index()].level.is_none() {
            advice.tokens.entry(site.token, rank_at(explainer, site));
        }
        if let (ClashKind::ShiftReduce(slot), Reason::Operators(operand)) =
            (site.kind, explainer.reason(site))
        {
            ending.push((explainer.production_at(site.state, slot), operand));
        }
    }
    for (production, operand) in distinct(ending) {
        let production = &productions[production.index()];
        for alternative in alternatives(production) {
            advice.give_level(production, alternative, operand);
        }
    }
    advice.write()
}
