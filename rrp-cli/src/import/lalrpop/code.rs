//! The Rust in a LALRPOP file, as text: where it ends, what it names, and how an action has to change.

use crate::splice::edited;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::ops::Range;
use syn::spanned::Spanned;
use syn::{Block, Expr, Stmt};

/// `syn` recurses, so it is given no code that is nested deeper.
const MAX_NESTING: usize = 100;

/// Comments nest.
pub fn rest_of_comment(_opening: &str, rest: &str) -> Result<usize, &'static str> {
    let (mut depth, mut at) = (1, 0);
    while depth > 0 {
        (depth, at) = match rest.as_bytes().get(at..at + 2).ok_or("this comment is not closed")? {
            b"/*" => (depth + 1, at + 2),
            b"*/" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Ok(at)
}

/// The length of the comment or the literal that the code begins with, if it does.
fn opaque_length(code: &str) -> Option<usize> {
    let through = |skipped: usize, end: &str| {
        Some(code.get(skipped..)?.find(end).map_or(code.len(), |at| skipped + at + end.len()))
    };
    match code.as_bytes() {
        [b'/', b'/', ..] => through(2, "\n"),
        [b'/', b'*', ..] => {
            Some(rest_of_comment("", &code[2..]).map_or(code.len(), |rest| 2 + rest))
        }
        [b'r', b'#' | b'"', ..] => {
            let after = code[1..].trim_start_matches('#');
            let fence = &code[1..code.len() - after.len()];
            through(fence.len() + 2, &format!("\"{fence}")).filter(|_| after.starts_with('"'))
        }
        [b'"', rest @ ..] => {
            let mut is_escaped = false;
            let ends = |&byte: &u8| {
                !std::mem::replace(&mut is_escaped, false) && {
                    is_escaped = byte == b'\\';
                    byte == b'"'
                }
            };
            Some(rest.iter().position(ends).map_or(code.len(), |at| at + 2))
        }
        [b'\'', b'\\', ..] => through(3, "'"),
        [b'\'', ..] => code.char_indices().nth(2).filter(|one| one.1 == '\'').map(|one| one.0 + 1),
        _ => None,
    }
}

/// The characters of the code that are in no comment and no literal, with their offsets.
pub fn bare_characters(code: &str) -> impl Iterator<Item = (usize, char)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        while let Some(length) = opaque_length(&code[at..]) {
            at += length;
        }
        let character = code[at..].chars().next()?;
        at += character.len_utf8();
        Some((at - character.len_utf8(), character))
    })
}

/// The length up to one of the marks, or to a closer of what is open around it.
fn up_to(code: &str, marks: &str) -> Result<usize, &'static str> {
    let mut depth = 0;
    let end = bare_characters(code).find(|&(_, one)| {
        depth += i64::from("([{".contains(one)) - i64::from(")]}".contains(one));
        depth < 0 || depth == 0 && marks.contains(one)
    });
    end.map(|(at, _)| at).ok_or("this Rust code does not end: a bracket or a string may be open")
}

pub fn rest_of_code(_opening: &str, rest: &str) -> Result<usize, &'static str> {
    up_to(rest, ",;")
}

pub fn rest_of_item(_opening: &str, rest: &str) -> Result<usize, &'static str> {
    up_to(rest, ";")
}

