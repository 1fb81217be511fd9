//! The inputs for one grammar: derived sentences, and damaged copies of them.

use crate::derive::{Costs, Derived, Deriver};
use crate::lexer::{Lexeme, Reader, Reading};
use crate::model::Grammar;
use crate::probe::Input;
use crate::spell::{Spacing, spell};
use crate::vocabulary::TokenId;
use fastrand::Rng;

const SENTENCES: usize = 40;
/// With so many cases, no further sentence is tried with every token after it.
const MAX_CASES: usize = 150;

pub struct Case {
    pub input: Input,
    pub reading: Reading,
    /// None if it is damaged, or if a priority may have the parser read it otherwise.
    pub derived: Option<Derived>,
}

/// An input with the default limits. Only a grammar with `type Token` needs the lexemes.
pub fn plain_input(grammar: &Grammar, lexemes: &[Lexeme], text: String) -> Input {
    let lexed = lexemes.iter().filter(|one| {
        grammar.has_own_lexer && one.token != Some(TokenId::named("")) && !one.span.is_empty()
    });
    let tokens = lexed.map(|one| (one.token.map(|token| token.0), one.span.start, one.span.end));
    Input {
        text,
        tokens: tokens.collect(),
        carets: Vec::new(),
        ends: Vec::new(),
        max_depth: None,
        max_length: None,
        max_readings: 256,
        max_repair_steps: 50_000,
        lifts_limits: false,
    }
}

fn damage(mut pieces: Vec<String>, tokens: &[TokenId], rng: &mut Rng) -> String {
    for _ in 0..[1, 1, 1, 2, 4][rng.usize(..5)] {
        let at = rng.usize(..pieces.len());
        let other = match rng.u8(..8) {
            0 => rng
                .choice(["§", "\"", "[", "/*", "#[", "\u{feff}", "\n", "\n ", "\n\t"])
                .unwrap()
                .to_owned(),
            _ => format!("{} ", rng.choice(tokens).unwrap().sample(rng)),
        };
        match rng.u8(..11) {
            0..3 => pieces[at].clear(),
            3..5 => pieces.insert(at + 1, other),
            5 => pieces[at] = other,
            6 => pieces.swap(at, at.saturating_sub(1)),
            7 => pieces.truncate(at + 1),
            8 | 9 => {
                let long = (0..pieces.len()).filter(|&at| pieces[at].trim().len() > 4);
                let at = rng.choice(Vec::from_iter(long)).unwrap_or(at);
                let kept = rng.usize(..=pieces[at].trim_end().chars().count());
                pieces[at] = pieces[at].chars().take(kept).collect();
                if rng.bool() {
                    pieces.truncate(at + 1);
                }
            }
            _ => pieces[at] = pieces[at].chars().skip(1).collect(),
        }
    }
    pieces.concat()
}

/// A sentence with what a prefix or a stream's match has to stop at: a token, or further sentences,
/// often with nothing in between.
fn followed(sentence: &str, others: &[String], tokens: &[TokenId], rng: &mut Rng) -> String {
    let mut text = sentence.to_owned();
    if others.is_empty() || rng.u8(..3) == 0 {
        let parsed = Vec::from_iter(tokens.iter().filter(|token| !token.is_skip()));
        return text + rng.choice(parsed).map_or("", |token| token.sample(rng));
    }
    for _ in 0..rng.usize(1..4) {
        if rng.bool() {
            text.truncate(text.trim_end().len());
        }
        text += rng.choice(others).unwrap().trim_start_matches(['\u{feff}', ' ']);
    }
    text
}

/// The text up to some place inside one of its literals, as it is while that is typed.
fn cut_in_literal(Case { input, reading, .. }: &Case, rng: &mut Rng) -> Option<String> {
    let literals = reading.lexemes.iter().filter(|one| one.token.is_some_and(TokenId::is_literal));
    let inside = literals.flat_map(|one| one.span.start + 1..one.span.end);
    let end = rng.choice(Vec::from_iter(inside.filter(|&at| input.text.is_char_boundary(at))))?;
    (end < 80 && rng.bool()).then(|| input.text[..end].to_owned())
}

