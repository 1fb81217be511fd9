//! Builds grammars in batches, as a user's crate, and has each call judged.

use crate::cases::{Case, cases};
use crate::judge::{self, Judge};
use crate::lexer::Reader;
use crate::model::{Expr, Grammar};
use crate::probe::{Observed, Wire};
use crate::vocabulary::TokenId;
use crate::{calls, grow, print, views};
use rrp_judges::user_crate::{UserCrate, repository};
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

struct Subject {
    seed: u64,
    text: String,
    expanded: Grammar,
    tokens: Vec<TokenId>,
    reader: Reader,
    cases: Vec<Case>,
    /// The text of its copy with views, and that copy expanded.
    viewed: Option<(String, Grammar)>,
}

fn has_stream(grammar: &Grammar, tokens: &[TokenId]) -> bool {
    !grammar.has_own_lexer && tokens.iter().all(|token| token.with.is_none())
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
        ("grammars with #[views] and actions", grammar.has_views),
        ("grammars with `..`", print::grammar(grammar).contains("..v")),
        ("grammars with large tables", grammar.has_ballast),
        ("grammars with #[word]", grammar.has_words),
        ("grammars with soft", !grammar.softs.is_empty()),
        ("grammars with look-around", has_token("NOT_IN") || has_token("MARGIN")),
        ("grammars with EOF", has_token("EOF")),
        ("grammars with layout", grammar.layout.is_some()),
        ("grammars with a scanner", has_token("BLOB") || has_token("AUTO")),
    ]
}

impl Report {
    fn count(&mut self, what: &'static str, more: usize) {
        *self.counts.entry(what).or_default() += more;
    }

    fn subject(&mut self, seed: u64) -> Subject {
        let grammar = grow::grammar(seed);
        features(&grammar).into_iter().for_each(|(what, has)| self.count(what, has.into()));
        let (expanded, tokens) = (grammar.expanded(), grammar.tokens());
        let reader = Reader::new(&expanded, tokens.clone());
        let cases = cases(&expanded, &tokens, &reader, seed);
        let viewed =
            grow::with_views(&grammar, seed).map(|own| (print::grammar(&own), own.expanded()));
        self.count("grammars in parts", calls::is_in_parts(seed).into());
        Subject {
            seed,
            text: calls::calls(&grammar, seed),
            expanded,
            tokens,
            reader,
            cases,
            viewed,
        }
    }

    fn judge(&mut self, subject: &Subject, outcomes: Vec<Result<Observed, String>>) {
        let Subject { seed, text, expanded: grammar, tokens, reader, cases, viewed } = subject;
        let (viewed_text, viewed) = viewed.as_ref().map(|own| (own.0.as_str(), &own.1)).unzip();
        let verdict = |(index, outcome): (usize, Result<Observed, String>)| {
            let case = &cases[index];
            let count = &mut |what| self.count(what, 1);
            let verdict = outcome.and_then(|seen| {
                Judge { grammar, viewed, tokens, reader, case, seen: &seen, count }.all()
            });
            verdict.err().map(|problem| (problem, case))
        };
        let mut problems = Vec::from_iter(outcomes.into_iter().enumerate().filter_map(verdict));
        let kind = |problem: &str| problem.split(':').next().map(str::to_owned);
        problems.sort_by_key(|(problem, case)| (kind(problem), case.input.text.len()));
        problems.dedup_by_key(|(problem, _)| kind(problem));
        for (problem, Case { input, .. }) in problems {
            let text = viewed_text.filter(|_| problem.contains("view")).unwrap_or(text);
            self.failures.push(format!("Seed {seed}:\n{text}{input:?}\n{problem}"));
        }
    }
}

fn manifest(options: &Options) -> String {
    let profile = if options.is_long {
        "profile.dev = { debug = false, incremental = false, package.\"*\".opt-level = 1 }"
    } else {
        ""
    };
    format!(
        "workspace = {{}}\npackage = {{ name = \"random\", edition = \"2024\" }}\n\
         dependencies.rrp.path = {:?}\n{profile}",
        options.product.clone().unwrap_or_else(repository)
    )
}

