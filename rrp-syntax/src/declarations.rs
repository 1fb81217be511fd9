//! The declarations of a grammar. After a mistake, reading goes on at the next one.

use crate::attributes::{Host, Unchecked};
use crate::cursor::{Cursor, Mistake, Parsed, mistake};
use crate::regex::{self, Fragment};
use crate::right_side::RightSide;
use crate::{header, rust};
use proc_macro2::{Delimiter, Ident, Span, TokenStream};
use quote::ToTokens;
use rrp_core::Diagnostics;
use rrp_core::syntax::{Associativity, Attributes, File, Rule, plain};

/// What other notations write between a rule's name and its right side.
const FOREIGN_ARROWS: [&str; 5] = ["::=", ":=", "->", "<-", "=>"];

pub(crate) fn read(tokens: TokenStream, diagnostics: &mut Diagnostics) -> File {
    let mut cursor = Cursor::new(tokens, Span::call_site());
    cursor.reads_bytes = header::reads_bytes(&cursor);
    let (start, token_type) = (cursor.here(), header::find_token_type(&mut cursor));
    let mut reader = Reader {
        file: File::default(),
        diagnostics,
        block: Block::None,
        fragments: Vec::new(),
        alternatives: 0,
        token_type,
    };
    reader.declarations(&mut cursor);
    let Reader { mut file, fragments, .. } = reader;
    if file.header.name.is_none() && !file.damaged {
        diagnostics
            .error(start, "a grammar begins with the module to make\nhelp: add `pub mod name;`");
    }
    file.damaged |= diagnostics.has_errors();
    regex::read_all(&mut file, &fragments, diagnostics);
    file
}

/// Whether a declaration starts here, though the one before has had no `;`.
pub(crate) fn at_declaration(cursor: &Cursor) -> bool {
    if cursor.is(0, "#") {
        return cursor.group(1, Delimiter::Bracket).is_some();
    }
    let Some(word) = cursor.word(0) else { return false };
    // No word is reserved, so only the `=` of a head tells it from the items of a rule.
    let has_keyword = matches!(word.to_string().as_str(), "pub" | "type" | "token" | "skip");
    let name = usize::from(has_keyword && cursor.word(1).is_some());
    let defines = |at: usize| cursor.is(at, "=") && !cursor.is(at, "=>");
    let defines_after_type = |at: usize| {
        cursor.has_equals_before_semicolon()
            && rust::type_length(cursor, at).is_some_and(|length| defines(at + length))
    };
    defines(name + 1)
        || cursor.is(name + 1, ":") && defines_after_type(name + 2)
        || cursor.is(name + 1, "<") && defines_after_type(name)
}

/// What the declarations being read stand in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Block {
    None,
    /// An index into the file's modes.
    Mode(usize),
    Scanner,
}

pub(crate) struct Reader<'a> {
    pub file: File,
    pub diagnostics: &'a mut Diagnostics,
    pub block: Block,
    pub fragments: Vec<Fragment>,
    alternatives: u32,
    /// Known from the start, as the header's is not.
    pub token_type: Option<TokenStream>,
}

impl Reader<'_> {
    pub(crate) fn declarations(&mut self, cursor: &mut Cursor) {
        while !cursor.is_done() {
            let start = cursor.at;
            if cursor.eat(";") {
                continue;
            }
            if let Err(mistake) = self.declaration(cursor) {
                let read = cursor.at - start;
                cursor.at = start;
                self.skip_mistake(cursor, read, mistake);
            }
        }
    }

    /// Goes past the first `;` that is not before the last of the `read` tokens.
    pub(crate) fn skip_mistake(&mut self, cursor: &mut Cursor, read: usize, mistake: Mistake) {
        self.diagnostics.error(mistake.place, mistake.message);
        self.file.damaged = true;
        let last_read = cursor.at + read.saturating_sub(1);
        while !(cursor.is_done() || cursor.at >= last_read && cursor.eat(";")) {
            self.file.unread_names.extend(cursor.word(0).map(plain));
            cursor.at += 1;
        }
    }

    fn declaration(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let attributes = Unchecked::read(cursor);
        let first = cursor.here();
        let public = cursor.is_word(0, "pub") && !cursor.is(1, "=");
        let visibility = public.then(|| rust::visibility(cursor)).transpose()?;
        // No word is reserved: one that is followed by punctuation is a rule's name.
        let is_keyword = cursor.word(1).is_some()
            || cursor.is_literal(1)
            || cursor.is_word(0, "layout") && cursor.group(1, Delimiter::Brace).is_some()
            || cursor.is_word(0, "scanner")
                && cursor.is(1, "::")
                && !cursor.has_equals_before_semicolon();
        let keyword = cursor.word(0).filter(|_| is_keyword).map_or(String::new(), Ident::to_string);
        let host = match keyword.as_str() {
            "mod" => Host::Module,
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
        if public && !matches!(host, Host::Module | Host::Rule) {
            self.diagnostics.error(first, "only rules and the `mod` line can be `pub`");
        }
        let attributes = attributes.check(host, self.diagnostics);
        cursor.at += usize::from(host != Host::Rule);
        match keyword.as_str() {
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
            "type" => header::type_alias(&mut self.file.header, cursor)?,
            "context" => header::context(&mut self.file.header, cursor)?,
            "fragment" => self.fragment(cursor, &attributes)?,
            "soft" => self.soft(cursor)?,
            "mode" => return self.mode(cursor, &attributes),
            "layout" => return self.layout(cursor),
            "scanner" => return self.scanner(cursor),
            "use" => {
                return mistake(
                    first,
                    "a grammar needs no `use`: its actions see the names around the macro",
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
        self.diagnostics.error(cursor.behind(), "expected `;` after this");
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
        if let Some(arrow) = FOREIGN_ARROWS.iter().find(|arrow| cursor.eat(arrow)) {
            let message = format!("a rule is defined with `=`, not `{arrow}`\n{usage}");
            return mistake(head_end.to(cursor.behind()), message);
        }
        if cursor.eat(":") {
            match rust::ty(cursor) {
                Ok(ty) if cursor.is(0, "=") => rule.ty = Some(ty),
                Err(mistake) if cursor.has_equals_before_semicolon() => return Err(mistake),
                _ => {
                    let message = format!("expected a type and then `=` after this `:`\n{usage}");
                    return mistake(head_end, message);
                }
            }
        }
        if !cursor.eat("=") {
            return cursor.expected("`=`").map_err(|mut mistake| {
                mistake.message = format!("{}\n{usage}", mistake.message);
                mistake
            });
        }
        rule.alternatives = Some(
            RightSide::new(self.diagnostics, &mut self.alternatives, rule.ty.is_some())
                .alternatives(cursor)?,
        );
        Ok(())
    }
}