/// `grammar` has been expanded, and `tokens` are those of its lexer. `lined` has the pieces of long lists.
pub fn cases(
    grammar: &Grammar,
    tokens: &[TokenId],
    reader: &Reader,
    lined: Vec<Vec<String>>,
    seed: u64,
) -> Vec<Case> {
    let costs = Costs::new(grammar);
    let (mut rng, mut cases) = (Rng::with_seed(seed), Vec::new());
    let case = |text: String, derived: Option<Derived>, rng: &mut Rng| {
        let text = if grammar.reads_bytes { text.replace('\u{feff}', "") } else { text };
        let reading = reader.read(&text);
        let input = Input {
            carets: vec![rng.usize(..=text.len() + 1), text.len()],
            ends: reading.sentence_ends.clone(),
            max_depth: (rng.u8(..6) == 0).then(|| rng.usize(..4)),
            max_readings: [256, 256, 256, 2000][rng.usize(..4)],
            lifts_limits: rng.u8(..3) == 0,
            max_repair_steps: [0, 500, 500, 5000][rng.usize(..4)],
            ..plain_input(grammar, &reading.lexemes, text)
        };
        Case { input, reading, derived }
    };
    let mut sentences = Vec::new();
    for _ in 0..SENTENCES {
        let fuel = [3, 6, 12, 40][rng.usize(..4)];
        let derived = Deriver { grammar, costs: &costs, rng: &mut rng, fuel }.rule(0);
        let sentence = derived.tokens();
        // Two tokens may run together, and a name may be spelt as a keyword.
        let spacings = [Spacing::Free, Spacing::Free, Spacing::Plain];
        for spacing in spacings.into_iter().filter(|_| sentence.len() < 200) {
            let pieces = spell(grammar, &sentence, spacing, &mut rng);
            let mut valid = case(pieces.concat(), None, &mut rng);
            let lexed = valid.reading.lexemes.iter().map(|one| one.token);
            let lexed: Vec<_> = lexed.filter(|one| !one.is_some_and(TokenId::is_skip)).collect();
            let is_soft =
                |token: Option<TokenId>| token.is_some_and(|token| grammar.softs.contains(&token));
            let is_read = lexed.len() == sentence.len()
                && lexed
                    .iter()
                    .zip(&sentence)
                    .all(|(&read, &own)| read == Some(own) || own.name == "ID" && is_soft(read));
            let is_sure = !valid.reading.is_in_doubt
                || lexed.into_iter().eq(sentence.iter().copied().map(Some));
            // What is read otherwise than it was derived is one more damaged sentence.
            if is_read || spacing == Spacing::Plain {
                valid.derived = (is_read
                    && is_sure
                    && valid.reading.refusal.is_none()
                    && !valid.reading.meets_priority)
                    .then(|| derived.clone());
                let Input { text, carets, .. } = &mut valid.input;
                if valid.derived.is_some() && text.len() < 80 {
                    *carets = (0..=text.len()).filter(|&at| text.is_char_boundary(at)).collect();
                }
                let text = valid.input.text.clone();
                // Any token after it may set off the reduction that the priority has ruled out.
                let is_new = !sentences.contains(&text) && text.len() < 40;
                if valid.reading.meets_priority && is_new && cases.len() < MAX_CASES {
                    for token in
                        tokens.iter().filter(|token| !token.is_skip() && !token.is_supplied())
                    {
                        cases.push(case(
                            format!("{text} {}", token.sample(&mut rng)),
                            None,
                            &mut rng,
                        ));
                    }
                }
                let cut = cut_in_literal(&valid, &mut rng);
                cases.extend(cut.map(|cut| case(cut, None, &mut rng)));
                cases.extend([valid, case(damage(pieces, tokens, &mut rng), None, &mut rng)]);
                if text.len() < 80 && rng.bool() {
                    cases.push(case(followed(&text, &sentences, tokens, &mut rng), None, &mut rng));
                }
                sentences.extend((text.len() < 80).then_some(text));
                break;
            }
        }
    }
    for mut pieces in lined {
        let text = match pieces.len() {
            ..100 => pieces.concat(),
            length => {
                let last = pieces.split_off(length - length / 4);
                pieces.concat() + &damage(last, tokens, &mut rng)
            }
        };
        cases.push(case(text, None, &mut rng));
    }
    cases
}
