//! Declarations and braces that are pieces of another notation.

use crate::cursor::Cursor;
use proc_macro2::{Delimiter, Group, Ident, TokenTree};

/// The message, if what seemed a rule's name begins a declaration of LALRPOP. The cursor is past the name.
pub(crate) fn declaration(name: &Ident, cursor: &Cursor) -> Option<&'static str> {
    let has = |delimiter: Delimiter| cursor.group(0, delimiter).is_some();
    match &*name.to_string() {
        "match" if has(Delimiter::Brace) => Some(
            "a `match` block is LALRPOP's notation for tokens\n\
             help: declare each as `token NAME = r\"…\";` or `skip r\"…\";`; literals need no declaration, and beat a regex",
        ),
        "extern" if has(Delimiter::Brace) => Some(
            "an `extern` block is LALRPOP's notation for a lexer of your own\n\
             help: write `type Token = Tok;`, and for each token `token \"+\" = Tok::Plus;`",
        ),
        "grammar" if cursor.is(0, ";") || has(Delimiter::Parenthesis) => Some(
            "the `grammar` line is LALRPOP's notation\n\
             help: begin with `pub mod name;`, and for a parameter write `context name: Type;`",
        ),
        _ => None,
    }
}

/// The message, if the block cannot be an action. One that `is_all_of_untyped_rule` has the value `()`.
pub(crate) fn in_braces(block: &Group, is_all_of_untyped_rule: bool) -> Option<&'static str> {
    // Each token as one character.
    let sketch = |token: TokenTree| match token {
        TokenTree::Punct(punct) => punct.as_char(),
        TokenTree::Literal(literal)
            if literal.to_string().starts_with(|first: char| first.is_ascii_digit()) =>
        {
            '0'
        }
        TokenTree::Literal(_) => '"',
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => '{',
        TokenTree::Ident(_) | TokenTree::Group(_) => 'a',
    };
    let shape: String = block.stream().into_iter().map(sketch).collect();
    let is_expression = shape.chars().all(|token| "a\"|*+?".contains(token))
        && (shape.contains(['|', '"']) || shape.ends_with(['*', '+']));
    if shape.contains('~') || is_all_of_untyped_rule && is_expression {
        Some(
            "braces hold an action in Rust, and not the rule's right side\n\
              help: leave them out, and write a sequence with spaces alone, as in `Pair = Key \":\" Value;`",
        )
    } else if matches!(&*shape, "0,0" | "0," | ",0") {
        Some(
            "a rule has no counted repeats\nhelp: write the item out, or use `+` and check the length in an action",
        )
    } else if shape.contains("$0") || shape.contains("$$") {
        Some(
            "an action sees its items by name, and its value is its last expression\nhelp: write `a:Term \"+\" b:Term { a + b }`",
        )
    } else {
        None
    }
}
