//! Builds grammars in batches, as a user's crate, and has each call judged.

use crate::build::build;
use crate::cases::Case;
use crate::judge::{self, Judge};
use crate::model::{Expr, Grammar, Rule};
use crate::probe::{Growth, Observed, Wire};
use crate::product::Product;
use crate::subject::{Subject, has_stream};
use crate::vocabulary::TokenId;
use crate::{calls, grow, print};
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;
use std::process::Command;
use std::sync::Mutex;
use std::{fs, thread};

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

fn features(grammar: &Grammar) -> Vec<(&'static str, bool)> {
    let has_token = |name: &str| grammar.tokens().contains(&TokenId::named(name));
    vec![
        ("grammars", true),
        ("grammars with #[contextual]", grammar.is_contextual),
        ("grammars with type Token", grammar.has_own_lexer),
        ("grammars of bytes", grammar.reads_bytes),
        ("grammars with a stream", has_stream(grammar, &grammar.tokens())),
        ("grammars with a context", grammar.has_context),
        ("grammars with levels", !grammar.levels.is_empty()),
        ("grammars with templates", !grammar.templates.is_empty()),
        ("grammars with #[inline]", grammar.rules.iter().any(|rule| rule.is_inline)),
        ("grammars with error", grammar.has(|expr| matches!(expr, Expr::Error))),
        ("grammars with @", grammar.has(|expr| matches!(expr, Expr::Spanned(_)))),
        ("grammars with modes", has_token("RAW")),
        ("grammars with `with`", has_token("TAG")),
        ("grammars with #[at_start]", has_token("SHEBANG")),
        ("grammars with #[prefer_shift]", has_token("when")),
        ("grammars with #[lookahead]", grammar.has_marks),
        ("grammars with #[priority] between rules", grammar.rules.iter().any(Rule::has_priority)),
        ("grammars with #[views] and actions", grammar.has_views),
        ("grammars with `..`", print::grammar(grammar).contains("..v")),
        ("grammars with large tables", grammar.has_ballast),
        ("grammars with #[word]", grammar.has_words),
        ("grammars with soft", !grammar.softs.is_empty()),
        ("grammars with look-around", has_token("NOT_IN") || has_token("MARGIN")),
        ("grammars with EOF", has_token("EOF")),
        ("grammars with layout", grammar.layout.is_some()),
        ("grammars with tokens of several lines", has_token("PROSE")),
        ("grammars with tokens that begin with a line break", has_token("FENCE")),
        ("grammars that do not skip line breaks", !grammar.skips_line_breaks()),
        ("grammars with hyphens in literals", has_token("max-width") || has_token("a-b-c")),
        ("grammars whose entry is not the first", grammar.leading_rule > 0),
        ("grammars with a scanner", has_token("BLOB") || has_token("AUTO")),
        (
            "grammars whose scanner grows in `saw`",
            has_token("BLOB") && grammar.growth == Growth::InSaw,
        ),
        (
            "grammars whose scanner grows in `scan`",
            has_token("BLOB") && grammar.growth == Growth::InScan,
        ),
    ]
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
        let Subject { seed, text, expanded: grammar, tokens, reader, cases, viewed } = subject;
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
            self.failures.push(format!("Seed {seed}:\n{text}{input:?}\n{problem}"));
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
        let (mut inputs, path) = (String::new(), user.target().join("inputs"));
        Vec::from_iter(subject.cases.iter().map(|case| case.input.clone())).put(&mut inputs);
        fs::write(&path, inputs).unwrap();
        let output = Command::new(user.target().join("debug/random"))
            .arg(index.to_string())
            .arg(path)
            .output()
            .unwrap();
        let [stdout, stderr] =
            [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        match output.status.success() {
            true => report.judge(subject, Wire::get(&mut &*stdout)),
            false => {
                report.failures.push(format!("Seed {}:\n{}{stderr}", subject.seed, subject.text))
            }
        }
    }
    report
}

pub fn run(options: &Options) -> Report {
    let counts = judge::CHECKS.iter().map(|&kind| (kind, 0)).collect();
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
