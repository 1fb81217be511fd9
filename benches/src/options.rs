//! The command line.

use crate::Result;
use std::path::PathBuf;

pub const USAGE: &str = "\
usage: cargo run --release -- [WORKLOAD]... [FOLDER] [--rounds N] [--only CONTENDER]

Workloads; with none, the first six run:
  json            the .json files in FOLDER, or generated ones
  statements      a statement language with ten levels of binary operators
  tiny            a million JSON texts of a few bytes
  toml            the toml example
  scaling         the time for ten times the input
  memory          the peak heap of list rules that build no value and of a stream; the size of a node
  hostile         recovery on ten times an input that invites quadratic work
  stream          JSON Lines, and one record a byte at a time
  lua             the lua example on Debian's nmap-common, lua-penlight and luarocks
  python          the python example on CPython 3.13's standard library
  recovery        the Lua files with one token wrong
  slips           Lua, Python, JSON and TOML, broken as people break them
  flat-slips      the same with no indentation
  typing          a function typed into a Lua and a Python file, with a tree after each key
  build-cost      build times and size of a JSON crate (minutes)
  large-grammar   from an edit to the end of `cargo check`: Python, 300 and 1,000 rules (minutes)
  editor          from a key in the Python grammar to rust-analyzer's completions

  --rounds N         keep the best of N rounds
  --only CONTENDER   run this one alone, N times, with no other parser in the profile
  --copies N         break N files in each way, and not 500
  --files WHICH      of the slips' files: `tuning`, on which weights are set; `other`, the default; or `all`
  --misses           show each slip that rrp gets wrong";

#[derive(Clone, Copy)]
pub enum Workload {
    Json,
    Statements,
    Tiny,
    Toml,
    Scaling,
    Memory,
    Hostile,
    Stream,
    Lua,
    Python,
    Recovery,
    Slips,
    FlatSlips,
    Typing,
    BuildCost,
    LargeGrammar,
    Editor,
}

/// The files of a corpus belong to its two halves by turns.
#[derive(Clone, Copy, Default)]
pub enum Files {
    Tuning,
    #[default]
    Other,
    All,
}

impl Files {
    fn named(name: Option<String>) -> Result<Files> {
        match name.as_deref() {
            Some("tuning") => Ok(Files::Tuning),
            Some("other") => Ok(Files::Other),
            Some("all") => Ok(Files::All),
            _ => Err("--files needs `tuning`, `other` or `all`".into()),
        }
    }

    pub fn of<T>(self, all: Vec<T>) -> Vec<T> {
        let (first, step) = match self {
            Files::Tuning => (0, 2),
            Files::Other => (1, 2),
            Files::All => (0, 1),
        };
        all.into_iter().skip(first).step_by(step).collect()
    }
}

#[derive(Clone, Default)]
pub struct Options {
    pub workloads: Vec<Workload>,
    pub folder: Option<PathBuf>,
    pub rounds: Option<usize>,
    pub only: Option<String>,
    pub copies: Option<usize>,
    pub files: Files,
    pub shows_misses: bool,
}

fn count(flag: &str, text: Option<String>) -> Result<usize> {
    let count = text.and_then(|text| text.parse().ok()).filter(|&count| count > 0);
    Ok(count.ok_or(format!("{flag} needs a number above 0"))?)
}

impl Options {
    pub fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Options> {
        use Workload::*;
        let mut options = Options::default();
        while let Some(argument) = arguments.next() {
            match argument.as_str() {
                "json" => options.workloads.push(Json),
                "statements" => options.workloads.push(Statements),
                "tiny" => options.workloads.push(Tiny),
                "toml" => options.workloads.push(Toml),
                "lua" => options.workloads.push(Lua),
                "python" => options.workloads.push(Python),
                "recovery" => options.workloads.push(Recovery),
                "slips" => options.workloads.push(Slips),
                "flat-slips" => options.workloads.push(FlatSlips),
                "typing" => options.workloads.push(Typing),
                "--misses" => options.shows_misses = true,
                "scaling" => options.workloads.push(Scaling),
                "hostile" => options.workloads.push(Hostile),
                "stream" => options.workloads.push(Stream),
                "memory" => options.workloads.push(Memory),
                "build-cost" => options.workloads.push(BuildCost),
                "large-grammar" => options.workloads.push(LargeGrammar),
                "editor" => options.workloads.push(Editor),
                "--only" => options.only = Some(arguments.next().ok_or("--only needs a name")?),
                "--files" => options.files = Files::named(arguments.next())?,
                "--rounds" => options.rounds = Some(count("--rounds", arguments.next())?),
                "--copies" => options.copies = Some(count("--copies", arguments.next())?),
                path if PathBuf::from(path).is_dir() => options.folder = Some(path.into()),
                other => {
                    return Err(format!("`{other}` is no workload or folder\n\n{USAGE}").into());
                }
            }
        }
        if options.workloads.is_empty() {
            options.workloads = match options.only {
                Some(_) => vec![Json],
                None => vec![Json, Statements, Tiny, Toml, Scaling, Memory],
            };
        }
        Ok(options)
    }

    /// The entries that `--only` leaves.
    pub fn select<'a, T>(&self, all: &'a [T], name: impl Fn(&T) -> &str) -> Result<&'a [T]> {
        let Some(only) = &self.only else { return Ok(all) };
        match all.iter().find(|entry| name(entry) == only) {
            Some(entry) => Ok(std::slice::from_ref(entry)),
            None => {
                let names: Vec<&str> = all.iter().map(name).collect();
                Err(format!("`{only}` is none of: {}", names.join(", ")).into())
            }
        }
    }
}
