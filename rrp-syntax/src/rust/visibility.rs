//! `pub`, and its restrictions.

use crate::cursor::{Cursor, Parsed, mistake};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::Visibility;

/// The cursor is at the `pub`.
pub(crate) fn visibility(cursor: &mut Cursor) -> Parsed<Visibility> {
    let (first, mut tokens) = (cursor.here(), TokenStream::new());
    tokens.extend(cursor.any_word().map(TokenTree::from));
    tokens.extend(cursor.eat_group(Delimiter::Parenthesis).map(TokenTree::from));
    let is_rooted = |visibility: &Visibility| match visibility {
        Visibility::Restricted(restricted) => {
            restricted.path.segments.first().is_some_and(|root| {
                ["crate", "$crate", "self", "super"].iter().any(|word| root.ident == word)
            })
        }
        _ => true,
    };
    syn::parse2(tokens).ok().filter(is_rooted).map_or_else(
        || {
            let message = "this is no visibility\n\
                help: write `pub`, `pub(crate)`, `pub(super)`, `pub(self)` or `pub(in crate::path)`";
            mistake(first.to(cursor.behind()), message)
        },
        Ok,
    )
}

/// The same visibility, as an item of the grammar's module has to write it.
pub(crate) fn seen_from_inside(visibility: &Visibility) -> TokenStream {
    let Visibility::Restricted(restricted) = visibility else {
        return visibility.to_token_stream();
    };
    let path = restricted.path.segments.iter().map(|segment| &segment.ident);
    let root = &restricted.path.segments[0].ident;
    if root != "self" && root != "super" {
        return visibility.to_token_stream();
    }
    let path = path.skip(usize::from(root == "self"));
    quote_spanned!(root.span()=> pub(in super #(::#path)*))
}
