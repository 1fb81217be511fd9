//! Times parsers against one another, in one process, taking turns.

use crate::options::Options;
use crate::random::Random;
use crate::{Result, table};
use std::hint::black_box;
use std::time::Instant;

/// Texts are `'static` because rusty_lr's values can borrow for no other lifetime.
pub struct Contender<V> {
    pub name: &'static str,
    pub parse: fn(&'static str) -> Option<V>,
}

/// One column of the result: the texts that are parsed between two readings of the clock.
pub struct Input {
    pub name: String,
    pub texts: Vec<&'static str>,
}

impl Input {
    pub fn single(name: &str, text: String) -> Input {
        Input { name: name.to_string(), texts: vec![text.leak()] }
    }

    fn bytes(&self) -> usize {
        self.texts.iter().map(|text| text.len()).sum()
    }
}

impl<V> Contender<V> {
    /// The last value is dropped off the clock: that is the same work for all, and no parsing.
    pub fn seconds(&self, input: &Input) -> f64 {
        let start = Instant::now();
        let mut value = None;
        for text in &input.texts {
            value = black_box((self.parse)(black_box(text)));
        }
        let seconds = start.elapsed().as_secs_f64();
        drop(value);
        seconds
    }
}

/// Prints each contender's time as a multiple of the first one's.
pub fn run<V: PartialEq>(
    title: &str,
    contenders: &[Contender<V>],
    inputs: &[Input],
    options: &Options,
) -> Result<()> {
    let contenders = options.select(contenders, |contender| contender.name)?;
    let rounds = options.rounds.unwrap_or(31);
    inputs.iter().try_for_each(|input| check_agreement(contenders, input))?;
    let times: Vec<Vec<f64>> = inputs
        .iter()
        .map(|input| best_of(rounds, contenders.len(), |turn| contenders[turn].seconds(input)))
        .collect();
    let reference = contenders[0].name;
    let title = format!("{title}: time relative to {reference}, best of {rounds} rounds");
    table::print(&title, &ratio_rows(contenders, inputs, &times));
    for (input, times) in inputs.iter().zip(&times) {
        let speed = input.bytes() as f64 / times[0] / 1e6;
        println!("{reference} on {}: {:.2} ms, {speed:.0} MB/s", input.name, times[0] * 1e3);
    }
    Ok(())
}

pub fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    black_box(work());
    start.elapsed().as_secs_f64()
}

/// The least time of each turn. Their order is shuffled, since each inherits the last one's heap.
pub fn best_of(rounds: usize, turns: usize, mut seconds: impl FnMut(usize) -> f64) -> Vec<f64> {
    let mut random = Random::new(1);
    let mut order: Vec<usize> = (0..turns).collect();
    let mut best = vec![f64::INFINITY; turns];
    for _ in 0..rounds {
        random.shuffle(&mut order);
        for &turn in &order {
            best[turn] = best[turn].min(seconds(turn));
        }
    }
    best
}

pub fn check_agreement<V: PartialEq>(contenders: &[Contender<V>], input: &Input) -> Result<()> {
    for text in &input.texts {
        let value = |contender: &Contender<V>| {
            (contender.parse)(text)
                .ok_or_else(|| format!("{} refuses {}", contender.name, input.name))
        };
        let reference = value(&contenders[0])?;
        for contender in &contenders[1..] {
            if value(contender)? != reference {
                let (first, other) = (contenders[0].name, contender.name);
                return Err(format!("{first} and {other} disagree on {}", input.name).into());
            }
        }
    }
    Ok(())
}

fn ratio_rows<V>(
    contenders: &[Contender<V>],
    inputs: &[Input],
    times: &[Vec<f64>],
) -> Vec<Vec<String>> {
    let ratios = |index: usize| times.iter().map(move |times| times[index] / times[0]);
    let mean = |index| (ratios(index).map(f64::ln).sum::<f64>() / inputs.len() as f64).exp();
    let mut ranking: Vec<usize> = (0..contenders.len()).collect();
    ranking.sort_by(|&a, &b| mean(a).total_cmp(&mean(b)));

    let mut header = table::header(&["parser"]);
    header.extend(inputs.iter().map(|input| input.name.clone()));
    header.extend((inputs.len() > 1).then(|| "geometric mean".to_string()));
    let rows = ranking.into_iter().map(|index| {
        let cells = ratios(index).chain((inputs.len() > 1).then(|| mean(index)));
        let name = contenders[index].name.to_string();
        [name].into_iter().chain(cells.map(|ratio| format!("{ratio:.2}"))).collect()
    });
    [header].into_iter().chain(rows).collect()
}
