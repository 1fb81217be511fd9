//! How the macro learns what only rustc knows: which `cfg`s hold, and what a part has in it.
//!
//! Each step expands to a call of the next, and passes the user's tokens on with their spans.
//!
//! 1. [`begin`] makes an enum with a variant under each predicate. Its derive, [`with_cfg`], is shown
//!    those that hold, all at once, and begins again.
//! 2. It calls the macro of the first part that is used. That adds its segments and calls the next.
//! 3. [`with_parts`] gets them all. A grammar is then compiled, and a part becomes such a macro.
//!
//! rust-analyzer cannot follow a token through a derive. So it is asked about one predicate at a time, by two calls of
//! which one is off: see [`begin_in_editor`].

use crate::cfg::settle;
use crate::parts::{Head, Outline, Segment};
use crate::pieces::{is_punct, may_hold, refilled};
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use rrp_core::Diagnostic;
use rrp_core::names::Used;
use std::hash::{DefaultHasher, Hash, Hasher};

/// The body of a `macro_rules!` cannot hold a `$`.
const DOLLAR: &str = "__rrp_dollar";

/// Each that is put to rust-analyzer is one more level of expansion, of which it allows 128.
const MAX_VERDICTS: usize = 32;

pub enum Step {
    /// All that this call expands to.
    Next(TokenStream),
    Joined(Joined),
}

/// A grammar or a part, with all that it uses.
pub struct Joined {
    pub part: Option<Head>,
    /// That of its own segments.
    pub origin: String,
    pub segments: Vec<Segment>,
    pub uses: Vec<Used>,
}

/// Differs for any two crates, also for a package's library and its program of the same name.
fn home() -> String {
    let mut hasher = DefaultHasher::new();
    let names = ["CARGO_PKG_NAME", "CARGO_PKG_VERSION", "CARGO_CRATE_NAME", "CARGO_BIN_NAME"];
    names.map(std::env::var_os).hash(&mut hasher);
    // Only an integration test or a benchmark has this variable, whose value differs between machines.
    std::env::var_os("CARGO_TARGET_TMPDIR").is_some().hash(&mut hasher);
    format!("__rrp_crate_{:016x}", hasher.finish())
}

