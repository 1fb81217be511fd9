//! The declarations of tokens, skips, modes and precedence levels.

use crate::cursor::{Cursor, Parsed, mistake};
use crate::declarations::{Reader, at_declaration};
use crate::{regex, rust};
use proc_macro2::{Delimiter, TokenStream};
use rrp_core::Place;
use rrp_core::syntax::{Associativity, Attributes, Definition, External, Level, Token, TokenName};
use syn::Lit;

impl Reader<'_> {
    pub(crate) fn mode(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let name = cursor.name("the mode's name")?;
        let Some(body) = cursor.eat_group(Delimiter::Brace) else {
            return cursor.expected("the mode's tokens in braces");
        };
        if name != "main" {
            let known = self.file.modes.iter().position(|mode| *mode == name);
            self.mode = Some(known.unwrap_or(self.file.modes.len()));
            self.file.modes.extend(known.is_none().then_some(name));
            self.declarations(&mut Cursor::inside(&body));
            self.mode = None;
            return Ok(());
        }
        mistake(
            name.span(),
            "`main` is the mode of all tokens outside a `mode` block\nhelp: move these tokens out",
        )
    }

    pub(crate) fn level(
        &mut self,
        cursor: &mut Cursor,
        attributes: &Attributes,
        associativity: Associativity,
    ) -> Parsed<()> {
        let (first, mut tokens) = (cursor.behind(), Vec::new());
        let next_level = |cursor: &Cursor| {
            ["left", "right", "nonassoc"].iter().any(|word| cursor.is_word(0, word))
        };
        while !(cursor.is_done()
            || cursor.is(0, ";")
            || at_declaration(cursor)
            || next_level(cursor))
        {
            if cursor.is(0, ",") {
                return mistake(
                    cursor.here(),
                    "the tokens of a level have only spaces between them",
                );
            }
            tokens.push(cursor.token_name()?);
        }
        let place = first.to(cursor.behind());
        self.file.levels.push(Level {
            associativity,
            tokens,
            allow_unused: attributes.allow_unused,
            place,
        });
        Ok(())
    }

    pub(crate) fn token(
        &mut self,
        cursor: &mut Cursor,
        attributes: Attributes,
        skip: bool,
    ) -> Parsed<()> {
        let first = cursor.here();
        if cursor.is(1, "::") {
            let keyword = if skip { "skip" } else { "token" };
            let message = format!(
                "a token of your own lexer needs a name\nhelp: write `{keyword} NAME = Token::Variant;`"
            );
            return mistake(first, message);
        }
        let name = if skip && cursor.is_literal(0) { None } else { Some(cursor.token_name()?) };
        let ty = cursor.eat(":").then(|| rust::ty(cursor)).transpose()?;
        let is_literal = matches!(name, Some(TokenName::Literal(..)));
        if is_literal && ty.is_some() {
            let message = "a literal has no value of its own\n\
                           help: give the token a name, as in `token NUM: i64 = Token::Num(n) => n;`";
            return mistake(first, message);
        }
        let definition = if name.is_some() && !cursor.eat("=") {
            if !is_literal {
                return cursor.expected("`=` and a regex, as in `token NUM = r\"[0-9]+\";`");
            }
            Definition::Literal
        } else if is_literal || cursor.word(0).is_some() || self.is_at_pattern(cursor) {
            Definition::External(external(cursor, ty, first)?)
        } else if ty.is_some() {
            let message = "the value of a regex token is its text, so it has no type\n\
                           help: convert it in a rule, as in `Number: i64 = n:NUM { n.parse()? };`";
            return mistake(first, message);
        } else {
            let (text, place) = cursor.text("a regex in a string, as in `r\"[0-9]+\"`")?;
            if text.ignore_case {
                return mistake(
                    place,
                    "a regex takes no suffix\nhelp: begin it with `(?i)` to ignore case",
                );
            }
            Definition::Regex { regex: regex::read(&text.text), source: text.text, place }
        };
        let with = cursor.eat_word("with").map(|_| rust::function(cursor)).transpose()?;
        let token =
            Token { attributes, name, skip, mode: self.mode, definition, with, place: first };
        self.file.tokens.push(token);
        Ok(())
    }

    /// With the user's own lexer, a string that repeats or has a class is a regex by mistake,
    /// unless the tokens are references.
    fn is_at_pattern(&self, cursor: &Cursor) -> bool {
        let is_regex = |text: String| text.len() > 2 && text.contains(['[', '\\', '+', '*']);
        self.token_type.as_ref().is_some_and(|ty| {
            !matches!(cursor.literal(), Some(Lit::Str(text)) if is_regex(text.value()))
                || rust::is_reference(ty)
        })
    }
}

/// `Pattern` or `Pattern => value`.
fn external(cursor: &mut Cursor, ty: Option<TokenStream>, name: Place) -> Parsed<External> {
    let pattern = rust::pattern(cursor)?;
    let value =
        cursor.eat("=>").then(|| rust::expression(cursor, "the token's value")).transpose()?;
    if ty.is_some() != value.is_some() {
        let message = "a token with a value needs both a type and an expression\n\
                       help: write it as `token NUM: i64 = Token::Num(n) => n;`";
        return mistake(name, message);
    }
    Ok(External { pattern, value: ty.zip(value) })
}
