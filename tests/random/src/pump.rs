//! Pumps derived sentences: the same shape of input at two sizes, to compare what they cost.

use crate::cases::plain_input;
use crate::derive::{Costs, Derived, Deriver};
use crate::lexer::Reader;
use crate::model::Grammar;
use crate::probe::Input;
use crate::spell::{Spacing, spell};
use crate::vocabulary::TokenId;
use fastrand::Rng;
use std::ops::Range;

/// The base; a size at which a cost that grows with the square already shows, and recovery has begun to jump; ten times
/// the base; and one at which all of recovery's caches are full.
pub const REPEATS: [usize; 4] = [120, 400, 1200, 4000];
/// Recovery jumps at once in a valid text, and in any other after its first few hundred tokens.
const LINED_TOKENS: [usize; 2] = [40, 500];
/// The sentences that are searched for something to repeat.
const SENTENCES: usize = 24;
/// These bound the cost of a run. Blocks that nest by indentation exceed the second, as their text
/// grows with the square of their depth.
const MAX_REPEATED_TOKENS: usize = 8;
const MAX_BYTES: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    List,
    Nest,
    RightChain,
    LeftChain,
    /// A list, or whole sentences in a row, with a slip again and again.
    Slips,
    SlipsInDepth,
}

/// Five stretches of tokens, of which the second and the fourth are repeated equally often.
#[derive(Clone)]
struct Pattern {
    shape: Shape,
    stretches: [Vec<TokenId>; 5],
}

pub struct Pumped {
    pub shape: Shape,
    /// The tokens, with the repeated ones in braces.
    pub description: String,
    /// One for each of `REPEATS`.
    pub inputs: [Input; 4],
}

impl Pattern {
    /// Repeats what `outer` has around `inner`.
    fn new(shape: Shape, tokens: &[TokenId], outer: Range<usize>, inner: Range<usize>) -> Pattern {
        let cuts = [0, outer.start, inner.start, inner.end, outer.end, tokens.len()];
        Pattern {
            shape,
            stretches: std::array::from_fn(|at| tokens[cuts[at]..cuts[at + 1]].to_vec()),
        }
    }

    fn repeated_tokens(&self) -> usize {
        self.stretches[1].len() + self.stretches[3].len()
    }

    fn tokens(&self, repeats: usize) -> Vec<TokenId> {
        let counts = [1, repeats, 1, repeats, 1];
        self.stretches.iter().zip(counts).flat_map(|(tokens, count)| tokens.repeat(count)).collect()
    }

    fn description(&self) -> String {
        let [before, opening, middle, closing, after] = self
            .stretches
            .each_ref()
            .map(|tokens| Vec::from_iter(tokens.iter().map(|token| token.shown())).join(" "));
        format!("{before} {{ {opening} }} {middle} {{ {closing} }} {after}")
    }

    /// The same with a slip in every repeat, or in every second.
    fn slipped(&self, shape: Shape, tokens: &[TokenId], rng: &mut Rng) -> Pattern {
        let mut stretches = self.stretches.clone();
        if self.repeated_tokens() <= MAX_REPEATED_TOKENS / 2 && rng.bool() {
            [1, 3].into_iter().for_each(|at| stretches[at].extend_from_within(..));
        }
        // Where nothing closes, a slip in the fourth stretch is repeated at the bottom of the chain.
        let stretch = &mut stretches[if shape == Shape::Slips || rng.bool() { 1 } else { 3 }];
        let (at, junk) = (rng.usize(..=stretch.len()), TokenId::named("JUNK"));
        let strays =
            Vec::from_iter(tokens.iter().filter(|one| !one.is_skip() && !one.is_supplied()));
        match rng.u8(..4) {
            0 if at < stretch.len() => drop(stretch.remove(at)),
            1 => stretch.insert(at, junk),
            _ => stretch.insert(at, *rng.choice(strays).unwrap_or(&junk)),
        }
        Pattern { shape, stretches }
    }
}

/// Adds what may be repeated at this node and below it. Its first token has the index `start`, and
/// `around` has the rules that it lies in, with their tokens.
fn find_patterns(
    node: &Derived,
    start: usize,
    sentence: &[TokenId],
    around: &mut Vec<(usize, Range<usize>)>,
    found: &mut Vec<Pattern>,
) {
    let Derived::Rule(rule, _, children) = node else { return };
    let mut bounds = vec![start];
    children.iter().for_each(|child| bounds.push(bounds[bounds.len() - 1] + child.tokens().len()));
    let inner = start..bounds[children.len()];
    if let Some((_, outer)) = around.iter().rfind(|(other, _)| other == rule) {
        let shape = match (outer.start < inner.start, inner.end < outer.end) {
            (true, true) => Shape::Nest,
            (true, false) => Shape::RightChain,
            _ => Shape::LeftChain,
        };
        found.push(Pattern::new(shape, sentence, outer.clone(), inner.clone()));
    }
    // Any few children in a row may be an item of a list. A trial with three repeats will tell.
    for (index, &from) in bounds.iter().enumerate() {
        let ends = bounds[index + 1..].iter().take(4);
        found.extend(ends.map(|&to| Pattern::new(Shape::List, sentence, from..to, to..to)));
    }
    around.push((*rule, inner));
    for (child, &start) in children.iter().zip(&bounds) {
        find_patterns(child, start, sentence, around, found);
    }
    around.pop();
}

