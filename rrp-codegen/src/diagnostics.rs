use proc_macro2::{Delimiter, Group, Literal, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use rrp_core::{Diagnostic, Place, Severity};

/// rustc underlines from the first token of a macro call or a path to its last.
pub fn diagnostic(diagnostic: &Diagnostic) -> TokenStream {
    let Place { first, last } = diagnostic.place;
    let mut message = Literal::string(&diagnostic.message);
    message.set_span(last);
    if diagnostic.severity == Severity::Error {
        let mut arguments = Group::new(Delimiter::Brace, TokenTree::from(message).into());
        arguments.set_span(last);
        return quote_spanned!(first=> ::core::compile_error! #arguments);
    }
    // Stable Rust gives a macro no warnings of its own, so this one uses a deprecated item.
    let warning = quote_spanned!(first=> grammar_warning);
    quote! {
        const _: () = {
            #[deprecated(note = #message)]
            const grammar_warning: () = ();
            #warning
        };
    }
}
