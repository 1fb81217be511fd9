//! Settles each `cfg` of a grammar, by the answers of someone who can judge one.
//!
//! Afterwards a declaration that is off is a bare `#[cfg(false)];`, no `cfg_attr` is left, and every `cfg` says `true` or
//! `false`. The actions of a grammar are left to rustc. Those of a part may be compiled in another crate,
//! so they are settled too.

use crate::cursor::Cursor;
use crate::parts::Outline;
use crate::pieces::{is_punct, may_hold, pieces, refilled};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

struct Settler<'a> {
    holds: &'a mut dyn FnMut(&TokenStream) -> bool,
    enters_actions: bool,
    has_dropped_head: bool,
    depth: usize,
}

/// What stands between the commas.
pub fn arguments(list: &Group) -> Vec<TokenStream> {
    let tokens: Vec<TokenTree> = list.stream().into_iter().collect();
    let all = tokens.split(|token| is_punct(Some(token), ','));
    all.filter(|own| !own.is_empty()).map(|own| own.iter().cloned().collect()).collect()
}

/// The name and the list of an attribute such as `cfg(…)`.
pub fn call(attribute: TokenStream) -> Option<(Ident, Group)> {
    let mut cursor = Cursor::new(attribute, proc_macro2::Span::call_site());
    let call = (cursor.any_word()?, cursor.eat_group(Delimiter::Parenthesis)?);
    cursor.is_done().then_some(call)
}

fn is_off(tokens: &[TokenTree]) -> bool {
    let mut attributes = tokens.chunks(2).map_while(|pair| match pair {
        [hash, TokenTree::Group(group)] if is_punct(Some(hash), '#') => Some(call(group.stream())),
        _ => None,
    });
    attributes.any(|own| {
        own.is_some_and(|(name, list)| name == "cfg" && list.stream().to_string() == "false")
    })
}

impl Settler<'_> {
    /// None if it is no predicate, as in the body of a macro.
    fn judge(&mut self, predicate: &TokenStream) -> Option<bool> {
        let text = predicate.to_string();
        text.parse()
            .ok()
            .or_else(|| (!text.starts_with(['#', '$'])).then(|| (self.holds)(predicate)))
    }

    /// The list of a `cfg`, with the verdict for its predicate.
    fn verdict(&mut self, list: &Group) -> TokenTree {
        let verdict = match &arguments(list)[..] {
            [predicate] => self.judge(predicate),
            _ => None,
        };
        verdict.map_or(list.clone().into(), |holds| {
            refilled(list, quote_spanned!(list.span()=> #holds))
        })
    }

    /// What stands between the brackets of each attribute that this one comes to.
    fn attribute(&mut self, attribute: TokenStream) -> Vec<TokenStream> {
        let (mut settled, mut pending) = (Vec::new(), vec![attribute]);
        while let Some(attribute) = pending.pop() {
            match call(attribute.clone()) {
                Some((name, list)) if name == "cfg" => {
                    settled.push([name.into(), self.verdict(&list)].into_iter().collect());
                }
                Some((name, list)) if name == "cfg_attr" => {
                    let all = arguments(&list);
                    match all.first().and_then(|predicate| self.judge(predicate)) {
                        Some(true) => pending.extend(all.into_iter().skip(1).rev()),
                        Some(false) => {}
                        None => settled.push(attribute),
                    }
                }
                _ => settled.push(attribute),
            }
        }
        settled
    }

    fn tokens(&mut self, tokens: Vec<TokenTree>, has_block: bool) -> Vec<TokenTree> {
        let (mut settled, count): (Vec<TokenTree>, usize) = (Vec::new(), tokens.len());
        self.depth += 1;
        for (index, token) in tokens.into_iter().enumerate() {
            let is_cfg_macro = matches!(&settled[..], [.., TokenTree::Ident(name), bang] if is_punct(Some(bang), '!') && name == "cfg");
            let group = match token {
                TokenTree::Group(group) if is_cfg_macro || may_hold(&group, "cfg", self.depth) => {
                    group
                }
                other => {
                    settled.push(other);
                    continue;
                }
            };
            if group.delimiter() == Delimiter::Bracket && is_punct(settled.last(), '#') {
                let hash = settled.pop();
                for attribute in self.attribute(group.stream()) {
                    settled.extend(hash.clone().into_iter().chain([refilled(&group, attribute)]));
                }
            } else if has_block && index + 1 == count {
                settled.push(refilled(&group, self.declarations(group.stream())));
            } else if is_cfg_macro && self.enters_actions {
                settled.push(self.verdict(&group));
            } else if self.enters_actions || group.delimiter() == Delimiter::Parenthesis {
                let inside = self.tokens(group.stream().into_iter().collect(), false);
                settled.push(refilled(&group, inside.into_iter().collect()));
            } else {
                settled.push(group.into());
            }
        }
        self.depth -= 1;
        settled
    }

    fn declarations(&mut self, grammar: TokenStream) -> TokenStream {
        let mut kept = Vec::new();
        for mut piece in pieces(grammar) {
            piece.tokens = self.tokens(std::mem::take(&mut piece.tokens), piece.has_block);
            match is_off(&piece.tokens) {
                true if piece.is_head() => self.has_dropped_head = true,
                true => kept.extend(quote!(#[cfg(false)];)),
                false => kept.extend(piece.tokens),
            }
        }
        kept.into_iter().collect()
    }
}

/// None if the whole is off. `holds` is asked for each predicate, in the order of the text.
pub fn settle(
    grammar: TokenStream,
    holds: &mut dyn FnMut(&TokenStream) -> bool,
) -> Option<TokenStream> {
    if !grammar.to_string().contains("cfg") {
        return Some(grammar);
    }
    let enters_actions = Outline::of(grammar.clone()).part.is_some();
    let mut settler = Settler { holds, enters_actions, has_dropped_head: false, depth: 0 };
    let settled = settler.declarations(grammar);
    let is_off =
        settler.has_dropped_head && !pieces(settled.clone()).iter().any(|piece| piece.is_head());
    (!is_off).then_some(settled)
}

/// Whether a settled grammar has lost anything.
pub(crate) fn has_off_lines(grammar: TokenStream) -> bool {
    let text = grammar.to_string();
    text.contains("cfg") && text.replace(char::is_whitespace, "").contains("#[cfg(false)]")
}
