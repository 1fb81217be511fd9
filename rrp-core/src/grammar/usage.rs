//! Finds what a grammar declares and never uses.

use super::names::{Meaning, Names};
use super::{Pattern, TokenKind};
use crate::collections::{Graph, Listed};
use crate::syntax::{self, File, TokenName};
use rrp_tables::Symbol;

pub(super) struct Usage {
    /// From each of the file's rules to those that it names.
    pub rules: Graph,
    pub tokens: Vec<Symbol>,
    /// The level, and the member of it, that each `#[prec]` names.
    pub precs: Vec<(usize, usize)>,
    /// A name was not understood, and may have been meant for something that seems unused.
    pub incomplete: bool,
}

impl Usage {
    pub fn new(file: &File) -> Usage {
        Usage {
            rules: Graph::new(file.rules.len()),
            tokens: Vec::new(),
            precs: Vec::new(),
            incomplete: false,
        }
    }

    /// Returns which of the file's rules a `pub` rule leads to.
    pub fn check(self, names: &mut Names<'_>) -> Vec<bool> {
        let file = names.file;
        let public = || (0..file.rules.len()).filter(|&index| file.rules[index].is_public());
        let reachable = self.rules.reachable(public());
        if names.grammar.damaged {
            return reachable;
        }
        let module = names.grammar.place();
        if file.header.attributes.contextual && names.grammar.has_own_lexer() {
            names
                .diagnostics
                .error(module, "`#[contextual]` is for the built-in lexer, not for your own");
        }
        if let (Some((_, place)), true) = (&file.header.scanner, names.grammar.has_own_lexer()) {
            names.diagnostics.error(
                *place,
                "a scanner works beside the built-in lexer, and not beside your own",
            );
        }
        if file.header.reads_bytes && names.grammar.has_own_lexer() {
            names
                .diagnostics
                .error(module, "`type Input` is for the built-in lexer, not for your own");
        }
        if file.rules.is_empty() {
            names.diagnostics.error(
                module,
                "this grammar has no rules\nhelp: add one, as in `pub Start = \"hello\";`",
            );
        } else if public().next().is_none() {
            let first = &file
                .rules
                .iter()
                .find(|rule| rule.parameters.is_empty())
                .unwrap_or(&file.rules[0])
                .name;
            let message = format!(
                "no rule is `pub`, so there is nothing to call\nhelp: write `pub {first}` to parse with it"
            );
            names.diagnostics.error(first.span(), message);
        } else if !self.incomplete && !file.has_off_lines && !file.header.attributes.allow_unused {
            self.check_rules(names);
            self.check_tokens(names);
        }
        reachable
    }

    fn check_rules(&self, names: &mut Names<'_>) {
        let rules = &names.file.rules;
        let is_second = |index: usize| !matches!(names.meaning(&rules[index].name), Some(Meaning::Rule(first)) if first == index);
        let excused = (0..rules.len()).filter(|&index| {
            let syntax::Attributes { allow_unused, is_optional, .. } = rules[index].attributes;
            rules[index].is_public() || allow_unused || is_optional || is_second(index)
        });
        let used = self.rules.reachable(excused);
        for (rule, _) in rules.iter().zip(used).filter(|(_, used)| !used) {
            let message = format!("the rule `{}` is unused: no `pub` rule leads to it", rule.name);
            names.diagnostics.warn(rule.name.span(), message);
        }
    }

    fn check_tokens(&self, names: &mut Names<'_>) {
        let mut used = vec![false; names.grammar.tokens.len()];
        for symbol in &self.tokens {
            if !std::mem::replace(&mut used[symbol.index()], true) {
                names.grammar.softs(*symbol).iter().for_each(|soft| used[soft.index()] = true);
            }
        }
        for (token, _) in names.grammar.tokens.iter().zip(&used).filter(|(_, used)| !**used) {
            if !token.skip
                && !token.allow_unused
                && !token.is_optional
                && matches!(token.kind, TokenKind::Literal(_) | TokenKind::Named(_))
            {
                names.diagnostics.warn(
                    token.place,
                    format!("the token `{}` is unused: no rule names it", token.name),
                );
            }
        }
        for (index, mode) in (1..).zip(&names.file.modes).filter(|own| !own.1.is_optional) {
            let mode = &mode.name;
            let enters = |pattern: &Pattern| {
                pattern
                    .change
                    .target()
                    .is_some_and(|mode| names.grammar.modes[mode].line.contains(&index))
            };
            if !names.grammar.patterns.iter().any(enters) && !names.diagnostics.has_errors() {
                names.diagnostics.warn(
                    mode.span(),
                    format!("the mode `{mode}` is unused: no token has `#[push({mode})]`"),
                );
            }
        }
        for (index, level) in
            names.file.levels.iter().enumerate().filter(|(_, level)| !level.allow_unused)
        {
            let is_unused = |&(member, token): &(usize, &TokenName)| {
                !self.precs.contains(&(index, member))
                    && !names.symbol_of(token).is_some_and(|symbol| used[symbol.index()])
            };
            let unused: Vec<(usize, &TokenName)> =
                level.tokens.iter().enumerate().filter(is_unused).listed();
            if unused.len() == level.tokens.len() {
                names.diagnostics.warn(
                    level.place,
                    "this level is unused: no rule or `#[prec]` names any of its tokens",
                );
                continue;
            }
            for (_, token) in unused {
                names.diagnostics.warn(
                    token.place(),
                    "this member of the level is unused: no rule or `#[prec]` names it",
                );
            }
        }
    }
}
