//! The text that stands for a grammar: the macro's own output, in one call of the runtime's `expanded!`.
//!
//! That macro checks the format, turns lints off, and keeps rustfmt away, whose layout differs from one project to the next.

use super::surroundings::{RUNTIME, is_path_of_crate};
use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use rrp_core::Compiled;
use rrp_runtime::__private::FORMAT;
use std::cell::Cell;

/// How deep the Rust of an action may be nested, counting operators.
const MAX_NESTING: usize = 2000;
/// A table's literal goes on in the next line after so many characters.
const LITERAL_WIDTH: usize = 80;

struct Rewriter<'a> {
    crate_names: &'a [String],
    /// It is in no token of the code. A module whose name begins so stands for a macro, which a printer leaves raw.
    marker: String,
}

/// The same bytes, on several lines if they are many.
fn wrapped(literal: &Literal) -> Option<Literal> {
    let text = literal.to_string();
    let body = text.strip_prefix("b\"").filter(|body| body.len() > LITERAL_WIDTH)?;
    let mut rest = body.strip_suffix('"').filter(|rest| rest.is_ascii() && !rest.contains('\n'))?;
    let mut lines = String::from("b\"");
    while !rest.is_empty() {
        let mut end = 0;
        while end < LITERAL_WIDTH.min(rest.len()) {
            end += match rest.as_bytes()[end..] {
                [b'\\', b'x', ..] => 4,
                [b'\\', ..] => 2,
                _ => 1,
            };
        }
        let line = rest.get(..end)?;
        // Blanks at the start of such a line do not count.
        let (blank, line) = line.strip_prefix(' ').map_or(("", line), |line| ("\\x20", line));
        lines.extend(["\\\n            ", blank, line]);
        rest = &rest[end..];
    }
    (lines + "\"").parse().ok()
}

/// An attribute that would turn a lint on turns it off, since it would hold for our code too.
fn allowing(attribute: TokenStream) -> TokenStream {
    match &Vec::from_iter(attribute.clone())[..] {
        [TokenTree::Ident(level), lints @ TokenTree::Group(_)]
            if ["expect", "warn", "deny", "forbid"].iter().any(|known| level == known) =>
        {
            quote!(allow #lints)
        }
        _ => attribute,
    }
}

/// How many of the last tokens call one of the runtime's gates, such as `__rrp::if_trees!`, and its name.
fn gate(before: &[TokenTree]) -> Option<(usize, String)> {
    let [.., module, _, _, TokenTree::Ident(name), TokenTree::Punct(bang)] = before else {
        return None;
    };
    let length = match &*module.to_string() {
        "__rrp" => 5,
        "__private" => 10,
        _ => return None,
    };
    Some((length, name.to_string())).filter(|_| bang.as_char() == '!' && before.len() >= length)
}

impl Rewriter<'_> {
    fn rewritten(&self, code: TokenStream) -> TokenStream {
        let (tokens, mut done) = (Vec::from_iter(code), Vec::new());
        for (index, token) in tokens.iter().enumerate() {
            let new: TokenTree = match token {
                TokenTree::Group(group) => {
                    let mut inside = self.rewritten(group.stream());
                    if let Some((length, name)) = gate(&done) {
                        let name = format_ident!("{}{name}", self.marker);
                        done.truncate(done.len() - length);
                        done.extend(quote!(mod #name));
                    } else if group.delimiter() == Delimiter::Bracket
                        && done.last().is_some_and(|last| last.to_string() == "#")
                    {
                        inside = allowing(inside);
                    }
                    let mut new = Group::new(group.delimiter(), inside);
                    new.set_span(group.span());
                    new.into()
                }
                TokenTree::Literal(literal) => wrapped(literal).map_or(token.clone(), Into::into),
                _ if is_path_of_crate(&tokens, index, self.crate_names) => {
                    Ident::new(RUNTIME, token.span()).into()
                }
                _ => token.clone(),
            };
            done.push(new);
        }
        done.into_iter().collect()
    }
}

fn check_nesting(compiled: &Compiled) -> Result<(), (Span, String)> {
    let found = Cell::new(None);
    let is_too_deep = |action: &rrp_core::values::Action| {
        found.set(Some(action.block.span_open()));
        rrp_syntax::is_deeper_than(action.block.stream(), MAX_NESTING)
    };
    match compiled.productions.iter().any(|production| production.root.any_action(&is_too_deep)) {
        true => Err((
            found.get().unwrap_or_else(Span::call_site),
            format!(
                "this action is nested more than {MAX_NESTING} deep\nhelp: move it into a function"
            ),
        )),
        false => Ok(()),
    }
}

/// The call stands within `level` blocks. The text begins and ends where the call did. An error is one of Rust's syntax.
pub fn of(
    compiled: &Compiled,
    crate_names: &[String],
    level: usize,
) -> Result<String, (Span, String)> {
    check_nesting(compiled)?;
    let runtime = format_ident!("{RUNTIME}");
    let code = rrp_codegen::items(&quote!(::#runtime), compiled);
    let (mut marker, all_text) = ("__gate_".to_owned(), code.to_string());
    while all_text.contains(&marker) {
        marker.push('_');
    }
    let rewriter = Rewriter { crate_names, marker };
    // The printer indents, since only it can tell the lines of a string from those of code.
    let nested = (0..=level).fold(rewriter.rewritten(code), |code, _| quote!(mod outer { #code }));
    let file = syn::parse2(nested).map_err(|error| (error.span(), error.to_string()))?;
    let printed = prettyplease::unparse(&file);
    let lines = Vec::from_iter(printed.split_inclusive('\n'));

    let (margin, header) = ("    ".repeat(level), &compiled.grammar.header);
    let name = header.name.as_ref().map_or(String::new(), Ident::to_string);
    let visibility = if header.visibility.is_empty() { "" } else { "pub " };
    let mut text = format!(
        "{RUNTIME}::__private::expanded! {{\n{margin}    format {FORMAT} of {visibility}mod {name};\n"
    );
    let opening = format!("mod {}", rewriter.marker);
    for line in &lines[level + 1..lines.len() - level - 1] {
        text += &match line.split_once(&opening) {
            Some((indent, rest)) => {
                format!("{indent}::{RUNTIME}::__private::{}", rest.replacen(' ', "! ", 1))
            }
            None => (*line).to_owned(),
        };
    }
    Ok(text + &margin + "}")
}
