//! One grammar of a run, with its inputs and all that its judges need.

use crate::cases::{Case, cases};
use crate::lexer::Reader;
use crate::model::Grammar;
use crate::pump::{Pumped, pumped};
use crate::vocabulary::TokenId;
use crate::{calls, grow, print};

pub struct Subject {
    pub seed: u64,
    pub text: String,
    pub expanded: Grammar,
    pub tokens: Vec<TokenId>,
    pub reader: Reader,
    pub cases: Vec<Case>,
    pub pumped: Vec<Pumped>,
    /// The text of its copy with views, and that copy expanded.
    pub viewed: Option<(String, Grammar)>,
}

pub fn has_stream(grammar: &Grammar, tokens: &[TokenId]) -> bool {
    !grammar.has_own_lexer && tokens.iter().all(|token| token.with.is_none())
}

impl Subject {
    pub fn new(grammar: &Grammar, seed: u64) -> Subject {
        let (expanded, tokens) = (grammar.expanded(), grammar.tokens());
        let reader = Reader::new(&expanded, tokens.clone());
        let viewed = grow::with_views(grammar, seed);
        let (pumped, lined) = pumped(&expanded, &tokens, &reader, seed);
        Subject {
            seed,
            text: calls::calls(grammar, seed),
            cases: cases(&expanded, &tokens, &reader, lined, seed),
            pumped,
            viewed: viewed.map(|copy| (print::grammar(&copy), copy.expanded())),
            expanded,
            tokens,
            reader,
        }
    }
}
