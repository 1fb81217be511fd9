//! Two tokens with nothing between them, which the lexer reads otherwise than a person would.
//!
//! Each warning has an input that was parsed to show it.

use super::rewrite;
use crate::sentences::{Speller, shortest_with_pair};
use fastrand::Rng;
use rrp_core::grammar::{Matcher, TokenKind};
use rrp_core::lexer::successors;
use rrp_core::lr::Source;
use rrp_core::syntax::File;
use rrp_core::{BitSet, Compiled, Diagnostics};
use rrp_runtime::__private::{Interpreter, Symbol};

/// Each pair costs a pass over the grammar, so no more are tried than its size leaves room for.
const EDGES_IN_ALL_PASSES: usize = 1_000_000;

struct Neighbours<'a> {
    compiled: &'a Compiled,
    source: Source<'a>,
    speller: Speller<'a>,
    parsers: Vec<(Symbol, Interpreter)>,
    successors: Vec<BitSet>,
    tries_left: usize,
}

/// A sentence with a pair in it, and where the two meet.
struct Example {
    text: String,
    joint: usize,
    parser: Interpreter,
}

impl Neighbours<'_> {
    fn text(&self, token: Symbol) -> Option<String> {
        self.speller
            .can_spell(token)
            .then(|| self.speller.text(token, 0, &mut Rng::with_seed(0)))?
    }

    fn literals(&self) -> Vec<(Symbol, String)> {
        let tokens = (0..).map(Symbol).zip(&self.source.grammar.tokens);
        let literals = tokens.filter(|(_, token)| matches!(token.kind, TokenKind::Literal(_)));
        literals.filter_map(|(symbol, _)| Some((symbol, self.text(symbol)?))).collect()
    }

    fn after(&self, token: Symbol) -> Vec<(Symbol, String)> {
        let all =
            self.successors[token.index()].members().into_iter().map(|next| Symbol(next as u32));
        all.filter_map(|next| Some((next, self.text(next)?))).collect()
    }

    fn example(&mut self, pair: [Symbol; 2]) -> Option<Example> {
        self.tries_left = self.tries_left.checked_sub(1)?;
        let can_spell = &|token| self.speller.can_spell(token);
        let with_pair = |&(entry, parser)| {
            Some((shortest_with_pair(self.source, entry, pair, can_spell)?, parser))
        };
        let ((tokens, first), parser) = self.parsers.iter().find_map(with_pair)?;
        let mut words: Vec<_> = tokens.iter().map(|&token| (token, self.text(token))).collect();
        let separator = &self.speller.separators(&mut Rng::with_seed(0))[0];
        let joint = self.speller.join(&words[..=first], separator).len();
        let second = words.remove(first + 1).1?;
        *words[first].1.as_mut()? += &second;
        Some(Example { text: self.speller.join(&words, separator), joint, parser })
    }

    /// The regex token of the main mode that matches all of the text.
    fn regex_of(&self, text: &str) -> Option<Symbol> {
        let (lexer, grammar) = (&self.compiled.lexer, self.source.grammar);
        let mut state = lexer.dfa.starts[(lexer.contexts + 1) * lexer.kinds - lexer.kinds];
        for character in text.chars() {
            let (edges, class) =
                (&lexer.dfa.states[state as usize].edges, lexer.alphabet.class(character));
            state = edges.iter().find(|edge| edge.0 == class)?.1;
        }
        let pattern = &grammar.patterns[*lexer.accepts(state as usize).all().first()? as usize];
        (matches!(pattern.matcher, Matcher::Regex { .. }) && !pattern.skip)
            .then_some(pattern.symbol)
    }

    /// `order` is read as `or` and `der`.
    fn check_split_words(&mut self, found: &mut Diagnostics) -> Option<()> {
        let (grammar, machine) = (self.source.grammar, self.compiled.machine.as_ref()?);
        let contexts: Vec<BitSet> =
            machine.state_ids().map(|state| machine.viable(state)).collect();
        for (keyword, own) in
            self.literals().into_iter().filter(|one| one.1.ends_with(char::is_alphanumeric))
        {
            for (next, rest) in self.after(keyword) {
                let Some(word) = self.regex_of(&format!("{own}{rest}")) else { continue };
                let is_alone = |tokens: &BitSet| {
                    tokens.contains(keyword.index()) && !tokens.contains(word.index())
                };
                if grammar.tokens[word.index()].is_word || !contexts.iter().any(is_alone) {
                    continue;
                }
                let Some(Example { text, joint, parser }) = self.example([keyword, next]) else {
                    continue;
                };
                if parser.tree(&text).is_ok_and(|tree| {
                    tree.node_at(joint).is_some_and(|leaf| leaf.span().start == joint)
                }) {
                    let message = format!(
                        "`{own}{rest}` is read as `{own}` and `{rest}` in the input `{}`: where {} cannot come, \
                         the lexer does not look for it\nhelp: put `#[word]` before this token; \
                         a keyword that may also be a name is then declared with `soft`",
                        text.escape_debug(),
                        grammar.mention(word)
                    );
                    found.warn(grammar.tokens[word.index()].place, message);
                    return Some(());
                }
            }
        }
        None
    }

    /// `];` is never read as `]` and `;`.
    fn check_hidden_pairs(&mut self, file: &File, found: &mut Diagnostics) {
        let (grammar, literals) = (self.source.grammar, self.literals());
        let is_excused = |token: Symbol| {
            grammar.header.attributes.allow_unused || grammar.tokens[token.index()].allow_unused
        };
        for (long, whole) in literals.iter().filter(|one| !is_excused(one.0)) {
            let mut pairs = Vec::new();
            for (first, head) in
                literals.iter().filter(|one| !one.1.ends_with(char::is_alphanumeric))
            {
                let Some(tail) = whole.strip_prefix(head).filter(|tail| !tail.is_empty()) else {
                    continue;
                };
                let seconds = self.after(*first).into_iter().filter(|second| second.1 == tail);
                pairs.extend(seconds.map(|second| ([*first, second.0], head.len())));
            }
            let shown = pairs.into_iter().find_map(|(pair, length)| {
                let Example { text, joint, parser } = self.example(pair)?;
                let span = parser.tree(&text).err()?.span();
                (span.start == joint - length && span.len() == whole.len()).then_some((pair, text))
            });
            if let Some(([first, second], text)) = shown {
                let can_split = rewrite::can_split(file, self.compiled, *long, [first, second]);
                let [first, second, name] =
                    [first, second, *long].map(|token| grammar.spelling(token));
                let cure = match can_split {
                    true => format!("write `{first} {second}` for it in the rules"),
                    false => {
                        format!("where the two can meet, add an alternative that takes `{name}`")
                    }
                };
                let message = format!(
                    "`{name}` hides `{first} {second}` where nothing stands between them, so `{}` is refused\n\
                     help: {cure}; if a space is meant to be needed, \
                     declare `#[allow(unused)] token {name};`",
                    text.escape_debug()
                );
                found.warn(grammar.tokens[long.index()].place, message);
            }
        }
    }
}

pub(super) fn check(file: &File, compiled: &Compiled, found: &mut Diagnostics) -> Option<()> {
    let (source, grammar) = (compiled.source()?, &compiled.grammar);
    let parser =
        |entry: Symbol| Some((entry, Interpreter::new(compiled.start(grammar.name(entry))?)));
    let parsers: Vec<(Symbol, Interpreter)> =
        grammar.entries().into_iter().map(parser).collect::<Option<_>>()?;
    let speller = Speller::new(compiled, parsers.first().filter(|_| !grammar.has_own_lexer())?.1);
    let edges: usize = source.rules.items.iter().map(|item| item.edges.len()).sum();
    let (successors, tries_left) = (successors(grammar, source.rules), EDGES_IN_ALL_PASSES / edges);
    let mut neighbours = Neighbours { compiled, source, speller, parsers, successors, tries_left };
    if grammar.header.attributes.contextual {
        neighbours.check_split_words(found);
    }
    neighbours.check_hidden_pairs(file, found);
    Some(())
}
