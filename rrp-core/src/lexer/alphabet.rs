//! Splits the code points into classes that no pattern tells apart.
//!
//! The lexer's automaton moves on classes, not bytes, so `\p{L}` is one edge rather than hundreds
//! of states.

use crate::collections::{Interner, Listed, Order, PushAll};

const PAST_LAST: u32 = 0x11_0000;

/// The sets of characters in all patterns, each as the starts and ends of its ranges.
pub(super) struct CharSets {
    all: Interner,
    /// Then all code points from U+00FF up are one, so that every class has a byte.
    pub are_bytes: bool,
}

impl CharSets {
    pub fn new(are_bytes: bool) -> CharSets {
        CharSets { all: Interner::default(), are_bytes }
    }

    pub fn add(&mut self, ranges: &[(char, char)]) -> u32 {
        // Surrogates are no characters, so they may as well go with their neighbour.
        let after = |last: char| match last {
            '\u{ff}'.. if self.are_bytes => PAST_LAST,
            '\u{d7ff}' => 0xe000,
            _ => u32::from(last) + 1,
        };
        let mut bounds = Vec::new();
        ranges
            .iter()
            .filter(|range| !self.are_bytes || range.0 <= '\u{ff}')
            .for_each(|&(first, last)| bounds.push_all([first.into(), after(last)]));
        self.all.intern(&bounds).0 as u32
    }

    /// The classes, and those of each set.
    pub fn into_alphabet(self) -> (Alphabet, Vec<Vec<u32>>) {
        let sets: Vec<&[u32]> = (0..self.all.len()).map(|index| self.all.get(index)).listed();
        let mut bounds: Vec<u32> = (0..=128)
            .chain([PAST_LAST])
            .chain(sets.iter().flat_map(|set| set.iter().copied()))
            .listed();
        bounds.order();
        bounds.dedup();
        let run_at = |bound: u32| bounds.partition_point(|&start| start < bound);
        let runs_of: Vec<Vec<usize>> = sets
            .iter()
            .map(|set| set.chunks(2).flat_map(|range| run_at(range[0])..run_at(range[1])).listed())
            .listed();
        let mut classes = vec![0; bounds.len() - 1];
        let mut splits = Interner::default();
        for (set, runs) in runs_of.iter().enumerate() {
            for &run in runs {
                classes[run] = splits.intern(&[set as u32, classes[run]]).0 as u32 + 1;
            }
        }
        // Numbering classes by their plainest member makes the examples in messages readable.
        let mut order: Vec<usize> = (0..classes.len()).listed();
        order.order_by_key(|&run| oddness(bounds[run]));
        let (mut numbers, mut samples) = (Interner::default(), Vec::new());
        for run in order {
            let (number, is_new) = numbers.intern(&[classes[run]]);
            classes[run] = number as u32;
            samples.push_all(is_new.then(|| char::from_u32(bounds[run]).unwrap_or('\u{fffd}')));
        }
        let classes_of = |runs: &Vec<usize>| {
            let mut members: Vec<u32> = runs.iter().map(|&run| classes[run]).listed();
            members.order();
            members.dedup();
            members
        };
        let sets = runs_of.iter().map(classes_of).listed();
        let mut runs: Vec<(u32, u32)> =
            bounds.iter().copied().zip(classes.iter().copied()).skip(128).listed();
        runs.dedup_by_key(|run| run.1);
        classes.truncate(128);
        (Alphabet { ascii: classes, runs, samples }, sets)
    }
}

fn oddness(code_point: u32) -> u8 {
    match char::from_u32(code_point) {
        Some('a'..='z') => 0,
        Some('1'..='9') => 1,
        Some('0' | 'A'..='Z') => 2,
        Some('!'..='~') => 3,
        Some(' ') => 4,
        Some('\n') => 5,
        Some(other) if other.is_alphanumeric() => 6,
        _ => 7,
    }
}

#[derive(Clone, Default)]
pub struct Alphabet {
    /// The class of each ASCII character.
    pub ascii: Vec<u32>,
    /// From U+0080 up: the first code point of each run, and its class.
    pub runs: Vec<(u32, u32)>,
    /// A member of each class.
    pub samples: Vec<char>,
}

impl Alphabet {
    #[inline]
    pub fn class(&self, character: char) -> u32 {
        let run = || self.runs[self.runs.partition_point(|run| run.0 <= character.into()) - 1].1;
        self.ascii.get(character as usize).copied().unwrap_or_else(run)
    }
}
