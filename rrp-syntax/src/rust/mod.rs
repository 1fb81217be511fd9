//! The Rust inside a grammar, read with `syn`. The core passes it on as opaque tokens.

mod fragments;
mod generics;
mod types;
mod visibility;

pub use fragments::is_deeper_than;
pub(crate) use fragments::{Position, is_too_deep};
pub(crate) use generics::{generics, where_clause};
pub(crate) use types::{context_type, is_reference, scanner_type, ty, type_length};
pub(crate) use visibility::{seen_from_inside, visibility};

use crate::cursor::{Cursor, Parsed, mistake};
use proc_macro2::{TokenStream, TokenTree};
use rrp_core::limits;
use rrp_core::syntax::Function;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Expr, Pat};

/// What `syn` made of some tokens.
struct Piece<T> {
    value: T,
    /// As they were written, but for the parentheses that a fragment needs.
    tokens: TokenStream,
    /// How far the cursor has to move.
    length: usize,
}

/// Reads as much as `parse` takes, from `ahead` on.
fn peek<T>(
    cursor: &Cursor,
    ahead: usize,
    position: Position,
    what: &str,
    parse: impl FnOnce(ParseStream<'_>) -> syn::Result<T>,
) -> Parsed<Piece<T>> {
    let mut tokens = fragments::candidates(cursor, ahead, position);
    let stream: TokenStream = tokens.iter().map(|(token, _)| token.clone()).collect();
    if tokens.is_empty() {
        return cursor.expected(what);
    }
    if is_too_deep(stream.clone()) {
        let message = format!(
            "this Rust code is nested more than {} deep\nhelp: give a part of it a name outside the macro",
            limits::NESTING
        );
        return mistake(cursor.here(), message);
    }
    let with_rest = |input: ParseStream<'_>| Ok((parse(input)?, input.parse::<TokenStream>()?));
    let (value, rest) = match with_rest.parse2(stream) {
        Ok(read) => read,
        Err(error) => return mistake(cursor.here(), format!("cannot read {what} here: {error}")),
    };
    tokens.truncate(tokens.len().saturating_sub(rest.into_iter().count()));
    let length = tokens.iter().map(|(_, length)| length).sum();
    Ok(Piece { value, tokens: tokens.into_iter().map(|(token, _)| token).collect(), length })
}

fn take<T>(
    cursor: &mut Cursor,
    position: Position,
    what: &str,
    parse: impl FnOnce(ParseStream<'_>) -> syn::Result<T>,
) -> Parsed<Piece<T>> {
    peek(cursor, 0, position, what, parse).inspect(|piece| cursor.at += piece.length)
}

/// A pattern, with its guard if it has one.
pub(crate) fn pattern(cursor: &mut Cursor) -> Parsed<TokenStream> {
    let what = "a pattern for the lexer's token";
    let mut tokens =
        take(cursor, Position::Pattern, what, Pat::parse_multi_with_leading_vert)?.tokens;
    if let Some(keyword) = cursor.eat_word("if") {
        tokens.extend([TokenTree::from(keyword)]);
        tokens.extend(expression(cursor, "a condition")?);
    }
    Ok(tokens)
}

/// All up to a `;` or a `=>`. Like an action, it is for rustc to check.
pub(crate) fn expression(cursor: &mut Cursor, what: &str) -> Parsed<TokenStream> {
    let tokens = fragments::candidates(cursor, 0, Position::Expression);
    if tokens.is_empty() {
        return cursor.expected(what);
    }
    cursor.at += tokens.iter().map(|(_, length)| length).sum::<usize>();
    Ok(tokens.into_iter().map(|(token, _)| token).collect())
}

/// Whether it is an expression that an operator beside it could tear apart.
pub(crate) fn has_operator(tokens: TokenStream) -> bool {
    use Expr::{Assign, Binary, Cast, Closure, Range, Reference, Unary};
    !is_too_deep(tokens.clone())
        && matches!(
            syn::parse2(tokens),
            Ok(Assign(_) | Binary(_) | Cast(_) | Closure(_) | Range(_) | Reference(_) | Unary(_))
        )
}

pub(crate) fn function(cursor: &mut Cursor) -> Parsed<Function> {
    let piece = take(cursor, Position::Expression, "the path of a function", Expr::parse)?;
    Ok(Function { is_path: matches!(piece.value, Expr::Path(_)), tokens: piece.tokens })
}
