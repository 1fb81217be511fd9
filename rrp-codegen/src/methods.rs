//! The methods of the handles.

use crate::handles::{entries, handle_type, primed_type};
use crate::lints::unlinted;
use crate::signature::{Generics, Signature, stack_field};
use crate::streams;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use rrp_core::grammar::{Grammar, Rule};
use rrp_core::values::StackId;

/// A rule of a grammar with a scanner has two handles, with the same calls.
#[derive(Clone, Copy)]
pub enum Handle {
    Plain,
    /// It holds the value that the scanner begins as.
    Primed,
}

impl Handle {
    pub fn receiver(self) -> TokenStream {
        match self {
            Handle::Plain => quote!(self),
            Handle::Primed => quote!(&self),
        }
    }

    pub fn lexer(self) -> TokenStream {
        match self {
            Handle::Plain => quote!(__Lexer),
            Handle::Primed => quote!(__rrp::Primed(__Lexer, &self.scanner)),
        }
    }
}

/// What the methods of all handles of one sort have in common.
struct Calls<'a> {
    signature: &'a Signature,
    handle: Handle,
    /// The names of the methods that run actions.
    parse: Ident,
    prefix: Ident,
    recover: Ident,
    start: Ident,
    context_parameter: TokenStream,
    /// The parameters that give the input of a call that runs actions.
    input: TokenStream,
    /// The generic parameter that `input` needs.
    how: TokenStream,
    new_values: TokenStream,
}

