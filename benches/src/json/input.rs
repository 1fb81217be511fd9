//! JSON texts: the user's files, or generated ones of three common shapes.

use crate::Result;
use crate::race::Input;
use crate::random::Random;
use std::fs;
use std::path::Path;

const WORDS: &[&str] = &[
    "the", "parser", "reads", "a", "token", "and", "shifts", "until", "rule", "ends", "café",
    "構文", r"\n", r#"\""#, r"\u00e9",
];

pub fn read_folder(folder: &Path) -> Result<Vec<Input>> {
    let mut inputs = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "json") {
            let text = fs::read_to_string(&path)
                .map_err(|error| format!("{}: {error}", path.display()))?;
            inputs
                .push(Input::single(&path.file_stem().unwrap_or_default().to_string_lossy(), text));
        }
    }
    if inputs.is_empty() {
        return Err(format!("{} holds no .json file", folder.display()).into());
    }
    inputs.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(inputs)
}

/// Pairs of long decimals without white space, as in a map.
pub fn numbers(bytes: usize) -> String {
    array_of(bytes, |random| {
        let mut decimal = || random.below(360_000_000) as f64 / 999_983.0 - 180.0;
        format!("[{},{}]", decimal(), decimal())
    })
}

/// Small indented objects, as from a database.
pub fn records(bytes: usize) -> String {
    array_of(bytes, |random| {
        let seats: Vec<_> = (0..random.below(6)).map(|_| random.below(900).to_string()).collect();
        format!(
            r#"
    {{
        "id": {},
        "name": "{}",
        "logo": null,
        "venue": {{
            "open": {},
            "seats": [{}]
        }}
    }}"#,
            random.below(1_000_000_000),
            sentence(random, 3),
            random.pick(&[true, false]),
            seats.join(", "),
        )
    })
}

/// Long strings with escapes and text beyond ASCII, as in messages.
pub fn prose(bytes: usize) -> String {
    array_of(bytes, |random| {
        format!(r#"{{"author": "{}", "text": "{}"}}"#, sentence(random, 2), sentence(random, 60))
    })
}

/// The elements of one of those arrays, each on a line.
pub fn lines(array: &str) -> Result<String> {
    let elements: Vec<serde_json::Value> = serde_json::from_str(array)?;
    Ok(elements.iter().map(|element| format!("{element}\n")).collect())
}

fn sentence(random: &mut Random, most_words: usize) -> String {
    let words: Vec<_> = (0..=random.below(most_words)).map(|_| random.pick(WORDS)).collect();
    words.join(" ")
}

fn array_of(bytes: usize, element: impl Fn(&mut Random) -> String) -> String {
    let mut random = Random::new(2);
    let mut text = format!("[{}", element(&mut random));
    while text.len() < bytes {
        text.push(',');
        text.push_str(&element(&mut random));
    }
    text + "]"
}
