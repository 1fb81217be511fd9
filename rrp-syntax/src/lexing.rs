//! The declarations that shape the built-in lexer: modes, fragments, soft keywords, layout and a scanner.

use crate::attributes::{Host, Unchecked};
use crate::cursor::{Cursor, Parsed, mistake};
use crate::reader::{Block, Reader};
use crate::regex::Fragment;
use crate::rust;
use proc_macro2::Delimiter;
use rrp_core::syntax::{Attributes, Definition, Layout, Mode, Soft, Token, TokenName, plain};

const LAYOUT_LINES: &str = "`newline`, `indent`, `brackets` or `except`";

/// The tokens up to the `;`.
fn token_names(cursor: &mut Cursor) -> Parsed<Vec<TokenName>> {
    let mut names = vec![cursor.token_name()?];
    while !cursor.is_done() && !cursor.is(0, ";") {
        names.push(cursor.token_name()?);
    }
    Ok(names)
}

impl Reader<'_> {
    fn block(&mut self, block: Block, cursor: &mut Cursor, what: &str) -> Parsed<()> {
        let Some(body) = cursor.eat_group(Delimiter::Brace) else { return cursor.expected(what) };
        self.block = block;
        self.declarations(&mut cursor.enter(&body));
        self.block = Block::None;
        Ok(())
    }

    pub(crate) fn mode(&mut self, cursor: &mut Cursor, attributes: &Attributes) -> Parsed<()> {
        let name = cursor.name("the mode's name")?;
        let parent =
            cursor.eat(":").then(|| cursor.name("the mode whose tokens it has too")).transpose()?;
        if name == "main" {
            let message = "`main` is the mode of all tokens outside a `mode` block\nhelp: move these tokens out";
            return mistake(name.span(), message);
        }
        let modes = &mut self.file.modes;
        let index = modes.iter().position(|mode| mode.name == name).unwrap_or_else(|| {
            modes.push(Mode {
                name,
                parent: None,
                must_close: false,
                is_optional: attributes.is_optional,
            });
            modes.len() - 1
        });
        let mode = &mut modes[index];
        mode.must_close |= attributes.must_close;
        if let Some(parent) = parent
            && mode.parent.replace(parent.clone()).is_some_and(|known| known != parent)
        {
            return mistake(parent.span(), "a mode has the tokens of one other at most");
        }
        self.block(Block::Mode(index), cursor, "the mode's tokens in braces")
    }

    pub(crate) fn scanner(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let (first, ty) = (cursor.here(), rust::scanner_type(cursor)?);
        if self.file.header.scanner.replace((ty, first)).is_some() {
            return mistake(
                first,
                "a grammar has only one scanner\nhelp: let one type make all of these tokens",
            );
        }
        self.block(Block::Scanner, cursor, "the scanner's tokens in braces")
    }

    pub(crate) fn fragment(&mut self, cursor: &mut Cursor, attributes: &Attributes) -> Parsed<()> {
        let name = cursor.name("the fragment's name")?;
        if !cursor.eat("=") {
            return cursor.expected("`=` and a regex");
        }
        let (source, place) = cursor.regex()?;
        if self.fragments.iter().any(|known| plain(&known.name) == plain(&name)) {
            return mistake(name.span(), format!("the fragment `{name}` is defined twice"));
        }
        self.fragments.push(Fragment {
            name,
            source,
            place,
            allow_unused: attributes.allow_unused || attributes.is_optional,
        });
        Ok(())
    }

    pub(crate) fn soft(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let mut literals = vec![cursor.text("a keyword in quotes")?];
        while cursor.is_literal(0) {
            literals.push(cursor.text("a keyword in quotes")?);
        }
        if cursor.eat_word("as").is_none() {
            return cursor.expected("`as` and the token that these may stand for");
        }
        self.file.softs.push(Soft { literals, name: cursor.name("the name of a token")? });
        Ok(())
    }

    pub(crate) fn layout(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let place = cursor.behind();
        let Some(body) = cursor.eat_group(Delimiter::Brace) else { return cursor.expected("`{`") };
        if self.file.layout.is_some() {
            return mistake(place, "a grammar has only one `layout`");
        }
        let (newline, indent, after) = (None, None, None);
        let mut layout =
            Layout { newline, indent, after, brackets: Vec::new(), except: Vec::new(), place };
        let mut lines = cursor.enter(&body);
        while !lines.is_done() {
            let start = lines.at;
            if let Err(mistake) = self.layout_line(&mut layout, &mut lines) {
                self.skip_mistake(&mut lines, start, mistake);
            }
        }
        if layout.newline.is_none() && layout.indent.is_none() && !self.file.damaged {
            return mistake(
                place,
                "this layout supplies no token\nhelp: add `newline NEWLINE;`, `indent INDENT DEDENT;` or both",
            );
        }
        self.file.layout = Some(layout);
        Ok(())
    }

    /// A token that layout supplies. A literal is read from the text as well.
    fn supplied(&mut self, cursor: &mut Cursor, attributes: &Attributes) -> Parsed<TokenName> {
        let (place, name) = (cursor.here(), cursor.token_name()?);
        self.file.tokens.push(Token {
            attributes: attributes.clone(),
            name: Some(name.clone()),
            alias: None,
            skip: false,
            mode: None,
            definition: Definition::Supplied,
            with: None,
            place,
        });
        Ok(name)
    }

    fn layout_line(&mut self, layout: &mut Layout, cursor: &mut Cursor) -> Parsed<()> {
        let attributes = Unchecked::read(cursor);
        if attributes.has_cfg() && cursor.eat(";") {
            return Ok(());
        }
        let mut attributes = attributes.check(Host::Supplied, self.diagnostics);
        attributes.is_optional = self.origin().head.is_some();
        let keyword = cursor.name(LAYOUT_LINES)?;
        match keyword.to_string().as_str() {
            "newline" if layout.newline.is_none() => {
                layout.newline = Some(self.supplied(cursor, &attributes)?);
                layout.after = cursor.eat_word("after").map(|_| token_names(cursor)).transpose()?;
            }
            "indent" if layout.indent.is_none() => {
                layout.indent = Some([
                    self.supplied(cursor, &attributes)?,
                    self.supplied(cursor, &attributes)?,
                ]);
            }
            "newline" | "indent" => {
                return mistake(keyword.span(), format!("`{keyword}` is set twice"));
            }
            "brackets" => {
                let names = token_names(cursor)?;
                if names.len() % 2 == 1 {
                    return mistake(
                        cursor.behind(),
                        "this bracket has no partner\nhelp: list each opener and then its closer",
                    );
                }
                layout.brackets.extend(names);
            }
            "except" => layout.except.extend(token_names(cursor)?),
            _ => {
                return mistake(
                    keyword.span(),
                    format!("expected {LAYOUT_LINES}, found `{keyword}`"),
                );
            }
        }
        if cursor.eat(";") || cursor.is_done() { Ok(()) } else { cursor.expected("`;`") }
    }
}
