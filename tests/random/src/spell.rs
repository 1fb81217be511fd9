//! The text of a sentence, with skipped text wherever it changes nothing.

use crate::model::Grammar;
use crate::probe::Memory;
use crate::vocabulary::{Change, Mode, TokenId, Use};
use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
pub enum Spacing {
    /// Any skipped text.
    Free,
    /// One blank after each token.
    Plain,
    /// As `Plain`, and a token is spelt the same each time, so that what is repeated has one text.
    Even,
}

/// One piece for the opening, and one for each token with what follows it.
pub fn spell(
    grammar: &Grammar,
    tokens: &[TokenId],
    spacing: Spacing,
    rng: &mut Rng,
) -> Vec<String> {
    let (is_plain, first_seed) = (spacing != Spacing::Free, rng.get_seed());
    let skips = |is_wanted: fn(Use) -> bool| -> Vec<TokenId> {
        grammar.skips.iter().copied().filter(|skip| is_wanted(skip.usage)).collect()
    };
    let anywhere = skips(|usage| usage != Use::OpeningSkip);
    let between = |may_break: bool, rng: &mut Rng| -> String {
        let count = if is_plain { 0 } else { [0, 1, 1, 1, 2, 3][rng.usize(..6)] };
        let samples = (0..count)
            .map(|_| rng.choice(&anywhere).map(|skip| (skip.usage, skip.sample(rng))).unwrap());
        let samples =
            samples.filter(|(_, text)| grammar.skips_line_breaks() || !text.ends_with('\n'));
        let samples = samples.filter(|(usage, text)| {
            may_break || *usage == Use::Join || !text.contains(['\n', '\r'])
        });
        samples.map(|sample| sample.1).chain(is_plain.then_some(" ")).collect()
    };
    let mut opening =
        String::from(if !grammar.has_own_lexer && rng.u8(..12) == 0 { "\u{feff}" } else { "" });
    if let Some(skip) = skips(|usage| usage == Use::OpeningSkip).first().filter(|_| rng.bool()) {
        opening += skip.sample(rng);
    }
    let layout = grammar.layout.as_ref();
    opening += &between(true, rng);
    opening +=
        if layout.is_some() && opening.len() > 3 * usize::from(opening.starts_with('\u{feff}')) {
            "\n"
        } else {
            ""
        };

    let (mut pieces, mut modes, mut levels, mut brackets) =
        (vec![opening], Vec::new(), Vec::new(), 0);
    let (mut is_broken, mut memory) = (false, Memory::default());
    for (index, &token) in tokens.iter().enumerate() {
        if spacing == Spacing::Even {
            rng.seed(first_seed.wrapping_add(token.0 as u64));
        }
        match (token.change, token.name) {
            (Change::Push(mode), _) => modes.push(mode),
            (Change::Pop, _) => drop(modes.pop()),
            (_, "INDENT") => levels.push(rng.choice([" ", "  ", "\t"]).unwrap()),
            (_, "DEDENT") => drop(levels.pop()),
            (_, "(") => brackets += 1,
            (_, ")") => brackets -= 1,
            _ => {}
        }
        if token.is_supplied()
            || layout.is_some_and(|layout| layout.newline == token && rng.u8(..4) > 0)
        {
            is_broken |= token.name != "EOF";
            memory.saw(grammar.growth, b"", false);
            continue;
        }
        let changes_level = index > 0 && matches!(tokens[index - 1].name, "INDENT" | "DEDENT");
        let mut piece = String::new();
        if std::mem::take(&mut is_broken) {
            piece =
                between(true, rng) + rng.choice(["\n", "\r\n", "\r"]).unwrap() + &levels.concat();
            let comments =
                Vec::from_iter(anywhere.iter().filter(|skip| skip.is_delimited && !is_plain));
            match (rng.choice(comments).map(|skip| skip.sample(rng)), rng.u8(..8)) {
                // The inner lines of a comment set no indentation, but they do end the line.
                (Some(comment), 0..2) => piece += comment,
                (Some(comment), 2) if comment.contains('\n') && !changes_level => {
                    piece = comment.to_owned()
                }
                _ => {}
            }
        }
        let text =
            if token.name == "BLOB" { &"@@@@"[..memory.blob_length()] } else { token.sample(rng) };
        if token.is_scanned() {
            memory.answered(grammar.growth);
        }
        memory.saw(grammar.growth, text.as_bytes(), token.name == "AUTO");
        piece += text;
        // Blanks would take the line break that begins the next token.
        let is_before_break = tokens.get(index + 1).is_some_and(|next| next.name == "FENCE");
        if modes.last() != Some(&Mode::Text) && !(is_before_break && grammar.skips_line_breaks()) {
            piece += &between(layout.is_none_or(|layout| layout.has_brackets && brackets > 0), rng);
        }
        pieces.push(piece);
    }
    pieces.extend((is_broken && rng.bool()).then(|| between(true, rng) + "\n"));
    pieces
}
