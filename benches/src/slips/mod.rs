//! Recovery from the slips that people make. It judges by counts, so no figure depends on the clock.

mod damage;
mod judge;
mod languages;
mod typed;
#[cfg(feature = "tree-sitter")]
pub mod with_tree_sitter;

use crate::options::Options;
use crate::random::Random;
use crate::{Result, table};
use damage::{Kind, Original, Slip, damaged};
use judge::Reading;
use languages::{LANGUAGES, Language};

const KINDS: [Kind; 5] =
    [Kind::CutLine, Kind::LostCloser, Kind::LostOpeningLine, Kind::OpenString, Kind::Misspelling];
/// Those of the kinds, and then of three slips of any kinds.
const ROWS: [&str; 6] =
    ["cut line", "lost closer", "lost opening line", "open string", "misspelling", "three slips"];
/// The fewest lines between two slips, their partners included.
const FAR_APART: usize = 20;

/// The least shares with the right number of errors, the right place, and the rest intact.
const TARGETS: [f64; 3] = [95.0, 90.0, 90.0];

/// The least share of Python's cases in which `recover` keeps what `recover_tree` does.
const TYPED_TARGET: f64 = 99.0;

type Parser = (&'static str, fn(&Language, &str) -> Reading);
const PARSERS: &[Parser] = &[
    ("rrp", judge::by_rrp),
    #[cfg(feature = "tree-sitter")]
    ("tree-sitter", with_tree_sitter::read),
];

/// Where each line starts, and where the text ends.
pub struct Lines(Vec<usize>);

impl Lines {
    fn new(text: &str) -> Lines {
        let starts = text.match_indices('\n').map(|(at, _)| at + 1);
        Lines([0].into_iter().chain(starts).chain([text.len()]).collect())
    }

    fn of(&self, offset: usize) -> usize {
        self.0[..self.0.len() - 1].partition_point(|&start| start <= offset) - 1
    }

    fn start(&self, line: usize) -> usize {
        self.0[line]
    }
}

/// A file that is no longer valid.
struct Case<'a> {
    original: &'a str,
    slips: Vec<Slip>,
    text: String,
}

/// Each slip alone makes the file invalid too.
fn case<'a>(
    language: &Language,
    original: &'a str,
    row: usize,
    random: &mut Random,
) -> Option<Case<'a>> {
    let (parts, lines) = ((language.recover)(original).0, Lines::new(original));
    let file = Original::new(original, &lines, &parts);
    let is_invalid = |slips: &[Slip]| !(language.is_valid)(&damaged(original, slips));
    let extent = |slip: &Slip| {
        slip.partners
            .iter()
            .fold((slip.line, slip.line), |(first, last), &line| (first.min(line), last.max(line)))
    };
    let (mut slips, (count, tries)) =
        (Vec::new(), if row < KINDS.len() { (1, 1) } else { (3, 12) });
    for _ in 0..tries {
        let kind = KINDS.get(row).copied().unwrap_or_else(|| random.pick(&KINDS));
        let Some(slip) = (slips.len() < count).then(|| file.slip(kind, random)).flatten() else {
            continue;
        };
        let (first, last) = extent(&slip);
        let is_apart = |other: &Slip| {
            last + FAR_APART < extent(other).0 || extent(other).1 + FAR_APART < first
        };
        if slips.iter().all(is_apart) && is_invalid(std::slice::from_ref(&slip)) {
            slips.push(slip);
        }
    }
    slips.sort_by_key(|slip| slip.range.start);
    (slips.len() == count && is_invalid(&slips)).then(|| Case {
        original,
        text: damaged(original, &slips),
        slips,
    })
}

#[derive(Default)]
struct Tally {
    messages: Vec<String>,
    /// Our shares in each row.
    shares: Vec<[f64; 3]>,
    /// For each case in Python: its text, the lines of its slips in that text, and the line of our first error.
    python: Vec<(String, usize, usize)>,
    /// For each of Python's rows, the share of the cases whose typed tree is intact.
    typed: Vec<f64>,
}

/// The file is kept, to be tried by hand.
fn show(case: &Case<'_>, verdict: &str, reading: &Reading) -> Result<()> {
    let path =
        std::env::temp_dir().join(format!("slip-{}-{}", case.text.len(), case.slips[0].line + 1));
    std::fs::write(&path, &case.text)?;
    let lines = Lines::new(case.original);
    println!("\n{}: {verdict}", path.display());
    for slip in &case.slips {
        let (start, end) = (lines.start(slip.line), lines.start(slip.line + 1));
        let (before, lost) =
            (&case.original[start..slip.range.start], &case.original[slip.range.clone()]);
        let after = case.original[slip.range.end..end].trim_end();
        let partners: Vec<usize> = slip.partners.iter().map(|line| line + 1).collect();
        println!(
            "{:>5} {before}«{}»{}{after}  {partners:?}",
            slip.line + 1,
            lost.trim_end(),
            slip.replacement
        );
    }
    reading.messages.iter().take(5).for_each(|message| println!("      {message}"));
    Ok(())
}

