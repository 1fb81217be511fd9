//! How much longer ten times the input takes.
//!
//! The parsers by hand show how much of the growth is due to caches and the allocator.

use crate::options::Options;
use crate::race::{self, Contender, Input};
use crate::{Result, json, statements, table};

const SMALL_BYTES: usize = 2_000_000;

pub fn run(options: &Options) -> Result<()> {
    let rounds = options.rounds.unwrap_or(7);
    let mut rows = vec![table::header(&["parser", "2 MB", "20 MB", "ratio"])];
    rows.extend(measure("JSON", &[json::BASELINE, json::RRP], json::input::records, rounds)?);
    let contenders = &[statements::BY_HAND, statements::RRP_LEVELS, statements::RRP_CHAIN];
    rows.extend(measure("statements", contenders, statements::input::typical, rounds)?);
    table::print(&format!("Scaling: best of {rounds} rounds"), &rows);
    Ok(())
}

fn measure<V: PartialEq>(
    workload: &str,
    contenders: &[Contender<V>],
    generate: fn(usize) -> String,
    rounds: usize,
) -> Result<Vec<Vec<String>>> {
    let inputs = [1, 10].map(|factor| Input::single(workload, generate(factor * SMALL_BYTES)));
    inputs.iter().try_for_each(|input| race::check_agreement(contenders, input))?;
    let rows = contenders.iter().map(|contender| {
        let times = race::best_of(rounds, inputs.len(), |turn| contender.seconds(&inputs[turn]));
        vec![
            format!("{workload}, {}", contender.name),
            format!("{:.1} ms", times[0] * 1e3),
            format!("{:.1} ms", times[1] * 1e3),
            format!("{:.1}", times[1] / times[0]),
        ]
    });
    Ok(rows.collect())
}
