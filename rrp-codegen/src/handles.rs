//! The user's module: the handles, and the kinds of nodes.

use crate::lints::unlinted;
use crate::naming::{code_span, derived_name, docs_or, item_name};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rrp_core::Compiled;
use rrp_core::grammar::{Grammar, Rule, TokenKind};
use rrp_core::syntax::{can_name_item, plain};

pub fn handle_type(rule: &Rule) -> Ident {
    format_ident!("{}Parser", rule.name)
}

/// The handle that holds the value which the scanner begins as.
pub fn primed_type(rule: &Rule) -> Ident {
    format_ident!("{}ParserWithScanner", rule.name)
}

/// The `pub` rules, each with its number among them.
pub fn entries(grammar: &Grammar) -> impl Iterator<Item = (usize, &Rule)> {
    grammar
        .rules
        .iter()
        .filter(|rule| rule.visibility.is_some())
        .enumerate()
        .filter(|(_, rule)| can_name_item(&rule.name))
}

pub fn module(rrp: &TokenStream, name: &Ident, compiled: &Compiled) -> TokenStream {
    let grammar = &compiled.grammar;
    let rules = grammar.entries();
    let handles = entries(grammar).map(|(entry, rule)| {
        let row =
            compiled.tables.as_ref().and_then(|tables| tables.rows[entry]).unwrap_or_default().0;
        let symbol = rules[entry].0;
        let (constant, ty) = (item_name(grammar, &rule.ident), handle_type(rule));
        let defined = derived_name(grammar, rule, ty.clone());
        let docs =
            docs_or(&rule.attributes.docs, &format!("The parser of the rule `{}`.", rule.name));
        let type_docs = format!("The type of the parser of the rule `{}`.", rule.name);
        let visibility = rule.visibility.clone().map(unlinted);
        let stream = crate::streams::definition(rrp, grammar, rule);
        let primed = grammar.header.scanner.as_ref().map(|_| {
            let name = derived_name(grammar, rule, primed_type(rule));
            let docs = format!("The parser of the rule `{}`, with a scanner that begins as a given value.", rule.name);
            quote! {
                #[doc = #docs]
                #[derive(Clone, Copy, Debug)]
                #visibility struct #name<Scanner> {
                    pub(super) entry: #rrp::__private::Entry,
                    pub(super) scanner: Scanner,
                }
            }
        });
        quote! {
            #stream
            #primed
            #docs
            #visibility const #constant: #ty = #ty { entry: #rrp::__private::Entry::new(#row, #symbol) };

            #[doc = #type_docs]
            #[derive(Clone, Copy, Debug)]
            #visibility struct #defined {
                pub(super) entry: #rrp::__private::Entry,
            }
        }
    });
    let tokens = grammar.tokens.iter().map(|token| match &token.kind {
        TokenKind::Named(written) => Some((&token.name, written)),
        _ => token.alias.as_ref().map(|alias| (&token.name, alias)),
    });
    let symbols = tokens.chain(grammar.rules.iter().map(|rule| Some((&rule.name, &rule.ident))));
    let kinds = symbols.zip(0_u32..).filter_map(|(named, symbol)| {
        let (name, written) = named.filter(|(_, written)| can_name_item(&plain(written)))?;
        let (constant, docs) = (item_name(grammar, written), format!("The kind of {}.", code_span(name)));
        Some(quote!(#[doc = #docs] pub const #constant: #rrp::Kind = #rrp::__private::kind(#symbol);))
    });
    let [for_streams, _] = crate::streams::scanner_items(name, grammar).unwrap_or_default();
    let views = crate::views::module(rrp, compiled);
    let docs = docs_or(&grammar.header.attributes.docs, "Parsers made from a grammar.");
    let (visibility, lints) =
        (&grammar.header.visibility, &grammar.header.attributes.lints.repeatable);
    let any_case = grammar.header.is_for_editor.then(|| quote!(#[allow(nonstandard_style)]));
    quote! {
        #docs
        #lints
        #any_case
        #visibility mod #name {
            #(#handles)*
            #for_streams
            #views

            /// The kinds of the nodes of this grammar's trees.
            pub mod kind {
                #(#kinds)*
            }
        }
    }
}
