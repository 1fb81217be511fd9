//! The inputs for one grammar: derived sentences, and damaged copies of them.

use crate::derive::{Costs, Derived, Deriver};
use crate::lexer::{Reader, Reading};
use crate::model::Grammar;
use crate::probe::Input;
use crate::vocabulary::{Change, Mode, TokenId, Use};
use fastrand::Rng;

const SENTENCES: usize = 40;

pub struct Case {
    pub input: Input,
    pub reading: Reading,
    /// None if it is damaged.
    pub derived: Option<Derived>,
}

/// The tokens' texts, with skipped text between them wherever the mode allows.
fn spell(grammar: &Grammar, tokens: &[TokenId], is_plain: bool, rng: &mut Rng) -> Vec<String> {
    let skips = |usage: Use| grammar.skips.iter().copied().filter(move |skip| skip.usage == usage);
    let between = |rng: &mut Rng| -> String {
        let count = if is_plain { 0 } else { [0, 1, 1, 1, 2, 3][rng.usize(..6)] };
        let skip = |_| rng.choice(skips(Use::Skip).collect::<Vec<TokenId>>()).unwrap().sample(rng);
        (0..count).map(skip).chain(is_plain.then_some(" ")).collect()
    };
    let mut opening =
        String::from(if !grammar.has_own_lexer && rng.u8(..12) == 0 { "\u{feff}" } else { "" });
    if let Some(skip) = skips(Use::OpeningSkip).next().filter(|_| rng.bool()) {
        opening += skip.sample(rng);
    }
    let (mut pieces, mut modes) = (vec![opening + &between(rng)], vec![Mode::Main]);
    for &token in tokens {
        match token.change {
            Change::Push(mode) => modes.push(mode),
            Change::Pop => drop(modes.pop()),
            Change::None => {}
        }
        let text = token.sample(rng).to_owned();
        pieces.push(if modes.last() == Some(&Mode::Main) { text + &between(rng) } else { text });
    }
    pieces
}

fn damage(mut pieces: Vec<String>, tokens: &[TokenId], rng: &mut Rng) -> String {
    for _ in 0..[1, 1, 1, 2, 4][rng.usize(..5)] {
        let at = rng.usize(..pieces.len());
        let other = match rng.u8(..8) {
            0 => rng.choice(["§", "\"", "[", "/*", "#[", "\u{feff}"]).unwrap().to_owned(),
            _ => format!("{} ", rng.choice(tokens).unwrap().sample(rng)),
        };
        match rng.u8(..9) {
            0..3 => pieces[at].clear(),
            3..5 => pieces.insert(at + 1, other),
            5 => pieces[at] = other,
            6 => pieces.swap(at, at.saturating_sub(1)),
            7 => pieces.truncate(at + 1),
            _ => pieces[at] = pieces[at].chars().skip(1).collect(),
        }
    }
    pieces.concat()
}

/// `grammar` has been expanded, and `tokens` are those of its lexer.
pub fn cases(grammar: &Grammar, tokens: &[TokenId], seed: u64) -> Vec<Case> {
    let (reader, costs) = (Reader::new(grammar, tokens.to_vec()), Costs::new(grammar));
    let (mut rng, mut cases) = (Rng::with_seed(seed), Vec::new());
    let case = |text: String, derived: Option<Derived>, rng: &mut Rng| {
        let reading = reader.read(&text);
        let lexed = reading
            .lexemes
            .iter()
            .filter(|one| grammar.has_own_lexer && one.token != Some(TokenId::named("")));
        let input = Input {
            tokens: lexed
                .map(|one| (one.token.map(|token| token.0), one.span.start, one.span.end))
                .collect(),
            text,
            max_depth: (rng.u8(..6) == 0).then(|| rng.usize(..4)),
            max_repair_steps: [0, 500, 500, 5000][rng.usize(..4)],
        };
        Case { input, reading, derived }
    };
    for _ in 0..SENTENCES {
        let fuel = [3, 6, 12, 40][rng.usize(..4)];
        let derived = Deriver { grammar, costs: &costs, rng: &mut rng, fuel }.rule(0);
        let sentence = derived.tokens();
        // Two tokens may run together, and a name may be spelt as a keyword.
        for is_plain in [false, false, true].into_iter().filter(|_| sentence.len() < 200) {
            let pieces = spell(grammar, &sentence, is_plain, &mut rng);
            let valid = case(pieces.concat(), Some(derived.clone()), &mut rng);
            let lexed = valid
                .reading
                .lexemes
                .iter()
                .map(|one| one.token)
                .filter(|one| !one.is_some_and(TokenId::is_skip));
            if lexed.eq(sentence.iter().copied().map(Some)) {
                cases.extend([valid, case(damage(pieces, tokens, &mut rng), None, &mut rng)]);
                break;
            }
        }
    }
    cases
}
