//! Random sets of tokens, and what the `regex` and `fancy-regex` crates say that they match.

use fastrand::Rng;
use regex::Regex;

const PIECES: [&str; 13] =
    ["a", "b", "c", "0", " ", "\n", "\r", "é", "Ж", "😀", "aaaaaaaaab", "0101010101", "abc"];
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

/// As the grammar has each, and as `fancy-regex` needs it, which lacks `(?R)` and ASCII boundaries.
const BEFORE: [[&str; 2]; 10] = [
    ["^"; 2],
    [r"\A"; 2],
    ["(?m:^)"; 2],
    ["(?mR:^)", r"(?:\A|(?<=\n)|(?<=\r)(?!\n))"],
    [r"\b"; 2],
    [r"\B"; 2],
    ["(?<=a)"; 2],
    [r"(?<=[^b\n])"; 2],
    [r"(?<!\p{Cyrillic})"; 2],
    ["(?<![ 😀])"; 2],
];
const AFTER: [[&str; 2]; 11] = [
    ["$"; 2],
    [r"\z"; 2],
    ["(?m:$)"; 2],
    ["(?mR:$)", r"(?:\z|(?=\r)|(?<!\r)(?=\n))"],
    [r"\b"; 2],
    [r"\B"; 2],
    [r"(?-u:\b)", "(?:(?<=[a-c0-9])(?![a-c0-9])|(?<![a-c0-9])(?=[a-c0-9]))"],
    ["(?=b)"; 2],
    [r"(?=\w)"; 2],
    ["(?![a0])"; 2],
    ["(?!é)"; 2],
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

/// A top-level alternative.
struct Branch {
    written: String,
    is_anchored: bool,
    body: Regex,
    whole: Regex,
    /// The conditions before it and after it.
    context: [fancy_regex::Regex; 2],
}

struct Pattern {
    source: String,
    is_literal: bool,
    is_skipped: bool,
    branches: Vec<Branch>,
    /// For a lazy regex, all of it.
    preferred: Option<fancy_regex::Regex>,
}

impl Branch {
    fn new(body: &str, before: [&str; 2], after: [&str; 2]) -> Branch {
        Branch {
            written: format!("{}{body}{}", before[0], after[0]),
            is_anchored: !["", r"\b", r"\B"].contains(&before[0]),
            body: Regex::new(body).unwrap(),
            whole: Regex::new(&format!("^(?:{body})$")).unwrap(),
            context: [before, after]
                .map(|one| fancy_regex::Regex::new(&format!(r"\G{}", one[1])).unwrap()),
        }
    }

    fn random(rng: &mut Rng, has_context: bool) -> Branch {
        let mut condition = |all: &[[&'static str; 2]]| {
            *rng.choice(all).filter(|_| has_context && rng.u8(..3) == 0).unwrap_or(&[""; 2])
        };
        let (before, after) = (condition(&BEFORE), condition(&AFTER));
        Branch::new(&regex(rng, if has_context { 2 } else { 3 }), before, after)
    }

    fn matches(&self, text: &str, at: usize, end: usize) -> bool {
        let holds = |(condition, at): (&fancy_regex::Regex, usize)| {
            condition.find_from_pos(text, at).unwrap().is_some()
        };
        text.get(at..end).is_some_and(|own| self.whole.is_match(own))
            && self.context.iter().zip([at, end]).all(holds)
    }
}

impl Pattern {
    fn new(branches: Vec<Branch>, is_literal: bool, is_skipped: bool) -> Pattern {
        let source = Vec::from_iter(branches.iter().map(|branch| &branch.written[..])).join("|");
        let fancy = |branch: &Branch| {
            let [before, after] = branch.context.each_ref().map(|one| &one.as_str()[2..]);
            format!("{before}{}{after}", branch.body)
        };
        let is_lazy = source.contains("*?") || source.contains("+?");
        let all = Vec::from_iter(branches.iter().map(fancy)).join("|");
        // Without `\G` it leaves a plain regex to the `regex` crate, whose preferences are the ones to have.
        let is_plain = branches.iter().all(|branch| branch.written == branch.body.as_str());
        let start = if is_plain { "" } else { r"\G" };
        let preferred =
            is_lazy.then(|| fancy_regex::Regex::new(&format!("{start}(?:{all})")).unwrap());
        Pattern { source, is_literal, is_skipped, branches, preferred }
    }

    /// Where its match ends, and whether an anchored alternative has it.
    fn end(&self, text: &str, at: usize) -> Option<(usize, bool)> {
        let fitting =
            |end: usize| self.branches.iter().filter(move |branch| branch.matches(text, at, end));
        let Some(preferred) = &self.preferred else {
            return (at + 1..=text.len())
                .rev()
                .find_map(|end| Some((end, fitting(end).map(|one| one.is_anchored).max()?)));
        };
        let end =
            preferred.find_from_pos(text, at).unwrap().filter(|found| found.start() == at)?.end();
        Some((end, fitting(end).next()?.is_anchored))
    }
}

/// Of two patterns that match the same text, the later wins, unless that is a literal and a regex is anchored.
pub struct Lexer(Vec<Pattern>);

impl Lexer {
    pub fn random(seed: u64) -> Lexer {
        let (mut rng, mut patterns) = (Rng::with_seed(seed), Vec::<Pattern>::new());
        let (regexes, literals) = (rng.usize(2..6), rng.usize(..4));
        while patterns.len() < regexes + literals {
            let is_literal = patterns.len() >= regexes;
            let has_context = seed % 2 == 1;
            let branches = match is_literal {
                true => {
                    let text: String =
                        (0..rng.u8(1..4)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect();
                    vec![Branch::new(&text, [""; 2], [""; 2])]
                }
                false => (0..rng.u8(1..=1 + u8::from(has_context)))
                    .map(|_| Branch::random(&mut rng, has_context))
                    .collect(),
            };
            let is_skipped = !is_literal && !patterns.is_empty() && rng.u8(..4) == 0;
            let pattern = Pattern::new(branches, is_literal, is_skipped);
            let can_be_empty = pattern.branches.iter().any(|branch| branch.whole.is_match(""));
            if !can_be_empty && patterns.iter().all(|known| known.source != pattern.source) {
                patterns.push(pattern);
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
            let mut matches: Vec<_> =
                matches.filter_map(|(index, one)| Some((one.end(text, at)?, index))).collect();
            let end = matches.iter().map(|one| one.0.0).max().ok_or(at)?;
            let has_anchored = matches.iter().any(|one| one.0 == (end, true));
            matches.retain(|one| one.0.0 == end && !(has_anchored && self.0[one.1].is_literal));
            let index = matches[matches.len() - 1].1;
            tokens.extend((!self.0[index].is_skipped).then(|| (index, &text[at..end])));
            at = end;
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
