//! Has rustc check that a grammar's parts mean the same types.

use crate::signature::Signature;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use rrp_core::syntax::Header;

pub fn emit(header: &Header, signature: &Signature) -> Option<TokenStream> {
    let contexts =
        header.contexts.iter().skip(1).map(|(name, ty)| (&header.contexts[0].1, ty, name));
    let types = header.equal_types.iter().map(|(first, ty, name)| (first, ty, name));
    let checks: TokenStream = contexts
        .chain(types)
        .map(|(first, ty, name)| {
            let (place, agree) =
                (proc_macro2::Span::call_site().located_at(name.span()), quote!(__rrp::agree));
            quote_spanned!(place=> #agree::<#ty, #first>();)
        })
        .collect();
    let head = signature.implement(None);
    (!checks.is_empty()).then(|| quote!(#head { fn _agree() { #checks } }))
}
