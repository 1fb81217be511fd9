//! What a run found, and how much it looked at.

use crate::judge::{CHECKS, growth};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub struct Report {
    /// For each grammar, the shortest of each kind.
    pub failures: Vec<String>,
    /// The grammars that have each kind of failure.
    pub seeds: BTreeMap<String, BTreeSet<u64>>,
    /// How many grammars had each feature, and how many checks of each kind were made.
    pub counts: BTreeMap<&'static str, usize>,
}

impl Report {
    /// It counts each kind of check from zero, so that one which is never made shows.
    pub(crate) fn with_all_checks() -> Report {
        let kinds = CHECKS.iter().copied().chain(growth::SHAPES.map(|(_, kind)| kind));
        Report { counts: kinds.map(|kind| (kind, 0)).collect(), ..Report::default() }
    }

    pub(crate) fn count(&mut self, what: &'static str, more: usize) {
        *self.counts.entry(what).or_default() += more;
    }

    /// A problem's kind is its text up to the first colon. A grammar's first of each kind is kept.
    pub(crate) fn fail(&mut self, seed: u64, setting: &str, problem: &str) {
        let kind = problem.split(':').next().unwrap_or_default();
        if self.seeds.entry(kind.to_owned()).or_default().insert(seed) {
            self.failures.push(format!("Seed {seed}:\n{setting}\n{problem}"));
        }
    }

    pub(crate) fn add(&mut self, other: Report) {
        self.failures.extend(other.failures);
        other.counts.into_iter().for_each(|(what, count)| self.count(what, count));
        for (kind, seeds) in other.seeds {
            self.seeds.entry(kind).or_default().extend(seeds);
        }
    }
}
