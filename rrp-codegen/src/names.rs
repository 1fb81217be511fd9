//! The grammar's names as Rust, for rust-analyzer alone. It knows a token of the macro's input by the tokens of the
//! output that have its span. So each definition becomes a field of one struct, and each use reads that field.
//!
//! A part has a struct of its own, since a token in a `macro_rules!` leads nowhere. The structs form a chain by `Deref`,
//! and so a field is found wherever it is defined. A part may also name what only its user has: the user gives the
//! part's chain a method that leads to its own.
//!
//! # Invariants
//!
//! - The uses come first in the output, all look alike, and end with one of ours. For a completion, rust-analyzer expands
//!   the macro with a made-up name at the caret, and then looks at the same offset of the real output.

use crate::naming::{renamable, with_rule};
use crate::signature::{Generics, Signature};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rrp_core::Compiled;
use rrp_core::names::{Defined, Names, Sort};
use rrp_core::syntax::{can_name_item, plain};

/// A part finds the names of the grammar through this many parts that use one another.
const LEVELS: usize = 8;

/// Completions leave out what is unstable.
fn hidden() -> TokenStream {
    quote!(#[unstable(feature = "rrp", issue = "none")])
}

fn fields(rrp: &TokenStream, names: &Names, text: &TokenStream) -> TokenStream {
    let field = |Defined { name, sort, docs, text: shown }: &Defined| {
        let ty = match sort {
            Sort::Typed(ty) => ty.clone().unwrap_or(quote!(())),
            Sort::Text => text.clone(),
            Sort::Template => quote!(#rrp::__private::editor::Template),
            Sort::Skip => quote!(#rrp::__private::editor::Skip),
            Sort::Level => quote!(#rrp::__private::editor::Level),
        };
        let docs = if shown.is_empty() { docs.clone() } else { with_rule(docs, shown) };
        let name = renamable(name);
        quote!(#docs pub #name: #ty,)
    };
    let (fields, hidden) =
        (names.defined.iter().filter(|own| can_name_item(&plain(&own.name))).map(field), hidden());
    quote!(#(#fields)* #hidden pub __end: ())
}

fn mentioned(names: &Names) -> Vec<Ident> {
    names.mentioned.iter().filter(|name| can_name_item(&plain(name))).map(renamable).collect()
}

fn reads(mentioned: &[Ident]) -> TokenStream {
    quote!(#(&__names.#mentioned;)* &__names.__end;)
}

/// The chain of the parts that are used, which ends in `rest`.
fn chain(names: &Names, rest: TokenStream) -> TokenStream {
    names.uses.iter().rfold(rest, |rest, used| {
        let path = &used.path;
        quote!(#path<#rest>)
    })
}

/// Lets the parts that are used find `user`, which is the chain of their user.
fn ways_back(names: &Names, user: &TokenStream) -> TokenStream {
    let paths = names.uses.iter().filter(|used| used.is_of_this_crate).map(|used| &used.path);
    let hidden = hidden();
    quote!(#(impl<Rest> #paths<Rest> { #hidden pub fn __user(&self) -> #user { loop {} } })*)
}

/// Like its macro, the part's chain is found by its name. A glob gives way to any item of the user's that has that name.
pub fn part_names(rrp: &TokenStream, names: &Names) -> TokenStream {
    let part = names.part.as_ref().map(plain).unwrap_or_default();
    let [own, alias, module] =
        ["Names", "Chain", "Part"].map(|what| format_ident!("__Rrp{what}_{part}"));
    let (part, reads) = (format_ident!("r#{part}"), reads(&mentioned(names)));
    let (fields, users) =
        (fields(rrp, names, &quote!(&'input str)), vec![quote!(.__user()); LEVELS]);
    let end = quote!(#rrp::__private::editor::End);
    let (chain, ways_back) = (chain(names, quote!(Rest)), ways_back(names, &quote!(#alias<#end>)));
    quote! {
        const _: () = {
            fn __uses(__own: #alias<#end>) {
                let __names = {
                    trait Unused { fn __user(&self) -> Self { loop {} } }
                    impl<T> Unused for T {}
                    __own #(#users)*
                };
                #reads
            }
        };
        #[doc(hidden)]
        #[allow(nonstandard_style)]
        pub struct #own<'input, Rest> { #fields }
        #[doc(hidden)]
        #[allow(nonstandard_style)]
        pub type #alias<Rest> = #own<'static, #chain>;
        impl<Rest> ::core::ops::Deref for #own<'_, Rest> {
            type Target = Rest;
            fn deref(&self) -> &Rest { loop {} }
        }
        #ways_back
        #[allow(nonstandard_style)]
        mod #module { pub use super::#alias as #part; }
        pub use #module::*;
    }
}

/// Each use of a name is also one of the items that Rust code knows it by, so that a rename finds all of them.
fn uses_of_items(compiled: &Compiled, names: &Names, mentioned: &[Ident]) -> TokenStream {
    let (grammar, mut code) = (&compiled.grammar, TokenStream::new());
    let Some(module) = &grammar.header.name else { return code };
    let module = format_ident!("r#{}", plain(module));
    let mut own = Vec::from_iter(names.defined.iter().map(|own| plain(&own.name)));
    own.sort_unstable();
    let (mut kinds, mut handles, mut views) = (Vec::new(), Vec::new(), Vec::new());
    for name in mentioned {
        let spelling = plain(name);
        let rule = grammar.rules.iter().find(|rule| rule.name == spelling);
        let is_token = || grammar.tokens.iter().any(|token| token.name == spelling);
        if own.binary_search(&spelling).is_ok() && (rule.is_some() || is_token()) {
            kinds.push(name);
            handles.extend(rule.filter(|rule| rule.visibility.is_some()).map(|_| name));
            views.extend(rule.filter(|_| grammar.header.attributes.views).map(|_| name));
        }
    }
    code.extend(quote!(use #module::{#(#handles as _,)* kind::{#(#kinds as _,)*}};));
    code.extend((!views.is_empty()).then(|| quote!(use #module::view::{#(#views as _,)*};)));
    code
}

pub fn of_grammar(rrp: &TokenStream, compiled: &Compiled, names: &Names) -> TokenStream {
    let signature = Signature::new(&compiled.grammar);
    let Signature { generics: Generics { parameters, arguments, where_clause }, text, .. } =
        &signature;
    let text = if signature.token.is_some() { quote!(#rrp::Span) } else { quote!(&'input #text) };
    let (fields, mentioned) = (fields(rrp, names, &text), mentioned(names));
    let (chain, ways_back) =
        (chain(names, quote!(__rrp::editor::End)), ways_back(names, &quote!(__Grammar)));
    let (reads, items) = (reads(&mentioned), uses_of_items(compiled, names, &mentioned));
    quote! {
        const _: () = {
            fn __uses(__names: __Grammar) {
                #reads
            }
            fn __items() { #items }
            use #rrp::__private as __rrp;
            #[allow(nonstandard_style)]
            pub struct __Grammar<#parameters> #where_clause { #fields }
            impl<#parameters> ::core::ops::Deref for __Grammar<#arguments> #where_clause {
                type Target = #chain;
                fn deref(&self) -> &Self::Target { loop {} }
            }
            #ways_back
        };
    }
}