/// Differs for any two calls of the macro, also in two crates, and is the same in every build.
fn fingerprint(grammar: &TokenStream) -> String {
    let mut hasher = DefaultHasher::new();
    home().hash(&mut hasher);
    let places: Vec<Span> = grammar.clone().into_iter().take(1).map(|first| first.span()).collect();
    format!("{:?} {places:?} {grammar}", Span::call_site()).hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

fn groups(tokens: TokenStream) -> impl Iterator<Item = Group> {
    tokens
        .into_iter()
        .filter_map(|token| if let TokenTree::Group(group) = token { Some(group) } else { None })
}

fn predicates(grammar: &TokenStream) -> (Vec<TokenStream>, Option<TokenStream>) {
    let mut all = Vec::new();
    let settled = settle(grammar.clone(), &mut |predicate| {
        all.push(predicate.clone());
        true
    });
    (all, settled)
}

fn variant(index: usize) -> Ident {
    format_ident!("_{index}")
}

/// `rrp` is the path of that crate.
pub fn begin(rrp: &TokenStream, grammar: TokenStream) -> Step {
    let (predicates, settled) = predicates(&grammar);
    if !predicates.is_empty() {
        let (name, variants) = (
            format_ident!("__RrpCfg{}", fingerprint(&grammar)),
            (0..predicates.len()).map(variant),
        );
        let question = quote! {
            #[derive(#rrp::__private::WithCfg)]
            #[__rrp_grammar(#rrp #grammar)]
            enum #name { #(#[cfg(#predicates)] #variants,)* }
        };
        return Step::Next(question);
    }
    let Some(grammar) = settled else { return Step::Next(quote!()) };
    let outline = Outline::of(grammar.clone());
    match &outline.uses[..] {
        [] => finish(&grammar, outline, Vec::new()),
        [first, rest @ ..] => Step::Next(
            quote!(#first! { #([#rest])* [#rrp::__private::with_parts] #rrp { #grammar } }),
        ),
    }
}

/// As [`begin`]. The `verdicts` are those on its first distinct predicates.
pub fn begin_in_editor(rrp: &TokenStream, grammar: TokenStream, verdicts: &[bool]) -> Step {
    let (mut distinct, mut texts) = (predicates(&grammar).0, Vec::new());
    distinct.retain(|predicate| {
        let is_new = !texts.contains(&predicate.to_string());
        texts.extend(is_new.then(|| predicate.to_string()));
        is_new
    });
    if distinct.is_empty() || distinct.len() > MAX_VERDICTS {
        return begin(rrp, grammar);
    } else if let Some(next) = distinct.get(verdicts.len()) {
        let call = |holds: bool| quote!(#rrp::__private::with_verdicts! { #rrp [#(#verdicts)* #holds] { #grammar } });
        let (yes, no) = (call(true), call(false));
        return Step::Next(quote!(#[cfg(#next)] #yes #[cfg(not(#next))] #no));
    }
    let holds = &mut |predicate: &TokenStream| {
        texts.iter().zip(verdicts).any(|(text, &holds)| holds && *text == predicate.to_string())
    };
    settle(grammar, holds).map_or(Step::Next(quote!()), |settled| begin(rrp, settled))
}

/// Takes the verdicts in brackets, and then the grammar in braces.
pub fn with_verdicts(rrp: &TokenStream, input: TokenStream) -> Step {
    let mut all = groups(input).map(|group| group.stream());
    let verdicts = all.next().into_iter().flatten().map(|word| word.to_string() == "true");
    begin_in_editor(rrp, all.next().unwrap_or_default(), &Vec::from_iter(verdicts))
}

/// Takes what is left of the enum.
pub fn with_cfg(question: TokenStream) -> TokenStream {
    let groups: Vec<Group> = groups(question).collect();
    let mut attributes = groups.iter().filter_map(|group| crate::cfg::call(group.stream()));
    let (Some((_, list)), Some(variants)) =
        (attributes.find(|own| own.0 == "__rrp_grammar"), groups.last())
    else {
        return quote!();
    };
    let mut tokens = list.stream().into_iter();
    let (rrp, grammar): (Option<TokenTree>, TokenStream) = (tokens.next(), tokens.collect());
    let left: Vec<String> = variants.stream().into_iter().map(|token| token.to_string()).collect();
    let holding = predicates(&grammar)
        .0
        .into_iter()
        .enumerate()
        .filter(|own| left.contains(&variant(own.0).to_string()));
    let holding: Vec<String> = holding.map(|own| own.1.to_string()).collect();
    let settled = settle(grammar, &mut |predicate| holding.contains(&predicate.to_string()));
    settled.map_or(quote!(), |grammar| quote!(#rrp::__private::expand! { #rrp #grammar }))
}

/// Takes the grammar in braces, and then the segments of each part in braces.
pub fn with_parts(input: TokenStream) -> Step {
    let mut all = groups(input).map(|group| group.stream());
    let grammar = all.next().unwrap_or_default();
    finish(&grammar, Outline::of(grammar.clone()), all.map(unpack).collect())
}

fn finish(grammar: &TokenStream, outline: Outline, used: Vec<Vec<Segment>>) -> Step {
    let origin = outline.part.as_ref().map(|_| format!("__rrp_part_{}", fingerprint(grammar)));
    let (origin, home) = (origin.unwrap_or_default(), home());
    let describe = |(path, part): (&TokenStream, &Vec<Segment>)| Used {
        path: path.clone(),
        is_of_this_crate: part.first().is_some_and(|own| own.home.as_ref() == Some(&home)),
    };
    let uses = outline.uses.iter().zip(&used).map(describe).collect();
    let segments = outline.join(&origin, &home, used);
    Step::Joined(Joined { part: outline.part, origin, segments, uses })
}

impl Joined {
    /// What a part expands to, and the mistakes that it has in any grammar. None for a grammar.
    pub fn as_part(&self) -> Option<(TokenStream, Vec<Diagnostic>)> {
        let items = part_macro(self.part.as_ref()?, &self.origin, &self.segments);
        Some((items, crate::whole::check_part(&self.segments, &self.origin)))
    }
}

fn part_macro(
    Head { name, docs, visibility }: &Head,
    origin: &str,
    segments: &[Segment],
) -> TokenStream {
    let (is_exported, own) = (visibility.to_string() == "pub", Ident::new(origin, name.span()));
    let packed = segments.iter().map(|Segment { origin, home, tokens, .. }| {
        let (origin, tokens) = (format_ident!("{origin}"), pack(tokens.clone(), is_exported, 0));
        let home = home.as_ref().map(|home| format_ident!("{home}"));
        quote!(#origin [#home] { #tokens })
    });
    // With the user's span it is a macro of their crate, so lints apply to its actions.
    let definition = quote_spanned! {name.span()=>
        macro_rules! #own {
            ([$($next:tt)*] $($rest:tt)*) => { $($next)*! { $($rest)* { #(#packed)* } } };
        }
    };
    let export = is_exported.then(|| quote!(#[macro_export] #[doc(hidden)]));
    let visibility = if visibility.is_empty() { &quote!(pub(crate)) } else { visibility };
    let (visibility, own) = (respanned(visibility), format_ident!("{origin}"));
    quote! {
        #export
        #definition
        #docs
        #[doc(inline)]
        #visibility use #own as #name;
    }
}

/// With its first token as the macro's own, the item is not linted.
fn respanned(visibility: &TokenStream) -> TokenStream {
    let restriction = visibility.clone().into_iter().skip(1);
    quote!(pub #(#restriction)*)
}

fn pack(tokens: TokenStream, is_exported: bool, depth: usize) -> TokenStream {
    let (tokens, mut packed): (Vec<TokenTree>, Vec<TokenTree>) =
        (tokens.into_iter().collect(), Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        let own = match token {
            TokenTree::Group(group)
                if ["$", "crate"].iter().any(|text| may_hold(group, text, depth)) =>
            {
                refilled(group, pack(group.stream(), is_exported, depth + 1))
            }
            _ if is_punct(Some(token), '$') => Ident::new(DOLLAR, token.span()).into(),
            TokenTree::Ident(word)
                if is_exported
                    && word == "crate"
                    && is_punct(tokens.get(index + 1), ':')
                    && !is_punct(tokens[..index].last(), '$') =>
            {
                packed.push(dollar(word.span()));
                token.clone()
            }
            _ => token.clone(),
        };
        packed.push(own);
    }
    packed.into_iter().collect()
}

fn dollar(span: Span) -> TokenTree {
    let mut dollar = Punct::new('$', Spacing::Alone);
    dollar.set_span(span);
    dollar.into()
}

fn with_dollars(tokens: TokenStream, depth: usize) -> TokenStream {
    let restore = |token: TokenTree| match &token {
        TokenTree::Group(group) if may_hold(group, DOLLAR, depth) => {
            refilled(group, with_dollars(group.stream(), depth + 1))
        }
        TokenTree::Ident(word) if word == DOLLAR => dollar(word.span()),
        _ => token,
    };
    tokens.into_iter().map(restore).collect()
}

fn unpack(part: TokenStream) -> Vec<Segment> {
    let tokens: Vec<TokenTree> = part.into_iter().collect();
    let segment = |packed: &[TokenTree]| match packed {
        [origin, TokenTree::Group(home), TokenTree::Group(group)]
            if group.delimiter() == Delimiter::Brace =>
        {
            Some(Segment {
                origin: origin.to_string(),
                home: home.stream().into_iter().next().map(|name| name.to_string()),
                is_checked: true,
                tokens: with_dollars(group.stream(), 0),
            })
        }
        _ => None,
    };
    tokens.chunks(3).filter_map(segment).collect()
}
