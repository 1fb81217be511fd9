//! What is known while a grammar is read.

use crate::boundary::Resumption;
use crate::cursor::{Cursor, Mistake};
use crate::parts::Segment;
use crate::regex::Fragment;
use crate::repeats::Declared;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use rrp_core::Diagnostics;
use rrp_core::syntax::{Attributes, File};

/// What the declarations being read stand in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Block {
    None,
    /// An index into the file's modes.
    Mode(usize),
    Scanner,
}

/// What a part, or the grammar itself, has said of itself.
#[derive(Default)]
pub(crate) struct Origin {
    pub name: String,
    /// The [home](Segment::home) of its segment that is being read.
    pub home: Option<String>,
    /// Those of the `part` line.
    pub head: Option<Attributes>,
    pub context: Option<(Ident, TokenStream)>,
    /// The `type`s that it has set.
    pub types: Vec<Ident>,
}

pub(crate) struct Reader<'a> {
    pub file: File,
    pub diagnostics: &'a mut Diagnostics,
    pub block: Block,
    pub fragments: Vec<Fragment>,
    /// How many the grammar has so far.
    pub alternatives: u32,
    /// Known from the start, as the header's is not.
    pub token_type: Option<TokenStream>,
    pub origins: Vec<Origin>,
    /// The index of the one being read.
    pub origin: usize,
    pub has_parts: bool,
    /// The declarations of the lexer so far.
    pub declared: Vec<Declared>,
    /// Where each `type Input = str;` stands.
    pub text_inputs: Vec<Span>,
}

impl<'a> Reader<'a> {
    pub fn new(diagnostics: &'a mut Diagnostics, token_type: Option<TokenStream>) -> Reader<'a> {
        let (file, fragments, origins) = Default::default();
        Reader {
            file,
            diagnostics,
            block: Block::None,
            fragments,
            alternatives: 0,
            token_type,
            origins,
            origin: 0,
            has_parts: false,
            declared: Vec::new(),
            text_inputs: Vec::new(),
        }
    }

    pub fn enter(&mut self, segment: &Segment) {
        let name = &segment.origin;
        self.origin =
            self.origins.iter().position(|known| known.name == *name).unwrap_or_else(|| {
                self.origins.push(Origin { name: name.clone(), ..Origin::default() });
                self.origins.len() - 1
            });
        self.origin().home = segment.home.clone();
    }

    pub fn origin(&mut self) -> &mut Origin {
        &mut self.origins[self.origin]
    }

    /// Goes from the `start` of a faulty declaration to that of the next.
    pub fn skip_mistake(&mut self, cursor: &mut Cursor, start: usize, mistake: Mistake) {
        self.diagnostics.error(mistake.place, mistake.message);
        self.file.damaged = true;
        cursor.at = start;
        Resumption::past_head(cursor).seek(cursor, &[';']);
        // A name in brackets may be declared there, as in a `mode`. Braces after a `=` hold Rust, whose names
        // an editor must not take for the grammar's.
        let mut unread = vec![(cursor.since(start), false)];
        while let Some((tokens, mut has_equals)) = unread.pop() {
            for token in tokens {
                match token {
                    TokenTree::Ident(name) => self.file.unread_names.push(name),
                    TokenTree::Punct(punct) => has_equals |= punct.as_char() == '=',
                    TokenTree::Group(group)
                        if !has_equals || group.delimiter() != Delimiter::Brace =>
                    {
                        unread.push((group.stream(), has_equals))
                    }
                    _ => {}
                }
            }
        }
        cursor.eat(";");
    }
}