/// The tokens of each group in the code. There are none if it is no Rust.
fn levels(code: &str) -> Vec<Vec<TokenTree>> {
    let (mut all, mut pending) = (Vec::new(), Vec::from_iter(code.parse::<TokenStream>()));
    while let Some(stream) = pending.pop() {
        let tokens = Vec::from_iter(stream);
        for token in &tokens {
            if let TokenTree::Group(group) = token {
                pending.push(group.stream());
            }
        }
        all.push(tokens);
    }
    all
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

/// Whether the code has this word or mark other than as a field, or in a string that could be a format.
pub fn mentions(code: &str, word: &str) -> bool {
    let is_field = |before: &[TokenTree]| match before {
        [.., other, dot] => word != "?" && is(dot, ".") && !is(other, "."),
        _ => false,
    };
    let in_format = |text: String| {
        ["{_}", "{_:", "_$"].iter().any(|shape| text.contains(&shape.replace('_', word)))
    };
    levels(code).iter().any(|tokens| {
        tokens.iter().enumerate().any(|(index, token)| match token {
            TokenTree::Literal(literal) => in_format(literal.to_string()),
            _ => is(token, word) && !is_field(&tokens[..index]),
        })
    })
}

/// With `e` for each `ParseError::User { error: e }`, since an action here fails with the error itself.
pub fn without_wrappers(code: &str) -> String {
    let mut edits = Vec::new();
    for tokens in levels(code) {
        for (index, token) in tokens.iter().enumerate() {
            let (TokenTree::Group(fields), [path @ .., ty, _, _, variant]) =
                (token, &tokens[..index])
            else {
                continue;
            };
            let inside = Vec::from_iter(fields.stream());
            let inside =
                inside.split_last().filter(|own| is(own.0, ",")).map_or(&inside[..], |own| own.1);
            let (true, Some(first), Some(last)) = (
                is(ty, "ParseError") && is(variant, "User"),
                inside.get(2).or(inside.first()),
                inside.last(),
            ) else {
                continue;
            };
            let start = match path {
                [.., krate, _, _] if krate.to_string().ends_with("lalrpop_util") => krate,
                _ => ty,
            };
            edits.push((start.span().byte_range().start..first.span().byte_range().start, ""));
            edits.push((last.span().byte_range().end..fields.span().byte_range().end, ""));
        }
    }
    edited(code, edits)
}

fn unwrap_tail_of(block: &Block, edits: &mut Vec<(Range<usize>, &str)>) {
    match block.stmts.last() {
        Some(Stmt::Expr(tail, None)) => unwrap_tail(tail, edits),
        Some(Stmt::Macro(call)) if call.semi_token.is_none() => {
            let start = call.span().byte_range().start;
            edits.push((start..start, "return "));
        }
        _ => {}
    }
}

/// Makes an expression that gives a `Result` give its value, and return its error.
fn unwrap_tail(tail: &Expr, edits: &mut Vec<(Range<usize>, &str)>) {
    let whole = tail.span().byte_range();
    match tail {
        Expr::Block(block) if block.label.is_none() => unwrap_tail_of(&block.block, edits),
        Expr::If(choice) => {
            unwrap_tail_of(&choice.then_branch, edits);
            choice.else_branch.iter().for_each(|(_, other)| unwrap_tail(other, edits));
        }
        Expr::Match(choice) => choice.arms.iter().for_each(|arm| unwrap_tail(&arm.body, edits)),
        Expr::Return(_) => {}
        Expr::Call(call)
            if call.args.len() == 1 && is_ok(&call.func) && !starts_with_block(&call.args[0]) =>
        {
            let value = call.args[0].span().byte_range();
            edits.extend([(whole.start..value.start, ""), (value.end..whole.end, "")]);
        }
        _ => edits.push((whole.start..whole.start, "return ")),
    }
}

fn is_ok(function: &Expr) -> bool {
    matches!(function, Expr::Path(path) if path.path.is_ident("Ok"))
}

/// As a statement, `match a { … } + 1` would end at its brace.
fn starts_with_block(value: &Expr) -> bool {
    let first = quote::ToTokens::to_token_stream(value).into_iter().next();
    first.is_some_and(|first| is_block(&first) || is(&first, "if") || is(&first, "match"))
}

fn is_block(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

/// The code of a `=>?`, as that of an action which gives a value or returns an error.
pub fn unwrapped(code: &str) -> String {
    let tokens = code.parse::<TokenStream>().ok();
    let tokens = tokens.filter(|all| !rrp_syntax::is_deeper_than(all.clone(), MAX_NESTING));
    let mut edits = Vec::new();
    match tokens.and_then(|all| syn::parse2(all).ok()) {
        Some(tail) => unwrap_tail(&tail, &mut edits),
        None => edits.push((0..0, "return ")),
    }
    edited(code, edits)
}

/// A block with these statements, and then the code, or all that its own block has.
pub fn block(statements: &str, code: &str) -> String {
    let is_one_block = code.starts_with('{')
        && code.ends_with('}')
        && matches!(levels(code).first().map(Vec::as_slice), Some([only]) if is_block(only));
    let inside = if is_one_block { code[1..code.len() - 1].trim() } else { code };
    let gap = if inside.contains("//") { "\n" } else { " " };
    format!("{{{gap}{statements}{inside}{gap}}}")
}
