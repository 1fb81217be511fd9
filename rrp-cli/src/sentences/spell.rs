//! From tokens to text, and from that text back to a tree. A byte that is no UTF-8 is [`escaped`].

use fastrand::Rng;
use rrp::Tree;
use rrp_core::Compiled;
use rrp_core::grammar::TokenKind;
use rrp_core::syntax::escaped;
use rrp_runtime::__private::{Interpreter, Symbol, tokens};
use std::collections::VecDeque;
use std::convert::Infallible;

/// A token's text begins with up to this many random characters, and ends as soon as it can.
/// Short texts are the ones that actions are likeliest to accept.
const RANDOM_CHARACTERS: usize = 3;
const FAR: usize = usize::MAX;

pub struct Speller<'a> {
    compiled: &'a Compiled,
    parser: Interpreter,
    /// For each token and each state of the lexer, the fewest characters that complete the token.
    distances: Vec<Vec<usize>>,
}

impl<'a> Speller<'a> {
    pub fn new(compiled: &'a Compiled, parser: Interpreter) -> Speller<'a> {
        let (grammar, states) = (&compiled.grammar, &compiled.lexer.dfa.states);
        let mut sources = vec![Vec::new(); states.len()];
        let mut distances = vec![vec![FAR; states.len()]; grammar.tokens.len()];
        let mut pending = VecDeque::new();
        for (index, state) in states.iter().enumerate() {
            state.edges.iter().for_each(|edge| sources[edge.1 as usize].push(index));
            let accepted = compiled.lexer.accepts(index).all().into_iter();
            let patterns = accepted.map(|pattern| &grammar.patterns[pattern as usize]);
            pending.extend(
                patterns
                    .filter(|pattern| pattern.with.is_none())
                    .map(|pattern| (pattern.symbol, index, 0)),
            );
        }
        while let Some((token, state, distance)) = pending.pop_front() {
            if distances[token.index()][state] == FAR {
                distances[token.index()][state] = distance;
                pending.extend(sources[state].iter().map(|&source| (token, source, distance + 1)));
            }
        }
        Speller { compiled, parser, distances }
    }

    pub fn can_spell(&self, token: Symbol) -> bool {
        let own = &self.compiled.grammar.tokens[token.index()];
        own.is_own || own.is_supplied || self.distances[token.index()].contains(&0)
    }

    /// For the user's own lexer, a token is written as its name or its literal.
    fn word(&self, token: Symbol) -> String {
        self.compiled.samples[token.index()].replace(' ', "_")
    }

    pub fn text(
        &self,
        token: Symbol,
        mut random_characters: usize,
        rng: &mut Rng,
    ) -> Option<String> {
        let (lexer, distances) = (&self.compiled.lexer, &self.distances[token.index()]);
        match &self.compiled.grammar.tokens[token.index()].kind {
            _ if self.compiled.grammar.tokens[token.index()].is_supplied => return None,
            _ if self.compiled.grammar.has_own_lexer() => return Some(self.word(token)),
            TokenKind::Literal(literal) => return Some(literal.text.clone()),
            _ => {}
        }
        let (mut text, mut state) = (
            String::new(),
            *lexer.dfa.starts.iter().find(|&&start| distances[start as usize] != FAR)? as usize,
        );
        loop {
            let edges = lexer.dfa.states[state]
                .edges
                .iter()
                .map(|edge| (lexer.alphabet.samples[edge.0 as usize], edge.1 as usize));
            let plain =
                edges.clone().filter(|edge| edge.0.is_ascii_graphic() && distances[edge.1] != FAR);
            let random = rng.choice(plain.collect::<Vec<_>>()).filter(|_| random_characters > 0);
            let Some((character, next)) =
                random.or_else(|| { edges }.find(|edge| distances[edge.1] < distances[state]))
            else {
                return Some(text);
            };
            match self.compiled.grammar.header.reads_bytes {
                true => text += &escaped(&[u8::try_from(character).unwrap_or(u8::MAX)]),
                false => text.push(character),
            }
            (state, random_characters) = (next, random_characters.saturating_sub(1));
        }
    }

    /// What may stand between two tokens, the likeliest first.
    pub fn separators(&self, rng: &mut Rng) -> Vec<String> {
        let grammar = &self.compiled.grammar;
        let skips = grammar.patterns.iter().filter(|pattern| pattern.skip);
        let has_spaces = grammar.has_own_lexer() || skips.clone().next().is_some();
        let skips = skips.filter_map(|skip| self.text(skip.symbol, 0, rng));
        has_spaces.then(|| " ".to_owned()).into_iter().chain([String::new()]).chain(skips).collect()
    }

    /// Each token has a word, unless it is supplied. Layout's become line breaks and indentation.
    pub fn join(&self, words: &[(Symbol, Option<String>)], separator: &str) -> String {
        let indent = self.compiled.grammar.layout.as_ref().and_then(|layout| layout.indent);
        let (mut text, mut depth, mut is_broken) = (String::new(), 0_usize, false);
        for (token, word) in words {
            let Some(word) = word else {
                is_broken = true;
                depth += usize::from(indent.is_some_and(|both| both[0] == *token));
                depth = depth.saturating_sub(indent.is_some_and(|both| both[1] == *token).into());
                continue;
            };
            if std::mem::take(&mut is_broken) {
                text += &format!("\n{}", "  ".repeat(depth));
            } else if !text.is_empty() {
                text += separator;
            }
            text += word;
        }
        text
    }

    /// The tokens with each likely separator between them, the best first.
    pub fn spellings(&self, tokens: &[Symbol], rng: &mut Rng) -> Vec<String> {
        let word =
            |&token: &Symbol| (token, self.text(token, rng.usize(..=RANDOM_CHARACTERS), rng));
        let words: Vec<(Symbol, Option<String>)> = tokens.iter().map(word).collect();
        self.separators(rng).iter().map(|separator| self.join(&words, separator)).collect()
    }

    pub fn parse<'t>(&self, text: &'t str) -> Option<Tree<'t>> {
        if !self.compiled.grammar.has_own_lexer() {
            return self.parser.tree(text).ok();
        }
        let words = text.split_whitespace().map(|word| {
            let mut symbols =
                (Symbol::RESERVED..self.distances.len()).map(|index| Symbol(index as u32));
            (symbols.find(|&token| self.word(token) == word).ok_or(()), 0..0)
        });
        let Interpreter { tables, entry, .. } = self.parser;
        tokens::tree::<Symbol, Infallible, ()>(
            tables,
            |token| (token.0, false),
            &entry,
            text,
            words,
        )
        .ok()
    }
}
