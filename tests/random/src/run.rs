//! Builds grammars in batches, as a user's crate, and has each call judged.

use crate::ask::ask;
use crate::build::build;
use crate::cases::Case;
use crate::features::features;
use crate::judge::{self, Judge, growth};
use crate::probe::{Cost, Input, Observed};
use crate::product::Product;
use crate::pump::REPEATS;
use crate::subject::Subject;
use crate::{calls, grow};
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Mutex;
use std::thread;

const BATCH: u64 = 40;

pub struct Options {
    pub seeds: Range<u64>,
    pub scratch: PathBuf,
    /// Another checkout to test.
    pub product: Option<PathBuf>,
    pub workers: usize,
    /// If not, the run ends with the first batch that has a failure.
    pub keeps_going: bool,
    /// It is worth optimising the macro first, and telling the progress.
    pub is_long: bool,
}

#[derive(Default)]
pub struct Report {
    /// For each grammar, the shortest of each kind.
    pub failures: Vec<String>,
    /// How many grammars had each feature, and how many checks of each kind were made.
    pub counts: BTreeMap<&'static str, usize>,
}

impl Report {
    fn count(&mut self, what: &'static str, more: usize) {
        *self.counts.entry(what).or_default() += more;
    }

    fn subject(&mut self, seed: u64) -> Subject {
        let grammar = grow::grammar(seed);
        features(&grammar).into_iter().for_each(|(what, has)| self.count(what, has.into()));
        self.count("grammars in parts", calls::is_in_parts(seed).into());
        Subject::new(&grammar, seed)
    }

    fn judge(&mut self, subject: &Subject, outcomes: Vec<Result<Observed, String>>) {
        let Subject { seed, text, expanded: grammar, tokens, reader, cases, viewed, .. } = subject;
        let (viewed_text, viewed) = viewed.as_ref().map(|own| (own.0.as_str(), &own.1)).unzip();
        let verdict = |(index, outcome): (usize, Result<Observed, String>)| {
            let case = &cases[index];
            let count = &mut |what| self.count(what, 1);
            let problems = match outcome {
                Ok(seen) => {
                    Judge { grammar, viewed, tokens, reader, case, seen: &seen, count }.all()
                }
                Err(panic) => vec![panic],
            };
            problems.into_iter().map(move |problem| (problem, case))
        };
        let mut problems = Vec::from_iter(outcomes.into_iter().enumerate().flat_map(verdict));
        let kind = |problem: &str| problem.split(':').next().map(str::to_owned);
        problems.sort_by_key(|(problem, case)| (kind(problem), case.input.text.len()));
        problems.dedup_by_key(|(problem, _)| kind(problem));
        for (problem, Case { input, .. }) in problems {
            let text = viewed_text.filter(|_| problem.contains("view")).unwrap_or(text);
            self.failures.push(format!("Seed {seed}:\n{text}\n{input:?}\n{problem}"));
        }
    }

    /// The costs are those of each pumped input at its two sizes, in turn.
    fn judge_growth(&mut self, subject: &Subject, costs: Vec<Result<Vec<Cost>, String>>) {
        let Subject { seed, text, .. } = subject;
        for (pumped, costs) in subject.pumped.iter().zip(costs.chunks(2)) {
            let problems = match (&costs[0], &costs[1]) {
                (Ok(small), Ok(large)) => {
                    growth::judge(pumped, [small, large], &mut |what| self.count(what, 1))
                }
                (Err(panic), _) | (_, Err(panic)) => vec![panic.clone()],
            };
            let Input { text: smaller, max_repair_steps, .. } = &pumped.inputs[0];
            self.failures.extend((!problems.is_empty()).then(|| format!(
                "Seed {seed}:\n{text}\n{:?}, repeated {REPEATS:?} times, with {max_repair_steps} steps for a repair: {}\n\
                 The text begins {:?}\n{}",
                pumped.shape,
                pumped.description,
                String::from_iter(smaller.chars().take(80)),
                problems.join("\n")
            )));
        }
    }
}

fn batch(options: &Options, product: &Product, worker: usize, seeds: Range<u64>) -> Report {
    let mut report = Report::default();
    let mut subjects: Vec<Subject> = seeds.map(|seed| report.subject(seed)).collect();
    let Some(user) = build(options, product, worker, &mut subjects, &mut report.failures) else {
        return report;
    };
    for (index, subject) in subjects.iter().enumerate() {
        let cases = subject.cases.iter().map(|case| case.input.clone()).collect();
        let pumped = subject.pumped.iter().flat_map(|pumped| pumped.inputs.clone()).collect();
        report.judge(subject, ask(&user, "observe", index, cases));
        report.judge_growth(subject, ask(&user, "measure", index, pumped));
    }
    report
}

pub fn run(options: &Options) -> Report {
    let kinds = judge::CHECKS.iter().copied().chain(growth::SHAPES.map(|(_, kind)| kind));
    let counts = kinds.map(|kind| (kind, 0)).collect();
    let report = Report { failures: Vec::new(), counts };
    let product = Product::new(options.product.as_deref());
    let shared = Mutex::new((options.seeds.clone().step_by(BATCH as usize), report));
    let next = || {
        let (starts, report) = &mut *shared.lock().unwrap();
        starts.next().filter(|_| options.keeps_going || report.failures.is_empty())
    };
    let work = |worker: usize| {
        while let Some(start) = next() {
            let own = batch(options, &product, worker, start..options.seeds.end.min(start + BATCH));
            let report = &mut shared.lock().unwrap().1;
            report.failures.extend(own.failures);
            own.counts.into_iter().for_each(|(what, count)| report.count(what, count));
            if options.is_long {
                eprintln!("{} grammars", report.counts["grammars"]);
            }
        }
    };
    thread::scope(|scope| {
        (0..options.workers).for_each(|worker| drop(scope.spawn(move || work(worker))))
    });
    shared.into_inner().unwrap().1
}
