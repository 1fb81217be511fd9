//! The declarations that hold for the grammar as a whole.

use crate::cursor::{Cursor, Parsed, mistake};
use crate::reader::Reader;
use crate::rust;
use proc_macro2::{Delimiter, TokenStream};
use rrp_core::syntax::{Attributes, Header, plain};

pub(crate) fn module(
    header: &mut Header,
    cursor: &mut Cursor,
    attributes: Attributes,
    visibility: TokenStream,
) -> Parsed<()> {
    let name = cursor.name("the module's name")?;
    if header.name.is_some() {
        return mistake(name.span(), "a grammar has only one `mod` line");
    }
    (header.name, header.attributes, header.visibility) = (Some(name), attributes, visibility);
    if cursor.is(0, "<") {
        header.parameters = rust::generics(cursor)?;
    }
    if cursor.is_word(0, "where") {
        header.where_clause = rust::where_clause(cursor)?;
    }
    if cursor.group(0, Delimiter::Brace).is_some() {
        let message = "the `mod` line ends in `;`, and the rules follow it without braces";
        return mistake(cursor.here(), message);
    }
    Ok(())
}

impl Reader<'_> {
    pub(crate) fn part(&mut self, cursor: &mut Cursor, attributes: Attributes) -> Parsed<()> {
        let name = cursor.name("the part's name")?;
        self.origin().head = Some(attributes);
        if plain(&name).starts_with(char::is_uppercase) {
            self.diagnostics.warn(name.span(), "a part is named like a module: at the end of a path, `use` takes this for a type\nhelp: write it in lower case");
        }
        if cursor.is(0, "<") {
            return mistake(
                cursor.here(),
                "a part has no parameters: it sees those of the `mod` line",
            );
        }
        Ok(())
    }

    pub(crate) fn type_alias(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let name = cursor.name("`Error`, `Input` or `Token`")?;
        if name == "Input" {
            let is_bytes = is_at_bytes(cursor, 0);
            if !(is_bytes || cursor.is(0, "=") && cursor.is_word(1, "str")) {
                return mistake(
                    name.span(),
                    "the input is `str`, or bytes\nhelp: write `type Input = [u8];`",
                );
            }
            cursor.at += 2;
            self.file.header.reads_bytes |= is_bytes;
            self.text_inputs.extend((!is_bytes).then(|| name.span()));
            return Ok(());
        }
        let slot = match name.to_string().as_str() {
            "Error" => &mut self.file.header.error_type,
            "Token" => &mut self.file.header.token_type,
            _ => {
                let message = "a grammar can set only `type Error`, `type Input` and `type Token`\n\
                           help: declare other types outside the macro";
                return mistake(name.span(), message);
            }
        };
        if !cursor.eat("=") {
            return cursor.expected("`=`");
        }
        let (ty, types) = (rust::ty(cursor)?, &mut self.origins[self.origin].types);
        if types.contains(&name) {
            return mistake(name.span(), format!("`type {name}` is set twice"));
        }
        types.push(name.clone());
        // Each part may say what it needs. Whether they agree is for rustc to say.
        match slot {
            Some(first) => self.file.header.equal_types.push((first.clone(), ty, name)),
            None => *slot = Some(ty),
        }
        Ok(())
    }

    pub(crate) fn context(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let name = cursor.name("a name for the context")?;
        if !cursor.eat(":") {
            return cursor.expected("`:` and the context's type");
        }
        let ty = rust::context_type(cursor)?;
        if self.origin().context.is_some() {
            let message = "a grammar has only one context\nhelp: put both values in one struct";
            return mistake(name.span(), message);
        }
        self.origin().context = Some((name, ty));
        Ok(())
    }
}

fn is_at_bytes(cursor: &Cursor, ahead: usize) -> bool {
    let inside = cursor.group(ahead + 1, Delimiter::Bracket).map(Cursor::inside);
    cursor.is(ahead, "=")
        && inside.is_some_and(|inside| inside.is_word(0, "u8") && inside.left() == 1)
}

/// Whether it has `type Input = [u8];`, wherever that stands.
pub(crate) fn reads_bytes(cursor: &Cursor) -> bool {
    (0..cursor.left()).any(|at| {
        cursor.is_word(at, "type") && cursor.is_word(at + 1, "Input") && is_at_bytes(cursor, at + 2)
    })
}

/// The `type Token`, wherever it stands: it decides how the tokens before it are read.
pub(crate) fn find_token_type(cursor: &mut Cursor) -> Option<TokenStream> {
    let declares = |at: &usize| {
        cursor.is_word(*at, "type") && cursor.is_word(at + 1, "Token") && cursor.is(at + 2, "=")
    };
    let (start, ahead) = (cursor.at, (0..cursor.left()).find(declares)?);
    cursor.at += ahead + 3;
    let ty = rust::ty(cursor).ok();
    cursor.at = start;
    ty
}
