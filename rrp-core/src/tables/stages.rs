use super::numbers::Numbers;
use crate::grammar::{Grammar, Layout, Matcher};
use rrp_tables::{Stages, Symbol};

/// A line may end after a soft keyword if it may after its name.
fn role(grammar: &Grammar, layout: &Layout, token: Symbol) -> u32 {
    let is_listed = |after: &Vec<Symbol>| {
        after.iter().any(|&one| one == token || Some(one) == grammar.soft_as(token))
    };
    let flag = |flag: u32, is_set: bool| if is_set { flag } else { 0 };
    flag(Stages::OPENS, layout.brackets.iter().any(|pair| pair[0] == token))
        | flag(Stages::CLOSES, layout.brackets.iter().any(|pair| pair[1] == token))
        | flag(Stages::MAY_END_LINE, layout.after.as_ref().is_none_or(is_listed))
}

pub(super) fn encode(grammar: &Grammar) -> Stages<Numbers> {
    let is_scanned =
        |&index: &u32| matches!(grammar.patterns[index as usize].matcher, Matcher::Scanner);
    let scanned = Numbers::of((0..grammar.patterns.len() as u32).filter(is_scanned));
    let mut stages =
        Stages { scanned, eof: grammar.eof.unwrap_or(Symbol::END), ..Stages::default() };
    if let Some(layout) = &grammar.layout {
        let tokens = (0..grammar.tokens.len() as u32).map(Symbol);
        stages.roles = Numbers::of(tokens.map(|token| role(grammar, layout, token)));
        stages.newline = layout.newline.unwrap_or(Symbol::END);
        [stages.indent, stages.dedent] = layout.indent.unwrap_or([Symbol::END; 2]);
    }
    stages
}
