//! Small grammars for the tests of this module, since the real notation is read in a later crate.
//!
//! In `"S = a L* | b; L = c"` the capitalised words are rules and all others are literals. A word may end
//! in `*`, `+` or `?`, and the first rule is `pub`.

use crate::syntax::{
    Alternative, AlternativeId, Attributes, Case, Expr, File, Form, Item, Rule, Text,
};
use crate::{Compiled, Diagnostics};
use proc_macro2::{Ident, Span, TokenStream};

fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

fn expr(word: &str) -> Expr {
    let inner = || Box::new(expr(&word[..word.len() - 1]));
    let form = if word.ends_with(['*', '+']) {
        Form::Repeat { item: inner(), separator: None, at_least_one: word.ends_with('+') }
    } else if word.ends_with('?') {
        Form::Optional(inner())
    } else if word.starts_with(char::is_uppercase) {
        Form::Name(ident(word), Vec::new())
    } else {
        Form::Literal(Text { text: word.to_owned(), case: Case::Exact })
    };
    Expr { form, place: Span::call_site().into() }
}

/// The grammar may have conflicts, but no other fault.
pub(super) fn analysed(sketch: &str) -> Compiled {
    let (mut file, mut count) = (File::default(), 0);
    for (name, right_side) in sketch.split(';').map(|rule| rule.split_once('=').unwrap()) {
        let alternative = |words: &str| {
            count += 1;
            Alternative {
                id: AlternativeId(count),
                attributes: Attributes::default(),
                items: words
                    .split_whitespace()
                    .map(|word| Item { binding: None, expr: expr(word) })
                    .collect(),
                action: None,
                place: Span::call_site().into(),
            }
        };
        file.rules.push(Rule {
            attributes: Attributes::default(),
            visibility: file.rules.is_empty().then(TokenStream::new),
            name: ident(name.trim()),
            parameters: Vec::new(),
            ty: None,
            alternatives: Some(right_side.split('|').map(alternative).collect()),
        });
    }
    let mut diagnostics = Diagnostics::default();
    let compiled = crate::analyse(&file, &mut diagnostics);
    assert!(!diagnostics.has_errors(), "{:?}", diagnostics.0);
    compiled
}
