//! Slips of the pen, in a grammar of any notation.

use fastrand::Rng;

/// The text with a few of its words lost, moved, cut short or replaced. `pieces` are put in as well.
pub fn damaged(text: &str, pieces: &[&str], rng: &mut Rng) -> String {
    let mut words: Vec<String> = text.split(' ').map(str::to_owned).collect();
    for _ in 0..rng.usize(1..=3) {
        let [at, other] = [(); 2].map(|()| rng.usize(..words.len()));
        match rng.u8(..12) {
            0..2 => words[at].clear(),
            2..4 => words[at] = words[other].clone(),
            4 => words.swap(at, other),
            5 => _ = words[at].pop(),
            6 => words
                .insert(at, words[other..].iter().take(8).cloned().collect::<Vec<_>>().join(" ")),
            7 => words[at].push(rng.choice(['*', '+', '?']).unwrap()),
            _ => words.insert(at, (*rng.choice(pieces).unwrap()).to_owned()),
        }
    }
    words.join(" ")
}
