//! Token declarations and precedence levels.

use super::names::{Meaning, Names};
use super::{Level, LevelId, Matcher, OwnToken, Pattern, TokenKind};
use crate::syntax::{self, Definition, TokenName, plain};
use rrp_tables::{ModeChange, Symbol};

/// Whether it has a class such as `[a-z]` or `[^"]`, or a repeated one such as `\d+`.
fn looks_like_regex(text: &str) -> bool {
    let is_range = |part: &[u8]| {
        matches!(
            part,
            [b'a'..=b'z', b'-', b'a'..=b'z']
                | [b'A'..=b'Z', b'-', b'A'..=b'Z']
                | [b'0'..=b'9', b'-', b'0'..=b'9']
        )
    };
    let is_repeat = |part: &[u8]| matches!(part, [b'\\', b'd' | b's' | b'w' | b'S', b'+' | b'*']);
    let class = text
        .split_once('[')
        .and_then(|(_, rest)| rest.split_once(']'))
        .map_or("", |(class, _)| class);
    class.as_bytes().windows(3).any(is_range)
        || class.len() > 1 && class.starts_with('^')
        || text.as_bytes().windows(3).any(is_repeat)
}

impl Names<'_> {
    pub(super) fn declare_tokens(&mut self) {
        // A scanner may also make a token that has a regex, wherever that is declared.
        let is_scanned = |token: &&syntax::Token| matches!(token.definition, Definition::Scanned);
        let all = self.file.tokens.iter();
        for declared in all.clone().filter(|token| !is_scanned(token)).chain(all.filter(is_scanned))
        {
            if let Some(symbol) = self.token_symbol(declared) {
                self.define(symbol, declared);
            }
        }
    }

    /// One token may be declared once in each mode.
    fn token_symbol(&mut self, declared: &syntax::Token) -> Option<Symbol> {
        let mode = declared.mode.map_or(0, |index| index + 1);
        let is_free = |names: &Self, symbol: Symbol| {
            let token = &names.grammar.tokens[symbol.index()];
            let is_scanned = matches!(declared.definition, Definition::Scanned);
            let is_rival = |pattern: &Pattern| match pattern.matcher {
                Matcher::Scanner => is_scanned,
                _ => !is_scanned && pattern.mode == mode,
            };
            let is_new = match declared.definition {
                Definition::Supplied => matches!(token.kind, TokenKind::Literal(_)),
                _ => !names
                    .grammar
                    .patterns
                    .iter()
                    .any(|pattern| pattern.symbol == symbol && is_rival(pattern)),
            };
            is_new
                && !token.is_own
                && (is_scanned || !token.is_supplied)
                && token.skip == declared.skip
        };
        match &declared.name {
            None => Some(Symbol::SKIPPED),
            Some(TokenName::Literal(text, place)) => {
                let symbol = self.literal(text, *place);
                if text.text.is_empty() {
                    self.diagnostics.error(*place, "a literal cannot be empty");
                } else if !is_free(self, symbol) {
                    self.diagnostics.error(*place, format!("`{}` is defined twice", text.quoted()));
                } else {
                    return Some(symbol);
                }
                None
            }
            Some(TokenName::Named(name)) => match self.meaning(name) {
                Some(Meaning::Token(symbol)) if is_free(self, symbol) => Some(symbol),
                _ => {
                    let symbol = Symbol(self.grammar.tokens.len() as u32);
                    let declared = self.declare(name, Meaning::Token(symbol));
                    declared.then(|| {
                        self.add_token(
                            plain(name),
                            TokenKind::Named(name.clone()),
                            name.span().into(),
                        )
                    })
                }
            },
        }
    }

    fn define(&mut self, symbol: Symbol, declared: &syntax::Token) {
        let attributes = &declared.attributes;
        let own_lexer = self.grammar.has_own_lexer();
        let change = self.mode_change(declared);
        if let Some(alias) = &declared.alias
            && !matches!(self.meaning(alias), Some(Meaning::Alias(known)) if known == symbol)
            && self.declare(alias, Meaning::Alias(symbol))
            && self.grammar.tokens[symbol.index()].alias.replace(alias.clone()).is_some()
        {
            self.diagnostics.error(alias.span(), "this literal has a name already");
        }
        if attributes.word
            && (declared.skip || !matches!(declared.definition, Definition::Regex { .. }))
        {
            self.diagnostics.error(declared.place, "`#[word]` belongs before a token with a regex");
        }
        let token = &mut self.grammar.tokens[symbol.index()];
        (token.skip, token.is_word) = (declared.skip, token.is_word | attributes.word);
        token.allow_unused |= attributes.allow_unused;
        token.is_optional |= attributes.is_optional;
        token.label = token.label.take().or_else(|| attributes.label.clone());
        let (matcher, place) = match (&declared.definition, &token.kind) {
            (Definition::External(external), _) => {
                token.is_own = true;
                let lints = attributes.lints.repeatable.clone();
                self.grammar.own_tokens.push(OwnToken {
                    symbol,
                    external: external.clone(),
                    lints,
                });
                let ty = external.value.as_ref().map(|(ty, _)| self.intern_type(ty));
                self.grammar.tokens[symbol.index()].ty = ty;
                if !own_lexer && !self.file.damaged {
                    let message = "expected a regex in a string, as in `token NUM = r\"[0-9]+\";`\n\
                                   help: to match the tokens of your own lexer, add `type Token = YourToken;`";
                    self.diagnostics.error(declared.place, message);
                } else if declared.mode.is_some()
                    || change != ModeChange::None
                    || attributes.at_start
                {
                    self.diagnostics.error(
                        declared.place,
                        "modes are for the built-in lexer, not for your own",
                    );
                }
                return;
            }
            (Definition::Supplied, kind) => {
                return token.is_supplied = matches!(kind, TokenKind::Named(_));
            }
            (Definition::Scanned, _) => (Matcher::Scanner, declared.place),
            _ if own_lexer => {
                let message = "with `type Token`, each token is a pattern for that type\n\
                               help: write it as `token \"+\" = Token::Plus;`";
                token.kind = TokenKind::Unknown;
                return self.diagnostics.error(declared.place, message);
            }
            (Definition::Regex { source, branches, place }, _) => {
                let (source, branches) = (source.clone(), branches.clone());
                (Matcher::Regex { source, branches, priority: attributes.priority }, *place)
            }
            (Definition::Literal, TokenKind::Literal(text)) => {
                (Matcher::Literal(text.clone()), declared.place)
            }
            (Definition::Literal, _) => return,
        };
        let (skip, with) = (declared.skip, declared.with.clone());
        let mut mode = declared.mode.map_or(0, |index| index + 1);
        if attributes.at_start && (!skip || mode != 0) {
            self.diagnostics
                .error(declared.place, "`#[at_start]` belongs before a skip, outside any mode");
        } else if attributes.at_start {
            (mode, self.grammar.has_opening) = (self.grammar.modes.len(), true);
        }
        self.grammar.patterns.push(Pattern { symbol, matcher, skip, mode, change, with, place });
    }

    /// A literal that no declaration names belongs to the main mode.
    pub(super) fn define_other_literals(&mut self) {
        let grammar = &mut self.grammar;
        let mut declared = vec![false; grammar.tokens.len()];
        for pattern in &grammar.patterns {
            declared[pattern.symbol.index()] |= !matches!(pattern.matcher, Matcher::Scanner);
        }
        for (index, token) in grammar.tokens.iter().enumerate() {
            let TokenKind::Literal(text) = &token.kind else { continue };
            if declared[index] || token.is_own || text.text.is_empty() {
                continue;
            }
            if grammar.header.token_type.is_none() {
                if looks_like_regex(&text.text) {
                    let text = text.quoted();
                    let message = format!(
                        "this looks like a regex, but in a rule a string is literal text\n\
                         help: declare `token NAME = {text};` and write `NAME` here; if the text is meant, declare `token {text};`"
                    );
                    self.diagnostics.warn(token.place, message);
                }
                let (symbol, matcher) = (Symbol(index as u32), Matcher::Literal(text.clone()));
                let (change, place) = (ModeChange::None, token.place);
                grammar.patterns.push(Pattern {
                    symbol,
                    matcher,
                    skip: false,
                    mode: 0,
                    change,
                    with: None,
                    place,
                });
            } else if !grammar.damaged {
                let name = text.quoted();
                let message = format!(
                    "no token of your lexer stands for `{name}`\nhelp: add `token {name} = Token::…;`"
                );
                self.diagnostics.error(token.place, message);
            }
        }
    }

    /// Declares the names that only `#[prec]` can use.
    pub(super) fn declare_levels(&mut self) {
        for level in &self.file.levels {
            self.grammar.levels.push(Level {
                associativity: level.associativity,
                allow_unused: level.allow_unused,
                place: level.place,
            });
            for token in &level.tokens {
                if let TokenName::Named(name) = token {
                    self.meanings.entry(plain(name), Meaning::Level);
                }
            }
        }
    }

    /// Whether two names are of one token. A literal that no rule has is no token, but a level
    /// can still name it for `#[prec]`.
    pub(super) fn same_token(&self, one: &TokenName, other: &TokenName) -> bool {
        match (one, other) {
            (TokenName::Named(one), TokenName::Named(other)) => plain(one) == plain(other),
            (TokenName::Literal(one, _), TokenName::Literal(other, _)) => {
                one == other
                    || self
                        .known_literal(one)
                        .is_some_and(|symbol| self.known_literal(other) == Some(symbol))
            }
            _ => false,
        }
    }

    pub(super) fn symbol_of(&self, name: &TokenName) -> Option<Symbol> {
        match name {
            TokenName::Literal(text, _) => self.known_literal(text),
            TokenName::Named(name) => match self.meaning(name) {
                Some(Meaning::Token(symbol)) => Some(symbol),
                _ => None,
            },
        }
    }

    /// Runs once all literals are known.
    pub(super) fn assign_levels(&mut self) {
        let mut seen: Vec<&TokenName> = Vec::new();
        for (index, level) in self.file.levels.iter().enumerate() {
            for token in &level.tokens {
                let is_rule = matches!(token, TokenName::Named(name) if matches!(self.meaning(name), Some(Meaning::Rule(_))));
                if is_rule {
                    let message = "a level holds tokens, and this is a rule\nhelp: list its operators here instead";
                    self.diagnostics.error(token.place(), message);
                    self.grammar.damaged = true;
                } else if seen.iter().any(|earlier| self.same_token(earlier, token)) {
                    let message = "this token has a level already\n\
                                   help: for a second use of it, put a new name here and `#[prec(NAME)]` before the alternative";
                    self.diagnostics.error(token.place(), message);
                    self.grammar.damaged = true;
                } else if let Some(symbol) = self.symbol_of(token) {
                    self.grammar.tokens[symbol.index()].level = Some(LevelId::new(index));
                }
                seen.push(token);
            }
        }
    }
}
