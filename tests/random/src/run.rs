//! Builds grammars in batches, as a user's crate, and has each call judged.

use crate::ask::ask;
use crate::build::build;
use crate::features::features;
use crate::judge::{Judge, growth};
use crate::probe::{Input, Observed};
use crate::product::Product;
use crate::pump::Pumped;
use crate::report::Report;
use crate::subject::Subject;
use crate::{calls, grow};
use rrp_judges::user_crate::UserCrate;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Mutex;
use std::thread;

/// Each batch compiles the probe and recovery again, so it is large.
const MAX_BATCH: u64 = 100;

pub struct Options {
    pub seeds: Range<u64>,
    pub scratch: PathBuf,
    /// Another checkout to test.
    pub product: Option<PathBuf>,
    /// The `rrp` command, if it is to expand the grammars in the macro's place.
    pub expander: Option<PathBuf>,
    pub workers: usize,
    /// If not, the run ends with the first batch that has a failure.
    pub keeps_going: bool,
    /// It is worth optimising the macro first, and printing each batch's failures at once.
    pub is_long: bool,
}

fn subject(seed: u64, report: &mut Report) -> Subject {
    let grammar = grow::grammar(seed);
    features(&grammar).into_iter().for_each(|(what, has)| report.count(what, has.into()));
    report.count("grammars in parts", calls::is_in_parts(seed).into());
    Subject::new(&grammar, seed)
}

fn judge_cases(user: &UserCrate, index: usize, subject: &Subject, report: &mut Report) {
    let Subject { seed, text, expanded: grammar, tokens, reader, cases, viewed, .. } = subject;
    let (viewed_text, viewed) = viewed.as_ref().map(|(text, copy)| (text, copy)).unzip();
    let inputs = cases.iter().map(|case| case.input.clone()).collect();
    let mut problems = Vec::new();
    for (case, outcome) in cases.iter().zip(ask::<Observed>(user, "observe", index, inputs)) {
        let count = &mut |what| report.count(what, 1);
        let found = match outcome {
            Ok(seen) => {
                let mut judge = Judge { grammar, viewed, tokens, reader, case, seen: &seen, count };
                // The judge takes for granted that a tree has the tokens that it has read itself.
                catch_unwind(AssertUnwindSafe(|| judge.all()))
                    .unwrap_or_else(|_| vec![format!("the judge cannot follow: {:?}", seen.tree)])
            }
            Err(death) => vec![death],
        };
        problems.extend(found.into_iter().map(|problem| (problem, &case.input)));
    }
    problems.sort_by_key(|(_, input)| input.text.len());
    for (problem, input) in problems {
        let text = viewed_text.filter(|_| problem.contains("view")).unwrap_or(text);
        report.fail(*seed, &format!("{text}\n{input:?}"), &problem);
    }
}

fn judge_pumped(user: &UserCrate, index: usize, subject: &Subject, report: &mut Report) {
    for pumped @ Pumped { shape, description, inputs } in &subject.pumped {
        let measure = &|input: &Input| ask(user, "measure", index, vec![input.clone()]).remove(0);
        let problems = growth::judge(pumped, measure, &mut |what| report.count(what, 1));
        for problem in problems.unwrap_or_else(|death| vec![death]) {
            let setting = format!(
                "{}\n{shape:?}, with {} steps for a repair: {description}\nThe text begins {:?}",
                subject.text,
                inputs[0].max_repair_steps,
                String::from_iter(inputs[0].text.chars().take(80)),
            );
            report.fail(subject.seed, &setting, &problem);
        }
    }
}

fn batch(options: &Options, product: &Product, worker: usize, seeds: Range<u64>) -> Report {
    let mut report = Report::default();
    let mut subjects: Vec<Subject> = seeds.map(|seed| subject(seed, &mut report)).collect();
    let Some(user) = build(options, product, worker, &mut subjects, &mut report.failures) else {
        return report;
    };
    for (index, subject) in subjects.iter().enumerate() {
        judge_cases(&user, index, subject, &mut report);
        if product.has_checks {
            judge_pumped(&user, index, subject, &mut report);
        }
    }
    report
}

pub fn run(options: &Options) -> Report {
    let product = Product::new(options.product.as_deref());
    let count = options.seeds.end - options.seeds.start;
    let batch_size = count.div_ceil(options.workers as u64).clamp(1, MAX_BATCH);
    let shared =
        Mutex::new((options.seeds.clone().step_by(batch_size as usize), Report::with_all_checks()));
    let next = || {
        let (starts, report) = &mut *shared.lock().unwrap();
        starts.next().filter(|_| options.keeps_going || report.failures.is_empty())
    };
    let work = |worker: usize| {
        while let Some(start) = next() {
            let found =
                batch(options, &product, worker, start..options.seeds.end.min(start + batch_size));
            let report = &mut shared.lock().unwrap().1;
            let known = report.failures.len();
            report.add(found);
            if options.is_long {
                report.failures[known..].iter().for_each(|failure| println!("{failure}\n"));
                eprintln!("{} grammars", report.counts["grammars"]);
            }
        }
    };
    thread::scope(|scope| {
        (0..options.workers).for_each(|worker| drop(scope.spawn(move || work(worker))))
    });
    shared.into_inner().unwrap().1
}
