//! `DIGIT{4}` is one `DIGIT` and the action `4`.

use proc_macro2::TokenTree;
use rrp_core::Diagnostics;
use rrp_core::grammar::Grammar;
use std::collections::HashSet;

pub(super) fn check(grammar: &Grammar, found: &mut Diagnostics) {
    let mut seen = HashSet::new();
    for alternative in super::groups::groups(grammar).into_iter().flatten() {
        let Some(action) = &alternative.action else { continue };
        let start = action.span().byte_range().start;
        let [TokenTree::Literal(number)] = &Vec::from_iter(action.stream())[..] else { continue };
        if !alternative.items.is_empty()
            && alternative.place.last.byte_range().end == start
            && number.to_string().bytes().all(|byte| byte.is_ascii_digit())
            && seen.insert(start)
        {
            let message = format!(
                "this is an action with the value {number}: a rule has no counted repeats\n\
                 help: write the item out, or count in a token's regex; if the action is meant, put a space before it"
            );
            found.warn(action.span(), message);
        }
    }
}
