//! Tokens, skips and fragments that several parts declare alike, and that so count once.

use crate::cursor::Cursor;
use crate::reader::{Block, Reader};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A declaration of the lexer, as it is compared with those of other parts.
pub(crate) struct Declared {
    origin: usize,
    block: Block,
    words: Vec<String>,
}

/// The tokens one by one, so that spaces do not count. A `pub part` writes `crate` as `$crate`, so either
/// is replaced by the crate that it means, where that is known.
fn words(tokens: TokenStream, home: Option<&str>) -> Vec<String> {
    let (mut words, mut open) = (Vec::new(), vec![(tokens.into_iter(), Delimiter::None)]);
    while let Some((rest, delimiter)) = open.last_mut() {
        let bracket = |delimiter: Delimiter| {
            (delimiter != Delimiter::None).then(|| format!("<{delimiter:?}"))
        };
        match (rest.next(), home) {
            (Some(TokenTree::Group(group)), _) => {
                words.extend(bracket(group.delimiter()));
                open.push((group.stream().into_iter(), group.delimiter()));
            }
            (Some(TokenTree::Ident(word)), Some(home)) if word == "crate" || word == "$crate" => {
                words.push(format!("crate {home}"));
            }
            (Some(token), _) => words.push(token.to_string()),
            (None, _) => {
                words.extend(bracket(*delimiter).map(|opener| opener + ">"));
                open.pop();
            }
        }
    }
    words
}

impl Reader<'_> {
    /// Passes a token, a skip or a fragment that another part has declared with the same meaning.
    pub(crate) fn passes_repeat(&mut self, cursor: &mut Cursor) -> bool {
        if !self.has_parts {
            return false;
        }
        let start = cursor.at;
        cursor.pass_attributes();
        if ["token", "skip", "fragment"].iter().any(|word| cursor.is_word(0, word)) {
            while !cursor.is_done() && !cursor.eat(";") {
                cursor.at += 1;
            }
            let words = words(cursor.since(start), self.origin().home.as_deref());
            let is_same = |known: &Declared| {
                known.origin != self.origin && known.block == self.block && known.words == words
            };
            if self.declared.iter().any(is_same) {
                return true;
            }
            self.declared.push(Declared { origin: self.origin, block: self.block, words });
        }
        cursor.at = start;
        false
    }
}
