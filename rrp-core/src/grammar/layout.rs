//! Soft keywords and layout: what the declarations say of tokens that they only name.

use super::names::{Meaning, Names};
use super::{Layout, TokenKind};
use crate::collections::{Listed, Order};
use crate::syntax::TokenName;
use rrp_tables::Symbol;

impl Names<'_> {
    /// None, after reporting it, if there is no such token, or if it `is_skip` and should not be.
    fn named_token(&mut self, name: &TokenName, is_skip: bool) -> Option<Symbol> {
        let (symbol, name) = match name {
            TokenName::Literal(text, place) if !is_skip && !text.text.is_empty() => {
                return Some(self.literal(text, *place));
            }
            _ => (self.symbol_of(name), name),
        };
        let found = symbol.filter(|symbol| self.grammar.tokens[symbol.index()].skip == is_skip);
        if found.is_none() && !self.file.damaged {
            let (what, help) = match is_skip {
                true => ("skip", "give the skip a name, as in `skip JOIN = r\"\\\\\\n\";`"),
                false => ("token", "name a token that is declared, or write a literal"),
            };
            self.diagnostics.error(name.place(), format!("this is no {what}\nhelp: {help}"));
        }
        self.grammar.damaged |= found.is_none();
        found
    }

    fn named_tokens(&mut self, names: &[TokenName], is_skip: bool) -> Vec<Symbol> {
        names.iter().filter_map(|name| self.named_token(name, is_skip)).listed()
    }

    pub(super) fn declare_softs(&mut self) {
        for soft in &self.file.softs {
            let Some(name) = self.named_token(&TokenName::Named(soft.name.clone()), false) else {
                continue;
            };
            let token = &self.grammar.tokens[name.index()];
            if token.ty.is_some() || token.is_supplied {
                let message = format!(
                    "a soft keyword cannot stand for `{}`, whose value is not its text\n\
                     help: write a rule that takes the token or the keyword, and gives one type for both",
                    soft.name
                );
                self.diagnostics.error(soft.name.span(), message);
                continue;
            }
            for (text, place) in &soft.literals {
                let Some(keyword) =
                    self.named_token(&TokenName::Literal(text.clone(), *place), false)
                else {
                    continue;
                };
                let tokens = &mut self.grammar.tokens;
                let known = *tokens[keyword.index()].soft_as.get_or_insert(name);
                match known {
                    _ if tokens[name.index()].softs.contains(&keyword) => {}
                    known if known == name => tokens[name.index()].softs.push(keyword),
                    known => {
                        let message = format!(
                            "`{}` may stand for `{}` already",
                            text.quoted(),
                            tokens[known.index()].name
                        );
                        self.diagnostics.error(*place, message);
                    }
                }
            }
            self.grammar.tokens[name.index()].softs.order();
        }
    }

    pub(super) fn declare_layout(&mut self) {
        let Some(declared) = &self.file.layout else { return };
        if self.grammar.has_own_lexer() {
            let message = "`layout` is for the built-in lexer: your own shows no line breaks\nhelp: let your lexer make these tokens";
            return self.diagnostics.error(declared.place, message);
        }
        let brackets = self.named_tokens(&declared.brackets, false);
        let layout = Layout {
            newline: declared.newline.as_ref().and_then(|name| self.named_token(name, false)),
            indent: declared
                .indent
                .as_ref()
                .and_then(|both| self.named_tokens(both, false).try_into().ok()),
            after: declared.after.as_ref().map(|names| self.named_tokens(names, false)),
            brackets: brackets.as_chunks().0.to_vec(),
            except: self.named_tokens(&declared.except, true),
        };
        let is_opener = |token: &Symbol| layout.brackets.iter().any(|pair| pair[0] == *token);
        if let Some([_, both]) = layout.brackets.iter().find(|pair| is_opener(&pair[1])) {
            let message = format!(
                "{} both opens and closes, so layout cannot count it",
                self.grammar.mention(*both)
            );
            self.diagnostics.error(declared.place, message);
        }
        self.grammar.layout = Some(layout);
    }

    /// The token for the end of the input. It is made when a rule first names it.
    pub(super) fn eof(&mut self, name: &proc_macro2::Ident) -> Symbol {
        self.grammar.eof.unwrap_or_else(|| {
            let symbol = self.add_token(
                "EOF".to_owned(),
                TokenKind::Named(name.clone()),
                name.span().into(),
            );
            let token = &mut self.grammar.tokens[symbol.index()];
            (token.is_supplied, token.label) = (true, Some("end of input".to_owned()));
            *self.meanings.entry("EOF".to_owned(), Meaning::Level) = Meaning::Token(symbol);
            *self.grammar.eof.insert(symbol)
        })
    }
}
