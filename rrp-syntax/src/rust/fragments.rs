//! Picks the tokens to hand to `syn`.
//!
//! `macro_rules!` wraps `$e` in an invisible group, so that `$e * 10` multiplies all of it. rustc
//! ignores such a group once it has passed through a procedural macro, so it gets parentheses here.

use crate::cursor::Cursor;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use rrp_core::limits;
use syn::parse::Parser;
use syn::{Expr, Pat, Type};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Position {
    Type,
    Pattern,
    Expression,
}

fn needs_parentheses(fragment: &TokenStream, position: Position) -> bool {
    if is_too_deep(fragment.clone()) {
        return false;
    }
    let is_compound = || {
        let expr = syn::parse2::<Expr>(fragment.clone());
        expr.is_ok_and(|expr| {
            !matches!(
                expr,
                Expr::Path(_) | Expr::Lit(_) | Expr::Macro(_) | Expr::Block(_) | Expr::Group(_)
            )
        })
    };
    match position {
        Position::Expression => is_compound(),
        Position::Pattern => {
            matches!(Pat::parse_multi.parse2(fragment.clone()), Ok(Pat::Or(_) | Pat::Range(_)))
        }
        Position::Type => match syn::parse2::<Type>(fragment.clone()) {
            Ok(Type::TraitObject(object)) => object.dyn_token.is_some() || is_compound(),
            Ok(_) => false,
            // The length of an array.
            Err(_) => syn::parse2::<Expr>(fragment.clone())
                .is_ok_and(|expr| matches!(expr, Expr::Binary(_) | Expr::Cast(_))),
        },
    }
}

/// Lints pass over it, since it is the macro's.
fn parenthesised(fragment: TokenStream, at: Span) -> TokenTree {
    let mut group = Group::new(Delimiter::Parenthesis, fragment);
    group.set_span(Span::call_site().located_at(at));
    group.into()
}

/// Types and patterns are written anew, so the fragments inside their brackets need the same care.
fn protected(token: &TokenTree, position: Position) -> TokenTree {
    let TokenTree::Group(group) = token else { return token.clone() };
    if is_too_deep(group.stream()) {
        return token.clone();
    }
    let stream: TokenStream =
        group.stream().into_iter().map(|inner| protected(&inner, position)).collect();
    if group.delimiter() == Delimiter::None && needs_parentheses(&stream, position) {
        return parenthesised(stream, group.span());
    }
    let mut rebuilt = Group::new(group.delimiter(), stream);
    rebuilt.set_span(group.span());
    rebuilt.into()
}

fn is_block(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

/// The tokens from `ahead` on that a piece of Rust could take, each with how many of the cursor's
/// it stands for. None goes past a `;` or a `=>`, and no type past a `=` or a block outside angle brackets.
pub(super) fn candidates(
    cursor: &Cursor,
    mut ahead: usize,
    position: Position,
) -> Vec<(TokenTree, usize)> {
    let (mut tokens, mut angles) = (Vec::new(), 0_usize);
    while let Some(token) = cursor.peek(ahead) {
        let mut fragments = cursor.fragments(ahead);
        if let Some((fragment, length)) =
            fragments.find(|(fragment, _)| needs_parentheses(&fragment.stream(), position))
        {
            tokens.push((protected(&fragment.clone().into(), position), length));
            ahead += length;
            continue;
        }
        let is_arrow = ahead > 0 && cursor.is(ahead - 1, "->");
        let follows_bang = ahead > 0 && cursor.is(ahead - 1, "!");
        match cursor.punct(ahead) {
            Some(';') => break,
            None if position == Position::Type
                && angles == 0
                && is_block(token)
                && !follows_bang =>
            {
                break;
            }
            Some('=') if cursor.is(ahead, "=>") => break,
            Some('=') if position == Position::Type && angles == 0 => break,
            Some('<') => angles += 1,
            Some('>') if !is_arrow => angles = angles.saturating_sub(1),
            _ => {}
        }
        tokens.push((protected(token, position), 1));
        ahead += 1;
    }
    tokens
}

/// Whether `syn`, which recurses, could run out of stack.
pub(crate) fn is_too_deep(tokens: TokenStream) -> bool {
    is_deeper_than(tokens, limits::NESTING)
}

/// A bracket is a level, and so is each operator or keyword since the last `,` or `;`, or since a `|`
/// between two operands.
pub fn is_deeper_than(tokens: TokenStream, levels: usize) -> bool {
    const NESTING_WORDS: [&str; 8] =
        ["break", "else", "if", "let", "match", "return", "while", "yield"];
    let mut pending = vec![(tokens, 0)];
    while let Some((stream, outer)) = pending.pop() {
        let (mut angles, mut operators, mut last) = (0_usize, 0, None);
        let mut may_be_closure = false;
        for (index, token) in stream.into_iter().enumerate() {
            let is_first = index == 0;
            let punct = match &token {
                TokenTree::Punct(punct) => Some(punct.as_char()),
                _ => None,
            };
            may_be_closure |= punct == Some('|') && (last.is_some() || is_first);
            match (&token, punct) {
                (TokenTree::Group(group), _) => {
                    pending.push((group.stream(), outer + angles + operators + 1));
                }
                (TokenTree::Ident(word), _) => {
                    operators += usize::from(NESTING_WORDS.iter().any(|known| word == known));
                }
                (_, Some('<')) => angles += 1,
                (_, Some('>')) if last != Some('-') => angles = angles.saturating_sub(1),
                (_, Some(',')) if may_be_closure => {}
                (_, Some(',' | ';')) => (operators, may_be_closure) = (0, false),
                (_, Some('|')) if last.is_none() && !may_be_closure => operators = 0,
                (_, Some(':' | '\'') | None) => {}
                _ => operators += 1,
            }
            if outer + angles + operators > levels {
                return true;
            }
            last = punct;
        }
    }
    false
}
