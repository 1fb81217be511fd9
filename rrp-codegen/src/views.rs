//! The module `view`: a type for each rule, whose methods find its parts by their slots.
//!
//! A rule may have any name, so nothing here names a type but by its path from `__rrp`.

use crate::naming::{code_span, docs_or, item_name, with_rule};
use crate::signature::text_type;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use rrp_core::Compiled;
use rrp_core::grammar::Grammar;
use rrp_core::syntax::{can_name_item, plain};
use rrp_core::views::{Body, Count, Part, Variant, View};
use rrp_tables::Symbol;

struct Writer<'a> {
    grammar: &'a Grammar,
    /// The names of all types so far.
    taken: Vec<String>,
    code: TokenStream,
}

pub fn module(rrp: &TokenStream, compiled: &Compiled) -> TokenStream {
    let grammar = &compiled.grammar;
    if !grammar.header.attributes.views {
        return TokenStream::new();
    }
    let taken = grammar.rules.iter().map(|rule| rule.name.clone()).collect();
    let mut writer = Writer { grammar, taken, code: TokenStream::new() };
    for (index, view) in compiled.views.iter().enumerate() {
        writer.view(grammar.rule_symbol(index), view);
    }
    let (views, text) = (writer.code, text_type(grammar));
    quote! {
        #rrp::__private::if_trees! {
            /// Typed views of the nodes of this grammar's trees: one for each rule.
            pub mod view {
                use #rrp::__private as __rrp;
                type __Node<'tree, 'input> = __rrp::Node<'tree, 'input, #text>;
                #views
            }
        }
    }
}