/// Each grammar is on one line, which is two more than its index.
fn program(subjects: &[Subject]) -> String {
    let mut program = "#![allow(warnings)] #[macro_use] mod probe;\n".to_owned();
    for Subject { seed, text, expanded, tokens, viewed, .. } in subjects {
        let scanner = |text: &str| {
            if tokens.iter().any(|token| token.is_scanned()) {
                format!("scanner!({text});")
            } else {
                String::new()
            }
        };
        let (text, (input, own_scanner), scanner) = (
            text.replace('\n', " "),
            match expanded {
                Grammar { has_own_lexer: true, .. } => ("tokens", String::new()),
                Grammar { reads_bytes: true, .. } => ("bytes", scanner("[u8]")),
                _ => ("text", scanner("str")),
            },
            scanner("str"),
        );
        let stream = if has_stream(expanded, tokens) { "streamed" } else { "nothing" };
        let calls = if expanded.has_context {
            "[parse_with recover_with parse_prefix_with next_with] start_with counter"
        } else {
            "[parse recover parse_prefix next] start"
        };
        let viewed = match viewed {
            Some((text, own)) => format!(
                "rrp::rrp_grammar! {{ {} }} {scanner} {} viewer!({});",
                text.replace('\n', " "),
                views::walker(own),
                if own.has_own_lexer { "tokens" } else { "" }
            ),
            None => "pub fn view<T>(_: &Input) -> Option<T> { None }".to_owned(),
        };
        program += &format!(
            "mod seed_{seed} {{ use crate::probe::*; {text} {own_scanner} observer!({input} {stream} {calls}); \
             mod viewed {{ use crate::probe::*; {viewed} }} }}\n"
        );
    }
    let observers: String =
        subjects.iter().map(|one| format!("seed_{}::observe, ", one.seed)).collect();
    program + &format!("fn main() {{ probe::serve(&[{observers}]) }}\n")
}

/// Leaves out the grammars that do not build. None if the rest does not either.
fn build(
    options: &Options,
    worker: usize,
    subjects: &mut Vec<Subject>,
    report: &mut Report,
) -> Option<UserCrate> {
    let scratch = if worker == 0 {
        options.scratch.clone()
    } else {
        options.scratch.join(worker.to_string())
    };
    loop {
        let files = [
            ("Cargo.toml", &*manifest(options)),
            ("src/main.rs", &program(subjects)),
            ("src/probe/mod.rs", include_str!("probe/mod.rs")),
            ("src/probe/actions.rs", include_str!("probe/actions.rs")),
            ("src/probe/editor.rs", include_str!("probe/editor.rs")),
            ("src/probe/pieces.rs", include_str!("probe/pieces.rs")),
            ("src/probe/wire.rs", include_str!("probe/wire.rs")),
        ];
        let user = UserCrate::new(scratch.to_str().unwrap(), "random", &files);
        let build = user.cargo(&["build", "--quiet", "--message-format=short"]);
        if build.status.success() {
            return Some(user);
        }
        let (errors, count) = (String::from_utf8_lossy(&build.stderr), subjects.len());
        let mut lines = 2..;
        subjects.retain(|Subject { seed, text, .. }| {
            let place = format!("src/main.rs:{}:", lines.next().unwrap());
            let error = errors.lines().find(|line| line.starts_with(&place));
            report.failures.extend(error.map(|error| format!("Seed {seed}:\n{text}{error}")));
            error.is_none()
        });
        if subjects.len() == count {
            report.failures.push(errors.into_owned());
            return None;
        }
    }
}

fn batch(options: &Options, worker: usize, seeds: Range<u64>) -> Report {
    let mut report = Report::default();
    let mut subjects: Vec<Subject> = seeds.map(|seed| report.subject(seed)).collect();
    let Some(user) = build(options, worker, &mut subjects, &mut report) else { return report };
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
    let kinds = [
        judge::VALUES,
        judge::FAILED_ACTIONS,
        judge::SYNTAX_ERRORS,
        judge::RECOVERED_VALUES,
        judge::DEPTH_ERRORS,
        judge::BLOCKS,
        judge::SOFT_NAMES,
        judge::VIEWS,
        judge::COMPLETIONS,
        judge::PREFIXES,
        judge::STREAMS,
    ];
    let report = Report { failures: Vec::new(), counts: kinds.map(|kind| (kind, 0)).into() };
    let shared = Mutex::new((options.seeds.clone().step_by(BATCH as usize), report));
    let next = || {
        let (starts, report) = &mut *shared.lock().unwrap();
        starts.next().filter(|_| options.keeps_going || report.failures.is_empty())
    };
    let work = |worker: usize| {
        while let Some(start) = next() {
            let own = batch(options, worker, start..options.seeds.end.min(start + BATCH));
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
