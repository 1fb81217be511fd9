//! The declarations of a grammar. After a mistake, reading goes on at the next one.

use super::attributes::{Host, Unchecked};
use super::cursor::{Cursor, Parsed, mistake};
use super::right_side::RightSide;
use super::{Associativity, Attributes, File, Rule, plain};
use crate::diagnostic::Diagnostics;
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

pub(super) struct Reader<'a> {
    pub file: File,
    pub diagnostics: &'a mut Diagnostics,
    pub mode: Option<usize>,
}

impl Reader<'_> {
    pub(super) fn declarations(&mut self, cursor: &mut Cursor) {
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
        if cursor.is_word(0, "where") {
            let message = "the `mod` line takes no `where`\nhelp: put each bound on its parameter, as in `<T: Default>`";
            return mistake(cursor.here(), message);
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
        rule.alternatives =
            Some(RightSide::new(self.diagnostics, rule.ty.is_some()).alternatives(cursor)?);
        Ok(())
    }
}
