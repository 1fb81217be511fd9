//! `"если"i` does not match `Если`.

use rrp_core::Diagnostics;
use rrp_core::grammar::{Grammar, TokenKind};

pub(super) fn check(grammar: &Grammar, found: &mut Diagnostics) {
    for token in &grammar.tokens {
        let TokenKind::Literal(literal) = &token.kind else { continue };
        let has_cases =
            |letter: &char| !letter.is_ascii() && !letter.to_lowercase().eq(letter.to_uppercase());
        if let Some((letter, place)) =
            literal.text.chars().find(has_cases).zip(token.ascii_folded_at)
        {
            let message = format!(
                "`i` ignores the case of ASCII letters only, and not that of `{letter}`\nhelp: write `{:?}iu`",
                literal.text
            );
            found.warn(place, message);
        }
    }
}
