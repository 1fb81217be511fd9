//! The tokens of a grammar with LALRPOP's own lexer: those of its `match` block, and the terminals in its rules.

use super::instances::Rules;
use super::model::{Grammar, Symbol, Terminal};
use super::names::Names;
use super::page::Page;
use super::regexes;
use rrp::Span;
use std::collections::{BTreeMap, BTreeSet};

/// One pattern of the built-in lexer.
struct Entry {
    span: Span,
    /// None if its text is skipped.
    terminal: Option<Terminal>,
    is_literal: bool,
    text: String,
    /// Of two that match the same text, the higher wins.
    rank: usize,
    /// A literal in quotes, or a name.
    spelling: String,
}

#[derive(Default)]
pub struct Lexer {
    entries: Vec<Entry>,
}

/// A terminal of the rules, the place of its first use, and the name of that rule if it has nothing else.
pub type Use<'a> = (Terminal, Span, Option<&'a str>);

pub fn uses(rules: &Rules) -> Vec<Use<'_>> {
    let (mut all, mut seen) = (Vec::new(), BTreeSet::new());
    for rule in rules.all() {
        let owner = (rule.symbols().count() == 1).then_some(&*rule.name);
        Rules::visit(rule, &mut |symbol| match symbol {
            Symbol::Terminal(own) if seen.insert(own) => all.push((own.clone(), rule.span, owner)),
            _ => {}
        });
    }
    all
}

impl Lexer {
    fn add(&mut self, span: Span, from: &Terminal, terminal: Option<Terminal>, rung: usize) {
        let (Terminal::Quoted(text) | Terminal::Regex(text) | Terminal::Bare(text)) = from.clone();
        let is_literal = matches!(from, Terminal::Quoted(_));
        let (rank, spelling) = (2 * rung + usize::from(is_literal), String::new());
        self.entries.push(Entry { span, terminal, is_literal, text, rank, spelling });
    }

    pub fn add_entries(&mut self, grammar: &Grammar, used: &[Use<'_>]) {
        let mut rung_of_rest = grammar.rungs.is_empty().then_some(0);
        for (mappings, rung) in grammar.rungs.iter().zip((0..grammar.rungs.len()).rev()) {
            for mapping in mappings {
                match &mapping.from {
                    Some(from) => self.add(mapping.span, from, mapping.to.clone(), rung),
                    None => rung_of_rest = Some(rung),
                }
            }
        }
        let mapped =
            BTreeSet::from_iter(self.entries.iter().filter_map(|one| one.terminal.clone()));
        for (terminal, span, _) in used.iter().filter(|own| !mapped.contains(&own.0)) {
            let place = Span { start: span.start, end: span.start };
            rung_of_rest
                .into_iter()
                .for_each(|rung| self.add(place, terminal, Some(terminal.clone()), rung));
        }
        // Without a skip of the author's, white space is skipped, and beats all else.
        if self.entries.iter().all(|entry| entry.terminal.is_some()) {
            let is_rival = |entry: &Entry| match entry.is_literal {
                true => entry.text.trim().is_empty(),
                false => regexes::may_be_blank(&entry.text),
            };
            let rung =
                if self.entries.iter().any(is_rival) { grammar.rungs.len().max(1) } else { 0 };
            self.add(Span::default(), &Terminal::Regex(r"\s+".to_owned()), None, rung);
        }
    }

    /// Gives what stands for each terminal in a rule.
    pub fn spell(&mut self, used: &[Use<'_>], names: &mut Names) -> BTreeMap<Terminal, String> {
        // Here a literal beats every regex. One that is not to do so is written as a regex itself.
        let stays_literal = Vec::from_iter(self.entries.iter().map(|own| {
            let beats = |other: &Entry| {
                !other.is_literal
                    && other.rank > own.rank
                    && regexes::matches(&other.text, &own.text)
            };
            own.is_literal
                && own.terminal.is_some()
                && !own.text.is_empty()
                && !self.entries.iter().any(beats)
        }));
        let mut by_terminal = BTreeMap::<Terminal, Vec<String>>::new();
        for (entry, stays_literal) in self.entries.iter_mut().zip(stays_literal) {
            if entry.is_literal && !stays_literal {
                (entry.is_literal, entry.text) = (false, regex_syntax::escape(&entry.text));
            }
            let Some(terminal) = &entry.terminal else { continue };
            let owner = used.iter().find(|own| own.0 == *terminal).and_then(|own| own.2);
            entry.spelling = match entry.is_literal {
                true => format!("{:?}", entry.text),
                false => names.of_token(terminal, owner),
            };
            by_terminal.entry(terminal.clone()).or_default().push(entry.spelling.clone());
        }
        let group = |all: Vec<String>| {
            if all.len() > 1 { format!("({})", all.join(" | ")) } else { all.concat() }
        };
        by_terminal.into_iter().map(|(terminal, all)| (terminal, group(all))).collect()
    }

    /// `allowance` gives the attribute of a terminal that has no use.
    pub fn write(&self, allowance: &dyn Fn(&Terminal) -> &'static str, page: &mut Page) {
        let regexes = || self.entries.iter().filter(|entry| !entry.is_literal);
        let lowest = regexes().map(|entry| entry.rank).min().unwrap_or(0);
        for Entry { span, terminal, is_literal, text, rank, spelling } in &self.entries {
            let allowance = terminal.as_ref().map_or("", allowance);
            if *is_literal {
                // It is declared by its use, unless it only reserves its word.
                if !allowance.is_empty() {
                    page.line(*span, &format!("{allowance}token {spelling};"));
                }
                continue;
            }
            let nonempty = regexes::without_empty(text);
            if nonempty.is_some() && terminal.is_some() {
                page.mark(
                    *span,
                    "this token could be empty, and here none can: give its uses a `?`",
                );
            }
            let regex = regexes::quoted(nonempty.as_ref().unwrap_or(text));
            let priority = if *rank > lowest {
                format!("#[priority({})] ", rank - lowest)
            } else {
                String::new()
            };
            let head =
                if terminal.is_some() { format!("token {spelling} =") } else { "skip".to_owned() };
            page.line(*span, &format!("{allowance}{priority}{head} {regex};"));
        }
    }
}