/// For each parser, the shares of the cases that it gets right.
fn shares(
    language: &Language,
    cases: &[Case<'_>],
    options: &Options,
    tally: &mut Tally,
) -> Result<Vec<[f64; 3]>> {
    let (mut shares, mut intact) = (vec![[0.0; 3]; PARSERS.len()], 0);
    for case in cases {
        let lines = Lines::new(case.original);
        for ((name, read), shares) in PARSERS.iter().zip(&mut shares) {
            let (before, after) = (read(language, case.original), read(language, &case.text));
            let verdict = judge::verdict(&lines, &case.slips, &before, &after);
            (0..3).for_each(|at| shares[at] += f64::from(verdict[at]) * 100.0 / cases.len() as f64);
            if *name == "rrp" && options.shows_misses && verdict != [true; 3] {
                show(case, &format!("number, place, rest: {verdict:?}"), &after)?;
            }
            if (*name, language.name) == ("rrp", "Python") {
                if typed::is_intact([case.original, &case.text], &case.slips, [&before, &after]) {
                    intact += 1;
                } else if options.shows_misses {
                    show(case, "the typed tree is lost, or not intact", &after)?;
                }
            }
            if let ("rrp", "Python", [slip]) = (*name, language.name, &case.slips[..]) {
                let first = after.errors[0][0];
                tally.python.push((case.text.clone(), slip.line, Lines::new(&case.text).of(first)));
            }
            tally.messages.extend(after.messages);
        }
    }
    tally.typed.extend(
        (language.name == "Python").then(|| 100.0 * f64::from(intact) / cases.len() as f64),
    );
    Ok(shares)
}

/// The share of the cases in which our first error is no more lines from the slip than CPython's.
fn beside_cpython(cases: &[(String, usize, usize)]) -> Result<f64> {
    let script = "import ast, json
for text in json.load(sys.stdin):
    try: ast.parse(text); print(0)
    except SyntaxError as error: print(error.lineno or 0)";
    let texts: Vec<&str> = cases.iter().map(|case| case.0.as_str()).collect();
    let output = rrp_judges::python::run(script, &serde_json::to_string(&texts)?);
    let mut as_near = 0;
    for ((_, slip, ours), theirs) in cases.iter().zip(output.lines()) {
        as_near += usize::from(ours.abs_diff(*slip) <= theirs.parse::<usize>()?.abs_diff(slip + 1));
    }
    Ok(100.0 * as_near as f64 / cases.len() as f64)
}

fn measure(
    language: &Language,
    is_flat: bool,
    options: &Options,
    tally: &mut Tally,
) -> Result<Vec<Vec<String>>> {
    let mut texts = language.corpus(options)?;
    for text in texts.iter_mut().filter(|_| is_flat) {
        *text =
            text.split_inclusive('\n').map(|line| line.trim_start_matches([' ', '\t'])).collect();
    }
    let mut rows = Vec::new();
    for (row, name) in ROWS.iter().enumerate() {
        let (mut random, count) = (Random::new(row as u64), options.copies.unwrap_or(500));
        let attempt = |_| case(language, &texts[random.below(texts.len())], row, &mut random);
        let cases: Vec<Case<'_>> = (0..100 * count).filter_map(attempt).take(count).collect();
        let shares = shares(language, &cases, options, tally)?;
        tally.shares.push(shares[0]);
        let cells = shares.iter().flatten().map(|share| format!("{share:.1}"));
        rows.push([format!("{}: {name}", language.name)].into_iter().chain(cells).collect());
    }
    Ok(rows)
}

pub fn run(options: &Options, is_flat: bool) -> Result<()> {
    let columns =
        |(name, _): &Parser| ["number", "place", "rest"].map(|share| format!("{name}: {share}"));
    let mut rows =
        vec![["slip".to_owned()].into_iter().chain(PARSERS.iter().flat_map(columns)).collect()];
    let mut tally = Tally::default();
    for language in options.select(LANGUAGES, |language| language.name)? {
        if !(is_flat && language.has_layout) {
            rows.extend(measure(language, is_flat, options, &mut tally)?);
        }
    }
    table::print(
        if is_flat { "Slips, without indentation: % right" } else { "Slips: % right" },
        &rows,
    );
    let lengths = || tally.messages.iter().map(|message| message.chars().count());
    let short =
        100.0 * lengths().filter(|&length| length < 120).count() as f64 / lengths().count() as f64;
    println!(
        "{short:.2}% of the messages have under 120 characters; the longest has {}",
        lengths().max().unwrap_or(0)
    );
    if !tally.python.is_empty() {
        println!(
            "In Python, the place is as near as CPython's in {:.1}%",
            beside_cpython(&tally.python)?
        );
    }
    let typed = (!tally.typed.is_empty())
        .then(|| tally.typed.iter().sum::<f64>() / tally.typed.len() as f64);
    if let Some(typed) = typed {
        let rows = Vec::from_iter(tally.typed.iter().map(|share| format!("{share:.1}")));
        println!(
            "In Python, `recover` gives a value with the statements that `recover_tree` keeps in {typed:.1}% (by row: {})",
            rows.join(", ")
        );
    }
    // A short run has too few copies to judge each row.
    let mean =
        |at: usize| tally.shares.iter().map(|row| row[at]).sum::<f64>() / tally.shares.len() as f64;
    if !is_flat
        && ((0..3).any(|at| mean(at) < TARGETS[at])
            || typed.is_some_and(|share| share < TYPED_TARGET)
            || short < 99.0
            || lengths().any(|length| length > 300))
    {
        return Err("recovery falls short of its targets".into());
    }
    Ok(())
}
