//! The declarations of a grammar. After a mistake, reading goes on at the next one.

use super::attributes::{Host, Unchecked};
use super::cursor::{Cursor, Parsed, mistake};
use super::right_side::RightSide;
use super::{
    Associativity, Attributes, Definition, External, File, Level, Rule, Token, TokenName, plain,
};
use crate::diagnostic::{Diagnostics, Place};
use proc_macro2::{Delimiter, Ident, Span, TokenStream};

/// What other notations write between a rule's name and its right side.
const FOREIGN_ARROWS: [&str; 5] = ["::=", ":=", "->", "<-", "=>"];

pub(crate) fn parse(tokens: TokenStream, diagnostics: &mut Diagnostics) -> File {
    let mut reader = Reader { file: File::default(), diagnostics, mode: None };
    let mut cursor = Cursor::new(tokens, Span::call_site());
    let start = cursor.here();
    reader.declarations(&mut cursor);
    let mut file = reader.file;
    if file.header.name.is_none() && !file.damaged {
        diagnostics
            .error(start, "a grammar begins with the module to make\nhelp: add `pub mod name;`");
    }
    file.damaged |= diagnostics.has_errors();
    file
}

/// Whether a declaration starts here, though the one before has had no `;`.
pub(super) fn at_declaration(cursor: &Cursor) -> bool {
    if cursor.is(0, "#") {
        return cursor.group(1, Delimiter::Bracket).is_some();
    }
    let Some(word) = cursor.word(0) else { return false };
    // No word is reserved, so only the `=` of a head tells it from the items of a rule.
    let has_keyword = matches!(word.to_string().as_str(), "pub" | "type" | "token" | "skip");
    let name = usize::from(has_keyword && cursor.word(1).is_some());
    let defines = |at: usize| cursor.is(at, "=") && !cursor.is(at, "=>");
    defines(name + 1)
        || cursor.is(name + 1, ":") && defines(name + 2 + cursor.type_length(name + 2))
        || cursor.is(name + 1, "<") && defines(name + cursor.type_length(name))
}

struct Reader<'a> {
    file: File,
    diagnostics: &'a mut Diagnostics,
    mode: Option<usize>,
}

