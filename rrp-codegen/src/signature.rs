//! The types and generic parameters that generated items mention.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use rrp_core::grammar::{Grammar, GroupType};
use rrp_core::syntax::{CONTEXT_LIFETIME, Header, Parameter, ParameterKind};
use rrp_core::values::StackId;

/// A comma follows each parameter and each argument.
#[derive(Default)]
pub struct Generics {
    /// With their bounds.
    pub parameters: TokenStream,
    pub arguments: TokenStream,
    pub where_clause: TokenStream,
}

pub struct Signature {
    /// The context's lifetime, `'input` and the parameters of the `mod` line.
    pub generics: Generics,
    /// A type that mentions each of them.
    pub phantom: TokenStream,
    pub text: TokenStream,
    pub error: TokenStream,
    /// The error type of calls that run no action, and so have no parameters to infer.
    pub plain_error: TokenStream,
    /// The token type of the user's own lexer.
    pub token: Option<TokenStream>,
    /// What calls that run no action declare: `'input`, and more only if the token type needs it.
    /// Its arguments leave the lifetimes to be inferred.
    pub token_generics: Generics,
    /// The context's name and type.
    pub context: Option<(Ident, TokenStream)>,
    /// `&mut` of that type, or `()`.
    pub context_reference: TokenStream,
    /// The type of each stack's values.
    stacks: Vec<TokenStream>,
    open_types: Vec<TokenStream>,
}

/// What the input is made of.
pub fn text_type(grammar: &Grammar) -> TokenStream {
    if grammar.header.reads_bytes { quote!([__rrp::u8]) } else { quote!(__rrp::str) }
}

fn lifetime(name: &str) -> TokenStream {
    let tick = proc_macro2::Punct::new('\'', proc_macro2::Spacing::Joint);
    let name = Ident::new(name.trim_start_matches('\''), Span::call_site());
    quote!(#tick #name)
}

fn is_input(parameter: &Parameter) -> bool {
    parameter.name.to_string() == "'input"
}

/// Whether the type names a parameter of the `mod` line other than `'input`.
fn is_generic(header: &Header, ty: &TokenStream) -> bool {
    let others = header.parameters.iter().filter(|parameter| !is_input(parameter));
    let names: Vec<String> = others.map(|parameter| parameter.name.to_string()).collect();
    let mut pending = vec![ty.clone()];
    while let Some(stream) = pending.pop() {
        let mut tick = "";
        for token in stream {
            match &token {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(word) if names.contains(&format!("{tick}{word}")) => return true,
                _ => {}
            }
            tick = if matches!(token, TokenTree::Punct(punct) if punct.as_char() == '\'') {
                "'"
            } else {
                ""
            };
        }
    }
    false
}

impl Signature {
    pub fn new(grammar: &Grammar) -> Signature {
        let header = &grammar.header;
        let input = (!header.parameters.iter().any(is_input)).then(|| quote!('input,));
        let (mut parameters, mut arguments, mut types, mut mentions) =
            (quote!(#input), quote!(#input), quote!(), quote!());
        for Parameter { kind, name, declaration } in &header.parameters {
            parameters.extend(quote!(#declaration,));
            arguments.extend(quote!(#name,));
            types.extend((*kind != ParameterKind::Lifetime).then(|| quote!(#name,)));
            mentions.extend(match kind {
                ParameterKind::Lifetime => quote!(&#name (),),
                ParameterKind::Type => quote!(*const #name,),
                ParameterKind::Constant => quote!(),
            });
        }
        let where_clause = header.where_clause.clone();
        let token_generics =
            match header.token_type.as_ref().is_some_and(|ty| is_generic(header, ty)) {
                true => Generics {
                    parameters: parameters.clone(),
                    arguments: types,
                    where_clause: where_clause.clone(),
                },
                false => Generics { parameters: quote!('input,), ..Generics::default() },
            };
        let mut context_reference = quote!(());
        if let Some((_, ty)) = header.contexts.first() {
            let borrow = lifetime(CONTEXT_LIFETIME);
            (parameters, arguments) = (quote!(#borrow, #parameters), quote!(#borrow, #arguments));
            context_reference = quote!(&#borrow mut #ty);
            mentions.extend(quote!(&#borrow (),));
        }
        let error = header.error_type.clone().unwrap_or(quote!(__rrp::BoxError));
        Signature {
            generics: Generics { parameters, arguments, where_clause },
            phantom: quote!(::core::marker::PhantomData<fn(&'input (), #mentions)>),
            plain_error: if is_generic(header, &error) {
                quote!(__rrp::BoxError)
            } else {
                error.clone()
            },
            error,
            text: text_type(grammar),
            token: header.token_type.clone(),
            token_generics,
            context: header.contexts.first().cloned(),
            context_reference,
            open_types: grammar.open_types.clone(),
            stacks: [if grammar.has_own_lexer() {
                quote!(__rrp::Span)
            } else {
                quote!(__rrp::KeptText)
            }]
            .into_iter()
            .chain(grammar.types.clone())
            .collect(),
        }
    }

    /// The name of a method that runs actions.
    pub fn method(&self, name: &str) -> Ident {
        let suffix = if self.context.is_some() { "_with" } else { "" };
        format_ident!("{name}{suffix}")
    }

    /// The last parameter of such a method, and what it gives the stacks for their context.
    pub fn context_parameter(&self) -> (TokenStream, TokenStream) {
        let reference = &self.context_reference;
        match self.context {
            Some(_) => (quote!(__context: #reference), quote!(__context)),
            None => (quote!(), quote!(())),
        }
    }

    /// The head of an `impl` of the stacks, or of a trait for them.
    pub fn implement(&self, of: Option<TokenStream>) -> TokenStream {
        let Generics { parameters, arguments, where_clause } = &self.generics;
        let of = of.map(|name| quote!(__rrp::#name for));
        quote!(impl<#parameters> #of __Values<#arguments> #where_clause)
    }

    pub fn stacks(&self) -> impl Iterator<Item = (StackId, &TokenStream)> {
        self.stacks.iter().enumerate().map(|(index, ty)| (StackId::new(index), ty))
    }

    pub fn stack_type(&self, stack: Option<StackId>) -> TokenStream {
        stack.map_or(quote!(()), |stack| self.stacks[stack.index()].clone())
    }

    pub fn group_type(&self, ty: GroupType) -> TokenStream {
        match ty {
            GroupType::Inferred => quote!(_),
            GroupType::Declared(ty) => self.stack_type(Some(StackId::of_type(ty))),
            GroupType::Open(index) => self.open_types[index as usize].clone(),
            GroupType::Unit => quote!(()),
        }
    }
}

pub fn stack_field(stack: StackId) -> Ident {
    format_ident!("stack_{}", stack.0)
}
