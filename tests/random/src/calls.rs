//! The calls of the macro that make a grammar: one, or three with parts. Some lines get a `cfg`.

use crate::model::Grammar;
use crate::print::{Declaration, declarations};
use fastrand::Rng;

const HOLDING: [&str; 3] = ["debug_assertions", "any(unix, windows)", "not(test)"];
const FAILING: [&str; 3] = ["test", "all(unix, windows)", "feature = \"none\""];
/// What settles those for `rrp expand`.
pub const SETTINGS: [&str; 5] =
    ["debug_assertions", "unix", "not(windows)", "not(test)", "not(feature=none)"];

pub fn is_in_parts(seed: u64) -> bool {
    seed.is_multiple_of(3)
}

/// The grammar uses both parts, and the second uses the first.
pub fn calls(grammar: &Grammar, seed: u64) -> String {
    let all = declarations(grammar);
    if !is_in_parts(seed) {
        return format!(
            "rrp::rrp_grammar! {{ {} }}",
            String::from_iter(all.iter().map(Declaration::text))
        );
    }
    let (mut rng, mut units) = (Rng::with_seed(seed), [const { String::new() }; 3]);
    let cfg =
        |predicates: [&str; 3], rng: &mut Rng| format!("#[cfg({})] ", predicates[rng.usize(..3)]);
    for declaration in all {
        match declaration {
            Declaration::Module(text) => units[0] += &(cfg(HOLDING, &mut rng) + &text),
            Declaration::Context(text) => units.iter_mut().for_each(|unit| *unit += &text),
            Declaration::Lines(text) if text.is_empty() => {}
            Declaration::Lines(text) => {
                let first = text.lines().next().unwrap_or_default();
                units[rng.usize(..3)] += &format!("{}{first}\n", cfg(FAILING, &mut rng));
                units[rng.usize(..3)] += &(cfg(HOLDING, &mut rng) + &text);
            }
            Declaration::Rule { mut head, name, alternatives } => {
                let mut rest = &alternatives[..];
                while let Some(own) = rest.split_off(..rng.usize(1..=rest.len().max(1))) {
                    let (on, off) = (cfg(HOLDING, &mut rng), cfg(FAILING, &mut rng));
                    units[rng.usize(..3)] +=
                        &format!("{head} {off} Absent | {on} {};\n", own.join(" | "));
                    head = format!("{name} |=");
                }
            }
        }
    }
    let [whole, first, second] = units;
    let second = second.replace("counter", "tally").replace("run(", "crate::probe::run(");
    format!(
        "mod parts {{ rrp::rrp_grammar! {{ part first;\n{first} }}\nrrp::rrp_grammar! {{ pub part second;\n{second} use first; }} }}\n\
         rrp::rrp_grammar! {{ use parts::second;\n{whole} use self::parts::first; }}"
    )
}
