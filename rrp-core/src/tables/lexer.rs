use super::Numbers;
use crate::grammar::Grammar;
use crate::lexer::Lexer;
use rrp_runtime::__private::{self as runtime, ModeChange, Pattern};

/// State `n` of the lexer's DFA is state `n + 1` here, after the dead one.
#[derive(Clone, Default)]
pub struct LexerTables {
    pub ascii_classes: Numbers,
    pub run_starts: Numbers,
    pub run_classes: Numbers,
    pub classes: usize,
    pub next: Numbers,
    pub accepts: Numbers,
    pub patterns: Numbers,
    pub starts: Numbers,
    pub contexts: usize,
    pub modes: usize,
    pub changes_modes: bool,
    pub overshoots: bool,
    pub has_opening: bool,
}

impl LexerTables {
    pub(super) fn new(grammar: &Grammar, lexer: &Lexer) -> LexerTables {
        let (states, classes) = (&lexer.dfa.states, lexer.alphabet.samples.len());
        let mut next = vec![0; (states.len() + 1) * classes];
        let mut accepts = vec![0];
        for (index, state) in states.iter().enumerate() {
            for &(class, target) in &state.edges {
                next[(index + 1) * classes + class as usize] = target + 1;
            }
            accepts.push(state.accepts.first().map_or(0, |pattern| pattern + 1));
        }
        // A `with` function is known by the index of its pattern.
        let patterns = grammar.patterns.iter().zip(0..).flat_map(|(pattern, index)| {
            let extension = pattern.with.as_ref().map(|_| index);
            Pattern {
                symbol: pattern.symbol,
                skip: pattern.skip,
                extension,
                change: pattern.change,
            }
            .to_bits()
        });
        let (run_starts, run_classes): (Vec<u32>, Vec<u32>) =
            lexer.alphabet.runs.iter().copied().unzip();
        LexerTables {
            ascii_classes: Numbers::new(&lexer.alphabet.ascii),
            run_starts: Numbers::new(&run_starts),
            run_classes: Numbers::new(&run_classes),
            classes,
            next: Numbers::new(&next),
            accepts: Numbers::new(&accepts),
            patterns: Numbers::new(&patterns.collect::<Vec<u32>>()),
            starts: Numbers::new(
                &lexer.dfa.starts.iter().map(|start| start + 1).collect::<Vec<u32>>(),
            ),
            contexts: lexer.contexts,
            modes: grammar.modes,
            changes_modes: grammar
                .patterns
                .iter()
                .any(|pattern| pattern.change != ModeChange::None),
            overshoots: lexer.overshoots(),
            has_opening: grammar.has_opening,
        }
    }

    pub(super) fn view(&'static self) -> runtime::LexerTables {
        runtime::LexerTables {
            ascii_classes: self.ascii_classes.view(),
            run_starts: self.run_starts.view(),
            run_classes: self.run_classes.view(),
            classes: self.classes,
            next: self.next.view(),
            accepts: self.accepts.view(),
            patterns: self.patterns.view(),
            starts: self.starts.view(),
            contexts: self.contexts,
            modes: self.modes,
            changes_modes: self.changes_modes,
            overshoots: self.overshoots,
            has_opening: self.has_opening,
        }
    }
}
