//! The declarations of tokens, skips and precedence levels.

use crate::boundary::at_declaration;
use crate::cursor::{Cursor, Parsed, mistake};
use crate::reader::{Block, Reader};
use crate::rust;
use proc_macro2::TokenStream;
use rrp_core::Place;
use rrp_core::syntax::{Associativity, Attributes, Definition, External, Level, Token, TokenName};
use syn::Lit;

impl Reader<'_> {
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
            allow_unused: attributes.allow_unused || attributes.is_optional,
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
        if cursor.continues_path(1) {
            let keyword = if skip { "skip" } else { "token" };
            let message = format!(
                "a token of your own lexer needs a name\nhelp: write `{keyword} NAME = Token::Variant;`"
            );
            return mistake(first, message);
        }
        let name = if skip && cursor.is_literal(0) { None } else { Some(cursor.token_name()?) };
        let alias =
            cursor.eat_word("as").map(|_| cursor.name("a name for its kind")).transpose()?;
        if let (Some(alias), None | Some(TokenName::Named(_))) = (&alias, &name) {
            return mistake(
                alias.span(),
                "only a literal needs `as`: any other token has a name already",
            );
        }
        let ty = cursor.eat(":").then(|| rust::ty(cursor)).transpose()?;
        let is_literal = matches!(name, Some(TokenName::Literal(..)));
        if is_literal && ty.is_some() {
            let message = "a literal has no value of its own\n\
                           help: give the token a name, as in `token NUM: i64 = Token::Num(n) => n;`";
            return mistake(first, message);
        }
        let definition = if self.block == Block::Scanner {
            if name.is_none() || ty.is_some() || cursor.is(0, "=") {
                let message = "a scanner's tokens are only named here, as in `token BODY;`\n\
                               help: if the built-in lexer finds it too, give it its regex outside this block";
                return mistake(first, message);
            }
            Definition::Scanned
        } else if name.is_some() && !cursor.eat("=") {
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
            let (source, place) = cursor.regex()?;
            Definition::Regex { source, branches: None, place }
        };
        let with = cursor.eat_word("with").map(|_| rust::function(cursor)).transpose()?;
        let mode = if let Block::Mode(index) = self.block { Some(index) } else { None };
        let token = Token { attributes, name, alias, skip, mode, definition, with, place: first };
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
