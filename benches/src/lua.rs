//! The `lua` example on Debian's Lua files: its speed, and how it recovers from errors.

use crate::examples::lua::{ast, grammar};
use crate::options::Options;
use crate::race::{self, Contender, Input, seconds};
use crate::random::Random;
use crate::{Result, table};
use grammar::lua::{Chunk, ChunkParser};
use rrp_judges::lua::{altered, texts};

const BROKEN_FILES: usize = 2_000;

/// The trees differ, so each is dropped on the clock, and only the verdicts are compared.
const CONTENDERS: &[Contender<()>] = &[
    Contender {
        name: "rrp",
        parse: |text| {
            Chunk
                .parse_with(text.as_bytes(), &mut ast::Builder(&bumpalo::Bump::new()))
                .ok()
                .map(drop)
        },
    },
    Contender { name: "rrp-tree", parse: |text| Chunk.tree(text.as_bytes()).ok().map(drop) },
    Contender {
        name: "rrp-recover-tree",
        parse: |text| Chunk.recover_tree(text.as_bytes()).1.is_empty().then_some(()),
    },
    #[cfg(feature = "tree-sitter")]
    Contender {
        name: "tree-sitter",
        parse: |text| crate::slips::with_tree_sitter::parse(tree_sitter_lua::LANGUAGE.into(), text),
    },
    #[cfg(feature = "full-moon")]
    Contender {
        name: "full_moon",
        parse: |text| {
            full_moon::parse_fallible(text, full_moon::LuaVersion::lua54())
                .into_result()
                .ok()
                .map(drop)
        },
    },
];

pub fn run(options: &Options) -> Result<()> {
    let mut texts: Vec<&'static str> = texts().into_iter().map(|text| &*text.leak()).collect();
    texts.retain(|text| CONTENDERS.iter().all(|contender| (contender.parse)(text).is_some()));
    let input = Input { name: format!("{} files", texts.len()), texts };
    race::run("Lua", CONTENDERS, &[input], options)
}

/// The share of the texts that give one error, and the errors in all.
fn judge(parser: ChunkParser, broken: &[(usize, String)]) -> Result<(f64, usize)> {
    let (mut single, mut all) = (0, 0);
    for (_, text) in broken {
        let (tree, errors) = parser.recover_tree(text.as_bytes());
        if tree.leaves().flat_map(|leaf| leaf.text()).ne(text.as_bytes()) {
            return Err("the leaves of a tree do not spell its input".into());
        }
        (single, all) = (single + usize::from(errors.len() == 1), all + errors.len());
    }
    Ok((100.0 * single as f64 / broken.len() as f64, all))
}

/// Fails if fewer than nine files in ten give one error, which does not depend on the clock.
pub fn recovery(options: &Options) -> Result<()> {
    let (texts, rounds) = (texts(), options.rounds.unwrap_or(3));
    let broken = altered(&texts, 2).filter(|(_, text)| Chunk.tree(text.as_bytes()).is_err());
    let broken: Vec<(usize, String)> = broken.take(BROKEN_FILES).collect();
    let parsers = [Chunk, Chunk.max_repair_steps(0)];
    let times = race::best_of(rounds, 3, |turn| match parsers.get(turn) {
        Some(parser) => {
            broken.iter().map(|(_, text)| seconds(|| parser.recover_tree(text.as_bytes()))).sum()
        }
        None => {
            broken.iter().map(|&(index, _)| seconds(|| Chunk.tree(texts[index].as_bytes()))).sum()
        }
    });
    let mut rows =
        vec![table::header(&["recovery", "exactly one error", "errors", "time over `tree`"])];
    for (index, name) in ["with repairs", "skipping only"].into_iter().enumerate() {
        let (share, errors) = judge(parsers[index], &broken)?;
        rows.push(vec![
            name.into(),
            format!("{share:.1}%"),
            errors.to_string(),
            format!("{:.1}", times[index] / times[2]),
        ]);
        if index == 0 && share < 90.0 {
            return Err(format!("only {share:.1}% of the files give exactly one error").into());
        }
    }
    table::print(&format!("Recovery: {BROKEN_FILES} Lua files with one token wrong"), &rows);
    garbage(rounds);
    Ok(())
}

fn garbage(rounds: usize) {
    let mut random = Random::new(7);
    let words = ["end ", "( ", ") ", "x ", "= ", ", ", "if ", "1 ", "} ", ".. ", "§ ", "then "];
    let texts =
        [2_000, 20_000].map(|count| (0..count).map(|_| random.pick(&words)).collect::<String>());
    let times = race::best_of(rounds, 2, |turn| {
        seconds(|| Chunk.max_errors(usize::MAX).recover_tree(texts[turn].as_bytes()))
    });
    println!(
        "Ten times the garbage, with no limit on errors, takes {:.1} times as long",
        times[1] / times[0]
    );
}