impl Reader<'_> {
    fn declarations(&mut self, cursor: &mut Cursor) {
        while !cursor.is_done() {
            let start = cursor.at;
            if cursor.eat(";") {
                continue;
            }
            if let Err(mistake) = self.declaration(cursor) {
                self.diagnostics.error(mistake.place, mistake.message);
                self.file.damaged = true;
                let failed_at = cursor.at.max(start + 1);
                cursor.at = start;
                while !(cursor.is_done() || cursor.at >= failed_at - 1 && cursor.eat(";")) {
                    self.file.unread_names.extend(cursor.word(0).map(plain));
                    cursor.at += 1;
                }
            }
        }
    }

    fn declaration(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let attributes = Unchecked::read(cursor);
        let (start, first) = (cursor.at, cursor.here());
        let public = cursor.is_word(0, "pub") && !cursor.is(1, "=");
        if public {
            cursor.at += 1;
            cursor.eat_group(Delimiter::Parenthesis);
        }
        let visibility = cursor.since(start);
        // No word is reserved: one that is followed by punctuation is a rule's name.
        let is_keyword = cursor.word(1).is_some() || cursor.is_literal(1);
        let keyword = cursor.word(0).filter(|_| is_keyword).map_or(String::new(), Ident::to_string);
        let host = match keyword.as_str() {
            "mod" => Host::Module,
            "token" | "skip" => Host::Token,
            "left" | "right" | "nonassoc" | "type" | "context" | "mode" => Host::Other,
            _ => Host::Rule,
        };
        if self.mode.is_some() && host != Host::Token {
            return mistake(first, "a mode holds only `token` and `skip` declarations");
        }
        if public && matches!(host, Host::Token | Host::Other) {
            self.diagnostics.error(first, "only rules and the `mod` line can be `pub`");
        }
        let attributes = attributes.check(host, self.diagnostics);
        cursor.at += usize::from(host != Host::Rule);
        match keyword.as_str() {
            "mod" => self.module(cursor, attributes, visibility)?,
            "token" | "skip" => self.token(cursor, attributes, keyword == "skip")?,
            "left" => self.level(cursor, &attributes, Associativity::Left)?,
            "right" => self.level(cursor, &attributes, Associativity::Right)?,
            "nonassoc" => self.level(cursor, &attributes, Associativity::None)?,
            "type" => self.type_alias(cursor)?,
            "context" => self.context(cursor)?,
            "mode" => return self.mode(cursor),
            "use" => {
                return mistake(
                    first,
                    "a grammar needs no `use`: its actions see the names around the macro",
                );
            }
            "rule" => {
                return mistake(first, "a rule needs no keyword\nhelp: write `Name: Type = …;`");
            }
            _ => self.rule(cursor, attributes, public)?,
        }
        if cursor.eat(";") {
            return Ok(());
        }
        if !cursor.is_done() && cursor.word(0).is_none() && !cursor.is(0, "#") {
            return cursor.expected("`;`");
        }
        self.diagnostics.error(cursor.behind(), "expected `;` after this");
        Ok(())
    }

    fn module(
        &mut self,
        cursor: &mut Cursor,
        attributes: Attributes,
        visibility: TokenStream,
    ) -> Parsed<()> {
        let name = cursor.name("the module's name")?;
        let header = &mut self.file.header;
        if header.name.is_some() {
            return mistake(name.span(), "a grammar has only one `mod` line");
        }
        (header.name, header.attributes, header.visibility) = (Some(name), attributes, visibility);
        if cursor.eat("<") {
            let length = cursor.length_until(0, &|at| cursor.is(at, ">"));
            header.generics = cursor.rust(length, "a lifetime or a type parameter")?;
            if !cursor.eat(">") {
                return cursor.expected("`>`");
            }
        }
        if cursor.group(0, Delimiter::Brace).is_some() {
            return mistake(
                cursor.here(),
                "the `mod` line ends in `;`, and the rules follow it without braces",
            );
        }
        Ok(())
    }

    fn type_alias(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let name = cursor.name("`Error` or `Token`")?;
        let slot = match name.to_string().as_str() {
            "Error" => &mut self.file.header.error_type,
            "Token" => &mut self.file.header.token_type,
            _ => {
                let message = "a grammar can set only `type Error` and `type Token`\n\
                               help: declare other types outside the macro";
                return mistake(name.span(), message);
            }
        };
        if !cursor.eat("=") {
            return cursor.expected("`=`");
        }
        match slot.replace(cursor.rust(cursor.type_length(0), "a type")?) {
            Some(_) => mistake(name.span(), format!("`type {name}` is set twice")),
            None => Ok(()),
        }
    }

    fn context(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let name = cursor.name("a name for the context")?;
        if !cursor.eat(":") {
            return cursor.expected("`:` and the context's type");
        }
        let ty = cursor.rust(cursor.type_length(0), "a type")?;
        if self.file.header.context.is_some() {
            return mistake(
                name.span(),
                "a grammar has only one context\nhelp: put both values in one struct",
            );
        }
        self.file.header.context = Some((name, ty));
        Ok(())
    }

    fn mode(&mut self, cursor: &mut Cursor) -> Parsed<()> {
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

    fn level(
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

    fn token(&mut self, cursor: &mut Cursor, attributes: Attributes, skip: bool) -> Parsed<()> {
        let first = cursor.here();
        let name = if skip && cursor.is_literal(0) { None } else { Some(cursor.token_name()?) };
        let ty = if cursor.eat(":") {
            Some(cursor.rust(cursor.type_length(0), "a type")?)
        } else {
            None
        };
        let is_literal = matches!(name, Some(TokenName::Literal(..)));
        if is_literal && ty.is_some() {
            let message = "a literal has no value of its own\n\
                           help: give the token a name, as in `token NUM: i64 = Token::Num(n) => n;`";
            return mistake(first, message);
        }
        // With the user's own lexer a string is a regex by mistake, unless the tokens are strings.
        let is_string = cursor.is_string(1);
        let definition = if name.is_some() && !cursor.eat("=") {
            if !is_literal {
                return cursor.expected("`=` and a regex, as in `token NUM = r\"[0-9]+\";`");
            }
            Definition::Literal
        } else if is_literal
            || cursor.word(0).is_some()
            || self
                .file
                .header
                .token_type
                .as_ref()
                .is_some_and(|ty| !is_string || ty.to_string().ends_with("str"))
        {
            Definition::External(external(cursor, ty, first)?)
        } else if ty.is_some() {
            let message = "the value of a regex token is its text, so it has no type\n\
                           help: convert it in a rule, as in `Number: i64 = n:NUM { n.parse()? };`";
            return mistake(first, message);
        } else {
            let (regex, place) = cursor.text("a regex in a string, as in `r\"[0-9]+\"`")?;
            if regex.ignore_case {
                return mistake(
                    place,
                    "a regex takes no suffix\nhelp: begin it with `(?i)` to ignore case",
                );
            }
            Definition::Regex(regex.text, place)
        };
        let with = match cursor.eat_word("with") {
            Some(_) => Some(cursor.rust(cursor.type_length(0), "the path of a function")?),
            None => None,
        };
        let token =
            Token { attributes, name, skip, mode: self.mode, definition, with, place: first };
        self.file.tokens.push(token);
        Ok(())
    }

    fn rule(&mut self, cursor: &mut Cursor, attributes: Attributes, public: bool) -> Parsed<()> {
        let name = cursor.name("a rule, a `token` or a `skip`")?;
        let rule =
            Rule { attributes, public, name, parameters: Vec::new(), ty: None, alternatives: None };
        // The name is declared even if the rest cannot be read, so that its uses are no errors.
        let index = self.file.rules.len();
        self.file.rules.push(rule);
        let rule = &mut self.file.rules[index];
        if !cursor.is(0, "<-") && cursor.eat("<") {
            while !cursor.eat(">") {
                rule.parameters.push(cursor.name("the name of a parameter")?);
                if !cursor.eat(",") && !cursor.is(0, ">") {
                    return cursor.expected("`,` or `>`");
                }
            }
        }
        let (name, head_end) = (&rule.name, cursor.here());
        let usage = format!("help: write `{name} = …;`, or `{name}: Type = …;` to give it a value");
        if let Some(arrow) = FOREIGN_ARROWS.iter().find(|arrow| cursor.eat(arrow)) {
            let message = format!("a rule is defined with `=`, not `{arrow}`\n{usage}");
            return mistake(head_end.to(cursor.behind()), message);
        }
        if cursor.eat(":") {
            let length = cursor.type_length(0);
            if !cursor.is(length, "=") {
                return mistake(
                    head_end,
                    format!("expected a type and then `=` after this `:`\n{usage}"),
                );
            }
            rule.ty = Some(cursor.rust(length, "a type")?);
        }
        if !cursor.eat("=") {
            return cursor.expected("`=`").map_err(|mut mistake| {
                mistake.message = format!("{}\n{usage}", mistake.message);
                mistake
            });
        }
        rule.alternatives = Some(RightSide::new(self.diagnostics).alternatives(cursor)?);
        Ok(())
    }
}

/// `Pattern` or `Pattern => value`.
fn external(cursor: &mut Cursor, ty: Option<TokenStream>, name: Place) -> Parsed<External> {
    let length = cursor.length_until(0, &|at| cursor.is(at, "=>"));
    let pattern = cursor.rust(length, "a pattern for the lexer's token")?;
    let value = match cursor.eat("=>") {
        true => Some(cursor.rust(cursor.length_until(0, &|_| false), "the token's value")?),
        false => None,
    };
    if ty.is_some() != value.is_some() {
        let message = "a token with a value needs both a type and an expression\n\
                       help: write it as `token NUM: i64 = Token::Num(n) => n;`";
        return mistake(name, message);
    }
    Ok(External { pattern, value: ty.zip(value) })
}