impl Writer<'_> {
    /// The type of a part, and the function that makes one of a node.
    fn of(&self, symbol: Symbol) -> (TokenStream, TokenStream) {
        let rule = (!self.grammar.is_token(symbol)).then(|| self.grammar.rule(symbol));
        match rule
            .filter(|rule| can_name_item(&rule.name))
            .map(|rule| item_name(self.grammar, &rule.ident))
        {
            Some(view) => (quote!(#view<'tree, 'input>), quote!(#view::__of)),
            None => (quote!(__Node<'tree, 'input>), quote!(::core::convert::identity)),
        }
    }

    fn method(&self, Part { name, symbol, count, slots }: &Part) -> TokenStream {
        let (method, (ty, of), kind) = (item_name(self.grammar, name), self.of(*symbol), symbol.0);
        let (words, slots) = (code_span(&plain(name)), quote!(&[#(#slots),*]));
        let (docs, ty, body) = match count {
            Count::One => (
                format!("The part {words}. After an error it may be missing."),
                ty,
                quote!(#of(__rrp::view::part(self.node, #slots, __rrp::kind(#kind)))),
            ),
            Count::Optional => (
                format!("The part {words}, if it is there."),
                quote!(__rrp::Option<#ty>),
                quote!(__rrp::view::optional(self.node, #slots).map(#of)),
            ),
            Count::Many => (
                format!("Each part {words}, in order."),
                quote!(impl ::core::iter::Iterator<Item = #ty> + ::core::clone::Clone + use<'tree, 'input>),
                quote!(::core::iter::Iterator::map(__rrp::view::parts(self.node, #slots), #of)),
            ),
        };
        let must_use = (*count != Count::Many).then(|| quote!(#[must_use]));
        quote!(#[doc = #docs] #[inline] #must_use pub fn #method(self) -> #ty { #body })
    }

    fn parts(&mut self, name: &Ident, docs: &TokenStream, parts: &[Part]) {
        let methods = parts.iter().map(|part| self.method(part));
        let code = quote! {
            #docs
            #[derive(Clone, Copy, Debug, PartialEq, Eq)]
            pub struct #name<'tree, 'input> {
                node: __Node<'tree, 'input>,
            }

            impl<'tree, 'input> #name<'tree, 'input> {
                /// The node that this is a view of.
                #[inline]
                #[must_use]
                pub fn node(self) -> __Node<'tree, 'input> {
                    self.node
                }

                #(#methods)*
            }
        };
        self.code.extend(code);
    }

    /// Its declaration, its arm in `__of`, and its arm in `node`.
    fn variant(
        &mut self,
        rule_symbol: Symbol,
        outer: &Ident,
        text: &str,
        variant: &Variant,
    ) -> [TokenStream; 3] {
        let Variant { lone, slots, .. } = variant;
        let (rule, kind) = (self.grammar.rule(rule_symbol), rule_symbol.0);
        let (spelling, empty) =
            (plain(&variant.name), variant.may_be_empty.then(|| quote!(| __rrp::view::EMPTY)));
        let (name, words) = (item_name(self.grammar, &variant.name), code_span(&spelling));
        if let Some(symbol) = *lone {
            let ((ty, of), docs) = (self.of(symbol), format!("A lone {words}."));
            let node = if self.grammar.is_token(symbol) {
                quote!(__inner)
            } else {
                quote!(__inner.node())
            };
            return [
                quote!(#[doc = #docs] #name(#ty),),
                quote!((#(| #slots)*, __child) => Self::#name(#of(__child)),),
                quote!(Self::#name(__inner) => __rrp::view::around(#node),),
            ];
        }
        let mut own = format!("{}{spelling}", rule.name);
        while self.taken.contains(&own) {
            own.push('_');
        }
        let (ty, summary) = (
            Ident::new_raw(&own, Span::call_site()),
            format!("The alternatives of `{}` that are named {words}.", rule.name),
        );
        self.taken.push(own);
        self.parts(&ty, &with_rule(&quote!(#[doc = #summary]), text), &variant.parts);
        // The rule's `cast` is of no use here: a variant of that name would hide it.
        self.code.extend(quote! {
            impl<'tree, 'input> #ty<'tree, 'input> {
                /// The view of a node, if it is one of these alternatives.
                #[inline]
                #[must_use]
                pub fn cast(__node: __Node<'tree, 'input>) -> __rrp::Option<Self> {
                    match (__node.kind() == __rrp::kind(#kind)).then(|| #outer::__of(__node)) {
                        __rrp::Some(#outer::#name(__own)) => __rrp::Some(__own),
                        _ => __rrp::None,
                    }
                }
            }
        });
        [
            quote!(#[doc = #summary] #name(#ty<'tree, 'input>),),
            quote!((#(| #slots)* #empty, _) => Self::#name(#ty { node: __node }),),
            quote!(Self::#name(__inner) => __inner.node,),
        ]
    }

    fn view(&mut self, symbol: Symbol, View { text, body }: &View) {
        let (rule, kind) = (self.grammar.rule(symbol), symbol.0);
        if !can_name_item(&rule.name) {
            return;
        }
        let name = item_name(self.grammar, &rule.ident);
        let docs = with_rule(
            &docs_or(&rule.attributes.docs, &format!("A view of the rule `{}`.", rule.name)),
            text,
        );
        let of = match body {
            Body::Struct(parts) => {
                self.parts(&name, &docs, parts);
                quote!(Self { node: __rrp::view::present(__node) })
            }
            Body::Enum(variants) => {
                let mut code = [TokenStream::new(), TokenStream::new(), TokenStream::new()];
                for variant in variants {
                    let own = self.variant(symbol, &name, text, variant);
                    code.iter_mut().zip(own).for_each(|(all, own)| all.extend(own));
                }
                let [declarations, arms, nodes] = code;
                self.code.extend(quote! {
                    #docs
                    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
                    pub enum #name<'tree, 'input> {
                        #declarations
                        /// What recovery has supplied, or an `error` alternative.
                        Missing(__Node<'tree, 'input>),
                    }

                    impl<'tree, 'input> #name<'tree, 'input> {
                        /// The node that this is a view of.
                        #[inline]
                        #[must_use]
                        pub fn node(self) -> __Node<'tree, 'input> {
                            match self { #nodes Self::Missing(__node) => __node }
                        }
                    }
                });
                quote!(match __rrp::view::variant(__node) { #arms (_, __node) => Self::Missing(__node) })
            }
        };
        self.code.extend(quote! {
            impl<'tree, 'input> #name<'tree, 'input> {
                /// The view of a node, if it is one of this rule.
                #[inline]
                #[must_use]
                pub fn cast(__node: __Node<'tree, 'input>) -> __rrp::Option<Self> {
                    (__node.kind() == __rrp::kind(#kind)).then(|| Self::__of(__node))
                }

                #[inline]
                fn __of(__node: __Node<'tree, 'input>) -> Self {
                    #of
                }
            }
        });
    }
}