/// The pieces of a list with each repeat on a line of its own, as recovery needs it for a jump.
fn in_lines(grammar: &Grammar, list: &Pattern, length: usize, rng: &mut Rng) -> Vec<String> {
    let ([before, item, ..], repeats) = (&list.stretches, length.div_ceil(list.repeated_tokens()));
    let mut pieces = spell(grammar, &list.tokens(repeats), Spacing::Even, rng);
    for piece in pieces.iter_mut().skip(before.len()).step_by(item.len()).take(repeats + 1) {
        if grammar.layout.is_none() && piece.ends_with(' ') {
            piece.replace_range(piece.len() - 1.., "\n");
        }
    }
    pieces
}

/// One input of each shape that the grammar has, which has been expanded. If one is a list, also the pieces
/// of that in lines, for each of `LINED_TOKENS`.
pub fn pumped(
    grammar: &Grammar,
    tokens: &[TokenId],
    reader: &Reader,
    seed: u64,
) -> (Vec<Pumped>, Vec<Vec<String>>) {
    let (mut rng, costs) = (Rng::with_seed(!seed), Costs::new(grammar));
    let (mut found, mut in_a_row) = (Vec::new(), Vec::new());
    for _ in 0..SENTENCES {
        let derived = Deriver { grammar, costs: &costs, rng: &mut rng, fuel: 12 }.rule(0);
        let (sentence, length) = (derived.tokens(), derived.tokens().len());
        find_patterns(&derived, 0, &sentence, &mut Vec::new(), &mut found);
        in_a_row.push(Pattern::new(Shape::Slips, &sentence, 0..length, length..length));
    }
    for patterns in [&mut found, &mut in_a_row] {
        patterns.retain(|pattern| (1..=MAX_REPEATED_TOKENS).contains(&pattern.repeated_tokens()));
        rng.shuffle(patterns);
    }
    let spelling = rng.u64(..);
    let text = |pattern: &Pattern, repeats: usize| {
        let rng = &mut Rng::with_seed(spelling);
        spell(grammar, &pattern.tokens(repeats), Spacing::Even, rng).concat()
    };
    let is_sentence = |pattern: &&Pattern| {
        reader.read(&text(pattern, 3)).refusal.is_none()
            && text(pattern, REPEATS[2]).len() <= MAX_BYTES
    };
    let first_of = |shape: Shape| {
        found.iter().filter(|pattern| pattern.shape == shape).take(40).find(is_sentence)
    };
    let shapes = [Shape::List, Shape::LeftChain, Shape::Nest, Shape::RightChain];
    let [list, left, nest, right] = shapes.map(first_of);
    let mut patterns = Vec::from_iter([list, left, nest, right].into_iter().flatten().cloned());
    let flat = rng.choice(Vec::from_iter([list, left].into_iter().flatten()));
    let deep = rng.choice(Vec::from_iter([nest, right].into_iter().flatten()));
    patterns.extend(match flat.filter(|_| rng.u8(..3) > 0) {
        Some(flat) => Some(flat.slipped(Shape::Slips, tokens, &mut rng)),
        None => in_a_row.pop(),
    });
    patterns.extend(deep.map(|deep| deep.slipped(Shape::SlipsInDepth, tokens, &mut rng)));

    let pump = |pattern: &Pattern| {
        let max_repair_steps = [0, 50, 200][rng.usize(..3)];
        let texts = REPEATS.map(|repeats| text(pattern, repeats));
        (texts[2].len() <= MAX_BYTES).then(|| Pumped {
            shape: pattern.shape,
            description: pattern.description(),
            inputs: texts.map(|text| {
                let lexemes = if grammar.has_own_lexer { reader.lex(&text) } else { Vec::new() };
                let carets = vec![text.len()];
                let plain = plain_input(grammar, &lexemes, text);
                // Steps may grow with the readings up to their limit, so that must be one which the base meets.
                Input { carets, lifts_limits: true, max_repair_steps, max_readings: 32, ..plain }
            }),
        })
    };
    let pumped = patterns.iter().filter_map(pump).collect();
    let lined = |list| LINED_TOKENS.map(|length| in_lines(grammar, list, length, &mut rng));
    (pumped, list.map(lined).map_or(Vec::new(), Vec::from))
}
