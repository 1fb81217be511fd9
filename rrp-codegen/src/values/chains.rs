//! The way up each chain of rules, as straight-line code, so that the optimiser sees a value's whole way.

use super::reducers::{Reducers, Work, number};
use crate::signature::stack_field;
use proc_macro2::TokenStream;
use quote::quote;
use rrp_core::tables::Link;
use rrp_core::values::StackId;

/// The arms of the match on the level that a climb starts from.
pub fn emit(reducers: &Reducers<'_>) -> TokenStream {
    let links = reducers.links();
    let arm = |chain: &[Link]| {
        let is_same_run = |one: &Link, next: &Link| {
            stack_of(reducers, one).is_some() && stack_of(reducers, one) == stack_of(reducers, next)
        };
        let runs = chain.chunk_by(is_same_run).map(|links| run(reducers, links));
        let (first, last) = (number(chain[0].level), number(chain[chain.len() - 1].level));
        quote!(#first..=#last => { #(#runs)* })
    };
    links.chunk_by(|one, next| one.level + 1 == next.level).map(arm).collect()
}

/// The stack of the value that the link takes and gives back.
fn stack_of(reducers: &Reducers<'_>, link: &Link) -> Option<StackId> {
    match reducers.work(link.production) {
        Work::Carry(stack, _) | Work::PassThrough(stack) => Some(stack),
        Work::Nothing | Work::Reduce => None,
    }
}

/// One link, or several that hand on a value of one type.
fn run(reducers: &Reducers<'_>, links: &[Link]) -> TokenStream {
    let handle = |link: &Link| {
        let (level, inner) = (number(link.level), number(link.rule.index()));
        quote!(__climb.handle::<#inner>(#level))
    };
    let (first, last) = (number(links[0].level), number(links[links.len() - 1].level));
    let code = match (
        stack_of(reducers, &links[0]).map(stack_field),
        reducers.work(links[0].production),
    ) {
        (None, Work::Nothing) => return TokenStream::new(),
        (None, _) => {
            let (name, handle) = (reducers.name("reduce", links[0].production), handle(&links[0]));
            quote!(Self::#name(self, __rrp::Handle::kept(#handle, __climb.keeps(#first)))?;)
        }
        (Some(field), _) => {
            let carriers = links
                .iter()
                .filter(|link| matches!(reducers.work(link.production), Work::Carry(..)));
            let step = |link: &Link| {
                let (level, name, handle) =
                    (number(link.level), reducers.name("value", link.production), handle(link));
                let inner = number(link.rule.index());
                let check = reducers.may_fail(link.production).then(|| quote!(?));
                quote!(if __climb.passes(#level, #level) { __value = Self::#name(self, #handle, __rrp::Carried::<#inner>, || __value)#check; })
            };
            let steps: TokenStream = carriers.map(step).collect();
            let steps = (!steps.is_empty()).then(|| quote!(let mut __value = self.#field.pop_whole(); #steps self.#field.push(__value);));
            quote!(#steps self.#field.keep_top(__climb.keeps(#last));)
        }
    };
    quote!(if __climb.passes(#first, #last) { #code })
}