fn tokens_parameter(token: &TokenStream, error: &TokenStream) -> TokenStream {
    // Where the actions' error is `()`, a lexer's `()` would fit in both ways.
    let how = if error.to_string() == "()" { quote!(__rrp::Converted) } else { quote!(__How) };
    quote! {
        __tokens: impl ::core::iter::IntoIterator<
            Item = (__rrp::Result<#token, impl __rrp::LexerError<#error, #how>>, __rrp::Range<__rrp::usize>)
        >
    }
}

fn how_parameter(signature: &Signature, error: &TokenStream) -> TokenStream {
    if signature.token.is_some() && error.to_string() != "()" { quote!(__How) } else { quote!() }
}

impl<'a> Calls<'a> {
    fn new(signature: &'a Signature, handle: Handle) -> Calls<'a> {
        let [parse, prefix, recover, start] =
            ["parse", "parse_prefix", "recover", "start"].map(|name| signature.method(name));
        let (context_parameter, context) = signature.context_parameter();
        let text = &signature.text;
        let (input, text) = match &signature.token {
            Some(token) => (tokens_parameter(token, &signature.error), quote!("")),
            None => (quote!(__text: &'input #text), quote!(__text)),
        };
        let arguments = &signature.generics.arguments;
        let new_values = quote!(__Values::<#arguments>::new(#text, #context));
        let how = how_parameter(signature, &signature.error);
        Calls {
            signature,
            handle,
            parse,
            prefix,
            recover,
            start,
            context_parameter,
            input,
            how,
            new_values,
        }
    }

    /// `parse`, `parse_prefix` and `recover`.
    fn with_actions(&self, rule: &Rule) -> [TokenStream; 3] {
        let Calls {
            parse, prefix, recover, start, context_parameter, input, how, new_values, ..
        } = self;
        let Signature { generics: Generics { parameters, arguments, where_clause }, error, .. } =
            self.signature;
        let stack = rule.ty.map(StackId::of_type);
        let output = self.signature.stack_type(stack);
        let from_stack = |method: TokenStream| {
            stack.map(stack_field).map_or(quote!(()), |field| quote!(__values.#field.#method()))
        };
        let (value, only_value) = (from_stack(quote!(pop)), from_stack(quote!(finish)));
        let others = self.signature.stacks().filter(|&(other, _)| Some(other) != stack);
        let others = others.map(|(other, _)| stack_field(other));
        let (receiver, lexer) = (self.handle.receiver(), self.handle.lexer());
        let run = |call: TokenStream| match self.handle {
            Handle::Plain => quote!(__values.#call(&self.entry)),
            Handle::Primed => {
                quote!(__rrp::text::#call(#lexer, &self.entry, __text, &mut __values))
            }
        };
        let (whole, mut prefix_end) = (run(quote!(parse)), run(quote!(parse_prefix)));
        let (mut parse_body, mut recovery, mut push) = (
            quote! {
                let mut __values = #new_values;
                #whole?;
                #(__values.#others.clear();)*
                __values.clear_buffers();
                let __value = __rrp::Ok(#only_value);
                ::core::mem::forget(__values);
                __value
            },
            quote!(__rrp::text::recover(#lexer, &self.entry, __text, &mut __values)),
            quote!(),
        );
        if let Some(token) = &self.signature.token {
            prefix_end = quote!(__rrp::tokens::parse_prefix(&self.entry, __tokens, &mut __values));
            let pusher = quote!(__rrp::Pusher::new(self.entry, #new_values, |__values| #value));
            let context = self.signature.context.as_ref().map_or(quote!(()), |(_, ty)| ty.clone());
            parse_body = quote!(__rrp::tokens::parse(#pusher, __tokens));
            recovery = quote!(__rrp::tokens::recover(&self.entry, __tokens, &mut __values));
            push = quote! {
                /// Starts a parse that is given one token at a time.
                #[inline]
                #[must_use]
                pub fn #start<#parameters>(self, #context_parameter)
                    -> impl __rrp::Push<Token = #token, Output = #output, Error = #error, Context = #context> + use<#arguments>
                #where_clause
                {
                    #pusher
                }
            };
        }
        let parse = quote! {
            /// Parses all of the input and returns the rule's value.
            ///
            /// # Errors
            /// At the first syntax error, failed action or exceeded limit.
            #[inline]
            pub fn #parse<#parameters #how>(#receiver, #input, #context_parameter) -> __rrp::Result<#output, __rrp::Error<#error>> #where_clause {
                #parse_body
            }

            #push
        };
        let prefix = quote! {
            /// Returns the value of the longest run of tokens that the rule matches, and the offset where that ends.
            ///
            /// # Errors
            /// If it matches none, an action fails, or a limit is exceeded.
            #[inline]
            pub fn #prefix<#parameters #how>(#receiver, #input, #context_parameter) -> __rrp::Result<(#output, __rrp::usize), __rrp::Error<#error>> #where_clause {
                let mut __values = #new_values;
                let __end = #prefix_end?;
                __rrp::Ok((#value, __end))
            }
        };
        let recover = quote! {
            /// Returns all errors, and a value if literals and `error` items can mend them.
            #[inline]
            #[must_use]
            pub fn #recover<#parameters #how>(#receiver, #input, #context_parameter) -> (__rrp::Option<#output>, __rrp::Vec<__rrp::Error<#error>>) #where_clause {
                let mut __values = #new_values;
                let (__has_value, __errors) = #recovery;
                (if __has_value { __rrp::Some(#value) } else { __rrp::None }, __errors)
            }
        };
        [parse, prefix, recover]
    }

    /// `tree`, and the calls that recover a tree.
    fn trees(&self) -> [TokenStream; 2] {
        let Signature { plain_error: error, text, token, token_generics, .. } = self.signature;
        let Generics { parameters: token_parameters, arguments: token_arguments, where_clause } =
            token_generics;
        let how = how_parameter(self.signature, error);
        let (receiver, lexer) = (self.handle.receiver(), self.handle.lexer());
        let (module, tokens, arguments) = match token {
            Some(token) => (
                quote!(tokens),
                tokens_parameter(token, error),
                quote!(__TABLES, __symbol::<#token_arguments>, &self.entry, __text, __tokens),
            ),
            None => (quote!(text), quote!(), quote!(#lexer, &self.entry, __text)),
        };
        let tokens_and = token.as_ref().map(|_| quote!(#tokens,));
        let with_error = token.as_ref().map(|_| quote!(::<_, #error, _>));
        let tree = quote! {
            /// Parses all of the text into a tree, and runs no action.
            ///
            /// # Errors
            /// At the first syntax error or exceeded limit.
            #[inline]
            pub fn tree<#token_parameters #how>(#receiver, __text: &'input #text, #tokens) -> __rrp::Result<__rrp::Tree<'input, #text>, __rrp::Error<#error>> #where_clause {
                __rrp::#module::tree(#arguments)
            }
        };
        let recovery = quote! {
            /// Returns a tree of any text, with all of its errors. It runs no action.
            #[inline]
            #[must_use]
            pub fn recover_tree<#token_parameters #how>(#receiver, __text: &'input #text, #tokens) -> (__rrp::Tree<'input, #text>, __rrp::Vec<__rrp::Error<#error>>) #where_clause {
                __rrp::#module::recover_tree(#arguments)
            }

            /// What can come at an offset of any text, as an editor would offer it.
            #[inline]
            #[must_use]
            pub fn complete<#token_parameters #how>(#receiver, __text: &'input #text, #tokens_and __offset: __rrp::usize) -> __rrp::Completion #where_clause {
                __rrp::#module::complete #with_error (#arguments, __offset)
            }
        };
        [tree, recovery]
    }
}

fn limits() -> TokenStream {
    let limit = |(name, what): (&str, &str)| {
        let setter = quote::format_ident!("set_{name}");
        let (name, docs) = (
            Ident::new(name, Span::call_site()),
            format!("The same parser, with another limit on {what}."),
        );
        quote! {
            #[doc = #docs]
            #[inline]
            #[must_use]
            pub const fn #name(mut self, __limit: __rrp::usize) -> Self {
                self.entry.#setter(__limit);
                self
            }
        }
    };
    [
        ("max_depth", "how many rules may be open at once"),
        ("max_length", "the bytes of a text"),
        ("max_readings", "the readings that race under `#[lookahead]`"),
        ("max_errors", "the errors that recovery reports"),
        ("max_repair_steps", "the search for a repair. At 0, recovery only skips"),
    ]
    .map(limit)
    .into_iter()
    .collect()
}

/// The calls of each `pub` rule's handle of one sort. `path` names that.
fn calls(
    module: &Ident,
    grammar: &Grammar,
    calls: &Calls<'_>,
    path: &dyn Fn(&Rule) -> TokenStream,
) -> TokenStream {
    let (limits, [tree, recover_tree]) = (limits(), calls.trees());
    let methods = |(_, rule): (usize, &Rule)| {
        let (path, [parse, prefix, recover]) = (path(rule), calls.with_actions(rule));
        let stream = streams::start(module, calls.handle, grammar, rule);
        quote! {
            impl #path { #parse #limits }
            __rrp::if_trees! { impl #path { #tree } }
            __rrp::if_recovery! { impl #path { #recover #recover_tree } }
            __rrp::if_streams! { impl #path { #prefix #stream } }
        }
    };
    entries(grammar).map(methods).collect()
}

pub fn emit(module: &Ident, grammar: &Grammar, signature: &Signature) -> TokenStream {
    let plain = |rule: &Rule| {
        let name = handle_type(rule);
        quote!(#module::#name)
    };
    let mut all = calls(module, grammar, &Calls::new(signature, Handle::Plain), &plain);
    all.extend(
        entries(grammar).map(|(_, rule)| streams::methods(module, grammar, signature, rule)),
    );
    let Some((scanner, _)) = grammar.header.scanner.as_ref().filter(|_| !grammar.has_own_lexer())
    else {
        return all;
    };
    let scanner = unlinted(scanner.clone());
    let primed = |rule: &Rule| {
        let name = primed_type(rule);
        quote!(#module::#name::<#scanner>)
    };
    all.extend(entries(grammar).map(|(_, rule)| {
        let (plain, primed) = (plain(rule), primed(rule));
        quote! {
            impl #plain {
                /// A parser with the same calls, in each of which the scanner begins as a copy of this value.
                #[inline]
                #[must_use]
                pub const fn scanner(self, __value: #scanner) -> #primed {
                    #primed { entry: self.entry, scanner: __value }
                }
            }
        }
    }));
    all.extend(calls(module, grammar, &Calls::new(signature, Handle::Primed), &primed));
    all
}
