//! A grammar cut into declarations, for the steps that come before it is read.

use crate::cursor::Cursor;
use crate::rust;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

/// Groups that lie deeper are passed on as they are, so that no grammar overflows the stack.
const MAX_DEPTH: usize = 200;

/// One declaration, with its attributes and its `;`.
#[derive(Default)]
pub(crate) struct Piece {
    pub tokens: Vec<TokenTree>,
    /// It ends in braces that hold declarations, and no Rust.
    pub has_block: bool,
}

pub(crate) fn is_punct(token: Option<&TokenTree>, wanted: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == wanted)
}

/// Whether a step that looks for this has to go into the group. It had better not: see [`refilled`].
pub(crate) fn may_hold(group: &Group, text: &str, depth: usize) -> bool {
    depth < MAX_DEPTH && group.to_string().contains(text)
}

/// rustc sees through the invisible group around a macro's `$x:expr` once we have held it.
fn kept_whole(token: TokenTree) -> TokenTree {
    let TokenTree::Group(group) = &token else { return token };
    if group.delimiter() != Delimiter::None || !rust::has_operator(group.stream()) {
        return token;
    }
    let mut visible = Group::new(Delimiter::Parenthesis, group.stream());
    visible.set_span(Span::call_site().located_at(group.span()));
    visible.into()
}

/// The same group around other tokens.
pub(crate) fn refilled(group: &Group, tokens: TokenStream) -> TokenTree {
    let is_code = group.delimiter() != Delimiter::None && tokens.clone().into_iter().count() > 1;
    let mut new = Group::new(
        group.delimiter(),
        if is_code { tokens.into_iter().map(kept_whole).collect() } else { tokens },
    );
    new.set_span(group.span());
    new.into()
}

pub(crate) fn pieces(grammar: TokenStream) -> Vec<Piece> {
    let (mut pieces, mut piece, mut has_equals) = (Vec::new(), Piece::default(), false);
    for token in grammar {
        has_equals |= is_punct(Some(&token), '=');
        piece.has_block = !has_equals
            && matches!(&token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
            && piece.opens_block();
        piece.tokens.push(token);
        if piece.has_block || is_punct(piece.tokens.last(), ';') {
            pieces.push(std::mem::take(&mut piece));
            has_equals = false;
        }
    }
    pieces.push(piece);
    pieces
}

impl Piece {
    /// The cursor is past the attributes and the visibility.
    pub fn at_keyword(&self) -> Cursor {
        let mut cursor = Cursor::new(self.tokens.iter().cloned().collect(), Span::call_site());
        cursor.pass_attributes();
        if cursor.eat_word("pub").is_some() {
            cursor.eat_group(Delimiter::Parenthesis);
        }
        cursor
    }

    fn opens_block(&self) -> bool {
        let cursor = self.at_keyword();
        ["mode", "layout", "scanner"].iter().any(|word| cursor.is_word(0, word))
    }

    /// Whether it is a `mod` line or a `part` line.
    pub fn is_head(&self) -> bool {
        let cursor = self.at_keyword();
        (cursor.is_word(0, "mod") || cursor.is_word(0, "part")) && cursor.word(1).is_some()
    }
}
