//! The types and generic parameters that generated items mention.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use rrp_core::grammar::{Grammar, GroupType};
use rrp_core::values::StackId;

pub struct Signature {
    /// `'input`, the context's lifetime and the parameters of the `mod` line, with their bounds.
    /// A comma follows each.
    pub parameters: TokenStream,
    /// The same, without bounds.
    pub arguments: TokenStream,
    /// A type that mentions each of them.
    pub phantom: TokenStream,
    pub error: TokenStream,
    /// The error type of calls that run no action, and so have no parameters to infer.
    pub plain_error: TokenStream,
    /// The token type of the user's own lexer.
    pub token: Option<TokenStream>,
    /// What calls that run no action declare: `'input`, and more only if the token type needs it.
    pub token_parameters: TokenStream,
    /// Those of them that are no lifetimes.
    pub token_arguments: TokenStream,
    pub context: Option<(Ident, TokenStream)>,
    /// The type of each stack's values.
    stacks: Vec<TokenStream>,
}

fn is_punct(token: Option<&TokenTree>, character: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == character)
}

/// The type with each elided lifetime read as `'input`.
pub fn with_input_lifetime(ty: &TokenStream) -> TokenStream {
    let tokens: Vec<TokenTree> = ty.clone().into_iter().collect();
    // In `fn(&str) -> &str`, elision has a meaning of its own; only a bound `+ '_` is ours.
    let is_function = |pair: &[TokenTree]| matches!(pair, [TokenTree::Ident(_), TokenTree::Group(group)] if group.delimiter() == Delimiter::Parenthesis);
    if tokens.windows(2).any(|pair| is_function(pair) && pair[0].to_string() != "mut") {
        let is_bound = |at: usize| {
            at >= 2 && is_punct(tokens.get(at - 2), '+') && tokens[at].to_string() == "_"
        };
        let name = |(at, token): (usize, &TokenTree)| {
            if is_bound(at) { Ident::new("input", token.span()).into() } else { token.clone() }
        };
        return tokens.iter().enumerate().map(name).collect::<TokenStream>();
    }
    let mut filled = TokenStream::new();
    for (index, token) in tokens.iter().enumerate() {
        let span = token.span();
        filled.extend(match token {
            TokenTree::Ident(word)
                if word == "_" && index > 0 && is_punct(tokens.get(index - 1), '\'') =>
            {
                continue;
            }
            TokenTree::Punct(punct)
                if punct.as_char() == '\''
                    && tokens.get(index + 1).is_some_and(|name| name.to_string() == "_") =>
            {
                quote_spanned!(span=> 'input)
            }
            TokenTree::Punct(punct)
                if punct.as_char() == '&' && !is_punct(tokens.get(index + 1), '\'') =>
            {
                quote_spanned!(span=> &'input)
            }
            TokenTree::Group(group)
                if group.delimiter() != Delimiter::Brace
                    && !is_punct(tokens.get(index.wrapping_sub(1)), '!') =>
            {
                let mut inner = Group::new(group.delimiter(), with_input_lifetime(&group.stream()));
                inner.set_span(span);
                TokenTree::from(inner).into()
            }
            other => other.clone().into(),
        });
    }
    filled
}

/// Splits at the commas outside angle brackets.
fn split_parameters(generics: &TokenStream) -> Vec<Vec<TokenTree>> {
    let (mut parameters, mut current, mut depth) = (Vec::new(), Vec::new(), 0_usize);
    for token in generics.clone() {
        if depth == 0 && is_punct(Some(&token), ',') {
            parameters.push(std::mem::take(&mut current));
            continue;
        }
        depth += usize::from(is_punct(Some(&token), '<'));
        depth = depth.saturating_sub(usize::from(
            is_punct(Some(&token), '>') && !is_punct(current.last(), '-'),
        ));
        current.push(token);
    }
    parameters.push(current);
    parameters
}

impl Signature {
    pub fn new(grammar: &Grammar) -> Signature {
        let header = &grammar.header;
        let (mut parameters, mut arguments, mut mentions) = (Vec::new(), Vec::new(), Vec::new());
        let mut names = Vec::new();
        for parameter in split_parameters(&header.generics) {
            let (argument, mention) = match &parameter[..] {
                [tick, name, ..] if is_punct(Some(tick), '\'') => {
                    (quote!(#tick #name), quote!(&#tick #name ()))
                }
                [TokenTree::Ident(keyword), name, ..] if keyword == "const" => {
                    (quote!(#name), quote!(()))
                }
                [name, ..] => (quote!(#name), quote!(*const #name)),
                [] => continue,
            };
            names.push(argument.to_string());
            parameters.push(quote!(#(#parameter)*));
            arguments.push(argument);
            mentions.push(mention);
        }
        let input = (!names.iter().any(|name| name == "'input")).then(|| quote!('input,));
        let error = header.error_type.as_ref().map_or(quote!(__rrp::BoxError), with_input_lifetime);
        let is_generic = |ty: &TokenStream| {
            let spelling = ty.to_string();
            let mut words = spelling
                .split(|letter: char| !letter.is_alphanumeric() && letter != '_' && letter != '\'');
            words.any(|word| word != "'input" && names.iter().any(|name| name == word))
        };
        let token = header.token_type.as_ref().map(with_input_lifetime);
        let (mut token_parameters, mut token_arguments) = (quote!('input,), quote!());
        if token.as_ref().is_some_and(is_generic) {
            let types = arguments
                .iter()
                .zip(&names)
                .filter(|(_, name)| !name.starts_with('\''))
                .map(|pair| pair.0);
            (token_parameters, token_arguments) =
                (quote!(#input #(#parameters,)*), quote!(#(#types,)*));
        }
        let context = header.context.as_ref().map(|_| quote!('__context));
        mentions.extend(context.iter().map(|lifetime| quote!(&#lifetime ())));
        let context = context.map(|lifetime| quote!(#lifetime,));
        Signature {
            parameters: quote!(#context #input #(#parameters,)*),
            arguments: quote!(#context #input #(#arguments,)*),
            phantom: quote!(::core::marker::PhantomData<fn(&'input (), #(#mentions),*)>),
            plain_error: if is_generic(&error) { quote!(__rrp::BoxError) } else { error.clone() },
            error,
            token,
            token_parameters,
            token_arguments,
            context: header
                .context
                .as_ref()
                .map(|(name, ty)| (name.clone(), with_input_lifetime(ty))),
            stacks: [quote!(__rrp::Span)]
                .into_iter()
                .chain(grammar.types.iter().map(with_input_lifetime))
                .collect(),
        }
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
            GroupType::Unit => quote!(()),
        }
    }
}
