use super::numbers::{Numbers, lists};
use crate::grammar::Grammar;
use crate::lexer::Lexer;
use rrp_tables::{LexerTables, ModeChange, Pattern};

/// For each mode, the patterns that change it. A token counts by its first pattern in the nearest mode.
fn changers(grammar: &Grammar) -> Vec<Vec<u32>> {
    let mut all = Vec::new();
    for mode in &grammar.modes {
        let (mut own, mut is_known) = (Vec::new(), vec![false; grammar.tokens.len()]);
        for &nearest in &mode.line {
            for (index, pattern) in grammar.patterns.iter().enumerate() {
                if pattern.mode == nearest
                    && !std::mem::replace(&mut is_known[pattern.symbol.index()], true)
                    && pattern.change != ModeChange::None
                {
                    own.push(index as u32);
                }
            }
        }
        all.push(own);
    }
    all
}

/// State `n` of the lexer's DFA is state `n + 1` here, after the dead one.
pub(super) fn encode(grammar: &Grammar, lexer: &Lexer) -> LexerTables<Numbers> {
    let (states, classes) = (&lexer.dfa.states, lexer.alphabet.samples.len());
    let mut next = vec![0; (states.len() + 1) * classes];
    let mut accepts = vec![0];
    for (index, state) in states.iter().enumerate() {
        for &(class, target) in &state.edges {
            next[(index + 1) * classes + class as usize] = target + 1;
        }
        accepts.push(state.accepts.first().map_or(0, |tag| tag + 1));
    }
    // A `with` function is known by the index of its pattern.
    let patterns = grammar.patterns.iter().zip(0..).flat_map(|(pattern, index)| {
        let (extension, is_excepted) =
            (pattern.with.as_ref().map(|_| index), grammar.is_excepted(pattern));
        Pattern {
            symbol: pattern.symbol,
            skip: pattern.skip,
            is_excepted,
            extension,
            change: pattern.change,
        }
        .to_bits()
    });
    let any_must_close = grammar.modes.iter().any(|mode| mode.must_close);
    LexerTables {
        ascii_classes: Numbers::new(&lexer.alphabet.ascii),
        run_starts: Numbers::of(lexer.alphabet.runs.iter().map(|run| run.0)),
        run_classes: Numbers::of(lexer.alphabet.runs.iter().map(|run| run.1)),
        next: Numbers::new(&next),
        accepts: Numbers::new(&accepts),
        choices: Numbers::new(&lexer.choices.concat()),
        patterns: Numbers::of(patterns),
        starts: Numbers::of(lexer.dfa.starts.iter().map(|start| start + 1)),
        kind_of_class: Numbers::new(&lexer.kind_of_class),
        must_close: Numbers::of(
            grammar.modes.iter().filter(|_| any_must_close).map(|mode| mode.must_close.into()),
        ),
        changers: lists(&changers(grammar)),
        classes,
        reads_bytes: grammar.header.reads_bytes,
        is_built_in: !grammar.has_own_lexer(),
        contexts: lexer.contexts,
        kinds: lexer.kinds,
        modes: grammar.modes.len(),
        changes_modes: grammar.patterns.iter().any(|pattern| pattern.change != ModeChange::None),
        overshoots: lexer.overshoots(),
        has_opening: grammar.has_opening,
    }
}
