//! The declarations of a grammar. After a mistake, reading goes on at the next one.

use crate::attributes::{Host, Unchecked};
use crate::boundary::{LACKS_SEMICOLON, Resumption};
use crate::cursor::{Cursor, Parsed, mistake};
use crate::reader::{Block, Reader};
use crate::right_side::RightSide;
use crate::{foreign, header, rust};
use proc_macro2::{Delimiter, Ident, TokenStream};
use quote::ToTokens;
use rrp_core::syntax::{Associativity, Attributes, Rule};

/// What other notations write between a rule's name and its right side.
const FOREIGN_ARROWS: [&str; 5] = ["::=", ":=", "->", "<-", "=>"];

impl Reader<'_> {
    pub(crate) fn declarations(&mut self, cursor: &mut Cursor) {
        while !cursor.is_done() {
            let start = cursor.at;
            if cursor.eat(";") {
                continue;
            }
            if self.passes_repeat(cursor) {
                continue;
            }
            if let Err(mistake) = self.declaration(cursor) {
                self.skip_mistake(cursor, start, mistake);
            }
        }
    }

    fn declaration(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let (start, attributes) = (cursor.at, Unchecked::read(cursor));
        if attributes.has_cfg() && cursor.eat(";") {
            return Ok(());
        }
        let first = cursor.here();
        let public = cursor.is_word(0, "pub") && !cursor.is(1, "=");
        let visibility = public.then(|| rust::visibility(cursor)).transpose()?;
        // No word is reserved: one that is followed by punctuation is a rule's name.
        let is_keyword = cursor.word(1).is_some()
            || cursor.is_literal(1)
            || cursor.is_word(0, "layout") && cursor.group(1, Delimiter::Brace).is_some()
            || cursor.is_word(0, "scanner") && cursor.continues_path(1);
        let keyword = cursor.word(0).filter(|_| is_keyword).map_or(String::new(), Ident::to_string);
        let host = match keyword.as_str() {
            "mod" => Host::Module,
            "part" => Host::Part,
            "token" | "skip" => Host::Token,
            "left" | "right" | "nonassoc" | "type" | "context" => Host::Other,
            "fragment" | "soft" | "layout" | "scanner" => Host::Other,
            "mode" => Host::Mode,
            _ => Host::Rule,
        };
        if self.block != Block::None && host != Host::Token {
            let holder = if self.block == Block::Scanner { "scanner" } else { "mode" };
            return mistake(
                first,
                format!("a {holder} holds only `token` and `skip` declarations"),
            );
        }
        if public && !matches!(host, Host::Module | Host::Part | Host::Rule) {
            self.diagnostics
                .error(first, "only rules, the `mod` line and the `part` line can be `pub`");
        }
        let mut attributes = attributes.check(host, self.diagnostics);
        if let Some(head) = &self.origin().head {
            attributes.is_optional = true;
            attributes.allow_unused |= head.allow_unused;
            attributes.lints.once =
                head.lints.repeatable.clone().into_iter().chain(attributes.lints.once).collect();
            attributes.lints.repeatable = head
                .lints
                .repeatable
                .clone()
                .into_iter()
                .chain(attributes.lints.repeatable)
                .collect();
        }
        cursor.at += usize::from(host != Host::Rule);
        match keyword.as_str() {
            "mod" | "part"
                if self.origin().head.is_some()
                    || keyword == "part" && self.origin().name.is_empty() =>
            {
                return mistake(
                    first,
                    "a call of the macro has one `mod` line or one `part` line\nhelp: give each a call of its own",
                );
            }
            "part" => self.part(cursor, attributes)?,
            "mod" => header::module(
                &mut self.file.header,
                cursor,
                attributes,
                visibility.into_token_stream(),
            )?,
            "token" | "skip" => self.token(cursor, attributes, keyword == "skip")?,
            "left" => self.level(cursor, &attributes, Associativity::Left)?,
            "right" => self.level(cursor, &attributes, Associativity::Right)?,
            "nonassoc" => self.level(cursor, &attributes, Associativity::None)?,
            "type" => self.type_alias(cursor)?,
            "context" => self.context(cursor)?,
            "fragment" => self.fragment(cursor, &attributes)?,
            "soft" => self.soft(cursor)?,
            "mode" => return self.mode(cursor, &attributes),
            "layout" => return self.layout(cursor),
            "scanner" => return self.scanner(cursor),
            "use" => {
                return mistake(
                    first,
                    "a grammar needs no `use` for Rust's names: its actions see those around the macro\n\
                     help: here it takes in one part, as in `use crate::common::numbers;`",
                );
            }
            "rule" => {
                return mistake(first, "a rule needs no keyword\nhelp: write `Name: Type = …;`");
            }
            _ => self.rule(cursor, attributes, visibility.as_ref().map(rust::seen_from_inside))?,
        }
        if cursor.eat(";") {
            return Ok(());
        }
        if !cursor.is_done() && cursor.word(0).is_none() && !cursor.is(0, "#") {
            return cursor.expected("`;`");
        }
        let end = std::mem::replace(&mut cursor.at, start);
        let resumption = Resumption::past_head(cursor);
        let past_head = std::mem::replace(&mut cursor.at, end);
        resumption.check_end(cursor, past_head)?;
        self.diagnostics.error(cursor.behind(), LACKS_SEMICOLON);
        Ok(())
    }

    fn rule(
        &mut self,
        cursor: &mut Cursor,
        attributes: Attributes,
        visibility: Option<TokenStream>,
    ) -> Parsed<()> {
        let name = cursor.name("a rule, a `token` or a `skip`")?;
        let rule = Rule {
            attributes,
            visibility,
            name,
            parameters: Vec::new(),
            ty: None,
            alternatives: None,
        };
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
        if cursor.eat("|=") {
            return self.addition(cursor);
        }
        if let Some(arrow) = FOREIGN_ARROWS.iter().find(|arrow| cursor.eat(arrow)) {
            let message = format!("a rule is defined with `=`, not `{arrow}`\n{usage}");
            return mistake(head_end.to(cursor.behind()), message);
        }
        if cursor.eat(":") {
            match rust::ty(cursor) {
                Ok(ty) if cursor.is(0, "=") => rule.ty = Some(ty),
                Ok(_) if cursor.is(0, "|=") => {
                    let message =
                        format!("an addition has the type of its rule\nhelp: write `{name} |= …;`");
                    self.file.rules.pop();
                    return mistake(head_end, message);
                }
                Err(mistake) if cursor.has_equals_before_semicolon() => return Err(mistake),
                _ => {
                    let message = format!("expected a type and then `=` after this `:`\n{usage}");
                    return mistake(head_end, message);
                }
            }
        }
        if let Some(message) = foreign::declaration(name, cursor) {
            let place = self.file.rules.pop().map_or(head_end, |rule| rule.name.span().into());
            return mistake(place, message);
        }
        if !cursor.eat("=") {
            return cursor.expected("`=`").map_err(|mut mistake| {
                mistake.message = format!("{}\n{usage}", mistake.message);
                mistake
            });
        }
        RightSide::new(self.diagnostics, &mut self.alternatives, rule.ty.is_some())
            .read(cursor, rule)
    }
}
