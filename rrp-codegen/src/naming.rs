//! The names and the docs of the items that users see.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// Raw, since a rule may be called `type`. Lints pass over it; an editor still finds its place.
pub fn item_name(name: &str, written: &Ident) -> Ident {
    Ident::new_raw(name, Span::call_site().located_at(written.span()))
}

/// Markdown that shows the text as it is, backticks included.
pub fn code_span(text: &str) -> String {
    let fence = "`".repeat(text.matches('`').count() + 1);
    format!("{fence} {text} {fence}")
}

pub fn docs_or(docs: &TokenStream, default: &str) -> TokenStream {
    if docs.is_empty() { quote!(#[doc = #default]) } else { docs.clone() }
}
