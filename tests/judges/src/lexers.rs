//! Random sets of tokens, and what the `regex` crate says that they match.

use fastrand::Rng;
use regex::Regex;

const PIECES: [&str; 12] =
    ["a", "b", "c", "0", " ", "\n", "é", "Ж", "😀", "aaaaaaaaab", "0101010101", "abc"];
const ATOMS: [&str; 16] = [
    "a",
    "b",
    "c",
    "0",
    " ",
    "é",
    "abc",
    "[a-c]",
    "[0-9]",
    "[^a]",
    r"[^b\n]",
    "(?s:.)",
    r"\w",
    r"\p{Cyrillic}",
    "(?i:É)",
    "[ab😀]",
];

fn regex(rng: &mut Rng, depth: u32) -> String {
    match if depth == 0 { 0 } else { rng.u8(..8) } {
        0 => ATOMS[rng.usize(..ATOMS.len())].to_owned(),
        1..4 => regex(rng, depth - 1) + &regex(rng, depth - 1),
        4 => format!("({}|{})", regex(rng, depth - 1), regex(rng, depth - 1)),
        _ => {
            let repeat = ["*", "+", "?", "{2}", "{1,3}", "*", "+", "*?", "+?"][rng.usize(..9)];
            format!("({}){repeat}", regex(rng, depth - 1))
        }
    }
}

struct Pattern {
    source: String,
    is_literal: bool,
    is_skipped: bool,
    anchored: Regex,
    whole: Regex,
}

impl Pattern {
    fn length(&self, text: &str) -> Option<usize> {
        if self.source.contains("*?") || self.source.contains("+?") {
            return self.anchored.find(text).map(|found| found.end());
        }
        (1..=text.len())
            .rev()
            .find(|&end| text.get(..end).is_some_and(|prefix| self.whole.is_match(prefix)))
    }
}

/// Of two patterns that match the same text, the later wins.
pub struct Lexer(Vec<Pattern>);

impl Lexer {
    pub fn random(seed: u64) -> Lexer {
        let (mut rng, mut patterns) = (Rng::with_seed(seed), Vec::<Pattern>::new());
        let (regexes, literals) = (rng.usize(2..6), rng.usize(..4));
        while patterns.len() < regexes + literals {
            let is_literal = patterns.len() >= regexes;
            let source = match is_literal {
                true => (0..rng.u8(1..4)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect(),
                false => regex(&mut rng, 3),
            };
            let [anchored, whole] =
                ["", "$"].map(|end| Regex::new(&format!("^(?:{source}){end}")).unwrap());
            let is_skipped = !is_literal && !patterns.is_empty() && rng.u8(..4) == 0;
            if !whole.is_match("") && patterns.iter().all(|known| known.source != source) {
                patterns.push(Pattern { source, is_literal, is_skipped, anchored, whole });
            }
        }
        Lexer(patterns)
    }

    /// A grammar whose rule `All` gives each token's number and text.
    pub fn text(&self) -> String {
        let (mut declarations, mut alternatives) = (String::new(), Vec::new());
        for (index, Pattern { source, is_literal, is_skipped, .. }) in self.0.iter().enumerate() {
            let name = if *is_literal { format!("{source:?}") } else { format!("T{index}") };
            if !is_literal {
                let keyword = if *is_skipped { "skip" } else { "token" };
                declarations += &format!("#[priority({index})] {keyword} {name} = {source:?};\n");
            }
            alternatives.extend((!is_skipped).then(|| format!("t:{name} {{ ({index}, t) }}")));
        }
        let all = alternatives.join(" | ");
        format!(
            "#[allow(unused)] pub mod g; {declarations} pub All: Vec<(usize, &str)> = ({all})*;"
        )
    }

    /// The tokens, or the offset at which there is none.
    pub fn tokens<'t>(&self, text: &'t str) -> Result<Vec<(usize, &'t str)>, usize> {
        let (mut tokens, mut at) = (Vec::new(), 0);
        while at < text.len() {
            let matches = self.0.iter().enumerate();
            let matches =
                matches.filter_map(|(index, one)| Some((one.length(&text[at..])?, index)));
            let (length, index) = matches.max().ok_or(at)?;
            tokens.extend((!self.0[index].is_skipped).then(|| (index, &text[at..at + length])));
            at += length;
        }
        Ok(tokens)
    }

    /// Texts that are mostly tokens, since one stray character ends a parse.
    pub fn inputs(&self, count: usize) -> Vec<String> {
        let mut rng = Rng::with_seed(2);
        let input = |_| {
            let mut text = String::new();
            for _ in 0..rng.u8(..16) {
                let more = (0..rng.u8(1..4)).map(|_| PIECES[rng.usize(..PIECES.len())]);
                let more: String = more.collect();
                if rng.u8(..10) == 0 || self.tokens(&more).is_ok() {
                    text += &more;
                }
            }
            text
        };
        (0..count).map(input).collect()
    }
}
