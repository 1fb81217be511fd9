//! The names and the docs of the items that users see.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use rrp_core::grammar::{Grammar, Rule};
use rrp_core::syntax::plain;

/// Rust's words that can be names with `r#`, in any edition.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn for gen \
    if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try type typeof \
    unsafe unsized use virtual where while yield";

/// The user's own token, which rust-analyzer can rename.
pub fn renamable(written: &Ident) -> Ident {
    let is_keyword = KEYWORDS.split(' ').any(|keyword| written == keyword);
    if is_keyword { Ident::new_raw(&plain(written), written.span()) } else { written.clone() }
}

/// The name of an item that a name of the grammar stands for. For rustc it is the macro's token, so that lints pass over it.
pub fn item_name(grammar: &Grammar, written: &Ident) -> Ident {
    match grammar.header.is_for_editor {
        true => renamable(written),
        false => Ident::new_raw(&plain(written), Span::call_site().located_at(written.span())),
    }
}

/// The name of a type that is called after a rule, where it is defined. rust-analyzer renames it with the rule.
pub fn derived_name(grammar: &Grammar, rule: &Rule, mut name: Ident) -> Ident {
    if grammar.header.is_for_editor {
        name.set_span(rule.ident.span());
    }
    name
}

/// Documentation that shows a rule's text as it is, after other words.
pub fn with_rule(words: &TokenStream, text: &str) -> TokenStream {
    let fence = "`".repeat(text.matches('`').count().max(2) + 1);
    let shown = format!("\n{fence}text\n{text}\n{fence}");
    quote!(#words #[doc = #shown])
}

/// Markdown that shows the text as it is, backticks included.
pub fn code_span(text: &str) -> String {
    let fence = "`".repeat(text.matches('`').count() + 1);
    format!("{fence} {text} {fence}")
}

pub fn docs_or(docs: &TokenStream, default: &str) -> TokenStream {
    if docs.is_empty() { quote!(#[doc = #default]) } else { docs.clone() }
}
